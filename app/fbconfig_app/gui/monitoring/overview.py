"""Keeps the health, the modes and the alarms of all devices in sight while the window is online."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QToolButton

from fbconfig.online.monitoring.alarms import Alarm, State
from fbconfig.online.monitoring.health import Health, read_health, unknown_health
from fbconfig.online.monitoring.station import Station
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import Modes, leading, mode_text
from fbconfig.words import counted
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.monitoring.live import Live, mode_tone
from fbconfig_app.gui.monitoring.rounds import Rounds
from fbconfig_app.gui.monitoring.symbols import SYMBOLS, URGENCY
from fbconfig_app.gui.style import icons
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets.basic import tool_button, tooltip
from fbconfig_app.gui.widgets.table import Cell


class Overview(QObject):
    """It only reads. Alerts are received and confirmed only while the alarm list is open."""

    changed = Signal()

    @staticmethod
    def of(workbench: Workbench) -> "Overview":
        return workbench.findChild(Overview) or Overview(workbench)

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._connection = workbench, workbench.connection
        self.standing: Sequence[Alarm] = ()
        self.history: Sequence[Alarm] = ()
        self.health = Rounds(
            workbench, lambda station, device: read_health(station.watch, device), self._show
        )
        self.alarms = Rounds(workbench, Station.survey, self.fetch_alarms)
        self.status = tool_button(
            "timer-sand", "Show the devices' health", workbench.commands["health"].trigger, " "
        )
        workbench.statusBar().addPermanentWidget(self.status)
        self._connection.changed.connect(self._follow_connection)
        self._follow_connection()

    @property
    def devices(self) -> list[Health]:
        """Return every device's health, the most urgent first."""
        found = [
            *self.health.found.values(),
            *(unknown_health(*each) for each in self.health.missing.items()),
        ]
        return sorted(found, key=lambda health: (URGENCY.index(health.status), health.device))

    def fetch_alarms(self) -> None:
        """Take over the alarm list as the bus's thread has it now."""
        live = Live.of(self._workbench)

        def keep(both: tuple[list[Alarm], list[Alarm]]) -> None:
            self.standing, self.history = both
            self._show()

        if self._connection.online:
            self._connection.submit(lambda session: _lists(live.station(session)), keep, owner=self)
        else:
            self._show()

    def _follow_connection(self) -> None:
        if self._connection.online and not self.alarms.is_of(self._connection.session):
            self.standing, self.history = (), ()
        self._show()

    def _show(self) -> None:
        is_known = self.health.is_of(self._connection.session)
        devices, is_stale = self.devices if is_known else [], bool(self.health.problem)
        self._workbench.field.show(
            {health.device: _device_cell(health, is_stale) for health in devices},
            {
                (h.device, slot): _mode_cell(modes, is_stale)
                for h in devices
                for slot, modes in h.modes.items()
            },
        )
        self._show_status(devices, is_stale)
        self._show_bell([a for a in self.standing if a.state is not State.EVENT and self._connection.online])
        self.changed.emit()

    def _show_status(self, devices: Sequence[Health], is_stale: bool) -> None:
        ailing = [health for health in devices if health.status is not URGENCY[-1]]
        worst = _device_cell(devices[0], is_stale) if devices else Cell("", icon="timer-sand")
        text = (
            f"{counted(len(ailing), 'device')} not good"
            if ailing
            else f"{counted(len(devices), 'device')} good"
        )
        self.status.setText("Devices not known" if is_stale else text)
        self.status.setIcon(icons.icon(worst.icon, worst.icon_tone or "muted"))
        self.status.setVisible(bool(devices))

    def _show_bell(self, alarms: Sequence[Alarm]) -> None:
        bell = self._workbench.toolbar.widgetForAction(action := self._workbench.commands["alarms"])
        if not isinstance(bell, QToolButton):
            return
        unacknowledged, styles = sum(not alarm.acknowledged for alarm in alarms), Qt.ToolButtonStyle
        tone: Tone = "error" if unacknowledged else "warning"
        action.setIconText(str(len(alarms)) if alarms else "Alarms")
        action.setIcon(icons.icon("bell-ring", tone) if alarms else icons.icon("bell-outline"))
        action.setToolTip(tooltip(f"{counted(len(alarms), 'alarm')}, {unacknowledged} unacknowledged"))
        bell.setToolButtonStyle(styles.ToolButtonTextBesideIcon if alarms else styles.ToolButtonIconOnly)


def _lists(station: Station) -> tuple[list[Alarm], list[Alarm]]:
    return station.alarms.standing, list(reversed(station.alarms.history))


def _device_cell(health: Health, is_stale: bool) -> Cell:
    if health.status is None:
        return Cell("No answer", "error", "lan-disconnect", "error", tip=health.error)
    icon, tone = SYMBOLS[health.status]
    tip = "\n".join(f"{each.block}: {each.text}" for each in health.conditions if each.category)
    tone = "disabled" if is_stale else tone
    return Cell(health.status_text, "muted" if tone == "good" else tone, icon, tone, tip=tip)


def _mode_cell(modes: Modes, is_stale: bool) -> Cell:
    target = leading(modes.target)
    text = mode_text(modes.actual) + f" (target {mode_text(target)})" * (modes.actual != target)
    is_resting = modes.actual == target == Mode.OOS
    return Cell(text, "disabled" if is_stale else "muted" if is_resting else mode_tone(modes.actual, target))
