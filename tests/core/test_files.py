"""Stored files are written whole, and say which version wrote them."""

import json
import tomllib
from contextlib import closing

import pytest

from kayak_mdo import Result, __version__, load_result
from kayak_mdo.cfd.runs import Outcome
from kayak_mdo.cli.sweep_folder import write_json
from kayak_mdo.core.files import draft_of, write_whole
from kayak_mdo.designs.design import Design
from kayak_mdo.designs.design_file import read_design, write_design
from kayak_mdo.editor.workspace import Workspace
from kayak_mdo.hull.family import family_hull


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "kept.txt"
    write_whole(path, "30°")
    with pytest.raises(KeyboardInterrupt), draft_of(path) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text(encoding="utf-8") == "30°"


def test_what_is_stored_has_the_version(tmp_path):
    hull = family_hull(1, 0.1, 0.0625, (1, 1, 0))
    Result("boat", "evaluated", attachments={"hull": hull.to_dict()}).save(tmp_path)
    Outcome().save(tmp_path)
    write_json(tmp_path / "sweep.json", {})
    with closing(Workspace(tmp_path)) as workspace:
        workspace.save()
    for name in ("result", "hull", "outcome", "sweep", "session"):
        assert json.loads((tmp_path / f"{name}.json").read_bytes())["kayak_mdo_version"] == __version__
    assert load_result(tmp_path).kayak_mdo_version == __version__

    path = tmp_path / "boat.toml"
    write_design(Design("fishing_paddle"), path)
    assert tomllib.loads(path.read_text())["kayak_mdo_version"] == __version__
    assert read_design(path).case == "fishing_paddle"
