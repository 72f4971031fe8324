"""A block as an operator sees it: its value, and the mode, setpoint and output to change."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import from_text
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.writes import plan_write, plan_writes
from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.reading import OPERATING, Reading
from fbconfig.progress import Progress
from fbconfig.project.model import Port
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import Modes, mode_text
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.monitoring.gauge import Gauge
from fbconfig_app.gui.monitoring.live import Interest, Live, mode_tone, tone_of
from fbconfig_app.gui.widgets import ElidedLabel, Label, column, row, set_look, tooltip
from fbconfig_app.gui.widgets.mode_buttons import ModeButtons

WIDTH = 216
MODES_ACROSS = 4
SETPOINT_MODES, OUTPUT_MODES = Mode.Auto | Mode.Man | Mode.OOS, Mode.Man | Mode.OOS
VALUE_STYLES = {False: "font-size: 16pt", True: "font-size: 16pt; text-decoration: line-through"}
"""By whether the value is stale."""
LOOKS = {"text": "", "disabled": "muted"}


class EntryField(QLineEdit):
    """Shows a live value. Only Enter writes: leaving the field, or Escape, drops what was typed."""

    entered = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__(alignment=Qt.AlignmentFlag.AlignRight)
        self.setAccessibleName(name)
        self._live = ""

    def show_live(self, text: str) -> None:
        self._live = text
        if not self.isModified() and text != self.text():
            selected = self.hasSelectedText()
            self.setText(text)
            if selected:
                self.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entering = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if entering and self.isModified():
            self.entered.emit(self.text())
        if entering or event.key() == Qt.Key.Key_Escape:
            self.setText(self._live)
            self.selectAll()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.setText(self._live)
        super().focusOutEvent(event)


class Entry(QWidget):
    """A setpoint or an output."""

    def __init__(self, name: str, modes: Mode) -> None:
        super().__init__()
        self.name, self.path, self._modes = name, "", modes
        self.field, self._unit, label = EntryField(name), ElidedLabel("", "muted"), Label(name)
        label.setFixedWidth(label.fontMetrics().horizontalAdvance("OUT") + 2)
        self.field.setFixedWidth(92)
        self.setLayout(layout := row(label, self.field, self._unit))
        layout.setStretch(2, 1)

    def show_reading(self, reading: Reading, may_write: bool) -> None:
        self.path = next((p for p in (self.name, f"{self.name}_D", f"{self.name}_1") if reading.part(p)), "")
        self.setVisible(bool(self.path))
        if self.path:
            self.field.show_live(reading.figure(self.path))
            self._unit.setText(reading.unit(self.path))
            self.field.setEnabled(may_write and reading.target in self._modes)
            advice = (
                f"Type a value and press Enter. It takes one in {mode_text(self._modes).replace('+', ', ')}."
            )
            self.setToolTip(tooltip(f"{reading.status(self.path) or ''}\n{advice}".strip()))


class Faceplate(QFrame):
    def __init__(self, workbench: Workbench, block: str) -> None:
        super().__init__()
        self._workbench, self._live, self.block = workbench, Live.of(workbench), block
        self.title, self.mode = ElidedLabel(block, "heading"), Label()
        self.value, self.status, self.message = Label(), ElidedLabel("", "muted"), Label(wrap=True)
        self.value_gauge, self.output_gauge = Gauge(), Gauge()
        self.setpoint, self.output = Entry("SP", SETPOINT_MODES), Entry("OUT", OUTPUT_MODES)
        self.modes = ModeButtons(MODES_ACROSS, padding=0)
        self.buttons = self.modes.buttons
        self._lay_out()
        self.modes.chosen.connect(partial(self._write, "MODE_BLK.TARGET"))
        for entry in (self.setpoint, self.output):
            entry.field.entered.connect(partial(self._enter, entry))
        self._live.add(self, Interest(lambda: [Port(self.block, name) for name in OPERATING]))
        self._live.refreshed.connect(self.show_reading)
        self.show_reading()

    def _lay_out(self) -> None:
        self.setProperty("look", "card")
        self.setFixedWidth(WIDTH)
        self.value.setMinimumWidth(1)
        heading = row(self.title, self.mode)
        heading.setStretch(0, 1)
        parts = self.value, self.status, self.value_gauge, self.setpoint, self.output, self.output_gauge
        self.setLayout(layout := column(heading, *parts, self.modes, self.message, None, margin=10))
        layout.setSpacing(5)

    def show_block(self, block: str) -> None:
        if block != self.block:
            self.block = block
            self.title.setText(block)
            for entry in (self.setpoint, self.output):
                entry.field.setModified(False)
            self.show_reading()

    def show_reading(self) -> None:
        reading = self._live.current(self.block)
        may_write = not (reading.error or self._workbench.connection.read_only)
        for entry in (self.setpoint, self.output):
            entry.show_reading(reading, may_write)
        self._show_value(reading)
        self._show_modes(reading, may_write)
        problems = [reading.error] if reading.error else reading.block_errors
        self.message.setText(("Stale. " if reading.error and reading.values else "") + ", ".join(problems))
        set_look(self.message, "warning" if reading.values else "muted")

    def _show_value(self, reading: Reading) -> None:
        """A block with a setpoint leads with what it measures, and any other with what it gives."""
        leading = ("PV", "PV_D") if self.setpoint.path else (self.output.path, "PRIMARY_VALUE")
        path = next((path for path in leading if reading.part(path)), "")
        tone, style = tone_of(reading, path), VALUE_STYLES[bool(reading.error)]
        if style != self.value.styleSheet():
            self.value.setStyleSheet(style)
        self.value.setText(reading.text(path))
        self.status.setText(
            f"{path}: {'not known now' if reading.error else reading.status(path)}" if path else ""
        )
        set_look(self.value, LOOKS.get(tone, tone))
        self.value_gauge.show_value(reading, path, self.setpoint.path)
        self.output_gauge.show_value(reading, self.output.path if self.setpoint.path else "")

    def _show_modes(self, reading: Reading, may_write: bool) -> None:
        modes = Modes.of(reading.values["MODE_BLK"]) if "MODE_BLK" in reading.values else None
        self.mode.setText(mode_text(reading.actual) if modes else "")
        self.mode.setToolTip(tooltip(f"Actual mode: {reading.mode_text}" if modes else ""))
        set_look(
            self.mode, "muted" if reading.error or not modes else mode_tone(reading.actual, reading.target)
        )
        self.modes.show_modes(modes, may_write)

    def _enter(self, entry: Entry, text: str) -> None:
        if part := self._live.current(self.block).part(entry.path):
            self._workbench.attempt(lambda: self._write(f"{entry.path}.VALUE", from_text(part, text)))

    def _write(self, path: str, plain: Plain) -> None:
        name = f"{self.block}.{path}"

        def plan(session: Session, _: Progress) -> Change[Result]:
            return plan_writes(session, [plan_write(session, name, plain)])

        ask_and_execute(self._workbench, plan, unasked_on_simulator=True)
