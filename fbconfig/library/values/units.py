"""Engineering units: their codes, symbols and conversions."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from fbconfig.errors import InputError
from fbconfig.library.values.unit_factors import in_si
from fbconfig.paths import bundled_library
from fbconfig.suggest import nearest

PERCENT = 1342
NO_UNIT = 1588

_MEANT = {"pH": 1422, "": NO_UNIT, "none": NO_UNIT}
"""What an engineer means by a symbol that two codes share; otherwise the lower code wins."""
_SPELLINGS = {"l": "L", "ml": "mL", "hl": "hL", "cl": "cL", "kl": "kL", "Ml": "ML", "hr": "h", "sec": "s"}


class Unit(NamedTuple):
    code: int
    symbol: str
    quantity: str


@cache
def all_units() -> Mapping[int, Unit]:
    text = (bundled_library() / "standard" / "units.tsv").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in text.splitlines()[1:])
    return {int(number): Unit(int(number), sign, measures) for number, sign, measures in rows}


def symbol(unit: int) -> str:
    """Return a unit's symbol, or the number for a code that is not in the table.

    It is empty for no unit and for 0, which is unset.
    """
    known = all_units().get(unit)
    return known.symbol if known else str(unit or "")


def quantity(unit: int) -> str:
    """Name what a unit measures, such as `pressure`. It is empty for a code that is not in the table."""
    known = all_units().get(unit)
    return known.quantity if known else ""


def code(text: str) -> int:
    """Return the code of a symbol as people type it (`m3/h`, `degC`, `l/min`), or of a code in digits.

    Letter case may differ only where that leaves no doubt: `KPA` is kPa, but `mpa` is refused.
    """
    text = text.strip()
    if text.isascii() and text.isdigit() and len(text) <= 5 and int(text) <= 0xFFFF:
        return int(text)
    if text in _MEANT:
        return _MEANT[text]
    plain = _plain(text)
    if plain in _by_plain_symbol():
        return _by_plain_symbol()[plain]
    alike = [unit for key, unit in _by_plain_symbol().items() if key.casefold() == plain.casefold()]
    if len(alike) == 1:
        return alike[0]
    if alike:
        options = " or ".join(symbol(unit) for unit in alike)
        raise InputError(f"The unit '{text}' could be {options}. Write it in the right letter case.")
    symbols = (unit.symbol for unit in all_units().values() if unit.symbol)
    raise InputError(f"'{text}' is not a known unit.{nearest(text, symbols)}")


def _plain(text: str) -> str:
    """A spelling in ASCII that the usual ways of typing a symbol share."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("″", '"').replace("′", "'"))
    for fancy, plain in (("μ", "u"), ("Ω", "ohm"), ("Ohm", "ohm"), ("°", "deg"), ("·", "*"), ("^", "")):
        text = text.replace(fancy, plain)
    return re.sub(r"[A-Za-z]+", lambda word: _SPELLINGS.get(word[0], word[0]), text.replace(" ", ""))


@cache
def _by_plain_symbol() -> Mapping[str, int]:
    return {_plain(unit.symbol): unit.code for unit in reversed(list(all_units().values()))} | _MEANT


def conversion(source: int, target: int) -> tuple[float, float] | None:
    """Return (factor, offset), so that target = source * factor + offset.

    None for units of different quantities, between gauge and absolute pressure, and for any unit
    whose size is in doubt.
    """
    if source == target:
        return 1.0, 0.0
    if not quantity(source) or quantity(source) != quantity(target):
        return None
    old, new = (in_si(unit, symbol(unit), quantity(unit)) for unit in (source, target))
    if old is None or new is None or (old.datum and new.datum and old.datum != new.datum):
        return None
    return old.factor / new.factor, (old.offset - new.offset) / new.factor
