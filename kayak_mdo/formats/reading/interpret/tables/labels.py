"""What the label of a line in a table of offsets means: `WL 4"`, `Chine HB`, `Sheer` under `Heights`."""

import re
from dataclasses import dataclass, replace

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.reading.interpret.tables.layout import Line
from kayak_mdo.formats.reading.interpret.units import Scales
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.tabular.lengths import QUANTITY, heading

HEIGHT = r"heights?|hts?|hgt|z|h|hab|elevation|vertical|depths?"
BREADTH = r"half ?(?:breadths?|beams?|widths?)?|hb|y|b|w|widths?|breadths?|beams?|offsets?"
PLACE = r"x|distance|dist|position|pos|location|longitudinal|from|length"
NUMBER = r"stations?|sta|stn|st|sections?|frames?|mou?lds?|forms?"
ROLES = {
    "diagonal": r"diag\w*",
    "buttock": r"butt\w*|bt|btk",
    "waterline": r"[dl]?wl|w l|water ?lines?",
    "sheer": r"sheer\w*|shear|gunwales?|gunnels?|deck ?edge|rail|deck at side",
    "deck": r"\w*deck\w*|crown|camber|ridge|coaming",
    "chine": r"chi[nm]es?|knuckle|bilge|rabbet|stringer",
    "keel": r"keel\w*|profile|bottom|rocker|fairbody|cent(?:re|er) ?line",
}
_FILLER = r"of|the|at|to|above|below|base|baseline|line|from|cl|datum|full|whole|total"
# What a height is measured from is no part of a line's name.
_ORIGIN = r"(?<![a-z])(?:above|below|under)[ _](?:the )?(?!chine|knuckle|sheer|keel)[a-z]+"


def has_word(pattern: str, text: str) -> bool:
    return bool(re.search(rf"(?<![a-z])(?:{pattern})(?![a-z])", re.sub(r"[\W_]+", " ", text)))


@dataclass
class Meaning:
    """`kind` is 0 for half-breadths, 1 for heights, and None if the table does not say."""

    line: Line
    role: str
    name: str
    kind: int | None
    unit: str | None
    values: Array


def role_named(text: str) -> str | None:
    """The key in `ROLES` for a line's name."""
    return next((role for role, pattern in ROLES.items() if has_word(pattern, text.lower())), None)


def role_of(line: Line) -> str:
    text = heading(line.label)[0]
    if role := role_named(re.sub(_ORIGIN, "", text)):
        return role
    if re.fullmatch(rf"(?:z|h|height)?[ =_:]*[-+]?(?:{QUANTITY})(?: (?:above|below).*)?", text):
        return "waterline"
    return (
        "place"
        if has_word(f"{PLACE}|{NUMBER}", text) and not has_word(f"{HEIGHT}|{BREADTH}", text)
        else "line"
    )


def is_place(line: Line) -> bool:
    return has_word(PLACE, line.label.lower()) or any(heading(label)[1] for label in line.labels)


def _kind(text: str) -> int | None:
    breadth = has_word(BREADTH, text)
    height = has_word(HEIGHT, text) or (not breadth and bool(re.search(_ORIGIN, text)))
    return None if breadth == height else int(height)


def with_frame_axes_named(lines: list[Line]) -> list[Line]:
    """Where named lines have an x and a y, as on a frame's drawing, they are half-breadth and height."""
    named = [line for line in lines if role_named(line.label) in ("keel", "chine", "sheer", "deck")]
    if not any(has_word("x", line.label.lower()) for line in named) or any(
        has_word("z", line.label.lower()) for line in named
    ):
        return lines

    def reworded(label: str) -> str:
        label = re.sub(r"(?i)(?<![a-z])x(?![a-z])", "half-breadth", label)
        return re.sub(r"(?i)(?<![a-z])y(?![a-z])", "height", label)

    return [
        replace(line, labels=list(map(reworded, line.labels))) if line in named else line for line in lines
    ]


def meaning_of(line: Line, scales: Scales) -> Meaning:
    text, role = heading(line.label)[0], role_of(line)
    unit = next(filter(None, (heading(label)[1] for label in (*line.labels, line.group))), None)
    group = _kind(re.sub(r"(table of )?offsets", "", line.group.lower()))
    if role == "waterline" and group == 1 and not has_word(ROLES[role], text) and not has_word(HEIGHT, text):
        role = "buttock" if not has_word("waterlines?", line.group.lower()) else role
    kind = {"waterline": 0, "buttock": 1, "diagonal": None}.get(role, _kind(text))
    name = re.sub(r"[\W_]+", " ", re.sub(_ORIGIN, "", text))
    name = re.sub(rf"(?<![a-z])(?:{HEIGHT}|{BREADTH}|{_FILLER})(?![a-z])", "", name)
    meaning = Meaning(line, role, "".join(name.split()), kind, unit, scales.values(line.cells, unit))
    if kind is None and role != "diagonal":
        meaning.kind = group
    return meaning


def settle_kinds(meanings: list[Meaning], record: Record) -> None:
    """A lone keel or sheer gives heights, whatever heads the table, unless it narrows as a plan does."""
    for meaning in meanings:
        same = [m for m in meanings if (m.role, m.name) == (meaning.role, meaning.name)]
        if (
            meaning.role in ("keel", "sheer")
            and len(same) == 1
            and _kind(heading(meaning.line.label)[0]) is None
        ):
            values = meaning.values[np.isfinite(meaning.values)]
            plan = (
                len(values) > 2
                and values.min() >= 0
                and values[[0, -1]].min() < 0.3 * values[len(values) // 2]
            )
            meaning.kind = 1 if meaning.kind == 1 or not plan else 0
        elif meaning.role not in ("waterline", "buttock", "diagonal"):
            kinds = [m.kind for m in same]
            if len(same) == 2 and kinds.count(None) == 1 and meaning.kind is None:
                meaning.kind = 0 if 1 in kinds else 1
            elif kinds.count(meaning.kind) > 1:
                raise record.error(
                    f"'{excerpt(meaning.line.label)}' comes twice. Label each 'height' or 'half-breadth'.",
                    same[-1].line.line,
                )


def breadth_share(texts: list[str], record: Record) -> float:
    """One half if the titles or the labels say that breadths run from side to side, and otherwise one."""
    text = re.sub(r"[-_]", " ", " ; ".join(texts).lower())
    # With a number after it, "full beam" is one of the boat's particulars.
    full = re.search(
        r"\b(?:full|whole|total) ?(?:breadth|width|beam)(?:s\b|\b(?![ :=,]*(?:of |is )?\d))", text
    )
    half = has_word(r"half\w*|hb|1 2 (?:breadth|width|beam)s?|cl|cent(?:re|er) ?line", text)
    if record.options.breadths:
        return 0.5 if record.options.breadths == "full" else 1.0
    if full and half:
        raise record.error("the file speaks of both full and half-breadths. Pass --breadths full or half.")
    if full:
        record.warn(f"the file says '{full[0]}', so they were halved. If wrong, pass --breadths half.")
    elif not half and (bare := re.search(r"\b(?:breadths?|widths?|beams?)\b(?![^;]{0,12}\d)", text)):
        record.warn(f"'{bare[0]}' was read as the half-breadth. If it is the whole, pass --breadths full.")
    return 0.5 if full else 1.0
