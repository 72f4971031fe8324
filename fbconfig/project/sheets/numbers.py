"""Numbers and addresses as they are typed into lists. Whatever could be read in two ways is refused."""

import re
import unicodedata
from collections.abc import Iterable

from fbconfig.errors import InputError
from fbconfig.library.values.literals import parse_number

_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}(?:([., '’])[0-9]{3})(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]+))?")
_DECIMAL = re.compile(r"[+-]?[0-9]*([.,])[0-9]+([eE][+-]?[0-9]+)?")
_MARKED_HEX = re.compile(r"(?:0x|&h|16#|\$|#)\s*([0-9a-f]{1,4})|([0-9a-f]{1,4})\s*h(?:ex)?", re.IGNORECASE)
_BARE_HEX = re.compile(r"0?(?:[a-f][0-9a-f]|[0-9][a-f])", re.IGNORECASE)


def plain_digits(text: str) -> str:
    """Return a text with the digits, signs and spaces of ASCII."""
    text = re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    return re.sub(r"\s", " ", text.replace("\u2212", "-").replace("\u2013", "-")).strip().removeprefix("'")


def decimal_mark(texts: Iterable[str], delimiter: str) -> str:
    """Return the mark that a file's numbers show it to use, or an empty text if they do not."""
    marks = set()
    for text in map(plain_digits, texts):
        if _EITHER.fullmatch(text):
            continue
        if grouped := _GROUPED.fullmatch(text):
            marks.add(grouped[3] or {".": ",", ",": "."}.get(grouped[2], ""))
        elif plain := _DECIMAL.fullmatch(text):
            marks.add(plain[1])
    marks.discard("")
    if not marks and delimiter == ",":
        return "."
    return marks.pop() if len(marks) == 1 else ""


def has_two_readings(text: str) -> bool:
    return bool(_EITHER.fullmatch(plain_digits(text)))


def read_number(text: str, mark: str, stated: str = "") -> float:
    """Read a number from a cell's text.

    `mark` is the decimal mark that the file shows, if any, and `stated` the one that the user has named.
    """
    text = re.sub(r"^([+-]) ", r"\1", plain_digits(text))
    if either := _EITHER.fullmatch(text):
        whole = text.replace(either[1], "")
        if either[1] == (stated or mark):
            return float(text.replace(",", "."))
        if stated:
            return float(whole)
        raise InputError(
            f"{text} could be {whole} or a fraction. Write {whole} or {text}0, or give the mapping a "
            "decimal mark."
        )
    if grouped := _GROUPED.fullmatch(text):
        text = grouped[1].replace(grouped[2], "") + (f".{grouped[4]}" if grouped[4] else "")
    try:
        return parse_number(text)
    except ValueError as error:
        raise InputError(str(error)) from None


def address_base(heading: str, texts: Iterable[str]) -> int | None:
    """Return the base of an address column's unmarked digits.

    It is None if the column has hex without a mark, such as F5.
    """
    if "hex" in heading.casefold():
        return 16
    return None if any(_BARE_HEX.fullmatch(text) for text in texts) else 10


def read_address(text: str, base: int | None) -> int:
    if both := re.fullmatch(r"(.+?)\s*\((.+)\)", text):
        first, second = (read_address(part, 10) for part in both.groups())
        if first == second:
            return first
    elif marked := _MARKED_HEX.fullmatch(text):
        return int(marked[1] or marked[2], 16)
    elif _BARE_HEX.fullmatch(text):
        return int(text, 16)
    elif digits := re.fullmatch(r"\+?0*([0-9]{1,6})(?:[.,]0{1,2})?", plain_digits(text)):
        if base is None and len(digits[1]) <= 2:
            raise InputError(
                f"{text} could be decimal or hex, because other addresses are hex without a mark. "
                "Write each hex address with 0x before it."
            )
        return int(digits[1], base or 10)
    raise InputError(f'"{text}" is not an address. Write it as 245 or 0xF5.')
