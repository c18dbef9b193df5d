"""The page's picture of a hull under way among its waves."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.drag import CALIBRATED, KAPER, PANEL
from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Axis
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.core.units import show
from kayak_mdo.hull.surface import Hull
from kayak_mdo.report.lines import Afloat, plan_outline
from kayak_mdo.report.style import INK, aspect
from kayak_mdo.report.text.measures import compact, numbers
from kayak_mdo.report.web.plots import DRAWING, Plot, axis_spec
from kayak_mdo.resistance.calibrated import CalibratedHull
from kayak_mdo.resistance.panel.towing import NotTowed, tow
from kayak_mdo.resistance.thin_ship.free_waves import DEEP
from kayak_mdo.resistance.thin_ship.michell import WaveSource
from kayak_mdo.resistance.thin_ship.wave_pattern import KELVIN_SLOPE, wake
from kayak_mdo.resistance.thin_ship.waves import WATER_DEPTH
from kayak_mdo.study.result import Result

FROUDE_RANGE = (0.15, 1.1)
"""Slower, the waves are too short for the picture's grid. Faster, a hull planes."""
_TYPICAL_FROUDE = 0.4
_ALONG, _ACROSS = 280, 191
_LENGTHS_ASTERN = 3.0
_NEAR_FIELD = (-0.7, 1.25)
"""What the panel method's picture shows, in lengths forward of the stern."""
_BRIGHT = 0.6
"""The share of its highest wave that gets the full colour. The peaks at the stems would leave the rest
pale."""
_BOAT = {
    "mode": "lines",
    "fill": "toself",
    "fillcolor": "#f0b75e",
    "line": {"color": INK, "width": 1},
    "hoverinfo": "skip",
}


class _Sea(NamedTuple):
    """`heights` has a row for each `y`. `scale` is the height that gets the full colour."""

    x: Array
    y: Array
    heights: Array
    scale: float
    note: str


def wave_scene(result: Result, hulls: Sequence[Afloat]) -> Plot | None:
    """The waves at the result's speed, by the model that gives its wave resistance."""
    speed = wave_speed(result, hulls[0].hull)
    if speed is None or result.drag == KAPER:
        return None
    sea = _by_panels(hulls[0], speed) if result.drag == PANEL else _thin_ship(result, hulls, speed)
    if sea is None or not sea.scale > 0:
        return None
    x, y, boats = sea.x, sea.y, []
    for afloat in hulls:
        side = plan_outline(afloat.trimmed())
        along, across = (np.concatenate([side, side[::-1] * [1, -1]]) + afloat.offset).T
        boats.append({"x": compact(along, 4), "y": compact(across, 4), **_BOAT})
    percent = np.round(100 * sea.heights / sea.scale).astype(int).tolist()
    spec = {
        "data": boats,
        "sea": {"x": compact(x), "y": compact(y), "z": percent},
        "scale": sea.scale,
        "layout": DRAWING,
        "axes": {
            "x": axis_spec(Axis("Forward of the stern", "m", (x[0], x[-1])), x),
            "y": axis_spec(Axis("Off the centreline", "m", (y[0], y[-1])), x),
            "z": axis_spec(Axis("Height", "m"), sea.scale),
        },
        "aspect": aspect(x, y),
    }
    return Plot("", spec, sea.note)


def _thin_ship(result: Result, hulls: Sequence[Afloat], speed: float) -> _Sea:
    length, depth = hulls[0].hull.length, result.values.get(WATER_DEPTH.name, DEEP)
    x = length * np.linspace(-_LENGTHS_ASTERN, 1.12, _ALONG)
    y = 1.02 * KELVIN_SLOPE * (x[-1] - x[0]) * np.linspace(-1, 1, _ACROSS)
    heights = np.zeros((y.size, x.size))
    for afloat in hulls:
        hull, waterline, (forward, aside) = afloat.trimmed(), afloat.waterline, afloat.offset
        if waterline is not None and hull.z.min() < waterline:
            calibrated = result.drag == CALIBRATED
            source = (
                CalibratedHull(hull, waterline).source(speed)
                if calibrated
                else WaveSource.of(hull, waterline)
            )
            heights += wake(source, speed, x - forward, y - aside, 2.5 * (y[1] - y[0]), depth)
    # The crests at the hull are several times those of the wake, and would leave it pale.
    scale = float(np.abs(heights[:, x < -length]).max())
    deep = depth >= DEEP
    water = "deep water" if deep else f"{show(depth, 'm', 3)} of water"
    following = (
        f" Those that follow the boat are {show(2 * np.pi * speed**2 / GRAVITY, 'm', 3)} long."
        if deep
        else ""
    )
    note = (
        f"The waves of {'both hulls' if hulls[1:] else 'the bare hull'} at {show(speed, 'm/s', 3)} in "
        f"{water}, by the model that gives the wave resistance.{following} From one length astern, the white "
        f"crests and dark troughs reach {show(100 * scale, 'cm', 2)} from the still level. "
        "Beside the hull the picture is only a sketch."
    )
    return _Sea(x, y, heights, scale, note)


def _by_panels(afloat: Afloat, speed: float) -> _Sea | None:
    if afloat.waterline is None:
        return None
    try:
        waves = tow(afloat.trimmed(), afloat.waterline, speed).waves
    except NotTowed:
        return None
    x = afloat.hull.length * np.linspace(*_NEAR_FIELD, _ALONG)
    y = (x[-1] - x[0]) / 4 * np.linspace(-1, 1, _ACROSS)
    crest, trough = waves.elevation.max(), -waves.elevation.min()
    note = (
        f"The waves round the bare hull at {show(speed, 'm/s', 3)} in deep water, by the panel method. The "
        f"highest crest, in white, stands {show(100 * crest, 'cm', 2)} above still water, and the deepest "
        f"trough lies {show(100 * trough, 'cm', 2)} below it. The panels grow away from the hull, so short "
        "waves fade there."
    )
    return _Sea(x, y, waves.on_grid(x, y), float(max(crest, trough)) * _BRIGHT, note)


def wave_speed(result: Result, hull: Hull) -> float | None:
    """The first speed that has a wave resistance beside it. Of a list, the nearest to a usual pace."""
    points = [
        name.removesuffix("resistance:wave") for name in result.values if name.endswith("resistance:wave")
    ]
    for name in [*(f"{point}speed" for point in sorted(points, key=len)), "race:top_speed"]:
        speeds = numbers(result.values.get(name))
        froude = speeds / np.sqrt(GRAVITY * hull.length)
        usable = (froude >= FROUDE_RANGE[0]) & (froude <= FROUDE_RANGE[1])
        if speeds.size > 1:
            usable &= np.isfinite(numbers(result.values[name.removesuffix("speed") + "resistance:wave"]))
        if usable.any():
            return float(speeds[usable][np.abs(froude[usable] - _TYPICAL_FROUDE).argmin()])
    return None
