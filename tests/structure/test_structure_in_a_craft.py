"""The structure as a user meets it: in a case, with `--set`, and in the optimiser."""

import numpy as np
import openmdao.api as om
import pytest

from kayak_mdo import (
    Case,
    Craft,
    InputError,
    Layup,
    Material,
    Paddle,
    Ply,
    PlywoodCraft,
    Race,
    at_least,
    load_case,
    read_hull,
    solve,
)
from kayak_mdo.designs.own_hull import with_hull
from kayak_mdo.structure.materials import CONSTRUCTIONS, GLASS, PLYWOOD_STOCK
from kayak_mdo.study.checking import check_case
from kayak_mdo.study.optimum import evaluation
from kayak_mdo.study.study import Study

THICKNESSES = [f"structure:{zone}_thickness" for zone in ("bottom", "side", "deck")]
KAYAK = {
    "hull:length": 4.6,
    "hull:beam": 0.62,
    "hull:depth": 0.26,
    "hull:bottom_fraction": 0.55,
    "hull:keel_shape": 0.05,
    "hull:fore_deck_crown": 0.09,
    "hull:aft_deck_crown": 0.05,
    "hull:cockpit_length": 0.9,
    "seat:height": 0.03,
}
GLASS_KAYAK = Case(Craft(), KAYAK | {"hull:construction": "glass"})
DESIGNED = GLASS_KAYAK.but(
    vary=dict.fromkeys(THICKNESSES, ("0.6 mm", "12 mm")),
    require={"structure:margin": at_least(1)},
    minimize="mass:hull",
)


def notes(result):
    return " ".join(result.notes)


@pytest.fixture(scope="module")
def sized():
    study = Study(GLASS_KAYAK)

    def values(**changes):
        parsed = {name.replace("__", ":"): value for name, value in changes.items()}
        study.evaluate(study.start | {name: study.catalogue[name].parse(one) for name, one in parsed.items()})
        return dict(study.values)

    return values


@pytest.mark.parametrize("construction", CONSTRUCTIONS)
def test_a_construction_sizes_a_skin_that_is_just_enough(sized, construction):
    found = sized(hull__construction=construction)
    stock = CONSTRUCTIONS[construction].stock
    assert found["structure:margin"] >= 1
    if stock:
        assert all(found[name] in stock for name in THICKNESSES)
    else:
        assert found["structure:margin"] < 1.002
    # Real boats weigh from 3.3 to 6.2 kg for each square metre, and a carbon one a little less.
    assert 2.6 < found["hull:areal_density"] < 6.2
    assert found["hull:displacement"] == pytest.approx(found["mass:hull"] + 75 + 15)


def test_shape_size_and_crew_all_cost_weight(sized):
    usual, bottom = sized(), THICKNESSES[0]
    assert (
        sized(hull__section_shape=0.05)[bottom]
        > 1.2 * usual[bottom]
        > 1.2 * sized(hull__section_shape=0.5)[bottom]
    )
    assert sized(paddler__mass=120)[bottom] > 1.1 * usual[bottom]
    assert sized(hull__aft_deck_crown=0)[THICKNESSES[2]] > 1.3 * usual[THICKNESSES[2]]
    assert sized(hull__length=5.6)["mass:hull"] > 1.15 * usual["mass:hull"]
    assert sized(structure__wanted_margin=1.5)["structure:margin"] == pytest.approx(1.5, rel=2e-3)


def test_a_tandem_has_two_cockpits_and_is_sized_for_its_heavier_paddler():
    tandem = GLASS_KAYAK.but(model=Craft(crew=2)).with_values({"hull:length": 6.0, "hull:beam": 0.72})
    study = Study(tandem.with_values({"paddler2:mass": 75}))
    alike = evaluation(study)
    study.set({"paddler2:mass": 120})
    assert evaluation(study)[THICKNESSES[0]] > 1.1 * alike[THICKNESSES[0]]
    assumed = evaluation(Study(tandem.with_values({"hull:areal_density": 3.5})))
    assert alike["hull:deck_area"] == pytest.approx(assumed["hull:deck_area"])


def test_the_result_shows_the_lay_up_the_weight_and_the_weakest_place():
    result = solve(GLASS_KAYAK)
    tables = {table.title: table for table in result.tables}
    *parts, total = (mass for _, mass in tables["The weight by part"].rows)
    assert sum(parts) == pytest.approx(total) == pytest.approx(result["mass:hull"])
    assert "glass and resin" in tables["The lay-up"].rows[0][1]
    assert "nothing was broken" in tables["Structural checks"].note
    assert "The weakest place is the " in notes(result)
    least = min(row[-1] for row in tables["Structural checks"].rows)
    assert result["structure:margin"] <= least < 1.06 * result["structure:margin"]
    (chart,) = (chart for chart in result.charts if chart.name == "structural_margin")
    assert np.nanmin(np.array(chart.shading.values, dtype=float)) == pytest.approx(least, rel=0.1)


@pytest.mark.parametrize("weight", [{"mass:hull": 20}, {"hull:areal_density": 3.5}])
def test_a_given_weight_is_kept_and_strength_is_not_judged(weight):
    result = solve(DESIGNED.with_values(weight))
    area = result["hull:shell_area"] + result["hull:deck_area"]
    assert result["mass:hull"] == pytest.approx(weight.get("mass:hull", 3.5 * area))
    assert "structure:margin" not in result.values and "Strength was not judged" in notes(result)


def test_a_limit_on_the_margin_alone_gets_a_skin_of_glass(sized):
    result = evaluation(Study(Case(Craft(), KAYAK, require={"structure:margin": at_least(1)})))
    assert result["mass:hull"] == pytest.approx(sized()["mass:hull"])


