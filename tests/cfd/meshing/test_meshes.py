"""The meshes and the fittings, which need no OpenFOAM."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from kayak_mdo import read_hull
from kayak_mdo.cfd.foam.files import PolyMesh, read_points, replace_points, write_dictionary
from kayak_mdo.cfd.meshing.choice import LID_PATCHES, wrap
from kayak_mdo.cfd.meshing.fittings import bored, with_ribs
from kayak_mdo.cfd.meshing.geometry import Attitude, hull_triangles
from kayak_mdo.cfd.meshing.wrapped import hexes_of, mesh_of_hexes
from kayak_mdo.cfd.methods.features import ellipsoid
from kayak_mdo.cfd.runs import Fittings
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.hydrostatics import float_level
from kayak_mdo.hull.surface import Hull


def displaced(mesh):
    """Both sides, by the divergence theorem on the faces below still water."""
    hull = mesh.patches["hull"]
    return -2 * np.minimum(mesh.face_centres[hull, 2], 0) @ mesh.face_areas[hull, 2]


def leaks(mesh):
    """The largest sum of any cell's area vectors."""
    sums = np.zeros((mesh.cells, 3))
    np.add.at(sums, mesh.owner, mesh.face_areas)
    np.subtract.at(sums, mesh.neighbour, mesh.face_areas[: len(mesh.neighbour)])
    return abs(sums).max()


def test_the_wigley_hull_keeps_its_volume_and_its_area(wigley):
    mesh = wrap(replace(wigley, mesh="coarse"), Attitude(), None)
    assert displaced(mesh) == pytest.approx(4 / 9 * 4.0 * 0.4 * 0.25, rel=0.01)
    area = 2 * np.linalg.norm(mesh.face_areas[mesh.patches["hull"]], axis=1).sum()
    assert area == pytest.approx(0.14879 * 4.0**2, rel=0.005)


def test_sinkage_adds_a_layer_of_the_waterplane(wigley):
    level, sunk = (displaced(wrap(wigley, Attitude(sinkage), 0.08)) for sinkage in (0.0, 0.03))
    assert sunk - level == pytest.approx(2 / 3 * 4.0 * 0.4 * 0.03, rel=0.1)


def test_still_water_enters_between_two_rows_of_faces(wigley):
    mesh = wrap(wigley, Attitude(0.02, 0.02), 0.08)
    inlet = mesh.patches["inlet"]
    heights = mesh.points[mesh.corners[4 * inlet.start : 4 * inlet.stop], 2].reshape(-1, 4)
    assert not ((heights.min(axis=1) < -1e-3) & (heights.max(axis=1) > 1e-3)).any()


@settings(max_examples=6, phases=[Phase.generate])
@given(
    beam=st.floats(0.4, 1.0),
    draft=st.floats(0.06, 0.25),
    shape=st.tuples(st.floats(0.7, 1.2), st.floats(0.15, 1.0), st.floats(0.0, 0.9)),
    trim=st.floats(-0.01, 0.02),
)
def test_any_hull_of_the_family_gets_closed_cells_in_order(wigley, beam, draft, shape, trim):
    run = replace(wigley, hull=family_hull(4.0, beam, draft, shape), waterline=draft, mesh="coarse")
    mesh = wrap(run, Attitude(0.0, trim), 0.08)
    assert leaks(mesh) < 1e-10
    assert (mesh.owner[: len(mesh.neighbour)] < mesh.neighbour).all()
    assert displaced(mesh) == pytest.approx(run.at_rest.volume, rel=0.05)


def test_a_transom_is_a_wall_with_water_behind_it(wigley):
    whole = wigley.hull
    kept = whole.x >= 0.8
    cut = Hull(whole.x[kept] - whole.x[kept][0], whole.y[kept], whole.z[kept])
    mesh = wrap(replace(wigley, hull=cut, mesh="coarse"), Attitude(), None)
    areas = mesh.face_areas[mesh.patches["hull"]]
    upright = areas[:, 0] > 0.999 * np.linalg.norm(areas, axis=1)
    assert areas[upright, 0].sum() == pytest.approx(2 / 3 * cut.y[0].max() * 0.25, rel=0.02)
    assert leaks(mesh) < 1e-10


