"""Reports of real runs, opened in headless Chromium."""

import json
from contextlib import contextmanager
from pathlib import Path

import pytest

from kayak_mdo.core.exhibits import Axis, Chart, Series, Table
from kayak_mdo.report.web.page import render_page

pytestmark = pytest.mark.slow

CHINE_KAYAK = Path(__file__).parents[3] / "cases" / "hulls" / "chine_kayak.csv"
SCRIPT = "<script>alert(1)</script>"
KNOT = 1852 / 3600


@contextmanager
def opened(browser, path, width=900):
    """The drawn page, which must then raise no error, ask for nothing and open no dialog."""
    assert path.stat().st_size < 6e6
    trouble = []
    with browser.new_context(offline=True, viewport={"width": width, "height": 700}) as context:
        context.set_default_timeout(120_000)
        page, local = context.new_page(), (path.parent.as_uri(), "data:", "blob:")
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error.message))
        page.on("request", lambda request: request.url.startswith(local) or trouble.append(request.url))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-drawn=metric]")
        assert page.locator(".plot").count() == page.locator(".js-plotly-plot").count()
        yield page
    assert not trouble


def report_of(cli, *words):
    outcome = cli(*words, "--out", "out")
    assert outcome.status == 0, outcome.err
    return Path("out/report.html").resolve(), json.loads(Path("out/result.json").read_bytes()), outcome.out


def switch_units(page):
    page.get_by_text("ft, kn").click()
    page.wait_for_selector("body[data-drawn=nautical]")


def plot(page, title):
    return page.locator(f'.plot[aria-label^="{title}"]').first


def turn_the_hull(page):
    hull = page.locator(".plot.hull")
    hull.scroll_into_view_if_needed()
    box, before = hull.bounding_box(), hull.evaluate("plot => plot.layout.scene.camera.eye")
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 120, y, steps=2)
    page.mouse.up()
    moved = "([plot, x]) => Math.abs(plot.layout.scene.camera.eye.x - x) > 0.1"
    page.wait_for_function(moved, arg=[hull.element_handle(), before["x"]])


def hover(page, chart, point):
    """The label that appears when the mouse is on a point of the first series."""
    chart.scroll_into_view_if_needed()
    box = chart.locator(".scatterlayer .point").nth(point).bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    return chart.locator(".hovertext").text_content()


def test_a_paddle_run(browser, cli):
    path, result, summary = report_of(cli, "run", "fishing_paddle", "--n2")
    speed = result["values"]["speed"]
    assert {"history.png", "lines.png", "thrust_and_resistance.png"} <= {
        p.name for p in path.parent.iterdir()
    }
    assert "Optimal." in summary and "--tables" in summary
    with opened(browser, path) as page:
        assert f"{speed:.3g} m/s" in page.inner_text("#answer")
        for heading in ("What holds it back", "Stability", "Wave pattern", "How the search went"):
            assert page.get_by_role("heading", name=heading).is_visible()
        turn_the_hull(page)
        switch_units(page)
        assert f"{speed / KNOT:.2g} kn" in page.inner_text("#answer")
        assert "m/s" not in page.inner_text("main")
        chart = plot(page, "Thrust and resistance")
        assert "Force (lbf)" in chart.text_content()
        assert chart.evaluate("plot => plot.data.find(one => one.name == 'Balance').x") == pytest.approx(
            [speed / KNOT], rel=1e-5
        )
        page.get_by_role("button", name="Viscous").click()
        page.wait_for_function("plot => plot.data.some(one => !one.visible)", arg=chart.element_handle())
        assert chart.evaluate("plot => plot.data.filter(one => !one.visible).map(one => one.name)") == [
            "Viscous"
        ]
        page.get_by_role("link", name="N2 diagram").click()
        # The diagram draws its labels in stages.
        page.wait_for_selector("#svgId text:has-text('hull')", state="attached")
        assert "hull" in page.text_content("#svgId").lower()


def test_a_pareto_run_shows_each_design_on_hover(browser, cli, no_figures):
    path, result, _ = report_of(cli, "run", "published/hull_pareto")
    with opened(browser, path) as page:
        notes = result["charts"][0]["series"][0]["notes"]
        assert notes[2].splitlines()[0] in hover(page, plot(page, "Pareto front"), 2)
        switch_units(page)
        label = hover(page, plot(page, "Pareto front"), 3)
        assert "lbf" in label
        assert " ft" in label


def test_a_race_on_a_phone(browser, cli, no_figures):
    path, result, _ = report_of(cli, "run", "vaa_race")
    with opened(browser, path, width=360) as page:
        assert f"1:{result['values']['race:time'] - 60:05.2f}" in page.inner_text("#answer")
        turn_the_hull(page)
        switch_units(page)
        assert "Speed (kn)" in plot(page, "Speed through the race").text_content()
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_an_analysis_fits_the_paper_when_printed(browser, cli, no_figures):
    path, _, _ = report_of(cli, "analyze", CHINE_KAYAK, "--mass", "100")
    with opened(browser, path, width=1200) as page:
        turn_the_hull(page)
        switch_units(page)
        assert "220 lb all up" in page.inner_text("#answer")
        page.emulate_media(media="print")
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        widths = "[...document.querySelectorAll('.svg-container, table')].map(one => one.offsetWidth)"
        assert max(page.evaluate(widths)) <= 180 / 25.4 * 96  # A4, less its margins.


def test_users_text_stays_text(browser, optimum, tmp_path):
    markup = '<a href="x"><b>%{y}</b></a> &amp; {{ 1 }}'
    optimum.attachments = {"hull": optimum.attachments["hull"] | {"name": SCRIPT}}
    optimum.title, optimum.warnings, optimum.run["command"] = SCRIPT, [SCRIPT], SCRIPT
    optimum.descriptions["hull:length"] = SCRIPT
    optimum.tables = [Table(SCRIPT, [Axis(SCRIPT)], [[SCRIPT]], SCRIPT)]
    series = [Series(markup, [SCRIPT, "b"], [1, 2], "points", [SCRIPT, ""])]
    optimum.charts = [Chart("text", f'Text"{SCRIPT}', Axis(markup), Axis("y", SCRIPT), series, SCRIPT)]
    (tmp_path / "report.html").write_bytes(render_page(optimum))
    with opened(browser, tmp_path / "report.html") as page:
        assert page.title() == page.inner_text("h1") == page.inner_text("#hull h3 >> nth=0") == SCRIPT
        assert page.inner_text("#tables td") == page.inner_text("pre") == SCRIPT
        chart = plot(page, "Text")
        assert chart.locator(".xtitle").text_content() == page.inner_text("#charts .legend") == markup
        assert hover(page, chart, 0) == f"{markup}{SCRIPT}, 1 {SCRIPT}{SCRIPT}"
