"""Where the bulkheads and the foot braces go. They follow the crew and the cockpits, and not the load."""

from collections.abc import Sequence

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number, maximum, minimum
from kayak_mdo.core.smooth import greatest, least
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import deck_variables
from kayak_mdo.hull.layout import LAYOUT, OPEN, has_cockpit, layout_from
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.people import by_name, crew_inputs, seated, second_cockpit_of, with_defaults
from kayak_mdo.paddle.crew import crew_in

AFT_BULKHEAD = Variable(
    "hull:aft_bulkhead",
    None,
    "Place of the aft bulkhead, as a share of the length from the stern; 0 leaves it out",
    0.3,
    (0, 0.5),
    overridable=True,
    label="Place of the aft bulkhead",
)
FORWARD_BULKHEAD = Variable(
    "hull:forward_bulkhead",
    None,
    "Place of the forward bulkhead, as a share of the length from the stern; 1 leaves it out",
    0.75,
    (0.5, 1),
    overridable=True,
    label="Place of the forward bulkhead",
)
FOOT_BRACES = (
    Variable("fit:foot_brace", None, "Place of the foot brace, as a share of the length from the stern"),
    Variable("fit:foot_brace2", None, "Place of the second paddler's foot brace, as a share of the length"),
)

CLEAR_OF_COCKPIT = 0.06
"""In metres: from a cockpit's end, or a seat's back, to the bulkhead. It leaves room for the coaming."""
BEYOND_SOLES = 0.1
"""In metres: room for the brace and the toes, and to stretch a leg."""
_ROUNDING = 0.001
"""Of the choice between two places, as a share of the length."""


class Bulkheads(Component):
    """As near to the crew as they can stand, since the less there is between them, the less can flood.

    In an open boat they close the tanks under the end decks. With no end decks there are none.
    """

    def __init__(self, grid: Hull, deck_varies: bool = False, crew: int = 1) -> None:
        super().__init__()
        self.crew, cockpit = crew, deck_variables(grid)[1]
        self._cockpit = cockpit.default
        self.inputs = (*([cockpit] if deck_varies else []), v.LENGTH, LAYOUT, *crew_inputs(crew))
        self.outputs = (AFT_BULKHEAD, FORWARD_BULKHEAD, *FOOT_BRACES[:crew])

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        values = by_name(self.inputs, arguments)
        length, cockpit = values[v.LENGTH.name], values.get(v.COCKPIT.name, self._cockpit)
        layout = layout_from(values[LAYOUT.name], cockpit)
        people = seated(values, self.crew, length, cockpit, layout)
        last, first, gap = people[0], people[-1], CLEAR_OF_COCKPIT / length
        if layout == OPEN:
            aft, forward = (last.aft, first.forward) if has_cockpit(cockpit) else (0.0, 1.0)
        else:
            aft, forward = last.seat_back - gap, first.soles + BEYOND_SOLES / length
            if has_cockpit(cockpit):
                aft = least([aft, last.aft - gap], _ROUNDING)
                forward = greatest([forward, first.forward + gap], _ROUNDING)
        return maximum(aft, 0.0), minimum(forward, 1.0), *(one.soles for one in people)


def bulkheads_of(hull: Hull, values: Values | None = None) -> tuple[float, float]:
    """The places of both bulkheads outside a model. `values` are a result's, or settings."""
    values = {**second_cockpit_of(hull), **(values or {}), v.LENGTH.name: float(hull.length)}
    part = Bulkheads(hull, crew=crew_in(values))
    usual = part.evaluate(*with_defaults(part.inputs, values).values())
    places = [one.but(default=place) for one, place in zip(part.outputs[:2], usual[:2], strict=True)]
    aft, forward = with_defaults(places, values).values()
    return float(aft), float(forward)
