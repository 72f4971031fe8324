"""The panels around the tabs, and their remembered layout."""

from collections.abc import Callable

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import QDockWidget, QHBoxLayout, QMainWindow, QTabWidget, QWidget

from fbconfig_app.gui.frame.commands import Commands, Menu
from fbconfig_app.gui.frame.settings import settings
from fbconfig_app.gui.widgets import Label, tool_button

LEFT = Qt.DockWidgetArea.LeftDockWidgetArea
RIGHT = Qt.DockWidgetArea.RightDockWidgetArea
BOTTOM = Qt.DockWidgetArea.BottomDockWidgetArea
SIDE_WIDTH = 270
BOTTOM_HEIGHT = 150


class Dock(QDockWidget):
    """Makes its content when that is first seen or asked for."""

    def __init__(self, name: str, title: str, make: Callable[[], QWidget], window: QMainWindow) -> None:
        super().__init__(title, window)
        self.setObjectName(name)
        self._make = make
        heading, bar = Label(title, "muted"), QWidget()
        self.windowTitleChanged.connect(heading.setText)
        close = tool_button("close", f"Hide {title}", self.close)
        close.setFixedSize(20, 20)
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout = QHBoxLayout(bar)
        layout.setContentsMargins(7, 3, 2, 3)
        layout.addWidget(heading, 1)
        layout.addWidget(close)
        self.setTitleBarWidget(bar)

    @property
    def content(self) -> QWidget:
        if (widget := self.widget()) is None:
            self.setWidget(widget := self._make())
        return widget

    def showEvent(self, event: QShowEvent) -> None:
        self.content.show()
        super().showEvent(event)


class Docks(QObject):
    def __init__(self, window: QMainWindow, commands: Commands) -> None:
        super().__init__(window)
        self._window, self._commands = window, commands
        self._docks: dict[str, Dock] = {}
        self._homes: dict[Dock, tuple[Qt.DockWidgetArea, bool]] = {}
        stored = settings().value("layout")
        self._layout = stored if isinstance(stored, QByteArray) else QByteArray()
        self._put_away = True
        window.setCorner(Qt.Corner.BottomLeftCorner, LEFT)
        window.setCorner(Qt.Corner.BottomRightCorner, RIGHT)
        window.setTabPosition(LEFT | RIGHT | BOTTOM, QTabWidget.TabPosition.South)

    def __getitem__(self, name: str) -> Dock:
        return self._docks[name]

    def add(
        self,
        name: str,
        title: str,
        make: Callable[[], QWidget],
        area: Qt.DockWidgetArea,
        *,
        visible: bool = True,
        icon: str = "",
        shortcut: str | QKeySequence.StandardKey = "",
    ) -> Dock:
        """Add a dock and the command that shows it.

        Docks on the left stand above each other; those on the right or at the bottom share tabs.
        """
        dock = self._docks[name] = Dock(name, title, make, self._window)
        self._homes[dock] = area, visible
        dock.hide()
        self._window.addDockWidget(area, dock)
        self._commands.add(name, title, lambda: self.show(name), menu=Menu.VIEW, icon=icon, shortcut=shortcut)
        return dock

    def show(self, name: str) -> QWidget:
        """Bring a dock to the front, and give it the keyboard."""
        dock = self._docks[name]
        dock.show()
        dock.raise_()
        dock.content.setFocus()
        return dock.content

    def set_working(self, working: bool) -> None:
        """Put the docks away while there is no project, and bring their layout back with one."""
        if working != self._put_away:
            return
        self._put_away = not working
        if not working:
            self._layout = self._window.saveState()
            for dock in self._docks.values():
                dock.hide()
        elif not self._window.restoreState(self._layout):
            self.reset()

    def reset(self) -> None:
        first: dict[Qt.DockWidgetArea, Dock] = {}
        for dock, (area, visible) in self._homes.items():
            dock.setFloating(False)
            self._window.addDockWidget(area, dock)
            if first.setdefault(area, dock) is not dock and area != LEFT:
                self._window.tabifyDockWidget(first[area], dock)
            dock.setVisible(visible and not self._put_away)
        for area, dock in first.items():
            dock.raise_()
            if area == BOTTOM:
                self._window.resizeDocks([dock], [BOTTOM_HEIGHT], Qt.Orientation.Vertical)
            else:
                self._window.resizeDocks([dock], [SIDE_WIDTH], Qt.Orientation.Horizontal)
        left = [dock for dock, (area, _) in self._homes.items() if area == LEFT]
        heights = [200 if place else 430 for place in range(len(left))]
        self._window.resizeDocks(left, heights, Qt.Orientation.Vertical)

    def remember(self) -> None:
        settings().setValue("layout", self._layout if self._put_away else self._window.saveState())
