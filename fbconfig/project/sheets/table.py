"""Finding the table in a spreadsheet by its headings, and reading its cells with their places."""

import difflib
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime

from fbconfig.errors import InputError
from fbconfig.project.sheets.grid import Cell, Grid, Unreadable
from fbconfig.project.sheets.numbers import decimal_mark, read_number
from fbconfig.suggest import nearest

FAULTS_SHOWN = 20
_HEADER_WITHIN = 100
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

    def cell(self, heading: str) -> Cell:
        return self.grid.rows[self.number].get(self.columns.get(heading, -1), "")

    def text(self, heading: str) -> str:
        """Return a cell's text, which is empty for an empty cell or a column that is not there."""
        cell = self.cell(heading)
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
    layout: Layout
    rows: list[Row] = field(default_factory=list)
    titles: dict[str, str] = field(default_factory=dict)
    """The headings as the file has them."""
    notices: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    mark: str = ""

    @contextmanager
    def at(self, row: Row, heading: str) -> Iterator[None]:
        """Note an InputError inside as a fault of this cell, and turn it into a RowFault."""
        try:
            yield
        except InputError as error:
            self.faults.append(f"{self.name}, {row.place(heading)} ({heading}): {error}")
            raise RowFault from None

    def texts(self, *headings: str) -> list[str]:
        cells = (row.cell(heading) for row in self.rows for heading in headings)
        return [tidy(cell) for cell in cells if isinstance(cell, str)]

    def required(self, row: Row, heading: str) -> str:
        with self.at(row, heading):
            if not (text := row.text(heading)):
                raise InputError("It is empty. Fill it in, or delete the row.")
            return text

    def number(self, row: Row, heading: str) -> float | None:
        if isinstance(cell := row.cell(heading), int | float):
            return cell
        text = row.text(heading)
        return read_number(text, self.mark) if text else None

    def keep_segment(self, name: str) -> None:
        if name not in (names := self.texts("Segment")):
            raise InputError(f"{self.name} has no row for the segment {name}.{nearest(name, names)}")
        self.rows = [row for row in self.rows if tidy(str(row.cell("Segment"))) in (name, "")]

    def raise_faults(self) -> None:
        if self.faults:
            more = len(self.faults) - FAULTS_SHOWN
            last = f"There are {more:,} more. Nothing was imported." if more > 0 else "Nothing was imported."
            guesses = {row.grid.notice for row in self.rows if row.grid.notice}
            raise InputError("\n".join([*self.faults[:FAULTS_SHOWN], *guesses, last]))


def tidy(text: str) -> str:
    """Return a text without the differences that cannot be seen in a cell."""
    return unicodedata.normalize("NFC", text.translate(_UNSEEN)).strip()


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
    first = list(grid.rows)[:_HEADER_WITHIN]
    rows = [Row(grid, number, _columns(grid.rows[number], layout)) for number in first]
    return min(rows, key=lambda row: len(_missing(row, layout)), default=Row(grid, 0, {}))


def _missing(header: Row, layout: Layout) -> list[str]:
    return [heading for heading in layout.required if heading not in header.columns]


def find_table(name: str, grids: Sequence[Grid], layouts: Sequence[Layout]) -> Table:
    """Return the rows of every visible sheet that has the headings of the first layout that fits."""
    candidates = [(layout, _header(grid, layout)) for layout in layouts for grid in grids if not grid.hidden]
    found = [(layout, header) for layout, header in candidates if not _missing(header, layout)]
    if not found:
        raise _no_header(name, candidates, layouts)
    table = Table(name, found[0][0])
    headers = {header.grid.sheet: header for layout, header in reversed(found) if layout is table.layout}
    for header in reversed(headers.values()):
        _take(table, header)
    for grid in grids:
        if grid.sheet not in headers and grid.rows:
            why = "is hidden" if grid.hidden else f"is not {table.layout.what}"
            table.notices.append(f"The sheet {grid.sheet} {why}, and was passed over.")
    table.mark = decimal_mark(table.texts(*table.layout.numeric), found[0][1].grid.delimiter)
    return table


def _no_header(name: str, candidates: list[tuple[Layout, Row]], layouts: Sequence[Layout]) -> InputError:
    layout, header = min(candidates, key=lambda pair: len(_missing(pair[1], pair[0])), default=(None, None))
    if layout and header and len(missing := _missing(header, layout)) == 1:
        titles = ", ".join(str(cell).strip() for cell in header.grid.rows[header.number].values())
        return InputError(f"{name}, row {header.number}: There is no column {missing[0]} among {titles}.")
    if fault := next((header.grid.fault for _, header in candidates if header.grid.fault), ""):
        return InputError(f"{name}, {fault}")
    wanted = "; ".join(f"{layout.what} needs {', '.join(layout.required)}" for layout in reversed(layouts))
    return InputError(f"{name} has no row of column headings: {wanted}.")


def _take(table: Table, header: Row) -> None:
    grid, titles = header.grid, header.grid.rows[header.number]
    if grid.fault:
        raise InputError(f"{table.name}, {grid.fault}")
    if grid.notice:
        table.notices.append(grid.notice)
    table.titles.update({heading: str(header.cell(heading)) for heading in header.columns})
    _check_other_columns(table, header)
    last = max(titles)
    for number, cells in grid.rows.items():
        row = Row(grid, number, header.columns)
        if number <= header.number or all(row.cell(h) == header.cell(h) for h in table.layout.required):
            continue
        first = min(cells)
        if _is_remark(row, table.layout):
            table.notices.append(
                f"Passed over as a remark: {grid.place(number, first)}, {str(cells[first])[:60]}"
            )
        elif grid.delimiter and max(cells) > last:
            table.faults.append(
                f"{table.name}, {grid.place(number, max(cells))}: It is under no heading. If a value in this "
                f"row holds a {grid.delimiter!r}, put the value in quotes."
            )
        else:
            table.rows.append(row)
            for column in cells.keys() - titles.keys():
                table.notices.append(f"Passed over, under no heading: {grid.place(number, column)}")


def _is_remark(row: Row, layout: Layout) -> bool:
    """A subheading or a note: a comment line, or a lone cell or a total that names no device."""
    cells = row.grid.rows[row.number]
    if all(row.cell(heading) != "" for heading in layout.required):
        return False
    if str(cells.get(0, "")).startswith("# "):
        return True
    is_total = folded(cells[min(cells)]) in ("total", "sum")
    return (len(cells) == 1 or is_total) and all(row.cell(h) == "" for h in layout.required if h != "Segment")


def _check_other_columns(table: Table, header: Row) -> None:
    known = {folded(heading): heading for heading in table.layout.headings}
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
