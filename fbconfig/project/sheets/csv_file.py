"""Delimited text, as spreadsheets save and open it."""

import csv
import io
import re

from fbconfig.errors import InputError
from fbconfig.library.formats.textfiles import decode_text, detect_encoding
from fbconfig.project.sheets.grid import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Cell, Grid, Rows, Unreadable

_SMALL = 4_000_000
_DELIMITERS = ",;\t|"
_LIKE_A_FORMULA = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r])")
# Blanks after a closing quote would be an error to the strict reader. The tilde stands for the delimiter.
_QUOTED_AND_PADDED = r'(?<![^~\n])( *+"(?:[^"]++|"")*+") *'
_ERRORS = ("#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!")


def read_csv(data: bytes, name: str, encoding: str | None) -> list[Grid]:
    """Return one reading for each delimiter in the text. The headings show which is right."""
    notice = ""
    if encoding is None and not (encoding := _encoding(data)).startswith("utf"):
        notice = (
            f"The file is not Unicode, and was read in the code page {encoding}. If letters look wrong, "
            "save it as UTF-8 or name its encoding."
        )
    text = decode_text(data, name, encoding)
    if text.count("\n", 0, -1) >= MAX_ROWS:
        raise InputError(f"{name} has more than the limit of {MAX_ROWS:,} rows. Split the file.")
    counts = {delimiter: text.count(delimiter) for delimiter in _DELIMITERS if delimiter in text}
    if sum(counts.values()) > MAX_CELLS:
        raise InputError(f"{name} has more than the limit of {MAX_CELLS:,} cells. Split the file.")
    if len(text) > _SMALL:  # Each reading takes memory, so the start of the text decides.
        return [_grid(text, max(counts, key=text[:_SMALL].count, default=","), notice)]
    return [_grid(text, delimiter, notice) for delimiter in counts]


def _encoding(data: bytes) -> str:
    """UTF-8 with a few stray bytes is no code page: decoding it as UTF-8 names the line that has one."""
    detected = detect_encoding(data)
    if detected.startswith("utf"):
        return detected
    foreign = re.findall("[^\0-\x7f]", data.decode("utf-8", "replace"))
    return "utf-8" if foreign.count("\ufffd") <= len(foreign) // 2 else detected


def _grid(text: str, delimiter: str, notice: str) -> Grid:
    rows: dict[int, dict[int, Cell]] = {}
    number, fault = 0, ""
    text = re.sub(_QUOTED_AND_PADDED.replace("~", delimiter), r"\1", text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for number, row in enumerate(reader, 1):
            if len(row) > MAX_COLUMNS:
                fault = f"row {number}: It has more than the limit of {MAX_COLUMNS:,} columns."
                break
            if cells := {column: _cell(cell) for column, cell in enumerate(row) if cell.strip()}:
                rows[number] = cells
    except csv.Error as error:
        fault = f"row {number + 1}: A quotation mark is out of place or never closed."
        if "limit" in str(error):
            fault += f" Or a cell is longer than the limit of {csv.field_size_limit():,} characters."
    return Grid(rows, delimiter=delimiter, notice=notice, fault=fault)


def _cell(text: str) -> Cell:
    if text.strip() in _ERRORS:
        return Unreadable(f"It holds the error {text.strip()}.")
    if text.startswith("'") and (_LIKE_A_FORMULA.match(text) or text[1:] in _ERRORS):
        return text[1:]
    kept_as_text = re.fullmatch(r'="([^"]*)"', text)
    return kept_as_text[1] if kept_as_text else text


def csv_bytes(rows: Rows) -> bytes:
    """Write rows as CSV with a byte-order mark, without which Excel does not take it for UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([_written(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _written(cell: str | float | None) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula. Reading takes it off again."""
    if isinstance(cell, str):
        return f"'{cell}" if _LIKE_A_FORMULA.match(cell) or cell in _ERRORS else cell
    return "" if cell is None else repr(cell).removesuffix(".0")
