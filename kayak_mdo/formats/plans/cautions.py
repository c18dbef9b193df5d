"""What someone should know of a boat before cutting wood for it. A plan carries these on its first page."""

import re
from pathlib import Path

import numpy as np

from kayak_mdo.core.exhibits import UNSAFE, Serious, Verdict
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.units import show
from kayak_mdo.formats.files import excerpt
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.hull.layout import DRAWN, LAYOUT, OPEN
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.bulkheads import FORWARD_BULKHEAD
from kayak_mdo.interior.clearances import Fit
from kayak_mdo.interior.people import second_cockpit_of, with_defaults
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.stability.seat import CG_ABOVE_SEAT, STATURE
from kayak_mdo.study.result import RESULT_FILE, Result, load_result

LEAST_FREEBOARD = 0.2
"""As a share of the depth. An assumption: with less, a ripple comes aboard."""
_LOWEST_SEAT = 0.02
_PADDLED = 40.0
"""In kilograms, all up. A lighter boat is taken for a model, with nobody in it."""
_PADDLERS_SHARE = 0.75
_SQUEEZE = 0.01
"""In metres. People of one height and weight differ by more than this."""

# A result keeps its warnings as sentences. One that none of these recognises, such as a user's own, is kept.
_NOT_THE_BOAT = ("paddle", "effort:", "outing:", "motor:", "battery:", "propeller:", "plywood:sheets_used")
_THE_OUTING = re.compile(
    r"\b(strokes?|effort|outing|power|fitness|physiolog\w*|fatigue|blades?|drag|Froude|Reynolds|"
    r"form factor|CFD|KAPER|Savitsky|wind|current|headway|"
    r"motor|battery|propeller|round hull|optim\w+|water's properties)\b",
    re.IGNORECASE,
)
_THE_BOAT = re.compile(r"\b(GM|capsiz\w*|freeboard|sinks?|swamp\w*|trims?|overloaded|weak|gunwale)\b")
_JUDGED_AGAIN = re.compile(r"(is hard to bend|cannot be bent) from|from the lines as drawn")


def result_at(source: str | Path) -> Result | None:
    """The result that a hull is read from, if it is read from one."""
    source = Path(source)
    folder = source.parent if source.name in ("hull.json", RESULT_FILE) else source
    return load_result(folder) if (folder / RESULT_FILE).is_file() else None


def result_cautions(result: Result) -> list[str]:
    """Why the result is no answer, and the limits and warnings that bear on the boat that is to be built."""
    said: list[str] = []
    if not result.solved:
        said.append(
            Serious(_brief(f"This result is {result.status}, so its hull is no answer. {result.message}"))
        )
    broken = [name for name, limit in result.constraints.items() if limit.get("violated")]
    if broken := [name for name in broken if not name.startswith(_NOT_THE_BOAT)]:
        said.append(Serious(_brief(f"This design breaks its limits on {', '.join(broken)}.")))
    said += [
        Serious(_brief(f"{one.topic}: {one.words}. {one.why}")) for one in result.verdicts if _stops(one)
    ]
    for warning in map(str, result.warnings):
        if not _JUDGED_AGAIN.search(warning) and (
            _THE_BOAT.search(warning) or not _THE_OUTING.search(warning)
        ):
            said.append(Serious(_brief(warning)) if warning in result.serious else _brief(warning))
    return sorted(said, key=lambda sentence: not isinstance(sentence, Serious))


def _stops(verdict: Verdict) -> bool:
    """A plan judges the strength of its own plywood, and an outing that is too hard is no fault of
    the boat.
    """
    return verdict.level == UNSAFE and verdict.topic not in ("Strong enough", "How fast", "How long")


def _brief(sentence: str) -> str:
    return excerpt(sentence, 600).strip()


def fit_cautions(layout: Layout) -> list[str]:
    """Whether the crew fits between the parts, for a hull whose design has not judged that."""
    if not layout.crew:
        return []
    hull, fit = layout.hull, Fit(layout.hull, crew=len(layout.crew))
    stated = {
        LAYOUT.name: DRAWN if layout.decked else OPEN,
        FORWARD_BULKHEAD.name: layout.end_bulkheads[1] or 1.0,
    }
    values = with_defaults(fit.extra_inputs, {**layout.values, **second_cockpit_of(hull), **stated})
    rooms = zip(
        ("hips", "legs", "thighs", "feet"),
        fit.evaluate(hull.y, hull.z, hull.length, *values.values()),
        strict=False,
    )
    short = [f"{-1000 * room:.0f} mm for the {part}" for part, room in rooms if room < -_SQUEEZE]
    return [Serious(f"The crew does not fit: this boat lacks {', and '.join(short)}.")] if short else []


def load_cautions(hull: Hull, waterline: float | None, *, stability: bool = True) -> list[str]:
    """Whether the hull is overloaded at this waterline, or unstable even under a paddler on its floor."""
    if waterline is None or waterline <= hull.z.min():
        return []
    with np.errstate(all="ignore"):
        afloat = hydrostatics(hull, waterline)
    mass, freeboard, said = afloat.volume * DENSITY.default, hull.z[:, -1].min() - waterline, []
    if freeboard < LEAST_FREEBOARD * hull.depth:
        left = f"only {1000 * freeboard:.0f} mm of freeboard" if freeboard > 0 else "its sheer under water"
        said.append(f"The boat is overloaded: at {show(mass, 'kg', 3)} all up, it has {left}.")
    # The rest of the weight is put at a third of the depth.
    paddler = _LOWEST_SEAT + CG_ABOVE_SEAT * STATURE.default
    gm = afloat.kb + afloat.bm - _PADDLERS_SHARE * paddler - (1 - _PADDLERS_SHARE) * hull.depth / 3
    if stability and mass > _PADDLED and gm <= 0:
        said.append(
            f"The boat is unstable: at {show(mass, 'kg', 3)} all up, GM is about {show(gm, 'm', 2)} "
            "even with the paddler seated on the floor. Run analyze with your own load."
        )
    return [Serious(sentence) for sentence in said]
