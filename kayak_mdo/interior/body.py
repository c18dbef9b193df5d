"""The sizes of a seated person, from stature, mass and sex.

Adults follow least-squares fits to the US Army's survey ANSUR II (2012; 4,082 men and 1,986 women). Children
follow fits to "Anthropometry of infants, children, and youths to age 18" (Snyder and others, 1977; ages 5 to
15). One person differs from the fit by about 1.6 cm in the hips, 3 cm in the legs and 1 cm in the feet.
"""

from typing import NamedTuple

from kayak_mdo.core.dual import Number, maximum, smooth_step

# In mm: a constant, then so much for each metre of stature, for each kg, and for a woman.
_ADULT = {
    "hips": (253.029, -29.478, 2.082, 52.882),
    "leg": (6.413, 599.172, 0.836, 5.516),
    "thigh": (158.596, -38.052, 1.037, 0.963),
    "knee": (50.264, 281.015, 0.867, 23.945),
    "foot": (44.128, 120.171, 0.187, -6.21),
    "foot_breadth": (57.55, 16.871, 0.172, -3.942),
    "sitting_height": (220.428, 392.493, 0.1, -9.748),
    "shoulder_height": (132.095, 244.443, 0.484, 0.266),
    "shoulders": (425.319, -59.294, 2.213, -28.365),
    "arm": (89.982, 378.577, 0.667, -7.703),
}
# That survey has no leg length and no foot breadth. Here the leg is 0.967 × (buttock to knee + knee height),
# and the foot's breadth 0.372 × its length, as they are in the adult fits.
_CHILD = {
    "hips": (147.354, 10.256, 2.922, 0.0),
    "leg": (-68.09, 652.086, 0.822, 0.0),
    "thigh": (76.625, -4.983, 1.361, 0.0),
    "knee": (-24.867, 326.826, 0.899, 0.0),
    "foot": (22.878, 136.086, 0.105, 0.0),
    "foot_breadth": (8.511, 50.624, 0.039, 0.0),
    "sitting_height": (190.547, 363.787, 1.021, 0.0),
    "shoulder_height": (87.351, 240.656, 1.007, 0.0),
    "shoulders": (172.453, 51.22, 2.587, 0.0),
    "arm": (31.341, 384.927, 0.358, 0.0),
}
GROWING_UP = 1.4, 1.55
"""In metres of stature: between these the child's fits fade into the adult's."""
LIGHTEST_PERSON, HEAVIEST_PERSON = 12.0, 160.0
"""In kg. Any other "paddler" is likely to be the rest of a total mass: nobody, or several people."""

# Both surveys measured bare people sitting upright. These allowances are assumptions.
CLOTHING, SHOE = 0.01, 0.02
"""In metres: what clothes add to a breadth, and what a shoe adds to the foot's length and to the leg's."""
SQUEEZE = 0.95
"""Hips that spread on a flat bench take this share of that breadth between the sides of a seat."""
BENT_KNEES = 0.96
"""The share of a straight leg's length that it reaches with the knees braced."""
BACK_TO_WEIGHT = 0.14
"""From the seat's back forward to the centre of the weight, which `seat:position` names; of stature."""


class Body(NamedTuple):
    """A dressed and shod person, in metres.

    `legs` is from the seat's back to the soles, and `knee` from there to the kneecaps. `thigh` is its
    thickness above the seat, and both heights are above the seat. `arm` is from the back to the grip.
    """

    stature: Number
    hips: Number
    legs: Number
    thigh: Number
    knee: Number
    foot: Number
    foot_breadth: Number
    sitting_height: Number
    shoulder_height: Number
    shoulders: Number
    arm: Number

    @property
    def back(self) -> Number:
        """How far the seat's back is behind the centre of the weight."""
        return BACK_TO_WEIGHT * self.stature


def measured(size: str, stature: Number, mass: Number, female: Number = 0.0) -> Number:
    """One size of the bare body in metres, as the surveys give it."""
    adult, child = (
        constant + by_stature * stature + by_mass * mass + by_sex * female
        for constant, by_stature, by_mass, by_sex in (_ADULT[size], _CHILD[size])
    )
    millimetres = child + smooth_step(stature, *GROWING_UP) * (adult - child)
    return maximum(millimetres, 10.0) / 1000  # Far outside the surveys, a straight line could pass zero.


def body_of(stature: Number, mass: Number, female: Number = 0.0) -> Body:
    def bare(size: str) -> Number:
        return measured(size, stature, mass, female)

    return Body(
        stature,
        hips=SQUEEZE * bare("hips") + CLOTHING,
        legs=BENT_KNEES * bare("leg") + SHOE,
        thigh=bare("thigh") + CLOTHING,
        knee=bare("knee"),
        foot=bare("foot") + SHOE,
        foot_breadth=bare("foot_breadth") + CLOTHING,
        sitting_height=bare("sitting_height"),
        shoulder_height=bare("shoulder_height"),
        shoulders=bare("shoulders") + CLOTHING,
        arm=bare("arm"),
    )
