"""A flat plate in cells like a hull's. Their errors in friction are much the same, so the ratio of the two
drags is a truer form factor than the hull's drag over a friction line."""

from pathlib import Path

import numpy as np

from kayak_mdo.cfd.foam.dictionaries import write_double_body
from kayak_mdo.cfd.foam.openfoam import OpenFoam
from kayak_mdo.cfd.foam.segments import SolverSegments
from kayak_mdo.cfd.meshing.choice import LID_PATCHES
from kayak_mdo.cfd.meshing.girths import girths
from kayak_mdo.cfd.meshing.wrapped import hexes_of, mesh_of_hexes, ring_distances
from kayak_mdo.cfd.runs import Run
from kayak_mdo.hull.surface import Hull

_STEPS = 150


def plate_friction(foam: OpenFoam, run: Run, case: Path) -> float:
    """The friction coefficient of a plate as long as the waterline."""
    length = run.length
    plank = Hull(
        np.array([0.0, length]), np.array([[0.0, 1e-3]] * 2) * length, np.array([[-0.05, 0.0]] * 2) * length
    )
    wall = girths(plank, length, run.fineness, None)
    y = ring_distances(wall, length, run.fineness)[:, None, :]
    grid = np.stack(np.broadcast_arrays(wall.x[:, None, None], y, np.array([[-length], [0.0]])), axis=-1)
    x, y, _ = (points := grid.reshape(-1, 3)).T
    rings = np.indices(grid.shape[:3])[2].ravel()
    patches = {
        "inlet": x == x.max(),
        "outlet": x == x.min(),
        "hull": (y == 0) & (x >= wall.x[wall.stern]) & (x <= wall.x[wall.bow]),
        "centreplane": y == 0,
        "side": rings == rings.max(),
        "top": points[:, 2] == 0,
        "bottom": points[:, 2] < 0,
    }
    mesh = mesh_of_hexes(points, hexes_of(np.arange(len(points)).reshape(grid.shape[:3])), patches)
    segments = SolverSegments(foam, run, case, "simpleFoam", _STEPS)
    segments.clear()
    mesh.write(case, LID_PATCHES)
    write_double_body(case, run.speed, run.viscosity)
    area = length * (wall.x[wall.bow] - wall.x[wall.stern])
    return float(-segments.advance(_STEPS).friction[-1, 0] / (0.5 * run.density * run.speed**2 * area))
