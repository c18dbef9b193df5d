"""A builder's table of offsets: its stations, and the sections that its lines make."""

from dataclasses import replace

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.reading.interpret.stated import stated_in_prose
from kayak_mdo.formats.reading.interpret.tables.assembly import assemble
from kayak_mdo.formats.reading.interpret.tables.labels import (
    Meaning,
    breadth_share,
    has_word,
    is_place,
    meaning_of,
    role_named,
    role_of,
    settle_kinds,
    with_frame_axes_named,
)
from kayak_mdo.formats.reading.interpret.tables.layout import Line, find_layout, is_end_name, station_text
from kayak_mdo.formats.reading.interpret.units import Scales, are_numbers, bow_in_prose
from kayak_mdo.formats.reading.interpret.waterlines import check_fairness, offset_skeleton
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Skeleton
from kayak_mdo.formats.tabular import numbers
from kayak_mdo.formats.tabular.lengths import heading
from kayak_mdo.formats.tabular.sheets import Sheet

MAX_CELLS = 250_000


def read_offsets(sheet: Sheet, record: Record) -> Skeleton:
    record.kind = "table of offsets"
    if sum(len(row.cells) for row in sheet.rows) > MAX_CELLS:
        raise record.error(
            f"this is no list of points, and a table of offsets is limited to {MAX_CELLS:,} cells."
        )
    layout = find_layout(sheet)
    for doubt, row in layout.doubts[:3]:
        record.warn(doubt, row)
    heads, lines = _one_table(layout.blocks, record)
    places = [line for line in lines if role_of(line) == "place"]
    lines = [line for line in lines if role_of(line) != "place"]
    notes = [line for line in lines if has_word("notes?|remarks?|comments?", line.label.lower())]
    lines = [line for line in lines if line not in notes]
    if places and role_named(heads.label):  # The stations are not in the first column.
        heads, lines = next(filter(is_place, places), places[0]), [heads, *lines]
    elif places and not is_place(heads):
        heads = places[0]
    headed = [heading(text)[1] for line in (*lines, heads) for text in (*line.labels, line.group)]
    scales = Scales(sheet, record, layout.prose, headed, (text for line in lines for text, _ in line.cells))
    scales.hint([*(line.label for line in lines), *(text for text, _ in heads.cells)])
    meanings = [meaning_of(line, scales) for line in with_frame_axes_named(lines)]
    settle_kinds(meanings, record)
    share = breadth_share([*layout.prose[:200], *(f"{line.group} ; {line.label}" for line in lines)], record)
    for meaning in meanings:
        meaning.values *= share if meaning.kind == 0 else 1.0
    if any(m.kind == 1 for m in meanings):
        _turn_depths_over(meanings, record)
    breadths = [m.values for m in meanings if m.kind == 0 and np.isfinite(m.values).any()]
    if not breadths:
        raise record.error(
            "no half-breadths were found. Head them 'WL 100', 'sheer half-breadth' or the like.", heads.line
        )
    half_beam = float(np.nanpercentile(np.abs(breadths), 97))
    x = _stations(heads, scales, half_beam, record)
    record.along = "stations"
    record.bow = (
        bow_in_prose(heads.label) or _bow_by_name(layout.blocks[0][0], x) or bow_in_prose(scales.prose)
    )
    if record.options.datum:
        record.waterline = scales.metric(record.options.datum)
    elif not record.waterline:
        record.waterline = scales.stated(r"design waterline\W*{}", r"\b[dl]wl\W+(?:is |at )*{} above")
    for meaning in meanings:
        rows = [line for _, line in meaning.line.cells]
        if meaning.kind == 0 and (meaning.values < 0).any():
            raise record.error("a half-breadth is negative.", rows[int(np.argmax(meaning.values < 0))])
        if meaning.role not in ("deck", "diagonal"):
            what = f"in '{excerpt(meaning.line.label)}', offset"
            check_fairness(x, meaning.values, rows, half_beam, what, record)
    record.ignore("along centreline", "a table of offsets has its stations and half-breadths")
    if (record.options.up or "z")[0] != "z":
        record.ignore("up", "in a table of offsets it only says whether heights run up (z) or down (z-)")
    if not any(meaning.role == "waterline" for meaning in meanings):
        record.ignore("waterline_spacing", "the table has no waterlines")
    table = assemble(x, meanings, scales, half_beam, record)
    joined: str | None = "fair"
    if not len(table.levels) and not table.others and record.options.sections is None:
        record.kind, joined = "table of chines", "straight"
    elif not len(table.levels) and not any(meaning.role == "buttock" for meaning in meanings):
        record.kind, joined = "table of points", None
    skeleton = offset_skeleton(table, record, joined)
    skeleton.stated = stated_in_prose(layout.prose, sheet.decimal)
    return skeleton


