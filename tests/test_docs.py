"""The manual's commands and examples run, its links lead somewhere, and its index is whole.

Each page runs in one empty folder. The lines of a `sh` or `console` block are commands, and a `python` block
is run. A block whose first line is `# name.ext` is saved as that file.

A command is passed over only if it is in `CANNOT_RUN`, or if `<!-- not run: WHY -->` stands above its block.
Its options are checked all the same.
"""

import re
import runpy
import shlex
import shutil
from collections import namedtuple
from importlib.util import find_spec
from pathlib import Path

import pytest

import kayak_mdo
from kayak_mdo.cli.main import build_parser
from kayak_mdo.report import folder

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
INDEX = DOCS / "README.md"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
PARSER = build_parser()
CANNOT_RUN = {
    r"(python -m )?pip install|sudo |uvx? |pipx ": "It installs.",
    r"kayak-mdo edit|dask ": "It serves until it is stopped.",
    r"kayak-mdo cfd": "It needs OpenFOAM, and minutes.",
    r"python -m pytest|python benchmarks/": "It runs these tests, or a benchmark.",
}
# Files that an example takes the reader to have, and the hull from which a test makes each.
READERS_FILES = {
    **{"my_boat.stl": "touring", "my_kayak.csv": "touring"},
    **{"mine.csv": "chine_kayak", "theirs.stl": "touring"},
}
Block = namedtuple("Block", "excuse kind text")


def page_name(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page):
    pattern = r"^(?:<!-- not run: ([^\n]+) -->\n+)?```(\w+)\n(.*?)^```"
    found = map(Block._make, re.findall(pattern, page.read_text(encoding="utf-8"), re.S | re.M))
    return [block for block in found if block.kind in ("sh", "console", "python", "csv", "toml")]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.S | re.M)


def relative_links(page):
    """The file and the anchor, which may be empty, of each link or picture within the project."""
    found = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose(page))
    return [((page.parent / target).resolve() if target else page, anchor) for target, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def commands(block):
    """The commands of a `sh` block, or those of a `console` block without their prompts."""
    prompt = {"sh": "", "console": r"\$ "}.get(block.kind)
    lines = (
        [] if prompt is None else re.findall(rf"^{prompt}([^#\n].*)", block.text.replace("\\\n", ""), re.M)
    )
    return [command.strip() for line in lines for command in line.split(" && ")]


def arguments(command):
    """What follows `kayak-mdo`, or None for a command of another program."""
    ours = re.match(r"(?:kayak-mdo|python -m kayak_mdo\.?)(.*)", command)
    return shlex.split(ours[1], comments=True) if ours else None


def cannot_run(block, command):
    return block.excuse or next((why for start, why in CANNOT_RUN.items() if re.match(start, command)), "")


@pytest.fixture(scope="module")
def solved():
    """The folder of each run of a shipped case, so that pages which repeat a command share its result."""
    return {}


def run_or_copy(cli, words, solved):
    shared = words[0] == "run" and "--out" in words and not any(Path(word).exists() for word in words)
    if shared:
        at = words.index("--out")
        question, out = (*words[:at], *words[at + 2 :]), Path(words[at + 1]).resolve()
        if question in solved:
            shutil.copytree(solved[question], out)
            return
    outcome = cli(*words)
    assert outcome.status == 0, f"kayak-mdo {shlex.join(words)}\n{outcome.out}\n{outcome.err}"
    if shared:
        solved[question] = out


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=page_name)
@pytest.mark.slow
def test_the_examples_run(page, cli, tmp_path, monkeypatch, solved):
    shutil.copytree(ROOT / "cases", tmp_path / "cases")
    monkeypatch.syspath_prepend(tmp_path)
    if page.name != "reports.md":  # Drawing takes longer than most examples, and has tests of its own.
        monkeypatch.setattr(folder, "write_report", lambda *_, **__: [])
    names = {}
    for block in blocks(page):
        if file := re.match(r"# (\S+\.\w+)\n", block.text):
            (tmp_path / file[1]).write_text(block.text[file.end() :], encoding="utf-8")
        elif block.kind == "python" and not block.excuse:
            exec(compile(block.text, page.name, "exec"), names)
        for command in commands(block):
            if cannot_run(block, command) or ("ipopt" in command and not find_spec("casadi")):
                continue
            words = arguments(command)
            for own in (word for word in words if word in READERS_FILES and not Path(word).exists()):
                assert cli("export", READERS_FILES[own], "--to", own).status == 0
            run_or_copy(cli, words, solved)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=page_name)
def test_every_command_has_real_options_and_is_run_unless_it_says_why_not(page):
    for block in blocks(page):
        for command in commands(block):
            if (words := arguments(command)) is None:
                assert cannot_run(block, command), f"Put <!-- not run: WHY --> above the block of: {command}"
            elif not re.search(r"\[[-A-Z]", command):  # That would be a summary of the options.
                PARSER.parse_args(words)


@pytest.mark.parametrize("page", sorted((DOCS / "guides").glob("*.md")), ids=page_name)
def test_a_guide_links_each_term_of_the_glossary_where_it_first_uses_it(page):
    text = page.read_text(encoding="utf-8")
    assert runpy.run_path(str(DOCS / "link_terms.py"))["linked"](text) == text, "Run docs/link_terms.py"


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
    for top in ("kayak_mdo", "cases", "benchmarks"):
        for source in (ROOT / top).rglob("*.py"):
            for named in re.findall(r"\bdocs/[\w/-]+\.md", source.read_text(encoding="utf-8")):
                assert (ROOT / named).exists(), f"{page_name(source)} names {named}"


def test_the_variable_reference_is_current():
    script = runpy.run_path(str(DOCS / "write_variables.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "Run docs/write_variables.py"


def test_every_public_name_loads_and_is_listed():
    listed = (DOCS / "reference" / "python.md").read_text(encoding="utf-8")
    for name in kayak_mdo.__all__:
        assert getattr(getattr(kayak_mdo, name), "__name__", name) == name  # USES is a dict, and has none.
        assert f"`{name}`" in listed
