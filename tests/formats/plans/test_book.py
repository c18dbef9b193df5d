"""The builder's book, the lines plan and a decked hull's moulds, as other libraries read them."""

import re
from dataclasses import replace

import ezdxf
import numpy as np
import pypdf
import pytest
import shapely
from pytest import approx

from kayak_mdo import InputError, PlywoodHull, export_hull, export_panels
from kayak_mdo.core.exhibits import GOOD, Verdict
from kayak_mdo.formats.plans.cautions import fit_cautions, result_cautions
from kayak_mdo.formats.plans.lines_plan import export_lines
from kayak_mdo.formats.plans.paper import lettering
from kayak_mdo.hull.deck import Deck
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.study.result import Result

BOX = Hull(np.linspace(0, 3, 3), np.tile([0, 0.3, 0.3], (3, 1)), np.tile([0, 0, 0.3], (3, 1)))
HOUSE = replace(BOX, deck=Deck(np.zeros((3, 1)), np.full((3, 1), 0.1)))
"""The box under a ridged deck."""
OUTING = [
    "The paddler is a child, and the fitness 'club' is that of grown racers.",
    "This stroke needs 300 N, and the paddler has 125 N.",
    "The drag model is outside its data: it is very slender. Allow 20% either way on this hull's drag.",
]


def shapes(path, layer):
    found = ezdxf.readfile(path).modelspace().query(f"LWPOLYLINE LINE[layer=='{layer}']")
    return [
        np.array(
            one.get_points("xy") if one.dxftype() == "LWPOLYLINE" else [one.dxf.start.vec2, one.dxf.end.vec2]
        )
        for one in found
    ]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """The pages of a kayak's book, in plywood that is too thick for it."""
    path = tmp_path_factory.mktemp("book") / "book.pdf"
    result = Result(
        "case",
        "evaluated",
        values={"paddler:mass": 62.0, "paddler:stature": 1.68, "gear:mass": 9.0, "seat:position": 0.5},
        warnings=[*OUTING, "My own component objects."],
        verdicts=[Verdict("Steady", GOOD, "Yes", "It is firm.")],
    )
    hull = replace(PlywoodHull(twisted=True).grid, name="舟")
    export_panels(hull, path, plank="12mm", paper="roll", result=result, cautions=result_cautions(result))
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def test_the_first_page_says_what_stops_the_build_and_then_what_the_boat_is_for(book):
    order = [
        "舟",
        "cannot be bent",
        "What this boat is for",
        "62 kg and 1.68 m",
        "9 kg of gear",
        "4.30 m long",
    ]
    order += ["Weight", "Cost", "My own component", "Steady Yes. It is firm.", "Strong enough", "Lines"]
    places = [book[0].index(words) for words in order]
    assert places == sorted(places) and not any(warning[:20] in " ".join(book) for warning in OUTING)


def test_the_exploded_view_names_every_part_and_every_step_follows(book):
    exploded = (
        next(page for page in book if "Every part" in page).partition("Every part")[2].partition("Parts")[0]
    )
    for name in (
        "Bottom",
        "Side",
        "Deck",
        "Bulkhead",
        "Coaming riser",
        "Coaming rim",
        "Aft hatch lip",
        "Seat",
    ):
        assert name in exploded
    assert all(name in exploded for name in ("Foot brace", "Deck beam", "Cradle", "Form", "hatch cover"))
    text = " ".join(book)
    steps = [int(number) for number in re.findall(r"Step (\d+)\.", text)]
    assert steps == list(range(1, 14)) and text.index("Glass schedule") < text.index("Step 1.")
    # The seat's back is 0.14 of the stature behind the paddler's weight, which is amidships.
    assert f"Seat back, {2150 + 0.14 * 1680:.0f} mm" in text


@pytest.mark.parametrize("name", ["舟カ", "카약", "قارب", "סירה", "नाव", "เรือ"])
def test_any_script_has_ink(name):
    assert not lettering.missing_letters(name) and len(lettering.outlines(name)) >= 2


