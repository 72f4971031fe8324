"""Puts a device's menus in front of another widget, such as the parameter table, with one search for both."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QTabBar, QWidget

from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import SearchField, column

if TYPE_CHECKING:
    from fbconfig_app.gui.menus.browser import MenuBrowser
    from fbconfig_app.gui.parameters.live_values import Address

MENUS, OTHER = range(2)


class MenuSwitch(QWidget):
    """The owner places `tabs` and the search field. Without menus, only the other widget shows."""

    turned = Signal()
    table_wanted = Signal(str, str)
    """With a block's slot, and a parameter that no menu shows."""

    def __init__(self, workbench: Workbench, other: QWidget, title: str, search: SearchField) -> None:
        super().__init__()
        self.browser: MenuBrowser | None = None
        self.tabs = QTabBar(expanding=False, usesScrollButtons=False)
        self.tabs.setAccessibleName("Menus or table")
        self.tabs.addTab("Menus")
        self.tabs.addTab(title)
        self.tabs.hide()
        self._workbench, self._other, self._search = workbench, other, search
        self._steered = search.steered
        self._has_menus = False
        self._show_device: Callable[[MenuBrowser], None] = lambda _: None
        self._layout = column(other)
        self.setLayout(self._layout)
        self.setFocusProxy(other)
        self.tabs.currentChanged.connect(self._turn)
        search.textChanged.connect(self._count)
        search.returnPressed.connect(self._enter)
        QShortcut(QKeySequence("Ctrl+F"), self, search.setFocus)

    @property
    def shows_menus(self) -> bool:
        return self._has_menus and self.tabs.currentIndex() == MENUS

    def offer(
        self, has_menus: bool, home: tuple[str, str] | None, address: Address | None, slot: str | None = None
    ) -> None:
        """Say whose menus there are, as `MenuBrowser.show_device` takes it."""
        self._has_menus = has_menus
        self._show_device = lambda browser: browser.show_device(home, address, slot)
        self.tabs.setVisible(has_menus)
        self._turn()

    def show_other(self) -> None:
        self.tabs.setCurrentIndex(OTHER)

    def closing(self) -> None:
        if self.browser:
            self.browser.closing()

    def _turn(self) -> None:
        if self._has_menus:
            self._show_device(self.browser or self._make_browser())
        front = self.browser if self.browser and self.shows_menus else self._other
        for widget in sorted(filter(None, (self.browser, self._other)), key=lambda each: each is front):
            widget.setVisible(widget is front)
        self.setFocusProxy(front)
        self._search.steer(self.browser.results if self.browser and self.shows_menus else self._steered)
        self._count()
        self.turned.emit()

    def _make_browser(self) -> MenuBrowser:
        from fbconfig_app.gui.menus.browser import MenuBrowser

        self.browser = MenuBrowser(self._workbench, self._search)
        self.browser.table_wanted.connect(self.table_wanted)
        self.browser.hide()
        self._layout.addWidget(self.browser)
        return self.browser

    def _count(self) -> None:
        """From the table, the tab says how many entries of the menus match too."""
        hits = self.browser.matches() if self.browser and self._has_menus and not self.shows_menus else []
        count = sum(hit.where is not None for hit in hits)
        self.tabs.setTabText(MENUS, f"Menus ({count})" if count else "Menus")

    def _enter(self) -> None:
        if self.browser and self.shows_menus:
            self.browser.go_to_selected()
