"""The window's one poller. However many views show a block, it is read once for each refresh."""

import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.reading import Reading
from fbconfig.online.monitoring.station import News, Station
from fbconfig.project.model import Port
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.structures import Quality
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.style.theme import Tone

INTERVAL_MS = 1000
PATIENCE_SECONDS = 3
"""Values count as stale when a refresh takes longer, as behind a download."""
_TONES: dict[Quality, Tone] = {Quality.BAD: "error", Quality.UNCERTAIN: "warning"}


def tone_of(reading: Reading, path: str) -> Tone:
    status = reading.status(path)
    return "disabled" if reading.error else _TONES.get(status.quality, "text") if status else "text"


def mode_tone(actual: Mode, target: Mode) -> Tone:
    """Return the mode's tone, which is good while the block runs by itself as it was asked to."""
    if actual == Mode.OOS:
        return "error"
    return "good" if actual == target != Mode.Man else "warning"


@dataclass(frozen=True)
class Interest:
    signals: Callable[[], Iterable[Port]] = tuple
    hidden_too: bool = False
    """It records, so it goes on while its tab is not in front."""
    trends: bool = False
    alerts: bool = False


class Live(QObject):
    refreshed = Signal()
    """`readings` are new, or have gone stale."""
    heard = Signal(object)
    """With the News of a refresh that brought any."""

    @staticmethod
    def of(workbench: Workbench) -> "Live":
        return workbench.findChild(Live) or Live(workbench)

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._connection = workbench, workbench.connection
        self._interests: dict[QWidget, Interest] = {}
        self._asked: float | None = None
        self._again = False
        self._station: Station | None = None
        self.readings: Mapping[str, Reading] = {}
        self.time = time.time()
        """Of the last refresh, on the bus's clock."""
        self.timer = QTimer(self, interval=INTERVAL_MS)
        self.timer.timeout.connect(self._tick)
        self._connection.changed.connect(self._follow_connection)
        self._connection.devices_changed.connect(self.poll)
        self._follow_connection()

    def add(self, owner: QWidget, interest: Interest) -> None:
        """Read what a widget is interested in, for as long as the widget lives."""
        self._interests[owner] = interest

    def station(self, session: Session) -> Station:
        """Return the session's station. Use it only in work on the bus's thread."""
        if self._station is None or self._station.session is not session:
            self._station = Station(session)
        return self._station

    def poll(self) -> None:
        """Refresh now, or as soon as the refresh under way has ended."""
        self._again = self._asked is not None
        self._interests = {owner: i for owner, i in self._interests.items() if isValid(owner)}
        active = [i for owner, i in self._interests.items() if i.hidden_too or owner.isVisible()]
        session = self._connection.session
        if self._again or session is None or not active:
            return
        signals = [signal for interest in active for signal in interest.signals()]
        alerts, trends = any(i.alerts for i in active), any(i.trends for i in active)

        def work(session: Session) -> tuple[Mapping[str, Reading], News, float]:
            station = self.station(session)
            news = station.listen(alerts, trends) if alerts or trends else News()
            return station.monitor.refresh(signals), news, station.watch.now()

        def done(result: tuple[Mapping[str, Reading], News, float]) -> None:
            self._asked = None
            if self._connection.session is session:
                self._show(*result)
            if self._again:
                self.poll()

        def failed(error: Exception) -> None:
            self._asked = None
            self._go_stale(explain(error))

        self._asked = time.monotonic()
        self._connection.submit(work, done, failed, self)

    def current(self, name: str) -> Reading:
        """Return a block's latest reading. A block that no view has asked for lately has no values."""
        fresh = self.readings.get(name)
        return fresh or Reading(
            name, error="Reading…" if self._connection.online else "The window is offline."
        )

    def _show(self, readings: Mapping[str, Reading], news: News, now: float) -> None:
        self.readings, self.time = readings, now
        self.refreshed.emit()
        for problem in news.problems:
            self._workbench.log(problem, "warning")
        if news.alarms or news.samples:
            self.heard.emit(news)

    def _tick(self) -> None:
        if self._asked is None:
            self.poll()
            if self._asked is None and self.readings:  # nobody is looking, and these would grow old unseen
                self.readings = {}
        elif time.monotonic() > self._asked + PATIENCE_SECONDS:
            self._go_stale("The bus is busy, or a device is slow to answer.")

    def _go_stale(self, why: str) -> None:
        if any(reading.error != why for reading in self.readings.values()):
            self.readings = {name: replace(reading, error=why) for name, reading in self.readings.items()}
            self.refreshed.emit()

    def _follow_connection(self) -> None:
        if self._connection.online:
            self.readings = {}
            self.timer.start()
            self.poll()
        else:
            self.timer.stop()
            self._go_stale("The window is offline.")
