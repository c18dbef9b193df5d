"""What is broken, what is only off its best, and which limits conflict."""

import math

import openmdao.api as om
import pytest

from kayak_mdo import Case, Craft, InputError, at_least, at_most, equal_to, load_result, solve
from kayak_mdo.core.exhibits import Verdict


def sums(**parts):
    model = om.ExecComp(["a = x + y", "b = x - y", "c = x", "d = y + z", "f = x**2 + y**2 + z**2"])
    return Case(model, **parts)


@pytest.mark.parametrize(
    ("leeway", "level"), [(0, "unsafe"), (0.4, "unsafe"), (0.6, "off its best"), (math.inf, "off its best")]
)
def test_a_limit_missed_within_its_leeway_is_not_broken(leeway, level):
    result = solve(sums(given={"x": 1}, require={"c": at_least(1.5, leeway=leeway)}))
    assert result.level == level
    assert result.constraints["c"]["violated"] == bool(result.warnings) == (level == "unsafe")


def test_an_optimiser_takes_no_leeway():
    result = solve(sums(vary={"x": (0, 3)}, require={"c": at_least(1.5, leeway=1)}, minimize="f"))
    assert result["x"] == pytest.approx(1.5) and result.level == "good"


def test_a_negative_leeway_is_refused():
    with pytest.raises(InputError, match="at least 0"):
        solve(sums(require={"c": at_least(1.5, leeway=-1)}))


def test_a_trace_of_trim_is_no_broken_limit():
    result = solve(Case(Craft(), {"seat:position": 0.5001}, require={"hull:trim": equal_to(0)}))
    assert 1e-4 < abs(result["hull:trim"]) < 0.01
    assert not result.constraints["hull:trim"]["violated"] and "missed" not in result.constraints["hull:trim"]


@pytest.mark.parametrize("given", [{"seat:height": 0.9}, {"water:head_current": 3, "speed": 2}])
def test_a_serious_warning_is_never_good(given):
    result = solve(Case(Craft(), given))
    assert result.solved and result.serious and result.level != "good"
    assert set(result.serious) <= set(result.warnings)


def test_verdicts_are_stored(tmp_path):
    verdict = Verdict("Dry", "off its best", "Takes spray", "The bow is 1 cm clear.")
    solve(sums(exhibits=[lambda _: [verdict]])).save(tmp_path)
    result = load_result(tmp_path)
    assert result.verdicts == [verdict] and result.level == "off its best"


FREE = {"vary": dict.fromkeys("xyz", (-5, 5)), "minimize": "f"}


def test_only_the_limits_that_conflict_are_named():
    # a + b = 2c. The nearest design breaks d too, which could be met along with any two of the three.
    require = {"a": at_least(4), "b": at_least(1), "c": at_most(1), "d": at_most(-2.9)}
    result = solve(sums(require=require, **FREE))
    assert result.status == "infeasible"
    named = {name for name, entry in result.constraints.items() if entry.get("conflicts")}
    # With z at its bound, y ≤ 2.1, so a, c and d conflict too. Either three are the fewest.
    assert named in ({"a", "b", "c"}, {"a", "c", "d"})
    assert "cannot be met together" in result.message
    assert all(f"{name} is" not in result.message for name in require.keys() - named)


def test_a_limit_that_conflicts_with_a_bound_names_it():
    result = solve(sums(require={"c": at_least(6), "b": at_most(-1)}, **FREE))
    assert "The limit on c cannot be met" in result.message and "upper bound of x (5)" in result.message


def test_a_narrow_range_does_not_hide_its_bound():
    result = solve(sums(vary={"x": (4.99, 5), "y": (-1, 0.1)}, require={"a": at_least(6)}, minimize="f"))
    assert "In the way: the upper bound of x (5)." in result.message
