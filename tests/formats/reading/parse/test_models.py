"""Design programs' own files: FREE!ship, Kayakish, Carlson's Hulls, Rhino, and those that are only named."""

import json

import numpy as np
import pytest
import rhino3dm
from pytest import approx

from kayak_mdo import InputError, read_hull
from kayak_mdo.formats import isolated
from kayak_mdo.formats.reading.parse.subdivision import ControlNet, subdivided
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood.cutting.unfolding import unfold
from kayak_mdo.plywood.layout import Layout

CHINED = [(0, 0), (0.24, 0.05), (0.3, 0.25)]
VOLUME = 0.12 * 8 / 3
# A keel that is straight between raked stems, with the chine ending on them.
CURVES = {
    "keel": [[0, 0, 0.25], [0.4, 0, 0], [3.6, 0, 0], [4, 0, 0.25]],
    "chine": [[0.2, 0, 0.125], [1, 0.16, 0.08], [2, 0.22, 0.08], [3, 0.16, 0.08], [3.8, 0, 0.125]],
    "gunnel": [[0, 0, 0.25], [1, 0.22, 0.25], [2, 0.3, 0.25], [3, 0.22, 0.25], [4, 0, 0.25]],
}


def chined_net():
    """Three stations of a keel, a chine and a sheer. Each line is a crease with corners at its ends."""
    points = [(x, y * width, z) for x, width in ((0, 0), (2, 1.5), (4, 0)) for y, z in CHINED]
    faces = [[first, first + 1, first + 4, first + 3] for first in (0, 1, 3, 4)]
    return points, faces, [(1, 4), (4, 7)], [0, 1, 2, 6, 7, 8]


@pytest.mark.parametrize("name", ["boat.fbm", "boat.ftm", "renamed.txt"])
def test_freeship_creases_are_b_splines_and_stay_sharp(make, writers, tmp_path, name):
    points, faces, creases, corners = chined_net()
    sail = [(2, 0, 0.25), (2, 0, 3), (1, 0.2, 0.3)]
    model = writers.freeship(
        [*points, *sail], [*faces, [9, 10, 11]], creases, corners, name.endswith("fbm"), [4]
    )
    (tmp_path / name).write_bytes(model)
    reading = read_hull(tmp_path / name)
    # The natural cubic B-spline of 0, 1.5, 0 is 1.5 t - t³ / 2: its peak is 1, and its mean 5/8.
    assert (reading.hull.length, reading.hull.beam, reading.hull.depth) == approx((4, 0.6, 0.25), rel=0.002)
    assert make.volume(reading.hull, 0.25) == approx(0.12 * 4 * 5 / 8, rel=0.004)
    assert "1 chine" in reading.summary and reading.warnings == []


def test_a_marked_chine_is_kept_however_soft(writers, tmp_path):
    section = [(0, 0), (0.24, 0.05), (0.273, 0.15), (0.3, 0.25)]  # The side bends by only 3°.
    points = [(x, y * width, z) for x, width in ((0, 0), (2, 1.5), (4, 0)) for y, z in section]
    faces = [[first, first + 1, first + 5, first + 4] for first in (0, 1, 2, 4, 5, 6)]
    creases, corners = [(1, 5), (5, 9), (2, 6), (6, 10)], [0, 1, 2, 3, 8, 9, 10, 11]
    (tmp_path / "boat.fbm").write_bytes(writers.freeship(points, faces, creases, corners))
    hull = read_hull(tmp_path / "boat.fbm").hull
    assert hull.section_at(2)[hull.chines()] == approx(np.array(section[1:3]), abs=0.002)
    saved = Hull.from_dict(hull.to_dict())
    assert [panel.name for panel in unfold(Layout.of(saved, False, []), 0.004)] == ["Bottom", "Bilge", "Side"]


def test_marked_chines_are_kept_above_a_skeg(writers, tmp_path):
    section = [(0, -0.15), (0.01, 0), (0.24, 0.05), (0.273, 0.15), (0.3, 0.25)]
    points = [(x, y * width, z) for x, width in ((0, 0), (2, 1.5), (4, 0)) for y, z in section]
    faces = [[first, first + 1, first + 6, first + 5] for first in (0, 1, 2, 3, 5, 6, 7, 8)]
    creases = [(first, first + 5) for first in (1, 2, 3, 6, 7, 8)]
    (tmp_path / "a.fbm").write_bytes(writers.freeship(points, faces, creases, [*range(5), *range(10, 15)]))
    hull = read_hull(tmp_path / "a.fbm").hull
    assert hull.section_at(2)[hull.chines()[-2:]] == approx(
        np.array(section[2:4]) + np.array([0, 0.15]), abs=0.002
    )


def test_freeship_in_feet(writers, tmp_path):
    (tmp_path / "boat.fbm").write_bytes(writers.freeship(*chined_net(), feet=True))
    assert read_hull(tmp_path / "boat.fbm").hull.length == approx(4 * 0.3048)


@pytest.mark.parametrize(("split", "peak"), [(False, 4 / 9), (True, 1 / 2)])
def test_a_regular_net_gives_the_known_limit(split, peak):
    """One raised point of a bicubic B-spline stands at (2/3)², and of Loop's box spline at 1/2."""
    points = np.array([(i, j, float(i == j == 3)) for i in range(7) for j in range(7)])
    faces = [[n, n + 1, n + 8, n + 7] for n in range(41) if n % 7 < 6]
    faces = [half for a, b, c, d in faces for half in ([a, b, c], [a, c, d])] if split else faces
    triangles, *_ = subdivided(
        ControlNet(points, faces, np.empty((0, 2), dtype=int), np.zeros(49, dtype=bool))
    )
    assert triangles[..., 2].max() == approx(peak, rel=0.005)


