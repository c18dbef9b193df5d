"""What one symmetric hull cannot stand for is refused by name, and what only looks like that is read."""

import numpy as np
import pytest
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

from kayak_mdo import InputError, read_hull
from kayak_mdo.formats.volumes import displaced

DECKED = [(0, 0), (0.24, 0.05), (0.3, 0.25), (0, 0.33)]
AREA = 0.24 * 0.05 + 0.54 * 0.2
Y_UP = [0, 2, 1]


def block(size, centre):
    return np.array(trimesh.creation.box(size).apply_translation(centre).subdivide().triangles)


def is_the_kayak(reading, area=AREA):
    hull = reading.hull
    assert (hull.length, hull.beam, hull.depth) == approx((4, 0.6, 0.25), abs=4e-3)
    assert displaced(hull, 0.25) == approx(area * 8 / 3, rel=0.005)
    return True


@pytest.fixture
def kayak(make):
    return make.both_sides(make.tapered(DECKED))


def swept(make, section, stern=1.0, bow=1.0):
    """A section that keeps its place across the boat, as a tunnel's does, and has open ends."""
    widths = np.interp(np.linspace(0, 4, 21), [0, 2, 4], [stern, 1, bow])
    return make.both_sides(
        np.array([[[0.2 * i, y * w, z] for y, z in section] for i, w in enumerate(widths)])
    )


@pytest.mark.parametrize("axes", [[0, 1, 2], [1, 0, 2], Y_UP])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("cabin", [0.02, 0.5])
def test_a_catamaran_is_named_however_it_lies(make, kayak, axes, way, cabin):
    hulls = [kayak * [1, 0.6, 1] + [0, side, 0] for side in (-0.7, 0.7)]
    boat = np.concatenate([*hulls, block([2.6, 1.4, cabin], [2, 0, 0.3 + cabin / 2])])
    with pytest.raises(InputError, match="two hulls"):
        read_hull(make.mesh((boat * [1, 1, way])[..., axes]), units="m")


@pytest.mark.parametrize("up", [None, "z"])
@pytest.mark.parametrize("sides", [(1,), (-1,), (1, -1)])
@pytest.mark.parametrize("size", [(1, 0.5, 0.9), (0.5, 0.3, 0.4)])
def test_a_float_under_a_platform_is_named(make, kayak, up, sides, size):
    parts = [kayak]
    for side in sides:
        parts.append((kayak - [2, 0, 0.33]) * size + [2, 1.5 * side, 0.33])
        parts.append(block([3.6 * size[0], 1.5, 0.02], [2, 0.75 * side, 0.33]))
    with pytest.raises(InputError, match="float"):
        read_hull(make.mesh(np.concatenate(parts)), units="m", up=up)


@pytest.mark.parametrize("axes", [[0, 1, 2], Y_UP])
def test_a_proa_is_not_mirrored_and_its_hull_can_be_read_alone(make, kayak, axes):
    ama = (kayak - [2, 0, 0.33]) * [0.7, 0.4, 0.6] + [2, 2.2, 0.33]
    beams = [[[x, 0, 0.33], [x + 0.1, 0, 0.33], [2 + 0.7 * (x - 2), 2.2, 0.33]] for x in (1.2, 2.7)]
    path = make.mesh(np.concatenate([kayak, ama, beams])[..., axes])
    with pytest.raises(InputError, match=r"a float .* --parts hull"):
        read_hull(path, units="m")
    assert is_the_kayak(read_hull(path, units="m", parts="hull"))


def test_a_catamaran_that_narrows_to_its_ends_is_not_turned_over(make):
    section = [(0, 0.25), (0.25, 0.25), (0.3, 0), (0.45, 0), (0.55, 0.3), (0, 0.3)]
    with pytest.raises(InputError, match="two hulls"):
        read_hull(make.mesh(make.both_sides(make.tapered(section))), units="m")


def test_a_table_of_a_catamaran_is_refused_too(make):
    section = [(0, 0.3), (0.4, 0.3), (0.45, 0), (0.55, 0), (0.6, 0.35)]
    path = make.table(["x,y,z", *([x, y, z] for x in range(5) for y, z in section)])
    with pytest.raises(InputError, match=r"two hulls|zigzag"):
        read_hull(path, units="m")


@pytest.mark.parametrize(
    ("section", "area"),
    [
        ([(0, 0.11), (0.12, 0.11), (0.16, 0), (0.36, 0), (0.4, 0.3), (0, 0.3)], 0.76 * 0.3 - 0.28 * 0.11),
        ([(0, 0), (0.1, 0.08), (0.2, 0.08), (0.3, 0), (0.4, 0.05), (0.4, 0.3)], 0.24 - 0.008 - 0.016 - 0.013),
        ([(0, 0), (0.35, 0), (0.4, 0.3), (0.32, 0.3), (0.28, 0.06), (0, 0.06)], 0.75 * 0.3),
    ],
    ids=["tunnel", "cathedral", "sit-on-top"],
)
def test_hollows_that_part_no_hulls_are_read(make, section, area):
    triangles = swept(make, section)
    if section[-1][1] < 0.1:  # A well has ends.
        triangles = np.concatenate(
            [triangles, *(block([0.02, 0.68, 0.28], [x, 0, 0.15]) for x in (0.02, 3.98))]
        )
    reading = read_hull(make.mesh(triangles), units="m")
    assert displaced(reading.hull, 0.3) == approx(4 * area, rel=0.005) and "z up" in reading.summary


