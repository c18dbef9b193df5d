"""Flat panels against the closed forms of cones and cylinders, and folded back up."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.linalg import orthogonal_procrustes
from scipy.optimize import least_squares

from kayak_mdo import InputError, read_hull
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood.bending import least_radii
from kayak_mdo.plywood.cutting.unfolding import unfold
from kayak_mdo.plywood.fitting import fit_chines
from kayak_mdo.plywood.layout import Layout

PLY = 0.004


class Cone:
    """A 5 m pram whose side lies on a cone, or on a cylinder if `slope` is 0. Its axis leans by `tilt`."""

    def __init__(self, radius, slope, tilt):
        self.radius, self.slope, self.tilt = radius, slope, np.radians(tilt)
        x = np.linspace(0, 5, 65)
        chine, sheer = 0.012 * (x - 2.5) ** 2, 0.32 + 0.008 * (x - 2.5) ** 2
        z = chine[:, None] + np.linspace(0, 1, 17) * (sheer - chine)[:, None]
        along, up = self.own_axes(x[:, None], z)
        y = np.sqrt((radius + slope * up) ** 2 - along**2)
        self.centre = 0.15 - y.min()
        self.hull = Hull(
            x, np.c_[0 * x, (y[:, :1] + self.centre) / 2, y + self.centre], np.c_[chine, chine, z]
        )

    def own_axes(self, x, z):
        cos, sin = np.cos(self.tilt), np.sin(self.tilt)
        return (x - 2.5) * cos - z * sin, (x - 2.5) * sin + z * cos

    def depth_inside(self, points):
        along, up = self.own_axes(points[:, 0], points[:, 2])
        gap = self.radius + self.slope * up - np.hypot(along, points[:, 1] - self.centre)
        return gap / np.hypot(1, self.slope)

    def developed(self, points):
        along, up = self.own_axes(points[:, 0], points[:, 2])
        radius, angle = (
            np.hypot(along, points[:, 1] - self.centre),
            np.arctan2(along, points[:, 1] - self.centre),
        )
        if not self.slope:
            return np.c_[radius * angle, up]
        sine = self.slope / np.hypot(1, self.slope)
        return (radius / sine * np.array([np.sin(angle * sine), np.cos(angle * sine)])).T


def misfit(points, wanted):
    """The greatest distance, after the best rigid move."""
    points, wanted = points - points.mean(axis=0), wanted - wanted.mean(axis=0)
    return np.linalg.norm(points @ orthogonal_procrustes(points, wanted)[0] - wanted, axis=1).max()


def panels_of(hull, thickness=PLY, **choices):
    return {panel.name: panel for panel in unfold(Layout.of(hull, **choices), thickness)}


@pytest.mark.parametrize(
    "shape", [(8, 0, 0), (8, 0, 50), (3, 0, -60), (8, 0.5, 0), (6, 0.3, 40), (5, 0.2, -35)]
)
def test_cones_and_cylinders_match_their_closed_forms(shape):
    cone = Cone(*shape)
    side = panels_of(cone.hull, decked=False)["Side"]
    assert cone.depth_inside(side.boundary[:, :3]) == approx(PLY / 2, abs=5e-5)
    assert misfit(side.boundary[:, 3:], cone.developed(side.boundary[:, :3])) < 2e-4
    assert side.departure < 3e-4 and side.bending.strain.max() < 1e-5


def test_rulings_follow_a_leaning_cylinder_s_axis():
    surface = panels_of(Cone(3, 0, 60).hull, decked=False)["Side"].surface
    lines = (surface.upper - surface.lower)[abs(surface.lower[:, 0] - 2.5) < 1]
    assert np.degrees(np.arctan2(lines[:, 0], lines[:, 2])) == approx(60, abs=2)


def test_the_bend_of_a_cylinder_is_its_radius_and_thick_plywood_refuses_it():
    hull = Cone(3, 0, 0).hull
    thin, thick = (panels_of(hull, thickness, decked=False)["Side"].bending for thickness in (PLY, 0.0127))
    assert 1 / thin.curvature.max() == approx(3, rel=0.02) and not thin.overloads()
    assert least_radii(0.0127) == approx((12 * 0.3048, 6 * 0.3048))
    assert thick.used.max() == approx(12 * 0.3048 / 3, rel=0.02) and thick.overloads()


def test_a_twisted_strip_is_strained_as_a_helicoid_is():
    x, twist, width = np.linspace(0, 1, 65), 1.0, 0.2
    angle = 0.3 + twist * x
    across = np.linspace(-width / 2, width / 2, 9)
    y, z = 0.3 + np.outer(np.cos(angle), across), 0.4 + np.outer(np.sin(angle), across)
    hull = Hull(x, np.c_[0 * x, y[:, 0] / 2, y], np.c_[z[:, 0], z[:, 0], z] - z.min())
    side = panels_of(hull, 0.009, decked=False, bulkheads=[])["Side"]
    assert np.median(side.bending.strain) == approx((twist * width) ** 2 / 12, rel=0.1)


def test_a_box_is_its_size_less_one_thickness():
    box = Hull(np.array([0.0, 1, 2]), np.tile([0, 0.4, 0.4], (3, 1)), np.tile([0, 0, 0.3], (3, 1)))
    sizes = {
        name: np.ptp(np.reshape(panel.outline().bounds, (2, 2)), axis=0).round(5).tolist()
        for name, panel in panels_of(box, 0.01, decked=True, bulkheads=[0.5]).items()
    }
    assert sizes == {
        **dict.fromkeys(["Bottom", "Deck"], [1.99, 0.79]),  # noqa: RUF024
        **dict.fromkeys(["Transom", "Bow transom"], [0.79, 0.29]),  # noqa: RUF024
        "Side": [1.99, 0.29],
        "Bulkhead 1": [0.78, 0.28],
    }


def shared_length(panel, other):
    """On the flat, the length of the part of a panel's edge that lies on the other's in space."""
    starts, steps = other.boundary[:-1, :3], np.diff(other.boundary[:, :3], axis=0)
    offsets = panel.boundary[:, None, :3] - starts
    along = np.clip((offsets * steps).sum(axis=2) / (steps**2).sum(axis=1), 0, 1)
    touches = np.linalg.norm(offsets - along[..., None] * steps, axis=2).min(axis=1) < 1e-5
    return np.linalg.norm(np.diff(panel.boundary[:, 3:], axis=0), axis=1) @ (touches[:-1] & touches[1:])


@pytest.mark.parametrize(("name", "chines"), [("chine_kayak", 0), ("touring", 3)])
def test_mating_edges_are_of_one_length(name, chines):
    hull = read_hull(name).hull
    hull, thickness = fit_chines(hull, chines).hull if chines else hull, PLY
    strakes = [panel for panel in panels_of(hull, thickness).values() if panel.surface]
    assert not chines or not any(panel.bending.overloads() for panel in strakes)
    for lower, upper in pairwise(strakes):
        assert shared_length(lower, upper) == approx(shared_length(upper, lower), abs=5e-4)
        assert shared_length(lower, upper) > 0.5 * hull.length


def test_the_flat_panels_fold_back_into_the_hull():
    """Only distances on the flat go in: between the station marks of the side, and across bottom and deck."""
    cone = Cone(8, 0.4, 0)
    panels = panels_of(cone.hull, decked=True)
    stations = np.linspace(0.003, 4.997, 61)
    marks = {
        name: np.array([panels[name].surface.section(x)[[0, -1], 3:] for x in stations])
        for name in panels
        if panels[name].surface
    }
    count = len(stations)
    # The corners are the chine's and then the sheer's, station by station.
    side = marks["Side"].reshape(-1, 2)
    first, second = np.array(
        [(i, i + step) for i in range(2 * count) for step in (1, 2) if i + step < 2 * count]
    ).T
    lengths = np.linalg.norm(side[first] - side[second], axis=1)
    breadths = np.c_[marks["Bottom"][:, 1, 1], -marks["Deck"][:, 0, 1]].ravel()

    def stretches(flat):
        points = np.c_[flat.reshape(-1, 2), breadths]
        return np.linalg.norm(points[first] - points[second], axis=1) - lengths

    unbent = side - side[0]
    folded = least_squares(stretches, unbent.ravel(), xtol=1e-14, ftol=1e-14, gtol=1e-14).x.reshape(-1, 2)
    # The hull's chine and sheer, moved to mid-thickness on a side that flares by `slope`.
    heights = np.c_[
        0.012 * (stations - 2.5) ** 2 + PLY / 2, 0.32 + 0.008 * (stations - 2.5) ** 2 - PLY / 2
    ].ravel()
    x = stations.repeat(2)
    y = np.sqrt((8 + 0.4 * heights - PLY / 2 * np.hypot(1, 0.4)) ** 2 - (x - 2.5) ** 2) + cone.centre
    assert misfit(folded, np.c_[x, heights]) < 1e-3 and breadths == approx(y, abs=1e-3)
    assert misfit(unbent, np.c_[x, heights]) > 0.05


def test_a_round_hull_is_refused_and_can_be_fitted():
    hull = family_hull(4, 0.6, 0.15, (1, 0.5, 0.2))
    with pytest.raises(InputError, match=r"round.*moulds.*--chines"):
        panels_of(hull)
    assert list(panels_of(fit_chines(hull, 3).hull, decked=False, bulkheads=[])) == [
        "Bottom",
        "Bilge 1",
        "Bilge 2",
        "Side",
    ]


def test_chines_fitted_to_a_circle_keep_its_area():
    angle = np.linspace(0, np.pi / 2, 200)
    hull = Hull(np.arange(3.0), np.tile(np.sin(angle), (3, 1)), np.tile(1 - np.cos(angle), (3, 1)))
    fit = fit_chines(hull, 3)
    y, z = fit.hull.y[0], fit.hull.z[0]
    assert shapely.Polygon([*np.c_[y, z], (0, z[-1])]).area == approx(np.pi / 4, rel=1e-4)
    # A regular polygon of 14 sides, drawn round the circle, is this far from it.
    assert len(fit.hull.chines()) == 3 and fit.distance < 1 / np.cos(np.pi / 14) - 1


def raked_box(reverse):
    """A box of 3 × 0.8 × 0.3 m whose stern is cut off by a plane that leans 0.15 m, inwards at its
    foot or its head.
    """
    x = np.array([0, 0.05, 0.1, 0.15, *np.linspace(0.3, 3, 12)])
    cut = 0.3 * np.maximum(1 - x / 0.15, 0)
    low, high = (0 * x, 0.3 - cut) if reverse else (cut, 0 * x + 0.3)
    return Hull(x, np.tile([0, 0.4, 0.4], (len(x), 1)), np.column_stack([low, low, high]))


@pytest.mark.parametrize("at_bow", [False, True])
@pytest.mark.parametrize("reverse", [False, True])
def test_a_raked_transom_has_its_true_shape(reverse, at_bow):
    hull = raked_box(reverse)
    hull = Hull(3 - hull.x[::-1], hull.y[::-1], hull.z[::-1]) if at_bow else hull
    panels = panels_of(hull, 1e-6, decked=False, bulkheads=[])
    transom, bottom = (panels[name].outline() for name in ("Bow transom" if at_bow else "Transom", "Bottom"))
    assert transom.area == approx(0.8 * np.hypot(0.3, 0.15), rel=1e-3)
    assert bottom.area == approx(0.8 * (3 if reverse else 2.85), rel=1e-3)
    assert panels["Side"].outline().area == approx(0.3 * (3 - 0.075), rel=1e-3)
