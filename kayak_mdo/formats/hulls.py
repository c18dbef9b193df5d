"""Read a hull from any file that holds one. docs/reference/hull-files.md describes the formats."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError, suggestion
from kayak_mdo.core.exhibits import Attachment
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.reading.interpret.skeletons import interpret
from kayak_mdo.formats.reading.loft.lofting import Lofted, loft
from kayak_mdo.formats.reading.loft.stretching import stretched, stretches, with_skin
from kayak_mdo.formats.reading.options import Options
from kayak_mdo.formats.reading.parse.formats import ENDINGS, parse_file, size_limit
from kayak_mdo.formats.reading.record import Load, Record
from kayak_mdo.formats.reading.sources import Saved, Source
from kayak_mdo.formats.reading.verify.afloat import check_tunnel, check_waterplane
from kayak_mdo.formats.reading.verify.fit import Fit, measure_fit
from kayak_mdo.formats.reading.verify.particulars import check_particulars, check_proportions
from kayak_mdo.hull.surface import Hull

__all__ = ["ENDINGS", "Fit", "HullReading", "find_hull", "read_hull", "size_limit"]

_PACKAGE = Path(__file__).parents[1]


@dataclass(frozen=True)
class HullReading:
    """A hull, a sentence on how it was read, and a sentence for each thing that had to be guessed.

    `waterline` is its height, if the file gives one. If the hull has a deck, `decked` is its `closed()` grid.
    `fault` says why the result that the hull came from is no answer, and is empty otherwise. `fit` is how
    near the hull lies to the points of its file; a saved hull has none.
    """

    hull: Hull
    summary: str
    warnings: list[str] = field(default_factory=list)
    waterline: float | None = None
    decked: Hull | None = None
    fault: str = ""
    fit: Fit | None = None

    def attachments(self) -> list[Attachment]:
        """What a result keeps, so that the file's points are drawn over the lines."""
        return [Attachment("given_points", self.fit.to_dict())] if self.fit else []


def read_hull(path: str | Path, **options: str | float | None) -> HullReading:
    """The hull in a file or a result folder, or one that ships, by its name.

    The options are those of the command line, such as `units="in"`, `up="y"` and `length="14 ft"`.
    """
    return read_for_load(path, Options.checked(options), Load())


def read_for_load(path: str | Path, options: Options, load: Load) -> HullReading:
    """As `read_hull`. The load helps to tell a model from a boat, and a tunnel from two hulls."""
    if not Path(path).exists() and str(path) in _hull_types():
        from kayak_mdo.formats.stand_ins import read_type

        hull, summary, warnings = read_type(str(path), options)
        return HullReading(hull, summary, warnings, decked=hull.closed())
    path = find_hull(path)
    record = Record(excerpt(path.name or str(path), 80), options, load=load)
    # Damaged numbers may overflow or divide by zero on the way; the finished hull is checked instead.
    with np.errstate(all="ignore"):
        source = parse_file(path, record)
        if isinstance(source, Saved):
            return _as_saved(source, record)
        return _as_lofted(source, record, excerpt(path.stem, 60))


def _as_lofted(source: Source, record: Record, name: str) -> HullReading:
    skeleton = interpret(source, record)
    check_tunnel(skeleton.sections, record)
    lofted = loft(skeleton, record, name)
    outside = with_skin(lofted, record)
    factors = stretches(outside, record, skeleton.underwater, skeleton.fitted_volume)
    hull, given, waterline = stretched(outside, factors, skeleton.underwater)
    check_proportions(hull, record)
    check_waterplane(hull, record)
    # A file's points lie inside any added skin, and its stated sizes outside.
    check_particulars(
        outside.hull if skeleton.box is None else lofted.hull, outside.waterline, skeleton, record
    )
    bare = stretched(lofted, factors, skeleton.underwater)
    fit = measure_fit(bare.hull, bare.given, skeleton.lines, record, given)
    summary = f"{_summary(hull, factors, record)} {fit.summary}"
    return HullReading(
        hull, summary, record.warnings, waterline, hull.closed() if hull.deck else None, fit=fit
    )


def _as_saved(saved: Saved, record: Record) -> HullReading:
    record.kind, record.unit, record.bow = saved.kind, "metres", "high"
    lofted = with_skin(Lofted(saved.hull, np.empty((0, 3)), saved.waterline), record)
    factors = stretches(lofted, record)
    hull, _, waterline = stretched(lofted, factors)
    check_proportions(hull, record)
    decked = hull.closed() if hull.deck else None
    return HullReading(hull, _summary(hull, factors, record), record.warnings, waterline, decked, saved.fault)


def _summary(hull: Hull, factors: Array, record: Record) -> str:
    how = [record.kind, f"units: {record.unit}", f"bow at {record.bow} {record.along}", record.axes or "z up"]
    options = record.options
    sizes_given = options.length, options.beam, options.depth, options.shorten, options.lengthen
    if any(sizes_given) and not np.allclose(factors, 1):
        how.append("scaled {:.4g} × along, {:.4g} × across and {:.4g} × up".format(*factors))
    sizes = f"length {hull.length:.3f} m, beam {hull.beam:.3f} m, depth {hull.depth:.3f} m"
    return f"Read {record.name}: {sizes} ({'; '.join(how)})."


def _hull_types() -> list[str]:
    """The types bring OpenMDAO with them, which a file does not need."""
    from kayak_mdo.hull.types import HULL_TYPES

    return list(HULL_TYPES)


def find_hull(name: str | Path) -> Path:
    """The path as given or, if nothing is there, that of the shipped hull of this name."""
    path = Path(name)
    if path.exists():
        return path
    folders = (_PACKAGE / "cases" / "hulls", _PACKAGE.parent / "cases" / "hulls")
    shipped = {file.stem: file for folder in folders for file in sorted(folder.glob("*.csv"))}
    if path.parent.as_posix() in (".", "hulls", "cases/hulls") and path.name.removesuffix(".csv") in shipped:
        return shipped[path.name.removesuffix(".csv")]
    beside = [file.name for file in path.parent.iterdir()] if path.parent.is_dir() else []
    raise InputError(
        f"There is no hull file {path}.{suggestion(path.name, [*beside[:2000], *shipped, *_hull_types()])}"
    )
