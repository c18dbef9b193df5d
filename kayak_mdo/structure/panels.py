"""A panel of any section between two frames, by Navier's series for a shallow, orthotropic shell.

The panel is `span` long, and runs from one sheer round to the other, where it is simply supported. With
α = mπ/span along the boat, β = nπ/girth round it, D the bending stiffness and c the inverse of the stretching
stiffness, each harmonic m has these equations for the deflections w of its modes n:

    (bending + α⁴ C stretching⁻¹ C) w = load
    bending    = D11 α⁴ + 2 (D12 + 2 D66) α²β² + D22 β⁴
    stretching = c22 α⁴ + (2 c12 + c66) α²β² + c11 β⁴

C[n, k] is the section's curvature between modes n and k. On a circular arc it is one over the radius, and
diagonal. A chine, a keel or a tunnel is curvature in one place, so it holds the skin just as far as its angle
lets it, and no rule has to say where a panel ends. Curvature along the boat is left out, on the safe side.

The theory is linear. A deflection of more than the thickness is an index, and no prediction.

Arrays are panels × harmonics × 2 × modes × loads, or the tail of that. The 2 is for the modes that are
symmetric about the centreline, and those that are not.
"""

from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array, Number
from kayak_mdo.structure.sections import Sections
from kayak_mdo.structure.smooth import greatest

MODES = np.arange(1, 25).reshape(-1, 2).T
"""Half-waves from sheer to sheer. The shortest is half as wide as a knee, on a kayak."""
HARMONICS = np.array([1.0, 3.0, 5.0, 8.0, 14.0, 25.0])
"""Half-waves along the panel. Loads stand at mid-span, so only odd numbers count."""
_COUNTS = np.array([1, 1, 1, 2, 4, 7])
"""How many odd numbers each of those stands for: 8 is for 7 and 9, and 25 for those from 19 to 31."""
_EVEN_LOAD = np.array([4 / np.pi, -4 / (3 * np.pi), 2 / (5 * np.pi), 0, 0, 0])
"""The series of an even load, at mid-span. It alternates, so half of its last term stands for the rest."""
_ORDERS = np.arange(MODES.max() + 1)
_PHASES = np.array([[np.pi / 2], [0.0]])
"""sin(nπu/2 + phase) is a cosine for the symmetric modes, and a sine for the others."""
_EDGE_SLOPES = np.cos(MODES * np.pi / 2 + _PHASES).round()


def _mode_products() -> Array:
    """Twice the product of two modes, as a sum of cos(kπu): a row for each k."""
    first, second, order = MODES[:, :, None], MODES[:, None, :], _ORDERS[:, None, None, None]
    sign = np.array([1.0, -1.0])[:, None, None]
    return ((abs(first - second) == 2 * order) + sign * (first + second == 2 * order)).reshape(
        len(_ORDERS), -1
    )


_PRODUCTS = _mode_products()
_UNIT = np.eye(MODES.shape[1])


def _ends(sections: Sections) -> Number:
    """Each point's share u of the way from the centreline to the sheer."""
    girths = np.concatenate([np.zeros((len(sections.girth), 1)), sections.lengths.cumsum(1)], axis=1)
    return girths / sections.girth[:, None]


def curvatures(sections: Sections) -> Number:
    """C for each section. It is integrated by parts, so that it needs slopes alone."""
    waves = np.cos(_ends(sections)[..., None] * (np.pi * _ORDERS))
    turns = (sections.slopes / sections.girth[:, None])[:, None, :] @ (waves[:, :-1] - waves[:, 1:])
    return (turns @ _PRODUCTS).reshape(-1, 2, *_UNIT.shape)


def pressure_modes(sections: Sections, pressures: Number) -> Number:
    """Sections × 2 × modes, of a pressure on each segment that is the same on both sides of the boat."""
    half_waves = MODES[0] * (np.pi / 2)
    swept = np.sin(_ends(sections)[..., None] * half_waves) * (2 / half_waves)
    return (pressures[:, None, :] @ (swept[:, 1:] - swept[:, :-1])) * np.array([[1.0], [0.0]])


def _sinc(angle: Number) -> Number:
    return np.sin(angle) / angle


