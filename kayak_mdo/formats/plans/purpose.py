"""The first page of a builder's book: what the boat is for, and whether it is fit for that."""

from collections.abc import Sequence

from kayak_mdo.core.exhibits import Verdict
from kayak_mdo.formats.plans.paper.drawing import Rule
from kayak_mdo.hull.layout import USE
from kayak_mdo.paddle.crew import members
from kayak_mdo.plywood.plan import Plan
from kayak_mdo.stability.seat import GEAR_MASS

_USES = {
    "fishing": "fishing",
    "standing": "fishing, standing up",
    "recreation": "short outings on sheltered water",
    "touring": "touring",
    "sea": "the sea",
    "tripping": "canoe trips",
    "racing": "racing",
}
_STRENGTH = "Strong enough"


def particulars(plan: Plan, rule: Rule) -> list[tuple[str, str]]:
    layout, hull, values = plan.layout, plan.layout.hull, plan.layout.values
    sizes = f"{rule.boat(hull.length)} long, {rule.brief(hull.beam)} wide and {rule.brief(hull.depth)} deep"
    cost = sum(item.cost for item in plan.bill)
    made = [
        ("Sizes", sizes),
        ("Weight", f"About {rule.mass(plan.mass)}, finished"),
        (
            "Cost",
            f"About {round(cost, -1):,.0f} in materials at the bill's prices, with {len(plan.sheets)} sheets "
            "of plywood",
        ),
    ]
    if not layout.crew:
        return [("Boat", "A bare shell: this hull is no kayak or canoe"), *made]

    if layout.decked:
        kind = "sit-on-top kayak" if layout.has_well else "decked kayak"
    else:
        kind = "open boat" if any(panel.kind == "transom" for panel in plan.panels) else "open canoe"
    use = _USES.get(USE.word(round(values.get(USE.name, 0))))
    boat = f"A {'tandem' if len(layout.crew) > 1 else 'solo'} {kind}, of stitched and glued plywood"
    masses = [values[one.mass.name] for one in members(len(layout.crew))]
    seats = [""] if len(masses) == 1 else [" aft", " forward"]
    people = [
        f"{rule.mass(mass, 0)} and {rule.boat(person.body.stature)} tall{seat}"
        for mass, person, seat in zip(masses, layout.crew, seats, strict=True)
    ]
    load = f"{rule.mass(sum(masses), 0)} of crew"
    if GEAR_MASS.name in values:
        load += f" and {rule.mass(values[GEAR_MASS.name], 0)} of gear"
    if "hull:capacity" in values:
        load += f"; at most {rule.mass(values['hull:capacity'], 0)} of the two together"
    return [
        ("Boat", f"{boat}, for {use}" if use else boat),
        ("Crew", "; ".join(people)),
        ("Load", load),
        *made,
    ]


def verdict_rows(plan: Plan, verdicts: Sequence[Verdict]) -> list[tuple[str, str]]:
    """The design's verdicts, with its strength judged again in the plywood of these plans."""
    rows = [(one.topic, f"{one.words}. {one.why}") for one in verdicts if one.topic != _STRENGTH]
    if plan.layout.crew and not rows:
        rows = [("On the water", "Not judged. Run the case day_out on this hull, and export its result.")]
    return [*rows, (_STRENGTH, plan.strength.words if plan.strength else "Not judged.")]
