"""Whole journeys in headless Chromium, against the real server."""

import subprocess
import sys
import tomllib
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from kayak_mdo.study.loading import CASES

pytestmark = pytest.mark.slow

MARKUP = "<img src=x onerror=alert(1)>"
expect.set_options(timeout=60_000)


@contextmanager
def opened(browser, address, width=1280, **options):
    """The page, which must raise no error, ask no other server for anything, and open no dialog."""
    trouble, own = [], address.partition("?")[0]
    with browser.new_context(viewport={"width": width, "height": 600}, locale="en-GB", **options) as context:
        context.set_default_timeout(120_000)
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error.message))
        page.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.goto(address)
        yield page
    assert not trouble


def control(page, key, part=".value"):
    return page.locator(f'.control[data-key="{key}"] {part}')


def type_in(field, text):
    field.fill(text)
    field.press("Enter")


def downloaded(page, selector):
    with page.expect_download() as coming:
        page.click(selector)
    return coming.value.path().read_bytes()


def answer(page, name, text):
    page.fill(f'#person-form [name="{name}"]', text)


def test_an_angler_designs_a_kayak(browser, serving):
    with serving() as server, opened(browser, server.address) as page:
        answer(page, "paddler:mass", "heavy")
        page.get_by_text("Continue").click()
        expect(page.locator("#person-form .problem")).to_contain_text("not a number")
        answer(page, "paddler:mass", "14 st")
        page.check('[name="use"][value="fishing"]')
        page.get_by_text("Continue").click()
        page.get_by_text("Design one for me").click()
        page.get_by_text("A fishing kayak", exact=True).click()
        expect(page.locator("#stop")).to_be_visible()
        page.reload()
        expect(page.locator("#verdict")).to_contain_text("Optimised")
        expect(page.locator("#lead")).to_contain_text("This boat suits you")
        expect(control(page, "paddler:mass")).to_have_value("88.9")

        # A value past the slider's end must be where the next nudge starts.
        type_in(control(page, "effort:duration"), "10 h")
        expect(control(page, "effort:duration", "span.end").last).to_have_text("10")
        control(page, "effort:duration", '[type="range"]').press("ArrowLeft")
        expect(control(page, "effort:duration")).to_have_value("9.9")
        page.fill("#find", "tall")
        expect(page.locator(".control:visible")).to_have_count(1)
        page.fill("#find", "")

        type_in(control(page, "hull:length"), "14 lb")
        expect(control(page, "hull:length", ".problem")).to_contain_text("does not convert")
        type_in(control(page, "hull:length"), "4")
        expect(control(page, "hull:length", ".problem")).to_be_empty()

        # Stern to bow is 4 m, so a twentieth of that further is 4.2 m.
        expect(page.locator("#size")).to_contain_text("4 m ×")
        bow = page.locator('.handle[data-key="hull:length"] .dot')
        bow.hover()
        start, plan = bow.bounding_box(), page.locator("#lines .plan .skin").bounding_box()
        page.mouse.down()
        page.mouse.move(start["x"] + start["width"] / 2 + plan["width"] / 20, start["y"], steps=2)
        page.mouse.up()
        expect(control(page, "hull:length")).to_have_value("4.2")

        page.click("#limit-section summary")
        page.select_option('#add-limit [name="figure"]', "mass:hull")
        type_in(page.locator('#add-limit [name="value"]'), "60 lb")
        expect(page.locator('.limit[data-key="mass:hull"] input')).to_have_value("27.2")
        page.click("#pin")
        page.click("#optimise")
        expect(page.locator("#verdict")).to_contain_text("What holds it back")
        expect(page.locator('.limit[data-state="broken"]')).to_have_count(0)
        expect(page.locator("#comparison")).to_contain_text("Beam overall")
        expect(page.locator('#charts [data-key="stability"] .curve.dashed')).to_have_count(1)

        expect(page.locator('#charts [data-key="thrust_and_resistance"] path.band')).to_have_count(1)
        expect(page.locator('#figures [data-key="speed"]')).to_contain_text("likely")
        expect(page.locator('#speeds [data-key="speed:cruise"]')).to_contain_text("likely")

        page.reload()
        expect(page.locator("#verdict")).to_contain_text("Optimised")
        saved = tomllib.loads(downloaded(page, "#save").decode())
        assert (saved["locked"], saved["set"]["hull:length"]) == (["hull:length"], "4.2 m")
        assert saved["set"]["mass:hull.max"] == "60 lb"
        page.click("#download")
        assert b"SECTION" in downloaded(page, '#download-kinds [data-key="moulds-dxf"]')


