"""A hull for Michlet: an input file with the entries that FREE!ship writes for it, or the bare grid."""

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.formats.writing.cuts import crossings
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.hull.surface import Hull

STATIONS, WATERLINES = 81, 41


def michlet_grid(hull: Hull, waterline: float) -> tuple[Array, float]:
    """Half-breadths, with rows from the bow and columns from the keel, and the length that they span."""
    fine = np.linspace(0, hull.length, 4001)
    wet = fine[np.interp(fine, hull.x, hull.z.min(axis=1)) <= waterline * (1 + 1e-6)]
    grid = np.zeros((STATIONS, WATERLINES))
    for row, x in enumerate(np.linspace(wet[-1], wet[0], STATIONS)):
        section = hull.section_at(x)
        levels = np.linspace(0, waterline, WATERLINES)
        grid[row] = [crossings(section, 1, level).max(initial=0.0) for level in levels]
    grid[0] = 0.0  # Michlet takes no breadth at the bow.
    return grid, float(wet[-1] - wet[0])


def grid_text(grid: Array) -> str:
    return "\n".join(",".join(f"{value:.6f}" for value in row) for row in grid)


def michlet_input(hull: Hull, waterline: float) -> str:
    """For deep, fresh water at 20 °C, and Froude numbers from 0.1 to 0.7."""
    grid, length = michlet_grid(hull, waterline)
    slow, fast = np.sqrt(GRAVITY * length) * np.array([0.1, 0.7])
    near, far, side = (round(length * share, 2) for share in (1, 4, 1.5))
    entries: list[tuple[str, object]] = [
        *((f"{way} File {part}", 0) for way in ("Input", "Output") for part in ("Type", "Subtype")),
        ("Course Particulars", 0),
        ("Number of Hulls", 1),
        ("Gravitational Acceleration (m/s2)", GRAVITY),
        ("Water Density (kg/m3)", 998.2),
        ("Water Kin. Viscosity (mm2/s)", 1.003),
        ("Base Eddy Kin. Viscosity", 10.0),
        ("Water Depth (m)", 10000.0),
        ("Air Density (kg/m3)", 1.2),
        ("Air Kin. Viscosity (mm2/s)", 15.1),
        ("Wind Speed (m/s)", 0.0),
        ("Wind Direction (degrees)", 0.0),
        ("Minimum Speed (m/s)", f"{slow:.3f}"),
        ("Maximum Speed (m/s)", f"{fast:.3f}"),
        ("Number of Speeds", 25),
        ("Leeway Parameters", 0),
        ("Wave Drag Ntheta", 512),
        ("Skin Friction Method (1 is ITTC-57)", 1),
        ("Viscous Drag Form Factor", 1.0),
        ("Wave Drag Form Factor", 1.0),
        ("Pressure Signature Method", 1),
        ("Number of Offset Stations", STATIONS),
        ("Number of Offset Waterlines", WATERLINES),
        ("Ship Loading Type", 3),
        ("Ship Loading Formula Parameters", "1.0,0.0,0.0"),
        *zip(("R0", "R1", "Beta", "Nr", "Nbeta"), (near, far, 22.5, 101, 101), strict=True),
        *zip(("x0", "x1", "y0", "y1", "Nwx", "Nwy"), (near, far, -side, side, 101, 101), strict=True),
        *zip(("x0", "x1", "y0", "z0", "z1"), (near, far, side, -1.0, 0.0), strict=True),
        *zip(("Slope", "Nbx", "Nbz"), (90.0, 11, 11), strict=True),
        ("Offsets", grid_text(grid)),
        ("Displacement Volume (m3)", f"{hydrostatics(hull, waterline).volume:.7g}"),
        ("Length (m)", f"{length:.6g}"),
        ("Draft (m)", f"{waterline:.6g}"),
        ("Longitudinal Separation (m)", 0.0),
        ("Lateral Separation Distance (m)", 0.0),
        ("Loading Type for this hull", 3),
        ("Loading Formula Parameters", "1.0,0.0,0.0"),
    ]
    for motion in ("Trim", "Sinkage", "Heel"):
        entries += [(f"{motion} Method", 0), (f"{motion}: Number of speeds", 2)]
        entries += [(f"{motion}: speed, amount", "0.0,0.0\n40.0,0.0")]
    entries += [("Appendages", 0), ("Other Particulars", 0)]
    return "# Michlet input, written by kayak_mdo\n" + "".join(
        f"# {name}\n{value}\n" for name, value in entries
    )
