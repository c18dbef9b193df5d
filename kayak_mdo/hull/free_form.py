"""Any hull, deformed by B-splines, as the source of a model's surface."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse import vstack

from kayak_mdo.core.component import Component, Vector
from kayak_mdo.core.dual import Array, Number
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import deck_variables, surface_variables
from kayak_mdo.hull.deformation import Deformation, flat_panel_seams
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.topsides import CHANGES, DECK_CHANGES, SHEER_CHANGES, Topsides, with_a_deck

BREADTH_CHANGES = Variable(
    "hull:breadth_changes", None, "Share by which each control point widens the hull", 0.0, (-0.9, 3)
)
KEEL_CHANGES = Variable(
    "hull:keel_changes", None, "Share by which each control point deepens the hull", 0.0, (-0.9, 3)
)
ROUGHNESS = Variable("hull:roughness", None, "Mean squared curvature of the changes; a parabola has 1")
HOLLOW = Variable("hull:added_hollow", "m", "Deepest new hollow, under a batten")
TUMBLEHOME = Variable("hull:added_tumblehome", "m", "Most that a side newly leans inwards, along a batten")
WIDENING = Variable("hull:added_beam", "m", "Growth of the beam")

FEWEST_VARIABLES, MOST_VARIABLES = 20, 200


class FreeFormHull(Component):
    """A hull with up to `variables` control points that widen it and move its keel. All 0 leaves it as it is.

    The length is kept. `hull:breadth_changes` runs from stern to bow and, at each place, from keel to sheer.
    If `developable`, a hull of flat panels keeps them straight in section.
    """

    def __init__(self, hull: Hull, variables: int = 60, *, developable: bool = False) -> None:
        super().__init__()
        if not FEWEST_VARIABLES <= variables <= MOST_VARIABLES:
            raise InputError(
                f"A free-form hull takes {FEWEST_VARIABLES} to {MOST_VARIABLES} variables, not {variables}."
            )
        self.grid, self.variables = replace(hull, z=hull.z - hull.z.min()), variables
        self.developable = developable
        up = max(3, round(variables**0.5 / 2))
        along = variables // (up + 1)
        self.deformation = Deformation(self.grid, along, up, flat_panel_seams(hull) if developable else ())
        length = v.LENGTH.but(default=float(hull.length))
        self.inputs = (BREADTH_CHANGES.shaped(along, up), KEEL_CHANGES.shaped(along), length)
        self.outputs = (*surface_variables(self.grid), v.BEAM, ROUGHNESS, HOLLOW, TUMBLEHOME, WIDENING)
        self._topsides = Topsides(self.grid)
        self._deck: Sequence[Variable] = ()

    def with_topsides(self, deck: bool) -> "FreeFormHull":
        """This source with the inputs that move its sheer, and with `deck` its deck too."""
        source = self.starting_from(with_a_deck(self.grid) if deck else self.grid)
        source._deck = deck_variables(source.grid) if deck else ()
        source.inputs, source.outputs = (*source.inputs, *CHANGES), (*source.outputs, *source._deck)
        return source

    def starting_from(self, hull: Hull) -> "FreeFormHull":
        """The same freedom, on another hull."""
        return FreeFormHull(hull, self.variables, developable=self.developable)

    def evaluate(self, breadths: Array, keel: Array, length: Number, *topsides: Number) -> Sequence[Number]:
        changes = np.append(breadths, keel)
        y, z = self.deformation.surface(changes)
        measures = [self.deformation.roughness(changes), *self.deformation.excesses(changes)]
        found = y, self._topsides.heights(z, topsides), 2 * y.flat[np.argmax(y.real)]
        deck = [variable.default for variable in self._deck]
        if deck:
            deck[0] = self._topsides.rises(deck[0], topsides)
        return *found, *(value for value, _ in measures), *deck

    def setup_partials(self) -> None:
        """None are declared. Most of a gradient's passes reach only a measure, and can skip the surface."""
        self._surface = vstack([self.deformation.by_y, self.deformation.by_z], format="csr")
        self._surface_turned = self._surface.T.tocsr()
        self._measured: tuple[bytes, Array] = (b"", np.empty(0))

    def _measure_slopes(self, changes: Array) -> Array:
        if changes.tobytes() != self._measured[0]:
            shape = self.deformation
            by_beam = 2 * shape.by_y[np.argmax(shape.surface(changes)[0])].toarray().ravel()
            others = (slopes for _, slopes in (shape.roughness(changes), *shape.excesses(changes)))
            self._measured = changes.tobytes(), np.array([by_beam, *others])
        return self._measured[1]

    def compute_jacvec_product(self, inputs: Vector, d_inputs: Vector, d_outputs: Vector, mode: str) -> None:
        changed, points = [one.name for one in self.inputs[:2]], self._surface.shape[0]
        measures = self._measure_slopes(np.concatenate([inputs[name].real.ravel() for name in changed]))
        outputs = self.outputs[: len(self.outputs) - len(self._deck)]
        self._topsides_product(d_inputs, d_outputs, mode)
        if mode == "fwd":
            moves = _gathered(d_inputs, self.inputs[:2])
            _add_to(d_outputs, outputs, np.append(self._surface @ moves, measures @ moves))
            return
        effects = _gathered(d_outputs, outputs)  # The surface leads the outputs.
        moves = effects[points:] @ measures
        if effects[:points].any():
            moves += self._surface_turned @ effects[:points]
        _add_to(d_inputs, self.inputs[:2], moves)

    def _topsides_product(self, d_inputs: Vector, d_outputs: Vector, mode: str) -> None:
        for changes, output, modes in (
            (SHEER_CHANGES, v.HEIGHTS.name, self._topsides.sheer),
            (DECK_CHANGES, v.DECK_RISES.name, self._topsides.deck),
        ):
            for change, moves in zip(changes, modes, strict=True):
                if change.name in d_inputs and output in d_outputs:
                    if mode == "fwd":
                        d_outputs[output] += d_inputs[change.name] * moves
                    else:
                        d_inputs[change.name] += np.vdot(moves, d_outputs[output])


def _gathered(vector: Vector, variables: Sequence[Variable]) -> Array:
    """Their seeds end to end. One that OpenMDAO has left out of this pass is zero."""
    return np.concatenate(
        [
            vector[one.name].ravel() if one.name in vector else np.zeros(np.size(one.default))
            for one in variables
        ]
    )


def _add_to(vector: Vector, variables: Sequence[Variable], entries: Array) -> None:
    ends = np.cumsum([np.size(one.default) for one in variables])
    for variable, part in zip(variables, np.split(entries, ends[:-1]), strict=True):
        if variable.name in vector:
            vector[variable.name] += part.reshape(vector[variable.name].shape)
