"""A decked box, whose volumes and clearances have closed forms."""

import numpy as np
import pytest

from kayak_mdo.hull.deck import Cockpit, Deck
from kayak_mdo.hull.family import station_fractions
from kayak_mdo.hull.surface import Hull


@pytest.fixture
def box():
    """4 × 0.6 × 0.25 m, with a ridge 0.1 m high, and a cockpit of 0.8 × 0.45 m unless another is given."""

    def make(cockpit=(0.43, 0.63, 0.75, 0.0), ridge=0.1, depth=0.25):
        rows = np.ones((65, 1))
        y, z, deck = rows * [0, 0.3, 0.3], rows * [0, 0, depth], Deck(0 * rows, ridge * rows)
        return Hull(4 * station_fractions(), y, z, deck=deck, cockpit=cockpit and Cockpit(*cockpit))

    return make


@pytest.fixture
def outputs():
    """A component's outputs by name, with its inputs at these values or at their defaults."""

    def run(component, given=None):
        values = {"hull:length": 4.0, "water:density": 1000.0, **(given or {})}
        found = component.evaluate(*(values.get(one.name, one.default) for one in component.inputs))
        return {one.name: value for one, value in zip(component.outputs, found, strict=True)}

    return run
