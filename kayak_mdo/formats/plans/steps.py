"""The steps of building one plywood boat, from the first cut to the launch, each with its picture."""

from collections.abc import Iterator
from typing import NamedTuple

from kayak_mdo.formats.plans import panel_drawings
from kayak_mdo.formats.plans.paper.drawing import Drawing, Rule
from kayak_mdo.formats.plans.views import SKIN, Views
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.cutting.joints import SCARF_SLOPE
from kayak_mdo.plywood.plan import Plan

SAFETY = (
    "Epoxy sensitises the skin, and its dust harms the lungs: wear gloves, keep the air moving, and sand "
    "in a mask. Work above 15 °C (60 °F), and let each step cure before the next. In the pictures, the bow "
    "is to the right and the parts of each step are amber."
)


class Step(NamedTuple):
    title: str
    text: str
    picture: Drawing


def joint_advice(plan: Plan, rule: Rule) -> str:
    """How the pieces of a long panel go together. It is empty if none is in pieces."""
    kind = v.JOINTS[round(plan.shop[v.JOINT])]
    joined = [part.name for part, places in zip(plan.whole, plan.joints, strict=True) if len(places)]
    overlaps = " or ".join(rule.length(SCARF_SLOPE * ply) for ply in dict.fromkeys(plan.stock))
    scarf = (
        f"Each scarf overlaps by {overlaps}, which is {SCARF_SLOPE:g} thicknesses, from the line to the end "
        "of the part: bevel the marked face of one part, and the other face of its mate."
    )
    said = {
        v.SCARF: scarf,
        v.BUTT: "Glue each butt joint's block on the inside.",
        v.PUZZLE: "Puzzle joints have no gap: try one in scrap, and set your cutter's offset by it.",
    }[kind]
    if plan.scarfed:
        names = ", ".join(plan.scarfed)
        said += f" These are too narrow for a {kind} joint, and are scarfed instead: {names}. {scarf}"
    return (
        f"Parts are lettered from the bow. {said} The line through a joint must lie straight."
        if joined
        else ""
    )


def glass_schedule(plan: Plan) -> list[tuple[str, str, str, str]]:
    """A row for each place: the wood, and what goes outside it and inside it."""
    weight = plan.shop[v.GLASS_WEIGHT]
    cloth = (
        f"1 layer of {1000 * weight:.0f} g/m² ({weight / 0.0339:.0f} oz) cloth"
        if weight
        else "2 coats of epoxy"
    )
    sealed = "2 coats of epoxy"
    rows = [
        (panel.name, f"{1000 * panel.thickness:.3g} mm", cloth, sealed if panel.kind == "deck" else cloth)
        for panel in {panel.name: panel for panel in plan.panels}.values()
        if panel.kind != "bulkhead"
    ]
    lapped = "Rounded, and the cloth lapped 50 mm" if weight else "Rounded, and 75 mm tape"
    return [
        ("Place", "Plywood", "Outside", "Inside"),
        *rows,
        ("Every seam", "", lapped, "Fillet, and 75 mm tape"),
        ("Every other part", "", sealed, sealed),
    ]


def steps(plan: Plan, views: Views, rule: Rule) -> Iterator[Step]:
    builder = _Builder(plan, views, rule)
    yield from builder.hull()
    yield from builder.decked() if plan.layout.decked else builder.open()
    yield builder.launch()


