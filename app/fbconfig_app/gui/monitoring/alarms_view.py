"""The alarm list. While its tab is open, the window receives and confirms the devices' alerts."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QComboBox
from shiboken6 import isValid

from fbconfig.online.change.change import Change, Result
from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.alarms import ADVISORY_PRIORITY, CRITICAL_PRIORITY, Alarm, AlarmFilter, State
from fbconfig.online.monitoring.station import News
from fbconfig.progress import Progress
from fbconfig.words import counted
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.monitoring.live import Interest, Live
from fbconfig_app.gui.monitoring.overview import Overview
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import Banner, Cell, Label, Row, SearchField, Table, button, column, row
from fbconfig_app.gui.widgets.small import named

STANDING, ACTIVE, UNACKNOWLEDGED, HISTORY = "Standing", "Active", "Unacknowledged", "Alerts received"
PRIORITIES = {"Any priority": 0, "Advisory and up": ADVISORY_PRIORITY, "Critical": CRITICAL_PRIORITY}
RANKS: dict[str, tuple[str, Tone]] = {
    "critical": ("alert-octagon", "error"),
    "advisory": ("alert", "warning"),
    "low": ("information", "accent"),
}
MOST_ROWS = 1000


class AlarmsView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self._live = Live.of(workbench)
        self._overview = Overview.of(workbench)
        self.search, self.events = SearchField("Filter"), QCheckBox("Update events")
        self.which, self.priority = named(QComboBox(), "Show"), named(QComboBox(), "Priority")
        self.which.addItems([STANDING, ACTIVE, UNACKNOWLEDGED, HISTORY])
        self.priority.addItems(list(PRIORITIES))
        self.table = Table(
            ["Priority", "Time in the device", "Block", "Alarm", "State", "Detail"], multiple=True
        )
        self.summary, self.notice = Label("", "muted"), Banner()
        self._one = button("Acknowledge", lambda: self._acknowledge(self._selected()), "check", "primary")
        self._all = button("Acknowledge all shown", lambda: self._acknowledge(self._shown()))
        filters = row(Label("Alarms", "title"), self.search, self.which, self.priority, self.events)
        actions = row(self.summary, None, self._all, self._one)
        self.setLayout(column(filters, self.table, self.notice, actions, margin=12))
        self.setFocusProxy(self.table)
        self._rounds = self._overview.alarms
        self._rounds.watchers.append(self)
        self._overview.changed.connect(self._show)
        self._live.add(self, Interest(hidden_too=True, alerts=True))
        self._live.heard.connect(self._heard)
        for signal in (
            self.search.textChanged,
            self.which.currentIndexChanged,
            self.priority.currentIndexChanged,
            self.events.toggled,
        ):
            signal.connect(self._show)
        self.table.itemSelectionChanged.connect(self._enable)
        self.table.opened.connect(self._go_to_block)

    def refresh(self) -> None:
        self._rounds.start()
        self._live.poll()

    def _heard(self, news: News) -> None:
        for alarm in news.alarms:
            if alarm.state is State.ACTIVE:
                self.workbench.log(f"Alarm: {alarm.block}, {alarm.label}, {alarm.detail}", "warning")
        if news.alarms:
            self._overview.fetch_alarms()

    def _shown(self) -> list[Alarm]:
        which, lowest = self.which.currentText(), PRIORITIES[self.priority.currentText()]
        wanted = AlarmFilter(
            self.search.text(), lowest, which == ACTIVE, which == UNACKNOWLEDGED, self.events.isChecked()
        )
        return list(
            filter(wanted.admits, self._overview.history if which == HISTORY else self._overview.standing)
        )

    def _selected(self) -> list[Alarm]:
        keys = self.table.selected_keys()
        return [alarm for alarm in self._shown()[:MOST_ROWS] if _key(alarm) in keys]

    def _show(self) -> None:
        rounds, shown = self._rounds, self._shown()
        unread = {**rounds.missing, **{device: why for device, why in rounds.found.items() if why}}
        stale = f"This list is stale. {rounds.problem}" if rounds.problem else ""
        self.notice.show_message(
            stale or "\n".join(f"{why} Its alarms are not known." for why in unread.values()), "warning"
        )
        self.table.empty = (
            "Reading the devices…" if not (rounds.found or unread or stale) else "No alarm to show."
        )
        self.table.set_rows(
            self._row(alarm, bool(stale) or alarm.device in unread) for alarm in shown[:MOST_ROWS]
        )
        alarms = [alarm for alarm in self._overview.standing if alarm.state is not State.EVENT]
        counts = (
            f"{sum(alarm.state is State.ACTIVE for alarm in alarms)} active",
            f"{sum(not alarm.acknowledged for alarm in alarms)} unacknowledged",
            counted(len(self._overview.standing) - len(alarms), "update event"),
            f"the first {MOST_ROWS:,} of {len(shown):,} are shown" if len(shown) > MOST_ROWS else "",
        )
        self.summary.setText(" · ".join(filter(None, counts)))
        self._enable()

    def _row(self, alarm: Alarm, stale: bool) -> Row:
        icon, tone = RANKS[alarm.rank]
        is_past, is_active = self.which.currentText() == HISTORY, alarm.state is State.ACTIVE
        state = ("Raised" if is_active else alarm.state.value.capitalize()) if is_past else alarm.state_text
        ink: Tone | None = "disabled" if stale else None
        bold = not (alarm.acknowledged or is_past)
        first = Cell(
            f"{alarm.priority} {alarm.rank}", ink, icon, tone if is_active and not stale else "disabled", bold
        )
        texts = alarm.time_text, alarm.block, alarm.label, state, alarm.detail
        return Row([first, *(Cell(text, ink, bold=bold) for text in texts)], _key(alarm))

    def _enable(self) -> None:
        connection = self.workbench.connection
        able = connection.online and not connection.read_only and self.which.currentText() != HISTORY
        self._one.setEnabled(able and any(not alarm.acknowledged for alarm in self._selected()))
        self._all.setEnabled(able and any(not alarm.acknowledged for alarm in self._shown()))

    def _acknowledge(self, alarms: Sequence[Alarm]) -> None:
        open_ones = [alarm for alarm in alarms if not alarm.acknowledged]

        def plan(session: Session, _: Progress) -> Change[Result]:
            return self._live.station(session).alarms.plan_acknowledgement(open_ones)

        def fetch(_: object) -> None:
            if isValid(self):
                self._overview.fetch_alarms()

        ask_and_execute(self.workbench, plan, fetch, fetch, verb="Acknowledge", unasked_on_simulator=True)

    def _go_to_block(self) -> None:
        if selected := self._selected():
            self.workbench.navigate(
                f"{selected[0].block}.{selected[0].record}", self.workbench.connection.segment
            )


def _key(alarm: Alarm) -> tuple[object, ...]:
    return *alarm.key, alarm.stamp, alarm.state
