"""What is written, as other libraries read it."""

import json

import ezdxf
import numpy as np
import openpyxl
import pytest
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from kayak_mdo.formats.exports import export_hull
from kayak_mdo.formats.hulls import read_hull
from kayak_mdo.formats.plans.moulds import mould_outlines
from kayak_mdo.formats.writing.solid import closed_mesh
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.surface import Hull
from kayak_mdo.study.result import Result


def prism(section, taper=1.0, name=""):
    """4 m long, with the bow `taper` times as wide as the stern."""
    y, z = np.transpose(section)
    return Hull(np.array([0.0, 2, 4]), np.outer([1, (1 + taper) / 2, taper], y), np.tile(z, (3, 1)), name)


BOX = [(0, 0), (0.4, 0), (0.4, 0.3)]


@pytest.mark.parametrize("ending", ["stl", "obj"])
def test_meshes_are_watertight_and_hold_the_volume(tmp_path, ending):
    wigley = family_hull(1, 0.1, 0.0625, (1, 1, 0))
    for hull, volume in ((prism(BOX), 0.96), (prism(BOX, 0), 0.48), (wigley, 0.00625 * (4 / 9 + 2 / 3))):
        export_hull(hull, tmp_path / f"a.{ending}", units="mm", overwrite=True)
        mesh = trimesh.load(tmp_path / f"a.{ending}")
        assert mesh.is_volume and mesh.volume == approx(volume * 1e9, rel=0.001)


@settings(max_examples=20)
@given(shape=st.tuples(*[st.sampled_from([0, 0.25, 0.5, 1])] * 3), widest=st.floats(0.35, 0.65))
def test_every_family_hull_closes(shape, widest):
    mesh = trimesh.Trimesh(*closed_mesh(family_hull(4, 0.6, 0.1, shape, widest_at=widest, stations=17)))
    assert mesh.is_volume and mesh.euler_number == 2


def test_a_mould_is_less_the_plank_square_to_the_skin():
    (box,) = mould_outlines(prism(BOX), 1, 0.01)
    assert sorted(map(tuple, box[:-1].round(5))) == [(-0.39, 0.01), (-0.39, 0.3), (0.39, 0.01), (0.39, 0.3)]
    (vee,) = mould_outlines(prism([(0, 0), (0.3, 0.4)]), 1, 0.01)
    assert (vee[:, 1].min(), vee[:, 0].max()) == approx((0.01 / 0.6, 0.3 - 0.01 / 0.8), abs=1e-5)
    # Sides that close in at 1 in 2 are cut obliquely by the mould's plane.
    (wedge,) = mould_outlines(prism([(0, 0), (2, 0), (2, 0.3)], taper=0), 2, 0.01)
    assert (wedge[:, 0].max(), wedge[:, 1].min()) == approx((1 - 0.01 * np.sqrt(1.25), 0.01), abs=1e-5)
    angle = np.linspace(0, np.pi / 2, 200)
    (round_,) = mould_outlines(
        prism(np.c_[0.3 * np.sin(angle), 0.3 - 0.3 * np.cos(angle)]), 1, 0.02, half=True
    )
    assert np.hypot(*(round_[round_[:, 0] > 0] - [0, 0.3]).T) == approx(0.28, abs=2e-5)
    assert mould_outlines(prism([(0, 0), (0.005, 0.3)]), 1, 0.01) == []


@pytest.mark.parametrize(("unit", "size", "code"), [("mm", 1000, 4), ("in", 1 / 0.0254, 1)])
def test_dxf_is_full_size(tmp_path, unit, size, code):
    export_hull(prism(BOX), tmp_path / "a.dxf", units=unit, plank="10mm", mould_spacing="1 m", waterline=0.1)
    drawing = ezdxf.readfile(tmp_path / "a.dxf")
    assert drawing.units == code and not drawing.audit().has_errors
    outlines = drawing.modelspace().query("LWPOLYLINE[layer=='MOULDS']")
    waterlines = drawing.modelspace().query("LINE[layer=='WATERLINE']")
    assert len(outlines) == len(drawing.modelspace().query("LINE[layer=='CENTRELINE']")) == 5
    for outline, waterline in zip(outlines, waterlines, strict=True):
        points = np.array(outline.get_points("xy")) / size
        assert outline.closed and np.ptp(points, axis=0) == approx([0.78, 0.29], abs=1e-5)
        assert waterline.dxf.start.y / size - points[:, 1].min() == approx(0.09, abs=1e-5)


