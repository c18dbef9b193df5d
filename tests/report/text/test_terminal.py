import io
from functools import partial

from hypothesis import given, settings
from hypothesis import strategies as st
from rich.console import Console

from kayak_mdo.core.exhibits import Axis, Table
from kayak_mdo.report.text.grids import table_grid
from kayak_mdo.report.text.measures import METRIC
from kayak_mdo.report.text.terminal import print_grid, print_summary


def printed(write, thing, width=80):
    console = Console(file=io.StringIO(), width=width)
    write(thing, console)
    return console.file.getvalue()


def test_the_summary_has_start_optimum_and_binding_limits_and_ends_with_the_answer(optimum):
    text = printed(print_summary, optimum)
    rows = [line.split() for line in text.splitlines()]
    assert ["hull:length", "3", "4", "2", "4", "m", "binds"] in rows
    assert ["hull:beam", "0.7", "0.8", "0.5", "1", "m"] in rows
    assert "- Held back by hull:length at 4 m: 20 cm more gives 0.05 m/s (2%)." in text
    assert text.rindex("──") < text.index("Optimal. Speed: 2.5 m/s")


def test_an_infeasible_result_does_not_read_as_an_answer(infeasible):
    text = printed(print_summary, infeasible)
    assert "Infeasible. This is not an answer" in text
    assert "broken" in text
    assert not any(word in text.lower() for word in ("optim", "binds", "2.5"))


def test_users_text_is_neither_markup_nor_control_codes(optimum):
    optimum.title, optimum.warnings = "[bold]Skiff[/red] :fish:", ["Wiped\x1b[2J"]
    text = printed(print_summary, optimum)
    assert optimum.title in text
    assert "\x1b" not in text


@settings(max_examples=15)
@given(st.integers(2, 16), st.integers(40, 120))
def test_a_wide_table_is_split_and_loses_no_figure(count, width):
    columns = [Axis(f"Resistance of part {index}", "N") for index in range(count)]
    row = [1000 + index for index in range(count)]
    text = printed(print_grid, table_grid(Table("Parts", columns, [row, row]), METRIC), width)
    assert max(map(len, text.splitlines())) <= width
    assert set(map(str, row)) <= set(text.split())


def test_a_long_table_says_that_it_is_cut():
    text = printed(print_grid, table_grid(Table("Rows", [Axis("n")], [[n] for n in range(2000)]), METRIC))
    assert "The first 60 of 2,000 rows" in text


def test_one_long_row_is_set_as_a_column():
    table = Table("Turn", [Axis(f"Part {index}", "m") for index in range(6)], [range(6)])
    assert table_grid(table, METRIC).rows[4] == ["Part 4", "4", "m"]


def test_a_table_may_be_kept_for_those_who_ask(optimum):
    optimum.tables[0].brief = 0
    assert "30.48" not in printed(partial(print_summary, tables=False), optimum)
    assert "30.48" in printed(print_summary, optimum)


def test_every_part_of_a_split_table_has_the_units():
    columns = [Axis("Quantity"), *(Axis(f"design_{index}") for index in range(9)), Axis("Unit")]
    text = printed(print_grid, table_grid(Table("Wide", columns, [["mass", *range(9), "kg"]]), METRIC))
    assert text.count("mass") == text.count("kg") == 2
