"""Put a user's own hull into a case, for `--hull FILE`."""

import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from kayak_mdo.core.component import clone
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Exhibit, Note
from kayak_mdo.core.units import parse_quantity, show
from kayak_mdo.designs.suiting import brought_by, with_its_use
from kayak_mdo.formats.hulls import HullReading
from kayak_mdo.hull.free_form import FreeFormHull
from kayak_mdo.hull.imported import ImportedHull
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import type_of
from kayak_mdo.hull.variables import BEAM, DEPTH, LENGTH, SEAT_POSITION
from kayak_mdo.resistance.evidence import SPANS
from kayak_mdo.stability.seat import SEAT_HEIGHT, bottom_amidships
from kayak_mdo.study.case import Baseline, Case, Comparison
from kayak_mdo.study.methods.baseline import comparison
from kayak_mdo.study.result import Result

_SIZES = {LENGTH.name, BEAM.name, DEPTH.name}


def with_reading(case: Case, reading: HullReading, settings: Collection[str] = ()) -> Case:
    """The case with the hull that was read, and with what the reading said among its notes."""
    notes = [Note(reading.summary), *(Note(text, warning=True) for text in reading.warnings)]
    case = with_hull(case, reading.hull, settings)
    return case.but(exhibits=[lambda _: notes, partial(_given_points, reading), *case.exhibits])


def _given_points(reading: HullReading, result: Result) -> Iterator[Exhibit]:
    """The file's points belong over the lines only while the hull is the one that was read."""
    final = result.attachments.get("hull")
    if final and all(_agree(final[axis], getattr(reading.hull, axis)) for axis in "xyz"):
        yield from reading.attachments()


def _agree(stored: list[Any], grid: Any) -> bool:
    return np.shape(stored) == grid.shape and bool(np.allclose(stored, grid, atol=1e-4))


def with_hull(case: Case, hull: Hull, settings: Collection[str] = ()) -> Case:
    """The case with this hull in place of its own. A free-form case starts from it; any other keeps it.

    What the case gave or varied of the old hull's size and shape is dropped, and the user is told. `settings`
    are the names that the user set: a length, beam or depth among them stretches the hull.
    """
    old = getattr(case.model, "hull", None)
    if old is None or not hasattr(old, "grid"):
        raise InputError(f"The case {case.name} has no hull surface for --hull to replace.")
    case = with_its_use(case, hull, settings)
    model = clone(case.model)
    model.hull = old.starting_from(hull) if isinstance(old, FreeFormHull) else ImportedHull(hull)
    inputs = {variable.name: variable for variable in model.hull.inputs}
    gone = {variable.name for variable in old.inputs} - inputs.keys() - {SEAT_POSITION.name}
    gone -= {variable.name for variable in getattr(old, "fittings", ())}
    asked = {name.removesuffix(".min").removesuffix(".max") for name in settings}
    for name in sorted(asked & gone):
        raise InputError(f"{name} shapes the case's own hull, so it cannot be set together with --hull.")
    sizes = {name: inputs[name].default for name in sorted(_SIZES & inputs.keys())}
    # A bound that the user moved keeps its variable free. A value that the user set holds it there.
    free = {name for name in asked if name not in settings or {f"{name}.min", f"{name}.max"} & set(settings)}
    dropped = [name for name in case.vary if name in gone or (name in sizes and name not in free)]
    given = {name: value for name, value in case.given.items() if name not in gone}
    given |= {name: size for name, size in sizes.items() if name not in settings}

    brought = {
        name: value for name, value in brought_by(case, model, hull, asked).items() if name not in settings
    }
    given |= brought
    if SEAT_HEIGHT.name in brought and SEAT_HEIGHT.name in case.vary and SEAT_HEIGHT.name not in asked:
        dropped.append(SEAT_HEIGHT.name)

    # Such limits keep a search where the drag model has evidence. Outside it, a given hull gets a warning.
    free_form = isinstance(model.hull, FreeFormHull)
    waived = [name for name in case.require if name in SPANS and name not in asked and not free_form]

    said = []
    if dropped:
        said.append(f"The hull is the one given, so these are no longer varied: {', '.join(dropped)}.")
        if gone.intersection(dropped):
            said.append("The case's bounds on shape cannot be checked on this hull.")
        if waived:
            said.append("The limits on its proportions are left out.")
        if case.require:
            said.append("The case's other limits still hold for it: --set NAME.min or NAME.max moves one.")
    bounds = {name: case.vary[name] for name in dropped if name in sizes}
    exhibits = [*case.exhibits, partial(_outside, bounds)]
    if not (hull.cockpit or type_of(hull) or SEAT_HEIGHT.name in brought):
        exhibits.append(partial(_low_seat, bottom_amidships(hull)))
    compare: list[Baseline | Comparison] = []
    for baseline in case.compare:
        if not isinstance(baseline, Baseline):
            if dropped:
                said.append("The comparison with optimising in turn is left out: it needs the hull to vary.")
            else:
                compare.append(baseline)
        elif not (gone | sizes.keys()) & baseline.fixed.keys():
            compare.append(baseline)
        elif gone & case.vary.keys() <= baseline.fixed.keys():
            exhibits.append(partial(_against, case, baseline))
        else:
            said.append(f"The {baseline.name} is left out: it varies the case's own hull.")
    if said:
        # An infeasible run and a sweep show no exhibits, so this is printed too.
        print(*said, file=sys.stderr)
    return case.but(
        model=model,
        given=given,
        vary={name: bounds for name, bounds in case.vary.items() if name not in dropped},
        require={name: limit for name, limit in case.require.items() if name not in gone | {*waived}},
        sensitivities=[name for name in case.sensitivities if name not in gone],
        show=[name for name in case.show if name not in gone],
        compare=compare,
        exhibits=[*exhibits, partial(_notes, [" ".join(said)] if said else [])],
    )


def _notes(sentences: Sequence[str], result: Result) -> Iterator[Exhibit]:
    return map(Note, sentences)


def _outside(bounds: Mapping[str, tuple[Any, Any]], result: Result) -> Iterator[Exhibit]:
    """A dropped bound may have been a rule of the class."""
    for name, ends in bounds.items():
        for end, sign, words in zip(ends, (-1, 1), ("at least", "at most"), strict=True):
            bound = result[name] if end is None else parse_quantity(end, "m", name)
            if sign * (result[name] - bound) > 1e-4:
                yield Note(
                    f"This hull is outside the case's bounds, and breaks any rule that they stand for: "
                    f"{name} is {show(result[name], 'm', 5)} and must be {words} {show(bound, 'm', 5)}.",
                    warning=True,
                )


def _low_seat(bottom: float, result: Result) -> Iterator[Exhibit]:
    if bottom and SEAT_HEIGHT.name in result.values:
        yield Note(
            f"{SEAT_HEIGHT.name} is measured from the hull's lowest point, {show(bottom, 'm', 2)} below its "
            "bottom amidships. Unless the seat's height includes that, the stability is overstated.",
            warning=True,
        )


def _against(original: Case, baseline: Baseline, result: Result) -> Iterator[Exhibit]:
    """A baseline that is a boat of its own is still worked out on the case's own hull."""
    if result.status == "optimal":
        vary = {name: bounds for name, bounds in original.vary.items() if name in result.values}
        require = {name: limit for name, limit in original.require.items() if name in result.values}
        yield from comparison(
            original.but(vary=vary, require=require), baseline, result, result.run["driver"]
        )
