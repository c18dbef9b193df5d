"""A floating hull's shape as a few ratios of integrals, which the fitted parts of the drag model read.

None depends on the hull's size, on its grid or on how it was drawn, so an imported hull or a free-form one is
described just as the parametric kayak is. L is the waterline's length, ∇ the volume and Aw the waterplane's
area. The mean breadth is Aw/L, and the mean depth ∇/Aw.
"""

from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array, Number, real
from kayak_mdo.hull.integrals.sections import station_weights
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance.separation import Separation

_FINEST_END = 0.5
"""Added to an end's slope, in mean half-breadths over the length, so that a knife edge has a logarithm."""
_LEAST_STEEPNESS = 2e-4
"""The same for an end that never closes. A sprint kayak has about four times this."""
_KEEL, _SHEER = 0.15, 0.95
"""Amidships, a corner inside this share of the breadth or above this share of the depth is not at the
bilge."""
_LEAST_TURN = np.radians(30)
"""Chines that turn less than this between them are only knuckles on a round bilge."""


class Afloat(NamedTuple):
    """The hydrostatics that the drag model reads. Each field is the variable `hull:` and its name."""

    length: Number
    draft: Number
    waterline_length: Number
    waterline_beam: Number
    waterline_middle: Number
    greatest_section: Number
    volume: Number
    waterplane_area: Number
    wetted_area: Number
    lcb: Number
    lcf: Number
    bm: Number
    longitudinal_bm: Number
    entry_angle: Number
    exit_angle: Number


class FormIntegrals(NamedTuple):
    """Places are forward, and lengths are over L. A spread is a radius of gyration along the hull."""

    slenderness: Number
    """ln(L/∇^⅓)."""
    flatness: Number
    """ln(mean breadth / mean depth)."""
    balance: Number
    """The centre of buoyancy, from the waterline's middle."""
    spread: Number
    """Of the volume. It grows with the prismatic coefficient."""
    skew: Number
    """Of the volume. It is positive if the run is fuller than the entry."""
    tails: Number
    """The volume's kurtosis. It is large for hollow ends."""
    waterplane_lead: Number
    """The waterplane's centre, from the volume's. It is negative for a flat run."""
    waterplane_spread: Number
    """Over the volume's."""
    waterplane_taper: Number
    """ln(mean cube of the breadth / cube of the mean breadth)."""
    entry: Number
    """The logarithm of the waterline's slope at the bow, in mean half-breadths."""
    exit: Number
    """The same at the stern."""
    vee: Number
    """The depth of the centre of buoyancy, in mean depths. It is ½ for a box."""
    depth_lead: Number
    """The centre of the sections' moments about the surface, from the volume's. A deep forefoot raises it."""
    depth_spread: Number
    """The spread of those moments, over the volume's. Rocker lowers it."""
    girth: Number
    """The wetted area beyond the waterplane's, over that of upright sides of the mean depth."""
    run_flatness: Number
    """As `separation.run_flatness` gives it."""
    run_steepness: Number
    """The logarithm of the run's frontal area over the wetted area, each part weighted by its steepness."""
    entry_steepness: Number
    """The same for the entry."""
    bluntness: Number
    """As `run_steepness`, but weighted by the square, which picks out a run that the water may leave."""


def bilge_chines(hull: Hull) -> int:
    """How many chines share the turn of the bilge. No integral sees that, and no variable changes it."""
    middle = np.searchsorted(hull.stations, 0.5)
    y, z = hull.y[middle], hull.z[middle] - hull.z[middle].min()
    chines = [at for at in hull.chines() if y[at] > _KEEL * y.max() and z[at] < _SHEER * z[-1]]
    moves = np.flatnonzero(np.hypot(np.diff(y), np.diff(z)) > 0)
    turns = np.abs(np.diff(np.arctan2(np.diff(z)[moves], np.diff(y)[moves])))
    return len(chines) if turns[np.isin(moves[1:], chines)].sum() > _LEAST_TURN else 0


def form_integrals(
    sums: Number, fractions: Array, afloat: Afloat, stern: Separation, run_flatness: Number
) -> FormIntegrals:
    """`sums` has each station's wet area and its moment about the surface, from `separation.SUMS`."""
    length, volume, plane = afloat.waterline_length, afloat.volume, afloat.waterplane_area
    breadth, depth, stretch = plane / length, volume / plane, afloat.length / length
    powers = station_weights(fractions)[0] * (fractions - 0.5) ** np.arange(5)[:, None]
    areas, moments = powers @ sums[:, 0], powers[:3] @ sums[:, 1]

    # Moments about mid-length become moments about each curve's own centre.
    _, centre, second, third, fourth = areas / areas[0]
    variance = second - centre**2
    skew = (third - centre * (3 * second - 2 * centre**2)) / variance**1.5
    tails = (fourth - centre * (4 * third - centre * (6 * second - 3 * centre**2))) / variance**2
    _, deep_centre, deep_second = moments / moments[0]
    spread = stretch * variance**0.5

    def end(half_angle: Number) -> Number:
        return np.log(np.tan(half_angle * (np.pi / 180)) * 2 * length / breadth + _FINEST_END)

    pressed, in_run = stern.closing * stern.lost, 1.0 * (real(stern.lost) > 0)

    def steepness(weights: Number) -> Number:
        return np.log((weights * pressed).sum() / afloat.wetted_area + _LEAST_STEEPNESS)

    return FormIntegrals(
        slenderness=np.log(length / volume ** (1 / 3)),
        flatness=np.log(breadth / depth),
        balance=(afloat.lcb - afloat.waterline_middle) / length,
        spread=spread,
        skew=skew,
        tails=tails,
        waterplane_lead=(afloat.lcf - afloat.lcb) / length,
        waterplane_spread=(afloat.longitudinal_bm * depth) ** 0.5 / (length * spread),
        waterplane_taper=np.log(12 * afloat.bm * depth / breadth**2),
        entry=end(afloat.entry_angle),
        exit=end(afloat.exit_angle),
        vee=afloat.draft * moments[0] / (2 * areas[0] * depth),
        depth_lead=stretch * (deep_centre - centre),
        depth_spread=((deep_second - deep_centre**2) / variance) ** 0.5,
        girth=(afloat.wetted_area - plane) / (2 * length * depth),
        run_flatness=run_flatness,
        run_steepness=steepness(in_run),
        entry_steepness=steepness(1 - in_run),
        bluntness=steepness(in_run * stern.closing),
    )
