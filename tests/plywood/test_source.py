"""The plywood hull, its mass, and the case that optimises it."""

import numpy as np
import pytest
import shapely
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from kayak_mdo import InputError, PlywoodHull, check_component, read_hull
from kayak_mdo.core.component import Impossible
from kayak_mdo.hull.deformation import flat_panel_seams
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood.cells import Cells
from kayak_mdo.plywood.components import AddedTwist, PlywoodMass, twists
from kayak_mdo.plywood.cutting.ends import NARROWEST_TIP
from kayak_mdo.plywood.cutting.unfolding import unfold
from kayak_mdo.plywood.layout import Layout

INCH, POUND = 0.0254, 0.45359237


def shaped(chines, **sizes):
    source = PlywoodHull(chines)
    return source.hull(*(sizes.get(one.name.partition(":")[2], one.default) for one in source.inputs))


@settings(max_examples=4, phases=[Phase.generate])
@given(
    chines=st.integers(1, 4),
    sizes=st.fixed_dictionaries(
        {
            "length": st.floats(3, 6),
            "beam": st.floats(0.5, 0.8),
            "deadrise": st.floats(0, 15),
            "flare": st.floats(5, 25),
            "bilge_share": st.floats(0.2, 0.7),
            "bow_fullness": st.floats(0.8, 1.6),
            "stern_rocker": st.floats(0, 0.1),
        }
    ),
)
def test_every_plywood_hull_unfolds_with_no_strain(chines, sizes):
    try:
        hull = shaped(chines, **sizes)
    except Impossible:
        assume(False)
    panels = [panel for panel in unfold(Layout.of(hull), 0.004) if panel.bending]
    assert len(panels) == chines + 2 and hull.beam == approx(sizes["beam"])
    assert all(panel.bending.strain.max() < 1e-4 and not panel.bending.overloads() for panel in panels)
    for x, section in zip(hull.x[1:-1], np.dstack([hull.y, hull.z])[1:-1], strict=True):
        seams = section[[0, *hull.chines(), -1]]
        cuts = [panel.bending.surface.section(x)[:, 1:3] for panel in panels if panel.kind == "hull"]
        built = shapely.multilinestrings([shapely.linestrings(cut) for cut in cuts if len(cut) > 1])
        # A tip that is too narrow to cut is given to the next panel, which cuts its corner.
        widths = np.linalg.norm(np.diff(seams, axis=0), axis=1)
        has_sliver = ((widths > 1e-9) & (widths <= NARROWEST_TIP)).any()
        assert built.hausdorff_distance(shapely.linestrings(seams)) < (5e-3 if has_sliver else 1e-3)


def test_the_panels_stand_at_even_angles_from_the_deadrise_to_the_flare():
    hull = shaped(3, deadrise=12, flare=18)
    y, z = (np.diff(grid[32, [0, *hull.chines(), -1]]) for grid in (hull.y, hull.z))
    assert np.degrees(np.arctan2(z, y)) == approx([12, 32, 52, 72])
    assert np.hypot(y, z)[1] == approx(np.hypot(y, z)[2]) and hull.depth == approx(0.24)


def test_impossible_hulls_are_named():
    with pytest.raises(InputError, match="1 to 4 chines"):
        PlywoodHull(5)
    with pytest.raises(Impossible, match="above the sheer"):
        shaped(1, deadrise=44)


def coarse(hull):
    """Few points, so that a complex step by each is quick."""
    rows, columns = slice(None, None, 8), slice(None, None, 2)
    deck = type(hull.deck)(hull.deck.across[rows], hull.deck.rise[rows])
    return Hull(hull.x[rows], hull.y[rows, columns], hull.z[rows, columns], deck=deck, cockpit=hull.cockpit)


def test_partials():
    check_component(PlywoodHull(3), {"hull:widest_at": 0.47, "hull:bow_fullness": 1.2})
    check_component(PlywoodHull(2, twisted=True), {"hull:widest_at": 0.47})
    check_component(PlywoodHull(twisted=True, decked=False), {"hull:widest_at": 0.47})
    grid = coarse(shaped(2))
    well = np.array([0.4, 0.7, 0.45, 0.08])
    check_component(PlywoodMass(grid, varies=True), {"hull:cockpit": well, "seat:height": 0.15})
    check_component(PlywoodMass(coarse(PlywoodHull(decked=False).grid), varies=True, judged=True))
    check_component(PlywoodMass(grid, varies=True))
    bent = Hull(grid.x, grid.y * (1 + grid.z * grid.x[:, None]), grid.z)
    check_component(AddedTwist(bent, [0, 2, 4, 6]))


def test_twist_is_a_helicoid_s():
    x, across = np.linspace(0, 1, 41), np.array([-0.5, 0.5])
    hull = Hull(x, 1 + np.outer(np.cos(0.1 * x), across), 1 + np.outer(np.sin(0.1 * x), across))
    assert abs(twists(Cells(hull, [0, 1]))) == approx(np.degrees(0.1), rel=0.02)
    assert flat_panel_seams(read_hull("chine_kayak").hull) and not flat_panel_seams(read_hull("touring").hull)


@pytest.mark.parametrize(("feet", "pounds"), [(14, 32), (17, 39)])
def test_mass_against_two_kits(feet, pounds):
    """Pygmy's Arctic Terns: one chine, 23 in wide, in 4 mm okoume under 6 oz glass."""
    hull = shaped(1, length=12 * feet * INCH, beam=23 * INCH, depth=0.23)
    weighing = PlywoodMass(hull)
    inputs = (0.03 if one.name == "seat:height" else one.default for one in weighing.extra_inputs)
    assert weighing.evaluate(hull.y, hull.z, hull.length, *inputs)[2] == approx(pounds * POUND, rel=0.15)


@pytest.mark.parametrize(("bow", "stern"), [(10, 45), (40, 20)])
def test_a_twisted_hull_s_stems_have_the_rake_asked_for(bow, stern):
    source = PlywoodHull(twisted=True)
    rakes = {"hull:bow_rake": bow, "hull:stern_rake": stern}
    hull = source.hull(*(rakes.get(one.name, one.default) for one in source.inputs))
    for way, rake in ((-1, bow), (1, stern)):
        # The stem is where the chine lies on the centreline.
        x, keel = hull.x[::way], hull.z[::way, 0]
        foot = np.argmax(hull.y[::way, hull.chines()[0]] > 0) - 1
        assert np.degrees(np.arctan2(abs(x[foot] - x[0]), keel[0] - keel[foot])) == approx(rake, abs=1.5)
        across, up = (
            grid[::way][foot + 1, hull.chines()[0]] - grid[::way][foot + 1, 0] for grid in (hull.y, hull.z)
        )
        assert np.degrees(np.arctan2(up, across)) > 30  # The deadrise amidships is 10°.
    assert not any(panel.bending.overloads() for panel in unfold(Layout.of(hull, bulkheads=[]), 0.004))
