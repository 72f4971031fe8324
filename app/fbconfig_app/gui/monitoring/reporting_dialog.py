"""What a block reports, set in the project: its alarms' limits and priorities, and its trends."""

from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit

from fbconfig.design.compiler.compile import can_be_trended
from fbconfig.library.model import DeviceType, Parameter, Role
from fbconfig.library.quirks import Quirks
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import from_text, to_text
from fbconfig.online.monitoring.alarms import ADVISORY_PRIORITY, CRITICAL_PRIORITY
from fbconfig.online.monitoring.reading import Reading
from fbconfig.project.edits import set_parameter
from fbconfig.project.edits.free_blocks import set_trend
from fbconfig.project.model import Port, Segment, Trend
from fbconfig.protocol.datatypes import as_int
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label, NumberField, column, row
from fbconfig_app.gui.widgets.small import check_box, grid_layout, named

PRIORITIES = (
    "0  off",
    "1  not reported",
    "2  low",
    *(f"{number}  advisory" for number in range(ADVISORY_PRIORITY, CRITICAL_PRIORITY)),
    *(f"{number}  critical" for number in range(CRITICAL_PRIORITY, 16)),
)
USUAL_TRENDS = ("PV", "SP", "FIELD_VAL", "PV_D", "SP_D", "READBACK")
ALARMS_ADVICE = "From priority 2 up, the download sets up the device's alert link."
TRENDS_ADVICE = "The device takes these samples itself, and sends them sixteen at a time."


def _alarms_advice(device_type: DeviceType) -> str:
    lowest = device_type.quirks.lowest_reported_priority
    if lowest == Quirks().lowest_reported_priority:
        return ALARMS_ADVICE
    return f"{ALARMS_ADVICE} This device reports from {lowest} up."


class AlarmRow:
    def __init__(self, reading: Reading, priority: Parameter, limit: Parameter | None) -> None:
        self.priority_name, self.limit_parameter = priority.name, limit
        self.priority = named(QComboBox(), priority.name)
        self.priority.addItems(PRIORITIES)
        self.priority.setCurrentIndex(as_int(reading.value(priority.name)))
        held = reading.value(limit.name) if limit else None
        self.limit = QLineEdit(to_text(limit, held) if limit and held is not None else "")
        self.limit.setAccessibleName(limit.name if limit else "")
        self.limit.setFixedWidth(100)
        self._before = self.priority.currentIndex(), self.limit.text()

    def changes(self) -> dict[str, Plain]:
        changed: dict[str, Plain] = {}
        if self.priority.currentIndex() != self._before[0]:
            changed[self.priority_name] = self.priority.currentIndex()
        if self.limit_parameter and self.limit.text() != self._before[1]:
            changed[self.limit_parameter.name] = from_text(self.limit_parameter, self.limit.text())
        return changed


class TrendRow:
    def __init__(self, port: Port, trend: Trend | None, period_ms: int) -> None:
        self.port, self.before = port, trend
        self.wanted = check_box(port.parameter, trend is not None)
        self.average = check_box("Averaged", bool(trend and trend.average))
        self.interval = NumberField(
            f"The interval of {port.parameter}",
            trend.interval_ms if trend else None,
            minimum=1,
            integer=True,
            optional=True,
            placeholder=str(period_ms),
        )
        self.interval.setFixedWidth(100)
        for widget in (self.average, self.interval):
            widget.setEnabled(trend is not None)
            self.wanted.toggled.connect(widget.setEnabled)

    def trend(self) -> Trend | None:
        if not self.wanted.isChecked():
            return None
        interval = self.interval.value()
        return Trend(self.port, None if interval is None else int(interval), self.average.isChecked())


class ReportingDialog(FormDialog):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, f"Alarms and trends of {node.name}", "Set in the project", self._set)
        self._workbench, self._node = workbench, node
        self._resolved = workbench.document.resolved(node.segment)
        self._block, self._loop = self._resolved.blocks[node.name], self._resolved.loop_of.get(node.name)
        self.alarms: dict[str, AlarmRow] = {}
        self.trends: dict[str, TrendRow] = {}
        parts = (("Alarms", self._alarm_grid()), ("Trends", self._trend_grid()))
        columns = row(*(column(Label(title, "heading"), grid, None) for title, grid in parts))
        columns.setSpacing(28)
        self.form.addRow(columns)

    def _alarm_grid(self) -> QGridLayout:
        block, grid = self._block, grid_layout(8, 5)
        known = block.type.by_name
        reading = Reading(block.name, block.type, {name: block.whole_value(name) for name in known})
        for line, stem in enumerate(name.removesuffix("_PRI") for name in known if name.endswith("_PRI")):
            limit, record = known.get(f"{stem}_LIM"), known.get(f"{stem}_ALM")
            alarm = self.alarms[stem] = AlarmRow(reading, known[f"{stem}_PRI"], limit)
            grid.addWidget(Label(record.label if record and record.label else stem), line, 0)
            grid.addWidget(alarm.priority, line, 1)
            if limit:
                grid.addWidget(alarm.limit, line, 2)
                grid.addWidget(Label(reading.unit(limit.name), "muted"), line, 3)
        advice = (
            _alarms_advice(block.device_type)
            if self.alarms
            else "This block has no alarm with a priority to set."
        )
        grid.addWidget(Label(advice, "muted", wrap=True), len(self.alarms), 0, 1, 4)
        return grid

    def _trend_grid(self) -> QGridLayout:
        block, loop, grid = self._block, self._loop, grid_layout(8, 5)
        chosen = {trend.port: trend for trend in loop.trends} if loop else {}
        for parameter in block.type.parameters:
            port = Port(block.name, parameter.name)
            is_usual = parameter.name in USUAL_TRENDS or parameter.role is Role.OUTPUT
            if loop and (port in chosen or (is_usual and can_be_trended(self._resolved, port))):
                trend = self.trends[parameter.name] = TrendRow(port, chosen.get(port), loop.period_ms)
                for place, widget in enumerate(
                    (trend.wanted, trend.interval, Label("ms", "muted"), trend.average)
                ):
                    grid.addWidget(widget, len(self.trends), place)
        advice = TRENDS_ADVICE if loop else "Only a block that runs in a loop can be sampled."
        grid.addWidget(Label(advice, "muted", wrap=True), len(self.trends) + 1, 0, 1, 4)
        return grid

    def _set(self) -> None:
        def change(segment: Segment) -> Segment:
            for alarm in self.alarms.values():
                for name, plain in alarm.changes().items():
                    segment = set_parameter(segment, self._block, name, plain)
            for each in self.trends.values():
                if self._loop and each.trend() != each.before:
                    segment = set_trend(segment, self._loop.name, each.port, each.trend())
            return segment

        self._workbench.document.edit_segment(
            f"Set alarms and trends of {self._node.name}", self._node.segment, change
        )
