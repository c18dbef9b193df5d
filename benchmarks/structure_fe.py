"""Our stresses and deflections over those of a shell finite-element model: above 1 is on the safe side.

It needs pyfe3d, and takes about a minute. An argument sets the size of the elements, in metres.
"""

import sys
from collections.abc import Iterator

import harness
import numpy as np
from shell_model import BOTTOM, DECK, SIDE, Model, mesh

from kayak_mdo import PlywoodHull
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.structure import beam
from kayak_mdo.structure.judging import build_of, frames
from kayak_mdo.structure.sections import STATIONS, around
from kayak_mdo.structure.shell import BUCKLING_SAFETY, SAFETY
from kayak_mdo.structure.sizing import Build, Trial
from kayak_mdo.structure.variables import CONSTRUCTION

STEP = float(sys.argv[1]) if len(sys.argv) > 1 else 0.03
LIFTED = beam.CASES.index("lifted by its ends with the gear aboard")


def model_of(hull: Hull, build: Build, trial: Trial) -> Model:
    boat, skins = build.shell.boat, []
    for zone, thickness in enumerate(trial.skin.thicknesses):
        plies = [
            ply for ply in build.construction.stack() if ply.thickness != 0 and (ply.on_deck or zone != DECK)
        ]
        skins.append([(ply.material, ply.thickness or thickness / 2) for ply in plies])
    beams = [place * hull.length for place in frames(boat)]
    return Model(mesh(hull, list(boat.bulkheads * hull.length), beams, STEP), skins)


def girths(model: Model, chosen: np.ndarray) -> np.ndarray:
    """Each chosen element's edges, as distances round its own strip from the centreline. Port is negative."""
    edges = np.zeros((len(chosen), 2))
    widths = np.linalg.norm((model.corners[:, 2:] - model.corners[:, 1::-1]).mean(axis=1), axis=1)
    for x in np.unique(model.centres[chosen, 0].round(6)):
        for side in (1, -1):
            strip = np.flatnonzero(
                chosen & (abs(model.centres[:, 0] - x) < 2e-6) & (side * model.centres[:, 1] > 0)
            )
            strip = strip[::-1] if model.parts[strip[0]] == DECK else strip
            ends = np.cumsum(widths[strip])
            edges[strip] = np.sort(side * np.column_stack([ends - widths[strip], ends]), axis=1)
    return edges


def overlap(edges: np.ndarray, middle: float, size: float) -> np.ndarray:
    return np.maximum(
        np.minimum(edges[:, 1], middle + size / 2) - np.maximum(edges[:, 0], middle - size / 2), 0
    )


def worst(
    model: Model, forces: np.ndarray, chosen: np.ndarray, x: float, reach: float
) -> tuple[float, float]:
    """The greatest stress near x, and the greatest deflection there from the line between the two sheers."""
    found = model.solve(model.at_nodes(forces))
    near = chosen & (abs(model.centres[:, 0] - x) < reach)
    ring = np.flatnonzero(model.nodes[:, 0] == model.nodes[abs(model.nodes[:, 0] - x).argmin(), 0])
    on_hull, on_deck = (np.intersect1d(ring, model.numbers[model.parts == part]) for part in (SIDE, DECK))
    sheers = np.intersect1d(on_hull, on_deck)
    (_, port, height), moves = model.nodes[sheers[0]], found.motions[sheers, :3]
    roll = (moves[0, 2] - moves[-1, 2]) / (2 * port)
    ring = np.intersect1d(ring, model.numbers[near])
    arms = model.nodes[ring] - [0, 0, height]
    rigid = moves.mean(axis=0) + np.cross([roll, 0, 0], arms)
    normals = model.at_nodes(model.normals * chosen[:, None])[ring]
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    return found.stress[near].max(), abs(((found.motions[ring, :3] - rigid) * normals).sum(axis=1)).max()


