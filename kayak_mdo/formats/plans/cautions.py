"""What someone should know of a boat before cutting wood for it. A plan carries these on its first page."""

from pathlib import Path

import numpy as np

from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.units import show
from kayak_mdo.formats.files import excerpt
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.hull.surface import Hull
from kayak_mdo.stability.seat import CG_ABOVE_SEAT, STATURE
from kayak_mdo.study.result import RESULT_FILE, Result, load_result

LEAST_FREEBOARD = 0.2
"""As a share of the depth. An assumption: with less, a ripple comes aboard."""
_LOWEST_SEAT = 0.02
_PADDLED = 40.0
"""In kilograms, all up. A lighter boat is taken for a model, with nobody in it."""
_PADDLERS_SHARE = 0.75


def result_at(source: str | Path) -> Result | None:
    """The result that a hull is read from, if it is read from one."""
    source = Path(source)
    folder = source.parent if source.name in ("hull.json", RESULT_FILE) else source
    return load_result(folder) if (folder / RESULT_FILE).is_file() else None


def result_cautions(result: Result) -> list[str]:
    """Why the result is no answer, the limits that it breaks, and every warning that it gave."""
    said = (
        []
        if result.solved
        else [f"This result is {result.status}, so its hull is no answer. {result.message}"]
    )
    if broken := [name for name, limit in result.constraints.items() if limit.get("violated")]:
        said.append(f"This design breaks its limits on {', '.join(broken)}.")
    return [excerpt(str(sentence), 600).strip() for sentence in (*said, *result.warnings)]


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
    return said
