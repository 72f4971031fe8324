"""The window's one connection to a bus. All bus work runs in order, on one thread of its own."""

from __future__ import annotations

import logging
from collections.abc import Callable
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from fbconfig.errors import BusError, CancelledError, FbconfigError
from fbconfig.progress import Progress
from fbconfig.project.model import Project
from fbconfig_app.gui.frame.document import Document
from fbconfig_app.gui.frame.nodes import Kind, Node, follow
from fbconfig_app.gui.frame.tasks import Failed, Tasks

if TYPE_CHECKING:
    from fbconfig.online.live.session import Session

_log = logging.getLogger(__name__)

T = TypeVar("T")
SIMULATOR = "sim:?speed=1"


class State(Enum):
    OFFLINE = "Offline"
    CONNECTING = "Connecting"
    SIMULATED = "Simulator"
    REAL = "Real bus"


class Connection(QObject):
    changed = Signal()
    """The state did."""
    lost = Signal(str)
    stopping = Signal()
    """The change that runs was cancelled, because the window is to leave the bus or the project."""
    traffic = Signal(float, str)
    """The Unix time and the words of each message."""
    devices_changed = Signal()
    """Emit it after work that changed what the devices hold, so that views read them again."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.state = State.OFFLINE
        self.url = ""
        self.segment = ""
        """The project's segment that this bus is. Empty at the bench."""
        self.read_only = False
        self.session: Session | None = None
        """Its calls block: make them inside `submit` only."""
        self.simulator_url = SIMULATOR
        self.tasks = Tasks(self, threads=1)
        self._document = document
        self._attempt = 0
        self._changes: list[Progress] = []
        self._waiting: list[tuple[Callable[[], object], bool]] = []
        document.replaced.connect(self._leave_project)
        document.edited.connect(self._follow)

    @property
    def online(self) -> bool:
        return self.session is not None

    def reaches(self, segment: str) -> bool:
        return self.online and self.segment == segment

    def open(
        self,
        url: str,
        segment: str = "",
        *,
        read_only: bool = False,
        capture: Path | None = None,
        done: Callable[[], object] | None = None,
        failed: Failed | None = None,
    ) -> None:
        """Connect to a bus, and leave the one that the window was on."""
        from fbconfig.online.live.connect import connect
        from fbconfig.online.live.session import Session
        from fbconfig.project.bus_options import BusOptions

        resolved = self._document.resolved(segment) if segment else None
        options = BusOptions(resolved, read_only, capture, self.traffic.emit)
        library = self._document.library
        self.close()
        attempt = self._attempt

        def opened(session: Session) -> None:
            if attempt != self._attempt:
                self._hang_up(session)
                return
            self.session = session
            self._enter(State.SIMULATED if session.bus.simulated else State.REAL)
            if done:
                done()

        def refused(error: Exception) -> None:
            if attempt == self._attempt:
                self.close()
                (failed or self.tasks.unhandled.emit)(error)
            else:
                _log.info("An attempt to connect failed after it was given up: %s", error)

        self.url, self.segment, self.read_only = url, segment, read_only
        self._enter(State.CONNECTING)
        self.tasks.run(lambda _: Session(connect(url, options), library, resolved), opened, refused)

    def attach(self, segment: str) -> None:
        """Record that the bus which the window is on has become this segment of the project."""
        if self.online and segment != self.segment:
            self.segment = segment
            self.changed.emit()

    def close(self) -> None:
        """Go offline. A change is cancelled, and work that was already submitted ends first."""
        for progress in self._changes:
            progress.cancel()
        self._attempt += 1
        if self.session:
            self._hang_up(self.session)
        self.session, self.url, self.segment, self.read_only = None, "", "", False
        self._enter(State.OFFLINE)

    def submit(
        self,
        work: Callable[[Session], T],
        done: Callable[[T], object] | None = None,
        failed: Failed | None = None,
        owner: QObject | None = None,
        progress: Progress | None = None,
    ) -> None:
        """Run work on the bus, as `Tasks.run` does.

        If the bus turns out to be gone, the window also goes offline and says so.
        """
        session = self.session
        if session is None:
            (failed or self.tasks.unhandled.emit)(BusError("The window is offline. Connect to a bus first."))
            return
        resolved = self._document.resolved(self.segment) if self.segment else None
        library = self._document.library
        gone: list[BusError] = []

        def guarded(_: Progress) -> T:
            session.segment, session.library = resolved, library
            try:
                return work(session)
            except BusError as error:
                if not _answers(session):
                    gone.append(error)
                raise

        def fail(error: Exception) -> None:
            if gone and self.session is session:
                self.close()
                self.lost.emit(f"The bus was lost, and the window is now offline. {error}")
            if failed:
                failed(error)
            elif not gone:
                self.tasks.unhandled.emit(error)

        self.tasks.run(guarded, done, fail, owner, progress)

    @property
    def is_changing(self) -> bool:
        return bool(self._changes)

    def submit_change(
        self, work: Callable[[Session], T], done: Callable[[T], object], failed: Failed, progress: Progress
    ) -> None:
        """Submit work that writes to devices, and that `stop_changes` must wait for."""

        def finish(result: T) -> None:
            self._end_change(progress, lambda: done(result), has_failed=False)

        def fail(error: Exception) -> None:
            self._end_change(progress, lambda: failed(error), not isinstance(error, CancelledError))

        self._changes.append(progress)
        self.submit(work, finish, fail, progress=progress)

    def stop_changes(self, then: Callable[[], object], insist: bool = False) -> None:
        """Cancel the change that runs, if one does, and go on when it has put things back.

        If it fails instead, the user must read what is left, so only a caller that insists goes on.
        """
        if not self._changes:
            then()
            return
        self._waiting.append((then, insist))
        for progress in self._changes:
            progress.cancel()
        self.stopping.emit()

    def _end_change(self, progress: Progress, report: Callable[[], object], has_failed: bool) -> None:
        self._changes.remove(progress)
        waiting, self._waiting = self._waiting, []
        try:
            report()
        finally:
            for then, insist in waiting:
                if insist or not has_failed:
                    self.stop_changes(then, insist)

    def shut_down(self) -> None:
        self.close()
        self.tasks.shut_down()

    def _hang_up(self, session: Session) -> None:
        def close(_: Progress) -> None:
            try:
                session.bus.close()
            except BusError as error:
                _log.info("The bus did not close cleanly: %s", error)

        self.tasks.run(close)

    def _enter(self, state: State) -> None:
        if state is not self.state:
            self.state = state
            self.changed.emit()

    def _leave_project(self) -> None:
        if self.segment:
            self.close()

    def _follow(self, before: Project, after: Project) -> None:
        if self.segment:
            node = follow(Node(Kind.SEGMENT, self.segment), before, after)
            if node is None:
                self.close()
            elif node.segment != self.segment:
                self.segment = node.segment
                self.changed.emit()


def _answers(session: Session) -> bool:
    try:
        session.bus.live_list()
    except FbconfigError as error:
        _log.info("The bus no longer gives its live list: %s", error)
        return False
    return True


class Poller(QObject, Generic[T]):
    """Repeats a read while the window is online and its owner is visible. Reads never pile up."""

    def __init__(
        self,
        connection: Connection,
        owner: QObject,
        work: Callable[[Session], T],
        done: Callable[[T], object],
        failed: Failed,
        interval_ms: int = 1000,
    ) -> None:
        super().__init__(owner)
        self._connection, self._work, self._done, self._failed = connection, work, done, failed
        self._waiting = False
        self.timer = QTimer(self, interval=interval_ms)
        self.timer.timeout.connect(self.poll)
        self.timer.start()
        connection.changed.connect(self.poll)

    def poll(self) -> None:
        owner, session = self.parent(), self._connection.session
        if self._waiting or session is None or (isinstance(owner, QWidget) and not owner.isVisible()):
            return

        def done(result: T) -> None:
            self._waiting = False
            if self._connection.session is session:
                self._done(result)

        def failed(error: Exception) -> None:
            self._waiting = False
            self._failed(error)

        self._waiting = True
        self._connection.submit(self._work, done, failed, self)
