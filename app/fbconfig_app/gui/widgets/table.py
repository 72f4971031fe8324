"""A read-only table or tree that is given all its rows each time, and changes only what differs."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QMetaMethod, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QTreeWidget, QTreeWidgetItem

from fbconfig_app.gui.style import icons, theme
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets.basic import tooltip

LONG_TEXT = 30
FORMULA_STARTS = ("=", "+", "-", "@")


@dataclass(frozen=True)
class Cell:
    text: str
    tone: Tone | None = None
    icon: str = ""
    icon_tone: Tone | None = None
    bold: bool = False
    tip: str = ""
    swatch: QColor | None = None
    """A square of this colour in the place of an icon."""


@dataclass(frozen=True)
class Row:
    cells: Sequence[str | Cell]
    key: Hashable = None
    """What the row stands for. The selection follows it when the rows change."""
    children: Sequence["Row"] = ()
    checked: bool | None = None
    """With a check box, in this state when the row first appears."""
    expanded: bool = True
    """When the row first appears."""


class Item(QTreeWidgetItem):
    row = Row(())

    def show(self, row: Row, repaint: bool) -> None:
        old, self.row = self.row, row
        for place, cell in enumerate(row.cells):
            if repaint or place >= len(old.cells) or old.cells[place] != cell:
                self._show_cell(place, cell if isinstance(cell, Cell) else Cell(cell))
        for place in range(len(row.cells), len(old.cells)):
            self._show_cell(place, Cell(""))
        if row.checked is None and old.checked is not None:
            self.setData(0, Qt.ItemDataRole.CheckStateRole, None)
        elif row.checked is not None and (row.key, row.checked) != (old.key, old.checked):
            self.setCheckState(0, Qt.CheckState.Checked if row.checked else Qt.CheckState.Unchecked)

    def _show_cell(self, place: int, cell: Cell) -> None:
        role = Qt.ItemDataRole
        self.setText(place, cell.text.replace("\n", " "))
        self.setToolTip(place, tooltip(cell.tip or (cell.text if len(cell.text) > LONG_TEXT else "")))
        self.setData(place, role.ForegroundRole, QBrush(theme.colour(cell.tone)) if cell.tone else None)
        icon = icons.icon(cell.icon, cell.icon_tone or cell.tone or "muted") if cell.icon else None
        self.setData(place, role.DecorationRole, icon or cell.swatch)
        if cell.bold or self.data(place, role.FontRole):
            font = self.font(place)
            font.setBold(cell.bold)
            self.setFont(place, font)


class Table(QTreeWidget):
    opened = Signal(object)
    """With a row's key, on a double click or Enter."""

    def __init__(self, headers: Sequence[str], empty: str = "", *, multiple: bool = False) -> None:
        """`empty` is shown while there are no rows."""
        super().__init__()
        self.empty = empty
        self.fit_columns = True
        """Columns grow to their content, until the user sizes one."""
        self.widest_column = 340
        self._rows: Sequence[Row] = ()
        self._fitting = False
        self.ensurePolished()  # or the rows keep a height that was measured without the style sheet
        self.setHeaderLabels(list(headers))
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setIconSize(QSize(16, 16))
        self.setIndentation(16)
        self.header().setResizeContentsPrecision(60)
        self.header().sectionResized.connect(self._sized)
        if multiple:
            self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.itemDoubleClicked.connect(lambda item: self.opened.emit(item.row.key))
        self.itemExpanded.connect(self._fit)
        theme.current().changed.connect(self._repaint)

    def set_rows(self, rows: Iterable[Row | Sequence[str | Cell]]) -> None:
        selected, current = self.selected_keys(), self.currentItem()
        current_key = current.row.key if isinstance(current, Item) else None
        self._rows = [row if isinstance(row, Row) else Row(row) for row in rows]
        self.setRootIsDecorated(any(row.children for row in self._rows))
        blocked = self.blockSignals(True)
        self._fill(self.invisibleRootItem(), self._rows, repaint=False)
        if self.selected_keys() != selected:
            self.select_keys([current_key, *selected] if current_key in selected else selected, scroll=False)
        self.blockSignals(blocked)
        if self.selected_keys() != selected:
            self.itemSelectionChanged.emit()
        self._fit()

    def all_items(self, parent: QTreeWidgetItem | None = None) -> Iterator[Item]:
        parent = parent or self.invisibleRootItem()
        for place in range(parent.childCount()):
            if isinstance(item := parent.child(place), Item):
                yield item
                if item.row.children:
                    yield from self.all_items(item)

    def item_for(self, key: Hashable) -> Item | None:
        return next((item for item in self.all_items() if item.row.key == key), None)

    def keys_in_view(self) -> list[Any]:
        """Return the keys of the rows that are on the screen."""
        keys, item = [], self.itemAt(0, 0)
        while isinstance(item, Item) and self.visualItemRect(item).top() < self.viewport().height():
            keys.append(item.row.key)
            item = self.itemBelow(item)
        return keys

    def texts(self) -> list[list[str]]:
        return [self._texts(item) for item in self.all_items()]

    def selected_keys(self) -> list[Any]:
        return [item.row.key for item in self.selectedItems() if isinstance(item, Item)]

    def selected_key(self) -> Any:
        return next(iter(self.selected_keys()), None)

    def checked_keys(self) -> list[Any]:
        return [item.row.key for item in self.all_items() if item.checkState(0) == Qt.CheckState.Checked]

    def select_keys(self, keys: Sequence[Hashable], scroll: bool = True) -> None:
        items = [item for key in keys if key is not None and (item := self.item_for(key))]
        self.clearSelection()
        if items:
            self.setAutoScroll(scroll)
            self.setCurrentItem(items[0], max(0, self.currentColumn()))
            self.setAutoScroll(True)
            if scroll:
                self.scrollToItem(items[0])
        for item in items:
            item.setSelected(True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        item = self.currentItem()
        if event.matches(QKeySequence.StandardKey.Copy):
            lines = (map(_as_text, self._texts(item)) for item in self.all_items() if item.isSelected())
            QApplication.clipboard().setText("\n".join("\t".join(line) for line in lines))
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(item, Item):
            if not self.isSignalConnected(QMetaMethod.fromSignal(self.opened)):
                event.ignore()  # for a dialog's default button
            elif self.state() != QTreeWidget.State.EditingState:
                self.opened.emit(item.row.key)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._rows:
            painter = QPainter(self.viewport())
            painter.setPen(theme.colour("muted"))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.viewport().rect().adjusted(16, 0, -16, 0), flags, self.empty)

    def _texts(self, item: Item) -> list[str]:
        return [item.text(place) for place in range(self.columnCount())]

    def _fill(self, parent: QTreeWidgetItem, rows: Sequence[Row], repaint: bool) -> None:
        for place in reversed(range(len(rows), parent.childCount())):
            parent.takeChild(place)
        parent.addChildren([Item() for _ in range(parent.childCount(), len(rows))])
        for place, row in enumerate(rows):
            item = parent.child(place)
            if isinstance(item, Item) and (repaint or item.row != row):
                fresh = item.row.key != row.key or not item.row.children
                item.show(row, repaint)
                self._fill(item, row.children, repaint)
                if fresh and row.children:
                    item.setExpanded(row.expanded)

    def _fit(self) -> None:
        if not self.fit_columns:
            return
        self._fitting = True
        for place in range(self.columnCount() - 1):
            wanted = max(self.sizeHintForColumn(place) + 14, self.header().sectionSizeHint(place))
            self.setColumnWidth(place, min(wanted, self.widest_column))
        self._fitting = False

    def _sized(self) -> None:
        if not self._fitting and self.header().underMouse() and QApplication.mouseButtons():
            self.fit_columns = False

    def _repaint(self) -> None:
        blocked = self.blockSignals(True)
        self._fill(self.invisibleRootItem(), self._rows, repaint=True)
        self.blockSignals(blocked)


def _as_text(cell: str) -> str:
    """So that a spreadsheet does not take a pasted text for a formula."""
    is_number = cell[1:].replace(".", "", 1).isdigit()
    return f"'{cell}" if cell.startswith(FORMULA_STARTS) and not is_number else cell.replace("\t", " ")