def kayakish(path, curves):
    path.write_text(json.dumps({"curves": [{"name": name, "points": line} for name, line in curves.items()]}))
    return path


def test_kayakish_curves_in_any_order_with_mirrors_and_a_deck(tmp_path):
    curves = dict(reversed(CURVES.items())) | {
        "Mirror of chine": (np.array(CURVES["chine"]) * [1, -1, 1]).tolist()
    }
    curves["deck ridge"] = [[0, 0, 0.25], [2, 0, 0.33], [4, 0, 0.25]]
    reading = read_hull(kayakish(tmp_path / "k.hull", curves))
    hull = reading.hull
    assert (hull.length, hull.beam, hull.depth, reading.decked.z.max()) == approx((4, 0.6, 0.25, 0.33))
    assert hull.z[:, 0] == approx(np.interp(hull.x, [0, 0.4, 3.6, 4], [0.25, 0, 0, 0.25]), abs=1e-9)
    assert reading.warnings == [] and "1 chine" in reading.summary


def test_a_keel_alone_is_named(tmp_path):
    with pytest.raises(InputError, match="only one curve, 'keel'"):
        read_hull(kayakish(tmp_path / "k.hull", {"keel": CURVES["keel"]}))


def test_carlson(make):
    five, thirteen = ((make.tapered(CHINED, n, 0.6)[::-1] * [-1, 1, 1] + [4, 0, 0]) / 0.0254 for n in (5, 13))
    values = [3, *five[..., [1, 2, 0]].ravel(), -1, *thirteen[..., [1, 2, 0]].ravel(), 0, 0]
    hull = read_hull(make.table([*([value] for value in values), "A designer"], "boat.HUL")).hull
    assert (hull.length, hull.y[0].max(), hull.y[-1].max()) == approx((4, 0.18, 0), abs=1e-5)
    assert make.volume(hull, 0.25) == approx(0.12 * (4 / 3 + 2 * (1 - 0.4 / 3)), rel=0.002)
    with pytest.raises(InputError, match="numbers stop here"):
        read_hull(make.table([[value] for value in values[:90]], "boat.hul"))


def rhino_line(y, z):
    """A parabola: the middle pole of a quadratic is twice as far out as its peak."""
    poles = [
        rhino3dm.Point3d(*point) for point in ((0, 0, 100 * z), (200, 200 * y, 100 * z), (400, 0, 100 * z))
    ]
    return rhino3dm.NurbsCurve.Create(False, 2, poles)


@pytest.mark.parametrize("form", ["surfaces", "curves"])
def test_rhino(make, tmp_path, form):
    model, lines = rhino3dm.File3dm(), [rhino_line(*point) for point in CHINED]
    model.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Centimeters
    if form == "surfaces":
        model.Objects.AddSurface(rhino3dm.NurbsSurface.CreateRuledSurface(*lines[:2]))
        model.Objects.AddBrep(
            rhino3dm.Brep.CreateFromSurface(rhino3dm.NurbsSurface.CreateRuledSurface(*lines[1:]))
        )
    for line in lines:
        model.Objects.AddCurve(line)
    hidden = rhino3dm.ObjectAttributes()
    hidden.Visible = False
    model.Objects.AddSphere(rhino3dm.Sphere(rhino3dm.Point3d(200, 0, 0), 90), hidden)
    model.Write(str(tmp_path / "boat.3dm"), 7)
    reading = read_hull(tmp_path / "boat.3dm", up="z")
    assert make.volume(reading.hull, 0.25) == approx(VOLUME, rel=0.002)
    assert f"Rhino {form}" in reading.summary and reading.warnings == []


def test_a_trimmed_rhino_face_with_no_mesh_is_cut_to_its_edge():
    from kayak_mdo.formats.reading.parse.rhino import _surfaces

    disc = rhino3dm.Brep.CreateTrimmedPlane(rhino3dm.Plane.WorldXY(), rhino3dm.Circle(2.0).ToNurbsCurve())
    a, b, c = np.concatenate(list(_surfaces(disc))).transpose(1, 0, 2)
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == approx(4 * np.pi, rel=0.005)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.dwg", b"AC1027", "AutoCAD drawing.* STEP, IGES or STL"),
        ("plans", b"%PDF-1.4", "PDF document.* CSV"),
        ("a.fbm", b"\x09\0\0\0DELFTship", "DELFTship's own .fbm is not read"),
        ("a.fbm", b"\x09\0\0\0FREE!ship\xf0", "later FREE!ship"),
        ("a.html", b"<html><p>Nothing</p>", "no table"),
        ("a.json", b'{"name": "a"}', "not a hull file"),
        ("a.hull", b'{"curves":' + b"[" * 40 + b"]" * 40 + b"}", "nested more than 30"),
        ("a.hull", b'{"a":' * 100_000, "nested more than 30"),
        ("a.html", b"<table><tr><td>" * 40, "nested more than 30"),
    ],
    ids=range(9),
)
def test_what_is_not_read_is_named(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_hull(tmp_path / name)


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(isolated.importlib.util, "find_spec", lambda name: None)
    (tmp_path / "a.igs").write_text("anything")
    with pytest.raises(InputError, match=r"pip install \"kayak-mdo\[cad\]\""):
        read_hull(tmp_path / "a.igs")
