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


PLANT_SPELLINGS = """bar(g)=barg|kPa (g)=kPag|psi(g)=psig|psid=psi|bar abs=bara|barü=barg|MPa(g)=MPag
inWC=inH₂O|"WC=inH₂O|in. w.c.=inH₂O|mmWG=mmH₂O|mmCE=mmH₂O|inH2O@68F=inH₂O (68°F)|kgf/cm2=kg/cm²
kgf/cm2(g)=kg/cm²g|M3/HR=m³/h|NM3/HR=Nm³/h|USGPM=GPM|gal/min=GPM|BPD=bbl/d|LPM=L/min|lbs/hr=lb/h|MT/hr=t/h
м3/ч=m³/h|C=°C|f=°F|Deg. C=°C|degrees Celsius=°C|(C)=°C|[bar]=bar|Nm=N·m|coulomb=C|T/HR=t/h
'C=°C|bar eff=barg|IWC=inH₂O|klb/hr=klb (US)/h|KPPH=klb (US)/h|#/hr=lb/h|%vol=vol%|g/cc=g/cm³|m3/u=m³/h
нм3/ч=Nm³/h|мм рт. ст.=mmHg|Smc/h=Sm³/h|GPM (US)=GPM|'=ft"""


@pytest.mark.parametrize("pair", PLANT_SPELLINGS.replace("\n", "|").split("|"))
def test_spellings_of_plants(pair):
    typed, symbol = pair.split("=")
    assert units.symbol(units.code(units.as_typed(typed))) == symbol


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("tph", "t/h or STon/h or LTon/h"),
        ("tons/hr", "t/h or STon/h or LTon/h"),
        ("MGD", "Mgal/d or MImpGal/d"),
        ("MPA(G)", "could be .Pag or .Pag"),
        ('"', "in or inH₂O"),
        ("R", "°R or roentgen"),
        ("ml/hr", "no unit ml/hr"),
        ("xph", "Write its symbol"),
    ],
)
def test_two_readings_are_named_and_no_other_quantity_is_hinted(typed, words):
    with pytest.raises(InputError, match=words):
        units.code(units.as_typed(typed))


def test_a_saved_symbol_keeps_its_meaning_and_what_is_shown_can_be_typed():
    assert (units.code("C"), units.code("F")) == (1215, 1245)
    for unit in units.all_units().values():
        assert units.symbol(units.code(units.as_typed(units.spelling(unit.code)))) == unit.symbol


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
