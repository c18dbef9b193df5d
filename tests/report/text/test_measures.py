import pytest
from hypothesis import given
from hypothesis import strategies as st
from openmdao.utils.units import convert_units

from kayak_mdo.core.exhibits import Axis, Table
from kayak_mdo.report.text.grids import table_grid
from kayak_mdo.report.text.measures import METRIC, NAUTICAL, US


@pytest.mark.parametrize("measures", [US, NAUTICAL])
@pytest.mark.parametrize("unit", US.counterparts)
def test_every_conversion_agrees_with_openmdao(unit, measures):
    target, factor, offset = measures.unit_for(unit)
    target = (
        target.replace("lb/", "lbm/").replace("lb*", "lbm*").replace("in**", "inch**").replace("/in", "/inch")
    )
    assert 7 * factor + offset == pytest.approx(convert_units(7, unit, target), rel=1e-5)


@pytest.mark.parametrize(
    ("metric", "imperial"),
    [
        ("It is 3.048 × 1.524 m.", "It is 10 × 5 ft."),
        ("From 1.029 to 2.572 m/s in 20 °C water", "From 2 to 5 kn in 68 °F water"),
        ("GM is -0.0254 m, at 45.36 kg.", "GM is -1 in, at 100 lb."),
        ("It goes 5,556 m.", "It goes 3 nmi."),
        ("44.48 N per m/s", "5.144 lbf per kn"),
        ("The hull '5 m skiff' has 3 masts and 2 m/min.", "The hull '5 m skiff' has 3 masts and 2 m/min."),
    ],
)
def test_sentences_change_units(metric, imperial):
    assert (METRIC.text(metric), NAUTICAL.text(metric)) == (metric, imperial)


@given(st.floats(1e-3, 1e4))
def test_a_converted_sentence_keeps_its_value(newtons):
    number, unit = NAUTICAL.text(f"{newtons:.5g} N").split()
    assert (float(number.replace(",", "")), unit) == (pytest.approx(newtons / 4.448222, rel=6e-3), "lbf")


def test_quantities_are_said_in_units_that_suit_them():
    said = [
        METRIC.spoken(*pair) for pair in [(0.7, "m"), (12000, "m"), (0.09, "m**2"), (900, "s"), (15, "deg")]
    ]
    assert said == ["70 cm", "12 km", "900 cm²", "15 min", "15°"]


def test_a_row_changes_units_whole_or_not_at_all():
    columns = [Axis(name) for name in ("Figure", "Reported", "Computed", "Unit", "Change (%)")]
    rows = [
        ["Area", "0.929", 1.858, "m²", 100],
        ["Length", "over 3", 3.048, "m", None],
        ["Mass", None, 4.536, "kg", 1],
    ]
    assert table_grid(Table("", columns, rows), NAUTICAL).rows == [
        ["Area", "10", "20", "ft²", "100"],
        ["Length", "over 3", "3.048", "m", "–"],
        ["Mass", "–", "10", "lb", "1"],
    ]
