"""Tables of offsets and lists of points, in the layouts that people use."""

import numpy as np
import openpyxl
import pytest
from pytest import approx

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.hulls import read_hull
from kayak_mdo.formats.tabular.numbers import feet_inches_eighths as eighths

X, LEVELS = np.linspace(0, 5.2, 14), np.arange(7) * 0.025
INCH = 0.0254


def transposed(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def waterlines(k1, label, write=lambda y: y, gap=None):
    rows = [[k1.half_breadth(x, z) for x in X] for z in LEVELS]
    return [
        [label(z), *(gap if y is None else write(y) for y in row)]
        for z, row in zip(LEVELS, rows, strict=True)
    ]


def fraction(metres):
    whole, part = divmod(round(metres / INCH * 16), 16)
    return f"{whole} {part}/16" if part else str(whole)


def mm(metres):
    return round(metres * 1000, 1)


def buttock(k1, x, y):
    heights = np.linspace(k1.keel(x), k1.draft, 400)
    breadths = [k1.half_breadth(x, z) for z in heights]
    return np.interp(y, breadths, heights) if y < breadths[-1] else None


def plain(k1):
    return [
        ["x (mm)", *map(mm, X)],
        ["Keel", *(mm(k1.keel(x)) for x in X)],
        ["Sheer", *[162] * len(X)],
        *waterlines(k1, lambda z: f"WL {mm(z):g}", mm),
    ]


def traditional(k1, write=eighths):
    return [
        ["Station", *range(len(X))],
        "HEIGHTS",
        ["Sheer", *[write(0.162)] * len(X)],
        ['Butt 4"', *((z := buttock(k1, x, 4 * INCH)) and write(z) for x in X)],
        ["Profile", *(write(k1.keel(x)) for x in X)],
        "",
        ["Station", *range(len(X))],
        "HALF BREADTHS",
        ["Sheer", *(write(k1.half_breadth(x, 0.162)) for x in X)],
        *waterlines(k1, lambda z: f'WL {z / INCH:.3f}"', write),
    ]


def with_group_column(k1):
    head, keel, sheer, *rest = plain(k1)
    return [
        ["", *head],
        ["Heights", *keel],
        ["", *sheer],
        ["Half-breadths", *rest[0]],
        *(["", *row] for row in rest[1:]),
    ]


def long_form(k1, header, scale=1.0, order=(0, 1, 2)):
    return [*header, *(k1.grid(14, 8, crowded=False).reshape(-1, 3) * scale)[:, order]]


def both_sides_shuffled(k1):
    points = k1.grid(14, 8, crowded=False).reshape(-1, 3)
    return [
        "X [m],Y [m],Z [m]",
        *np.random.default_rng(0).permutation(np.r_[points, points * [1, -1, 1]] + 3),
    ]


LAYOUTS = {
    "stations across": plain,
    "stations down": lambda k1: transposed(plain(k1)),
    "titles and notes": lambda k1: ["K1, 17 ft, drawn 1998", "", *plain(k1), "", "Plank thickness: 6 mm"],
    "titles, down": lambda k1: ["K1, 17 ft, drawn 1998", *transposed(plain(k1)), "Checked by the builder"],
    "a column of groups": with_group_column,
    "a row of groups": lambda k1: transposed(with_group_column(k1)),
    "numbers and places": lambda k1: [["Station", *range(14)], *plain(k1)],
    "numbers and places, down": lambda k1: transposed(
        [["Station", "Stern", *range(1, 13), "Bow"], *plain(k1)]
    ),
    "bare grid": lambda k1: ["units: m", ["z\\x", *X], *waterlines(k1, float)],
    "bare grid, down": lambda k1: [
        "All in metres",
        *transposed([["station", *X], *waterlines(k1, float, gap="")]),
    ],
    "zeros for no hull": lambda k1: ["# Offsets (m)", ["", *X], *waterlines(k1, float, gap=0)[::-1]],
    "heights under names": lambda k1: [
        ["x (m)", *(f"WL {n}" for n in range(7))],
        *transposed([["z", *X], *waterlines(k1, float)]),
    ],
    "z= labels, down": lambda k1: transposed([["x_m", *X], *waterlines(k1, lambda z: f"z={z:.3f}")]),
    "eighths": lambda k1: ["Offsets in feet, inches and eighths; stations 15 3/4 in apart", *traditional(k1)],
    "dotted eighths": lambda k1: [
        "Station spacing 1-3-6",
        *traditional(k1, lambda v: eighths(v).replace("-", ".")),
    ],
    "fractions": lambda k1: ["Inches. Station spacing: 15.75", *traditional(k1, fraction)],
    "numbered waterlines": lambda k1: [
        "Dimensions in mm. Stations every 400 mm. Waterline spacing 25 mm",
        ["", *(f"Sta {n}" for n in range(14))],
        *waterlines(k1, lambda z: f"WL{z / 0.025:.0f}", mm),
    ],
    "stations in feet": lambda k1: [
        "Stations in feet, offsets in inches",
        ["Station", *X / 0.3048],
        *waterlines(k1, lambda z: z / INCH, lambda y: y / INCH),
    ],
    "from the waterline": lambda k1: [
        ["x (mm)", *map(mm, X)],
        *waterlines(k1, lambda z: f"WL {mm(z) - 75:+g}" if mm(z) != 75 else "DWL", mm),
    ],
    "upside down": lambda k1: [
        plain(k1)[0],
        ["keel height", *(300 - mm(k1.keel(x)) for x in X)],
        ["sheer height", *[138] * 14],
        *waterlines(k1, lambda z: f"WL {300 - mm(z):g}", mm),
    ],
    "points": lambda k1: long_form(k1, ["x_in,y_in,z_in"], 1 / INCH),
    "points, worded": lambda k1: long_form(
        k1, ["My boat", "HEIGHT,Station,Half-Breadth", "cm,cm,cm"], 100, (2, 0, 1)
    ),
    "points, two units": lambda k1: long_form(
        k1, ["x (ft),half breadth (in),height (in)"], 1 / INCH / np.array([12, 1, 1])
    ),
    "points, no header": lambda k1: long_form(k1, ["# units: mm"], 1000),
    "points, y up": lambda k1: long_form(k1, ["x (m),y (m),z (m)"], 1, (1, 2, 0)),
    "points, both sides, shuffled": both_sides_shuffled,
    "points on waterlines": lambda k1: [
        "x (m),z (m),y (m)",
        *([x, z, k1.half_breadth(x, z) or 0] for z in LEVELS for x in X),
    ],
}


def is_the_k1(reading, k1, make):
    assert (reading.hull.length, reading.hull.beam) == approx((5.2, 0.45), rel=0.01)
    assert make.volume(reading.hull, k1.draft) == approx(k1.hydrostatics[0], rel=0.015)
    assert not any(
        "--units" in text or "left out" in text or "out of line" in text for text in reading.warnings
    )
    return True


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(k1, make, layout):
    assert is_the_k1(read_hull(make.table(LAYOUTS[layout](k1))), k1, make)


@pytest.mark.parametrize(
    "layout", ["stations across", "stations down", "eighths", "fractions", "points, worded"]
)
@pytest.mark.parametrize("separator", [" ", "   "])
def test_text_parted_by_spaces(k1, make, layout, separator):
    rows = [
        row.replace(",", separator) if layout == "points, worded" and isinstance(row, str) else row
        for row in LAYOUTS[layout](k1)
    ]
    assert is_the_k1(read_hull(make.table(rows, "hull.txt", separator)), k1, make)


def test_encodings_separators_and_workbooks_agree(k1, make, tmp_path):
    clean = make.table(plain(k1))
    expected = read_hull(clean).hull
    text = "Größe\n\n" + clean.read_text().upper().replace(",", ";").replace(".", ",").replace(
        "\n", "\r\n;;\r\n"
    )
    (tmp_path / "german.csv").write_bytes(text.encode("utf-16"))
    book = openpyxl.Workbook()
    for row in transposed(plain(k1)):
        book.active.append([None, *row])
    book.save(tmp_path / "hull.xlsx")
    for name in ("german.csv", "hull.xlsx"):
        hull = read_hull(tmp_path / name).hull
        assert (hull.y, hull.z) == (approx(expected.y, abs=1e-9), approx(expected.z, abs=1e-9))


def test_the_shipped_chine_kayak_passes_through_its_offsets():
    reading = read_hull("chine_kayak")
    hull, station = reading.hull, np.argmin(abs(reading.hull.x - 2.85))
    assert reading.warnings == [] and "1 chine" in reading.summary
    assert (hull.length, hull.z[-1, -1], hull.z[0, -1]) == approx((4.8, 0.37, 0.3))
    assert hull.y[station] == approx(np.interp(hull.z[station], [0.001, 0.052, 0.249], [0, 0.224, 0.284]))
    assert np.isclose(hull.z[station], 0.052).any()


def test_a_flat_bottomed_skiff_with_a_transom(make):
    x = np.arange(9) * 18.0
    share = np.where(x < 72, 1 - (x / 72 - 1) ** 2, 1)
    rows = [[at, 2, 20 * width, 16, 24 * width] for at, width in zip(x, share, strict=True)]
    reading = read_hull(
        make.table(["Station (in),Chine height,Chine half-breadth,Sheer height,Sheer half-breadth", *rows])
    )
    assert make.volume(reading.hull, 14 * INCH) == approx(44 * 14 * (72 + 48) * INCH**3, rel=0.003)
    assert reading.hull.y[0].max() == approx(24 * INCH) and "--bow" in reading.warnings[-1]


def test_points_of_a_chine_hull_stay_straight_and_sharp(make):
    for section in (
        [(0, 0), (0.24, 0.05), (0.3, 0.25)],
        [
            (0, 0),
            (0.08, 0.05 / 3),
            (0.16, 0.1 / 3),
            (0.24, 0.05),
            (0.255, 0.1),
            (0.27, 0.15),
            (0.285, 0.2),
            (0.3, 0.25),
        ],
    ):
        reading = read_hull(make.table(["x (m),y (m),z (m)", *make.tapered(section, 11).reshape(-1, 3)]))
        middle = len(reading.hull.x) // 2
        assert reading.hull.y[middle] == approx(
            np.interp(reading.hull.z[middle], [0, 0.05, 0.25], [0, 0.24, 0.3]), abs=1e-5
        )
        assert "1 chine" in reading.summary


def test_scattered_points(k1, make):
    rng, triangles = np.random.default_rng(0), make.both_sides(k1.grid(61, 21))
    points = np.einsum("nc,ncd->nd", rng.dirichlet([1, 1, 1], len(triangles)), triangles)
    reading = read_hull(make.table(points), units="m")
    assert make.volume(reading.hull, k1.draft) == approx(k1.hydrostatics[0], rel=0.015)
    assert "do not lie on stations" in reading.warnings[0]


def test_a_table_without_its_stems_is_carried_on(k1, make):
    path = make.table([[row[0], *row[2:-1]] for row in plain(k1)])
    reading = read_hull(path)
    assert reading.hull.length == approx(5.2, rel=0.04) and "--ends blunt" in reading.warnings[0]
    assert read_hull(path, ends="blunt").hull.length == approx(4.4)


def test_doubts_name_their_option(k1, make):
    rows = plain(k1)
    rows[0][0] = "x"
    assert "--units" in read_hull(make.table(rows)).warnings[0]
    assert read_hull(make.table(rows), units="mm").warnings == []
    assert "--units cm was used" in read_hull(make.table(plain(k1)), units="cm").warnings[0]
    numbered = make.table(["in mm", ["Station", *range(14)], *plain(k1)[1:]])
    with pytest.raises(InputError, match=r"line 2: .* --spacing"):
        read_hull(numbered)
    assert read_hull(numbered, spacing="400 mm").hull.length == approx(5.2)
    assert read_hull(numbered, length="5 m").hull.beam == approx(0.45, rel=0.01)


def test_a_slip_of_the_pen_is_pointed_out(k1, make):
    rows = plain(k1)
    rows[6][7] /= 10
    assert any("line 7" in text and "out of line" in text for text in read_hull(make.table(rows)).warnings)


@pytest.mark.parametrize(
    ("row", "column", "cell", "message"),
    [
        (5, 4, "12o.5", "line 6: '12o.5' is not a number"),
        (5, 4, "-120", "line 6: a half-breadth is negative"),
        (5, 4, "120,5", "line 6: this row has 15 entries for 14"),
        (0, 4, 800, "line 1: the station '800' is repeated"),
        (5, 0, "WL 25", "line 6: the waterline 'WL 25' comes twice"),
        (1, 4, 400, "line 2: .* keel is above the sheer"),
        (5, 4, "1-13-2", "line 6: '1-13-2' is not a number"),
    ],
)
def test_errors_name_the_line(k1, make, row, column, cell, message):
    rows = plain(k1)
    rows[row][column] = cell
    with pytest.raises(InputError, match=message):
        read_hull(make.table(rows))


@pytest.mark.parametrize("row", ["1,0.1", "1,abc,0.1", "1,0,1,0,2", "1,1e999,0", "oops,0.1,0.1"])
def test_a_bad_point_names_its_line(k1, make, row):
    rows = long_form(k1, ["x,y,z"])
    with pytest.raises(InputError, match="line 31:"):
        read_hull(make.table([*rows[:30], row, *rows[30:]]))


def test_half_of_a_double_ender(k1, make):
    points = k1.grid(15, 8, crowded=False)[7:].reshape(-1, 3)
    path = make.table(["x (m),y (m),z (m)", *points])
    assert "--ends mirrored" in read_hull(path).warnings[0]
    assert is_the_k1(read_hull(path, ends="mirrored"), k1, make)


def test_pairs_under_each_station(k1, make):
    rows = [row for s in 1000 * k1.grid(15, 8, False) for row in (f"Station {s[0, 0]:.1f}", *s[:, 1:])]
    assert is_the_k1(read_hull(make.table(["units: mm", *rows], "hull.txt", " ")), k1, make)


def test_blanks_in_columns_lined_up_by_spaces(k1, make):
    lines = ["".join(f"{'' if cell is None else cell!s:>9}" for cell in row) for row in plain(k1)]
    assert is_the_k1(read_hull(make.table(lines, "hull.txt")), k1, make)


def test_half_a_tube_is_not_a_trough_on_its_side(make):
    angles = np.linspace(0, np.pi, 37)
    points = [[x, 0.3 * np.sin(angle), -0.3 * np.cos(angle)] for x in (0, 2, 4) for angle in angles]
    hull = read_hull(make.table(["x,y,z", *points]), units="m").hull
    assert make.volume(hull, 0.6) == approx(np.pi * 0.09 * 4, rel=0.002)


@pytest.mark.parametrize(("axis", "factor"), [(1, 10), (1, 0.1), (2, 10)])
def test_a_slipped_decimal_point_in_a_list_is_pointed_out(k1, make, axis, factor):
    points = k1.grid(14, 8, crowded=False).reshape(-1, 3)
    points[65, axis] *= factor
    assert any("line 67" in text for text in read_hull(make.table(["x (m),y (m),z (m)", *points])).warnings)


def test_the_unit_of_the_labels_serves_for_the_offsets(k1, make):
    rows = [["x", *X / INCH], *waterlines(k1, lambda z: f'WL {z / INCH:.3f}"', lambda y: y / INCH)]
    reading = read_hull(make.table(rows))
    assert reading.hull.beam == approx(0.45, rel=0.01) and "inches" in reading.warnings[0]
