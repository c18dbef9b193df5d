import io
import re

import pytest
from rich.console import Console

from kayak_mdo import load_result
from kayak_mdo.core.exhibits import GOOD, UNSAFE, Verdict
from kayak_mdo.report import folder
from kayak_mdo.report.text.measures import METRIC, Measures
from kayak_mdo.report.text.naming import in_plain_words
from kayak_mdo.report.text.terminal import print_summary

ROUNDED = Measures(rounded=True)


def on_screen(result):
    console = Console(file=io.StringIO(), width=80)
    print_summary(result, console, tables=False)
    return console.file.getvalue()


@pytest.mark.parametrize(
    "words",
    [
        "run day_out",
        "run trolling_motor",
        "analyze sea_kayak --mass 110",
        pytest.param("run fishing_paddle", marks=pytest.mark.slow),
    ],
)
def test_a_run_fits_one_screen_with_every_verdict_and_warning(cli, monkeypatch, words):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(folder, "write_report", lambda *_, **__: [])
    printed = cli(*words.split(), "--out", "boat").out
    result, said = load_result("boat"), " ".join(printed.split())
    assert len(printed.splitlines()) <= 30
    assert all(verdict.words in said for verdict in result.verdicts)
    assert said.count("Warning:") == len(result.warnings)
    assert "--tables" in said
    assert not re.search(r"\b(stability|resistance|fit):\w", said)
    if "check:panel_drag" in result.values:
        assert "panel method" in said


def test_notes_give_way_but_a_warning_and_the_reason_for_a_bad_verdict_never_do(optimum):
    optimum.tables = []
    optimum.notes = [f"This is note {number}." for number in range(40)]
    optimum.warnings = [f"This is caution {number}." for number in range(30)]
    optimum.verdicts = [
        Verdict("Dry", GOOD, "Yes", "It is high."),
        Verdict("Fits", UNSAFE, "No", "Too tight."),
    ]
    text = on_screen(optimum)
    assert all(warning in text for warning in optimum.warnings) and "Too tight." in text
    assert text.index("this boat is unsafe") < text.index("2.5 m/s")
    assert "This is note" not in text and "It is high." not in text


def test_a_name_becomes_its_label_unless_it_is_to_be_typed(optimum):
    optimum.labels = {"hull:length": "Length", "hull:beam": "Beam"}
    said = "hull:length is under hull:beam. Set hull:length, or try hull:beam.max."
    assert in_plain_words(optimum, said) == "Length is under beam. Set hull:length, or try hull:beam.max."


def test_figures_have_no_more_digits_than_the_models_can_back():
    assert ROUNDED.spoken(9.516, "N", 4) == "9.5 N"
    assert ROUNDED.spoken(0.08533, "m", 4) == "8.5 cm"
    assert ROUNDED.spoken(2.0163, "m/s", 4) == "2.02 m/s"
    assert ROUNDED.quantity(12072.4, "m") == "12,100 m"
    assert ROUNDED.quantity(1025, "kg/m**3") == "1025 kg/m³"
    assert METRIC.spoken(9.516, "N", 4) == "9.516 N"


def test_a_sentence_is_rounded_unless_two_of_its_figures_would_become_one():
    assert ROUNDED.text("It makes 2.016 m/s on 17.52 N.") == "It makes 2.02 m/s on 17.5 N."
    assert ROUNDED.text("It is 4.601 m and must be 4.6 m.") == "It is 4.601 m and must be 4.6 m."
