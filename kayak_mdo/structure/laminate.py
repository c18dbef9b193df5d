"""A skin's stiffness and weight from its plies, by classical laminate theory.

Every ply has its grain or its warp along the boat (x) or round it (y), so stretching causes no shear. A skin
that is not symmetric bends about its own neutral plane. Arrays have a row for each zone: bottom, side, deck.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.tape import vector
from kayak_mdo.structure.materials import Material, Ply
from kayak_mdo.structure.smooth import greatest, size

ZONES = ("bottom", "side", "deck")


class Laminate(NamedTuple):
    """`stretching` and `bending` are the matrices A and D, each as its entries 11, 22, 12 and 66.

    The first ply breaks at a strain of 1 / `per_strain`, or at a curvature of 1 / `per_curvature`. Each of
    these has a column for x and one for y. `toughness` is Σ thickness · √strength, which rules use for
    knocks.
    """

    stretching: Number
    bending: Number
    per_strain: Number
    per_curvature: Number
    areal_mass: Number
    thickness: Number
    toughness: Number

    @property
    def along(self) -> Number:
        """The force on a metre of skin that stretches it along the boat, for each unit of strain."""
        return self.stretching[:, 0] - self.stretching[:, 2] ** 2 / self.stretching[:, 1]


def _properties(material: Material) -> Number:
    """Q11, Q22, Q12 and Q66; one over the breaking strain in x and in y; the density; and √strength."""
    along, across, poisson = material.stiffness, material.stiffness_across, material.poisson
    held = 1 / (1 - poisson**2 * across / along)
    moduli = (along * held, across * held, poisson * across * held, material.shear_stiffness)
    brittleness = (along / material.strength, across / material.strength_across)
    return vector([*moduli, *brittleness, material.density, material.strength**0.5])


class Stack:
    """Plies from the outside in, before the thickness of those that are sized is known."""

    def __init__(self, plies: Sequence[Ply]) -> None:
        sized = np.array([ply.thickness is None for ply in plies])
        where = np.array([[True, True, ply.on_deck] for ply in plies]).T
        self._shares = sized * where / (sized * where).sum(axis=1, keepdims=True)
        self._fixed = vector([0.0 if ply.thickness is None else ply.thickness for ply in plies]) * where
        self._properties = vector([_properties(ply.material) for ply in plies])
        # A ply of no thickness, such as glass that is left off, cannot break.
        present = real(self._fixed) + self._shares > 0
        self._brittleness = self._properties[:, 4:6] * present[..., None]
        first = real(self._brittleness).argmax(axis=1)
        self._per_strain = self._brittleness[np.arange(len(ZONES))[:, None], first, np.arange(2)]

    def thickness_for(self, toughness: Number) -> Number:
        """Of the sized plies in each zone, which are taken to give at least a tenth of this toughness."""
        roots = self._properties[:, 7]
        return np.maximum(toughness - self._fixed @ roots, 0.1 * toughness) / (self._shares @ roots)

    def laminate(self, thicknesses: Number) -> Laminate:
        """With this thickness of the sized plies in each zone."""
        each = self._fixed + self._shares * thicknesses[:, None]
        middle = each.cumsum(1) - each / 2
        moduli, sums = self._properties[:, :4], each @ self._properties
        stretching, coupling = sums[:, :4], (each * middle) @ moduli
        neutral = coupling / (stretching + 1e-9)
        bending = (each * (middle * middle + each * each / 12)) @ moduli - coupling * neutral
        farthest = size(middle[..., None] - neutral[:, None, :2], 1e-6) + each[..., None] / 2
        per_curvature = greatest(farthest * self._brittleness, axis=1)
        return Laminate(
            stretching, bending, self._per_strain, per_curvature, sums[:, 6], each.sum(1), sums[:, 7]
        )