class Response(NamedTuple):
    """At mid-span: panels × places × loads. The strains are those of the neutral plane."""

    deflection: Number
    curvature_along: Number
    curvature_round: Number
    strain_along: Number
    strain_round: Number


class Panels:
    """Several panels and their loads, before their skin is known.

    `half_girth` and `span` have an entry for each panel. `places` are panels × places, as shares of the way
    from the centreline to the sheer. `patches` are three arrays of panels × patches: a force, and the length
    and the width on which it bears. The loads are each patch at each place in turn, and last the `pressure`.
    `hold` is a spring against turning at each panel's sheers, as a multiple of its own D22, in 1/m.
    """

    def __init__(
        self,
        curvature: Number,
        half_girth: Number,
        span: Number,
        places: Number,
        patches: Number,
        pressure: Number,
        hold: Array,
    ) -> None:
        count, self.places = len(span), places
        alpha, beta = HARMONICS * np.pi / span[:, None], MODES * (np.pi / 2) / half_girth[:, None, None]
        self._curvature = curvature[:, None]
        self._alpha2, self._beta2 = (alpha * alpha)[:, :, None, None], (beta * beta)[:, None]
        self._shapes = np.sin(places[:, :, None, None] * (MODES * (np.pi / 2)) + _PHASES).reshape(
            count, -1, MODES.size
        )

        tilts = beta * _EDGE_SLOPES
        self._edges = (tilts[..., None] * tilts[:, :, None] * (2 * hold / half_girth)[:, None, None, None])[
            :, None
        ]

        force, length, width = patches
        along = _sinc(alpha[..., None] * length[:, None] / 2) * _COUNTS[:, None]
        along = along * (2 * force / (span * half_girth)[:, None])[:, None]
        across = _sinc(beta[..., None] * width[:, None, None] / 2)
        at_places = np.sin(places[:, None, None] * (MODES[..., None] * (np.pi / 2)) + _PHASES[..., None])
        spots = along[:, :, None, None, :, None] * (across[..., None] * at_places[..., None, :])[:, None]
        even = pressure[:, None, :, :, None] * _EVEN_LOAD[:, None, None, None]
        self._loads = np.concatenate([spots.reshape(*spots.shape[:4], -1), even], axis=-1)

    def loaded(self, stretching: Number, bending: Number) -> tuple[Response, Number]:
        """The response of skins with these A and D, and the push in N/m that buckles each."""
        a11, a22, a12, a66 = (stretching[:, entry, None, None, None] for entry in range(4))
        d11, d22, d12, d66 = (bending[:, entry, None, None, None] for entry in range(4))
        determinant = a11 * a22 - a12 * a12
        c11, c22, c12 = a22 / determinant, a11 / determinant, -a12 / determinant
        alpha2, beta2, curvature = self._alpha2, self._beta2, self._curvature
        alpha4, both, beta4 = alpha2 * alpha2, alpha2 * beta2, beta2 * beta2
        as_plate = d11 * alpha4 + (2 * d12 + 4 * d66) * both + d22 * beta4
        airy = (alpha2 / (c22 * alpha4 + (2 * c12 + 1 / a66) * both + c11 * beta4))[..., None]
        as_shell = curvature @ (airy * alpha2[..., None] * curvature)
        flexibility = np.linalg.inv(as_shell + as_plate[..., None] * _UNIT + d22[..., None] * self._edges)

        deflections = flexibility @ self._loads
        stress_function = airy * (curvature @ deflections)
        summed = deflections.sum(1)
        by_mode = (
            summed,
            (deflections * alpha2[..., None]).sum(1),
            summed * beta2[:, 0, :, :, None],
            (stress_function * (c11 * beta2 + c12 * alpha2)[..., None]).sum(1),
            (stress_function * (c12 * beta2 + c22 * alpha2)[..., None]).sum(1),
        )
        response = Response(*(self._shapes @ one.reshape(len(one), MODES.size, -1) for one in by_mode))

        # A push N buckles the panel when N α² is the least eigenvalue of its stiffness. The fourth root of
        # the sum of the flexibility's eigenvalues, each to the fourth power, is a smooth bound on the safe
        # side.
        squared = flexibility @ flexibility
        softest = (squared * squared).reshape(len(squared), len(HARMONICS), -1).sum(2) ** 0.25
        return response, 1 / greatest(softest * alpha2[:, :, 0, 0], axis=1)
