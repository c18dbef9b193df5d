"""Plans for plywood and for strips, as other libraries read them."""

import re
from xml.etree import ElementTree

import ezdxf
import numpy as np
import openpyxl
import pypdf
import pytest
import shapely
from pytest import approx

from kayak_mdo import export_hull, export_panels
from kayak_mdo.formats.plans.cautions import load_cautions
from kayak_mdo.hull.planking import with_planking
from kayak_mdo.hull.surface import Hull
from kayak_mdo.study.result import Result


def punt(length=3.0, beam=0.6, bow=1.0, name=""):
    """A box 0.3 m deep, whose bow is `bow` times as wide as its stern."""
    y = np.outer([1, (1 + bow) / 2, bow], [0, beam / 2, beam / 2])
    return Hull(np.linspace(0, length, 3), y, np.tile([0, 0, 0.3], (3, 1)), name)


def outlines(path, layer):
    found = ezdxf.readfile(path).modelspace().query(f"LWPOLYLINE[layer=='{layer}']")
    assert all(line.closed for line in found)
    return [shapely.Polygon(line.get_points("xy")) for line in found]


def pdf_paths(page):
    """The lines on a page, each as points in millimetres."""
    paths = []
    for numbers, operator in page.get_contents().operations:
        if operator == b"m":
            paths.append([])
        if operator in (b"m", b"l"):
            paths[-1].append([float(number) * 25.4 / 72 for number in numbers])
    return paths


def sizes(shapes):
    return sorted(np.ptp(np.reshape(shape.bounds, (2, 2)), axis=0).round(1).tolist() for shape in shapes)


def test_dxf_has_each_whole_panel_and_the_parts_on_their_sheets(tmp_path):
    export_panels(punt(), tmp_path / "a.dxf", plank="10mm", sheet="8x4ft", deck=False, bulkheads=["1 m"])
    assert not ezdxf.readfile(tmp_path / "a.dxf").audit().has_errors
    whole = [[580, 285], [590, 295], [590, 295], [2990, 295], [2990, 590]]
    assert sizes(outlines(tmp_path / "a.dxf", "PANELS")) == whole
    sheets, parts = (outlines(tmp_path / "a.dxf", layer) for layer in ("SHEETS", "CUT"))
    assert sizes(sheets)[0] == [2438.4, 1219.2] and len(parts) == 9
    assert all(any(sheet.contains(part) for sheet in sheets) for part in parts)
    assert shapely.union_all(parts).area == approx(sum(part.area for part in parts))


def test_svg_is_in_millimetres_and_keeps_a_name_as_text(tmp_path):
    export_panels(punt(name="<script>&"), tmp_path / "a.svg", plank="10mm", deck=False)
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert root.get("width") == root.get("viewBox").split()[2] + "mm" and "<script>&" in root[0].text
    paths = [path.get("d").strip("MZ ").replace("L", "").split() for path in root.find("*[@id='PANELS']")]
    assert [2990, 590] in sizes(shapely.Polygon(np.array(path, dtype=float).reshape(-1, 2)) for path in paths)


def test_the_card_model_is_a_tenth_of_the_size(tmp_path):
    export_panels(punt(length=2), tmp_path / "a.pdf", plank="10mm", scale="1:10", deck=False)
    _, page = pypdf.PdfReader(tmp_path / "a.pdf").pages
    found = [np.ptp(path, axis=0).round(2).tolist() for path in pdf_paths(page)]
    assert found.count([199, 29.5]) == 2 and found.count([199, 59]) == 1


def test_patterns_are_full_size_and_on_the_pages_listed(tmp_path):
    export_panels(punt(length=2), tmp_path / "a.pdf", plank="10mm", paper="roll", deck=False, bulkheads=[])
    pages = pypdf.PdfReader(tmp_path / "a.pdf").pages
    listed = "\n".join(page.extract_text() for page in pages).partition("Patterns")[2]
    side = pages[int(re.search(r"Side\s+2\s+1990 mm\s+295 mm\s+(\d+)", listed)[1]) - 1]
    assert "turned over" in side.extract_text()
    assert [1990, 295] in [np.ptp(path, axis=0).round(2).tolist() for path in pdf_paths(side)]


def test_moulds_are_full_size_on_the_paper_asked_for(tmp_path):
    hull = punt(4, 0.2, name="$x_^$ 舟").stretched(1, 1, 1 / 3)
    done = export_hull(hull, tmp_path / "a.pdf", plank="5mm", mould_spacing="2 m", waterline=0.05)
    pages = pypdf.PdfReader(tmp_path / "a.pdf").pages
    papers = np.sort([page.mediabox.upper_right for page in pages]).astype(float) * 25.4 / 72
    assert "4 pages" in done.summary and papers == approx(np.array([[210, 297]] * 4), abs=0.01)
    sizes = [np.ptp(path, axis=0) for page in pages for path in pdf_paths(page)]
    for expected, count in (([190, 95], 3), ([100, 2], 4), ([2, 100], 4)):
        assert sum(size == approx(expected, abs=0.01) for size in sizes) == count


