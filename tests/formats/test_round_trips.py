"""The reference hulls, written in each form and read back."""

import numpy as np
import pytest
from pytest import approx

from kayak_mdo.formats.exports import export_hull
from kayak_mdo.formats.hulls import read_hull
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.resistance.thin_ship.michell import WaveSource


def wave_resistance(hull, waterline, speeds, density):
    return np.vectorize(WaveSource.of(hull, waterline).resistance)(speeds, density)[()]


@pytest.mark.parametrize("form", ["points", "mesh"])
def test_points_and_meshes_keep_hydrostatics_and_waves(reference, make, form):
    if form == "points":
        path = make.table(
            [["x (m)", "y (m)", "z (m)"], *reference.grid(41, 21, crowded=False).reshape(-1, 3)]
        )
    else:
        path = make.mesh(make.both_sides(reference.grid(151, 41)))
    reading = read_hull(path, units="m")
    found = hydrostatics(reading.hull, reference.draft)
    assert (found.volume, found.wetted_area, found.kb, found.bm) == approx(reference.hydrostatics, rel=0.005)
    speeds = np.array([0.25, 0.35, 0.5]) * np.sqrt(9.81 * reference.length)
    assert wave_resistance(reading.hull, reference.draft, speeds, 1000) == approx(reference.waves, rel=0.02)
    assert reading.warnings == []


@pytest.mark.parametrize("keel_and_sheer", [True, False])
def test_fifteen_stations_give_the_displacement(reference, make, keel_and_sheer):
    x, levels = np.linspace(0, reference.length, 15), np.arange(9) * reference.draft / 4
    rows = [["x (m)", *x], *([f"WL {z:.6g}", *(reference.half_breadth(at, z) for at in x)] for z in levels)]
    if keel_and_sheer:
        rows += [["keel", *map(reference.keel, x)], ["sheer", *[2 * reference.draft] * 15]]
    hull = read_hull(make.table(rows)).hull
    assert make.volume(hull, reference.draft) == approx(reference.hydrostatics[0], rel=0.015)


@pytest.mark.parametrize("ending", ["stl", "obj", "csv", "xyz", "mlt"])
def test_export_then_import_keeps_the_volume(reference, make, tmp_path, ending):
    hull = family_hull(reference.length, reference.beam, reference.draft, reference.shape)
    export_hull(hull, tmp_path / f"hull.{ending}", waterline=reference.draft)
    back = read_hull(tmp_path / f"hull.{ending}").hull
    for height in (reference.draft, 2 * reference.draft):
        assert make.volume(back, height) == approx(make.volume(hull, height), rel=0.002)
