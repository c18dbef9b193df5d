import re

import pytest

from kayak_mdo import load_result
from kayak_mdo.core.exhibits import Axis, Chart, Series
from kayak_mdo.report import folder
from kayak_mdo.report.images import figures
from kayak_mdo.report.images.converting import converted_chart
from kayak_mdo.report.text.measures import NAUTICAL, US

METRIC_UNITS = re.compile(r"(?:\d |\()(?:m/s|km|kg|cm|m|N)(?![\w/:])")


@pytest.mark.parametrize(
    ("system", "speed", "mile", "metres"), [("us", "mph", "mi", 1609.344), ("nautical", "kn", "nmi", 1852)]
)
def test_the_terminal_the_figures_and_the_page_change_but_nothing_stored(
    cli, tmp_path, monkeypatch, system, speed, mile, metres
):
    drawn = []
    monkeypatch.setattr(folder, "save_charts", lambda charts, *_: drawn.extend(charts))
    monkeypatch.setattr(figures.Figure, "savefig", lambda figure, *_, **__: drawn.append(figure))
    outcome = cli("run", "trolling_motor", "--show-units", system, "--out", "trolled")
    stored, said = load_result("trolled"), " ".join(outcome.out.split())
    assert stored.units["speed"] == "m/s"
    assert f"{stored['speed'] * 3600 / metres:.2g} {speed}" in said
    assert f"Plan on a range of {stored['battery:planning_range'] / metres:.2g} {mile}" in said
    assert not METRIC_UNITS.findall(said)

    lines, *charts = drawn
    assert lines.axes[0].get_xlabel().endswith("(ft)")
    assert not {axis.unit for chart in charts for axis in (chart.x, chart.y)} & {"m", "m/s", "km", "N"}
    assert f'id="{system}" checked' in (tmp_path / "trolled" / "report.html").read_text(encoding="utf-8")


def test_a_drawing_to_scale_has_one_unit_both_ways():
    line = Series("At 45.36 kg", [0, 3.048], [0, 0.3048])
    chart = converted_chart(
        Chart("", "", Axis("", "m"), Axis("", "m", (0, 0.6096)), [line], equal_scales=True), US
    )
    assert (chart.x.unit, chart.y.unit, chart.series[0].label) == ("ft", "ft", "At 100 lb")
    assert [*chart.series[0].x, *chart.series[0].y, *chart.y.limits] == pytest.approx([0, 10, 0, 1, 0, 2])


def test_a_likely_range_changes_with_its_value():
    assert NAUTICAL.text("It makes 2.058 m/s (1.029 to 2.572).") == "It makes 4 kn (2 to 5)."
    assert US.cells(["4.47 (2.235 to 8.94)", 0.44704], "m/s") == (["10 (5 to 20)", "1"], "mph")


@pytest.mark.parametrize("command", [["sweep", "--samples", "3"], ["uncertainty", "--samples", "20"]])
def test_sweeps_show_other_units_and_store_si(cli, tmp_path, command):
    words = "--vary", "paddler:mass=70:90", "--show", "speed", "--show-units", "us", "--out", "swept"
    outcome = cli(command[0], "trolling_motor", *command[1:], *words)
    assert "mph" in outcome.out
    assert "m/s" not in outcome.out
    assert 70 <= float((tmp_path / "swept" / "sweep.csv").read_text().splitlines()[1].split(",")[1]) <= 90
