"""One watcher of a bus. A report can be fetched only once, so alarms and trends get theirs through here."""

from dataclasses import dataclass, field

from fbconfig.errors import InputError
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.alarms import Alarm, AlarmList
from fbconfig.online.monitoring.history import Sample
from fbconfig.online.monitoring.monitor import Monitor
from fbconfig.online.monitoring.trends import TrendFeed
from fbconfig.online.monitoring.watch import DEVICE_TROUBLE, Watch
from fbconfig.protocol.bus import Capability
from fbconfig.words import address_text


@dataclass
class News:
    alarms: list[Alarm] = field(default_factory=list)
    samples: list[Sample] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    """Reports that could not be read."""


class Station:
    """Use it from one thread at a time."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.watch = Watch(session)
        self.monitor = Monitor(self.watch)
        self.alarms = AlarmList(session)
        self._trends = TrendFeed(self.watch)

    def listen(self, alerts: bool = True, trends: bool = True) -> News:
        """Take the reports that have come.

        An alert that is not taken is not confirmed either, so its device will send it again.
        """
        news, bus = News(), self.session.bus
        for report in bus.reports() if Capability.EVENTS in bus.capabilities else ():
            try:
                self.session.devices()  # so that what is learnt of the sender is kept
                if report.event_number is None:
                    news.samples += self._trends.take(report) if trends else []
                elif alerts and (alarm := self.alarms.take(report)):
                    news.alarms.append(alarm)
            except (InputError, *DEVICE_TROUBLE) as error:
                news.problems.append(
                    f"A report from node {address_text(report.address)} could not be read. {error}"
                )
        return news

    def survey(self, device: LiveDevice) -> str:
        """Read a device's alarms into the list. If that fails, it keeps what was known and gives why."""
        try:
            with self.watch.asking(device):
                self.alarms.survey(device)
        except DEVICE_TROUBLE as error:
            return str(error)
        return ""
