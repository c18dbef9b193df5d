import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import InputError
from kayak_mdo.cli.arguments.common import parse_speeds
from kayak_mdo.core.units import parse_quantity, unit_typed
from kayak_mdo.core.variable import Variable


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("180 lb", "kg", 180 * 0.45359237),
        ("14ft", "m", 14 * 0.3048),
        ("14 ft 6 in", "m", 14.5 * 0.3048),
        ("4 kn", "m/s", 4 * 1852 / 3600),
        ("2 kN", "N", 2000),
        ("30 lb", "N", 30 * 4.4482216),
        ("3 min", "s", 180),
        ("1:08.8", "s", 68.8),
        ("1:02:30", "s", 3750),
        ("50 F", "degC", 10),
        ("700 cm²", "m**2", 0.07),
        ("0.5 rad", "deg", math.degrees(0.5)),
        ("15", "deg", 15),
        ("80%", None, 0.8),
        ("82,5", "kg", 82.5),
        ("82,5 kg", "kg", 82.5),
        ("0,125", "m", 0.125),
        ("1.234", "m", 1.234),
        ("1,234.5", "m", 1234.5),
        ("1.234,5", "m", 1234.5),
        ("10 000 m", "m", 10000),
        ("13'6", "m", 13.5 * 0.3048),
        ("13' 6\"", "m", 13.5 * 0.3048),
        ("13’6”", "m", 13.5 * 0.3048),
        ("13'-6 1/2''", "m", 162.5 * 0.0254),
        ("5ft10", "m", 70 * 0.0254),
        ("5 Feet, 2 inches", "m", 62 * 0.0254),
        ("5 ft2", "m", 62 * 0.0254),
        ("5 ft2", "m**2", 5 * 0.3048**2),
        ("5 ft 14 in", "m", 74 * 0.0254),
        ("-1'6", "m", -18 * 0.0254),
        ("13 1/2 ft", "m", 13.5 * 0.3048),
        ("13½ ft.", "m", 13.5 * 0.3048),
        ("1/4in", "m", 0.00635),
        ("1-04-3", "m", 16.375 * 0.0254),
        ("1m80", "m", 1.8),
        ("14 st", "kg", 196 * 0.45359237),
        ("12 st 4", "kg", 172 * 0.45359237),
        ("12 stone 4 lbs", "kg", 172 * 0.45359237),
        ("3 lb 8 oz", "kg", 3.5 * 0.45359237),
        ("1 h 30", "s", 5400),
        ("1h30m", "s", 5400),
        ("1:30 h", "s", 5400),
        ("1,5 hours", "s", 5400),
        ("1 h 2 min 30 s", "s", 3750),
        ("60 1/min", "1/s", 1),
        ("40 litres", "m**3", 0.04),
        ("1e-3", "m", 0.001),
    ],
)
def test_quantities_as_people_write_them(text, unit, value):
    assert parse_quantity(text, unit, "x") == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 kg", "does not convert"),
        ("3 cubits", "not a known unit"),
        ("nan", "not a number"),
        ("1e999", "not a finite"),
        ("1,234", "could be 1234 or 1.234"),
        ("1,234 mm", "could be 1234 or 1.234"),
        ("1,2,3", "one value, not a list"),
        ("1.2.3", "not a number"),
        ("13 6", "not a number"),
        ("3-4", "not a number"),
        ("10²", "not a number"),
        ("1/0", "not a number"),
        ("5'14", "write a unit after its 14"),
        ("1 m 8", "write a unit after its 8"),
        ("12 st 4", "does not convert"),
        ("2 m**9**9", "not a known unit"),
    ],
)
def test_a_bad_quantity_names_its_cause(text, cause):
    with pytest.raises(InputError, match=f"hull:length.*{cause}"):
        parse_quantity(text, "m", "hull:length")


@given(st.text("0123456789.,-+e :/*^'\"mkgftins°%()", max_size=12))
def test_any_text_is_a_finite_number_or_a_clear_error(text):
    try:
        assert math.isfinite(parse_quantity(text, "m", "x"))
    except InputError as error:
        assert str(error).startswith("x: ")


def test_a_variable_checks_range_wholeness_and_size():
    blades = Variable("blades", None, "", 3.0, (2, 7), integer=True)
    for value, cause in (("8", "from 2 to 7"), (2.5, "whole number")):
        with pytest.raises(InputError, match=cause):
            blades.parse(value)
    assert blades.shaped(3).parse("2, 3, 4").tolist() == [2, 3, 4]
    with pytest.raises(InputError, match="1 or 3 values"):
        blades.shaped(3).parse([2, 3])


@given(st.integers(0, 40), st.integers(0, 11), st.sampled_from(["{}'{}", "{}ft{}", "{} ft {} in", "{}′ {}″"]))
def test_feet_and_inches_are_the_same_length_however_they_are_typed(feet, inches, form):
    assert parse_quantity(form.format(feet, inches), "m", "x") == pytest.approx(0.0254 * (12 * feet + inches))


def test_a_comma_is_a_decimal_mark_in_one_value_and_parts_the_entries_of_a_list():
    mass = Variable("mass", "kg", "")
    assert mass.parse("82,5") == 82.5
    assert mass.shaped(2).parse("82,5").tolist() == [82, 5]
    assert parse_speeds("1,2 1/2 km/h") == pytest.approx([1 / 3.6, 2.5 / 3.6])


def test_a_bare_number_is_told_from_one_with_a_unit():
    typed = ("82,5", "13 1/2", "5ft10", "3 m2", "4 kn", "1:30", "club")
    assert [unit_typed(text) for text in typed] == ["", "", "ft", "m2", "kn", None, None]
