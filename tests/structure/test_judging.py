"""Whole boats: kits as they are built, hulls of any shape, and `analyze`."""

import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kayak_mdo import InputError, PlywoodHull
from kayak_mdo.hull.kayak import kayak_hull
from kayak_mdo.hull.shape import Shape
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.structure.judging import strength_of
from kayak_mdo.structure.materials import CONSTRUCTIONS
from kayak_mdo.structure.variables import CONSTRUCTION, GLASS, THICKNESSES

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"


def chine_kayak(length, beam, chines=1):
    source = PlywoodHull(chines)
    sizes = {one.name: one.default for one in source.inputs} | {"hull:length": length, "hull:beam": beam}
    return source.hull(*sizes.values())


def built(construction, thickness, **more):
    zones = dict.fromkeys((one.name for one in THICKNESSES), thickness)
    return {CONSTRUCTION.name: CONSTRUCTION.parse(construction), **zones, **more}


@pytest.mark.parametrize(
    ("hull", "construction", "thickness"),
    [
        (chine_kayak(5.18, 0.61), "plywood", 0.004),  # As the Chesapeake 17.
        (chine_kayak(5.33, 0.58, chines=3), "plywood", 0.004),
        (chine_kayak(3.66, 0.76), "plywood", 0.004),
        (HULL_TYPES["canoe"].hull(), "plywood", 0.006),
        (HULL_TYPES["sea_kayak"].hull(4.88, 0.508), "strip", 0.0056),  # As the Guillemot S.
        (HULL_TYPES["canoe"].hull(), "strip", 0.00635),
    ],
)
def test_kits_pass_as_they_are_built_and_fail_at_a_third_of_that(hull, construction, thickness):
    load = {"paddler:mass": 100.0, "gear:mass": 20.0}
    assert strength_of(hull, built(construction, thickness) | load).enough
    assert not strength_of(hull, built(construction, thickness / 3) | load).enough


def test_cedar_strips_split_without_their_glass():
    assert not strength_of(HULL_TYPES["canoe"].hull(), built("strip", 0.00635) | {GLASS.name: 0.0}).enough


def test_a_light_kit_passes_with_a_deck_of_three_millimetres():
    light = built("plywood", 0.004) | {THICKNESSES[2].name: 0.003, "paddler:mass": 95.0}
    assert strength_of(chine_kayak(5.18, 0.58, chines=2), light).enough


def test_a_builders_settings_are_judged_and_framed():
    hull = chine_kayak(4.3, 0.6)
    weak = strength_of(hull, {"plywood:thickness": 0.001, "plywood:glass_weight": 0.0})
    assert not weak.enough and weak.words.startswith("The boat is too weak")
    assert weak.words.count("margin") == 1 and "The weakest place is" in weak.words
    usual = strength_of(hull, built("plywood", 0.003) | {"plywood:thickness": 0.004})
    assert usual.enough and set(usual.thicknesses.values()) == {0.004}
    assert usual.schedule[0].count("200 g/m² glass") == 2 and usual.schedule[2].count("200 g/m² glass") == 1
    assert usual.frames and not any(hull.cockpit.aft < place < hull.cockpit.forward for place in usual.frames)
    with pytest.raises(InputError, match="plywood:thickness"):
        strength_of(hull, {"plywood:thickness": 0.0})


@settings(max_examples=25)
@given(
    shape=st.builds(
        lambda **sizes: Shape(**sizes),
        length=st.floats(2.4, 7),
        beam=st.floats(0.5, 1.1),
        depth=st.floats(0.2, 0.45),
        section_shape=st.floats(0, 1),
        keel_shape=st.floats(0, 1),
        flare=st.floats(-10, 15),
        tunnel_depth=st.sampled_from([0, 0.03]),
        aft_deck_crown=st.floats(0, 0.1),
        cockpit_length=st.sampled_from([0, 0.8, 2.0]),
    ),
    construction=st.sampled_from(list(CONSTRUCTIONS)),
    paddler=st.floats(20, 160),
)
def test_any_hull_gets_a_skin_and_a_heavier_paddler_never_a_lighter_one(shape, construction, paddler):
    hull, choice = kayak_hull(shape), {CONSTRUCTION.name: CONSTRUCTION.parse(construction)}
    light, heavy = (strength_of(hull, choice | {"paddler:mass": mass}) for mass in (paddler, 1.3 * paddler))
    assert light.enough and heavy.enough and 5 < light.mass <= 1.002 * heavy.mass  # The bulkheads move too.


def test_analyze_sizes_the_skin_for_what_is_left_of_the_mass(cli):
    words = ("analyze", "touring", "--mass", "110", "--speeds", "2", "--json", "--set")
    values = cli(*words, "hull:construction=polyethylene").json["values"]
    assert values["structure:margin"] == pytest.approx(1, abs=0.01)
    assert values["mass:hull"] + values["paddler:mass"] == pytest.approx(110)
    assert 4.5 < values["mass:hull"] / (values["hull:shell_area"] + values["hull:deck_area"]) < 6.2
    weak = cli(*words, "structure:bottom_thickness=1mm", "--out", "weak")
    assert weak.status == 1 and "too weak" in weak.json["message"]


@pytest.mark.slow
@pytest.mark.parametrize("script", [["structure_weights.py"], ["structure_fe.py", "0.05"]])
def test_real_weights_and_finite_elements_agree(script):
    pytest.importorskip("pyfe3d")
    printed = subprocess.run(
        [sys.executable, *script], cwd=BENCHMARKS, capture_output=True, text=True, check=True
    )
    rows = [line.split(" | ") for line in printed.stdout.splitlines()]
    missed = [row[0] for row in rows if row[3] == "**no**"]
    # The manual reports this one: a peak at the cockpit's edge.
    assert any(row[3] == "yes" for row in rows)
    assert missed in ([], ["| glass kayak, fore deck with someone sitting on it: stress"])
