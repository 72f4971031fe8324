"""Finding the table in a spreadsheet by its headings, and reading its cells with their places."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime

from fbconfig.errors import InputError
from fbconfig.project.sheets.grid import Cell, Grid, Unreadable
from fbconfig.project.sheets.numbers import decimal_mark, read_number
from fbconfig.suggest import nearest

FAULTS_SHOWN = 20
MAX_FAULTS = 1_000
_REMARKS_SHOWN = 20
HEADER_WITHIN = 100
_UNSEEN = str.maketrans("\xa0\u202f", "  ", "\ufeff\u200b\u200e\u200f\u2060")


@dataclass(frozen=True)
class Layout:
    what: str
    headings: Mapping[str, tuple[str, ...]]
    """Each with the other names that it goes by, in lower case and without spaces."""
    required: tuple[str, ...]
    numeric: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Row:
    grid: Grid
    number: int
    columns: Mapping[str, int]
    given: Mapping[str, Cell] | None = None
    """What the row takes from its sheet or from a row above."""
    heading_units: tuple[str, ...] = ()
    """Those that the headings of its range name."""

    @property
    def line(self) -> str:
        return f"{f'sheet {self.grid.sheet}, ' if self.grid.sheet else ''}row {self.number}"

    def cell(self, heading: str) -> Cell:
        if self.given and heading in self.given:
            return self.given[heading]
        return self.grid.rows[self.number].get(self.columns.get(heading, -1), "")

    def text(self, heading: str) -> str:
        """Return a cell's text, which is empty for an empty cell or a column that is not there."""
        cell = self.cell(heading)
        if (self.number, self.columns.get(heading)) in self.grid.struck:
            raise InputError("It is struck out. Type the value that holds, or empty the cell.")
        if isinstance(cell, Unreadable):
            raise InputError(cell.reason)
        if isinstance(cell, datetime):
            raise InputError(
                "The spreadsheet has made a date of it. Format the cell as text and type it again."
            )
        return tidy(cell) if isinstance(cell, str) else repr(cell).removesuffix(".0")

    def place(self, heading: str) -> str:
        return self.grid.place(self.number, self.columns.get(heading, min(self.columns.values())))


class RowFault(Exception):
    """Ends the work on a row whose fault has been noted."""


@dataclass
class Table:
    name: str
    rows: list[Row] = field(default_factory=list)
    titles: dict[str, str] = field(default_factory=dict)
    """The headings as the file has them."""
    notices: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    mark: str = ""
    stated_mark: str = ""
    _remarks: int = 0

    @contextmanager
    def at(self, row: Row, heading: str) -> Iterator[None]:
        """Note an InputError inside as a fault of this cell, and turn it into a RowFault."""
        try:
            yield
        except InputError as error:
            self.faults.append(f"{self.name}, {row.place(heading)} ({heading}): {error}")
            if len(self.faults) >= MAX_FAULTS:
                self.raise_faults()
            raise RowFault from None

    def add(self, row: Row, titled: Collection[int], last: int) -> None:
        """Take a row, whose sheet has headings over the columns `titled`, up to `last`."""
        grid, cells = row.grid, row.grid.rows[row.number]
        if grid.delimiter and max(cells) > last:
            self.faults.append(
                f"{self.name}, {grid.place(row.number, max(cells))}: It is under no heading. If a value in "
                f"this row holds a {grid.delimiter!r}, put the value in quotes."
            )
            return
        self.rows.append(row)
        for column in cells:
            if column not in titled:
                self._note(f"Passed over, under no heading: {grid.place(row.number, column)}")

    def note_remark(self, row: Row) -> None:
        first, cell = min(row.grid.rows[row.number].items())
        self._note(f"Passed over as a remark: {row.grid.place(row.number, first)}, {str(cell)[:60]}")

    def _note(self, notice: str) -> None:
        self._remarks += 1
        if self._remarks <= _REMARKS_SHOWN:
            self.notices.append(notice)

    def note_other_sheets(self, grids: Sequence[Grid], read: Collection[str], what: str) -> None:
        """Say which sheets were not read, and how many remarks were not named."""
        if (more := self._remarks - _REMARKS_SHOWN) > 0:
            self.notices.append(f"Passed over as remarks or under no heading: {more:,} more.")
        for grid in grids:
            if grid.sheet not in read and grid.rows:
                why = "is hidden" if grid.hidden else f"is not {what}"
                self.notices.append(f"The sheet {grid.sheet} {why}, and was passed over.")

    def texts(self, *headings: str) -> list[str]:
        cells = (row.cell(heading) for row in self.rows for heading in headings)
        return [tidy(cell) for cell in cells if isinstance(cell, str)]

    def required(self, row: Row, heading: str) -> str:
        with self.at(row, heading):
            if not (text := row.text(heading)):
                raise InputError("It is empty. Fill it in, or delete the row.")
            return text

    def number(self, row: Row, heading: str) -> float | None:
        text = row.text(heading)
        if isinstance(cell := row.cell(heading), int | float):
            return cell
        return self.read_number(text) if text else None

    def read_number(self, text: str) -> float:
        return read_number(text, self.mark, self.stated_mark)

    def keep_segment(self, name: str) -> None:
        if name not in (names := self.texts("Segment")):
            raise InputError(f"{self.name} has no row for the segment {name}.{nearest(name, names)}")
        self.rows = [row for row in self.rows if tidy(str(row.cell("Segment"))) in (name, "")]

    def raise_faults(self) -> None:
        if self.faults:
            more = len(self.faults) - FAULTS_SHOWN
            least = "at least " if len(self.faults) >= MAX_FAULTS else ""
            last = (
                f"There are {least}{more:,} more. Nothing was imported."
                if more > 0
                else "Nothing was imported."
            )
            guesses = {row.grid.notice for row in self.rows if row.grid.notice}
            raise InputError("\n".join([*self.faults[:FAULTS_SHOWN], *guesses, last]))