def test_a_chine_stays_sharp(wigley):
    hull = read_hull("chine_kayak").hull
    run = replace(wigley, hull=hull, waterline=float(float_level(hull, 0.11)), mesh="coarse")
    assert displaced(wrap(run, Attitude(), None)) == pytest.approx(0.11, rel=0.005)


def test_a_blunt_bow_is_left_to_the_other_mesher(wigley):
    barge = Hull(np.array([0.0, 4.0]), np.array([[0, 0.4, 0.4]] * 2), np.array([[0, 0, 0.5]] * 2))
    assert wrap(replace(wigley, hull=barge), Attitude(), 0.08) is None


def test_a_mesh_comes_back_from_its_files_and_can_be_moved(wigley, tmp_path):
    mesh = wrap(wigley, Attitude(), None)
    mesh.write(tmp_path, LID_PATCHES)
    again, file = PolyMesh.read(tmp_path), tmp_path / "constant" / "polyMesh" / "points"
    assert again.patches == mesh.patches
    assert np.array_equal(again.face_areas, mesh.face_areas)
    replace_points(file, mesh.points + 1)
    assert np.array_equal(read_points(file), mesh.points + 1)


@pytest.mark.parametrize("text", ["#codeStream", "${HOME}", "1; libs (evil)", "} other {"])
def test_no_code_reaches_a_dictionary(text, tmp_path):
    for entries in ({"key": text}, {text: 1}, {"outer": {"list": [text]}}):
        with pytest.raises(ValueError, match="would be code"):
            write_dictionary(tmp_path / "dictionary", entries)


def test_a_hole_takes_a_cylinder_out_of_the_hull():
    hull, depth = ellipsoid(4.0, 0.35, 0.2, 2.0)
    triangles = hull_triangles(hull, (2.0, depth), Attitude(), 1.0)
    with_hole, _ = bored(triangles, -1.4, -0.06, 0.05)

    def areas(surface):
        return np.cross(surface[:, 1] - surface[:, 0], surface[:, 2] - surface[:, 0]) / 2

    half_breadth = 0.175 * np.sqrt(1 - 0.7**2 - 0.3**2)
    volumes = [abs(areas(one)[:, 1] @ one[..., 1].mean(axis=1)) for one in (triangles, with_hole)]
    assert volumes[0] - volumes[1] == pytest.approx(np.pi * 0.025**2 * half_breadth, rel=0.02)
    gained = np.linalg.norm(areas(with_hole), axis=1).sum() - np.linalg.norm(areas(triangles), axis=1).sum()
    assert gained == pytest.approx(np.pi * 0.05 * half_breadth - np.pi * 0.025**2, rel=0.03)


def test_a_rib_is_wet_on_both_sides_unless_one_is_the_mirror():
    x, z, y = np.meshgrid(np.arange(6.0), np.arange(-4.0, 1), np.arange(5.0), indexing="ij")
    points = np.stack([x, y, z], axis=-1).reshape(-1, 3) / 10
    patches = {"centreplane": points[:, 1] == 0, "side": points[:, 2] > -9, "hull": points[:, 2] > 9}
    box = mesh_of_hexes(points, hexes_of(np.arange(len(points)).reshape(x.shape)), patches)
    mesh = with_ribs(box, Fittings(ribs=((0.1, 0.4, 0.0, -0.19), (0.1, 0.4, 0.24, -0.19))))
    assert abs(mesh.face_areas[mesh.patches["hull"]]).sum() == pytest.approx(3 * 0.3 * 0.2)
    assert leaks(mesh) < 1e-12
