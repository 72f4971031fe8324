"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from datetime import datetime
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.utils.escape import unescape

from fbconfig.errors import InputError
from fbconfig.project.sheets.grid import Cell, Grid, Rows, Unreadable

MAX_UNPACKED_BYTES = 200_000_000
MAX_TEXT = 32_767
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def read_xlsx(data: bytes, name: str) -> list[Grid]:
    book = _load(data, name, results=False)
    has_formulas = any(cell.data_type == "f" for sheet in book.worksheets for cell in _cells(sheet))
    results = _load(data, name, results=True) if has_formulas else book
    return [_grid(*sheets) for sheets in zip(book.worksheets, results.worksheets, strict=True)]


def _load(data: bytes, name: str, results: bool) -> Any:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size <= MAX_UNPACKED_BYTES:
            with warnings.catch_warnings(action="ignore"):  # about styles and extensions that it leaves out
                return openpyxl.load_workbook(io.BytesIO(data), data_only=results, keep_links=False)
    except Exception as error:  # openpyxl raises whatever its parsers meet
        raise InputError(
            f"{name} is damaged or no .xlsx workbook ({error}). Save it as .xlsx again."
        ) from None
    raise InputError(f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB.")


def _cells(sheet: Any) -> list[Any]:
    """Only those that exist: the public iterators fill the whole range, which a stray cell makes huge."""
    return [cell for _, cell in sorted(sheet._cells.items()) if cell.value is not None]


def _grid(sheet: Any, results: Any) -> Grid:
    rows: dict[int, dict[int, Cell]] = {}
    for cell in _cells(sheet):
        value = _value(results.cell(cell.row, cell.column))
        if not isinstance(value, str) or value.strip():
            rows.setdefault(cell.row, {})[cell.column - 1] = value
    for merged in sheet.merged_cells.ranges:
        if (first := rows.get(merged.min_row, {}).get(merged.min_col - 1)) is not None:
            for row in rows.keys() & range(merged.min_row, merged.max_row + 1):
                rows[row][merged.min_col - 1] = first
    return Grid(rows, sheet.title, hidden=sheet.sheet_state != "visible")


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        if cell.data_type == "str":
            return ""
        return Unreadable("It holds a formula without a saved result. Type the value, or save it from Excel.")
    if cell.data_type == "e":
        return Unreadable(f"It holds the error {value}.")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
            return Unreadable(f"It shows {value * 100:g}% but holds {value}. Format it as a number.")
        if re.fullmatch("00+", cell.number_format) and value == int(value):
            return f"{int(value):0{len(cell.number_format)}}"
        return value
    if isinstance(value, str):
        return str(unescape(value))
    return value if isinstance(value, datetime) else Unreadable("It holds a time. Format it as text.")


def xlsx_bytes(title: str, rows: Rows) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(rows[0]))}{len(rows)}"
    for number, column in enumerate(zip(*rows, strict=True), 1):
        longest = max(len(str(cell)) for cell in column)
        if longest > MAX_TEXT:
            raise InputError(f"A text under {column[0]} is too long for an Excel cell. Export as .csv.")
        sheet.column_dimensions[get_column_letter(number)].width = min(longest + 4, 60)
    headings = [_written(sheet, heading) for heading in rows[0]]
    for heading in headings:
        heading.font = Font(bold=True)
    sheet.append(headings)
    for row in rows[1:]:
        sheet.append([_written(sheet, value) for value in row])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _written(sheet: Any, value: str | float | None) -> Any:
    """Text is typed as text, so that it is never a formula, even once the cell has been edited."""
    if not isinstance(value, str) or not value:
        return None if value == "" else value
    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", value))
    cell.data_type = "s"
    if value[0] in "=+-@":
        cell.quotePrefix = True
    return cell