def compare(hull: Hull, build: Build, trial: Trial) -> Iterator[tuple[str, float, float, str]]:
    """Each figure's name, ours, the elements', and its unit."""
    model, shell, usage = model_of(hull, build, trial), build.shell, trial.usage
    boat, units = shell.boat, model.normals / model.areas[:, None]
    in_millimetres = 1000 * build.construction.flex * shell.beam
    lengthwise = np.sort(model.corners[:, :2, 0], axis=1)
    held = np.sort([*frames(boat), *boat.bulkheads, *boat.openings[0, :2]]) * hull.length
    for panel, site in enumerate(shell.sites):
        chosen = model.parts == DECK if site.zone == DECK else model.parts <= SIDE
        name, x = site.words, shell.stations[site.station] * hull.length
        if site.zone == DECK:  # In the middle of the bay between two supports.
            x = held[np.searchsorted(held, x) - 1 :][:2].mean()
        edges = girths(model, chosen)
        half_girth = edges[chosen & (abs(model.centres[:, 0] - x) < STEP), 1].max()
        for number, patch in enumerate(patch for patch in site.patches if patch.share):
            found = []
            for place in shell.panels.places[panel]:
                share = overlap(edges, place * half_girth, patch.width) * overlap(lengthwise, x, patch.length)
                pressure = patch.share * GRAVITY * boat.crew[0] / (patch.length * patch.width)
                found.append(worst(model, units * (pressure * share)[:, None], chosen, x, patch.length))
            stress, deflection = np.max(found, axis=0)
            loads = slice(number * len(found), (number + 1) * len(found))
            ours = usage.panel_stress[:, panel, :, loads].max() / SAFETY
            yield f"{name} {patch.words}: stress", 100 * ours, 100 * stress, "% of strength"
            ours = abs(usage.flexing[panel, :, loads]).max() * in_millimetres
            yield f"{name} {patch.words}: deflection", ours, 1000 * deflection, "mm"

    wet, x = model.parts <= SIDE, shell.stations["middle"] * hull.length
    head = np.interp(model.centres[:, 0], hull.x, hull.z[:, -1]) - model.centres[:, 2]
    stress, deflection = worst(
        model, model.normals * (GRAVITY * boat.water_density * head * wet)[:, None], wet, x, 0.1
    )
    yield (
        "hull under water: stress",
        100 * usage.panel_stress[:, 0, :, -1].max() / SAFETY,
        100 * stress,
        "% of strength",
    )
    yield (
        "hull under water: deflection",
        abs(usage.flexing[0, :, -1]).max() * in_millimetres,
        1000 * deflection,
        "mm",
    )

    along = model.nodes[:, 0] / hull.length
    gear = model.masses * np.interp(along, STATIONS, around(np.array([boat.gear_place]))[0])
    weights = (
        beam.LIFT_JOLT
        * GRAVITY
        * (trial.skin.mass * model.masses / model.masses.sum() + boat.gear * gear / gear.sum())
    )
    stern, bow = along == along.min(), along == along.max()
    on_bow = weights @ (along - along.min()) / np.ptp(along)
    lifts = stern * (weights.sum() - on_bow) / stern.sum() + bow * on_bow / bow.sum()
    found = model.solve((lifts - weights)[:, None] * [0, 0, 1])
    middle = abs(model.centres[:, 0] / hull.length - 0.5) < 0.3
    for name, part, used in (("keel", BOTTOM, usage.keel), ("deck", DECK, usage.top)):
        strain = (
            abs(found.strain_along[middle & (model.parts == part)]).max()
            * trial.skin.laminate.per_strain[part, 0]
        )
        yield (
            f"lifted by the ends, {name}: stress",
            100 * abs(used[LIFTED]).max() / SAFETY,
            100 * strain,
            "% of strength",
        )
    curvatures = shell.moments(trial.skin.mass)[LIFTED] / shell.bending(trial.skin.laminate)[0]
    sag = np.trapezoid(curvatures * np.minimum(STATIONS, 1 - STATIONS) / 2, STATIONS) * hull.length**2
    rises = [found.motions[where, 2].mean() for where in (stern, bow, abs(along - 0.5) < 0.01)]
    yield "lifted by the ends: sag", 1000 * sag, 1000 * ((rises[0] + rises[1]) / 2 - rises[2]), "mm"
    factor = model.buckling(found)
    ours = usage.buckling[LIFTED].max() / BUCKLING_SAFETY
    yield "lifted by the ends: buckling", 100 * ours, 100 / factor, "% of the buckling load"


def plywood_kayak() -> Hull:
    source = PlywoodHull()
    sizes = {one.name: one.default for one in source.inputs} | {"hull:length": 5.18, "hull:beam": 0.61}
    return source.hull(*sizes.values())


if __name__ == "__main__":
    BOATS = {
        "plywood": (plywood_kayak(), [0.004] * 3),
        "glass": (HULL_TYPES["sea_kayak"].hull(), [0.0018] * 3),
    }
    for construction, (hull, thicknesses) in BOATS.items():
        build = build_of(hull, {CONSTRUCTION.name: CONSTRUCTION.parse(construction), "paddler:mass": 80.0})
        for what, ours, theirs, unit in compare(hull, build, build.trial(np.array(thicknesses))):
            detail = f"{ours:.3g} against {theirs:.3g} {unit}"
            harness.report(f"{construction} kayak, {what}", ours / theirs, at_least=0.75, detail=detail)
