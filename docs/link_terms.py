"""Link each term of the glossary where a guide first uses it: `python docs/link_terms.py`."""

import re
from pathlib import Path

DOCS = Path(__file__).parent
# Code, headings, comments and links that are there already cannot take a link.
_NOT_PROSE = r"^```.*?^```|^#[^\n]*|`[^`]*`|<!--.*?-->|!?\[[^\]]*\]\([^)]*\)"
# These are everyday words too, so whoever writes a guide links them where they mean the term.
_AMBIGUOUS = {"use", "start", "goal", "partial", "trim"}
_OTHER_SENSES = r"drag (?:the|an?|any|one|it|them|its|to)\b|deck beams?|and its limits|limit on flexing"


def terms() -> dict[str, str]:
    """For each heading's anchor, a pattern for its term. A heading "A or B" has two names."""
    headings = re.findall(r"^### (.*)", (DOCS / "glossary.md").read_text(encoding="utf-8"), re.M)
    found = {}
    for heading in headings:
        names = [name for name in heading.lower().split(" or ") if name not in _AMBIGUOUS]
        if names:
            anchor = re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            found[anchor] = "|".join(name.replace(" ", r"\s") for name in names)
    return found


def linked(guide: str) -> str:
    """The guide's text with those links."""
    # The longest first, so that "design variable" is one term.
    for anchor, names in sorted(terms().items(), key=lambda term: -len(term[1])):
        target = f"(../glossary.md#{anchor})"
        for found in re.finditer(
            rf"{_NOT_PROSE}|{_OTHER_SENSES}|(?<![\w-])((?:{names})s?)(?![\w-])", guide, re.S | re.M | re.I
        ):
            if found[1]:
                guide = f"{guide[: found.start()]}[{found[1]}]{target}{guide[found.end() :]}"
            if found[1] or found[0].endswith(target):
                break
    return guide


if __name__ == "__main__":
    for page in (DOCS / "guides").glob("*.md"):
        page.write_text(linked(page.read_text(encoding="utf-8")), encoding="utf-8")
