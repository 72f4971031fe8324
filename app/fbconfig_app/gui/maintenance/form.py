"""What the procedures' forms share."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from fbconfig.errors import InputError
from fbconfig.online.change.change import Change, Result
from fbconfig.online.live import audit
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.rerange import Range
from fbconfig_app.gui.change.dialog import ChangeDialog
from fbconfig_app.gui.widgets import Label, NumberField, row

Plan = Callable[[Session], Change[Result]]


class Form(QWidget):
    """`offers` and `present` run on the bus's thread, and so are static."""

    INTRO: ClassVar[str]
    NONE: ClassVar[str]
    """Shown when nothing on the bus suits it."""
    ON_DEVICE: ClassVar[bool] = False
    """The user chooses a device, and not one of its blocks."""

    def __init__(self) -> None:
        super().__init__()
        self.rows = QFormLayout(horizontalSpacing=14, verticalSpacing=8)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.target = QComboBox()
        self.now = Label("", "muted", wrap=True)
        self.rows.addRow("Device" if self.ON_DEVICE else "Block", self.target)
        self.rows.addRow("Now", self.now)

    @property
    def name(self) -> str:
        return str(self.target.currentData() or "")

    @property
    def beside(self) -> QWidget | None:
        """Return what stands beside the form, such as a plot."""
        return None

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        """Tell whether the procedure suits this block or, for a device, this block of it."""
        return True

    @staticmethod
    def present(session: Session, name: str) -> Any:
        """Read what the target holds now, for `show_present`."""
        raise NotImplementedError

    def show_present(self, present: Any) -> None:
        self.now.setText(str(present))

    def plan(self) -> Plan:
        """Return the work that plans the procedure. Raises InputError for a missing or wrong field."""
        raise NotImplementedError

    def accompany(self, dialog: ChangeDialog[Result]) -> None:
        """Add to the dialog what is to be seen while the work goes on."""

    def add_who(self) -> QLineEdit:
        self.rows.addRow("Done by", who := QLineEdit(audit.who()))
        return who

    def add_choice(self, label: str, choices: Mapping[str, str]) -> QComboBox:
        """Add a list to choose from. `choices` gives the text of each value."""
        box = QComboBox()
        for value, text in choices.items():
            box.addItem(text, str(value))
        self.rows.addRow(label, box)
        return box


class ChannelField(NumberField):
    """The channel for a block that does not run yet."""

    def __init__(self) -> None:
        super().__init__("The channel", optional=True, placeholder="Its own, or else the device's first")

    def channel(self) -> int | None:
        number = self.value()
        if number is not None and not float(number).is_integer():
            raise InputError("The channel is a whole number.")
        return None if number is None else int(number)


class RangeField(QWidget):
    """What is left empty stays as the device has it."""

    def __init__(self, name: str, ends: tuple[str, str] = ("low", "high")) -> None:
        super().__init__()
        self.low, self.high = (NumberField(f"{name}, {end}", optional=True, placeholder=end) for end in ends)
        self.unit = QLineEdit(placeholderText="same unit")
        self.unit.setAccessibleName(f"{name}, unit")
        self.setLayout(row(self.low, Label("to"), self.high, self.unit))

    def value(self) -> Range:
        return Range(self.low.value(), self.high.value(), self.unit.text().strip())
