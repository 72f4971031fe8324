"""The figures of the supply, box or device that is selected in the wiring diagram."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from fbconfig.design.power import PowerBudget, edits
from fbconfig.design.power.network import SUPPLY
from fbconfig.design.rules import CABLE_TYPES, Rules
from fbconfig.project.edits import find_device, with_device
from fbconfig.project.model import Cable, Segment, Wiring
from fbconfig_app.gui.widgets import ElidedLabel, NumberField, column

Edit = Callable[[str, Callable[[Segment], Segment]], object]


class PowerPanel(QWidget):
    renamed = Signal(str)

    def __init__(self, edit: Edit, connect: Callable[[str, str], object]) -> None:
        """`connect` feeds a node from another."""
        super().__init__()
        self._edit, self._node = edit, SUPPLY
        self.title = ElidedLabel("", "heading")
        self.volts = self._supply_field("The voltage", "volts")
        self.ohms = self._supply_field("The resistance", "ohms")
        self.max_ma = self._supply_field("The current limit", "max_ma", optional=True, placeholder="none")
        self.short_ma = NumberField("The short-circuit current", minimum=0, optional=True)
        self.name = QLineEdit()
        self.source, self.cable_type = QComboBox(), QComboBox()
        self.source.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.cable_type.addItems(list(CABLE_TYPES))
        self.metres = NumberField("The length", minimum=0)
        self.current = NumberField("The current", minimum=0, optional=True)
        self.terminator = QCheckBox("Terminator here")
        self.form = QFormLayout(horizontalSpacing=10, verticalSpacing=6)
        rows = (
            *(("Volts", self.volts), ("Inner Ω", self.ohms), ("Limit, mA", self.max_ma)),
            *(("Short, mA", self.short_ma), ("Name", self.name), ("Fed from", self.source)),
            *(("Length, m", self.metres), ("Cable type", self.cable_type), ("Draws, mA", self.current)),
        )
        for label, field in rows:
            self.form.addRow(label, field)
        self.form.addRow(self.terminator)
        self.setLayout(column(self.title, self.form))
        self.short_ma.committed.connect(self._set_short)
        self.name.editingFinished.connect(self._rename)
        self.source.activated.connect(lambda: connect(self._node, self.source.currentData()))
        self.metres.committed.connect(lambda metres: self._set_cable(metres=metres))
        self.cable_type.activated.connect(lambda: self._set_cable(type=self.cable_type.currentText()))
        self.current.committed.connect(self._set_current)
        self.terminator.clicked.connect(self._set_terminator)

    def _supply_field(
        self, name: str, key: str, optional: bool = False, placeholder: str = ""
    ) -> NumberField:
        def change(segment: Segment, value: Any) -> Segment:
            wiring = segment.wiring or Wiring()
            return replace(segment, wiring=replace(wiring, supply=replace(wiring.supply, **{key: value})))

        field = NumberField(name, minimum=0, optional=optional, placeholder=placeholder)
        field.committed.connect(lambda value: self._edit("Change the supply", lambda s: change(s, value)))
        return field

    def show_node(self, node: str, segment: Segment, budget: PowerBudget, rules: Rules) -> None:
        tree, self._node = budget.tree, node
        feed, is_device = tree.feeds.get(node), node in tree.devices
        shown: dict[QWidget, bool] = {
            **dict.fromkeys((self.volts, self.ohms, self.max_ma, self.short_ma), node == SUPPLY),
            **dict.fromkeys((self.metres, self.cable_type), feed is not None),
            self.name: node != SUPPLY and not is_device,
            self.source: node != SUPPLY,
            self.current: is_device,
            self.terminator: node in tree,
        }
        for field, visible in shown.items():
            self.form.setRowVisible(field, visible)
        self.title.setText("Supply" if node == SUPPLY else node)
        self.terminator.setChecked(node in tree.wiring.terminators)
        supply = tree.wiring.supply
        for field, value in (
            (self.volts, supply.volts),
            (self.ohms, supply.ohms),
            (self.max_ma, supply.max_ma),
        ):
            field.set_value(value)
        self.short_ma.set_value(tree.wiring.short_circuit_ma)
        self.short_ma.setPlaceholderText(f"{rules.short_circuit_ma:g}")
        self.name.setText(node)
        self.source.clear()
        self.source.setPlaceholderText("no cable")
        for other in (SUPPLY, *tree.feeds):
            if node not in tree.path(other):
                self.source.addItem("Supply" if other == SUPPLY else other, other)
        self.source.setCurrentIndex(self.source.findData(feed.parent) if feed else -1)
        if feed:
            self.metres.set_value(feed.cable.metres)
            self.cable_type.setCurrentText(feed.cable.type.upper())
        if is_device:
            self.current.set_value(find_device(segment, node).current_ma)
            self.current.setPlaceholderText(
                f"{next(d for d in budget.devices if d.tag == node).current_ma:g}"
            )

    def _set_short(self, milliamps: float | None) -> None:
        def change(segment: Segment) -> Segment:
            return replace(segment, wiring=replace(segment.wiring or Wiring(), short_circuit_ma=milliamps))

        self._edit("Change the short-circuit current", change)

    def _rename(self) -> None:
        old, new = self._node, self.name.text().strip()
        if self.name.isModified() and new != old:
            self.name.setModified(False)
            if self._edit(f"Rename {old}", lambda segment: edits.rename_box(segment, old, new)):
                self.renamed.emit(new)

    def _set_cable(self, **changes: Any) -> None:
        node = self._node

        def change(segment: Segment) -> Segment:
            feed = edits.tree_of(segment).feeds[node]
            cable = Cable(feed.parent, node, feed.cable.metres, feed.cable.type)
            return edits.set_feed(segment, replace(cable, **changes))

        self._edit(f"Change the cable to {node}", change)

    def _set_current(self, milliamps: float | None) -> None:
        def change(segment: Segment) -> Segment:
            return with_device(segment, replace(find_device(segment, self._node), current_ma=milliamps))

        self._edit(f"Change the current of {self._node}", change)

    def _set_terminator(self, present: bool) -> None:
        label = f"{'Add' if present else 'Remove'} a terminator"
        self._edit(label, lambda segment: edits.set_terminator(segment, self._node, present))