def test_tiles_cover_each_mould(tmp_path):
    # An A3 sheet holds 390 × 251 mm, so a mould of 830 × 330 mm with its guides takes three upright.
    done = export_hull(prism(BOX), tmp_path / "a.pdf", mould_spacing="2 m", paper="A3", waterline=0.1)
    assert "3 full-size moulds" in done.summary and "13 pages" in done.summary


def test_offsets_in_eighths_stay_text_and_keep_the_chine(tmp_path, make):
    hull = read_hull("chine_kayak").hull
    export_hull(Hull(hull.x, hull.y, hull.z, "=cmd()"), tmp_path / "a.xlsx", units="ft-in-8", waterline=0.1)
    rows = list(openpyxl.load_workbook(tmp_path / "a.xlsx").active.iter_rows(values_only=True))
    assert rows[3][-1] == "15-09-0" and [row[0] for row in rows].count("Chine") == 2
    back = read_hull(tmp_path / "a.xlsx")
    assert back.warnings == [] and back.waterline == approx(0.1, abs=1e-3)
    assert make.volume(back.hull, 0.2) == approx(make.volume(hull, 0.2), rel=0.002)
    assert back.hull.z[[0, -1], -1] == approx([0.3, 0.37], abs=1e-3)


def test_michlet_rows_start_at_the_bow_and_columns_at_the_keel(tmp_path):
    export_hull(prism([(0, 0), (0.3, 0.3)], taper=0), tmp_path / "useroff1.csv", waterline=0.1)
    grid = np.loadtxt(tmp_path / "useroff1.csv", delimiter=",")
    assert grid == approx(np.outer(np.linspace(0, 1, 81), np.linspace(0, 0.1, 41)), abs=1e-6)


def saved(folder, status):
    folder.mkdir()
    Result("case", status, message="The limits clash.", attachments={"hull": prism(BOX).to_dict(0.1)}).save(
        folder
    )
    return folder


def test_command_exports_a_result_with_its_waterline(cli, tmp_path):
    outcome = cli("export", saved(tmp_path / "run", "optimal"), "--to", "out/a.csv", "--units", "in")
    assert outcome.status == 0 and "length 4.000 m, beam 0.800 m, depth 0.300 m" in outcome.out
    assert "inches to the outside of the skin; design waterline 3.937" in (tmp_path / "out/a.csv").read_text()
    assert cli("export", "run", "--to", "a.json", "--mass", "320 kg").status == 0
    assert json.loads((tmp_path / "a.json").read_text())["waterline"] == approx(0.1002, abs=1e-4)


@pytest.mark.parametrize("source", ["run", "run/result.json", "run/hull.json"])
def test_command_refuses_a_design_that_is_no_answer(cli, tmp_path, source):
    saved(tmp_path / "run", "infeasible")
    outcome = cli("export", source, "--to", "a.stl")
    assert outcome.status == 2 and "The limits clash" in outcome.err and not (tmp_path / "a.stl").exists()
    outcome = cli("export", source, "--to", "a.stl", "--force")
    assert outcome.status == 0 and "infeasible" in outcome.err


def test_command_replaces_nothing_unasked(cli, tmp_path):
    (tmp_path / "a.stl").write_text("mine")
    assert "--overwrite" in cli("export", "chine_kayak", "--to", "a.stl").err
    assert (tmp_path / "a.stl").read_text() == "mine"
    assert cli("export", "chine_kayak", "--to", "a.stl", "--overwrite").status == 0
    assert "source itself" in cli("export", "a.stl", "--to", "a.stl", "--overwrite").err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("a.doc", "End it in .stl"),
        ("a.pdf --plank 6", "A bare number is in metres"),
        ("a.pdf --paper b5", "--paper takes"),
        ("a.stl --plank 6mm", "--plank does not apply"),
        ("a.mlt", "--draft or --mass"),
        ("a.dxf --mass 9000", "sinks"),
        ("a.csv --to-units furlongs", "--to-units takes"),
        ("a.csv --up sideways", "--up takes"),
    ],
)
def test_command_names_what_is_wrong_and_leaves_nothing(cli, tmp_path, words, message):
    outcome = cli("export", "chine_kayak", "--to", *words.split())
    assert outcome.status == 2 and message in outcome.err and not list(tmp_path.iterdir())
