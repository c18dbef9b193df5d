"""The page as text, and the files beside it. test_browser.py opens it."""

import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

from kayak_mdo.core.exhibits import Axis, Chart, Series, Table
from kayak_mdo.report.folder import write_report
from kayak_mdo.report.images.figures import _draw_series
from kayak_mdo.report.web.page import render_page
from kayak_mdo.report.web.plots import chart_plot, thinned
from kayak_mdo.study.result import Result


def parts(result):
    """The page without its scripts, and each plot's data."""
    page = render_page(result).decode()
    specs = re.findall(r'<script type="application/json"[^>]*>(.*?)</script>', page)
    return page[: page.index("</main>")], [json.loads(spec) for spec in specs]


def test_the_page_has_what_a_repeat_needs(optimum):
    text, _ = parts(optimum)
    for words in ("kayak-mdo run barge.py", "kayak_mdo 9.8.7", "Mass of the paddler", ">90.71847<", ">200<"):
        assert words in text


def test_the_waves_are_those_of_the_results_speed(optimum):
    (sea,) = (spec["sea"] for spec in parts(optimum)[1] if "sea" in spec)
    x, centreline = np.array(sea["x"]), np.array(sea["z"][len(sea["y"]) // 2])
    smooth = np.convolve(centreline, np.ones(15), "same")[x < -2]
    crossings = x[np.flatnonzero(np.diff(smooth > 0))]
    assert 2 * np.diff(crossings).mean() == pytest.approx(2 * np.pi * 2.5**2 / 9.81, rel=0.06)


def test_a_planing_hull_gets_no_thin_ship_waves(optimum):
    optimum.values["speed"] = 12.0
    assert "Wave pattern" not in parts(optimum)[0]


def test_an_infeasible_page_does_not_read_as_an_answer(infeasible):
    text, _ = parts(infeasible)
    assert "<title>No answer: A fast barge</title>" in text
    assert "is 0.1 m, but must be at least 0.2 m" in text
    for words in ("Optimum", "Optimal", "holds it back", "Wave pattern", "at the start"):
        assert words not in text


def test_a_result_with_nothing_to_draw_is_a_small_page(tmp_path):
    (page,) = write_report(Result("case", "failed", message="It sank."), tmp_path)
    assert page.stat().st_size < 20_000
    assert "It sank." in page.read_text(encoding="utf-8")


def test_a_huge_result_still_makes_a_page_under_6_mb(optimum):
    x, y = np.random.default_rng(0).random((2, 30_000))
    series = [Series("Designs", x, y, "points", ["hull:length 4 m\n" * 3] * x.size), Series("Track", x, y)]
    optimum.charts = [Chart("many", "Many", Axis("x", "m"), Axis("y", "m"), series)]
    optimum.tables = [Table("Rows", [Axis("x", "m")], x[:2000, None].tolist())]
    page = render_page(optimum)
    assert len(page) < 6e6
    assert b"of the 60,000 points are drawn" in page
    assert b"of 2,000 rows" in page


@given(st.lists(st.floats(-1e3, 1e3), min_size=1, max_size=300), st.integers(4, 50))
def test_thinning_a_line_keeps_its_ends_and_its_extremes(values, most):
    y = np.array(values)
    kept = thinned(y, most, extremes=True)
    assert len(kept) <= most + 2
    assert (kept[0], kept[-1], y[kept].min(), y[kept].max()) == (0, len(y) - 1, y.min(), y.max())


def test_charts_of_every_kind_stay_in_the_folder_whatever_their_names(tmp_path):
    bars = [Series("$a", ["one", "two"], [1, None], "bars"), Series("_b", ["two"], [2], "bars")]
    track = [Series("", [0, 1, None, 2], [0, 1, None, 0], "dashed"), Series("Empty", [], [])]
    charts = [
        Chart("../up", "Cost in $ and $\\x", Axis("Part"), Axis("Cost", limits=(0, None)), bars),
        Chart("UP", "Track", Axis("x", "m"), Axis("y", "m"), track, equal_scales=True),
    ]
    written = write_report(Result("case", "evaluated", charts=charts), tmp_path / "out")
    assert [path.name for path in written] == ["up.png", "UP_2.png", "report.html"]
    assert set(tmp_path.rglob("*.*")) == set(written)


@pytest.mark.parametrize(("x", "y"), [([1, 2], [1]), (1.0, 2.0), ([1], ["fast"]), ([1, 2], [[1, 2], [3, 4]])])
def test_a_faulty_chart_costs_only_itself(tmp_path, x, y):
    result = Result(
        "case", "evaluated", charts=[Chart("mine", "Mine", Axis("x"), Axis("y"), [Series("", x, y)])]
    )
    (page,) = write_report(result, tmp_path)
    assert result.warnings[0].startswith("The chart 'mine' is not drawn")
    assert "is not drawn" in page.read_text(encoding="utf-8")


def test_an_outrigger_stands_beside_the_hull_and_makes_its_own_waves(optimum):
    optimum.attachments["outrigger"] = optimum.attachments["hull"] | {"offset": [0.0, 2.0]}
    hulls, *_, waves = parts(optimum)[1]
    assert hulls["box"] == [[0.0, -0.4, -0.1], [4.0, 2.4, 0.2]]
    # Two equal hulls make a pattern that is symmetric about the line between them.
    y, astern = np.array(waves["sea"]["y"]), np.array(waves["sea"]["z"])[:, 100]
    aside = np.linspace(0, 3, 30)
    assert np.interp(1 + aside, y, astern) == pytest.approx(np.interp(1 - aside, y, astern), abs=15)


def test_a_negative_band_stacks_below_zero_in_the_page_and_in_the_figure():
    bands = [Series("Water", [0, 1], [2, 4], "stacked"), Series("Air", [0, 1], [-1, 1], "stacked")]
    chart = Chart("drag", "Drag", Axis("x"), Axis("y"), bands)
    plot = chart_plot(chart, 100)
    stacks = [(trace["stackgroup"], trace["y"]) for trace in plot.spec["data"]]
    assert stacks == [("parts", [2, 4]), ("parts", [0, 1]), ("below", [-1, 0])]
    assert plot.legend[1].traces == [1, 2]
    axes = Figure().subplots()
    _draw_series(axes, chart)
    assert (axes.dataLim.y0, axes.dataLim.y1) == (-1, 5)


def test_notes_stand_in_the_opening_and_in_the_objective_s_unit_of_time():
    goal = {"name": "time", "sense": "minimize", "start": None, "value": 3600.0}
    result = Result(
        "trip",
        "optimal",
        objective=goal,
        values={"time": 3600.0},
        units={"time": "s"},
        notes=["In turn: 4200 s, 2 m/s."],
    )
    opening = render_page(result).decode().partition('<section id="answer">')[2].partition("</section>")[0]
    assert "In turn: 70 min, 2 m/s." in opening
