"""Each of the crew as a jointed figure of their own size, seated or standing, for drawings."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import shapely

from kayak_mdo.core.component import Values
from kayak_mdo.core.dual import Array
from kayak_mdo.hull.layout import BOARD, DECKED, USE, layout_of
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.body import HEAVIEST_PERSON, LIGHTEST_PERSON
from kayak_mdo.interior.clearances import FEET_UPRIGHT, KNEE_LIFT
from kayak_mdo.interior.people import Person, crew_inputs, seated, second_cockpit_of, with_defaults
from kayak_mdo.paddle.crew import PADDLER_MASS, SEAT_HEIGHT, STATURE, crew_in
from kayak_mdo.stability.angling import FLOORBOARDS, STANCE

_VIEWS = {"side": [0, 2], "plan": [0, 1], "front": [1, 2]}
# Shares of stature that the surveys' fits do not give. They only shape the picture.
_HEAD, _NECK, _SHIN, _ARM, _SOLE = 0.058, 0.028, 0.028, 0.024, 0.02
_HIP_HEIGHT, _KNEE_HEIGHT = 0.53, 0.285


class Limb(NamedTuple):
    """A rod with round ends. Its two centres are (x, y, z) points of the hull, in metres."""

    name: str
    start: Array
    end: Array
    radius: float


@dataclass(frozen=True)
class Figure:
    """The limbs of both sides: head, neck, trunk, thigh, shin, foot, arm and forearm."""

    limbs: list[Limb]
    standing: bool = False

    def outlines(self, view: Literal["side", "plan", "front"] = "side") -> list[Array]:
        """The silhouette, as closed curves of (x, z), (x, y) or (y, z) points."""
        axes = _VIEWS[view]
        rods = [
            shapely.MultiPoint([limb.start[axes], limb.end[axes]]).convex_hull.buffer(limb.radius, 4)
            for limb in self.limbs
        ]
        pieces = shapely.get_parts(shapely.union_all(rods))
        return [np.array(ring.coords) for piece in pieces for ring in (piece.exterior, *piece.interiors)]


def figures_of(hull: Hull, values: Values, standing: bool | None = None) -> list[Figure]:
    """The crew that a result's `values` describe, from aft forward.

    The first stands if told to, or else if the boat is a board or is for standing in.
    """
    crew, layout = crew_in(values), layout_of(hull, values)
    known = with_defaults(
        [*crew_inputs(crew), USE, STANCE, FLOORBOARDS], {**second_cockpit_of(hull), **values}
    )
    if standing is None:
        standing = layout == BOARD or USE.word(known[USE.name]) == "standing"
    well = hull.cockpit.floor * hull.depth if hull.cockpit else 0.0
    figures: list[Figure] = []
    for person in seated(known, crew, hull.length, hull.cockpit or (0.5, 0.5, 0.0, 0.0), layout):
        if standing and not figures:
            section = hull.section_at(person.place * hull.length)
            floor = max(well, section[-1 if layout == BOARD else 0, 1]) + known[FLOORBOARDS.name]
            figures.append(_standing(person, person.place * hull.length, floor, known[STANCE.name]))
        else:
            section = hull.section_at(person.soles * hull.length)
            floor = max(well, section[-1 if layout == BOARD else 0, 1])
            figures.append(_seated(person, hull.length, floor, knees_down=layout == DECKED))
    return figures


def figures_to_draw(hull: Hull, values: Values) -> list[Figure]:
    """As `figures_of`, but none unless the values describe people who could sit in a hull of this size."""
    stature, seat, mass = (values.get(one.name) for one in (STATURE, SEAT_HEIGHT, PADDLER_MASS))
    if stature is None or seat is None or mass is None:
        return []
    return (
        figures_of(hull, values)
        if LIGHTEST_PERSON < mass <= HEAVIEST_PERSON and stature < hull.length
        else []
    )


def _seated(person: Person, length: float, floor: float, knees_down: bool) -> Figure:
    body, seat = person.body, person.seat_height
    back, soles, tall = person.seat_back * length, person.soles * length, body.stature
    thigh, aside = body.thigh / 2, body.hips / 2 - body.thigh / 2
    hip = np.array([back + 1.2 * thigh, aside, seat + thigh])
    ankle = np.array([soles - 0.06 * tall, body.foot_breadth / 2, floor + 1.3 * _SHIN * tall])
    # Under a deck the knees are as low as the fit takes them to be. Elsewhere they rise as the legs fold.
    reach, shin = body.knee - 2 * thigh, body.legs - body.knee + thigh
    knee = hip + np.array([reach, 0.0, KNEE_LIFT]) if knees_down else _joint(hip, ankle, reach, shin)
    heel = np.array([ankle[0], ankle[1], floor + _SOLE * tall])
    toe = np.array([soles + 0.02, 1.5 * ankle[1], floor + FEET_UPRIGHT * body.foot - _SOLE * tall])
    upper = _upper_body(person, hip[0], seat)
    return Figure(_both_sides([*_leg(person, hip, knee, ankle, heel, toe), *upper]))


def _standing(person: Person, x: float, floor: float, stance: float) -> Figure:
    body, tall = person.body, person.body.stature
    hip = np.array([x, body.hips / 2 - body.thigh / 2, floor + _HIP_HEIGHT * tall])
    ankle = np.array([x - 0.02 * tall, stance / 2, floor + 2 * _SOLE * tall])
    knee = np.array([x + 0.015 * tall, (hip[1] + ankle[1]) / 2, floor + _KNEE_HEIGHT * tall])
    heel = np.array([ankle[0], ankle[1], floor + _SOLE * tall])
    toe = heel + np.array([body.foot - 2 * _SOLE * tall, 0.0, 0.0])
    upper = _upper_body(person, x, floor + tall - body.sitting_height)
    return Figure(_both_sides([*_leg(person, hip, knee, ankle, heel, toe), *upper]), standing=True)


def _joint(hip: Array, ankle: Array, thigh: float, shin: float) -> Array:
    """The knee, which bends upwards. A leg that is too short to reach lies straight."""
    along = ankle - hip
    distance = float(np.linalg.norm(along))
    ahead = min((thigh**2 - shin**2 + distance**2) / (2 * distance), thigh)
    up = np.array([-along[2], 0.0, along[0]]) / np.hypot(along[0], along[2])
    return hip + along / distance * ahead + up * np.sqrt(max(thigh**2 - ahead**2, 0.0))


def _leg(person: Person, hip: Array, knee: Array, ankle: Array, heel: Array, toe: Array) -> list[Limb]:
    body = person.body
    return [
        Limb("thigh", hip, (hip + knee) / 2, body.thigh / 2),
        Limb("thigh", (hip + knee) / 2, knee, 0.4 * body.thigh),
        Limb("shin", knee, ankle, _SHIN * body.stature),
        Limb("foot", heel, toe, _SOLE * body.stature),
    ]


def _upper_body(person: Person, x: float, seat: float) -> list[Limb]:
    """From the height at which the person sits, or would. The hands are held out as on a paddle."""
    body, tall = person.body, person.body.stature
    trunk, arm, head = 0.6 * body.thigh, _ARM * tall, _HEAD * tall

    def at(forward: float, aside: float, up: float) -> Array:
        return np.array([x + forward, aside, seat + up])

    chest = body.shoulders / 2 - trunk - arm
    shoulder = at(0.02 * tall, body.shoulders / 2 - arm, body.shoulder_height - arm)
    elbow = shoulder + body.arm * np.array([0.22, 0.08, -0.26])
    hand = elbow + body.arm * np.array([0.36, 0.0, 0.06])
    crown = at(0.03 * tall, 0.0, body.sitting_height - head)
    return [
        Limb(
            "trunk",
            at(0, body.hips / 2 - trunk, trunk),
            at(0.02 * tall, chest, body.shoulder_height - 0.8 * trunk),
            trunk,
        ),
        Limb("trunk", at(0, 0, trunk), at(0.02 * tall, 0, body.shoulder_height - 0.8 * trunk), trunk),
        Limb("neck", at(0.02 * tall, 0, body.shoulder_height), crown, _NECK * tall),
        Limb("head", crown - np.array([0, 0, 0.25 * head]), crown, head),
        Limb("arm", shoulder, elbow, 1.1 * arm),
        Limb("forearm", elbow, hand, 0.9 * arm),
    ]


def _both_sides(limbs: list[Limb]) -> list[Limb]:
    mirror = np.array([1.0, -1.0, 1.0])
    beside = [limb for limb in limbs if limb.start[1] or limb.end[1]]
    return [*limbs, *(limb._replace(start=limb.start * mirror, end=limb.end * mirror) for limb in beside)]
