"""The tolerant table reader gives one result for every way of saving the same table."""

import csv
import datetime

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.tabular import numbers, sheets
from kayak_mdo.formats.tabular.tables import Column, read_columns, write_table

STROKE = {"time": Column(("time", "t"), "s"), "force": Column(("force", "blade force"), "N")}
CLEAN = "time (s),force (N)\n0,0\n0.25,1200.5\n0.5,-3\n"


def read(tmp_path, content, columns=STROKE):
    path = tmp_path / "stroke.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_columns(path, columns)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.upper(),
        CLEAN.lower(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r"),
        ("Größe 3, Tuesday\n\n" + CLEAN + ",\nmeasured on the lake\n").encode("cp1252"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        CLEAN.replace(",", " ").replace(".", ","),
        CLEAN.replace(",", "    "),
        "sep=|\n" + CLEAN.replace(",", "|"),
        'Time,Blade_Force\ns,N\n0,0\n1/4,"1,200.5"\n½,−3\n',
        "note,force_N,t [ms]\na,0,0\n# catch\nb,1200.5,250\nc,-3,500\n",
        "time;force\n0;0\n0,25;1.200,5\n0,5;-3\n",
        "time,force\n0 s,0\n250 ms,1200.5 N\n0.5,-3\n",
        CLEAN.partition("\n")[2],
    ],
)
def test_every_spelling_gives_the_same_numbers(tmp_path, content):
    table = read(tmp_path, content)
    assert table["time"] == pytest.approx([0, 0.25, 0.5])
    assert table["force"] == pytest.approx([0, 1200.5, -3])


def test_lines_titles_and_assumptions_are_reported(tmp_path):
    table = read(tmp_path, "Trial 4\n\ntime,force (lb),side\n0,1,left\n\n1,2,right\n")
    assert table.lines.tolist() == [4, 6]
    assert (table.titles, table.unused) == (["Trial 4"], ["side"])
    assert table["force"] == pytest.approx([4.448222, 8.896443])
    assert "time in s" in table.notes[0]


def test_a_doubtful_comma_is_said(tmp_path):
    table = read(tmp_path, "time (s);force (N)\n1;1,250\n2;2,500\n")
    assert table["force"] == pytest.approx([1.25, 2.5])
    assert "line 2: '1,250' was read as 1.25" in table.notes[0]


def test_optional_columns_and_blanks(tmp_path):
    columns = {"a": Column(("a",), blanks=True), "b": Column(("b",), required=False)}
    table = read(tmp_path, "a,c\n1,1\n-,2\n3,3\n", columns)
    assert np.isnan(table["a"]).tolist() == [False, True, False]
    assert "b" not in table


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("1200.5", "12o0"), "line 3: '12o0' is not a number"),
        (CLEAN.replace("1200.5", "inf"), "line 3"),
        (CLEAN.replace("1200.5", ""), "line 3: a value is missing"),
        (CLEAN.replace("1200.5", "1200,5"), "line 3: this row has 3 cells"),
        (CLEAN.replace("(N)", "(m)"), "line 1: the unit"),
        (CLEAN.replace("force", "pull"), "no column is headed 'force'"),
        ("time,force,force\n1,2,3\n", "columns 2 and 3"),
        ("time,force\n", "no rows"),
        ("\n \n", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not a text file"),
        (b"PK\x03\x04 and no more", "damaged"),
        ("1,2\n" * (sheets.MAX_ROWS + 1), "too large"),
    ],
    ids=lambda item: str(item)[:24],
)
def test_errors_name_the_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


def test_a_workbook_is_read_and_its_dates_are_explained(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    page = book.create_sheet("data")
    for row in ([], [None, "Time (s)", "Force (N)"], [None, 1.125, "2,5"], [None, 2, 3]):
        page.append(row)
    book.save(tmp_path / "a.xlsx")
    table = read_columns(tmp_path / "a.xlsx", STROKE)
    assert (table["time"].tolist(), table["force"].tolist()) == ([1.125, 2], [2.5, 3])
    page["C4"] = datetime.date(2003, 1, 4)
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="line 4: the spreadsheet made a date"):
        read_columns(tmp_path / "a.xlsx", STROKE)


@pytest.mark.parametrize(
    ("cell", "inches"),
    [("1-04-3", 16.375), ("0-0-1+", 0.1875), ("2-11-7-", 35.8125), ("1' 4 3/8\"", 16.375), ("1-04-9", None)],
)
def test_feet_inches_eighths(cell, inches):
    assert numbers.builders_inches(cell) == inches


@settings(derandomize=True, max_examples=60)
@given(st.floats(-30, 30))
def test_eighths_round_to_the_nearest_sixteenth(metres):
    inches = numbers.builders_inches(numbers.feet_inches_eighths(metres))
    assert inches == pytest.approx(metres / 0.0254, abs=1 / 32 + 1e-9)


def test_written_text_is_never_a_formula(tmp_path):
    rows = [["=1+1", "@SUM(A1)", "\t-2+3", -2.5, float("nan"), "plain"]]
    write_table(tmp_path / "a.csv", rows)
    written = next(csv.reader((tmp_path / "a.csv").read_text().splitlines()))
    assert written == ["'=1+1", "'@SUM(A1)", "' -2+3", "-2.5", "", "plain"]
    write_table(tmp_path / "a.xlsx", rows)
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A1"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    with pytest.raises(InputError, match="--overwrite"):
        write_table(tmp_path / "a.csv", rows)


def test_a_spreadsheet_error_in_the_first_column_is_no_comment(tmp_path):
    (tmp_path / "table.csv").write_text("t,f\n0,1\n#REF!,2\n2,3\n")
    with pytest.raises(InputError, match="line 3: '#REF!'"):
        read_columns(tmp_path / "table.csv", {"t": Column(("t",)), "f": Column(("f",))})


def test_a_heading_of_two_lines(tmp_path):
    (tmp_path / "table.csv").write_text('"time\n(ms)",name,"force\n(N)"\n500,4" fin,1\n600,5",2\n')
    table = read_columns(tmp_path / "table.csv", {"t": Column(("time",), "s"), "f": Column(("force",), "N")})
    assert (list(table["t"]), list(table.lines)) == (pytest.approx([0.5, 0.6]), [4, 5])
