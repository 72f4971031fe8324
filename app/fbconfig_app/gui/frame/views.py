"""The tabs in the middle of the window."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QTabBar, QTabWidget, QWidget

from fbconfig.project.model import Project
from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.nodes import PROJECT, Kind, Node, follow
from fbconfig_app.gui.style import icons, theme
from fbconfig_app.gui.widgets import literal, tool_button

if TYPE_CHECKING:
    from fbconfig_app.gui.frame.workbench import Workbench


class View(QWidget):
    """A tab. Its node always exists: the tab is made anew when that is renamed, and closed when it goes."""

    def __init__(self, workbench: Workbench, node: Node = PROJECT) -> None:
        super().__init__()
        self.workbench = workbench
        self.node = node

    def refresh(self) -> None:
        """Show the present state.

        Called when the tab comes to the front, and while it is there after each change of the project, the
        library, the connection or the theme.
        """

    def reveal(self, part: str) -> None:
        """Bring a part of the node into sight, such as a parameter."""

    def closing(self) -> None:
        """Stop whatever still works for this tab."""


@dataclass(frozen=True)
class _Maker:
    title: str
    icon: str
    make: Callable[[Node], View]
    kind: Kind | None
    default: bool


@dataclass(frozen=True)
class _Tab:
    name: str
    node: Node
    title: str
    icon: str
    of_project: bool


class Views(QTabWidget):
    count_changed = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(movable=True, usesScrollButtons=True, iconSize=QSize(16, 16))
        self._workbench = workbench
        self._makers: dict[str, _Maker] = {}
        self._tabs: dict[View, _Tab] = {}
        self._rearranging = False
        self.tabBar().installEventFilter(self)
        self.currentChanged.connect(self._came_to_front)
        workbench.document.replaced.connect(self._close_project)
        workbench.document.edited.connect(self._follow)
        workbench.document.schedule_changed.connect(self._refresh)
        for signal in (workbench.document.changed, workbench.connection.changed, theme.current().changed):
            signal.connect(self._refresh)

    def add(
        self,
        name: str,
        title: str,
        make: Callable[[Node], View],
        *,
        kind: Kind | None,
        icon: str,
        menu: Menu | None,
        shortcut: str = "",
        needs: Needs = Needs.NOTHING,
        default: bool = False,
    ) -> None:
        """Add a view and its command.

        The view is of each node of a kind or, with no kind, one that needs no project.

        The default view of a kind opens on a double click.
        """
        self._makers[name] = _Maker(title, icon, make, kind, default)
        commands = self._workbench.commands
        if kind is None:
            commands.add(
                name, title, lambda: self.open(name), menu=menu, icon=icon, shortcut=shortcut, needs=needs
            )
        else:
            commands.add_for(
                kind,
                name,
                title,
                lambda n: self.open(name, n),
                menu=menu,
                icon=icon,
                shortcut=shortcut,
                needs=needs,
            )

    def open(self, name: str, node: Node = PROJECT) -> View:
        """Bring a view to the front, making it if need be."""
        maker = self._makers[name]
        return self._show(self._tab(name, node), lambda: maker.make(node))

    def open_default(self, node: Node) -> View | None:
        names = (name for name, maker in self._makers.items() if maker.default and maker.kind is node.kind)
        return next((self.open(name, node) for name in names), None)

    def open_single(self, name: str, title: str, icon: str, make: Callable[[], View]) -> View:
        """Open a tab that has no command and outlives the project, such as a live device's.

        `name` identifies it.
        """
        return self._show(_Tab(name, PROJECT, title, icon, of_project=False), make)

    @property
    def kinds(self) -> dict[str, Kind | None]:
        """Return every view that there is, by name, with the kind of node that it shows."""
        return {name: maker.kind for name, maker in self._makers.items()}

    @property
    def current(self) -> View | None:
        widget = self.currentWidget()
        return widget if isinstance(widget, View) else None

    def rename(self, view: View, title: str) -> None:
        """Give a tab another title, such as a live device's new tag."""
        if view in self._tabs:
            self._tabs[view] = replace(self._tabs[view], title=title)
            self.setTabText(self.indexOf(view), literal(title))

    def close_view(self, view: View | None) -> None:
        if view in self._tabs and view is not None:
            del self._tabs[view]
            view.closing()
            self.removeTab(self.indexOf(view))
            view.deleteLater()
            self.count_changed.emit()

    def close_all(self) -> None:
        self._close(list(self._tabs))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        released = isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonRelease
        if released and isinstance(event, QMouseEvent) and event.button() == Qt.MouseButton.MiddleButton:
            view = self.widget(self.tabBar().tabAt(event.position().toPoint()))
            self.close_view(view if isinstance(view, View) else None)
        return False

    def _tab(self, name: str, node: Node) -> _Tab:
        maker = self._makers[name]
        title = maker.title.replace("&", "")
        if node.label:
            title = node.label if maker.default else f"{node.label} · {title}"
        return _Tab(name, node, title, maker.icon, maker.kind is not None)

    def _show(self, tab: _Tab, make: Callable[[], View]) -> View:
        view = next(
            (v for v, shown in self._tabs.items() if (shown.name, shown.node) == (tab.name, tab.node)), None
        )
        if view is None:
            view = self._insert(self.currentIndex() + 1, tab, make())
        self.setCurrentWidget(view)
        view.setFocus()
        return view

    def _insert(self, position: int, tab: _Tab, view: View) -> View:
        self._tabs[view] = tab
        index = self.insertTab(position, view, icons.icon(tab.icon), literal(tab.title))
        close = tool_button("close", "Close the tab", lambda: self.close_view(view))
        close.setIconSize(QSize(13, 13))
        close.setFixedSize(18, 18)
        close.setStyleSheet(":!hover { background: transparent; }")
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabBar().setTabButton(index, QTabBar.ButtonPosition.RightSide, close)
        self.count_changed.emit()
        return view

    def _close(self, views: list[View]) -> None:
        self._rearranging = True
        for view in views:
            self.close_view(view)
        self._rearranging = False

    def _close_project(self) -> None:
        self._close([view for view, tab in self._tabs.items() if tab.of_project])

    def _follow(self, before: Project, after: Project) -> None:
        moved = {v: new for v, t in self._tabs.items() if (new := follow(t.node, before, after)) != t.node}
        self._rearranging = True
        for view, node in moved.items():
            name = self._tabs[view].name
            if node and self._workbench.exists(node):
                made = self._insert(self.indexOf(view), self._tab(name, node), self._makers[name].make(node))
                if view is self.current:
                    self.setCurrentWidget(made)
        self._close(
            [
                view
                for view, tab in self._tabs.items()
                if view in moved or not self._workbench.exists(tab.node)
            ]
        )

    def _came_to_front(self) -> None:
        if (view := self.current) and not self._rearranging:
            node = self._tabs[view].node
            if node != PROJECT and self._workbench.selection.current(node.kind) != node:
                self._workbench.selection.set([node])
            view.refresh()

    def _refresh(self) -> None:
        if (view := self.current) and self._workbench.exists(self._tabs[view].node):
            view.refresh()
