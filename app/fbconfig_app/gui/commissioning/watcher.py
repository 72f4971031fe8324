"""Follows the live list for as long as the window is online, so that the history has no gaps."""

from PySide6.QtCore import QObject, Signal

from fbconfig.online.live.audit import now
from fbconfig.online.live.live_history import Happening, History
from fbconfig.online.live.live_list import Node, scan
from fbconfig.online.live.session import Session
from fbconfig_app.gui.frame.connection import Poller
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench

POLL_MS = 1000
SLOW_POLL_MS = 10_000
POLLS_PER_RECHECK = 30


class Watcher(QObject):
    changed = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench = workbench
        self._session: Session | None = None
        self._polls_to_recheck = 0
        self.nodes: list[Node] = []
        self.scanned = False
        self.history = History()
        self.problem = ""
        workbench.connection.changed.connect(self._follow_connection)
        workbench.connection.devices_changed.connect(self.recheck)
        self._poller = Poller(workbench.connection, self, self._scan, self._show, self._failed, POLL_MS)
        self._follow_connection()

    @classmethod
    def of(cls, workbench: Workbench) -> "Watcher":
        """Return the window's one watcher, which starts when it is first asked for."""
        return workbench.findChild(cls) or cls(workbench)

    def recheck(self) -> None:
        """Ask every node again who it is."""
        self._polls_to_recheck = 0
        self._poller.poll()

    def _follow_connection(self) -> None:
        session = self._workbench.connection.session
        if session is self._session:
            return
        self._session, self.nodes, self.scanned, self.problem = session, [], False, ""
        if session:
            self.history = History()
            self._poller.timer.setInterval(SLOW_POLL_MS if session.bus.driver.slow_live_list else POLL_MS)
            self._poller.poll()
        self.changed.emit()

    def _scan(self, session: Session) -> tuple[list[Node], float]:
        recheck = self._polls_to_recheck <= 0
        self._polls_to_recheck = POLLS_PER_RECHECK if recheck else self._polls_to_recheck - 1
        nodes = scan(session, self.nodes, recheck)
        if self.scanned and [node.identity for node in nodes] != [node.identity for node in self.nodes]:
            session.forget()
        return nodes, session.bus.now()

    def _show(self, result: tuple[list[Node], float]) -> None:
        nodes, seconds = result
        for event in self.history.update(nodes, seconds, now()):
            worrying = event.happening in (Happening.LEFT, Happening.RESTARTED)
            self._workbench.log(
                f"Live list: {event.node} {event.happening.value}.", "warning" if worrying else "text"
            )
        if (nodes, "", True) != (self.nodes, self.problem, self.scanned):
            self.nodes, self.problem, self.scanned = nodes, "", True
            self.changed.emit()

    def _failed(self, error: Exception) -> None:
        self.problem = explain(error)
        self.changed.emit()
