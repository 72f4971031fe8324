"""The project's design rules, and the warnings that it waives."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from fbconfig.design.rules import RULE_INFO, Rules, set_rule
from fbconfig.project.edits import unwaive
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import (
    ElidedLabel,
    Label,
    NumberField,
    Row,
    Table,
    button,
    column,
    row,
    scrolling,
    tooltip,
)

FIELD_WIDTH = 72


class RulesView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.fields: dict[str, NumberField] = {}
        self.waivers = Table(["Code", "Where", "Reason"], "None. Waive a warning in the problems panel.")
        self.take_back = button("Take back", self._take_back)
        scroll = scrolling(rules := self._rules())
        scroll.setMinimumWidth(rules.sizeHint().width() + 16)
        hint = ElidedLabel(
            "Common practice, not a standard's text. An empty field keeps the default.", "muted"
        )
        heading = row(Label("Design rules", "title"), hint)
        heading.setStretch(1, 1)
        body = row(
            scroll, column(row(Label("Waived warnings", "heading"), None, self.take_back), self.waivers)
        )
        body.setStretch(1, 1)
        self.setLayout(column(heading, body, margin=12))
        self.waivers.itemSelectionChanged.connect(self._enable)

    def _rules(self) -> QWidget:
        page, defaults, group = QWidget(), Rules(), ""
        grid = QGridLayout(page)
        grid.setContentsMargins(0, 0, 8, 0)
        grid.setVerticalSpacing(4)
        for name, info in RULE_INFO.items():
            if info.group != group:
                group = info.group
                heading = Label(group, "heading")
                heading.setContentsMargins(0, 10 if self.fields else 0, 0, 0)
                grid.addWidget(heading, grid.rowCount(), 0)
            default = f"{getattr(defaults, name):g}"
            field = self.fields[name] = NumberField(
                info.label,
                minimum=info.low,
                maximum=info.high,
                integer=info.whole,
                optional=True,
                placeholder=default,
            )
            field.setFixedWidth(FIELD_WIDTH)
            field.committed.connect(partial(self._set, name))
            label, line = Label(info.label), grid.rowCount()
            label.setToolTip(tooltip(f"{name} in the project's text"))
            for place, widget in enumerate((label, field, Label(info.unit, "muted"))):
                grid.addWidget(widget, line, place)
        grid.setRowStretch(grid.rowCount(), 1)
        return page

    def refresh(self) -> None:
        project = self.workbench.document.project
        for name, field in self.fields.items():
            field.set_value(project.rules.get(name))
        self.waivers.set_rows(
            Row((waiver.code, waiver.where, waiver.reason), (waiver.code, waiver.where))
            for waiver in project.waivers
        )
        self._enable()

    def _enable(self) -> None:
        self.take_back.setEnabled(self.waivers.selected_key() is not None)

    def _set(self, name: str, value: float | None) -> None:
        self.workbench.edit("Change a design rule", lambda project: set_rule(project, name, value))

    def _take_back(self) -> None:
        code, where = self.waivers.selected_key()
        self.workbench.edit("Take back a waiver", lambda project: unwaive(project, code, where))
