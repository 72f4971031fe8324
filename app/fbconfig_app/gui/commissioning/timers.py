"""The link's timers: their values in each node, what is wrong with them, and a dialog to set them."""

from PySide6.QtWidgets import QComboBox, QLineEdit

from fbconfig.errors import InputError
from fbconfig.online.commissioning.timers.checks import TimerProblem, check_timers, probe_round
from fbconfig.online.commissioning.timers.reading import LinkTimers, read_timers
from fbconfig.online.commissioning.timers.settings import TIMERS, Timer
from fbconfig.online.maintenance.objects.timers import plan_timers
from fbconfig.protocol.bus import Capability
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import (
    Banner,
    Cell,
    FormDialog,
    Label,
    Row,
    Table,
    button,
    column,
    row,
    tool_button,
)


class TimersView(View):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._link: LinkTimers | None = None
        self.table = Table(["Timer", "Value", "In"])
        self.banner, self.probing = Banner(), Label("", "muted", wrap=True)
        self.change = button("Set timers…", lambda: self._ask(self.table.selected_key()))
        again = tool_button("refresh", "Read again", self.refresh)
        heading = row(Label("Link timers", "title"), None, self.change, again)
        self.setLayout(column(heading, self.table, self.probing, self.banner, margin=12))
        self.table.opened.connect(self._ask)
        workbench.connection.devices_changed.connect(self._refresh_if_shown)

    def _refresh_if_shown(self) -> None:
        if self.isVisible():
            self.refresh()

    def refresh(self) -> None:
        self.table.empty = "Reading…"
        self.change.setEnabled(False)
        self.workbench.connection.submit(read_timers, self._show, self._failed, self)

    def _show(self, link: LinkTimers) -> None:
        self._link, problems, session = link, check_timers(link), self.workbench.connection.session
        self.table.empty = "No node gives its timers."
        self.table.set_rows(each for timer in TIMERS for each in _rows(link, timer, problems))
        self.probing.setText(f"By our estimate, {probing}." if (probing := probe_round(link)) else "")
        if problems:
            text = "\n".join(map(str, problems))
            self.banner.show_message(text, "error" if problems[0].is_error else "warning")
        else:
            self.banner.show_message("Nothing is wrong with the timers.", "good")
        self.change.setEnabled(session is not None and Capability.WRITE in session.bus.capabilities)

    def _failed(self, error: Exception) -> None:
        self._link, self.table.empty = None, ""
        self.table.set_rows([])
        self.probing.clear()
        self.banner.show_message(explain(error), "warning")

    def _ask(self, key: tuple[str, str] | None) -> None:
        if self._link and self.change.isEnabled():
            dialog = TimersDialog(self.workbench, self._link)
            dialog.open()
            if key and key[0] in dialog.fields:
                dialog.fields[key[0]].setFocus()


class TimersDialog(FormDialog):
    def __init__(self, workbench: Workbench, link: LinkTimers) -> None:
        super().__init__(workbench, "Set timers", "Show the plan", self._plan)
        self._workbench = workbench
        self.node = QComboBox()
        self.node.addItem("Every node that has the timer")
        for each in (each for each in link.nodes if each.values):
            self.node.addItem(each.name, each.node.device_id)
        self.form.addRow(
            Label("An empty field leaves its timer as it is. Give a time with its unit.", "muted")
        )
        self.form.addRow("In", self.node)
        self.fields: dict[str, QLineEdit] = {}
        for timer in (timer for timer in TIMERS if timer.allowed and link.grouped(timer)):
            field = self.fields[timer.name] = QLineEdit(placeholderText=", ".join(link.grouped(timer)))
            self.form.addRow(timer.label, field)

    def _plan(self) -> None:
        texts = {name: field.text() for name, field in self.fields.items() if field.text().strip()}
        values = {timer.name: timer.parse(texts[timer.name]) for timer in TIMERS if timer.name in texts}
        if not values:
            raise InputError("Fill in at least one timer.")
        only = self.node.currentData()
        ask_and_execute(self._workbench, lambda session, _: plan_timers(session, values, only))


def _rows(link: LinkTimers, timer: Timer, problems: list[TimerProblem]) -> list[Row]:
    rows = []
    for text, names in link.grouped(timer).items():
        own = [each for each in problems if each.timer == timer.name and {*each.where} & {*names}]
        value = (
            Cell(text, "error" if own[0].is_error else "warning", "alert-outline", tip=str(own[0]))
            if own
            else text
        )
        rows.append(Row([Cell(timer.label, tip=timer.name), value, ", ".join(names)], (timer.name, text)))
    return rows
