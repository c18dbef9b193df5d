import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import load_case, solve
from kayak_mdo.core.units import clock, parse_quantity
from kayak_mdo.report.comparison import compare
from kayak_mdo.report.text.findings import answer, binding_limits
from kayak_mdo.report.text.grids import table_grid
from kayak_mdo.report.text.measures import METRIC


def raced(optimize=False, **settings):
    values = {"race:distance": "500 m"} | {name.replace("__", ":"): one for name, one in settings.items()}
    case = load_case("k1_pacing", values)
    return solve(case if optimize else case.but(exhibits=[]), optimize=optimize)


def table(result, title):
    return next(one for one in result.tables if one.title == title)


@pytest.fixture(scope="module")
def paced():
    return raced(optimize=True)


@pytest.mark.parametrize(
    ("seconds", "shown"), [(98.951, "1:38.95"), (59.996, "1:00.00"), (38.5, "0:38.50"), (3723.4, "1:02:03")]
)
def test_the_clock(seconds, shown):
    assert clock(seconds) == shown


@given(st.floats(0, 3599))
def test_a_time_on_the_clock_can_be_given_again(seconds):
    assert parse_quantity(clock(seconds), "s", "time") == pytest.approx(seconds, abs=0.00501)


def test_the_plan_is_what_the_paddler_gives(paced):
    marks, cues, watts, times, _ = zip(*table(paced, "The plan").rows, strict=True)
    assert marks == pytest.approx(range(50, 501, 50))
    assert (cues[0], cues[1], cues[-1]) == ("start", "hold", "all out")
    assert times[-1] == pytest.approx(paced["race:time"], abs=0.02)
    assert np.average(watts, weights=np.diff([0, *times])) == pytest.approx(paced["paddle:power"], abs=3)
    assert any(re.match(r"The plan: .*hold \d+ W to \d+ m \(\d:\d\d\.\d\)", note) for note in paced.notes)


def test_a_plan_within_the_paddler_s_means_is_held_to_the_line():
    (plan,) = (note for note in raced(race__planned_power=400).notes if note.startswith("The plan"))
    assert "hold 400 W to the line" in plan


def test_an_even_plan_s_power_is_held_and_no_gain_is_too_small_to_matter(paced):
    best, even, _ = table(paced, "Against other plans").rows
    # At the line the paddler can just give it: critical power + reserve / fade time.
    assert even[4] == pytest.approx(340 + even[5] / 25, rel=0.03)
    assert even[1] > best[1]
    assert [finding.gain for finding in binding_limits(paced, METRIC) if finding.gain] == []
    assert answer(paced, METRIC)[0].startswith(f"Race time: {clock(paced['race:time'])}")


def test_a_comparison_of_two_paddlers_leads_with_their_splits():
    strong, weak = raced(), raced(paddler__critical_power=250)
    both = compare({"weak": weak, "strong": strong})
    gap = weak["race:time"] - strong["race:time"]
    assert both.message.startswith(
        f"Over 500 m, 'strong' takes {clock(strong['race:time'])}, and beats 'weak'"
    )
    assert f"by {gap:.2f} s. They differ in paddler:critical_power. The hulls are the same." in both.message
    finish = table_grid(both.tables[0], METRIC).rows[-1]
    assert finish[:3] == ["500", clock(weak["race:time"]), clock(strong["race:time"])]
    assert float(finish[3]) == pytest.approx(gap, abs=0.006)
    assert not {"profile", "plan", "section", "resistance"} & {chart.name for chart in both.charts}
    assert "hull" in both.attachments
    assert "no winner" in compare({"a": weak, "b": raced(race__distance=200)}).message