def test_a_tunnel_that_the_load_leaves_dry_gets_a_warning(make, cli):
    path = make.mesh(swept(make, [(0, 0.1), (0.12, 0.1), (0.16, 0), (0.36, 0), (0.4, 0.3), (0, 0.3)]))
    # The sides hold 2 × 0.227 × 0.1 × 4 m³, or 181 kg, below the tunnel's roof.
    said = [cli("cfd", path, "--units", "m", "--mass", mass).err for mass in (170, 190)]
    assert ["two bodies" in text for text in said] == [True, False]


def test_twin_keels_and_a_noisy_scan_are_one_hull(make, kayak):
    keels = [block([1.0, 0.03, 0.3], [2, side, -0.11]) for side in (-0.15, 0.15)]
    assert read_hull(make.mesh(np.concatenate([kayak, *keels])), units="m").hull.beam == approx(0.6, abs=2e-3)
    fine = np.column_stack([np.interp(np.linspace(0, 3, 25), range(4), one) for one in np.transpose(DECKED)])
    scan = make.both_sides(make.tapered(fine, 90))
    scan += 0.0015 * np.sin(scan @ np.random.default_rng(3).normal(0, 300, (3, 3)))
    hull = read_hull(make.mesh(scan[np.random.default_rng(4).random(len(scan)) > 0.03]), units="m").hull
    assert displaced(hull, 0.25) == approx(AREA * 8 / 3, rel=0.04)


def flat_sided(make, section, bulge=0.0):
    grid = make.tapered(section)
    wall = grid[:, [0, 1, 2, -1]] * [1, -bulge, 1]
    return np.r_[make.skin(grid), make.skin(wall)[:, ::-1]] + [0, 0.4, 0]


def test_a_solid_with_a_flat_side_is_mirrored_only_with_a_warning(make):
    path = make.mesh(flat_sided(make, DECKED))
    reading = read_hull(path, units="m")
    assert is_the_kayak(reading) and "doubles its beam and its buoyancy" in " ".join(reading.warnings)
    assert not any("mirrored" in text for text in read_hull(path, units="m", centreline="low").warnings)
    with pytest.raises(InputError, match="not symmetric"):
        read_hull(path, units="m", centreline="middle", up="z")


@pytest.mark.parametrize(
    ("section", "bulge"), [(DECKED[:3], 0), (DECKED, 0.08), (DECKED, 0.2), (DECKED, 0.5)]
)
def test_a_lopsided_hull_is_refused(make, section, bulge):
    with pytest.raises(InputError, match="symmetric"):
        read_hull(make.mesh(flat_sided(make, section, bulge)), units="m")


def test_twin_hulls_with_flat_sides_are_not_halves(make):
    one = flat_sided(make, DECKED)
    with pytest.raises(InputError, match="not symmetric"):
        read_hull(make.mesh(np.r_[one, one * [1, -1, 1]]), units="m", parts="hull")


def test_half_of_a_thick_shell_needs_no_warning(make):
    shell = [(0, 0), (0.24, 0.05), (0.3, 0.25), (0.28, 0.25), (0.225, 0.07), (0, 0.02), (0, 0)]
    reading = read_hull(make.mesh(make.skin(make.tapered(shell))), units="m", bow="high")
    assert is_the_kayak(reading) and reading.warnings == []


def sail(make, foot, height, chord, camber):
    """A cambered triangle, whose tack is at (2.6, 0, foot)."""
    up, aft = np.meshgrid(np.linspace(0, 1, 12), np.linspace(0, 1, 9))
    belly = camber * (1 - up) * np.sin(np.pi * aft)
    return make.skin(np.stack([2.6 - chord * (1 - up) * aft, belly, foot + height * up], axis=-1))


@pytest.mark.parametrize("axes", [[0, 1, 2], Y_UP])
@pytest.mark.parametrize("joined", [False, True])
@pytest.mark.parametrize(("height", "chord", "camber"), [(5.5, 2.4, 0.5), (2, 3.3, 0.6), (6, 0.05, 0.03)])
def test_a_rig_is_not_taken_for_the_hull(make, kayak, axes, joined, height, chord, camber):
    rig = [sail(make, 0.7, height, chord, camber)]
    if joined:
        rig.append(block([0.04, 0.04, 0.4], [2.6, 0, 0.53]))
    reading = read_hull(make.mesh(np.concatenate([kayak, *rig])[..., axes]), units="m")
    assert is_the_kayak(reading) and any("rig" in text or "sail" in text for text in reading.warnings)


