"""Everything that the user can ask for, and where it appears: menus, toolbar, context menus and search."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, Flag, auto

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from fbconfig_app.gui.frame import arrangement
from fbconfig_app.gui.frame.connection import Connection
from fbconfig_app.gui.frame.document import Document
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.selection import Selection
from fbconfig_app.gui.frame.tasks import EXPECTED, Failed
from fbconfig_app.gui.style import icons


class Menu(Enum):
    FILE = "&File"
    EDIT = "&Edit"
    VIEW = "&View"
    DESIGN = "&Design"
    ONLINE = "&Online"
    OPERATE = "O&perate"
    MAINTAIN = "&Maintain"
    HELP = "&Help"


class Needs(Flag):
    """A command is disabled until it has these."""

    NOTHING = 0
    PROJECT = auto()
    ONLINE = auto()
    """For a command on a node: on that node's segment."""
    WRITE = auto()
    """Online, and not as a visitor."""


@dataclass(frozen=True)
class Command:
    action: QAction
    menu: Menu | None
    kinds: tuple[Kind, ...]
    needs: Needs
    when: Callable[[Node], bool] | None = None


class Commands(QObject):
    def __init__(
        self, window: QMainWindow, document: Document, selection: Selection, bus: Connection, failed: Failed
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._selection, self._bus = window, document, selection, bus
        self._failed = failed
        self.all: dict[str, Command] = {}
        self.menus = {menu: window.menuBar().addMenu(menu.value) for menu in Menu}
        for signal in (document.changed, selection.changed, bus.changed):
            signal.connect(self.update)

    def __getitem__(self, name: str) -> QAction:
        return self.all[name].action

    def add(
        self,
        name: str,
        text: str,
        run: Callable[[], object],
        *,
        menu: Menu | None,
        icon: str = "",
        shortcut: str | QKeySequence.StandardKey = "",
        needs: Needs = Needs.NOTHING,
    ) -> QAction:
        """Add a command. `arrangement` gives its name a place.

        An error that `run` raises is shown as a message.
        """
        action = self._action(name, text, run, icon, shortcut)
        self.all[name] = Command(action, menu, (), needs)
        return action

    def add_for(
        self,
        kinds: Kind | Iterable[Kind],
        name: str,
        text: str,
        run: Callable[[Node], object],
        *,
        menu: Menu | None,
        icon: str = "",
        shortcut: str = "",
        needs: Needs = Needs.NOTHING,
        when: Callable[[Node], bool] | None = None,
    ) -> QAction:
        """Add a command on the selected node, or on what encloses it. It is in their context menus too."""
        on = (kinds,) if isinstance(kinds, Kind) else tuple(kinds)

        def run_on_selection() -> None:
            if node := self._selection.current(*on):
                run(node)

        action = self._action(name, text, run_on_selection, icon, shortcut)
        self.all[name] = Command(action, menu, on, needs, when)
        return action

    def add_action(self, name: str, action: QAction, menu: Menu) -> None:
        """Add an action that enables itself, such as undo."""
        self.all[name] = Command(action, menu, (), Needs.NOTHING)

    def context_menu(self, node: Node) -> QMenu:
        """Return a menu of what can be done with a node now.

        The node is selected, unless it is among those selected.
        """
        nodes = self._selection.nodes
        self._selection.set([node, *nodes] if node in nodes else [node])
        menu = QMenu(self._window)
        menu.aboutToHide.connect(menu.deleteLater)
        names = (name for name, c in self.all.items() if node.kind in c.kinds and c.action.isEnabled())
        self._fill(menu, names, arrangement.CONTEXT_MENU)
        return menu

    def arrange(self, toolbar: QToolBar) -> None:
        """Fill the menus and the toolbar, once every feature is installed."""
        for menu, widget in self.menus.items():
            self._fill(widget, (name for name, c in self.all.items() if c.menu is menu), arrangement.MENUS)
        shown = {name for group in arrangement.TOOLBAR for name in group}
        self._fill(toolbar, shown & self.all.keys(), arrangement.TOOLBAR)
        for name, text in arrangement.TOOLBAR_TEXTS.items():
            if name in self.all and isinstance(button := toolbar.widgetForAction(self[name]), QToolButton):
                self[name].setIconText(text)
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.update()

    def update(self) -> None:
        for command in self.all.values():
            if command.kinds or command.needs:
                command.action.setEnabled(self._possible(command))

    def _possible(self, command: Command) -> bool:
        online = self._bus.online
        if command.kinds:
            node = self._selection.current(*command.kinds)
            if node is None or (command.when and not command.when(node)):
                return False
            online = online and node.segment in ("", self._bus.segment)
        has = {
            Needs.PROJECT: self._document.is_open,
            Needs.ONLINE: online,
            Needs.WRITE: online and not self._bus.read_only,
        }
        return all(has[need] for need in command.needs)

    def _action(
        self,
        name: str,
        text: str,
        run: Callable[[], object],
        icon: str,
        shortcut: str | QKeySequence.StandardKey,
    ) -> QAction:
        def guarded() -> None:
            try:
                run()
            except EXPECTED as error:
                self._failed(error)

        action = QAction(text, self._window)
        action.setObjectName(name)
        action.triggered.connect(guarded)
        if icon:
            action.setIcon(icons.icon(icon))
        if shortcut:
            action.setShortcut(QKeySequence(shortcut))
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.toolTip().rstrip('…')} ({keys})")
        return action

    def _fill(self, widget: QMenu | QToolBar, names: Iterable[str], order: arrangement.Groups) -> None:
        for group in arrangement.grouped(list(names), order):
            if widget.actions():
                widget.addSeparator()
            widget.addActions([self[name] for name in group])
