"""A table whose rows are parts of the project: they select, open, drag and have a context menu."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QMimeData, QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QTreeWidgetItem

from fbconfig_app.gui.frame.nodes import (
    DEVICE_TYPE_MIME,
    PROJECT,
    Kind,
    Node,
    device_type_from_mime,
    nodes_to_mime,
)
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Cell, Row, Table
from fbconfig_app.gui.widgets.table import Item

KEYED_COMMANDS = ("rename", "duplicate", "delete", "properties")
"""Their keys work only where such a table has the keyboard, so that other views can use the same ones."""


class NodeTable(Table):
    def __init__(
        self, workbench: Workbench, headers: Sequence[str], empty: str, whole: Node = PROJECT
    ) -> None:
        """`whole` is what the space beside the rows stands for."""
        super().__init__(headers, empty, multiple=True)
        self.workbench, self._whole = workbench, whole
        self.setDragDropMode(Table.DragDropMode.DragDrop)
        self.setDropIndicatorShown(False)
        self.setExpandsOnDoubleClick(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        self.itemSelectionChanged.connect(self._share_selection)
        self.opened.connect(self._open)
        workbench.selection.changed.connect(self.show_selection)

    def mimeData(self, items: Sequence[QTreeWidgetItem]) -> QMimeData:
        keys = (item.row.key for item in items if isinstance(item, Item))
        return nodes_to_mime(key for key in keys if isinstance(key, Node))

    def supportedDropActions(self) -> Qt.DropAction:
        return Qt.DropAction.CopyAction

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(DEVICE_TYPE_MIME))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(DEVICE_TYPE_MIME) and bool(self._segment_under(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        from fbconfig_app.gui.project.device_dialogs import add_device

        if segment := self._segment_under(event):
            event.acceptProposedAction()
            key = device_type_from_mime(event.mimeData())
            self.workbench.attempt(lambda: add_device(self.workbench, segment, key))

    def set_rows(self, rows: Iterable[Row | Sequence[str | Cell]]) -> None:
        with QSignalBlocker(self):
            super().set_rows(rows)
        self.show_selection()

    def show_selection(self) -> None:
        """Mark the rows of the selected nodes.

        The keys work only while a row is selected, so Delete never reaches for what is out of sight.
        """
        nodes = self.workbench.selection.nodes
        if set(nodes) != set(self.selected_keys()):
            with QSignalBlocker(self):
                self.select_keys(nodes, scroll=False)
        for name in KEYED_COMMANDS:
            (self.addAction if self.selectedItems() else self.removeAction)(self.workbench.commands[name])

    def _share_selection(self) -> None:
        self.workbench.selection.set(node for node in self.selected_keys() if isinstance(node, Node))

    def _open(self, key: object) -> None:
        if isinstance(key, Node):
            self.workbench.show_node(key)

    def _node_at(self, point: QPoint) -> Node:
        item = self.itemAt(point)
        return item.row.key if isinstance(item, Item) and isinstance(item.row.key, Node) else self._whole

    def _segment_under(self, event: QDropEvent) -> str:
        node = self._node_at(event.position().toPoint())
        current = self.workbench.selection.current(Kind.SEGMENT)
        return node.segment or (current.segment if current else "")

    def _show_menu(self, point: QPoint) -> None:
        if self.workbench.document.is_open:
            self.workbench.commands.context_menu(self._node_at(point)).popup(
                self.viewport().mapToGlobal(point)
            )
