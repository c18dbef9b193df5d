"""Give a craft an outrigger. The ama has the same components as any hull, under its own names."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from kayak_mdo.core.component import Component, Values, clone
from kayak_mdo.core.drag import CALIBRATED, PANEL
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.components import FamilyHull, Flotation, UprightHydrostatics
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import DISPLACEMENT
from kayak_mdo.race.outrigger import (
    HULL_LOAD,
    CalibratedInterference,
    Interference,
    OutriggerMass,
    PairStability,
    SharedLoad,
    of_ama,
)
from kayak_mdo.resistance.models import water_drag
from kayak_mdo.resistance.thin_ship.waves import WaveResistance
from kayak_mdo.stability.heel import Metacentre


def _renamed(original: Component, rename: Callable[[Variable], Variable]) -> Any:
    """The component, with its variables under other declarations."""
    twin = clone(original)
    twin.inputs, twin.outputs = (
        [rename(one) for one in side] for side in (original.inputs, original.outputs)
    )
    twin.evaluate, twin.differentiate = original.evaluate, original.differentiate
    return twin


def _for_the_ama(original: Component) -> Any:
    """One of a hull's components, at work on the ama. Only its warnings are fit to say of an ama."""
    twin = _renamed(original, of_ama)
    twin.warnings = partial(_ama_warnings, original)
    twin.faults = twin.exhibits = twin.doubts = twin.attachments = None
    return twin


def _ama_warnings(original: Any, values: Values) -> Iterator[str]:
    if hasattr(original, "warnings"):
        own = {
            f"hull:{name.removeprefix('ama:')}": values[name] for name in values if name.startswith("ama:")
        }
        yield from (f"Of the ama: {sentence}" for sentence in original.warnings({**values, **own}))


def with_outrigger(components: Sequence[Any], grid: Hull, drag: str) -> list[Any]:
    """A craft's built-in components, changed so that an ama of the hull family carries part of the load."""
    source = FamilyHull()
    afloat = [source, Flotation(source.grid), UprightHydrostatics(source.grid)]
    # An ama is too small a part of the drag to be worth the panel method's time.
    drag = CALIBRATED if drag == PANEL else drag
    ama = [_for_the_ama(one) for one in (*afloat, *water_drag(drag, source.grid))]
    # KAPER has no waves to interfere.
    waves = [one for one in (*components, *ama) if isinstance(one, WaveResistance)]
    return [
        *(one for one in components if not isinstance(one, Flotation | Metacentre)),
        _renamed(Flotation(grid), lambda variable: HULL_LOAD if variable is DISPLACEMENT else variable),
        *ama,
        OutriggerMass(),
        SharedLoad(grid, source.grid),
        *([Interference(*waves)] if waves else []),
        *([CalibratedInterference()] if drag == CALIBRATED else []),
        PairStability(),
    ]
