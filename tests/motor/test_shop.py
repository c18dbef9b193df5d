import pytest

from kayak_mdo import InputError, load_case, solve
from kayak_mdo.report.text.findings import answer
from kayak_mdo.report.text.grids import limit_grids
from kayak_mdo.report.text.measures import METRIC


def chosen(**settings):
    return solve(load_case("choose_motor", {key.replace("__", ":"): one for key, one in settings.items()}))


@pytest.fixture(scope="module")
def result():
    return chosen()


def rows_of(result):
    return next(table for table in result.tables if table.title.startswith("Motors and batteries")).rows


def test_the_table_ranks_every_drive_and_its_first_row_is_the_answer(result):
    rows = rows_of(result)
    ranked = [row for row in rows if row[0]]
    assert len(rows) == 5 * 6 * 2
    assert [row[6] for row in ranked] == sorted(row[6] for row in ranked)
    assert all(row[4] >= 20 and row[5] >= 10 for row in ranked)
    assert all(row[7] for row in rows if not row[0])
    assert ranked[0][6] == pytest.approx(result["drive:mass"], abs=0.051)
    assert f"covers 10 km is the {ranked[0][1]} motor with a {ranked[0][2]}" in answer(result, METRIC)[0]


def test_the_reserve_is_by_the_rated_amps(result):
    (row,) = (row for row in rows_of(result) if row[1:3] == ["45 lb", "12 V 200 Ah LiFePO4"])
    hours = 10_000 / row[3] / 3600
    assert row[4] == pytest.approx(100 * (1 - 42 * hours / (0.9 * 200)), abs=0.7)


def test_choices_are_shown_as_words(result):
    variables = {row[0]: row for row in limit_grids(result, METRIC)[0].rows}
    assert variables["battery:chemistry"][-3:-1] == ["lead-acid", "LiFePO4"]
    assert variables["motor:size"][-3:-1] == ["30 lb", "80 lb"]


def test_a_choice_that_is_set_is_held_and_a_distance_too_far_names_the_nearest_drive():
    result = chosen(battery__chemistry="Lead-Acid", motor__size="55lb", outing__distance="50 km")
    assert result.status == "infeasible"
    assert (result["battery:peukert_exponent"], result["motor:rated_current"]) == pytest.approx((1.2, 50))
    assert result["battery:capacity"] == 200
    assert "50 km" in result.title
    with pytest.raises(InputError, match="one of 30 lb, 45 lb"):
        chosen(motor__size="36 lb")


def test_the_drives_are_ranked_again_at_less_throttle(result):
    eased = next(table for table in result.tables if "60% throttle" in table.title).rows
    full = {tuple(row[1:3]): row for row in rows_of(result)}
    assert all(row[3] < full[tuple(row[1:3])][3] and row[5] > full[tuple(row[1:3])][5] for row in eased)
    assert eased[0][6] < rows_of(result)[0][6]
    assert any(f"the {eased[0][1]} motor with a {eased[0][2]}" in note for note in result.notes)