def test_the_lightest_skin_is_the_one_that_sizing_finds():
    lightest, sized = solve(DESIGNED), solve(DESIGNED, optimize=False)
    assert lightest.status == "optimal" and lightest["structure:margin"] == pytest.approx(1, abs=1e-5)
    assert lightest["mass:hull"] == pytest.approx(sized["mass:hull"], rel=2e-3)
    assert lightest.objective["start"] == pytest.approx(sized["mass:hull"])


def test_a_weight_that_no_strong_boat_meets_is_the_limit_that_is_named():
    result = solve(DESIGNED.with_values({"mass:hull.max": "12 kg"}))
    assert result.status == "infeasible" and result["structure:margin"] >= 1
    assert "mass:hull is" in result.message and "too weak" not in result.message


def test_optimised_plywood_is_reported_and_checked_as_it_is_sold():
    result = solve(DESIGNED.with_values({"hull:construction": "plywood", "structure:glass_weight": 0}))
    assert result.status == "optimal" and all(result[name] in PLYWOOD_STOCK for name in THICKNESSES)
    assert result[THICKNESSES[0]] > 0.003 and result["structure:margin"] > 1.001


def test_a_millimetre_of_bare_plywood_is_no_answer():
    given = {"plywood:thickness": "1 mm", "plywood:glass_weight": 0, "paddler:mass": 120}
    result = solve(Case(PlywoodCraft(), given))
    assert result.status == "infeasible" and result["structure:margin"] < 0.1
    assert "too weak" in result.message and "this would be enough: bottom" in result.message


@pytest.mark.parametrize(
    ("model", "given"),
    [
        (PlywoodCraft(), {"plywood:thickness": 0}),
        (PlywoodCraft(), {"plywood:thickness": 0, "mass:hull": 20}),
        (PlywoodCraft(), {"hull:construction": "carbon"}),
        (Craft(), {"structure:deck_thickness": 0}),
        (Craft(), {"hull:construction": "granite"}),
    ],
)
def test_bad_input_is_named(model, given):
    with pytest.raises(InputError, match=next(iter(given))):
        solve(Case(model, given))


def test_a_type_has_its_usual_weight_until_a_construction_is_asked_for():
    hull = read_hull("canoe").hull
    assert evaluation(Study(with_hull(DESIGNED, hull)))["mass:hull"] == pytest.approx(32, rel=1e-3)
    for case in (with_hull(DESIGNED, hull, ["hull:construction"]), with_hull(GLASS_KAYAK, hull)):
        result = solve(case, optimize=False)
        assert result["structure:margin"] >= 1 and "thwarts" in result.tables[-2].rows[2][0]


@pytest.mark.parametrize("crew", [1, 2])
def test_a_day_out_says_that_a_stock_boat_is_strong_enough(crew):
    result = solve(load_case("day_out", {"crew": crew, "hull:construction": "aramid"}))
    (verdict,) = (one for one in result.verdicts if one.topic == "Strong enough")
    assert verdict.words.startswith("Yes, in aramid") and ("deck" in verdict.words) == (crew == 1)
    assert 14 < result["mass:hull"] < 25


def test_a_material_of_ones_own_by_its_figures_or_as_a_lay_up():
    flax = Material("flax", 1250.0, 9e9, 120e6, shear_stiffness=9e9 * 3 / 19, poisson=GLASS.poisson)
    figures = {"material:density": 1250, "material:stiffness": "9 GPa", "material:strength": "120 MPa"}
    by_figures = solve(GLASS_KAYAK.with_values(figures))
    as_plies = solve(GLASS_KAYAK.but(model=Craft(components=[Layup([Ply(flax)], name="flax")])))
    assert as_plies["mass:hull"] == pytest.approx(by_figures["mass:hull"], rel=1e-3)
    assert "Built of flax" in notes(as_plies)


@pytest.mark.parametrize(
    ("plies", "words"),
    [
        ([Ply(GLASS, "1 mm")], "a ply with no thickness"),
        ([Ply(GLASS), Ply(GLASS, 0)], "above 0"),
        ([Ply(Material("oak", 700, 11, 90))], "in pascals"),
        ([GLASS], "is not one"),
    ],
)
def test_a_lay_up_that_cannot_be_is_refused(plies, words):
    with pytest.raises(InputError, match=words):
        Layup(plies)


def test_a_users_mass_may_follow_from_the_hulls():
    paint = om.ExecComp("paint = 0.02 * hull", paint={"units": "kg"}, hull={"units": "kg"})
    group = om.Group()
    group.add_subsystem("paint", paint, promotes=[("paint", "mass:paint"), ("hull", "mass:hull")])
    found = evaluation(Study(GLASS_KAYAK.but(model=Craft(components=[group]))))
    assert found["hull:displacement"] == pytest.approx(1.02 * found["mass:hull"] + 90)


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        GLASS_KAYAK.but(model=Craft(Paddle())),
        GLASS_KAYAK.but(model=Race()).with_values({"hull:construction": "carbon", THICKNESSES[0]: "1.5 mm"}),
        DESIGNED.with_values({"hull:construction": "polyethylene", "hull:cockpit_floor": 0.02}),
        DESIGNED.with_values({"hull:construction": "strip", "hull:cockpit_length": 4.0}),
        DESIGNED.with_values({"hull:cockpit_length": 0.0, "hull:tunnel_depth": 0.02}),
        DESIGNED.but(model=Craft(crew=2)).with_values({"hull:length": 6.0}),
        Case(PlywoodCraft(), {"structure:deck_thickness": "3 mm"}),
    ],
)
def test_the_partials_are_exact(case):
    assert [finding for finding in check_case(case) if not finding.passed] == []
