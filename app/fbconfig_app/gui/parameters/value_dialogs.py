"""Editors that need more room than a cell: bits, units and dates."""

import logging
from collections.abc import Callable
from datetime import datetime
from unicodedata import normalize

from PySide6.QtCore import QDate, QDateTime, QTime
from PySide6.QtWidgets import QCheckBox, QDateTimeEdit, QGridLayout, QWidget

from fbconfig.errors import InputError
from fbconfig.library.model import Parameter
from fbconfig.library.values import units
from fbconfig.library.values.values import to_raw, to_text
from fbconfig.protocol.datatypes import Value
from fbconfig_app.gui.widgets import Cell, FormDialog, Row, SearchField, Table, button, literal, row

_log = logging.getLogger(__name__)

Accept = Callable[[Value], object]
BOXES_IN_A_COLUMN = 16


class BitsDialog(FormDialog):
    """A bit that is set stays in sight even if it has no name, so that it is never cleared unseen."""

    def __init__(self, parent: QWidget, title: str, parameter: Parameter, value: int, accept: Accept) -> None:
        super().__init__(parent, title, "OK", lambda: accept(self.bits()))
        every = range(parameter.size * 8)
        shown = [bit for bit in every if bit in (parameter.choices or every) or value >> bit & 1]
        self.boxes = {bit: QCheckBox(literal(parameter.choices.get(bit, f"Bit {bit}"))) for bit in shown}
        grid = QGridLayout()
        grid.setSpacing(7)
        for place, (bit, box) in enumerate(self.boxes.items()):
            box.setChecked(bool(value >> bit & 1))
            box.setToolTip(f"Bit {bit}")
            grid.addWidget(box, place % BOXES_IN_A_COLUMN, place // BOXES_IN_A_COLUMN)
        self.form.addRow(grid)

    def bits(self) -> int:
        return sum(1 << bit for bit, box in self.boxes.items() if box.isChecked())


class UnitDialog(FormDialog):
    def __init__(self, parent: QWidget, title: str, parameter: Parameter, value: int, accept: Accept) -> None:
        super().__init__(parent, title, "OK", lambda: accept(self.code()))
        known = units.all_units()
        codes = parameter.choices or known
        self._units = [known.get(code) or units.Unit(code, parameter.choices[code], "") for code in codes]
        first = (units.quantity(value), *units.USUAL_QUANTITIES)
        self._units.sort(
            key=lambda unit: first.index(unit.quantity) if unit.quantity in first else len(first)
        )
        self.search = SearchField("A symbol such as m3/h, a quantity such as pressure, or a code")
        self.table = Table(["Unit", "Quantity", "Code"], "No unit matches.")
        self.table.setMinimumSize(440, 300)
        self.form.addRow(self.search)
        self.form.addRow(self.table)
        self.search.steer(self.table)
        self.search.textChanged.connect(self._find)
        self.table.opened.connect(self.accept)
        self._show(self._units, value)

    def code(self) -> int:
        if (code := self.table.selected_key()) is None:
            raise InputError("Choose a unit.")
        return int(code)

    def _find(self, text: str) -> None:
        """Only a unit that was spelt out is selected for the user: mPa must never stand in for MPa."""
        try:
            exact = units.code(units.as_typed(text)) if text.strip() else None
        except InputError as error:
            _log.info("The search spells out no unit: %s", error)
            exact = None
        found = [
            u
            for u in self._units
            if u.code == exact
            or self.search.matches(normalize("NFKC", u.symbol), u.symbol, u.quantity, str(u.code))
        ]
        self._show(sorted(found, key=lambda unit: unit.code != exact), exact)

    def _show(self, found: list[units.Unit], selected: int | None) -> None:
        self.table.set_rows(
            Row(
                [unit.symbol or "(none)", Cell(unit.quantity, "muted"), Cell(str(unit.code), "muted")],
                unit.code,
            )
            for unit in found
        )
        self.table.select_keys([selected])


class DateDialog(FormDialog):
    def __init__(
        self, parent: QWidget, title: str, parameter: Parameter, value: Value, accept: Accept
    ) -> None:
        super().__init__(parent, title, "OK", lambda: accept(to_raw(parameter, self._chosen())))
        self.field = QDateTimeEdit(calendarPopup=True, displayFormat="yyyy-MM-dd HH:mm:ss")
        self.field.setDateRange(QDate(1972, 1, 1), QDate(2071, 12, 31))
        held = QDateTime.fromString(to_text(parameter, value)[:19], "yyyy-MM-ddTHH:mm:ss")
        self._now()
        if held.isValid():
            self.field.setDateTime(held)
        self.form.addRow(row(self.field, button("Now", self._now)))

    def _chosen(self) -> datetime:
        day, time = self.field.date(), self.field.time()
        return datetime(
            day.year(), day.month(), day.day(), time.hour(), time.minute(), time.second(), time.msec() * 1000
        )

    def _now(self) -> None:
        now = datetime.now()
        self.field.setDate(QDate(now.year, now.month, now.day))
        self.field.setTime(QTime(now.hour, now.minute, now.second))
