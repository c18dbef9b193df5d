"""A skin and its weakest place, in a builder's words."""

from typing import NamedTuple

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array
from kayak_mdo.hull.layout import OPEN, SIT_ON_TOP
from kayak_mdo.structure.beam import CASES
from kayak_mdo.structure.laminate import ZONES
from kayak_mdo.structure.loads import WATER
from kayak_mdo.structure.materials import CLOTH_SHARE, GLASS, Construction, Ply
from kayak_mdo.structure.sections import STATIONS
from kayak_mdo.structure.shell import FLOOR_RIBS, Shell
from kayak_mdo.structure.sizing import Build, Trial

ENOUGH = 1 - 1e-4
"""The least margin that passes. An optimiser meets a limit of 1 only to within rounding."""
NOT_TESTED = (
    "These are calculations: nothing was broken to test them. Knocks, fatigue and joints are not judged."
)


class Check(NamedTuple):
    """The worst of one kind of check: its margin, where it is, and what loads it."""

    margin: float
    place: str
    load: str
    limit: str

    @property
    def words(self) -> str:
        return f"the {self.place}, {self.load} ({self.limit})"


def millimetres(thickness: float) -> str:
    return f"{round(1000 * thickness, 2 if thickness < 0.002 else 1):g} mm"


def _worst(used: Array) -> tuple[float, tuple[int, ...]]:
    index = np.unravel_index(np.argmax(abs(used)), used.shape)
    return 1 / max(abs(used[index]), 1e-9), tuple(map(int, index))


def checks(shell: Shell, trial: Trial) -> list[Check]:
    """The checks of the loads, from the weakest up."""
    usage, layout, found = trial.usage, shell.boat.layout, []
    for panel, site in enumerate(shell.sites):
        loads = [patch.words for patch in site.patches for _ in shell.panels.places[panel]] + [WATER]
        for used, limit in ((usage.panel_stress[:, panel], "stress"), (usage.flexing[panel], "flexing")):
            margin, index = _worst(used)
            found.append(Check(margin, site.words, loads[index[-1]], limit))
    top = "gunwale" if layout == OPEN else "deck"
    as_beam = [
        (usage.keel, "keel", "stress"),
        (usage.top, top, "stress"),
        (usage.buckling, "deck", "buckling"),
    ]
    for used, name, limit in as_beam[: 2 if layout == OPEN else 3]:
        margin, (case, station) = _worst(used)
        place = f"{name} {STATIONS[station] * shell.boat.length:.1f} m from the stern"
        found.append(Check(margin, place, CASES[case], limit))
    return sorted(found)


def least_thicknesses(shell: Shell, trial: Trial) -> list[Check]:
    """The rule of thumb that stands in for knocks, which are not worked out."""
    used = np.maximum(trial.usage.knocks, trial.usage.thinness)
    return [
        Check(1 / share, zone, "by the rule for a skin's least thickness", "everyday handling")
        for zone, share in zip(zones_of(shell), used, strict=False)
    ]


def zones_of(shell: Shell) -> tuple[str, ...]:
    return ZONES[:2] if shell.boat.layout == OPEN else ZONES


def weakest(shell: Shell, trial: Trial) -> str:
    """The weakest place and its load, in a sentence or two."""
    loaded, thinnest = checks(shell, trial)[0], min(least_thicknesses(shell, trial))
    said = f"The weakest place is {loaded.words}. That check alone has a margin of {loaded.margin:.2f}."
    if thinnest.margin < 0.97 * loaded.margin:
        said += f" The {thinnest.place} has {thinnest.margin:.2f} times the least thickness for handling."
    return said


def skins(shell: Shell, thicknesses: Array) -> str:
    pairs = zip(zones_of(shell), thicknesses, strict=False)
    return ", ".join(f"{zone} {millimetres(thickness)}" for zone, thickness in pairs)


def _what_fails(shell: Shell, trial: Trial) -> str:
    """With no second figure: the margin is a smooth least of all the checks, so a little below the worst."""
    loaded, thinnest = checks(shell, trial)[0], min(least_thicknesses(shell, trial))
    said = f"The weakest place is {loaded.words}."
    if min(loaded.margin, thinnest.margin) >= 1:
        return f"{said} No one check fails, but several only just pass, and the margin counts them together."
    if thinnest.margin < min(loaded.margin, 1):
        return f"The {thinnest.place} is too thin for everyday handling. {said}"
    return said


def too_weak(build: Build, trial: Trial) -> str:
    shell, construction = build.shell, build.construction
    said = (
        f"The boat is too weak: its structural margin is {min(trial.margin, 0.99):.2f}, and must be 1. "
        f"{_what_fails(shell, trial)}"
    )
    try:
        enough = build.sized([None] * len(ZONES))
    except NoSolution as error:
        return f"{said} {error.reason}"
    bare = construction.material.name.endswith(("plywood", "strips")) and not construction.glass
    unsheathed = ", with no glass" if bare and not construction.plies else ""
    return f"{said} In {construction.words}{unsheathed}, this would be enough: {skins(shell, enough)}."


def layup(construction: Construction, zone: str, thickness: float) -> str:
    """The plies of one zone, from the outside in."""
    plies = [ply for ply in construction.stack() if (ply.on_deck or zone != "deck") and ply.thickness != 0]
    each = thickness / sum(ply.thickness is None for ply in plies)
    layers: list[tuple[Ply, float]] = []
    for ply in plies:
        depth = each if ply.thickness is None else ply.thickness
        if (
            layers
            and layers[-1][0].material is ply.material
            and layers[-1][0].thickness is ply.thickness is None
        ):
            depth += layers.pop()[1]
        layers.append((ply, depth))

    def named(ply: Ply, depth: float) -> str:
        if ply.material is GLASS and ply.thickness is not None and not construction.plies:
            return f"{1000 * depth * GLASS.density * CLOTH_SHARE:.0f} g/m² glass cloth in epoxy"
        return f"{millimetres(depth)} {ply.material.name}"

    return "; ".join(named(*layer) for layer in layers)


def framing(shell: Shell) -> str:
    """What the checks take the boat to have inside it."""
    boat = shell.boat
    apart = f"at most {boat.frame_spacing:.2g} m apart"
    if boat.layout == OPEN:
        return f"It needs gunwales of 15 × 35 mm ash or the like, and thwarts {apart}."
    if boat.layout == SIT_ON_TOP:
        return (
            f"It needs deck beams, and posts from floor to bottom, {apart}, and ribs under the floor every "
            f"{100 * FLOOR_RIBS:.0f} cm."
        )
    places = [f"{place * boat.length:.2f} m" for place in boat.bulkheads if 0 < place < 1]
    bulkheads = f"{'bulkheads' if places[1:] else 'a bulkhead'} {' and '.join(places)} from the stern, and "
    return f"It needs {bulkheads if places else ''}deck beams or ribs {apart}."
