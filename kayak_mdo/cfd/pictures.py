"""Reduce a solved flow to the small grids that a report draws."""

from typing import Any

import numpy as np
from scipy.interpolate import griddata
from scipy.spatial import KDTree

from kayak_mdo.cfd.foam.files import PolyMesh
from kayak_mdo.cfd.meshing.geometry import Attitude
from kayak_mdo.cfd.runs import Run
from kayak_mdo.core.dual import Array


def _grid(x: Array, y: Array, values: Array, digits: int) -> dict[str, Any]:
    rows = [[None if np.isnan(value) else value for value in row] for row in values.round(digits).tolist()]
    return {"x": x.round(4).tolist(), "y": y.round(4).tolist(), "values": rows}


def over_sheer(run: Run, mesh: PolyMesh, water: Array, attitude: Attitude) -> float:
    """How far the water climbs above the sheer. It is negative if the deck would stay dry."""
    hull = mesh.patches["hull"]
    x, _, z = attitude.undo(mesh.face_centres[hull][water[mesh.owner[hull]] > 0.5]).T
    return float((z + run.waterline - np.interp(x + run.at_rest.lcb, run.hull.x, run.hull.z[:, -1])).max())


def hull_pressure(run: Run, mesh: PolyMesh, pressure: Array, water: Array | None = None) -> dict[str, Any]:
    """Pressure above the hydrostatic (Pa), over ½ρU², on the port side's wet faces as seen from below."""
    hull = mesh.patches["hull"]
    cells, centres, areas = mesh.owner[hull], mesh.face_centres[hull], mesh.face_areas[hull]
    shown = (centres[:, 1] > 0) & (areas[:, 2] > 0.05 * np.linalg.norm(areas, axis=1))
    if water is not None:
        shown &= water[cells] > 0.5
    plan, coefficient = centres[shown, :2], pressure[cells[shown]] / (0.5 * run.density * run.speed**2)
    if len(plan) < 4:
        return {}
    # Each face is repeated on the centreline's other side, so that the keel is inside the picture.
    plan, coefficient = np.concatenate([plan, plan * [1, -1]]), np.tile(coefficient, 2)
    x, y = np.linspace(plan[:, 0].min(), plan[:, 0].max(), 120), np.linspace(0, plan[:, 1].max(), 24)
    return _grid(x, y, griddata(plan, coefficient, tuple(np.meshgrid(x, y)), rescale=True), 4)


def wave_heights(run: Run, mesh: PolyMesh, water: Array) -> dict[str, Any]:
    """The height of the surface on the port side: where the share of water passes one half, going up."""
    lower, upper = mesh.owner[: len(mesh.neighbour)], mesh.neighbour
    centres, areas = mesh.cell_centres, mesh.face_areas[: len(upper)]
    level = abs(areas[:, 2]) > 0.7 * np.linalg.norm(areas, axis=1)
    wetter_below = (water[lower] - water[upper]) * (centres[upper, 2] - centres[lower, 2]) > 0
    crossed = level & wetter_below & ((water[lower] > 0.5) != (water[upper] > 0.5))
    lower, upper = lower[crossed], upper[crossed]
    share = (0.5 - water[lower]) / (water[upper] - water[lower])
    surface = centres[lower] + share[:, None] * (centres[upper] - centres[lower])
    surface = np.concatenate([surface, surface * [1, -1, 1]])
    x, y = run.length * np.linspace(-1.6, 0.8, 145), run.length * np.linspace(0, 0.7, 57)
    heights = griddata(surface[:, :2], surface[:, 2], tuple(np.meshgrid(x, y)))
    # Leave the hull's own place blank.
    hull = mesh.patches["hull"]
    wet = mesh.face_centres[hull][water[mesh.owner[hull]] > 0.5]
    around = KDTree(wet[:, :1]).query_ball_point(x[:, None], 0.015 * run.length / run.fineness)
    half_breadths = np.array([wet[faces, 1].max(initial=-1.0) for faces in around])
    heights[y[:, None] < half_breadths] = np.nan
    return _grid(x, y, heights, 5)
