"""The arrays of a curve, as a table beside their plot."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from fbconfig.errors import InputError
from fbconfig.library.values.curves import ends_at_infinity
from fbconfig.library.values.lines import Line, Values
from fbconfig.library.values.values import from_text, to_raw, to_text
from fbconfig.protocol.datatypes import Value, as_float
from fbconfig_app.gui.widgets.basic import Label, row
from fbconfig_app.gui.widgets.curve_plot import CurvePlot
from fbconfig_app.gui.widgets.dialogs import FormDialog

Changes = Sequence[tuple[Line, Value]]


class CurveDialog(FormDialog):
    """`shown` fills the table, and `held` is the device's own curve. Without `accept`, it only shows."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        arrays: Sequence[Line],
        shown: Values,
        held: Values,
        accept: Callable[[Changes], object] | None,
    ) -> None:
        super().__init__(parent, title, "OK", lambda: accept and accept(self.changes()))
        self._columns, self._shown = [array.children() for array in arrays], shown
        self._held = _points([[line.within(held) for line in lines] for lines in self._columns])
        names = [array.part.label or array.name for array in arrays]
        self.table = QTableWidget(len(self._columns[0]), len(arrays))
        self.table.setAccessibleName("Points")
        self.table.setHorizontalHeaderLabels(names)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setMinimumSize(320, 360)
        self._is_open_ended = ends_at_infinity([array.name for array in arrays])
        for column, lines in enumerate(self._columns):
            for place, line in enumerate(lines):
                value = None if self._was_unused(place) else line.within(shown)
                self.table.setItem(
                    place, column, QTableWidgetItem("" if value is None else to_text(line.part, value))
                )
        self.plot = CurvePlot(*["Point", *names][-2:])
        self.plot.setMinimumWidth(380)
        self.form.addRow(row(self.table, self.plot))
        if accept:
            hint = "Type into a cell, or paste columns from a spreadsheet."
            hint += " Leave the last rows empty if you need fewer." if self._is_open_ended else ""
            self.form.addRow(Label(hint, "muted", wrap=True))
            QShortcut(QKeySequence(QKeySequence.StandardKey.Paste), self.table, self.paste)
            QShortcut(QKeySequence(QKeySequence.StandardKey.Delete), self.table, self._empty)
        else:
            self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.itemChanged.connect(self._draw)
        self._draw()

    def changes(self) -> Changes:
        """Return every element of each array that differs. A cell that is no number raises InputError."""
        changes: list[tuple[Line, Value]] = []
        for lines, values in zip(self._columns, self._values(), strict=True):
            if values != [line.within(self._shown) for line in lines]:
                changes += zip(lines, values, strict=True)
        return changes

    def paste(self) -> None:
        top, left = max(0, self.table.currentRow()), max(0, self.table.currentColumn())
        rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines() if line.strip()]
        if top + len(rows) > self.table.rowCount() or left + max(map(len, rows), default=0) > len(
            self._columns
        ):
            self.banner.show_message("What was copied does not fit into the table from this cell on.")
            return
        for place, cells in enumerate(rows, top):
            for column, text in enumerate(cells, left):
                self.table.setItem(place, column, QTableWidgetItem(text.strip()))

    def _empty(self) -> None:
        for item in self.table.selectedItems():
            item.setText("")

    def _was_unused(self, place: int) -> bool:
        return self._is_open_ended and self._columns[0][place].within(self._shown) == math.inf

    def _texts(self, place: int) -> list[str]:
        items = (self.table.item(place, column) for column in range(len(self._columns)))
        return [item.text().strip() if item else "" for item in items]

    def _values(self) -> list[list[Value]]:
        return [
            [self._value(place, column) for place in range(len(lines))]
            for column, lines in enumerate(self._columns)
        ]

    def _value(self, place: int, column: int) -> Value:
        line, texts = self._columns[column][place], self._texts(place)
        if self._is_open_ended and not any(texts):
            old = line.within(self._shown) if self._was_unused(place) else None
            return math.inf if old is None else old
        if not texts[column]:
            raise InputError(f"{line.name} needs a value.")
        try:
            return to_raw(line.part, from_text(line.part, texts[column]))
        except InputError as error:
            raise InputError(f"Point {place + 1}: {error}") from None

    def _draw(self) -> None:
        """A point that is only half typed is left out, and is a fault only at OK."""
        whole = [all(self._texts(place)) for place in range(self.table.rowCount())]
        try:
            points = _points(
                [
                    [self._value(place, column) if is_whole else None for place, is_whole in enumerate(whole)]
                    for column in range(len(self._columns))
                ]
            )
        except InputError as error:
            self.banner.show_message(str(error), "warning")
            points = []
        else:
            self.banner.clear()
        self.plot.show_curves(points, [], self._held)


def _points(columns: Sequence[Sequence[Value | None]]) -> list[tuple[float, float]]:
    numbers = [[math.nan if value is None else as_float(value) for value in column] for column in columns]
    across = numbers[0] if len(numbers) > 1 else map(float, range(1, len(numbers[0]) + 1))
    return [(x, y) for x, y in zip(across, numbers[-1], strict=True) if math.isfinite(x + y)]