@pytest.mark.parametrize("half", [False, True])
def test_a_sail_that_is_boomed_out_from_a_mast_on_the_deck(make, kayak, half):
    swing = Rotation.from_euler("z", 50, degrees=True).as_matrix()
    rig = [
        (sail(make, 0.7, 5.5, 2.4, 0.4) - [2.6, 0, 0]) @ swing + [2.6, 0, 0],
        block([0.04, 0.04, 6], [2.6, 0, 3.33]),
    ]
    hull = make.skin(make.tapered(DECKED)) if half else kayak
    assert is_the_kayak(read_hull(make.mesh(np.concatenate([hull, *rig])), units="m"))


def test_a_mast_is_not_taken_for_a_thin_board(make):
    board = make.both_sides(make.tapered([(0, 0), (0.4, 0), (0.42, 0.08), (0, 0.08)]))
    hull = read_hull(make.mesh(np.r_[board, block([0.15, 0.15, 4.6], [2.2, 0, 2.6])]), units="m").hull
    assert (hull.length, hull.beam) == approx((4, 0.84), abs=2e-3)


@pytest.mark.parametrize("stretch", [(1, 9, 1), (1, 6, 1), (1, 1, 14), (1, 1, 0.03)])
def test_an_impossible_boat_is_refused_whatever_made_it(make, stretch):
    points = (make.tapered(DECKED[:3], 9) * stretch).reshape(-1, 3)
    path = make.table(["station,half-breadth,height", *points])
    with pytest.raises(InputError, match=r"no boat is .* --misfit warn"):
        read_hull(path, units="m")
    assert read_hull(path, units="m", misfit="warn").hull.length == approx(4)


@pytest.mark.parametrize("rocker", [0, 0.04])
@pytest.mark.parametrize(("chine", "sheer"), [(0.25, 0.22), (0.3, 0.16), (0.3, 0.12)])
@pytest.mark.parametrize("kind", ["points", "mesh", "mesh with y up"])
def test_a_flat_bottom_under_a_ridged_deck_stays_upright(make, kind, chine, sheer, rocker):
    grid = make.tapered([(0, 0), (chine, 0), (0.3, sheer), (0, 0.36)], 11, stern=0.3)
    grid[..., 2] += rocker * (grid[..., 0] / 2 - 1) ** 2
    if kind == "points":
        path = make.table(["x,y,z", *grid[:, 1:].reshape(-1, 3), *(grid[:, 1:3] * [1, -1, 1]).reshape(-1, 3)])
    else:
        path = make.mesh(make.both_sides(grid)[..., Y_UP if "y" in kind else [0, 1, 2]])
    up = "y" if "y" in kind else "z"
    assert f"{up} up" in read_hull(path, units="m").summary
    assert not any("upside" in text for text in read_hull(path, units="m", up=up).warnings)


def test_a_solid_that_lies_on_its_deck_is_still_turned_over(make):
    solid = make.both_sides(make.tapered([(0, 0), (0.24, 0.05), (0.3, 0.25), (0, 0.25)]))
    assert is_the_kayak(read_hull(make.mesh(solid * [1, 1, -1]), units="m"))


def test_a_hull_at_any_angle_on_a_print_bed(make):
    grid = make.tapered(DECKED[:3], 21, stern=0.6)

    @settings(max_examples=8, derandomize=True, deadline=None, database=None)
    @given(st.integers(12, 348), st.booleans(), st.booleans())
    def check(degrees, half, y_up):
        triangles = make.skin(grid) if half else make.both_sides(grid)
        turned = triangles @ Rotation.from_euler("z", degrees, degrees=True).as_matrix() * 50 + 110
        hull = read_hull(make.mesh(turned[..., Y_UP] if y_up else turned), units="mm").hull
        assert (hull.length, hull.beam, hull.depth) == approx((0.2, 0.03, 0.0125), rel=3e-3)
        assert hull.y[0].max() == approx(0.009, rel=0.01), "the transom is square"

    check()


def test_the_load_tells_a_model_from_a_boat(make, kayak, cli):
    path = make.mesh(kayak * 30)
    assert "0.12 m in millimetres" in " ".join(read_hull(path).warnings)
    assert "length 0.120 m" in cli("cfd", path, "--mass", "0.004").out
    assert "length 3.048 m" in cli("cfd", path, "--mass", 60).out


@pytest.mark.parametrize("source", ["chine_kayak", "touring"])
def test_the_same_boat_a_foot_shorter(source):
    before, after = read_hull(source).hull, read_hull(source, shorten="1 ft").hull
    assert (after.length, after.beam, after.depth) == approx(
        (before.length - 0.3048, before.beam, before.depth)
    )
    assert read_hull(source, lengthen="20 cm").hull.length == approx(before.length + 0.2)
    with pytest.raises(InputError, match="Give the unit"):
        read_hull(source, shorten="12")


def test_eight_eighths_are_an_inch(make):
    rows = ["x,0-0-0,4-0-0,7-12-0", "Heights", "Sheer,1-2-8,0-11-8,1-2-8", "Keel,0-0-0,0-0-0,0-0-0"]
    reading = read_hull(make.table([*rows, "Half-breadths", "Sheer,0-0-0,1-1-8,0-0-0"]))
    assert (reading.hull.length, reading.hull.beam, reading.hull.depth) == approx((2.4384, 0.7112, 0.3048))
    assert any("sixteenths" in text for text in reading.warnings)