def test_a_builder_drops_a_hull_on_a_tablet(browser, serving):
    with serving() as server, opened(browser, server.address, 820, has_touch=True) as page:
        page.get_by_text("Continue").tap()
        expect(page.locator("#drop")).to_be_visible()
        page.set_input_files("#file", CASES / "hulls" / "chine_kayak.csv")
        expect(page.locator("#reading-summary")).to_contain_text("chine_kayak.csv")
        type_in(page.locator('[name="length"]'), "5 m")
        expect(page.locator("#reading-summary")).to_contain_text("length 5.000 m")
        page.get_by_text("Try my motor").tap()
        expect(control(page, "hull:length")).to_have_value("5")
        control(page, "hull:length", '[type="range"]').tap(position={"x": 2, "y": 10})
        expect(control(page, "hull:length")).to_have_value("3")

        page.get_by_text("Edit the lines").tap()
        page.select_option("#point-choice", label="Raise the sheer at the bow (side)")
        type_in(page.locator('#point [name="y"]'), "16 in")
        expect(page.locator('#point [name="y"]')).to_have_value("406.4")
        page.get_by_text("Curvature").locator("..").tap()
        expect(page.locator("#lines .pen-comb")).to_have_count(4)
        dots = [page.locator(f'.handle[data-key="hull:{end}_sheer_change"]') for end in ("stern", "bow")]
        apart = dots[1].bounding_box()["x"] - dots[0].bounding_box()["x"]
        page.get_by_label("Zoom in").tap()
        page.evaluate("new Promise(requestAnimationFrame)")
        assert dots[1].bounding_box()["x"] - dots[0].bounding_box()["x"] == pytest.approx(
            1.6 * apart, rel=0.01
        )
        assert page.evaluate("document.documentElement.scrollWidth") == 820


@pytest.mark.skipif(sys.platform == "win32", reason="A killed process may hold its lock for a while there.")
def test_the_keyboard_and_a_killed_server(browser, serving, pen_case, tmp_path):
    command = [
        sys.executable,
        "-m",
        "kayak_mdo",
        "edit",
        pen_case,
        "--no-browser",
        "--folder",
        tmp_path / "work",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            with opened(browser, process.stdout.readline().strip()) as page:
                expect(control(page, "length", "label")).to_have_text(f"Length {MARKUP}")
                type_in(page.locator("#name"), MARKUP)
                control(page, "width").focus()
                for key in ("Tab", "Tab", "Tab", "End"):  # Past the lock and the lower bound, to the slider.
                    page.keyboard.press(key)
                expect(page.locator("#verdict")).to_contain_text("Breaks 1 limit")
                page.keyboard.press("Control+Enter")
                expect(page.locator("#figures")).to_contain_text("9 m²")
                page.click("#pin")
                expect(page.locator("#comparison")).to_contain_text(MARKUP)
                process.kill()
                expect(page.locator("#offline")).to_be_visible()
        finally:
            process.kill()

    with serving(pen_case) as server, opened(browser, server.address) as page:
        expect(page.locator("#verdict")).to_contain_text("Optimised")
        page.click("#download")
        report = downloaded(page, '#download-kinds [data-key="report"]')
        assert (b"Optimal" in report, MARKUP.encode() in report) == (True, False)
        page.keyboard.press("Escape")
        page.keyboard.press("Control+z")
        expect(page.locator("#figures")).to_contain_text("20 m²")
