"""A table whose rows are parts of the project: they select, open, drag and have a context menu."""

from collections.abc import Sequence

from PySide6.QtCore import QMimeData, QPoint, Qt
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent, QFocusEvent
from PySide6.QtWidgets import QTreeWidgetItem

from fbconfig_app.gui.nodes import DEVICE_TYPE_MIME, PROJECT, Kind, Node, device_type_from_mime, nodes_to_mime
from fbconfig_app.gui.widgets import Table
from fbconfig_app.gui.widgets.table import Item
from fbconfig_app.gui.workbench import Workbench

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
        self.opened.connect(workbench.show_node)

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

    def focusInEvent(self, event: QFocusEvent) -> None:
        """The keys must act on what is seen to be selected here."""
        super().focusInEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._share_selection()

    def offer_keys(self) -> None:
        """Only while a row is selected: Delete must never reach for the whole that the table stands for."""
        for name in KEYED_COMMANDS:
            (self.addAction if self.selectedItems() else self.removeAction)(self.workbench.commands[name])

    def _share_selection(self) -> None:
        nodes = self.selected_keys()
        if nodes or self.hasFocus():
            self.workbench.selection.set(nodes or [self._whole])
        self.offer_keys()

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
