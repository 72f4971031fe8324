"""A grid of a menu, or a long array: a table whose cells are edited in place."""

from itertools import zip_longest

from PySide6.QtWidgets import QWidget

from fbconfig.library.graphics import Grid
from fbconfig.online.menus.layout import Field
from fbconfig.online.menus.pictures import vectors
from fbconfig.online.menus.sheet import Sheet
from fbconfig_app.gui.menus.fields import NO_VALUE, edit_of
from fbconfig_app.gui.menus.side import Side
from fbconfig_app.gui.parameters.value_table import ValueTable
from fbconfig_app.gui.widgets import Cell, Label, Row, column

MOST_ROWS, ROW_HEIGHT, COLUMN_WIDTH, WIDEST = 12, 23, 110, 480


class GridView(QWidget):
    def __init__(self, side: Side, slot: str, grid: Grid) -> None:
        super().__init__()
        self._side, self._slot, self._grid = side, slot, grid
        self._cells: list[list[Field | str]] = []
        self.table = ValueTable([])
        self.table.empty = ""
        self.table.setAccessibleName(grid.title)
        self.table.setHeaderHidden(grid.horizontal)
        self.table.opened.connect(lambda: self._edit(""))
        self.table.typed.connect(self._edit)
        self.table.refused.connect(lambda error: side.said.emit(str(error), "error"))
        self.setLayout(column(Label(grid.title, "heading"), self.table))

    def refresh(self, sheet: Sheet) -> None:
        found = vectors(sheet, self._slot, self._grid)
        if self._grid.horizontal:
            self._cells = [[heading, *cells] for heading, cells in found]
            headings = [""] * max(map(len, self._cells), default=0)
        else:
            rows = zip_longest(*(cells for _, cells in found), fillvalue="")
            self._cells = [[str(number), *cells] for number, cells in enumerate(rows, 1)]
            headings = ["", *(heading for heading, _ in found)]
        header = self.table.headerItem()
        if headings != [header.text(place) for place in range(self.table.columnCount())]:
            self._lay_out(headings)
        self.table.setFixedHeight((min(len(self._cells), MOST_ROWS) + 1) * ROW_HEIGHT + 12)
        rows_ = (Row([self._cell(sheet, cell) for cell in cells], n) for n, cells in enumerate(self._cells))
        self.table.set_rows(rows_)

    def _lay_out(self, headings: list[str]) -> None:
        self.table.setColumnCount(len(headings))
        self.table.setHeaderLabels(headings)
        for place in range(len(headings)):
            self.table.setColumnWidth(place, COLUMN_WIDTH if place or self._grid.horizontal else 40)
        self.table.setMinimumWidth(min(COLUMN_WIDTH * len(headings) - 40, WIDEST))

    def _cell(self, sheet: Sheet, cell: Field | str) -> Cell:
        line = None if isinstance(cell, str) else sheet.line(cell.spot)
        if isinstance(cell, str) or line is None:
            return Cell(str(cell), "muted")
        spot, text = cell.spot, sheet.text(cell.spot, line)
        text = f"{text} {sheet.unit(spot, line)}".strip() if text else NO_VALUE
        if spot in sheet.edits:
            return Cell(text, "warning", bold=True, tip=f"{line.name}: not applied yet")
        is_dim = self._side.problem or not self._side.is_own(spot)
        return Cell(text, "muted" if is_dim else None, tip=sheet.problems.get(spot.key, line.name))

    def _edit(self, typed: str) -> None:
        number, place, sheet = self.table.selected_key(), self.table.currentColumn(), self._side.sheet
        cells = self._cells[number] if number is not None else []
        field = cells[place] if 0 <= place < len(cells) else ""
        if sheet and isinstance(field, Field):
            edit = edit_of(self._side, sheet, field, lambda value: self._side.edit(field.spot, value))
            if edit:
                self.table.begin(edit, place, typed)
