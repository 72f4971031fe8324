"""What the window shows while no tab is open."""

from __future__ import annotations

from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QGridLayout, QPushButton, QStackedWidget, QWidget

from fbconfig import __version__
from fbconfig_app.gui.files.recovery import Draft, Recovery
from fbconfig_app.gui.frame.settings import remembered_list
from fbconfig_app.gui.widgets import Banner, Cell, Glyph, Label, Row, Table, button, column, row

if TYPE_CHECKING:
    from fbconfig_app.gui.frame.workbench import Workbench

CARDS = (
    ("new", "file-plus-outline", "New project", "Design segments offline, from the library's devices."),
    ("open", "folder-open-outline", "Open a project", "A .fbproj file, or its .toml text form."),
    ("demo", "flask-outline", "Run the demo", "A small plant, downloaded to the simulator and controlling."),
    ("import-list", "file-table-outline", "Import an instrument list", "Start from a .csv or .xlsx sheet."),
    ("bench", "tools", "Work at the bench", "Configure one live device, with no project."),
    ("upload", "upload", "Upload a running segment", "Read its devices and loops into a project."),
)
"""Commands by name, with their icon, heading and line."""


class StartCard(QPushButton):
    def __init__(self, action: QAction, icon: str, heading: str, line: str) -> None:
        super().__init__()
        self.setAccessibleName(heading)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAutoDefault(True)
        words = Label(line, "muted", wrap=True)
        words.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
        words.setAlignment(Qt.AlignmentFlag.AlignTop)
        texts = column(Label(heading, "heading"), words)
        texts.setSpacing(3)
        layout = row(Glyph(30, icon), texts, margin=13)
        layout.setSpacing(12)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setMinimumHeight(26 + 3 * self.fontMetrics().lineSpacing() + 8)
        self.clicked.connect(action.trigger)


class StartPage(QStackedWidget):
    def __init__(self, workbench: Workbench, recovery: Recovery) -> None:
        super().__init__()
        self._workbench, self._recovery = workbench, recovery
        self.recent = Table(["Recent projects", "Folder"], "The projects that you open are listed here.")
        self.recent.opened.connect(workbench.files.open)
        self.recent.setMaximumHeight(210)
        self._cards = QGridLayout()
        self._drafts = column()
        self.addWidget(self._welcome())
        hint = Label("Double-click a segment, device, block or loop in the tree, or press Ctrl+K.", "muted")
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.addWidget(hint)
        workbench.document.replaced.connect(self._refresh)
        recovery.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._cards.count():
            commands, cards = self._workbench.commands, []
            for place, (name, *looks) in enumerate(CARDS):
                self._cards.addWidget(card := StartCard(commands[name], *looks), *divmod(place, 3))
                cards.append(card)
            for first, second in pairwise([*cards, self.recent]):
                self.setTabOrder(first, second)
            cards[0].setFocus()
        self._refresh()

    def _welcome(self) -> QWidget:
        name = Label("fbconfig")
        name.setStyleSheet("font-size: 24pt; font-weight: 600")
        names = column(
            name, Label(f"The open configurator for FOUNDATION Fieldbus H1 · {__version__}", "muted")
        )
        names.setSpacing(0)
        heading = row(Glyph(56, "lan"), names, None)
        heading.setSpacing(16)
        self._cards.setSpacing(12)
        content = QWidget()
        content.setMaximumWidth(940)
        layout = column(heading, self._drafts, self._cards, self.recent)
        layout.setSpacing(20)
        content.setLayout(layout)
        middle = row(None, content, None)
        middle.setStretch(1, 100)
        page = QWidget()
        page.setLayout(column(None, middle, None, None, margin=20))
        return page

    def _refresh(self) -> None:
        self.setCurrentIndex(int(self._workbench.document.is_open))
        if self._workbench.document.is_open:
            return
        paths = map(Path, remembered_list("recent"))
        self.recent.set_rows(
            Row([Cell(path.name, icon="file-outline"), Cell(str(path.parent), "muted")], path)
            for path in paths
        )
        while item := self._drafts.takeAt(0):
            if old := item.widget():
                old.hide()
                old.deleteLater()
        for path, draft in list(self._recovery.left_behind().items())[:3]:
            self._drafts.addWidget(self._offer(path, draft))

    def _offer(self, path: Path, draft: Draft) -> Banner:
        question = f"The changes to {draft.name} of {draft.when} will be gone for good."
        discard = partial(self._recovery.discard, path)
        banner = Banner()
        banner.show_message(f"{draft.name} has unsaved work from {draft.when}.", "warning")
        banner.add(
            button("Discard", lambda: self._workbench.confirm("Discard it?", question, "Discard", discard))
        )
        banner.add(button("Restore", partial(self._recovery.restore, path, draft), look="primary"))
        return banner
