import openmdao.api as om
import pytest

from kayak_mdo import Case, InputError, InTurn, Turn, at_most, solve


def bowl(*turns, **more):
    model = om.ExecComp(
        ["f = 1 + (a - b)**2 + (b - 2)**2", "g = (a - 1)**2", "total = a + b"], do_coloring=False
    )
    vary = {"a": (-5, 5), "b": (-5, 5)}
    return solve(Case(model, {"a": 0, "b": 0}, vary, minimize="f", compare=[InTurn(*turns)], **more))


def test_one_pass_stops_short_of_the_optimum():
    # With b at 0, a stays at 0; then b goes to 1.
    result = bowl(Turn("first", ["a"]), Turn("second", ["b"]))
    assert (result["f"], result["in_turn:f"]) == pytest.approx((1, 3), rel=1e-5)
    assert result.problem.get_val("a")[0] == pytest.approx(2, abs=1e-4)


def test_a_turn_with_its_own_objective():
    # a goes to 1; then b goes to 1.5.
    result = bowl(Turn("first", "a", minimize="g"), Turn("second", "b"))
    assert result["in_turn:f"] == pytest.approx(1.5, rel=1e-3)


def test_a_limit_that_no_turn_kept_is_named():
    result = bowl(Turn("first", "a"), Turn("second", "b"), require={"total": at_most(0.5)})
    assert "breaks the limits on total" in result.notes[0]


def test_turns_without_variables_are_refused():
    with pytest.raises(InputError, match="No turn"):
        bowl(Turn("first", "c"))
