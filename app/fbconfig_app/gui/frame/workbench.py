"""The main window, and all that a feature needs to take part in it."""

from __future__ import annotations

import traceback
from collections import deque
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QByteArray, QSize, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QFileDialog, QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from fbconfig.errors import CancelledError
from fbconfig.progress import Progress
from fbconfig.project.lookup import locate_block
from fbconfig.project.model import Project, Segment
from fbconfig.system.file_names import allowed_name
from fbconfig_app.gui.frame.bus_badge import BusBadge
from fbconfig_app.gui.frame.commands import Commands
from fbconfig_app.gui.frame.connection import Connection
from fbconfig_app.gui.frame.docks import Docks
from fbconfig_app.gui.frame.document import Document
from fbconfig_app.gui.frame.field import Field
from fbconfig_app.gui.frame.nodes import Kind, Node, named_nodes, segment_named
from fbconfig_app.gui.frame.project_files import Files
from fbconfig_app.gui.frame.selection import Selection
from fbconfig_app.gui.frame.settings import settings
from fbconfig_app.gui.frame.tasks import EXPECTED, Failed, Tasks, explain
from fbconfig_app.gui.frame.views import View, Views
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import Banner, FormDialog, Label, TaskDialog
from fbconfig_app.gui.widgets.advice import window_words

if TYPE_CHECKING:
    from fbconfig.online.live.session import Session

T = TypeVar("T")
LOG_LINES = 5000


