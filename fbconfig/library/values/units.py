"""Engineering units: their codes, symbols and conversions."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from fbconfig.errors import InputError
from fbconfig.library.values import unit_usage
from fbconfig.library.values.unit_factors import in_si
from fbconfig.paths import bundled_library
from fbconfig.suggest import nearest

PERCENT = 1342
NO_UNIT = 1588
USUAL_QUANTITIES = ("pressure", "temperature", "volume flow", "mass flow", "length")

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


def spelling(unit: int) -> str:
    """Return the text that stands for a unit wherever it is read: its symbol, or a name such as `coulomb`."""
    return unit_usage.NAMES.get(symbol(unit), symbol(unit))


def as_typed(text: str) -> str:
    """Return what a person's typing means, as a text for `code`: `C` is °C, and not the coulomb.

    Raises InputError for letters with two readings, such as `R`.
    """
    meant = unit_usage.TYPED.get(text.strip(), (text,))
    if len(meant) > 1:
        raise _ambiguous(text, meant)
    if re.match(r"\s*m[lL]\s*(/|per)\s*[hHdD]", text):  # Only megalitres have these rates.
        raise InputError(f"The standard has no unit {text.strip()}. Use mL/min or L/h, or ML for megalitres.")
    return meant[0]


def code(text: str) -> int:
    """Return the code of a symbol, of a plant's spelling (`bar(g)`, `inWC`, `M3/HR`), or of a code in digits.

    A spelling with two readings, such as `mpa` or `tph`, is refused. This reads a project's file, where `C`
    is the coulomb: pass what a person types through `as_typed` first.
    """
    if (found := standard_code(text)) is not None:
        return found
    meant = unit_usage.readings(text, *_usage_tables())
    if not (text.isupper() or text.islower()) and len(meant) == 2 and meant[0].lower() == meant[1].lower():
        meant = [each for each in meant if text.strip().startswith(each[:2])] or meant
    if len(meant) == 1:
        return _by_plain_symbol()[_plain(meant[0])]
    if meant:
        raise _ambiguous(text, meant)
    raise InputError(f"'{text.strip()}' is not a known unit.{_hint(text)}")


def standard_code(text: str) -> int | None:
    """Return the code of a symbol of the standard, in any letter case that leaves no doubt, or of digits.

    Saved projects rely on these readings, so none of them may change.
    """
    text = text.strip()
    if text.isascii() and text.isdigit() and len(text) <= 5 and int(text) <= 0xFFFF:
        return int(text)
    if text in _MEANT:
        return _MEANT[text]
    plain = _plain(text)
    if plain in _by_plain_symbol():
        return _by_plain_symbol()[plain]
    alike = _by_folded_symbol().get(plain.casefold(), [])
    return alike[0] if len(alike) == 1 else None


def readings(text: str) -> Sequence[str]:
    """List the readings of what a person typed, if it has several."""
    try:
        code(as_typed(text))
    except InputError as error:
        return error.readings if isinstance(error, AmbiguousUnitError) else ()
    return ()


class AmbiguousUnitError(InputError):
    """A spelling has several readings."""

    readings: Sequence[str] = ()


def _ambiguous(text: str, readings: Sequence[str]) -> AmbiguousUnitError:
    options = " or ".join(readings)
    error = AmbiguousUnitError(f"The unit '{text.strip()}' could be {options}. Write the one that is meant.")
    error.readings = readings
    return error


def _hint(text: str) -> str:
    """Only among the units of the quantity that the text's start shows, so never pH for a flow."""
    known, _ = _usage_tables()
    plain = unit_usage.key(text)[:20]
    starts = (plain[:end] for end in range(len(plain) - 1, 2, -1))
    start = next((known[s][0] for s in starts if s in known and ("/" in s) == ("/" in plain)), None)
    if start is None:
        return " Write its symbol, such as kPa, m3/h or degC."
    measured = quantity(code(start))
    return nearest(text, (unit.symbol for unit in all_units().values() if unit.quantity == measured))


@cache
def _usage_tables() -> tuple[dict[str, list[str]], set[str]]:
    known: dict[str, list[str]] = {}
    for sign in dict.fromkeys(unit.symbol for unit in all_units().values() if unit.symbol):
        known.setdefault(unit_usage.key(sign), []).append(sign)
    for letter in unit_usage.NAMES:  # In brackets or with a stop, these are no likelier to be electrical.
        known[letter.lower()] = list(unit_usage.TYPED[letter]) if letter != "T" else ["t"]
    return known, {unit.symbol for unit in all_units().values() if unit.quantity == "pressure"}


@cache
def _by_folded_symbol() -> Mapping[str, list[int]]:
    found: dict[str, list[int]] = {}
    for plain, unit in _by_plain_symbol().items():
        found.setdefault(plain.casefold(), []).append(unit)
    return found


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
