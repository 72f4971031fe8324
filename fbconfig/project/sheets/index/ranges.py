"""The texts of a range: its ends and unit, alone or in one cell such as `0-250 m3/h` or `-50 … +150 °C`."""

import re
from typing import NamedTuple

from fbconfig.errors import InputError
from fbconfig.library.values import units
from fbconfig.project.sheets.numbers import plain_digits

_NUMBER = r"[+-]?(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*|[.,]\d+)(?:[eE][+-]?\d+)?"
_BETWEEN = r"\.{2,}|…|-+>|→|-|~|～|〜|÷|/|;|:|to|thru|through|bis|à|a|al|tot|till|até|do|до|至"
_UNIT = r"(?:(?<= )1/|[^\d\s.,+~〜…;:>→/±-]).*?"
_FROM = re.compile(r"(?i)^(?:from|von|de|da|van|od|от) ")
_BRACKETS = re.compile(rf"[(\[] ?({_NUMBER}(?: ?(?:{_BETWEEN}) ?{_NUMBER})?) ?[)\]]")
_RANGE = re.compile(
    rf"(?P<low>{_NUMBER}) ?(?P<first>{_UNIT})?? ?(?:{_BETWEEN}) ?(?P<high>{_NUMBER}) ?(?P<unit>{_UNIT})?",
    re.IGNORECASE,
)
_AROUND_ZERO = re.compile(rf"(?:±|\+/?-) ?(?P<high>{_NUMBER}) ?(?P<unit>{_UNIT})?")
_END = re.compile(rf"(?P<number>{_NUMBER}) ?(?P<unit>{_UNIT})")


class RangeText(NamedTuple):
    low: str
    high: str
    units: tuple[str, ...]
    """As written after either end."""


def split_range(text: str) -> RangeText:
    """Part a range into the texts of its ends and units."""
    plain = _BRACKETS.sub(r"\1", _FROM.sub("", _plain(text))).replace("+ ", "+")
    plain = re.sub("^- ", "-", plain)
    if found := _AROUND_ZERO.fullmatch(plain):
        return RangeText(f"-{found['high']}", found["high"], tuple(filter(None, [found["unit"]])))
    if found := _RANGE.fullmatch(plain):
        return RangeText(found["low"], found["high"], tuple(filter(None, [found["first"], found["unit"]])))
    raise InputError(f'"{text[:60]}" is not a range with both ends. Write it as 0 to 250 m3/h.')


def as_range(text: str) -> RangeText | None:
    try:
        return split_range(text)
    except InputError:
        return None


def split_end(text: str) -> tuple[str, str]:
    """Part one end of a range, such as `250 m3/h`, into its number and its unit, which may be empty."""
    plain = _plain(text)
    found = None if re.fullmatch(_NUMBER, plain) else _END.fullmatch(plain)
    return (found["number"], found["unit"]) if found else (text, "")


def is_number(text: str) -> bool:
    return bool(re.fullmatch(_NUMBER, _plain(text)))


def is_between(text: str) -> bool:
    """Tell whether a text is what stands between a range's ends, such as `to`."""
    return bool(re.fullmatch(_BETWEEN, _plain(text), re.IGNORECASE))


def is_unit(text: str) -> bool:
    """Tell whether a text spells a unit, even one with two readings. A bare number does not."""
    try:
        return bool(text and not text.isdigit() and units.code(units.as_typed(text)))
    except InputError as error:
        return isinstance(error, units.AmbiguousUnitError)


def _plain(text: str) -> str:
    return re.sub("[—‐‑]", "-", " ".join(plain_digits(text).split())) if len(text) <= 80 else ""
