"""What the editor does for each request of the page."""

import threading
import traceback
from dataclasses import replace
from itertools import count
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from kayak_mdo.analysis.confirming import Confirmation, confirm
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.units import parse_quantity
from kayak_mdo.designs.design import Design
from kayak_mdo.editor import downloads, edits, sources
from kayak_mdo.editor.checks import LiveStudy
from kayak_mdo.editor.controls import values_of
from kayak_mdo.editor.inbox import Message, entry
from kayak_mdo.editor.intake import Intake
from kayak_mdo.editor.live import optimised
from kayak_mdo.editor.person import Person
from kayak_mdo.editor.shown.wording import in_words
from kayak_mdo.editor.tailoring import tailored
from kayak_mdo.editor.worker import Worker
from kayak_mdo.editor.workspace import MOST_PINS, Step
from kayak_mdo.formats.files import excerpt
from kayak_mdo.paddle.outing import PACES
from kayak_mdo.report.text.measures import METRIC, SYSTEMS
from kayak_mdo.study.result import RESULT_FILE, Result

_HALVINGS = 5


def _confirmed(result: Result) -> Confirmation:
    """A cruise into the wind makes too few waves for the panel method, so a harder pace then stands in."""
    found = confirm(result)
    for pace in PACES:
        speed = result.values.get(pace.variable.name)
        if not found.tow and speed and speed > result[SPEED.name]:
            found = confirm(replace(result, values={**result.values, SPEED.name: speed}))
    return found


