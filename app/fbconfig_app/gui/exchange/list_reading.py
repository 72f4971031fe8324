"""How an instrument list is read, with a drop-down list wherever the user may correct it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from fbconfig.project.sheets.index.mapping import NONE
from fbconfig.project.sheets.index.preview import Preview, Reading
from fbconfig.project.sheets.index.vocabulary import FIELDS
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import tooltip

_WIDEST = 240


class _Choice(QComboBox):
    def __init__(self, name: str, options: Sequence[tuple[str, str]], current: str) -> None:
        """`options` are labels with their values."""
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(16)
        self.setPlaceholderText("Choose…")
        for label, value in options:
            self.addItem(label, value)
        self.setCurrentIndex(self.findData(current))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the table, and never changes a choice that passes under the pointer."""
        event.ignore()


class _Grid(QTableWidget):
    corrected = Signal(str, str, str)
    """With a table of the mapping, a text of the list, and its meaning."""

    def __init__(self) -> None:
        super().__init__()
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )

    def _start(self, headings: Sequence[str], rows: int) -> None:
        self.clearContents()
        self.setColumnCount(len(headings))
        self.setRowCount(rows)
        self.setHorizontalHeaderLabels(list(headings))

    def _put(self, row: int, column: int, text: str, tone: Tone | None = None) -> None:
        item = QTableWidgetItem(" ".join(text[:300].split()))
        item.setToolTip(tooltip(text[:1000]) if len(text) > 25 else "")
        if tone:
            item.setForeground(theme.colour(tone))
        self.setItem(row, column, item)

    def _offer(self, row: int, column: int, choice: _Choice, table: str, text: str) -> None:
        """A choice goes into that table of the mapping, under the list's own text."""
        choice.activated.connect(lambda: self.corrected.emit(table, text, choice.currentData()))
        self.setCellWidget(row, column, choice)
        self.setRowHeight(row, choice.sizeHint().height() + 4)


class ColumnsView(_Grid):
    """The list's first rows under its own headings, with each column's field over them."""

    MOST_COLUMNS = 200

    def show_preview(self, preview: Preview) -> None:
        columns = list(preview.columns.items())[: self.MOST_COLUMNS]
        self._start(["Row", *(title for title, _ in columns)], len(preview.rows) + 1)
        self._put(0, 0, "Read as", "muted")
        for place, row in enumerate(preview.rows, 1):
            label = f"{row.place}: passed over, {row.passed_over}" if row.passed_over else row.place
            self._put(place, 0, label, "warning" if row.passed_over else "muted")
            for column, (title, name) in enumerate(columns, 1):
                self._put(
                    place, column, row.cells.get(title, ""), "muted" if row.passed_over or not name else None
                )
        self.resizeColumnsToContents()
        options = [("Not used", NONE), *((name, name) for name in FIELDS)]
        for column, (title, name) in enumerate(columns, 1):
            choice = _Choice(f"Read {title} as", options, name or NONE)
            self._offer(0, column, choice, "columns", title)
            self.setColumnWidth(
                column, max(min(self.columnWidth(column), _WIDEST), choice.sizeHint().width())
            )


class _NamesView(_Grid):
    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().sectionResized.connect(lambda: self.resizeRowsToContents())

    def _show(self, what: str, readings: Sequence[Reading]) -> None:
        self._start([f"{what} in the list", "Rows", "Read as", "Remark"], len(readings))
        for row, reading in enumerate(readings):
            self._put(row, 0, reading.text, "error" if reading.problem else None)
            self._put(row, 1, f"{reading.rows:,}", "muted")
            self._put(row, 3, reading.problem or reading.note, "error" if reading.problem else "warning")
        for column, width in enumerate((200, 60, 340 if what == "Model" else 160)):
            self.setColumnWidth(column, width)


class ModelsView(_NamesView):
    def show_preview(self, preview: Preview) -> None:
        self._show("Model", preview.models)
        options = [("Pass over its rows", NONE)]
        options += [(f"{each.model} ({each.vendor}, {each.key})", each.key) for each in preview.types]
        for row, reading in enumerate(preview.models):
            choice = _Choice(f"Read {reading.text} as", options, reading.meaning)
            self._offer(row, 2, choice, "models", reading.text)


class UnitsView(_NamesView):
    def show_preview(self, preview: Preview) -> None:
        self._show("Unit", preview.units)
        for row, reading in enumerate(preview.units):
            options = [(symbol, symbol) for symbol in reading.options]
            choice = _Choice(f"Read {reading.text} as", options, reading.meaning)
            self._offer(row, 2, choice, "units", reading.text)
