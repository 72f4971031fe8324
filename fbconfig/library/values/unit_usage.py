"""How units are written in plants, where that is not the standard's symbol."""

import re
import unicodedata

NAMES = {"C": "coulomb", "F": "farad", "R": "roentgen", "T": "tesla"}
"""For the symbols that mean something else to a person who types them."""

TYPED = {
    **dict.fromkeys(("C", "c"), ("°C",)),
    **dict.fromkeys(("F", "f"), ("°F",)),
    **dict.fromkeys(("R", "r"), ("°R", "roentgen")),
    **dict.fromkeys(("MT", "mt"), ("t",)),
    "T": ("t", "tesla"),
    '"': ("in", "inH₂O"),
    "'": ("ft",),
    "Nm": ("N·m",),
    "NM": ("N·m", "nm"),
}
"""The readings of what is typed, where a project's file gives the same letters another meaning."""

_TONS = "t STon LTon"
_WORDS = {
    "°C": "celsius centigrade oc c° 'c",
    "°F": "fahrenheit of f° 'f",
    "K": "kelvin",
    "°R": "rankine",
    "%": "percent pct prozent %open %level %span %rh",
    "vol%": "%vol %v/v",
    "wt%": "%wt %w/w",
    "ppm": "ppmv ppmw",
    "g/cm³": "g/cc",
    "SGU": "sg",
    "°API": "api",
    "mil": "mils",
    "unitless": "dimensionless",
    "inH₂O": "iwc iwg",
    "mmHg": "ммртст",
    "psi": "lb/in2 lbf/in2",
    "kg/cm²": "kgf/cm2 kp/cm2 ksc кгс/см2",
    "Pa": "pascal па",
    "kPa": "кпа",
    "MPa": "мпа",
    "mPa MPa": "mpa",
    "bar": "bars бар",
    "mbar": "millibar мбар",
    "barg": "baru bare bareff",
    "m": "meter meters metre metres mtr м",
    "mm": "millimeter millimeters millimetre millimetres мм",
    "in": "inch inches",
    "ft": "foot feet",
    "m³": "cum cbm mc м3",
    "Nm³": "nmc нм3",
    "Sm³": "smc",
    "L": "litre litres liter liters ltr lt lit л",
    "kg": "kgs кг",
    "lb": "lbs #",
    "klb (US)": "klb klbs",
    "t": "tonne tonnes te mt т",
    _TONS: "ton tons",
    "gallon": "gal gals usgal usg gallons",
    "ImpGal": "igal ukgal",
    "bbl": "bbls barrel barrels",
    "ft³": "cuft cf",
    "GPM": "usgpm gpmus",
    "gal/h": "gph usgph",
    "gal/d": "gpd usgpd",
    "ImpGal/min": "igpm ukgpm impgpm",
    "ImpGal/h": "igph ukgph",
    "Mgal/d MImpGal/d": "mgd",
    "Mgal/d": "usmgd",
    "MImpGal/d": "imgd migd",
    "ML/d": "mld",
    "bbl/d": "bpd bopd bwpd blpd bpsd b/d",
    "bbl/h": "bph",
    "kbbl/d": "kbpd",
    "kbbl/d Mbbl/d": "mbpd mbd",
    "L/s": "lps",
    "L/min": "lpm l/m",
    "L/h": "lph",
    "SL/min": "slpm slm",
    "NL/min": "nlpm",
    "m³/h": "cmh m3h m3ph am3/h",
    "CFM": "acfm",
    "CFH": "acfh",
    "lb/h": "pph",
    "klb (US)/h": "kpph",
    "t/h": "mtph",
    "t/d": "mtpd",
    "t/h STon/h LTon/h": "tph",
    "t/d STon/d LTon/d": "tpd",
    "RPM": "r/min rev/min u/min tr/min об/мин",
    "Ω": "ohms",
    "V": "volt volts vdc vac",
    "A": "amp amps",
    "µS/cm": "umho/cm umhos/cm",
}
_BY_WORD = {
    word: re.split(r" (?!\()", symbols) for symbols, words in _WORDS.items() for word in words.split()
}
_BY_WORD |= {name: [symbol] for symbol, name in NAMES.items()}
_PERIODS = {
    "s": "s sec second с",
    "min": "min mn minute мин",
    "h": "h hr hrs hour std u uur ч",
    "d": "d day tag j jour dia сут",
}
_RATES = {
    "gallon/min": "GPM",
    "ft³/s": "CFS",
    "ft³/min": "CFM",
    "ft³/h": "CFH",
    "SCF/min": "SCFM",
    "SCF/h": "SCFH",
}
_WATER = re.compile(r"(mm|in|ft)(?:ch|ches)?(?:of)?(?:w[cgs]|h2[o0]|ce|ca|aq|water|водст)(?:@?(4|68)\D*)?")
_DATUM = re.compile(r"(.+?)(g|gauge|gage|rel|a|abs|absolute|d|diff)")


def key(text: str) -> str:
    """Return a spelling without letter case, accents, spaces, stops and brackets."""
    text = unicodedata.normalize("NFKD", text.replace("º", "°").replace("˚", "°")).casefold()
    text = text.replace("μ", "u").replace(" per ", "/").replace('"', "in").replace("''", "in")
    text = re.sub(r"[\u0300-\u036f\s.()\[\]^_-]", "", text)
    return re.sub(r"^(degrees?|degs?|grad)(?=.)", "°", text).replace("°с", "°c")


def readings(text: str, known: dict[str, list[str]], pressures: set[str]) -> list[str]:
    """List the symbols that a spelling may stand for. `known` has the standard's symbols by their key."""

    def word(plain: str) -> list[str]:
        if water := _WATER.fullmatch(plain.replace("мм", "mm")):
            return [f"{water[1]}H₂O" + {"4": " (4°C)", "68": " (68°F)", None: ""}[water[2]]]
        return _BY_WORD.get(plain) or known.get(plain) or (word(plain[1:]) if _is_named(plain) else [])

    plain = key(text)
    if found := word(plain):
        return found
    if datum := _DATUM.fullmatch(plain):
        letter = {"r": "g", "d": ""}.get(datum[2][0], datum[2][0])
        marked = (re.sub(r"^\S+", rf"\g<0>{letter}", each) for each in word(datum[1]) if each in pressures)
        if found := [each for each in marked if each in pressures]:
            return found
    amount, _, per = plain.rpartition("/")
    period = next((period for period, words in _PERIODS.items() if per in words.split()), "")
    rates = (f"{each}/{period}" for each in word(amount))
    rates = (_RATES.get(rate, rate).replace("gallon", "gal") for rate in rates)
    return [rate for rate in rates if period and rate in known.get(key(rate), ())]


def _is_named(plain: str) -> bool:
    return plain in ("°celsius", "°centigrade", "°fahrenheit", "°kelvin", "°k", "°rankine")