def test_letters_that_no_font_has_are_named(tmp_path):
    unassigned = "\U0003fff0"
    assert lettering.missing_letters("a" + unassigned) == [unassigned]
    export_hull(replace(BOX, name=unassigned), tmp_path / "a.pdf", mould_spacing="1.5 m", paper="roll")
    assert "No font" in pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text()


def test_a_giant_does_not_fit_a_hull_that_no_design_has_judged():
    hull = PlywoodHull().grid
    giant = Layout.of(hull, values={"paddler:stature": 2.1, "paddler:mass": 140.0})
    assert "for the hips" in fit_cautions(giant)[0] and not fit_cautions(Layout.of(hull))


def test_a_lines_plan_has_a_wedge_s_waterlines(tmp_path):
    # Its sections are a V of 45°, so each waterline is as far out as it is high.
    wedge = Hull(BOX.x, np.tile([0, 0.15, 0.3], (3, 1)), np.tile([0, 0.15, 0.3], (3, 1)))
    done = export_lines(wedge, tmp_path / "a.dxf", waterline=0.11)
    afloat, sheer = shapes(tmp_path / "a.dxf", "WATERLINE"), shapes(tmp_path / "a.dxf", "OUTLINE")
    centreline = min(line[:, 1].min() for line in sheer)
    assert sorted(line[0, 1] for line in afloat) == approx([centreline + 110, 110, 110])
    assert len(shapes(tmp_path / "a.dxf", "STATIONS")) == 12 and "DXF R2010 in millimetres" in done.summary


def test_r12_has_only_what_an_old_router_reads(cli, tmp_path):
    outcome = cli("export", "chine_kayak", "--to", "a.dxf", "--dxf-version", "r12", "--mould-spacing", "2m")
    document = ezdxf.readfile(tmp_path / "a.dxf")
    assert document.dxfversion == "AC1009" and "DXF R12" in outcome.out
    assert {one.dxftype() for one in document.modelspace()} == {"POLYLINE", "LINE", "TEXT"}
    assert all(one.is_closed for one in document.modelspace().query("*[layer=='MOULDS']"))
    assert "R2010" in cli("export", "chine_kayak", "--to", "b.dxf", "--dxf-version", "9").err


def test_no_pen_line_is_on_a_layer_that_is_cut(tmp_path):
    export_panels(BOX, tmp_path / "a.dxf", deck=False)
    drawn = ezdxf.readfile(tmp_path / "a.dxf").modelspace()
    for layer in ("CUT", "FORMS", "TIMBER"):
        assert {getattr(one, "closed", False) for one in drawn.query(f"*[layer=='{layer}']")} == {True}


def test_moulds_go_over_the_deck_and_share_a_strongback(tmp_path):
    export_hull(HOUSE, tmp_path / "a.dxf", plank="10mm", mould_spacing="1.5 m", strongback="50x100")
    moulds, holes = (shapes(tmp_path / "a.dxf", layer) for layer in ("MOULDS", "STRONGBACK"))
    # The deck slopes at 1 in 3, so its planking takes 10 √10 / 3 mm off the ridge.
    assert [np.ptp(mould, axis=0) for mould in moulds] == [
        approx([580, 390 - 10 * np.sqrt(10) / 3], abs=0.05)
    ] * 3
    for mould, hole in zip(moulds, holes, strict=True):
        assert np.ptp(hole, axis=0) == approx([50, 100]) and shapely.Polygon(mould).contains(
            shapely.Polygon(hole)
        )
        assert hole.min(axis=0) - mould.min(axis=0) == approx(holes[0].min(axis=0) - moulds[0].min(axis=0))
    export_hull(HOUSE, tmp_path / "b.dxf", plank="10mm", mould_spacing="1.5 m", deck=False)
    assert np.ptp(shapes(tmp_path / "b.dxf", "MOULDS")[0], axis=0) == approx([580, 290])
    with pytest.raises(InputError, match="--strongback takes"):
        export_hull(HOUSE, tmp_path / "c.dxf", strongback="2x4")