class Workbench(QMainWindow):
    logged = Signal()
    closed = Signal()
    """The window is closing for good."""

    def __init__(self) -> None:
        super().__init__()
        chosen = settings().value("theme")
        theme.current().apply(chosen == "dark" if chosen else theme.system_is_dark())
        self.document = Document(self)
        self.selection = Selection(self.document)
        self.connection = Connection(self.document)
        self.field = Field(self)
        self.tasks = Tasks(self, threads=4)
        self.commands = Commands(self, self.document, self.selection, self.connection, self.show_error)
        self.docks = Docks(self, self.commands)
        self.views = Views(self)
        self.banner = Banner(closable=True)
        self.pages = QStackedWidget()
        """The tabs, and behind them the page that shows while there are none."""
        self.toolbar = self.addToolBar("Toolbar")
        self.log_lines: deque[tuple[datetime, Tone, str]] = deque(maxlen=LOG_LINES)
        self.files = Files(self)
        self.may_close: Callable[[], bool] = self.files.may_quit
        self.is_terminated = False
        self._lay_out()
        self._install_features()
        self.badge = BusBadge(self.connection, self.toolbar)
        self.tasks.unhandled.connect(self.show_error)
        self.connection.tasks.unhandled.connect(self.show_error)
        self.connection.lost.connect(self.show_error)
        self.document.replaced.connect(self.banner.clear)
        self.document.replaced.connect(self._show_page)
        self.views.count_changed.connect(self._show_page)
        self._show_page()
        document = self.document
        for signal in (
            document.changed,
            document.saved,
            document.history.cleanChanged,
            self.connection.changed,
        ):
            signal.connect(self._show_title)

    def edit(self, label: str, function: Callable[[Project], Project]) -> bool:
        """Edit as `Document.edit` does, but show a refusal. Return False if there was one."""
        return self.attempt(lambda: self.document.edit(label, function))

    def edit_segment(self, label: str, name: str, function: Callable[[Segment], Segment]) -> bool:
        return self.attempt(lambda: self.document.edit_segment(label, name, function))

    def attempt(self, function: Callable[[], object]) -> bool:
        try:
            function()
        except EXPECTED as error:
            self.show_error(error)
            return False
        return True

    def show_error(self, error: BaseException | str) -> None:
        """Show an error below the tabs until it is dismissed, and in the log. It blocks nothing."""
        text = error if isinstance(error, str) else explain(error)
        tone: Tone = "warning" if isinstance(error, CancelledError) else "error"
        self.banner.show_message(text, tone)
        self.log(text, tone)
        if not isinstance(error, (str, *EXPECTED)):
            self.log("".join(traceback.format_exception(error)), "muted")

    def notify(self, text: str, tone: Tone = "good") -> None:
        """Show a result that the user waits for: below the tabs for a while, and in the log."""
        self.banner.show_message(text, tone, seconds=8 if tone == "good" else 0)
        self.log(text, tone)

    def add_banner(self, banner: Banner) -> None:
        """Add a banner below the tabs, for a message that must outlast the passing ones."""
        self._centre.insertWidget(1, banner)

    def log(self, text: str, tone: Tone = "text") -> None:
        text = window_words(text)
        self.log_lines.append((datetime.now(), tone, text))
        self.statusBar().showMessage(text.partition("\n")[0], 6000)
        self.logged.emit()

    def confirm(self, title: str, text: str, verb: str, then: Callable[[], object]) -> FormDialog:
        """Ask a question, and return at once. `then` runs if the user agrees; Enter alone does not agree."""
        dialog = FormDialog(self, title, verb, then, careful=True)
        dialog.form.addRow(Label(text, wrap=True))
        dialog.open()
        return dialog

    def run_dialog(
        self,
        title: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object] | None = None,
        failed: Failed | None = None,
    ) -> TaskDialog:
        """Run work off this thread, behind a dialog with its progress and Cancel."""
        dialog = TaskDialog(self, title)
        finish, fail = dialog.then(done), dialog.then(failed or self.show_error)
        self.tasks.run(work, finish, fail, progress=dialog.progress)
        return dialog

    def run_online(
        self,
        title: str,
        work: Callable[[Session, Progress], T],
        done: Callable[[T], object] | None = None,
        failed: Failed | None = None,
    ) -> TaskDialog:
        """Run work on the bus, behind a dialog as `run_dialog` does."""
        dialog = TaskDialog(self, title)
        finish, fail, progress = dialog.then(done), dialog.then(failed or self.show_error), dialog.progress
        self.connection.submit(lambda session: work(session, progress), finish, fail, progress=progress)
        return dialog

    def ask_open_path(self, title: str, filters: str) -> Path | None:
        return self._chosen(QFileDialog.getOpenFileName(self, title, str(self._folder()), filters)[0])

    def ask_save_path(self, title: str, name: str, filters: str) -> Path | None:
        """Ask where to save a file, proposing `name`.

        A name typed without an ending gets that of the chosen filter.
        """
        text, chosen = QFileDialog.getSaveFileName(
            self, title, str(self._folder() / allowed_name(name)), filters
        )
        path = self._chosen(text)
        if path is None or path.suffix:
            return path
        ending = chosen.partition("(*")[2].rstrip(")").partition(" ")[0] or Path(name).suffix
        if (path := path.with_name(path.name + ending)).exists():
            self.show_error(f"{path} exists. To replace it, choose it by its whole name.")
            return None
        return path

    def exists(self, node: Node) -> bool:
        segment = segment_named(self.document.project, node.segment)
        if node.kind is Kind.PROJECT or segment is None:
            return node.kind is Kind.PROJECT
        if node.kind is Kind.BLOCK:
            return node.name in self.document.resolved(node.segment).blocks
        return node in named_nodes([segment])

    def show_node(self, node: Node, part: str = "") -> View | None:
        """Select a node and open its default view."""
        view = self.views.open_default(node) if self.exists(node) else None
        self.selection.set([node] if self.exists(node) else [])
        if view and part:
            view.reveal(part)
        return view

    def navigate(self, where: str, segment: str = "") -> View | None:
        """Go to what a text begins with, such as `FIC-101.GAIN` or a finding's `where`."""
        segments = [s for s in self.document.project.segments if segment in ("", s.name)]
        ends = [end for end in range(len(where), 0, -1) if where[end : end + 1] in ("", ".", " ", ":", ",")]
        named = {node.label: node for node in named_nodes(segments)}
        for end in ends:
            name = where[:end]
            untagged = (Node(Kind.BLOCK, s.name, name) for s in segments if locate_block(s, name))
            if node := named.get(name) or next(filter(self.exists, untagged), None):
                return self.show_node(node, where[end + 1 :])
        return self.show_node(Node(Kind.SEGMENT, segment)) if segment else None

    def terminate(self) -> None:
        """Close with no question, once a change has put things back. Unsaved work stays as a draft."""
        self.is_terminated = True
        self.connection.stop_changes(self.close, insist=True)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.connection.is_changing:
            event.ignore()
            self.connection.stop_changes(self.close)
            return
        if not (self.is_terminated or self.may_close()):
            event.ignore()
            return
        settings().setValue("geometry", self.saveGeometry())
        self.docks.remember()
        self.views.close_all()
        self.closed.emit()
        self.connection.shut_down()
        self.tasks.shut_down()

    def _lay_out(self) -> None:
        self.setWindowTitle("fbconfig")
        self.toolbar.setObjectName("toolbar")
        self.toolbar.setMovable(False)
        self.toolbar.setIconSize(QSize(20, 20))
        self.toolbar.toggleViewAction().setVisible(False)  # it says whether the bus is real
        self.pages.addWidget(self.views)
        self.setCentralWidget(centre := QWidget())
        layout = self._centre = QVBoxLayout(centre)
        layout.setContentsMargins(0, 3, 4, 0)
        layout.setSpacing(4)
        layout.addWidget(self.pages, 1)
        layout.addWidget(self.banner)  # below, so that it moves nothing under the pointer
        self.statusBar().setSizeGripEnabled(False)
        geometry = settings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(QSize(1440, 900).boundedTo(self.screen().availableSize()))

    def _install_features(self) -> None:
        from fbconfig_app.gui.features import FEATURES  # each of them imports this module

        for install in FEATURES:
            install(self)
        self.commands.arrange(self.toolbar)

    def _show_page(self) -> None:
        self.pages.setCurrentIndex(0 if self.views.count() else self.pages.count() - 1)
        self.docks.set_working(self.document.is_open)

    def _show_title(self) -> None:
        parts = [f"{'*' if self.document.modified else ''}{self.files.name}"] if self.document.is_open else []
        if self.connection.online:
            parts.append(self.badge.text())
        self.setWindowTitle(" – ".join([*parts, "fbconfig"]))

    def _folder(self) -> Path:
        return Path(str(settings().value("folder", Path.cwd())))

    def _chosen(self, text: str) -> Path | None:
        if not text:
            return None
        settings().setValue("folder", str(Path(text).parent))
        return Path(text)
