"""The uses: for each, the limits that a boat must meet, the chop that it meets and the load that it carries.

The thresholds of balance are set from the stock types, so that each passes its own use with paddlers of 55 to
100 kg. The chops, loads and eases are our own judgement. No standard and no trial stands behind any of them.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from kayak_mdo.core.limits import Limit, at_least, at_most, between
from kayak_mdo.hull.layout import USE

_Case = TypeVar("_Case")
_PREFERENCE = math.inf


@dataclass(frozen=True)
class Use:
    """What a boat is for. Spread its parts into a `Case`, or change a case's use with `applied_to`.

    - `given`: its name, its chop and its load.
    - `require`: its limits. Each has the leeway within which a boat is only off its best.
    - `tailored`: further limits for a case that places the seat, and sizes cockpit and deck to the crew.
    """

    name: str
    words: str
    given: Mapping[str, Any]
    require: Mapping[str, Limit]
    tailored: Mapping[str, Limit] = field(default_factory=dict)

    def applied_to(self, case: _Case) -> _Case:
        """The case with this use in place of its own. What it states for itself stays as it is."""
        stated: Any = case
        old = use_named(stated.given.get(USE.name, _ANY.name))
        given = {name: value for name, value in stated.given.items() if not _is_from(old.given, name, value)}
        own = {
            name: limit
            for name, limit in stated.require.items()
            if limit not in (old.require.get(name), old.tailored.get(name))
        }
        is_tailored = any(stated.require.get(name) == limit for name, limit in old.tailored.items())
        require = {
            **(self.require if self is not _ANY else {}),
            **(self.tailored if is_tailored else {}),
            **own,
        }
        return stated.but(given={**self.given, **given, USE.name: self.given[USE.name]}, require=require)


def _is_from(given: Mapping[str, Any], name: str, value: Any) -> bool:
    return name in given and isinstance(value, str) and value == given[name]


def _balance(first: float, final: float | None = None) -> dict[str, Limit]:
    """In metres. Under 1 cm of GM, or with nothing in hand on its edge, a crew cannot keep the boat up."""
    limits = {"stability:balanced_gm": at_least(first, leeway=first - 0.01)}
    return limits | ({"stability:balanced_reserve": at_least(final, leeway=final)} if final else {})


_LEVEL = {"hull:trim": between("-0.05 deg", "0.05 deg", leeway="3 deg")}


def _cockpit(opening: float) -> dict[str, Limit]:
    """The eases are those that the stock kayaks give the largest of their paddlers."""
    return {
        "fit:hips": at_least("0.02 m", leeway="0.02 m"),
        "fit:thighs": at_least("0.07 m", leeway="0.07 m"),
        "fit:feet": at_least("0.1 m", leeway="0.1 m"),
        # Any wider, and the knees find no grip.
        "fit:rim": Limit("0.03 m", "0.1 m", leeway=_PREFERENCE, settles="hull:cockpit_width"),
        "fit:opening": Limit(opening, opening, leeway=_PREFERENCE, settles="hull:cockpit_length"),
        **_LEVEL,
    }


_KEYHOLE, _ROOMY = _cockpit(0.72), _cockpit(0.95)
_EVERY_BOAT = {
    **{f"fit:{part}": at_least("0 m") for part in ("hips", "legs", "thighs", "feet")},
    "hull:spare_capacity": at_least("0 kg"),
    "hull:chop_clearance": at_least("0.05 m", leeway="0.05 m"),
    "hull:swamped_margin": at_least("0 kg", leeway="5 kg"),
    "hull:trim": between("-1 deg", "1 deg", leeway="2 deg"),
}
# A boat that holds this load is firm on its edge too, so these uses need no limit on that.
LANDING = {"stability:balanced_landing": at_least(1.3, leeway=0.5)}
_ON_FOOT = {"stability:balanced_standing": at_least("0.12 m", leeway="0.12 m")}
STANDING = {**_ON_FOOT, "stability:standing_heel": at_most("14 deg", leeway="6 deg")}
# At sea, each end must hold up a swimmer who climbs back in over it.
_RESCUE = {"hull:swamped_margin": at_least("45 kg", leeway="5 kg")}


def _use(
    name: str,
    words: str,
    chop: tuple[float, float],
    gear: float,
    limits: Mapping[str, Limit],
    tailored: Mapping[str, Limit],
    lean: float = 0.02,
) -> Use:
    """`chop` is a height and a length in metres, and `gear` is in kg. A keyhole cockpit has a spray deck."""
    given = {
        USE.name: name,
        "chop:height": f"{chop[0]} m",
        "chop:length": f"{chop[1]} m",
        "gear:mass": f"{gear} kg",
        "paddler:lean": f"{lean} m",
        "paddler:spray_deck": "yes" if tailored is _KEYHOLE else "no",
    }
    return Use(name, words, given, {**_EVERY_BOAT, **limits}, tailored)


# An angler leans the upper body 14° towards the fish, which moves the whole weight 6 cm.
_USES = (
    _use("fishing", "fishing", (0.25, 4), 15, _balance(0.17) | LANDING, _ROOMY, lean=0.06),
    _use(
        "standing", "standing to fish", (0.25, 4), 15, _balance(0.17) | LANDING | STANDING, _LEVEL, lean=0.06
    ),
    _use("recreation", "recreation", (0.15, 3), 5, _balance(0.17, 0.06), _ROOMY),
    _use("touring", "touring", (0.35, 5), 15, _balance(0.14, 0.055), _KEYHOLE),
    _use("sea", "the sea", (0.5, 6), 20, _balance(0.1, 0.04) | _RESCUE, _KEYHOLE),
    _use("tripping", "canoe tripping", (0.25, 4), 40, _balance(0.2, 0.1), _LEVEL),
    _use("racing", "racing", (0.1, 2), 0, _balance(0.06, 0.02), _KEYHOLE),
    _use("paddleboarding", "paddleboarding", (0.1, 2), 0, _ON_FOOT, _LEVEL),
)
USES = {use.name: use for use in _USES}
_ANY = Use("any", "no stated use", {USE.name: "any"}, _EVERY_BOAT | _balance(0.1, 0.04))
"""A case that names no use has none of these limits, but its verdicts go by them."""


def use_named(name: Any) -> Use:
    """The use with this name or these words, or with this number as the value of `use`."""
    spoken = str(name).strip().lower().replace("_", " ").replace("-", " ")
    named = next((use for use in _USES if use.words == spoken), None)
    return named or USES.get(USE.word(USE.parse(name)), _ANY)
