"""The least case that uses what every method needs: simpleFoam, and the `forces` function object."""

from pathlib import Path

import numpy as np

from kayak_mdo.cfd.foam.dictionaries import write_controls, write_double_body
from kayak_mdo.cfd.meshing.wrapped import hexes_of, mesh_of_hexes

_CELLS = 4
"""Along each edge of a cube of water, one side of which is a wall."""


def write_probe(case: Path) -> None:
    along, up, out = np.indices((_CELLS + 1,) * 3).reshape(3, -1)
    patches = {
        "inlet": along == _CELLS,
        "outlet": along == 0,
        "hull": out == 0,
        "side": out == _CELLS,
        "top": up == _CELLS,
        "bottom": up == 0,
    }
    hexes = hexes_of(np.arange(len(along)).reshape((_CELLS + 1,) * 3))
    mesh = mesh_of_hexes(np.column_stack([along, out, up]) / _CELLS, hexes, patches)
    mesh.write(case, {"hull": "wall", "top": "symmetryPlane"})
    write_controls(case, "simpleFoam", 0, 1, density=1000.0)
    write_double_body(case, speed=1.0, viscosity=1e-6)
