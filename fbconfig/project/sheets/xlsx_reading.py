"""Reading Excel workbooks, row by row and within limits.

openpyxl's worksheets make an object for each cell of a merged range, so only its parser is used.
"""

import io
import re
import warnings
import zipfile
from bisect import bisect_left
from datetime import datetime
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from fbconfig.errors import InputError
from fbconfig.library.formats.gathering import check_member_count
from fbconfig.project.sheets.grid import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Cell, Grid, Unreadable

MAX_UNPACKED_BYTES = 200_000_000
MAX_SHEETS = 1_000
MAX_LOADED_ELEMENTS = 500_000
"""Of the XML that is held whole: styles, names, merged ranges, and all else but cells and texts."""
MAX_TEXTS = 1_000_000

_NO_RESULT = Unreadable("It holds a formula without a saved result. Type the value, or save it from Excel.")
_NEVER_READ = re.compile(
    r"xl/(media|drawings|charts|pivot\w+|externalLinks|embeddings)/|.*calcChain|.*\.bin$"
)
_CELL_TAGS = (b"c", b"v", b"f", b"is", b"t")
_PREFIX = re.compile(rb"<(/?)\w{1,20}:")


def read_xlsx(data: bytes, name: str) -> list[Grid]:
    check_member_count(data, name)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_limits(archive, name)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that it leaves out
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False, rich_text=True)
            reader = _Reader(book, name)
            return [reader.grid(sheet) for sheet in book.worksheets]
    except InputError:
        raise
    except MemoryError:
        raise InputError(f"{name} needs more memory than there is. Split the workbook.") from None
    except Exception as error:  # openpyxl raises whatever its parsers meet
        raise InputError(
            f"{name} is damaged or no .xlsx workbook ({error}). Save it as .xlsx again."
        ) from None


def _past(name: str, limit: int, things: str) -> InputError:
    return InputError(
        f"{name} has more than the limit of {limit:,} {things}. Copy the list to a new workbook."
    )


def _check_limits(archive: zipfile.ZipFile, name: str) -> None:
    """Count the XML's elements in its bytes, which takes a hundredth of the time to parse it."""
    members = archive.infolist()
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise InputError(f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB.")
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(f"{name} is not packed as a workbook is. Save it as .xlsx again.")
    cells = rows = texts = others = sheets = 0
    for member in (member for member in members if not _NEVER_READ.match(member.filename)):
        with archive.open(member) as file:
            xml = file.read(member.file_size)
        if b"<!ENTITY" in xml:
            raise InputError(f"{name} defines XML entities, as no workbook does. Save it as .xlsx again.")
        if _PREFIX.search(xml, 0, 200):
            xml = b"".join(_PREFIX.sub(rb"<\1", xml[at : at + 2**20]) for at in range(0, len(xml), 2**20))
        count = {tag: _count(xml, tag) for tag in (*_CELL_TAGS, b"row", b"si", b"sheet")}
        cells, rows, texts = cells + count[b"c"], rows + count[b"row"], texts + count[b"si"]
        sheets += count[b"sheet"]
        parts = sum(count[tag] for tag in _CELL_TAGS[1:])
        others += xml.count(b"<") - xml.count(b"</") - sum(count.values())
        others += max(0, parts - 2 * count[b"c"] - count[b"si"])
        for found, limit, things in (
            (cells, MAX_CELLS, "cells"),
            (count[b"c"], MAX_COLUMNS * max(count[b"row"], 1), "cells in its rows"),
            (rows, MAX_ROWS + 48_576, "rows"),
            (texts, MAX_TEXTS, "different texts"),
            (sheets, MAX_SHEETS, "sheets"),
            (others, MAX_LOADED_ELEMENTS, "styles, merged ranges and the like"),
        ):
            if found > limit:
                raise _past(name, limit, things)


def _count(xml: bytes, tag: bytes) -> int:
    return sum(xml.count(b"<" + tag + end) for end in (b" ", b">", b"/"))


class _Parser(WorkSheetParser):  # type: ignore[misc]
    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        if cell["value"] is None and cell["data_type"] != "str" and element.find(FORMULA_TAG) is not None:
            cell["value"] = _NO_RESULT
        return cell


class _Reader:
    def __init__(self, book: Any, name: str) -> None:
        self._book, self._name = book, name
        self._styles: dict[int, tuple[str, bool]] = {}
        self._filled = 0

    def grid(self, sheet: Any) -> Grid:
        book = self._book
        rows: dict[int, dict[int, Cell]] = {}
        hidden, struck = set(), set()
        with sheet._get_source() as source:
            formats = (book._date_formats, book._timedelta_formats)
            parser = _Parser(source, sheet._shared_strings, True, book.epoch, *formats, rich_text=True)
            for number, cells in parser.parse():
                if parser.row_dimensions.pop(str(number), {}).get("hidden") in ("1", "true"):
                    hidden.add(number)
                for cell in (cell for cell in cells if cell["value"] is not None):
                    number_format, is_struck = self._style(sheet, cell)
                    if isinstance(cell["value"], CellRichText):
                        cell["value"], is_struck = _not_struck(cell["value"], is_struck)
                    value = _value(cell["value"], cell["data_type"], number_format)
                    if not isinstance(value, str) or value.strip():
                        rows.setdefault(cell["row"], {})[cell["column"] - 1] = value
                        if is_struck:
                            struck.add((cell["row"], cell["column"] - 1))
        rows = dict(sorted(rows.items()))
        self._fill(rows, struck, parser.merged_cells.mergeCell if parser.merged_cells else ())
        is_hidden = sheet.sheet_state != "visible"
        return Grid(rows, sheet.title, hidden=is_hidden, hidden_rows=hidden, struck=struck)

    def _style(self, sheet: Any, cell: dict[str, Any]) -> tuple[str, bool]:
        if (style := cell["style_id"]) not in self._styles:
            styled = ReadOnlyCell(sheet, **cell)
            self._styles[style] = styled.number_format, bool(styled.font.strike)
        return self._styles[style]

    def _fill(self, rows: dict[int, dict[int, Cell]], struck: set[tuple[int, int]], ranges: Any) -> None:
        """A merged cell holds for each of its rows that has anything else."""
        numbers = list(rows)
        for merged in ranges:
            column = merged.min_col - 1
            if (first := rows.get(merged.min_row, {}).get(column)) is None:
                continue
            below = numbers[
                bisect_left(numbers, merged.min_row + 1) : bisect_left(numbers, merged.max_row + 1)
            ]
            self._filled += len(below)
            if self._filled > MAX_CELLS:
                raise _past(self._name, MAX_CELLS, "merged cells")
            for number in below:
                rows[number][column] = first
                if (merged.min_row, column) in struck:
                    struck.add((number, column))


def _not_struck(runs: Any, is_struck: bool) -> tuple[str, bool]:
    """The text without its words that are struck out, or all of it and True if nothing else is left."""
    kept = "".join(str(run) for run in runs if not (is_struck if isinstance(run, str) else run.font.strike))
    return (kept, False) if kept.strip() else (str(runs), True)


def _value(value: Any, data_type: str, number_format: str) -> Cell:
    if isinstance(value, Unreadable):
        return value
    if data_type == "e":
        return Unreadable(f"It holds the error {value}.")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
            return Unreadable(f"It shows {value * 100:g}% but holds {value}. Format it as a number.")
        if re.fullmatch("00+", number_format) and value == int(value):
            return f"{int(value):0{len(number_format)}}"
        return value
    if isinstance(value, str):
        return str(unescape(value))
    return value if isinstance(value, datetime) else Unreadable("It holds a time. Format it as text.")
