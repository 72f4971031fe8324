"""The size of each unit in SI units, worked out from its symbol."""

import math
import re
from typing import NamedTuple


class Size(NamedTuple):
    factor: float
    offset: float = 0.0
    datum: str = ""
    """What it is measured against, such as `gauge`. Units with different ones do not convert."""


_INCH = 0.0254
_FOOT = 12 * _INCH
_POUND = 0.45359237
_GRAVITY = 9.80665
_GALLON = 231 * _INCH**3
_ACRE = 43560 * _FOOT**2

_PREFIXES = {
    "E": 1e18, "P": 1e15, "T": 1e12, "G": 1e9, "M": 1e6, "k": 1e3, "h": 1e2,
    "d": 1e-1, "c": 1e-2, "m": 1e-3, "µ": 1e-6, "n": 1e-9, "p": 1e-12,
}  # fmt: skip
_PREFIXED = {
    **dict.fromkeys(
        ("m", "s", "Hz", "N", "Pa", "J", "W", "A", "C", "V", "F", "T", "Wb", "H", "Ω", "S", "K", "mol"), 1.0
    ),
    **dict.fromkeys(("Bq", "Gy", "Sv"), 1.0),
    "g": 1e-3, "L": 1e-3, "bar": 1e5, "Wh": 3600.0, "cal": 4.184, "P": 0.1, "St": 1e-4,
    "gal": _GALLON, "ImpGal": 4.54609e-3, "bbl": 42 * _GALLON, "bbl (US Beer)": 31 * _GALLON,
    "lb (US)": _POUND, "Torr": 101325 / 760,
}  # fmt: skip
_OTHERS = {
    "1": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0, "1/32 ms": 1e-3 / 32,
    "rad": 1.0, "°": math.pi / 180, "′": math.pi / 10800, "″": math.pi / 648000, "gon": math.pi / 200,
    "rev": math.tau, "RPM": math.tau / 60,
    "Å": 1e-10, "micron": 1e-6, "mil": _INCH / 1000, "in": _INCH, "ft": _FOOT, "yd": 3 * _FOOT,
    "mile": 5280 * _FOOT, "nmi": 1852.0, "a": 100.0, "ha": 1e4, "ac": _ACRE,
    "knot": 1852 / 3600, "MPH": 5280 * _FOOT / 3600, "g₀": _GRAVITY,
    "gallon": _GALLON, "quart": _GALLON / 4, "pint": _GALLON / 8, "bushel": 2150.42 * _INCH**3,
    "bbl (liq)": 31.5 * _GALLON, "GPM": _GALLON / 60,
    "CFS": _FOOT**3, "CFM": _FOOT**3 / 60, "CFH": _FOOT**3 / 3600,
    "t": 1e3, "oz": _POUND / 16, "lb": _POUND, "STon": 2000 * _POUND, "LTon": 2240 * _POUND,
    "lbf": _POUND * _GRAVITY, "ft·lb": _FOOT * _POUND * _GRAVITY, "Btu": 1055.05585262,
    "hp": 550 * _FOOT * _POUND * _GRAVITY, "torr": 101325 / 760, "atm": 101325.0,
    "psi": _POUND * _GRAVITY / _INCH**2, "g/cm²": 10 * _GRAVITY, "kg/cm²": 1e4 * _GRAVITY,
}  # fmt: skip
_COLUMNS = {
    "H₂O": 1000.0, "H₂O (4°C)": 999.972, "H₂O (68°F)": 998.2071, "Hg": 13595.1, "Hg (0°C)": 13595.1,
}  # fmt: skip
"""Densities in kg/m³. Without a temperature, the conventional ones."""
_OTHERS |= {
    length + liquid: metres * density * _GRAVITY
    for length, metres in (("mm", 1e-3), ("in", _INCH), ("ft", _FOOT))
    for liquid, density in _COLUMNS.items()
}
_TEMPERATURES = {
    "K": Size(1.0), "°C": Size(1.0, 273.15), "°F": Size(5 / 9, 459.67 * 5 / 9), "°R": Size(5 / 9),
}  # fmt: skip
_IN_DOUBT = {*range(1495, 1511), *range(1620, 1628), 1600, 1653, 1654, 1663, 1668, 1410}
"""Codes whose prefix may or may not be cubed with the unit, and the rad that is a dose."""
_POWERS = {"²": 2, "³": 3}


def in_si(code: int, symbol: str, quantity: str) -> Size | None:
    """Return a unit's size in SI units, or None where it is in doubt or the scale is not linear."""
    if code in _IN_DOUBT or quantity == "concentration":
        return None
    if quantity == "temperature":
        return _TEMPERATURES.get(symbol)
    datum = ""
    if quantity == "pressure" and _factor(symbol) is None:
        if marked := re.fullmatch(r"(.+?)([ag])( \(.*\))?", symbol):
            symbol, datum = marked[1] + (marked[3] or ""), marked[2]
    elif quantity.startswith("standard volume"):
        if not re.match(r"[NS](m³|L)", symbol):
            return None
        symbol, datum = symbol[1:], symbol[0]
    factor = _factor(symbol)
    return None if factor is None else Size(factor, datum=datum)


def _factor(symbol: str) -> float | None:
    if symbol in _OTHERS:
        return _OTHERS[symbol]
    if symbol in _PREFIXED:
        return _PREFIXED[symbol]
    for sign, power in (("/", -1), ("·", 1)):
        if sign in symbol:
            left, right = (_factor(part) for part in symbol.removeprefix("(").split(sign, 1))
            return None if left is None or right is None else float(left * right**power)
    if symbol.endswith(")") and "(" not in symbol:
        return _factor(symbol[:-1])
    if symbol[-1:] in _POWERS:
        base = _factor(symbol[:-1])
        return None if base is None else float(base ** _POWERS[symbol[-1]])
    if symbol[:1] in _PREFIXES and symbol[1:] in _PREFIXED:
        return _PREFIXES[symbol[0]] * _PREFIXED[symbol[1:]]
    return None
