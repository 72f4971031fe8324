"""Loop check, trim and re-range."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QLineEdit

from fbconfig.errors import InputError
from fbconfig.library.values.literals import parse_number
from fbconfig.library.values.values import to_text
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance import loop_check
from fbconfig.online.maintenance.rerange import plan_rerange
from fbconfig.online.maintenance.trim import LARGEST_CORRECTION, plan_trim, sensor_words
from fbconfig.online.maintenance.trim_methods import TrimKind
from fbconfig.protocol.records import mode_text
from fbconfig_app.gui.maintenance.form import ChannelField, Form, Plan, RangeField
from fbconfig_app.gui.widgets import NumberField


class LoopCheckForm(Form):
    INTRO = "Simulates an input at several points, and sees that each value reaches the blocks that read it."
    NONE = "No device on this bus has an AI or DI block."

    def __init__(self) -> None:
        super().__init__()
        self.points = QLineEdit("; ".join(f"{each:g}" for each in loop_check.POINTS))
        self.tolerance = NumberField("The tolerance", loop_check.TOLERANCE, minimum=0, maximum=100)
        self.hold = QCheckBox("Hold the valves in Man meanwhile, so that none moves")
        self.hold.setChecked(True)
        self.rows.addRow("Points, %", self.points)
        self.rows.addRow("Tolerance, %", self.tolerance)
        self.channel = ChannelField()
        self.rows.addRow("Channel", self.channel)
        self.rows.addRow("", self.hold)
        self.who = self.add_who()

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        return block.type.kind in ("AI", "DI")

    @staticmethod
    def present(session: Session, name: str) -> str:
        block = session.block(name)
        output = block.read_signal("OUT" if block.type.kind == "AI" else "OUT_D")
        mode = mode_text(block.read_int("MODE_BLK.ACTUAL"))
        return f"{mode}; output {output.value:.6g} ({output.status})."

    def plan(self) -> Plan:
        try:
            percents = [
                parse_number(word.rstrip(",")) for word in self.points.text().replace(";", " ").split()
            ]
        except ValueError as error:
            raise InputError(f"Points: {error}") from None
        tolerance, hold, who = self.tolerance.number(), self.hold.isChecked(), self.who.text()
        return partial(
            loop_check.plan_loop_check,
            name=self.name,
            percents=percents,
            tolerance=tolerance,
            hold=hold,
            channel=self.channel.channel(),
            who=who,
        )


class TrimForm(Form):
    INTRO = "Makes a sensor read the reference that you apply to it. The device records who, where and when."
    NONE = "No transducer block on this bus has calibration points. A device may need its DD in the library."

    def __init__(self) -> None:
        super().__init__()
        self.kind = self.add_choice("Trim", {kind: kind.words for kind in TrimKind})
        self.value = NumberField("The applied value", placeholder="In the unit shown above")
        self.where = QLineEdit(placeholderText="Such as Workshop")
        self.large = QCheckBox(f"Allow a correction above {LARGEST_CORRECTION:g} % of the span")
        self.rows.addRow("Applied value", self.value)
        self.rows.addRow("", self.large)
        self.rows.addRow("Place", self.where)
        self.who = self.add_who()
        self.value.setEnabled(False)
        self.kind.currentIndexChanged.connect(lambda: self.value.setEnabled(self._needs_value))

    @property
    def _needs_value(self) -> bool:
        return self.kind.currentData() in (TrimKind.LOWER, TrimKind.UPPER)

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        return block.type.kind == "TB" and "CAL_POINT_LO" in block.type.by_name

    @staticmethod
    def present(session: Session, name: str) -> str:
        return sensor_words(session, name)

    def plan(self) -> Plan:
        return partial(
            plan_trim,
            name=self.name,
            kind=TrimKind(self.kind.currentData()),
            value=self.value.number() if self._needs_value else None,
            who=self.who.text(),
            where=self.where.text(),
            large=self.large.isChecked(),
        )


class RerangeForm(Form):
    INTRO = "Gives an analog input another range, in device and project. Empty fields stay as they are."
    NONE = "No device on this bus has an AI block."

    def __init__(self) -> None:
        super().__init__()
        self.measured, self.output = RangeField("The measuring range"), RangeField("The output range")
        self.rows.addRow("Measuring range", self.measured)
        self.rows.addRow("Output range", self.output)
        self.who = self.add_who()

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        return block.type.kind == "AI"

    @staticmethod
    def present(session: Session, name: str) -> str:
        block = session.block(name)
        field, out = (block.read_scale(scale) for scale in ("XD_SCALE", "OUT_SCALE"))
        kind = to_text(block.parameter("L_TYPE"), block.read("L_TYPE"))
        return f"Measures {field} and gives {out}; L_TYPE {kind}."

    def plan(self) -> Plan:
        measured, output = self.measured.value(), self.output.value()
        return partial(plan_rerange, name=self.name, measured=measured, output=output, who=self.who.text())
