"""The paddler against real speeds: the rows that set each level of fitness, and the rows that test them.

It prints the level that each setting row asks for beside the one in use, so that `LEVELS` can be chosen again
when the drag changes. The boats are our own stock types at the stated sizes, not the makers' hulls.

Race speeds are medians that we took from the results of the US nationals of 2015 to 2019 and the world
championships of 2018 and 2019 (github.com/lastplanet/Sprint_Results). The club racer was sixth in the sea
kayaks of the Blackburn Challenge of 2014. The rest are paddlers' own reports: on forums.paddling.com, and for
the coach in the blog "100 boats in 100 days". Nobody stated their fitness or their share of effort, so those
are our reading of their words.
"""

from typing import Any, NamedTuple

from harness import report
from scipy.optimize import brentq

from kayak_mdo import Case, Craft, Paddling, solve
from kayak_mdo.hull.imported import ImportedHull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.paddle.person import LEVELS
from kayak_mdo.study.study import Study

CRUISE = {"effort:share": "cruise"}
RACER = {"paddler:mass": 80, "paddler:stature": 1.82, "paddler:age": 25, "gear:mass": 0}
WOMAN = {"paddler:mass": 66, "paddler:stature": 1.7, "paddler:sex": "female"}
SINGLE = {"paddle:kind": "single"}
K2 = (6.5, 0.47, 0.25)


class Row(NamedTuple):
    """`real` is the least and the most that was reported, in m/s, or else one figure."""

    words: str
    real: tuple[float, ...]
    fitness: str
    boat: str
    given: dict[str, Any]
    sizes: tuple[float, ...] = ()
    crew: int = 1

    def study(self) -> Study:
        kind = HULL_TYPES[self.boat]
        hull = kind.hull(*self.sizes)
        usual = {name: kind.settings(hull)[name] for name in ("seat:height", "hull:areal_density")}
        given = {**usual, "gear:mass": 3, "paddler:fitness": self.fitness, **self.given}
        return Study(Case(Craft(Paddling(), hull=ImportedHull(hull), crew=self.crew), given))

    def speed(self) -> float:
        study = self.study()
        study.evaluate()
        return float(study.values["speed"])


def race(words: str, real: float, fitness: str, metres: float, crew: int = 1, **changes: Any) -> Row:
    given = RACER | {"effort:distance": metres} | changes
    return Row(words, (real,), fitness, "k1", given, K2 if crew == 2 else (), crew)


NATIONAL = race("National men, K1, 1 km", 4.01, "national", 1000)
SETTING = (
    Row("A casual paddler cruising a sea kayak", (1.55,), "untrained", "sea_kayak", CRUISE),
    Row(
        "A regular paddler in a sea kayak, for 1.2 h",
        (2.01, 2.16),
        "regular",
        "sea_kayak",
        {"effort:duration": "1.2 h"},
    ),
    Row("A club racer in a sea kayak, for 3.6 h", (2.42,), "club", "sea_kayak", {"effort:duration": "3.6 h"}),
    NATIONAL,
    race("World championships, men, K1, 1 km", 4.66, "world", 1000),
)
TESTING = (
    Row("A casual paddler cruising a recreational kayak", (0.9, 1.35), "untrained", "recreational", CRUISE),
    Row("A casual paddler cruising a fishing kayak", (0.9, 1.35), "untrained", "sit_on_top", CRUISE),
    Row("A casual paddler cruising a 4.3 m kayak", (1.35, 1.55), "untrained", "touring", CRUISE, (4.3,)),
    Row("A coach at ease in a wide sit-on-top", (1.64,), "club", "sit_on_top", CRUISE, (3.96, 0.86)),
    Row("The same coach in a sea kayak", (2.19,), "club", "sea_kayak", CRUISE, (4.88, 0.56)),
    Row(
        "Two cruising a canoe of 4.27 m",
        (1.34, 1.56),
        "regular",
        "canoe",
        CRUISE | SINGLE | {"gear:mass": 30},
        (4.27,),
        2,
    ),
    race("National men, K1, 5 km", 3.60, "national", 5000),
    race("World championships, men, K1, 5 km", 3.78, "world", 5000),
)
C1 = race("C1", 0, "national", 1000, **SINGLE)
RATIOS = (
    ("C1 over K1 (sets the single blade's thrust)", (0.86,), C1, NATIONAL),
    ("K2 over K1 (a test)", (1.07,), race("K2", 0, "national", 1000, 2), NATIONAL),
    ("C2 over C1 (a test)", (1.06,), race("C2", 0, "national", 1000, 2, **SINGLE), C1),
    (
        "Women over men (no independent test: regattas informed the factor)",
        (0.82, 0.93),
        race("Women", 0, "national", 1000, **WOMAN),
        NATIONAL,
    ),
)


def level_for(row: Row) -> float:
    """The level at which the model gives the middle of the row's speeds."""
    study, real = row.study(), sum(row.real) / len(row.real)

    def miss(factor: float) -> float:
        study.evaluate({"paddler:power_factor": factor})
        return float(study.values["speed"]) - real

    return LEVELS[row.fitness] * float(brentq(miss, 0.4, 2.5, xtol=1e-3))


def score(words: str, real: tuple[float, ...], ours: float, more: str = "") -> None:
    nearest = min(max(ours, real[0]), real[-1])
    detail = f"{ours:.2f} against {' to '.join(map(str, real))}{more}"
    report(f"{words}: error", 100 * abs(ours / nearest - 1), "%", at_most=10, detail=detail)


for row in SETTING:
    asked = f"; asks for {level_for(row):.0f} W, and `{row.fitness}` is {LEVELS[row.fitness]:.0f} W"
    score(f"{row.words} (sets a level)", row.real, row.speed(), asked)
for row in TESTING:
    score(f"{row.words} (a test)", row.real, row.speed())
SPRINT = race("National men, K1, 200 m (informed how fast the reserve can be spent)", 4.87, "national", 200)
score(SPRINT.words, SPRINT.real, SPRINT.speed())
for words, real, row, other in RATIOS:
    score(words, real, row.speed() / other.speed())

CHILD = {"paddler:mass": 30, "paddler:stature": 1.35, "paddler:age": 9}
for words, given in (
    ("at a cruise", CRUISE),
    ("all out for an hour", {}),
    ("in a sprint", {"effort:duration": "3 min"}),
    ("for a child of 30 kg at a cruise", CRUISE | CHILD),
    ("for a single blade at a cruise", CRUISE | SINGLE),
):
    case = Row(words, (), "regular", "touring", given).study().case
    best = solve(case.but(vary={"paddle:blade_area": (0.01, 0.5)}, maximize="speed"))
    detail = f"{best['paddle:stroke_rate']:.0f} strokes a minute, {best['speed']:.2f} m/s"
    report(f"The best blade {words}", 1e4 * best["paddle:blade_area"], "cm²", detail=detail)
