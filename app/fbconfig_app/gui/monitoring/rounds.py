"""Slow reads of every device, one device at a time, so that live values get their turn in between."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.station import Station
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.monitoring.live import Live

T = TypeVar("T")
PAUSE_MS, SOON_MS = 10_000, 1500


class Rounds(QObject, Generic[T]):
    """While the window is online, a round follows each pause. `found` and `missing` are by device."""

    def __init__(
        self,
        workbench: Workbench,
        read: Callable[[Station, LiveDevice], T],
        show: Callable[[], object],
    ) -> None:
        super().__init__(workbench)
        self._connection, self._live = workbench.connection, Live.of(workbench)
        self._read, self._show = read, show
        self.watchers: list[QWidget] = []
        """While one of these is visible, a change is followed by a round at once."""
        self._session: Session | None = None
        self._under_way = self._again = False
        self.found: dict[str, T] = {}
        self.missing: dict[str, str] = {}
        self.problem = ""
        """Why what was found is stale."""
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self.start)
        self._connection.changed.connect(self._start_soon)
        self._connection.devices_changed.connect(self._start_soon)
        self._start_soon()

    def is_of(self, session: Session | None) -> bool:
        """Tell whether what was found is of this connection."""
        return session is not None and session is self._session

    def start(self) -> None:
        self._again = self._under_way
        session = self._connection.session
        if session is None:
            self._fail("The window is offline.")
        elif not self._under_way:
            if session is not self._session:
                self._session, self.found, self.missing = session, {}, {}
            self._under_way = True
            self._connection.submit(self._list, self._listed, self._failed, self)

    def _start_soon(self) -> None:
        """Unless someone is looking, the user's own next request goes first."""
        self.watchers = list(filter(isValid, self.watchers))
        if any(watcher.isVisible() for watcher in self.watchers):
            self.start()
        else:
            self._pause.start(SOON_MS)

    def _list(self, session: Session) -> tuple[list[LiveDevice], dict[str, str]]:
        watch = self._live.station(session).watch
        watch.look_again()
        return watch.running(), watch.absent()

    def _listed(self, listed: tuple[list[LiveDevice], dict[str, str]]) -> None:
        devices, self.missing = listed
        self.found = {device.name: self.found[device.name] for device in devices if device.name in self.found}
        self.problem = ""
        self._next(devices)

    def _next(self, waiting: list[LiveDevice]) -> None:
        def done(result: T) -> None:
            self.found[waiting[0].name] = result
            self._next(waiting[1:])

        self._show()
        if waiting and self._connection.session is self._session:
            self._connection.submit(
                lambda s: self._read(self._live.station(s), waiting[0]), done, self._failed, self
            )
        else:
            self._end()

    def _failed(self, error: Exception) -> None:
        self._fail(explain(error))
        self._end()

    def _fail(self, problem: str) -> None:
        self.problem = problem
        self._show()

    def _end(self) -> None:
        self._under_way = False
        self._pause.start(PAUSE_MS)
        if self._again or self._connection.session is not self._session:
            self.start()