class Session(Worker):
    intake: Intake | None = None
    """The hull whose reading is on the page."""
    file: Path | None = None
    """The one file that the page may download."""
    _tow: threading.Thread | None = None
    _towed: tuple[Design, Confirmation] | None = None

    @property
    def person(self) -> Person:
        return Person.remembered(self.workspace.answers)

    def on_hello(self, message: Message) -> None:
        """A page has opened, and needs everything."""
        if not self.workspace.units:
            self.workspace.units = next(
                (name for name in SYSTEMS if name in entry(message, "units", list)), ""
            )
        self._show_everything()
        self.send({"type": "ready", "open": bool(self.live)})
        if self.workspace.trouble:
            self.send({"type": "problem", "text": self.workspace.trouble})
        self.workspace.trouble = ""
        if self.intake:
            self._show_intake(self.intake)
        elif not self.live:
            self.on_menu(message)

    def _show_everything(self) -> None:
        self.send({"type": "units", "systems": list(SYSTEMS), "chosen": self.workspace.units or "metric"})
        self.send({"type": "person", **self.person.form(self.screen.measures)})
        self.screen.forget()
        self.screen.show_pins()
        if self.live:
            self.screen.show(self.live)
            self.screen.show_confirmation(self.live)

    def on_menu(self, message: Message) -> None:
        self.intake = None
        self.send({"type": "person", **self.person.form(self.screen.measures)})
        self.send({"type": "menu", **sources.menu(self.cases, self.workspace, self.person)})

    def on_person(self, message: Message) -> None:
        """The form about the person has been filled in. It changes no design that they already have."""
        typed = entry(message, "answers", dict)
        self.workspace.answers = self.person.answering(typed, self.screen.measures).answers
        self.workspace.save()
        if self.live:
            self.screen.show(self.live)  # One verdict goes by what they can lift and store.
        self.on_menu(message)

    def on_units(self, message: Message) -> None:
        if entry(message, "units", str) not in SYSTEMS:
            raise InputError("There is no such system of units.")
        self.workspace.units = message["units"]
        self.workspace.save()
        self._show_everything()
        if self.intake:
            self._show_intake(self.intake)

    def on_start(self, message: Message) -> None:
        """Open a case, on its own hull, on a type, or on the one that was just read."""
        design = Design(
            entry(message, "case", str), optimize=False, name=excerpt(entry(message, "name", str), 80)
        )
        if message.get("withHull"):
            design = design.but(hull=self._intake().design_hull())
        elif message.get("hull"):
            design = design.but(hull={"type": entry(message, "hull", str)})
        self._open(design, message, afresh=True)
        live = self._current()[0]
        # A case's own start is seldom a boat that anyone would want, so a question opens at its answer.
        if (message.get("answer") or live.only_chooses) and live.study.bounds and live.study.case.objective:
            self._optimise(message, seen=None)

    def on_saved(self, message: Message) -> None:
        design = self.workspace.saved_design(entry(message, "name", str))
        self._open(sources.adopted(design, self.workspace.folder, self.workspace), message)

    def _open(self, design: Design, message: Message, *, afresh: bool = False) -> None:
        with self._busy("Opening"):
            self.go_to(Step(tailored(design, self.person, self.cases) if afresh else design), message)
        self.intake = None
        self.send({"type": "ready", "open": True})

    def on_uploaded(self, message: Message) -> None:
        """Open what was dropped. Of several files, one leads and the others are what it refers to."""
        files = sorted(self.workspace.uploads.glob("*"))
        if not files:
            raise InputError("No file was dropped.")
        leading = min(files, key=lambda file: not file.name.lower().endswith((".toml", RESULT_FILE, ".mlt")))
        if design := sources.design_in(leading, self.cases, self.workspace):
            self._open(design, message)
        else:
            self._read(leading, {})

    def on_read(self, message: Message) -> None:
        """Read a hull type, or the last hull again with other options."""
        source = entry(message, "hull", str) if "hull" in message else self._intake().source
        options = entry(message, "options", dict)
        self._read(source, {name: str(text) for name, text in options.items() if text})

    def _read(self, source: str | Path, options: dict[str, str]) -> None:
        with self._busy("Reading the hull"):
            self.intake = Intake(source, options, self.workspace)
        self._show_intake(self.intake)

    def _intake(self) -> Intake:
        if self.intake is None:
            raise InputError("Choose a hull first.")
        return self.intake

    def _show_intake(self, intake: Intake) -> None:
        questions = sources.questions_of_a_hull(self.cases)
        self.send({"type": "reading", "questions": questions, **intake.describe(self.screen.measures)})

    def on_set(self, message: Message) -> None:
        """A value that was typed or chosen is kept. One from a slider, which has a gesture, is a start."""
        (live, _), key, text = self._current(), entry(message, "key", str), entry(message, "text", str)
        design = edits.typed(live, key, text, self.screen.measures)
        try:
            self._edit(design if message.get("gesture") else edits.kept(live, design, key), message)
        except InputError as refusal:
            if not (message.get("gesture") and key in live.panel.controls):
                raise
            self._slide_to_the_edge(key, text, refusal, message)
        design = live.design
        if key in design.settings and (person := self.person.following(key, design.settings[key])):
            self.workspace.answers = person.answers
            self.workspace.save()

    def _slide_to_the_edge(self, key: str, text: str, refusal: InputError, message: Message) -> None:
        """How far a slider can go may depend on the others. It then stops at the last value that works."""
        (live, step), measures = self._current(), self.screen.measures
        control = live.panel.controls[key]
        scale = control.scale(measures)
        good = control.reading(values_of(live.study), scale)[0]
        bad = parse_quantity(text, None, control.title)
        for _ in range(_HALVINGS):
            middle = control.on_a_step((good + bad) / 2, scale)
            try:
                self._load(edits.refitted(live, step, edits.typed(live, key, str(middle), measures)))
                good = middle
            except InputError:
                bad = middle
        self._edit(live.design, message)
        why = in_words(str(refusal), live.result, measures)
        self.send({"type": "edge", "key": key, "text": f"It goes no further. {why}"})

    def on_drag(self, message: Message) -> None:
        live, _ = self._current()
        handle = edits.handle_of(live, entry(message, "handle", int))
        target = [entry(message, axis, float | int) for axis in "xy"]  # type: ignore[arg-type]
        self._edit(edits.dragged(live, handle, target, self.screen.measures), message)

    def on_place(self, message: Message) -> None:
        """A coordinate of a point of the lines has been typed."""
        live, _ = self._current()
        handle, axis = edits.handle_of(live, entry(message, "handle", int)), int(entry(message, "up", bool))
        design = edits.placed(live, handle, axis, entry(message, "text", str), self.screen.measures)
        self._edit(edits.kept(live, design, handle.control.key), message)

    def on_goal(self, message: Message) -> None:
        self.go_to(Step(edits.aimed(self._current()[0], entry(message, "goal", str))), message)

    def _edit(self, design: Design, message: Message) -> None:
        live, step = self._current()
        design = edits.refitted(live, step, design)
        if design.locked:  # An edit can leave a variable idle, and a design that locks one would not run.
            varied = self._load(design).varied
            design = design.but(locked=tuple(name for name in design.locked if name in varied))
        self.go_to(Step(design), message)

    def on_lock(self, message: Message) -> None:
        design = edits.locked(self._current()[0], entry(message, "key", str), entry(message, "on", bool))
        self.go_to(Step(design), message)

    def on_rename(self, message: Message) -> None:
        step, name = self._current()[1], excerpt(entry(message, "name", str).strip(), 80)
        self.go_to(Step(step.design.but(name=name or step.design.name), step.start, step.outcome), message)

    def on_undo(self, message: Message) -> None:
        self._travel(-1, message)

    def on_redo(self, message: Message) -> None:
        self._travel(1, message)

    def _travel(self, steps: int, message: Message) -> None:
        place = self.workspace.place + steps
        if 0 <= place < len(self.workspace.steps):
            self._load(self.workspace.steps[place].design)
            self.workspace.place, self._gesture = place, None
        self._show(self._current()[0], message)

    def on_optimise(self, message: Message) -> None:
        objective = self._current()[0].result.objective
        self._optimise(message, seen=objective and objective["value"])

    def _optimise(self, message: Message, seen: Any) -> None:
        live, _ = self._current()

        def watch(study: LiveStudy) -> None:
            self._check_stop()
            self.screen.show_trial(live, study)

        with self._busy("Optimising", stoppable=True):
            try:
                self.go_to(optimised(live.design, self.cases, watch, seen), message)
            except Exception:
                self.screen.show(live)  # The page still has the last trial.
                raise

    def on_stop(self, message: Message) -> None:
        """The inbox has already told whatever was running."""

    def on_confirm(self, message: Message) -> None:
        """Tow the hull by the panel method, on a thread of its own: the first tow has to compile its code."""
        live, _ = self._current()
        if self._tow and self._tow.is_alive():
            return
        design, result = live.design, replace(live.reviewed(), problem=None)

        def tow() -> None:
            try:
                self._towed = design, _confirmed(result)
            except Exception:
                traceback.print_exc()
                self._towed = design, Confirmation("The tow failed. The terminal has the details.")
            self.inbox.put({"type": "towed"})

        self.send({"type": "towing", "on": True})
        self._tow = threading.Thread(target=tow, daemon=True)
        self._tow.start()

    def on_towed(self, message: Message) -> None:
        self.send({"type": "towing", "on": False})
        live, _ = self._current()
        self.screen.show_confirmation(live, self._towed)
        if not self.screen.confirms(live):
            raise InputError("The design changed while it was being towed, so its drag is not confirmed.")

    def on_pin(self, message: Message) -> None:
        (_, step), pins = self._current(), self.workspace.pins
        if len(pins) >= MOST_PINS:
            raise InputError(f"At most {MOST_PINS} designs can be pinned. Remove one first.")
        taken = {pin.design.name[:1] for pin in pins}
        letter = next(ascii_uppercase[n] for n in count() if ascii_uppercase[n] not in taken)
        named = step.design.but(name=f"{letter}: {step.design.name}"[:80])
        self._repin([*pins, Step(named, step.start, step.outcome)], message)

    def on_unpin(self, message: Message) -> None:
        gone = self._pin(message)
        self._repin([pin for pin in self.workspace.pins if pin is not gone], message)

    def on_recall(self, message: Message) -> None:
        pin = self._pin(message)
        self.go_to(Step(pin.design.but(name=pin.design.name[len("A: ") :]), pin.start, pin.outcome), message)

    def _pin(self, message: Message) -> Step:
        if not 0 <= entry(message, "pin", int) < len(self.workspace.pins):
            raise InputError("There is no such pinned design.")
        return self.workspace.pins[message["pin"]]

    def _repin(self, pins: list[Step], message: Message) -> None:
        self.workspace.pins = pins
        self.screen.show_pins()
        self._show(self._current()[0], message)

    def on_tables(self, message: Message) -> None:
        self._checked()
        self.screen.owe_tables()

    def on_download(self, message: Message) -> None:
        (live, step), kind = self._checked(), entry(message, "kind", str)
        choices = {name: str(text).strip() for name, text in entry(message, "choices", dict).items()}
        with self._busy("Writing the file", stoppable=kind == "report"):
            try:
                if kind == "design":
                    made = downloads.design_file(step, self.workspace)
                elif kind == "report":
                    made = downloads.report(step, live, self.workspace, self._check_stop)
                else:
                    made = downloads.export(kind, choices, live, self.workspace)
            except KeyboardInterrupt:
                raise InputError("The report was stopped.") from None
        self.file = made.file
        warnings = [in_words(text, live.result, self.screen.measures) for text in made.warnings]
        self.send(
            {
                "type": "download",
                "request": message.get("id"),
                "name": made.file.name,
                "summary": made.summary if kind == "design" else in_words(made.summary, None, METRIC),
                "warnings": warnings,
            }
        )