class _Builder:
    """It keeps what has been built so far, so that each picture adds to the last."""

    def __init__(self, plan: Plan, views: Views, rule: Rule) -> None:
        self.plan, self.views, self.rule = plan, views, rule
        self.kinds, self.built = {one.kind for one in plan.parts}, set[str]()
        self.is_glassed = bool(plan.shop[v.GLASS_WEIGHT])

    def add(self, title: str, text: str, *new: str) -> Iterator[Step]:
        """A step that adds the parts of these kinds or names, if the boat has any."""
        if set(new) & (self.kinds | {one.name for one in self.plan.parts}):
            yield Step(title, text, self.views.step(self.built, new))
            self.built.update(new)

    def places(self, *kinds: str) -> str:
        """Where the parts of these kinds go, in a sentence."""
        length = self.plan.layout.hull.length
        found = [(one.text, one.x) for part in self.plan.parts if part.kind in kinds for one in part.landings]
        found += [
            (panel.name, panel.boundary[0, 0])
            for panel in self.plan.panels
            if panel.kind == "bulkhead" in kinds
        ]
        listed = "; ".join(
            f"{name}, {self.rule.brief(length - x)}" for name, x in sorted(found, key=lambda one: -one[1])
        )
        return f" From the tip of the bow, measured level: {listed}." if found else ""

    def hull(self) -> Iterator[Step]:
        yield Step(
            "Cut the parts, and join the long panels",
            "Cut outside the lines, drill the holes, and copy every mark to both faces: the inside parts "
            f"go by them. {joint_advice(self.plan, self.rule)} Glue the panels flat on the floor, port on "
            "starboard with plastic between, so that they match. Chamfer the inner half of each edge that "
            "meets another panel.",
            panel_drawings.whole_panels(self.plan, self.rule, text=0.07),
        )
        first, *others = dict.fromkeys(panel.name for panel in self.plan.panels if panel.kind == "hull")
        keel = (
            "Lay the two halves of the bottom face to face, wire them loosely along the keel, and open "
            "them like a book."
            if self.plan.whole[0].paired
            else "The bottom is one piece."
        )
        yield from self.add(
            "Set the bottom in its cradles",
            f"Screw the cradles upright to a level bench, with their centrelines on a string. {keel} Use 1 "
            f"mm copper wire, twisted on the outside.{self.places('cradle')}",
            first,
            "cradle",
        )
        order = f"Add them in this order: {', '.join(others)}." if len(others) > 1 else "Add the two sides."
        transoms = " Wire in each transom between the panels." if "transom" in self.kinds else ""
        yield from self.add(
            "Stitch on the other panels",
            f"{order} Match the station lines, start amidships, and work to both ends on both sides in "
            f"turn. Every hole has its mate across the seam. Close the stems last.{transoms} If an end "
            "resists, wet it with hot water and draw it in slowly.",
            *others,
            "transom",
        )
        self.built.update(SKIN)
        yield from self.add(
            "Wire in the bulkheads and the forms",
            "Stand each astride its line, with its centreline on the keel. A bulkhead is wired through its "
            "holes. Hold a form with a few small screws, and tape its edge so that epoxy does not stick. "
            "Tighten every wire, lay two sticks across the sheer, and sight along them: they must be "
            f"parallel, or the hull is twisted.{self.places('bulkhead', 'form')}",
            "bulkhead",
            "form",
        )
        self.built.discard("form")
        inside = "Then glass the whole inside." if self.is_glassed else "Then coat the inside twice."
        yield Step(
            "Glue the seams",
            "Tack the seams with thickened epoxy between the wires. When that is hard, pull the wires and "
            "take out the forms, with a stick across the sheer in their place. Run a fillet along each "
            "seam (red) and round both faces of each bulkhead, and lay tape over it while it is soft. Fill "
            f"the stems well. {inside} The parts that follow are cut to the bare plywood, so trim them "
            "where they cross a fillet.",
            self.views.step(self.built, (), seams=True),
        )

    def outside(self, then: str = "") -> Step:
        cover = "Drape the cloth dry, wet it out from the keel down, and fill the weave with two more coats."
        self.built.discard("cradle")
        return Step(
            "Sheathe the outside",
            "Turn the boat over. Fill the seams and the holes, round every edge, and sand it all fair. "
            f"{cover if self.is_glassed else 'Tape every seam, and coat the wood twice.'} {then}",
            self.views.step(self.built, SKIN, upside_down=True),
        )

    def decked(self) -> Iterator[Step]:
        yield from self.add(
            "Stand the well's ribs on the bottom",
            "Glue each on its line, and check their tops with a straight edge. Leave the notches open, so "
            "that air and any leak can pass. Coat everything here twice: it will be closed in.",
            "rib",
        )
        yield from self.add(
            "Build the well",
            "Glue the floor on the ribs, with its foot brace's line forward. Bend the walls along its "
            "edges, flush outside, from bulkhead to bulkhead. Fillet, tape and glass the well: it is all "
            "that keeps water out of the hull. For it to drain itself, drill two 25 mm holes straight down "
            "through floor and bottom, between ribs, and glue in plastic tubes. Fit a drain plug low in "
            "the aft bulkhead, under the floor, to empty any leak.",
            "well",
            "wall",
        )
        yield from self.add(
            "Fit the seat and the foot brace",
            "Sit in the hull on a padded floor, and try both places before you glue. Any bearers stand "
            "under the seat's ends and its middle, with number 1 forward. The brace's aft face goes on its "
            "line, with its top at the tick; bevel its ends and fillet it well, or bolt on bought braces "
            f"there.{self.places('seat', 'brace')}",
            "seat",
            "brace",
        )
        yield from self.add(
            "Fit the deck beams",
            "Glue each beam's layers together. Fillet it to the sides astride its line, with its lower "
            f"corners at the ticks.{self.places('beam')}",
            "beam",
        )
        if "lip" in self.kinds:
            yield Step(
                "Make up the deck, with the hatches' lips",
                "Wire and tape the deck's seams on top of the hull, with plastic between, so that it sets "
                "in its shape. Lift it off and turn it over. Round each hatch glue the spacer, flush with "
                "the opening, and then the lip, which stands out to carry the gasket. Coat the underside "
                "twice.",
                self.views.step(("deck",), ("lip",), upside_down=True),
            )
            self.built.add("lip")
        walls = ", and of the well's walls" if "wall" in self.kinds else ""
        hatches = sum(one.name.endswith(("hatch lip", "hatch lip 1")) for one in self.plan.parts)
        port = "An end that is too narrow for a hatch gets a screw-in inspection port in its bulkhead first. "
        port = port if hatches < min(len(self.plan.layout.bulkheads), 2) else ""
        yield from self.add(
            "Stitch on the deck",
            f"{port}Spread thickened epoxy on the tops of the bulkheads and beams{walls}, and wire the deck "
            "to the sheer. There is no sheer clamp: stand the boat on its side, and fillet and tape each "
            "seam from inside, through the deck's openings, with a brush on a stick. Where you cannot "
            "reach, tape it outside.",
            "deck",
        )
        yield self.outside("Then turn it upright, and do the deck likewise.")
        yield from self.add(
            "Build the coaming",
            "Glue the riser's layers round the cockpit, flush with its edge, and the rim on top. The A "
            "pieces go forward. Fill the joints on the centreline, sand the inside smooth, and glass it.",
            "coaming",
        )
        yield from self.add(
            "Make the hatch covers",
            "Glue any halves together in their opening, over plastic, and glass both faces. Stick a foam "
            "gasket on the lip, and hold each cover down with two straps.",
            "cover",
        )

    def open(self) -> Iterator[Step]:
        yield self.outside()
        yield from self.add(
            "Fit the breasthooks and the gunwales",
            "Bevel each breasthook to fit its stem, and glue it in up to its line, just under where any "
            "end deck will lie. Scarf the gunwales to length, with a little to spare. Glue and clamp them "
            "outside the sheer, both at once, from amidships to the ends.",
            "breasthook",
            "gunwale",
        )
        yield from self.add(
            "Fit the thwarts",
            "Glue each flush with the sheer, centred on its line, and screw into its ends through the "
            f"gunwales. Balance the boat on a yoke before you fix it.{self.places('thwart')}",
            "thwart",
        )
        yield from self.add(
            "Fit the seats",
            "Plane the cleats' tops level and glue them to the sides at the ticks, or stand any bearers on "
            "the bottom. Glue and screw the seat on them, between its two lines. Any slats are evenly "
            f"spaced, with number 1 forward.{self.places('seat')}",
            "seat",
        )
        yield from self.add(
            "Seal the end tanks",
            "These float the boat when it is swamped. Coat their insides twice, and fit a screw-in "
            "inspection port in each bulkhead. Glue each deck between the sides, on its bulkhead and its "
            "breasthook, and tape its edges.",
            "end deck",
        )

    def launch(self) -> Step:
        lines = "toggles and deck lines" if self.plan.layout.decked else "a line at each end"
        return Step(
            "Finish, and launch",
            f"Sunlight ruins epoxy, so varnish or paint all of it. Pad the seat, and fit {lines}. Prick a "
            "pinhole high in each sealed space, so that the sun cannot burst it, and hose it to look for "
            "leaks. Launch in warm, shallow water, in a life jacket and with company. Swamp the boat "
            "there, and see that it floats level and that you can get back in.",
            self.views.step(self.built, ()),
        )
