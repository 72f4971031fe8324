"""Writing Excel workbooks."""

import io
import re
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from fbconfig.errors import InputError
from fbconfig.project.sheets.grid import Rows

MAX_TEXT = 32_767
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")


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
