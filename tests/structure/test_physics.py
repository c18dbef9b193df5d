"""Laminates, panels and the beam against closed forms, a published canoe, and pyfe3d."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from kayak_mdo.hull.deck import Cockpit
from kayak_mdo.hull.surface import Hull
from kayak_mdo.structure import beam
from kayak_mdo.structure.judging import build_of
from kayak_mdo.structure.laminate import Stack
from kayak_mdo.structure.materials import CEDAR, CONSTRUCTIONS, GLASS, OKOUME, Material, Ply
from kayak_mdo.structure.panels import Panels, curvatures, pressure_modes
from kayak_mdo.structure.sections import STATIONS, Sections
from kayak_mdo.structure.smooth import greatest

E, POISSON, T = 2e9, 0.3, 0.004
D = E * T**3 / (12 * (1 - POISSON**2))
SHEET = Stack([Ply(Material("sheet", 1000.0, E, 50e6, poisson=POISSON))]).laminate(np.full(3, T))


def section(slopes, half_girth):
    """A half-section of equal segments at these slopes."""
    steps = half_girth / len(slopes) * np.array([np.cos(slopes), np.sin(slopes)])
    y, z = np.c_[np.zeros(2), steps.cumsum(axis=1)]
    return Sections(y[None], z[None])


def loaded(half, span, place=0.0, side=0.1, hold=0.0):
    """Under 1 N on a square at a place, and under 1 Pa all over: each figure there, and the buckling push."""
    patch = tuple(np.array([[value]]) for value in (1.0, side, side))
    pressure = pressure_modes(half, np.ones(half.lengths.shape))
    panels = Panels(
        curvatures(half), half.girth, np.array([span]), np.array([[place]]), patch, pressure, np.array([hold])
    )
    response, critical = panels.loaded(SHEET.stretching[:1], SHEET.bending[:1])
    return type(response)(*(one[0, 0] for one in response)), critical[0]


def test_one_ply_is_a_plain_plate():
    assert SHEET.bending[0] == pytest.approx(D * np.array([1, 1, POISSON, (1 - POISSON) / 2]))
    assert SHEET.along[0] == pytest.approx(E * T) and SHEET.areal_mass[0] == pytest.approx(4.0)
    assert SHEET.per_curvature[0] == pytest.approx(E * T / 2 / 50e6, rel=1e-3)


@pytest.mark.parametrize("wood", [OKOUME, CEDAR])
@pytest.mark.parametrize("inside", [0.0, 0.00025])
def test_a_sheathed_skin_is_as_stiff_as_pyfe3d_finds(wood, inside):
    utilities = pytest.importorskip("pyfe3d.shellprop_utils")
    plies = [Ply(GLASS, 0.00025), Ply(wood, T), Ply(GLASS, inside)]
    moduli = [
        (m.stiffness, m.stiffness_across, m.poisson, *[m.shear_stiffness] * 3) for m in (GLASS, wood, GLASS)
    ]
    theirs = utilities.laminated_plate(
        [0] * 3, plyts=[ply.thickness or 1e-12 for ply in plies], laminaprops=moduli
    )
    free = theirs.D - theirs.B @ np.linalg.solve(theirs.A, theirs.B)
    ours, entries = (
        Stack([plies[0], Ply(wood), plies[2]]).laminate(np.full(3, T)),
        ([0, 1, 0, 2], [0, 1, 1, 2]),
    )
    assert ours.stretching[0] == pytest.approx(theirs.A[entries])
    assert ours.bending[0] == pytest.approx(free[entries], abs=0.01 * free[0, 0])


@pytest.mark.parametrize(("cloth", "measured"), [(0.136, 2.75), (0.203, 2.99), (0.406, 3.75)])
def test_sheathed_cedar_weighs_what_the_gougeon_brothers_weighed(cloth, measured):
    strip = CONSTRUCTIONS["strip"]
    plies = type(strip)(**{**vars(strip), "glass": cloth}).stack()
    assert Stack(plies).laminate(np.full(3, 0.00635)).areal_mass[0] == pytest.approx(measured, rel=0.05)


@pytest.mark.parametrize(("ratio", "deflection", "moment"), [(1, 0.00406, 0.0479), (2, 0.01013, 0.1017)])
def test_a_flat_plate_under_pressure(ratio, deflection, moment):
    """Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells: the simply supported rectangle."""
    found, _ = loaded(section(np.zeros(8), 0.25), 0.5 * ratio)
    assert found.deflection[1] == pytest.approx(deflection * 0.5**4 / D, rel=0.005)
    across = D * (found.curvature_round[1] + POISSON * found.curvature_along[1])
    assert across == pytest.approx(moment * 0.5**2, rel=0.02)


def test_a_square_plate_under_a_point():
    found, _ = loaded(section(np.zeros(8), 0.5), 1.0, side=1e-3)
    assert found.deflection[0] == pytest.approx(0.0116 / D, rel=0.01)


@pytest.mark.parametrize("curvature", [0.0, 1.0, 3.3])
def test_a_cylinder_follows_naviers_double_series(curvature):
    span, width, side = 1.2, 0.48, 0.1
    odd = np.arange(1, 400, 2) * np.pi
    a, b = odd[:, None] / span, odd / width
    stiffness = D * (a**2 + b**2) ** 2 + E * T * (curvature * a**2 / (a**2 + b**2)) ** 2
    terms = 4 / (span * width) * np.sinc(a * side / 2 / np.pi) * np.sinc(b * side / 2 / np.pi) / stiffness
    found, _ = loaded(section(curvature * width / 2 * (np.arange(60) + 0.5) / 60, width / 2), span)
    assert found.deflection[0] == pytest.approx(terms.sum(), rel=0.02)
    assert found.curvature_round[0] == pytest.approx((terms * b**2).sum(), rel=0.03)


def test_a_sharp_keel_holds_the_skin_as_a_wall_would():
    """Each half is then a long strip, built in at the keel: w = p b⁴ / 192 D in its middle."""
    found, _ = loaded(section(np.full(8, 0.8), 0.3), 1.0, place=0.5)
    assert found.deflection[1] == pytest.approx(0.3**4 / (192 * D), rel=0.12)


def test_a_stiff_spring_at_the_edges_builds_them_in():
    """Timoshenko again: a square with two edges built in."""
    found, _ = loaded(section(np.zeros(8), 0.25), 0.5, hold=1e6)
    assert found.deflection[1] == pytest.approx(0.00192 * 0.5**4 / D, rel=0.08)


def test_buckling_is_just_under_the_closed_forms():
    _, flat = loaded(section(np.zeros(8), 0.25), 0.5)
    assert flat == pytest.approx(4 * np.pi**2 * D / 0.5**2, rel=0.01)
    _, curved = loaded(section(np.arange(0.5, 60) / 60 * 0.3 / 0.4, 0.3), 0.6)
    assert 0.65 < curved / (E * T**2 / (0.4 * np.sqrt(3 * (1 - POISSON**2)))) < 1


def test_the_moments_of_a_published_canoe():
    """The University of Waterloo's concrete canoe of 5.65 m: two paddlers afloat, and empty on two stands.

    Its loads, in newtons on each 56th of the length, are alike fore and aft. These are nine of them.
    """
    quoted = np.array([1, 2, 3, 4, 7, 10, 16, 22, 27])
    buoyancy = [0, 1.642, 7.271, 15.745, 40.833, 59.372, 82.93, 95.053, 98.325]
    weight = [2.299, 9.791, 15.141, 17.661, 17.806, 18.729, 20.225, 20.631, 20.704]
    from_end = np.minimum(np.arange(1, 57), np.arange(56, 0, -1))
    buoyancy, weight = (PchipInterpolator(quoted, loads)(from_end) for loads in (buoyancy, weight))
    x, at = (np.arange(56) + 0.5) * 5.65 / 56, np.linspace(0, 5.65, 1131)
    crew = 1.3 * 9.81 * np.array([105, 83])
    # The canoe trims a little, so that force and moment balance.
    modes = np.array([np.ones(56), x])
    carried = 1.25 * modes @ weight + [crew.sum(), crew @ [1.75, 4.15]]
    buoyancy *= np.linalg.solve(modes * buoyancy @ modes.T, carried) @ modes
    afloat = np.r_[buoyancy - 1.25 * weight, -crew] @ beam.levers(np.r_[x, 1.75, 4.15], at)
    assert (afloat.max(), afloat.min()) == pytest.approx((198.1, -358.3), rel=0.02)
    on_stands = np.r_[-weight, [weight.sum() / 2] * 2] @ beam.levers(np.r_[x, 5.65 / 3, 2 * 5.65 / 3], at)
    assert on_stands.min() == pytest.approx(-275.2, rel=0.02)


def box(length=5.0, half=0.3, depth=0.3):
    y = np.r_[np.linspace(0, half, 9), np.full(8, half)]
    z = np.r_[np.zeros(9), np.linspace(0, depth, 9)[1:]]
    return Hull(np.array([0, length]), np.array([y, y]), np.array([z, z]), cockpit=Cockpit(0.45, 0.55, 0.7))


def test_a_box_has_the_textbooks_moments():
    hull, x = box(), STATIONS * 5.0
    nothing, even = 0 * STATIONS, np.r_[0.5, np.ones(19), 0.5] * 0.25
    sections = build_of(hull, {}).shell.hull
    loads, per_kilogram = beam.moments(sections, 5.0, 1000.0, even, 600.0 * (STATIONS == 0.5), nothing)
    assert loads[0].max() == pytest.approx(600 * 9.81 * 5 / 8, rel=0.01)
    # A sine wave adds ρ g B H L² / 4π² amidships.
    wave = 1000 * 9.81 * 0.6 * (5 * beam.WAVE_STEEPNESS) * 5**2 / (4 * np.pi**2)
    assert (loads[1:3, 10] - loads[0, 10]) == pytest.approx([wave, -wave], rel=0.02)
    assert per_kilogram[3] == pytest.approx(beam.LIFT_JOLT * 9.81 / 5 * x * (5 - x) / 2, abs=1e-9)
    on_bars = beam.ROAD_JOLT * 9.81 * (5 / 8 - beam.BAR_SPACING / 4)
    assert per_kilogram[4].min() == pytest.approx(-on_bars, rel=0.03)


def test_a_box_has_the_textbooks_stiffness_and_less_at_its_cockpit():
    stiffness, neutral = build_of(box(), {}).shell.bending(SHEET)
    assert stiffness[3] == pytest.approx(E * T * (2 * 0.6 * 0.15**2 + 2 * 0.3**3 / 12), rel=1e-3)
    assert neutral[3] == pytest.approx(0.15)
    left = 0.6 * 0.3  # Of the deck.
    centre = (left * 0.3 + 0.6 * 0.15) / (1.2 + left)
    cut = left * 0.3**2 + 2 * 0.3**3 / 3 - (1.2 + left) * centre**2
    assert stiffness[10] == pytest.approx(E * T * cut, rel=0.03)


@given(st.lists(st.floats(-1e6, 1e6), min_size=1, max_size=30))
def test_the_smooth_greatest_is_never_less_than_the_true_one(values):
    true = np.abs(values).max()
    assert true * (1 - 1e-12) - 1e-90 <= greatest(np.array(values)) <= 1.08 * true + 1e-90
