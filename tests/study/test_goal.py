"""The settings `maximize` and `minimize`."""

import openmdao.api as om
import pytest

from kayak_mdo import Case, InputError, at_least, at_most, solve

PEN = Case(
    om.ExecComp(["area = x * y", "fence = 2 * (x + y)"], x=3.0, y=2.0),
    vary={"x": (1, 10), "y": (1, 10)},
    require={"fence": at_most(12), "area": at_least(4)},
    maximize="area",
    title="The largest pen.",
)


def test_a_setting_names_another_goal_and_the_title_follows():
    result = solve(PEN.with_values({"maximize": "area", "minimize": "fence"}))
    assert result["fence"] == pytest.approx(8, rel=1e-4)  # A square of the least area allowed.
    assert "least fence" in result.title
    assert PEN.with_values({"maximize": "area"}).title == PEN.title


def test_a_goal_that_the_model_lacks_is_refused():
    with pytest.raises(InputError, match="gate"):
        solve(PEN.with_values({"minimize": "gate"}))
