"""What the terminal says of a result, and what it leaves out to fit one screen."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from rich.text import Text

from kayak_mdo.core.exhibits import GOOD, NOT_JUDGED, OFF_ITS_BEST, UNSAFE
from kayak_mdo.report.text import findings
from kayak_mdo.report.text.measures import Measures
from kayak_mdo.report.text.naming import in_plain_words, plain_label
from kayak_mdo.study.result import Result

Paragraph = tuple[Text, str]
"""Text, and the bullet or the indent before it."""

LINES = 24
"""The room for what is said here. The title and the command's last words take four lines more."""
_GAP: Paragraph = (Text(), "")
_COLOURS = {GOOD: "green", OFF_ITS_BEST: "yellow", UNSAFE: "red", NOT_JUDGED: "dim"}
_PANEL_DRAG = "check:panel_drag"
_AS_READ = re.compile(r"(Read|Drew) .*: length ")  # The command has printed this note already.


@dataclass(frozen=True)
class _Extras:
    """What is said besides the answer, the verdicts and the warnings, which are never left out."""

    notes: frozenset[int] = frozenset()
    limits: int = 0
    reasons: bool = False
    figures: bool = False
    names: bool = False


def whole(result: Result, measures: Measures) -> list[Paragraph]:
    """All that there is to say, with the names by which the tables above it know the limits."""
    extras = _Extras(frozenset(range(len(result.notes))), findings.MAIN_LIMITS, reasons=True, names=True)
    return list(_paragraphs(result, measures, extras))


def fitted(
    result: Result, measures: Measures, height: Callable[[list[Paragraph]], int], *, roomy: bool = False
) -> list[Paragraph]:
    """As much as fits in `LINES`, the most useful first. Under tables, `roomy` keeps every note."""
    # A model's standing notes come first, and what this run found comes last.
    latest_first = [i for i in reversed(range(len(result.notes))) if not _AS_READ.match(result.notes[i])]
    checks = [i for i in latest_first if _PANEL_DRAG in result.values and "panel method" in result.notes[i]]
    extras = _Extras(frozenset(latest_first if roomy or not result.verdicts else checks), figures=True)

    def take(**more: Any) -> None:
        nonlocal extras
        fuller = replace(extras, **more)
        if height(list(_paragraphs(result, measures, fuller))) <= LINES:
            extras = fuller

    unsaid = [i for i in latest_first if i not in extras.notes]
    take(notes=extras.notes | set(unsaid[:1]))
    take(limits=1)
    take(limits=2)
    for index in unsaid[1:]:
        take(notes=extras.notes | {index})
    take(reasons=True)
    take(limits=findings.MAIN_LIMITS)
    return list(_paragraphs(result, measures, extras))


def _paragraphs(result: Result, measures: Measures, extras: _Extras) -> Iterator[Paragraph]:
    if sentences := findings.answer(result, measures, with_speeds=False):
        opening = f"{findings.verdict(result)}. " if result.values or not result.solved else ""
        yield _GAP
        yield Text.assemble((opening, f"bold {_COLOURS[result.level]}"), " ".join(sentences)), ""
    if advice := findings.how_to_ease(result):
        yield Text(advice), ""
    verdicts_lead = findings.judges_a_boat(result)
    if result.solved:
        yield from () if verdicts_lead else _speeds(result, measures)
        if extras.figures and result.verdicts and not any(table.leads for table in result.tables):
            yield from _asked_for(result, measures, " ".join(sentences))
    if result.verdicts:
        yield _GAP
    for one in result.verdicts:
        level = "" if one.level in (GOOD, NOT_JUDGED) else f" ({one.level})"
        heading = (measures.text(f"{one.topic}{level}: {one.words}."), f"bold {_COLOURS[one.level]}")
        why = measures.text(one.why) if extras.reasons or level else ""
        yield Text.assemble(heading, " ", why), "- "
        if verdicts_lead and one.topic == "How fast":
            yield from _speeds(result, measures)
    notes = [note for index, note in enumerate(findings.notes(result)) if index in extras.notes]
    remarks = [*_holding(result, measures, extras), *_plainly(result, notes, measures)]
    if remarks or result.warnings:
        yield _GAP
    yield from ((Text(remark), "- ") for remark in remarks)
    for warning in _plainly(result, result.warnings, measures):
        yield Text.assemble(("Warning: ", "bold yellow"), warning), "- "


def _plainly(result: Result, messages: Iterable[str], measures: Measures) -> list[str]:
    return [findings.plainly(result, message, measures) for message in messages]


def _speeds(result: Result, measures: Measures) -> Iterator[Paragraph]:
    paces = findings.paces(result, measures)
    widest = max((len(speed) for speed, _, _ in paces), default=0)
    for speed, hourly, effort in paces:
        columns = [speed.ljust(widest), hourly.rjust(len("10.0 km/h")) if hourly else "", effort]
        yield Text("  ".join(filter(None, columns))), "  "


def _asked_for(result: Result, measures: Measures, answer: str) -> Iterator[Paragraph]:
    """The figures that the case shows by name, unless the answer has them."""
    names = [name for name in result.run.get("shown", ()) if result.values.get(name) is not None]
    figures = {name: findings.value_in_words(result, name, measures) for name in names}
    said = [f"{plain_label(result, name)}: {it}." for name, it in figures.items() if it not in answer]
    if said:
        yield Text(" ".join(said)), ""


def _holding(result: Result, measures: Measures, extras: _Extras) -> Iterator[str]:
    costly = [finding for finding in findings.binding_limits(result, measures) if finding.gain]
    for finding in costly[: extras.limits]:
        what = finding.name if extras.names else in_plain_words(result, f" {finding.name}").strip()
        place = re.sub(r"^is (at its .*?,|held at)", "at", finding.state)
        yield f"Held back by {what} {place}: {finding.gain}."
