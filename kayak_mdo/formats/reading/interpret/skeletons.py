"""The way into this stage: any `Source` becomes a `Skeleton` in metres."""

from dataclasses import replace

import numpy as np

from kayak_mdo.formats.reading.interpret.curve_sets import curve_skeleton
from kayak_mdo.formats.reading.interpret.meshes.sections import mesh_skeleton
from kayak_mdo.formats.reading.interpret.points import point_skeleton
from kayak_mdo.formats.reading.interpret.stated import in_metres
from kayak_mdo.formats.reading.interpret.tables.cells import (
    from_sixteenths,
    warn_of_eights,
    with_crosses_blank,
)
from kayak_mdo.formats.reading.interpret.tables.offsets import read_offsets
from kayak_mdo.formats.reading.interpret.tables.point_lists import read_point_list
from kayak_mdo.formats.reading.interpret.units import (
    bow_in_prose,
    declared_scale,
    guessed_scale,
    unit_in_prose,
    up_in_prose,
)
from kayak_mdo.formats.reading.interpret.waterlines import Offsets, offset_skeleton
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Skeleton
from kayak_mdo.formats.reading.sources import Cloud, Curves, Mesh, Source, Table, WaterlineGrid


def interpret(source: Source, record: Record) -> Skeleton:
    record.kind, record.bow = source.kind, source.bow or bow_in_prose(source.notes)
    if not isinstance(source, Table):
        record.ignore("spacing waterline_spacing datum breadths", "this file is no table")
    if not isinstance(source, Mesh):
        record.ignore("parts", "only a mesh or a CAD model has separate parts")
    elif record.options.sections == "straight":
        record.ignore("sections", "a mesh's sections are straight between its points already")
    skeleton = _of_table(source, record) if isinstance(source, Table) else _of_geometry(source, record)
    if len(skeleton.sections) < 2:
        raise record.error("a hull needs two or more stations, and this has fewer.")
    if not record.unit:
        span = float(np.ptp([*(section.x for section in skeleton.sections), *skeleton.outliers[:, 0]]))
        y, z = np.vstack([section.points for section in skeleton.sections]).T
        scale = guessed_scale(record, span, float(span * 2 * y.max() * np.ptp(z)), skeleton.stated.length)
        skeleton, record.waterline = skeleton.scaled(scale), record.waterline and record.waterline * scale
    return replace(skeleton, stated=in_metres(skeleton))


def _of_table(table: Table, record: Record) -> Skeleton:
    sheet = with_crosses_blank(table.sheet)
    sixteenths = from_sixteenths(sheet)
    warn_of_eights(sheet, record)
    skeleton = read_point_list(sheet, record) or read_offsets(sheet, record)
    if sixteenths and record.unit == "inches":
        record.unit = "feet-inches-sixteenths"
    skeleton.transom = any("transom" in cell.lower() for row in sheet.rows[:200] for cell in row.cells[:100])
    return skeleton


def _of_geometry(source: Source, record: Record) -> Skeleton:
    scale = declared_scale(record, source.unit or unit_in_prose(source.notes))
    if isinstance(source, Mesh):
        skeleton = mesh_skeleton(
            source.triangles, record, source.up or up_in_prose(source.notes), source.placed
        )
        if not (record.options.up or record.options.along or record.options.centreline):
            skeleton.creases = source.creases
    elif isinstance(source, Cloud):
        no_lines = np.zeros(len(source.points), dtype=int)
        skeleton = point_skeleton(source.points, no_lines, record, up=up_in_prose(source.notes))
    elif isinstance(source, Curves):
        skeleton = curve_skeleton(source, record)
    else:
        assert isinstance(source, WaterlineGrid)
        skeleton = _of_grid(source, scale, record)
    # A program's figures are in the same unit as its shape.
    unit = record.options.units or source.unit
    length, beam, draft = (figure and (figure[0], unit) for figure in source.stated[:3])
    return replace(
        skeleton.scaled(scale), stated=source.stated._replace(length=length, beam=beam, draft=draft)
    )


def _of_grid(grid: WaterlineGrid, scale: float, record: Record) -> Skeleton:
    x, levels, options = grid.x, grid.levels, record.options
    record.ignore("up along centreline", "the axes of this format are fixed")
    if not grid.sized:
        if not (options.length and options.depth):
            raise record.error(
                "this looks like Michlet's offsets, which have no headings. Pass --length, and the draft as "
                "--depth; and --beam, unless the offsets are in metres."
            )
        x, levels = x * options.length / scale, levels * options.depth / scale
    table = Offsets(x, levels, grid.breadths)
    if not grid.underwater:
        record.axes = "heights up"
        return offset_skeleton(table, record)
    record.along, record.axes, record.waterline = "rows", "keel first", levels[-1] * scale
    # Michlet's grid never has keel or sheer heights, so their absence is not worth a warning.
    skeleton = offset_skeleton(table, Record(record.name, options))
    return replace(
        skeleton, underwater=True, transom=True, fitted_volume=grid.volume and grid.volume * scale**3
    )