def test_points_and_bill_are_tables(tmp_path):
    export_panels(punt(length=3.048), tmp_path / "a.xlsx", plank=0, units="ft-in-8", deck=False)
    rows = list(openpyxl.load_workbook(tmp_path / "a.xlsx").active.iter_rows(values_only=True))
    assert [row[1:4] for row in rows if row[0] == "Side"][-1] == ("10-00-0", "0-00-0", "0-11-6+")
    done = export_panels(punt(2), tmp_path / "b.csv", bill=True, deck=False, settings={"price:sheet": 1000})
    name, sheets, _, mass, cost = (tmp_path / "b.csv").read_text("utf-8-sig").splitlines()[2].split(",")
    assert (name, float(cost)) == ("Plywood", 1000 * float(sheets)) and "open boat" in done.summary
    assert float(mass) == approx((2 * 1.2 + 4 * 0.18) * 0.004 * 450, rel=0.02)


@pytest.mark.parametrize("words", [["--panels", "--scale", "10"], ["--paper", "roll"]])
def test_a_result_s_warning_heads_the_plan(cli, tmp_path, words):
    (tmp_path / "run").mkdir()
    warning, hull = "GM is -0.02 m: the boat is tippy.", punt().to_dict(0.28)
    Result("case", "evaluated", warnings=[warning], attachments={"hull": hull}).save(tmp_path / "run")
    outcome = cli("export", "run", "--to", "a.pdf", *words)
    first = pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text()
    assert outcome.status == 0
    assert all(said in text for said in (warning, "overloaded") for text in (outcome.err, first))


def test_a_narrow_box_is_unstable_and_a_wide_one_is_not():
    # KM = T/2 + B²/12T: 0.125 m at a beam of 0.3 m, and 0.35 m at 0.6 m.
    assert "unstable" in load_cautions(punt(beam=0.3), 0.1)[0] and not load_cautions(punt(), 0.1)


def test_a_panel_that_cannot_be_bent_is_named_and_drawn(cli, tmp_path):
    outcome = cli("export", "chine_kayak", "--panels", "--plank", "9mm", "--to", "a.dxf")
    assert outcome.status == 0 and "Bottom cannot be bent from 0." in outcome.err
    assert "Bill of materials" in outcome.out and outlines(tmp_path / "a.dxf", "TOO_TIGHT")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("a.stl --panels", "Panels go to"),
        ("a.dxf --sheet 8x4ft", "--sheet needs --panels"),
        ("a.dxf --panels --half", "--half does not go with"),
        ("a.dxf --panels --sheet 8x4", "Bare numbers are in millimetres"),
        ("a.dxf --panels --sheet 2440x200", "Pass a wider --sheet"),
        ("a.dxf --panels --plank 4", "A bare number is in metres"),
        ("a.dxf --panels --joint nail", "scarf, butt, puzzle"),
        ("a.dxf --panels --set price:sheets=3", "Did you mean 'price:sheet'"),
        ("a.dxf --panels --scale 1:10", "--scale does not apply"),
        ("a.dxf --panels --bulkheads 9m", "--bulkheads is 9 m"),
        ("a.dxf --panels --chines 0", "from 1 to 6"),
    ],
)
def test_command_names_what_is_wrong_and_leaves_nothing(cli, tmp_path, words, message):
    outcome = cli("export", "chine_kayak", "--to", *words.split())
    assert outcome.status == 2 and message in outcome.err and not list(tmp_path.iterdir())


def test_a_stem_form_stops_where_the_planks_meet_and_strips_cover_the_girth(tmp_path):
    done = export_hull(punt(bow=0), tmp_path / "a.dxf", plank="10mm", mould_spacing="1 m", strip="20mm")
    # The sides close in at 1 in 10, so their insides meet 10 √101 mm short of the stem.
    assert sizes(outlines(tmp_path / "a.dxf", "STEMS")) == [approx([500 - 10 * np.sqrt(101), 290], abs=0.6)]
    assert "60 strips" in done.summary


def test_planking_is_added_square_to_the_skin():
    box = with_planking(punt(), 0.01)
    assert (box.length, box.beam, box.depth) == approx((3.02, 0.62, 0.31))
    wedge = with_planking(punt(beam=3, bow=0), 0.01)
    assert wedge.y[2, -1] == approx(0.75 + 0.01 * np.sqrt(1.25)) and not wedge.y[-1].any()
