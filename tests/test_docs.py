"""The manual's commands and examples run, its links lead somewhere, and its index is whole.

Each page runs in one empty folder. A `console` block's lines are commands, and a `python` block is run.
A block whose first line is `# name.ext` is saved as that file.
"""

import re
import runpy
import shlex
import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest

import kayak_mdo

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
INDEX = DOCS / "README.md"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def page_name(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page):
    found = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)
    return [(kind, text) for kind, text in found if kind in ("console", "python", "csv", "toml")]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.S | re.M)


def relative_links(page):
    """The file and the anchor, which may be empty, of each link or picture within the project."""
    found = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose(page))
    return [((page.parent / target).resolve() if target else page, anchor) for target, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=page_name)
@pytest.mark.slow
def test_the_examples_run(page, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "cases", tmp_path / "cases")
    monkeypatch.syspath_prepend(tmp_path)
    names = {}
    for kind, text in blocks(page):
        if file := re.match(r"# (\S+\.\w+)\n", text):
            (tmp_path / file[1]).write_text(text[file.end() :], encoding="utf-8")
        elif kind == "python":
            exec(compile(text, page.name, "exec"), names)
        for command in re.findall(r"^\$ (.*)", text.replace("\\\n", ""), re.M) if kind == "console" else ():
            if "ipopt" in command and not find_spec("casadi"):
                continue
            outcome = cli(
                *shlex.split(re.sub(r"^(kayak-mdo|python -m kayak_mdo\.?)", "", command), comments=True)
            )
            assert outcome.status == 0, f"{command}\n{outcome.err}"


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_lead_somewhere(page):
    for path, anchor in relative_links(page):
        assert path.exists(), f"No file {path}"
        assert not anchor or anchor in anchors(path), f"No heading #{anchor} in {path}"


def test_every_page_is_in_the_index():
    listed = {path for path, _ in relative_links(INDEX)}
    missing = set(DOCS.rglob("*.md")) - listed - {INDEX}
    assert not missing, f"Add to docs/README.md: {sorted(map(page_name, missing))}"


def test_pages_that_the_code_names_exist():
    for folder in ("kayak_mdo", "cases", "benchmarks"):
        for source in (ROOT / folder).rglob("*.py"):
            for named in re.findall(r"\bdocs/[\w/-]+\.md", source.read_text(encoding="utf-8")):
                assert (ROOT / named).exists(), f"{page_name(source)} names {named}"


def test_the_variable_reference_is_current():
    script = runpy.run_path(str(DOCS / "write_variables.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "Run docs/write_variables.py"


def test_every_public_name_loads_and_is_listed():
    listed = (DOCS / "reference" / "python.md").read_text(encoding="utf-8")
    for name in kayak_mdo.__all__:
        assert getattr(kayak_mdo, name).__name__ == name
        assert f"`{name}`" in listed
