"""How numbers, dates and octet strings are written. A ValueError says what is wrong, without the name."""

import math
import re
import struct
from datetime import date, datetime, timedelta

from fbconfig.protocol.datatypes import TICKS_PER_MS, Date

_FLOAT32 = struct.Struct(">f")
_HEX = re.compile(r"0[xX][0-9a-fA-F]+")
_WHOLE = re.compile(r"[+-]?[0-9]{1,60}")
_DECIMAL = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_INFINITE = re.compile(r"([+-]?)(inf|infinity|∞)", re.IGNORECASE)
_WEEKDAYS = ("", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_DATE = re.compile(
    r"(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,3}))?)?)?"
    rf"(?: ({'|'.join(_WEEKDAYS[1:])}))?( DST)?"
)
_FIRST_YEAR = 1972
_SHORTEST_TEXT = 8
"""Shorter octet strings are codes, even where their bytes happen to be letters."""


def parse_number(text: str) -> int | float:
    text = text.strip().replace("\u2212", "-")
    if _HEX.fullmatch(text) and len(text) <= 60:
        return int(text, 16)
    if _WHOLE.fullmatch(text):
        return int(text)
    if infinite := _INFINITE.fullmatch(text):
        return -math.inf if infinite[1] == "-" else math.inf
    if text.casefold() == "nan":
        return math.nan
    if _THOUSANDS.fullmatch(text):
        raise ValueError(
            f"{text} could be {text.replace(',', '')} or {text.replace(',', '.')}. Write either."
        )
    if not _DECIMAL.fullmatch(text):
        raise ValueError(f'"{text}" is not a number.')
    number = float(text.replace(",", "."))
    if math.isinf(number):
        raise ValueError(f"{text} is too large. For no limit, write inf.")
    return number


def float32(number: float) -> float:
    try:
        return float(_FLOAT32.unpack(_FLOAT32.pack(float(number)))[0])
    except OverflowError:
        raise ValueError(f"{number} is too large for a device's float. For no limit, write inf.") from None


def shortest(number: float) -> float:
    """Return the number with the fewest digits that a device stores as the same float."""
    if not math.isfinite(number):
        return float(number)
    for digits in range(1, 10):
        candidate = float(f"{number:.{digits}g}")
        try:
            if float32(candidate) == float32(number):
                return candidate
        except ValueError:
            continue
    return float(number)


def format_number(number: float) -> str:
    return repr(shortest(number)).removesuffix(".0") if isinstance(number, float) else str(number)


def parse_octets(text: str, size: int) -> bytes:
    if _HEX.fullmatch(text):
        if len(text) != 2 + 2 * size:
            raise ValueError(f"{text} has {len(text) - 2} hex digits, but {size} bytes need {2 * size}.")
        return bytes.fromhex(text[2:])
    if not text.replace("\xa0", " ").replace("\u3000", " ").isprintable():
        raise ValueError(f"{text!r} holds a control character.")
    data = text.encode()
    if len(data) > size:
        raise ValueError(f'"{text}" takes {len(data)} bytes, and there is room for {size}.')
    return data.ljust(size)


def format_octets(data: bytes, padding: bytes = b" ") -> str:
    """Write bytes as text where they are text, and otherwise in hex."""
    text = data.rstrip(padding).decode(errors="replace")
    if (
        len(data) >= _SHORTEST_TEXT
        and text.isprintable()
        and "\ufffd" not in text
        and not _HEX.fullmatch(text)
    ):
        return text
    return f"0x{data.hex().upper()}"


def parse_date(text: str, strict: bool) -> Date:
    if not text.strip():
        return Date()
    match = _DATE.fullmatch(text.strip())
    if not match:
        raise ValueError(f'"{text}" is not a date. Write it as 2026-01-31 or 2026-01-31T14:30.')
    year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
    if strict:
        try:
            datetime(year, month, day, hour, minute, second)
        except ValueError as error:
            raise ValueError(f"{text} is not a date: {error}.") from None
        if not _FIRST_YEAR <= year < _FIRST_YEAR + 100:
            raise ValueError(f"a device's date lies between {_FIRST_YEAR} and {_FIRST_YEAR + 99}.")
    millisecond = second * 1000 + int((match[7] or "").ljust(3, "0"))
    in_century = year - 2000 if year >= 2100 else year % 100
    weekday = _WEEKDAYS.index(match[8] or "")
    return Date(in_century, month, day, hour, minute, millisecond, weekday, bool(match[9]))


def format_date(value: Date) -> str:
    if value == Date():
        return ""
    year = value.year + (1900 if _FIRST_YEAR % 100 <= value.year < 100 else 2000)
    second, millisecond = divmod(value.millisecond, 1000)
    text = f"{year}-{value.month:02}-{value.day:02}T{value.hour:02}:{value.minute:02}:{second:02}"
    if millisecond:
        text += f".{millisecond:03}"
    if value.weekday:
        text += f" {_WEEKDAYS[value.weekday % 8]}"
    return f"{text} DST" if value.summer_time else text


def date_text(moment: date) -> str:
    """Write a Python date as `parse_date` takes it. Devices keep local time, so a zone is left out."""
    if isinstance(moment, datetime):
        return moment.replace(tzinfo=None).isoformat(timespec="milliseconds")
    return moment.isoformat()


def format_time_value(ticks: int) -> str:
    try:
        moment = datetime(_FIRST_YEAR, 1, 1) + timedelta(milliseconds=ticks // TICKS_PER_MS)
    except OverflowError:
        return str(ticks)
    return moment.isoformat(" ", "milliseconds") if ticks > 0 else str(ticks)


def parse_time_value(text: str) -> int | float:
    if not _DATE.fullmatch(text.strip()):
        return parse_number(text)
    elapsed = datetime.fromisoformat(text.strip()) - datetime(_FIRST_YEAR, 1, 1)
    return elapsed // timedelta(milliseconds=1) * TICKS_PER_MS


def parse_duration(text: str) -> int:
    """Read a time such as `15 s` or `500 ms` into 1/32 ms. A number without its unit is refused."""
    found = re.fullmatch(r"(.*?[0-9])\s*(ms|s)", text.strip())
    if not found:
        raise ValueError(f'"{text}" needs its unit, as in "15 s" or "500 ms".')
    ticks = parse_number(found[1]) * TICKS_PER_MS * (1000 if found[2] == "s" else 1)
    if not 0 <= ticks <= 0xFFFFFFFF:
        raise ValueError(f"{text} does not fit: it holds 0 to {0xFFFFFFFF // TICKS_PER_MS // 1000} s.")
    if abs(ticks - round(ticks)) > 1e-3:
        raise ValueError(f"{text} is no whole number of 1/32 ms.")
    return round(ticks)
