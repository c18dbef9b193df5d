"""The checks' figures as a few plain verdicts. Each level comes from the limits of the boat's use."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from kayak_mdo.core.component import Values
from kayak_mdo.core.exhibits import (
    GOOD,
    NOT_JUDGED,
    OFF_ITS_BEST,
    UNSAFE,
    Axis,
    Exhibit,
    Level,
    Table,
    Verdict,
    worst,
)
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.limits import Limit
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.layout import BOARD, DECKED, LAYOUT, OPEN, SIT_ON_TOP, USE, layout_of
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior import clearances as fit
from kayak_mdo.interior import swamping
from kayak_mdo.interior.body import HEAVIEST_PERSON
from kayak_mdo.paddle.crew import PADDLER_MASS, crew_in, members
from kayak_mdo.stability import angling, balance, capacity, chop, trim
from kayak_mdo.stability.heeled import CAPSIZE_HEEL
from kayak_mdo.structure import judging
from kayak_mdo.uses import feel
from kayak_mdo.uses.uses import LANDING, STANDING, use_named

_NO_ROOM = {
    fit.HIPS: "the seat or the cockpit is {} too small for the hips",
    fit.LEGS: "the legs need {} more",
    fit.THIGHS: "the deck is {} too low for the thighs",
    fit.FEET: "the feet need {} more",
}
_SHIPS_WATER = {
    OPEN: "leaves the gunwale {} clear",
    DECKED: "leaves the cockpit's rim 6 cm clear when the boat rocks 10°",
    SIT_ON_TOP: "brings the well's floor down to the water",
    BOARD: "leaves the deck {} clear",
}


def verdict_exhibits(hull: Hull, values: Values, crew_known: bool = True) -> Iterator[Exhibit]:
    """The verdicts that the boat's use asks for, and tables of the rest, from every check's outputs."""
    judge = _Judge(hull, values)
    load, dry, landing, standing = judge.load(), judge.dry(), judge.landing(), judge.standing()
    if crew_known or values[PADDLER_MASS.name] <= HEAVIEST_PERSON:
        yield from (judge.fits(), judge.steady())
    else:
        why = (
            f"That mass is more than one person's. Give {PADDLER_MASS.name}, and paddler2:mass for a second."
        )
        yield from (Verdict(topic, NOT_JUDGED, "Not judged", why) for topic in ("Fits", "Steady"))
    yield from map(judge.unless_undrawn, (load, dry, judge.swamped()))
    if angling.BALANCED_LANDING.name in judge.limits:
        yield landing
    if angling.STANDING_HEEL.name in judge.limits:
        yield standing
    elif judge.layout == SIT_ON_TOP:
        # Its owner will wonder, but a boat that is not meant for standing in is no worse for it.
        yield standing if standing.level == GOOD else replace(standing, level=NOT_JUDGED)
    enough, why = judging.verdict(values)
    if enough is not None:
        answer = f"{'Yes' if enough else 'No'}, {judging.built_of(values, decked=judge.layout != OPEN)}"
        yield Verdict("Strong enough", GOOD if enough else UNSAFE, answer, why)
    yield Table(
        "On the water",
        [Axis("Check"), Axis("Verdict"), Axis("Why")],
        [[one.topic, one.words.lower(), one.why] for one in (judge.trim(), load, dry, landing, standing)],
        note="Static checks with our own thresholds. They are no ISO or ABYC rating.",
        brief=0,
    )
    if judge.layout != BOARD:
        yield feel.feel_table(values)


def _centimetres(length: float) -> str:
    return f"{100 * length:.{1 if abs(length) < 0.0095 else 0}f} cm"


def _clear(height: float) -> str:
    return f"{_centimetres(abs(height))} {'clear' if height >= 0 else 'under'}"


def _litres(volume: float) -> str:
    litres = round(1000 * volume)
    return f"{litres:,} {'litre' if litres == 1 else 'litres'}"


def _choose(level: Level, good: str, off_its_best: str, unsafe: str) -> str:
    return {GOOD: good, OFF_ITS_BEST: off_its_best, UNSAFE: unsafe}[level]


class _Judge:
    def __init__(self, hull: Hull, values: Values) -> None:
        self.hull, self.values, self.layout = hull, values, layout_of(hull, values)
        self.use = use_named(values[USE.name])
        self.limits, self.crew = self.use.require, members(crew_in(values))

    def __getitem__(self, variable: Variable) -> float:
        return self.values[variable.name]

    def level(self, *variables: Variable, limits: Mapping[str, Limit] | None = None) -> Level:
        limits = limits or self.limits
        return worst(limits[one.name].level(one, self[one]) for one in variables if one.name in limits)

    def unless_undrawn(self, verdict: Verdict) -> Verdict:
        """A bare hull that has no use is a study of its lines. It is not condemned for having no deck."""
        stated = self[USE] or self[LAYOUT] or self.hull.cockpit
        if stated or self.layout != OPEN or verdict.level == GOOD:
            return verdict
        why = f"No cockpit is drawn. Set {LAYOUT.name} or {USE.name} to have it judged."
        return Verdict(verdict.topic, NOT_JUDGED, "Not judged", why)

    def fits(self) -> Verdict:
        people = " and ".join(
            f"{show(self[one.mass], 'kg', 3)} at {show(self[one.stature], 'm', 3)}" for one in self.crew
        )
        short = [
            words.format(_centimetres(-self[part]))
            for part, words in _NO_ROOM.items()
            if self.level(part) != GOOD
        ]
        if short:
            return Verdict("Fits", UNSAFE, "No", f"For {people}, {'; '.join(short)}.")
        tightest = min(_NO_ROOM, key=self.__getitem__)
        room = max(self[tightest], 0.0)
        why = f"For {people}, the least room is {_centimetres(room)}, for the {tightest.name.split(':')[1]}."
        if self.layout == DECKED and not self.hull.cockpit:
            why += " The hull has no cockpit drawn, so try the real one for size."
        return Verdict("Fits", GOOD, "Yes, snugly" if room < 0.02 else "Yes", why)

    def _skills(self) -> str:
        skills = dict.fromkeys(balance.SKILL.word(self[one.own(balance.SKILL)]) for one in self.crew)
        who = " and ".join(skills)
        if len(self.crew) > 1:
            return f"{who} paddlers"
        return "a beginner" if who == "beginner" else f"an {who} paddler"

    def steady(self) -> Verdict:
        if self.layout == BOARD:
            level = self.level(angling.BALANCED_STANDING, limits=STANDING)
            words = _choose(level, "Yes, standing", "Wobbly when standing", "Not when standing")
            gm = _centimetres(self[angling.BALANCED_STANDING])
            return Verdict("Steady", level, words, f"With {self._skills()} balancing on foot, GM is {gm}.")
        # A use for standing alone has no limits for sitting, and any boat must stay up.
        limits = {**use_named("any").require, **self.limits}
        level = self.level(balance.BALANCED_GM, balance.BALANCED_RESERVE, limits=limits)
        who = self._skills()
        words = _choose(level, f"Yes, for {who}", f"Tippy for {who}", f"No: {who} would capsize")
        return Verdict("Steady", level, words, feel.in_words(self.values))

    def load(self) -> Verdict:
        level, freeboard = self.level(capacity.SPARE_CAPACITY), self[capacity.CAPACITY_FREEBOARD]
        aboard = self[v.DISPLACEMENT] - self[v.HULL_MASS]
        openings = capacity.Openings(self.hull)
        usual = openings.evaluate(*(self.values[one.name] for one in openings.inputs))[0]
        # A freeboard that the user gave is another limit than the layout's. Trim moves it a little too.
        limit = _SHIPS_WATER[self.layout] if abs(freeboard - usual) < 0.005 else "leaves {} of freeboard"
        most = f"{self[capacity.CAPACITY]:.0f} kg {limit.format(_centimetres(freeboard))}"
        why = f"{aboard:.0f} kg is aboard, and {most}."
        if level == GOOD and self.level(trim.TRIM) != GOOD:
            out_of_trim = self.trim()
            return Verdict(
                "Carries the load", out_of_trim.level, out_of_trim.words, f"{out_of_trim.why} {why}"
            )
        return Verdict(
            "Carries the load", level, "Yes" if level == GOOD else "No: it is over its capacity", why
        )

    def trim(self) -> Verdict:
        angle = self[trim.TRIM]
        words = "Floats level" if abs(angle) < 0.5 else f"Down by the {'stern' if angle > 0 else 'bow'}"
        centre = show(self[trim.LCG], "m", 3)
        why = f"It trims {abs(angle):.1f}°, with the weight centred {centre} from the stern."
        return Verdict("Balance", self.level(trim.TRIM), words, why)

    def dry(self) -> Verdict:
        level, clearance = self.level(capacity.CHOP_CLEARANCE), self[capacity.CHOP_CLEARANCE]
        side, bow, stern = (self[one] for one in (chop.FREEBOARD, chop.BOW_FREEBOARD, chop.STERN_FREEBOARD))
        if self.layout in (SIT_ON_TOP, BOARD) and level == UNSAFE:
            level, words = OFF_ITS_BEST, "Waves wash aboard, and drain off"
        else:
            good = "Yes" if min(side, bow, stern) >= 0 else "Yes, with water over the deck"
            words = _choose(level, good, "Takes spray", "No: it ships water")
        why = (
            f"In a chop of {_centimetres(self[chop.WAVE_HEIGHT])} the gunwale is {_clear(side)}, the bow "
            f"{_clear(bow)} and the stern {_clear(stern)}."
        )
        if self.layout == DECKED:
            guard = "rim, with a spray deck," if self[capacity.SPRAY_DECK] else "rim"
            why += f" The cockpit's {guard} is {_clear(clearance)}."
        return Verdict("Dry", level, words, why)

    def swamped(self) -> Verdict:
        level, reserve, margin = self.level(swamping.MARGIN), self[swamping.RESERVE], self[swamping.MARGIN]
        aft, forward = self[swamping.AFT_COMPARTMENT], self[swamping.FORWARD_COMPARTMENT]
        if self.layout in (SIT_ON_TOP, BOARD):
            parts = [f"a sealed hull of {_litres(self[swamping.SEALED])}"]
        else:
            ends = {"aft": aft, "forward": forward}
            parts = [f"{_litres(volume)} sealed {end}" for end, volume in ends.items() if volume > 0.0015]
        parts += [f"{_litres(added)} of foam or bags"] if (added := self[v.FLOTATION]) else []
        listed = " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
        why = f"It has {listed or 'nothing sealed'}"
        why += f". Full of water, it floats {reserve:,.0f} kg more." if reserve > 0 else "."
        if reserve <= 0:
            words = "No: it sinks"
        elif self[swamping.NEEDED] > 1e-6 and reserve < swamping.HOLDING_ON * len(self.crew):
            words = "Barely: it cannot hold up its crew"
        elif self[swamping.NEEDED] > 1e-6:
            words = f"Not level: its {'bow' if forward < aft else 'stern'} sinks"
        else:
            words = "Yes, level" if level == GOOD else "Level, but too low to climb back in"
        if level != GOOD:
            wanted = swamping.MARGIN.parse(self.limits[swamping.MARGIN.name].lower)
            more = math.ceil(1000 * (wanted - margin) / self[DENSITY]) / 1000
            why += f" Add {_litres(more)} of foam or air bags ({v.FLOTATION.name})."
        return Verdict("Floats if swamped", level, words, why)

    def landing(self) -> Verdict:
        level = self.level(angling.BALANCED_LANDING, limits=LANDING)
        words = _choose(level, "Yes, with a margin", "With little to spare", "Not without a brace")
        fish, margin = show(self[angling.FISH_MASS], "kg", 3), max(self[angling.BALANCED_LANDING], 0.0)
        if level == OFF_ITS_BEST and margin < 1:
            words = "Only with care, and with the paddle ready to brace"
        why = f"The boat holds {margin:.2f} times the pull of leaning out with a fish of {fish}."
        return Verdict("Landing a fish", level, words, why)

    def standing(self) -> Verdict:
        heel, freeboard = self[angling.STANDING_HEEL], self[angling.STANDING_FREEBOARD]
        level = self.level(angling.BALANCED_STANDING, limits=STANDING)
        if self.layout != BOARD:  # A board's edge may dip, and no harm done.
            level = worst([level, self.level(angling.STANDING_HEEL, limits=STANDING)])
            level = UNSAFE if freeboard <= 0 else level
        words = _choose(
            level,
            "Steady enough to stand and cast",
            "Stand only with practice, in calm water",
            "Do not stand",
        )
        on_one_foot = (
            "goes over"
            if heel >= CAPSIZE_HEEL
            else f"heels {heel:.0f}°, with the gunwale {_clear(freeboard)}"
        )
        gm = _centimetres(self[angling.BALANCED_STANDING])
        why = f"With the angler balancing, GM is {gm}. With the weight on one foot it {on_one_foot}."
        return Verdict("Standing", level, words, why)