def tidy(text: str) -> str:
    """Return a text without the differences that cannot be seen in a cell."""
    return (text if text.isascii() else unicodedata.normalize("NFC", text.translate(_UNSEEN))).strip()


def folded(heading: Cell) -> str:
    """Return a text without case, spaces, signs and remarks in brackets."""
    text = unicodedata.normalize("NFKC", str(heading)).casefold()
    return re.sub(r"\((hex|dec|decimal|optional|required)\)|[\W_]", "", text)


def _columns(cells: Mapping[int, Cell], layout: Layout) -> dict[str, int]:
    found = {folded(cell): column for column, cell in reversed(list(cells.items()))}
    columns = {}
    for heading, others in layout.headings.items():
        if name := next((name for name in (folded(heading), *others) if name in found), None):
            columns[heading] = found[name]
    return columns


def _header(grid: Grid, layout: Layout) -> Row:
    """The row with the most of the required headings."""
    first = list(grid.rows)[:HEADER_WITHIN]
    rows = [Row(grid, number, _columns(grid.rows[number], layout)) for number in first]
    return min(rows, key=lambda row: len(_missing(row, layout)), default=Row(grid, 0, {}))


def _missing(header: Row, layout: Layout) -> list[str]:
    return [heading for heading in layout.required if heading not in header.columns]


def find_table(name: str, grids: Sequence[Grid], layout: Layout) -> Table | None:
    """Return the rows of every visible sheet that has a layout's headings, or None if none has."""
    found = [_header(grid, layout) for grid in grids if not grid.hidden]
    headers = {header.grid.sheet: header for header in reversed(found) if not _missing(header, layout)}
    if not headers:
        return None
    table = Table(name)
    for header in reversed(headers.values()):
        _take(table, header, layout)
    table.note_other_sheets(grids, headers, layout.what)
    table.mark = decimal_mark(table.texts(*layout.numeric), next(iter(headers.values())).grid.delimiter)
    return table


def check_near_miss(name: str, grids: Sequence[Grid], layout: Layout) -> None:
    """Refuse a file that lacks just one of a layout's headings, naming that one."""
    for header in (_header(grid, layout) for grid in grids):
        if len(missing := _missing(header, layout)) == 1:
            titles = ", ".join(str(cell).strip() for cell in header.grid.rows[header.number].values())
            raise InputError(f"{name}, row {header.number}: There is no column {missing[0]} among {titles}.")


def _take(table: Table, header: Row, layout: Layout) -> None:
    grid, titles = header.grid, header.grid.rows[header.number]
    if grid.fault:
        raise InputError(f"{table.name}, {grid.fault}")
    if grid.notice:
        table.notices.append(grid.notice)
    _check_other_columns(table, header, layout)
    last = max(titles)
    for number in grid.rows:
        row = Row(grid, number, header.columns)
        if number <= header.number or all(row.cell(h) == header.cell(h) for h in layout.required):
            continue
        if _is_remark(row, layout):
            table.note_remark(row)
        else:
            table.add(row, titles, last)


def _is_remark(row: Row, layout: Layout) -> bool:
    """A subheading or a note: a comment line, or a lone cell or a total that names no device."""
    cells = row.grid.rows[row.number]
    if all(row.cell(heading) != "" for heading in layout.required):
        return False
    if str(cells.get(0, "")).startswith("# "):
        return True
    is_total = folded(cells[min(cells)]) in ("total", "sum")
    return (len(cells) == 1 or is_total) and all(row.cell(h) == "" for h in layout.required if h != "Segment")


def _check_other_columns(table: Table, header: Row, layout: Layout) -> None:
    known = {folded(heading): heading for heading in layout.headings}
    unused = [name for name, heading in known.items() if heading not in header.columns]
    for column, title in header.grid.rows[header.number].items():
        if column in header.columns.values():
            continue
        place = f"{table.name}, {header.grid.place(header.number, column)}"
        if folded(title) in known:
            table.faults.append(f"{place}: There are two columns {known[folded(title)]}. Delete one.")
        elif close := difflib.get_close_matches(folded(title), unused, n=1, cutoff=0.8):
            table.faults.append(
                f"{place}: There is no such column as {title}. Did you mean {known[close[0]]}?"
            )
        else:
            table.notices.append(f"The column {str(title).strip()} is not used.")
