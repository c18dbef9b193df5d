"""What a result shows of its structure: the lay-up, the weight by part, the checks, and their map."""

from collections.abc import Iterator

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Note, Shading, Table
from kayak_mdo.hull.layout import OPEN
from kayak_mdo.structure import words
from kayak_mdo.structure.loads import DECK, FLOOR, SIDE
from kayak_mdo.structure.sections import STATIONS
from kayak_mdo.structure.sizing import Build, Trial

MOST_SHOWN = 4.0
"""On the map, any greater margin has this one's colour."""


def structure_exhibits(build: Build, trial: Trial, weighs: bool) -> Iterator[Exhibit]:
    shell, construction = build.shell, build.construction
    weight = f", it weighs {trial.skin.mass:.1f} kg and" if weighs else ", it"
    yield Note(
        f"Built of {construction.words} ({words.skins(shell, trial.skin.thicknesses)}){weight} is strong "
        f"enough. {words.weakest(shell, trial)}"
    )
    zones = zip(words.zones_of(shell), trial.skin.thicknesses, shell.areas, strict=False)
    yield Table(
        "The lay-up",
        [Axis("Part"), Axis("From the outside in"), Axis("Area", "m**2", digits=2)],
        [[zone.capitalize(), words.layup(construction, zone, thick), area] for zone, thick, area in zones],
        note=words.framing(shell),
        brief=0,
    )
    if weighs:  # A plywood craft has its bill of materials instead.
        parts = [[name, float(mass)] for name, mass in trial.skin.parts.items() if mass > 0.005]
        yield Table(
            "The weight by part",
            [Axis("Part"), Axis("Mass", "kg", digits=3)],
            [*parts, ["Total", trial.skin.mass]],
            brief=0,
        )
    checks = sorted([*words.checks(shell, trial), *words.least_thicknesses(shell, trial)])
    yield Table(
        "Structural checks",
        [Axis("Place"), Axis("Load"), Axis("Limit"), Axis("Margin", digits=3)],
        [[check.place.capitalize(), check.load, check.limit, check.margin] for check in checks],
        note=f"A margin of 1 is just enough. {words.NOT_TESTED}",
        brief=0,
    )
    yield margin_map(build, trial)


def _round_section(build: Build, trial: Trial, station: int) -> tuple[Array, Array]:
    """Places from the keel (0) past the sheer (1) to the deck's middle (2), and the usage at each.

    Each zone has the loads and the supports of its nearest site.
    """
    shell, usage, place = build.shell, trial.usage, STATIONS[station]
    by_distance = sorted(shell.sites, key=lambda site: abs(shell.stations[site.station] - place))
    zones = range(len(words.zones_of(shell)))
    sites = [next(site for site in by_distance if site.zone == zone and site is not FLOOR) for zone in zones]
    panels = shell.panels_at(sites, np.full(len(sites), place))
    flexing, stress, _ = shell.panel_usage(sites, panels, trial.skin.laminate, build.construction)
    used = np.maximum(abs(flexing), stress.max(axis=0))
    aft, forward = shell.boat.bulkheads
    if not aft <= place <= forward:  # No knee or foot reaches the hull here.
        used[:DECK, :, :-1] = 0.0
    keel, top, buckling = (abs(one[:, station]).max() for one in (usage.keel, usage.top, usage.buckling))
    as_beam = np.array([keel, top * (shell.top_zone == SIDE), max(top, buckling)])
    used = np.maximum(used.max(axis=2), as_beam[zones, None])
    places = np.r_[panels.places[:DECK].ravel(), 2 - panels.places[DECK:].ravel()[::-1]]
    return places, np.r_[used[:DECK].ravel(), used[DECK:].ravel()[::-1]]


def margin_map(build: Build, trial: Trial) -> Chart:
    """One side of the boat, laid out flat from the keel."""
    shell, boat = build.shell, build.shell.boat
    shares = np.linspace(0.0, 2.0, 41)
    inner = range(1, len(STATIONS) - 1)
    used = np.array([np.interp(shares, *_round_section(build, trial, station)) for station in inner])
    x = np.linspace(0.0, 1.0, 101)
    used = np.array([np.interp(x, STATIONS[1:-1], column) for column in used.T]).T
    sheer, deck = (np.interp(x, STATIONS, sections.girth) for sections in (shell.hull, shell.deck))
    breadth, kept = np.interp(x, STATIONS, boat.y[:, -1]) + 1e-6, np.full(x.shape, float(boat.layout != OPEN))
    for aft, forward, width in boat.openings:
        along = np.minimum(abs(2 * (x - aft) / (forward - aft) - 1), 1.0)
        kept *= 1 - np.minimum(width / 2 * np.cbrt(1 - along**3) / breadth, 1.0)
    edge = sheer + deck * kept
    y = np.linspace(0.0, edge.max(), 49)
    margins = np.array(
        [
            1 / np.maximum(np.interp(np.interp(y, [0, girth, girth + more], [0, 1, 2]), shares, row), 1e-9)
            for girth, more, row in zip(sheer, deck, used, strict=True)
        ]
    ).T
    values = np.minimum(margins, MOST_SHOWN).round(2).astype(object)
    values[(y[:, None] > edge) | (abs(y[:, None] - sheer) < y[1] / 2)] = None
    metres = (x * boat.length).round(3)
    return Chart(
        "structural_margin",
        "The structural margin on the hull",
        Axis("From the stern", "m"),
        Axis("From the keel", "m"),
        [],
        note="One side, laid flat: the bottom and side, then a gap at the sheer, then the deck. Each point "
        "has the least margin that any load leaves it, and 1 is just enough. The rule for "
        "a skin's least thickness is not shown.",
        equal_scales=True,
        shading=Shading(Axis("Margin", limits=(1.0, MOST_SHOWN)), metres, y.round(4), values.tolist()),
    )
