"""Users' own components, wired in by name and checked."""

import numpy as np
import openmdao.api as om
import pytest

from kayak_mdo import Case, Craft, InputError, Paddle, check_component, load_case, solve
from kayak_mdo.study.loading import find_case


class Proportional(om.ExplicitComponent):
    """output = 3 · input, with a partial of `slope`, or an approximated one."""

    def __init__(self, reads="speed", unit_in="m/s", writes="resistance:net", unit_out="N", slope=3.0):
        super().__init__()
        self.names, self.slope = (reads, unit_in, writes, unit_out), slope

    def setup(self):
        reads, unit_in, writes, unit_out = self.names
        self.add_input(reads, 1.0, units=unit_in)
        self.add_output(writes, units=unit_out)
        self.declare_partials("*", "*", **({"val": self.slope} if self.slope else {"method": "fd"}))

    def compute(self, inputs, outputs):
        outputs[self.names[2]] = 3 * inputs[self.names[0]]


def evaluated(*components, **given):
    return solve(Case(Craft(Paddle(), components=components), given))


def test_a_resistance_joins_the_sum_in_its_own_units():
    result = evaluated(Proportional(unit_in="knot", unit_out="lbf"))
    extra = 3 * result["speed"] * 3600 / 1852 * 4.4482216
    built_in = sum(result[f"resistance:{name}"] for name in ("viscous", "wave", "air"))
    assert result["resistance:total"] == pytest.approx(built_in + extra, rel=1e-5)
    assert result["thrust"] == pytest.approx(result["resistance:total"])


def test_a_mass_joins_the_displacement_and_the_centre_of_gravity():
    plain = evaluated()
    laden = evaluated(Proportional("hull:length", "m", "mass:rail", "kg"), **{"rail:cg_height": "1 m"})
    mass = plain["hull:displacement"]
    assert laden["hull:displacement"] == pytest.approx(mass + 12)
    assert laden["stability:kg"] == pytest.approx((plain["stability:kg"] * mass + 12) / (mass + 12))


def test_a_mass_that_follows_the_speed_is_no_answer():
    result = evaluated(Proportional(writes="mass:spray", unit_out="kg"))
    assert result.status == "infeasible"
    assert "mass:spray" in result.message


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ({"reads": "sped"}, "Did you mean 'speed'"),
        ({"reads": "hull_length", "unit_in": "m"}, "Did you mean 'hull:length'"),
        ({"writes": "resistence:net"}, "Did you mean 'resistance:net'"),
        ({"writes": "drag:net"}, "Did you mean 'resistance:net'"),
        ({"reads": "velocity"}, "Did you mean 'speed'"),
        ({"unit_in": "kg"}, "'speed' of Proportional is in kg"),
        ({"unit_out": None}, "'resistance:net' of Proportional has no unit"),
    ],
)
def test_a_wrong_name_or_unit_is_pointed_at(mistake, message):
    with pytest.raises(InputError, match=message):
        evaluated(Proportional(**mistake))
    with pytest.raises(AssertionError, match=message):
        check_component(Proportional(**mistake))


def test_a_wrong_partial_is_pointed_at_and_an_approximated_one_passes():
    check_component(Proportional())
    check_component(Proportional(slope=None))
    with pytest.raises(AssertionError, match=r"d\(resistance:net\)/d\(speed\) is 2 and should be 3"):
        check_component(Proportional(slope=2.0))


class Careless(Proportional):
    def setup(self):
        super().setup()
        self.declare_partials("*", "*", method="cs")

    def compute(self, inputs, outputs):
        if self.slope:
            outputs["resistance:net"] = np.abs(inputs["speed"]) * inputs["speed"]


def test_a_lost_complex_step_and_an_unset_output_are_pointed_at():
    with pytest.raises(AssertionError, match="is 1 and should be 2"):
        check_component(Careless())
    with pytest.raises(AssertionError, match="never sets resistance:net"):
        check_component(Careless(slope=None))


def test_an_optimum_that_rests_on_a_wrong_partial_is_no_answer():
    def shortest(*components):
        return solve(
            Case(Craft(Paddle(), components=components), vary={"hull:length": (2.5, 3)}, maximize="speed")
        )

    result = shortest(Proportional(slope=1.0))
    assert result.status == "failed"
    assert "d(resistance:net)/d(speed) is 1 and should be 3" in result.message
    harmless = shortest(Proportional(reads="net:area", unit_in="m**2", slope=1.0))
    assert harmless.status == "optimal"
    assert any("keep their defaults: net:area" in note for note in harmless.notes)


def test_the_pedal_drive_is_short_right_and_optimised():
    assert len(find_case("pedal_drive").read_text().splitlines()) < 60
    case = load_case("pedal_drive")
    check_component(case.model.propulsion[0])
    result = solve(case)
    assert result.status == "optimal"
    assert result["thrust"] * result["speed"] < 100
    masses = 75 + 15 + result["mass:hull"] + 5 + 12 * result["drive:diameter"]
    assert result["hull:displacement"] == pytest.approx(masses)


def test_an_output_with_a_built_in_name_replaces_that_model():
    case = load_case("own_wave_model").but(compare=[])
    check_component(case.model.components[0])
    result = solve(case)
    assert (result.status, result.case) == ("optimal", "own_wave_model")
    froude = result["speed"] / np.sqrt(9.81 * result["hull:waterline_length"])
    assert result["resistance:wave"] == pytest.approx(0.5 * result["hull:displacement"] * 9.81 * froude**4)
