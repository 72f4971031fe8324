"""The library's dock."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QWidget

from fbconfig_app.gui.frame.nodes import Kind
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.library.drops import FileDrops
from fbconfig_app.gui.library.types import TypeTree
from fbconfig_app.gui.widgets import column, literal, row, tool_button


class LibraryPanel(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.tree = TypeTree(workbench)
        add = tool_button(
            "file-plus-outline",
            "Add device files, or drop them here",
            workbench.commands["library-add"].trigger,
        )
        details = tool_button("information-outline", "Show blocks, limits and files", self._show_details)
        top = row(self.tree.search, details, add)
        top.setSpacing(2)
        layout = column(top, self.tree, margin=4)
        layout.setSpacing(4)
        self.setLayout(layout)
        self.setFocusProxy(self.tree.search)
        self.tree.opened.connect(self._opened)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.tree.customContextMenuRequested.connect(self._show_menu)
        FileDrops(workbench, self, self.tree.viewport())

    def _browse(self, key: str) -> None:
        from fbconfig_app.gui.library.browser import show_type

        show_type(self._workbench, key)

    def _show_details(self) -> None:
        self._browse(self.tree.key)

    def _opened(self, key: object) -> None:
        if isinstance(key, str):
            self._workbench.attempt(lambda: self._add_or_browse(key))

    def _add_or_browse(self, key: str) -> None:
        if not add_to_segment(self._workbench, key):
            self._browse(key)

    def _show_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        if key := self.tree.key:
            if segment := chosen_segment(self._workbench):
                menu.addAction(f"Add to {literal(segment)}…", lambda: self._opened(key))
            menu.addAction("Show blocks, limits and files", self._show_details)
            menu.addSeparator()
        menu.addActions([self._workbench.commands[name] for name in ("library-add", "library-add-folder")])
        menu.popup(self.tree.viewport().mapToGlobal(point))


def chosen_segment(workbench: Workbench) -> str:
    """Return the name of the selected segment, or else of the project's only one."""
    if node := workbench.selection.current(Kind.SEGMENT):
        return node.segment
    segments = workbench.document.project.segments
    return segments[0].name if len(segments) == 1 else ""


def add_to_segment(workbench: Workbench, key: str) -> bool:
    """Offer to add a device of this type to the chosen segment. Return False if none is chosen."""
    if segment := chosen_segment(workbench):
        from fbconfig_app.gui.project.device_dialogs import add_device

        add_device(workbench, segment, key)
    return bool(segment)
