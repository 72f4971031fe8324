"""A range in one cell, such as `0-250 m3/h` or `-50 … +150 °C`."""

import re
from typing import NamedTuple

from fbconfig.errors import InputError
from fbconfig.project.sheets.numbers import plain_digits

_NUMBER = r"[+-]?(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*|[.,]\d+)(?:[eE][+-]?\d+)?"
_BETWEEN = r"\.{2,}|…|-|~|～|÷|/|;|to|bis|à|a|al|tot|até|до"
_UNIT = r"[^\d\s.,+~…;/±-].*?"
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
    plain = _plain(text)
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


def _plain(text: str) -> str:
    return re.sub("[—‐‑]", "-", " ".join(plain_digits(text).split())) if len(text) <= 80 else ""
