"""Each device's NE 107 status, with its diagnostic bits in words below it."""

from fbconfig.library.values.ne107 import Category
from fbconfig.online.monitoring.health import Condition, Health
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.monitoring.ne107_dialog import edit_in_device
from fbconfig_app.gui.monitoring.overview import Overview
from fbconfig_app.gui.monitoring.symbols import SYMBOLS
from fbconfig_app.gui.widgets import Banner, Cell, Label, Row, Table, button, column, row

DERIVED = "Worked out from BLOCK_ERR and XD_ERROR"


class HealthView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.table = Table(["Device and block", "NE 107 status", "Condition", "From"], "Reading the devices…")
        self.summary, self.notice = Label("", "muted"), Banner()
        self._overview = Overview.of(workbench)
        self._rounds = self._overview.health
        self._rounds.watchers.append(self)
        self._overview.changed.connect(self._show)
        self._edit = button("Map and mask…", self._edit_sorting, "table-edit")
        self._read = button("Read again", self._rounds.start, "refresh")
        heading = row(Label("Device health", "title"), self.summary, None, self._edit, self._read)
        self.setLayout(column(heading, self.table, self.notice, margin=12))
        self.setFocusProxy(self.table)
        self.table.itemSelectionChanged.connect(self._enable)
        self.table.opened.connect(self._go_to)

    def refresh(self) -> None:
        self._rounds.start()

    def _show(self) -> None:
        rounds = self._rounds
        found = self._overview.devices
        self.notice.show_message(f"This list is stale. {rounds.problem}" if rounds.problem else "", "warning")
        self.table.set_rows(self._row(health) for health in found)
        texts = [health.status_text.lower() for health in found]
        self.summary.setText(" · ".join(f"{texts.count(text)} {text}" for text in dict.fromkeys(texts)))
        self._enable()

    def _status(self, category: Category | None, text: str) -> Cell:
        icon, tone = SYMBOLS[category] if category else ("help-circle-outline", "muted")
        return Cell(text, "disabled", icon) if self._rounds.problem else Cell(text, None, icon, tone)

    def _row(self, health: Health) -> Row:
        advice = f"It recommends: {health.advice}" if health.advice else ""
        source = "" if health.error else "Its field diagnostics" if health.is_own else DERIVED
        cells = (
            Cell(health.device, bold=True),
            self._status(health.status, health.status_text),
            health.error or advice,
        )
        children = [self._condition_row(health, condition) for condition in health.conditions]
        return Row([*cells, Cell(source, "muted")], (health.device, None), children)

    def _condition_row(self, health: Health, condition: Condition) -> Row:
        category = self._status(condition.category, condition.category.value) if condition.category else ""
        text = condition.text + (" (masked)" if condition.masked else "")
        return Row(
            [condition.block, category, text, Cell(condition.parameter, "muted")], (health.device, condition)
        )

    def _selected(self) -> Health | None:
        key = self.table.selected_key()
        return self._rounds.found.get(key[0]) if key else None

    def _enable(self) -> None:
        online, health = self.workbench.connection.online, self._selected()
        self._read.setEnabled(online)
        self._edit.setEnabled(online and bool(health and health.is_own))

    def _edit_sorting(self) -> None:
        if health := self._selected():
            edit_in_device(self.workbench, health.device, self)

    def _go_to(self, key: tuple[str, Condition | None]) -> None:
        device, condition = key
        where = f"{condition.block}.{condition.parameter}" if condition else device
        self.workbench.navigate(where, self.workbench.connection.segment)