def _one_table(blocks: list[list[Line]], record: Record) -> tuple[Line, list[Line]]:
    """The first block's stations, and the lines of every block set out on them."""
    heads, lines = blocks[0][0], list(blocks[0][1:])
    names = [station_text(text) for text, _ in heads.cells]
    for first, *rest in blocks[1:]:
        own = [station_text(text) for text, _ in first.cells]
        if own == names:
            lines += rest
        elif len(own) < 3 or has_word("stems?|ends?|profiles?|transom", first.group.lower()):
            record.warn("this block is not on the table's stations, and was left out.", first.line)
        elif set(own) <= set(names) and len(set(own)) == len(own):
            for line in rest:
                cells = dict(zip(own, line.cells, strict=True))
                lines.append(replace(line, cells=[cells.get(name, ("-", line.line)) for name in names]))
        else:
            raise record.error("these stations differ from those above. Make one table of them.", first.line)
    return heads, [line for line in lines if any(text for text, _ in line.cells)]


def _turn_depths_over(meanings: list[Meaning], record: Record) -> None:
    """Tables for a hull that is built upside down measure down from a baseline above the sheer."""
    heights = [m for m in meanings if m.kind == 1]
    said = [f"{m.line.group} {m.line.label}".lower() for m in heights]
    below = [has_word("below", text) and not has_word("above", text) for text in said]
    if any(has_word("above", text) for text in said):  # Some lines are above the datum, and some below.
        for meaning in (m for m, under in zip(heights, below, strict=True) if under):
            meaning.values = meaning.values * (-1 if (meaning.values > 0).any() else 1)
    keel, sheer = (
        [m.values for m in meanings if (m.role, m.kind) == (role, 1)] for role in ("keel", "sheer")
    )
    down = bool(keel and sheer and np.nansum(sheer[0] - keel[0]) < 0)
    if down and not record.options.up:
        if not all(below):
            record.warn(
                "the keel's heights exceed the sheer's, so heights were taken to run down. "
                "If not, pass --up z."
            )
        record.axes = "heights down"


def _stations(heads: Line, scales: Scales, half_beam: float, record: Record) -> Array:
    cells = [(station_text(text), line) for text, line in heads.cells]
    for text, line in cells:
        if is_end_name(text) or numbers.is_blank(text):
            raise record.error(
                f"the station '{excerpt(text)}' has no place. Add a line 'x' with each station's.", line
            )
    unit = next(filter(None, (heading(label)[1] for label in heads.labels)), None) or scales.along
    written = np.array([scales.value(text, line, 1.0) for text, line in cells])
    plain = all(numbers.number(text) is not None for text, _ in cells)
    placed = is_place(heads) or bool(scales.along)
    if record.options.spacing:
        numbered = plain and (are_numbers(written) or not placed)
    else:
        numbered = plain and are_numbers(written) and not placed
    x = scales.stations(written if numbered else scales.values(cells, unit), numbered, half_beam, heads.line)
    steps = np.diff(x) * np.sign(x[-1] - x[0])
    if len(np.unique(x)) < len(x) or 0 < (steps <= 0).sum() <= 2 < len(steps) - 2:
        repeated = [i for i in range(1, len(x)) if x[i] in x[:i]] or [int(np.argmax(steps <= 0)) + 1]
        text, line = cells[repeated[0]]
        advice = (
            " Write it without a thousands separator, if it has one." if numbers.is_doubtful(text) else ""
        )
        raise record.error(f"the station '{excerpt(text)}' is repeated or out of order.{advice}", line)
    return x


def _bow_by_name(heads: Line, x: Array) -> str | None:
    for index, (text, _) in enumerate(heads.cells):
        if is_end_name(text):
            is_bow = text.lower().startswith(("b", "stem", "f"))
            return "low" if is_bow == (x[index] < x.mean()) else "high"
    return None
