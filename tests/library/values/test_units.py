import pytest

from fbconfig.errors import InputError
from fbconfig.library import manufacturers
from fbconfig.library.values import units


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("m³/h", 1349),
        ("m3/h", 1349),
        ("m^3/hr", 1349),
        (" kPa ", 1133),
        ("KPA", 1133),
        ("MPa", 1132),
        ("mPa", 1134),
        ("degC", 1001),
        ("℃", 1001),
        ("l/min", 1352),
        ("ML/d", 1355),
        ("mmH2O", 1149),
        ("inH2O (68°F)", 1148),
        ("uS/cm", 1586),
        ("pH", 1422),
        ("1342", 1342),
    ],
)
def test_symbols_as_people_type_them(typed, code):
    assert units.code(typed) == code


@pytest.mark.parametrize(
    ("typed", "words"), [("mpa", "MPa|mPa"), ("barr", "Did you mean"), ("²", "not a known")]
)
def test_a_doubtful_symbol_is_refused(typed, words):
    with pytest.raises(InputError, match=words):
        units.code(typed)


def test_every_symbol_leads_back_to_a_unit_with_that_symbol():
    assert len(units.all_units()) == 721
    assert all(units.symbol(units.code(unit.symbol)) == unit.symbol for unit in units.all_units().values())


@pytest.mark.parametrize(
    ("value", "source", "target", "expected"),
    [
        (50, "m3/h", "ML/d", 1.20),  # FSM4000 manual, 4.8.2
        (100, "°C", "°F", 212),
        (0, "°C", "K", 273.15),
        (1, "bar", "psi", 14.50377),
        (1, "barg", "kPag", 100),
        (1, "inH2O (68°F)", "Pa", 248.642),
        (760, "torr", "atm", 1),
        (1, "GPM", "L/min", 3.785412),
        (1, "t/h", "lb/min", 36.74371),
        (1, "Nm3/h", "NL/min", 16.66667),
        (1, "kJ/(kg·K)", "J/(kg·K)", 1000),
        (1, "mile", "km", 1.609344),
    ],
)
def test_conversions(value, source, target, expected):
    factor, offset = units.conversion(units.code(source), units.code(target))
    assert value * factor + offset == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("source", "target"),
    [("bar", "m"), ("barg", "bara"), ("Nm3", "Sm3"), ("km³/h", "m3/h"), ("°API", "kg/m3")],
)
def test_what_cannot_be_converted_for_sure_is_not(source, target):
    assert units.conversion(units.code(source), units.code(target)) is None


def test_manufacturers():
    assert (manufacturers.name(0x594543), manufacturers.name(0xABCD)) == ("Yokogawa Electric", "00ABCD")
