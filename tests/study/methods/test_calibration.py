import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kayak_mdo import Case, InputError, calibrate
from kayak_mdo.core.component import Component, NoSolution
from kayak_mdo.core.dual import real
from kayak_mdo.core.variable import Variable


class Pendulum(Component):
    inputs = (
        Variable("length", "m", "Length", 1.0, (0.01, 100)),
        Variable("pauses", "s", "Pauses", np.zeros(2), (0, 10)),
        Variable("colour", None, "Of no effect"),
        Variable("swings", None, "Swings", 1.0, integer=True),
    )
    outputs = (Variable("period", "s", "Period"), Variable("cost", None, "Least where colour equals length"))

    def evaluate(self, length, pauses, colour, swings):
        if real(length) > 30:
            raise NoSolution("The string breaks.")
        return 2 * np.pi * np.sqrt(length / 9.81) + pauses.sum(), 1 + (colour - length) ** 2


CASE = Case(Pendulum(), title="A pendulum")


@settings(max_examples=12)
@given(st.floats(0.21, 10.9), st.sampled_from([0.01, 1.0, 30.0]))
def test_the_input_is_found_from_any_start(period, start):
    result = calibrate(CASE.with_values({"length": start}), "length", "period", period)
    assert result.solved
    assert result["length"] == pytest.approx(9.81 * (period / 2 / np.pi) ** 2, rel=3e-5)


def test_the_untuned_prediction_comes_first_and_the_result_is_labelled():
    said = []
    result = calibrate(CASE, "length", "period", "0.05 min", announce=said.append, progress=said.append)
    assert said[0] == result.notes[0]
    assert said[0].startswith("Untuned prediction: period is 2.006 s")
    assert result.title == "Calibration: A pendulum"
    assert "a calibration, not a prediction" in result.notes[1]
    assert result["calibration:untuned_output"] == pytest.approx(2 * np.pi / np.sqrt(9.81))
    assert "moved length by +124%" in result.warnings[0]


@pytest.mark.parametrize(("start", "expected"), [([1, 3], [2, 6]), ([0, 0], [4, 4])])
def test_an_array_keeps_its_proportions(start, expected):
    result = calibrate(CASE.with_values({"pauses": start}), "pauses", "period", 8 + 2 * np.pi / np.sqrt(9.81))
    assert result["pauses"] == pytest.approx(expected, rel=1e-4)


def test_a_case_that_optimises_is_optimised_at_each_trial():
    result = calibrate(CASE.but(vary={"colour": (0, 9)}, minimize="cost"), "length", "colour", 2.5)
    assert result.status == "optimal"
    assert result["length"] == pytest.approx(2.5, rel=1e-3)


@pytest.mark.parametrize(("period", "nearest"), [(0.1, 0.01), (20, 30)])
def test_a_measurement_out_of_reach_fails_at_the_nearest(period, nearest):
    result = calibrate(CASE, "length", "period", period)
    assert result.status == "failed"
    assert "No value of length" in result.message
    assert result["length"] == pytest.approx(nearest, rel=0.01)
    assert not any("matches" in note for note in result.notes)


@pytest.mark.parametrize(
    ("adjust", "output", "measured", "cause"),
    [
        ("colour", "period", 3, "does not depend on colour"),
        ("lenght", "period", 3, "Did you mean 'length'"),
        ("cost", "period", 3, "computed by the model"),
        ("length", "colour", 3, "is an input"),
        ("swings", "period", 3, "whole number"),
        ("length", "period", "3 kg", "does not convert"),
    ],
)
def test_bad_input_names_its_cause(adjust, output, measured, cause):
    with pytest.raises(InputError, match=cause):
        calibrate(CASE, adjust, output, measured)
