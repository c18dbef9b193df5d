"""Design files that an editor saved in a local code page."""

import pytest

from kayak_mdo import InputError
from kayak_mdo.designs.design_file import read_design


def design(tmp_path, name, encoding):
    (path := tmp_path / "boat.toml").write_bytes(
        f'name = "{name}"\ncase = "fishing_paddle"\n'.encode(encoding)
    )
    return read_design(path)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("ソロのカヤック", "cp932"), ("釣り用の船です", "cp932"), ("Kajak für Zoë", "cp1252"), ("表", "utf-16")],
)
def test_a_name_keeps_its_letters(tmp_path, name, encoding):
    assert design(tmp_path, name, encoding).name == name


@pytest.mark.parametrize(("name", "encoding"), [("性能", "cp932"), ("成功", "big5")])
def test_a_code_page_that_breaks_the_file_is_named(tmp_path, name, encoding):
    """The last byte of each of these is that of a backslash."""
    with pytest.raises(InputError, match=r"encoding .* save it as UTF-8"):
        design(tmp_path, name, encoding)


@pytest.mark.parametrize(("name", "encoding"), [("Байдарка", "cp1251"), ("海洋", "cp932"), ("皮划艇", "gbk")])
def test_a_garbled_name_gets_a_warning(tmp_path, capsys, name, encoding):
    assert design(tmp_path, name, encoding).case == "fishing_paddle"
    assert "save it as UTF-8" in capsys.readouterr().err
