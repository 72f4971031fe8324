"""The dialogs of the power view. Each changes one segment's wiring."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit

from fbconfig.design.power import DISCLAIMER, edits
from fbconfig.design.power.network import SUPPLY
from fbconfig.design.power.safety import CONCEPTS, DEVICE_FIGURES, GROUPS, SUPPLY_FIGURES
from fbconfig.library.values.plain import Plain
from fbconfig.project.edits import find_device
from fbconfig.project.model import Cable, Segment, Supply, Wiring
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label, NumberField


class PowerDialogs:
    def __init__(self, workbench: Workbench, segment: str) -> None:
        self._workbench, self._name = workbench, segment

    @property
    def _segment(self) -> Segment:
        return self._workbench.document.segment(self._name)

    def _dialog(self, title: str, verb: str, edit: Callable[[Segment], Segment]) -> FormDialog:
        document = self._workbench.document
        return FormDialog(
            self._workbench, title, verb, lambda: document.edit_segment(title, self._name, edit)
        )

    def lay_out(self) -> None:
        volts = NumberField("The voltage", Supply().volts, minimum=0)
        trunk, spur = (
            NumberField("The trunk's length", minimum=0),
            NumberField("The spurs' length", minimum=0),
        )
        dialog = self._dialog(
            "Add the wiring",
            "Add",
            lambda segment: edits.lay_out(segment, Supply(volts.number()), trunk.number(), spur.number()),
        )
        dialog.form.addRow(Label("A trunk to one junction box, with a spur to each device.", "muted"))
        for label, field in (("Supply, V", volts), ("Trunk, m", trunk), ("Each spur, m", spur)):
            dialog.form.addRow(label, field)
        dialog.open()

    def add_box(self, selected: str) -> None:
        tree = edits.tree_of(self._segment)
        boxes = [node for node in (SUPPLY, *tree.feeds) if node not in tree.devices]
        name, source = QLineEdit(edits.free_box_name(self._segment)), QComboBox()
        metres = NumberField("The length", minimum=0)
        source.addItems(boxes)
        source.setCurrentText(selected if selected in boxes[1:] else boxes[-1])
        dialog = self._dialog(
            "Add a junction box",
            "Add",
            lambda segment: edits.add_box(segment, name.text(), source.currentText(), metres.number()),
        )
        for label, field in (("Cable, m", metres), ("Fed from", source), ("Name", name)):
            dialog.form.addRow(label, field)
        dialog.open()

    def add_spur(self, node: str, source: str) -> None:
        metres = NumberField("The length", minimum=0)
        dialog = self._dialog(
            f"Wire {node} from {source}",
            "Wire",
            lambda segment: edits.set_feed(segment, Cable(source, node, metres.number())),
        )
        dialog.form.addRow("Cable, m", metres)
        dialog.open()

    def supply_safety(self) -> None:
        given = (self._segment.wiring or Wiring()).supply.safety
        concept, group = (
            _choice(("None", *CONCEPTS), given.get("concept")),
            _choice(GROUPS, given.get("group")),
        )
        fields = _fields(SUPPLY_FIGURES, given)

        def edit(segment: Segment) -> Segment:
            wiring = segment.wiring or Wiring()
            safety = {"concept": concept.currentText(), "group": group.currentText(), **_values(fields)}
            supply = replace(wiring.supply, safety=safety if concept.currentIndex() else {})
            return replace(segment, wiring=replace(wiring, supply=supply))

        def enable() -> None:
            for field in (group, *fields.values()):
                field.setEnabled(concept.currentIndex() > 0)

        dialog = self._dialog("Intrinsic safety of the supply", "Set", edit)
        dialog.form.addRow("Concept", concept)
        dialog.form.addRow("Gas group", group)
        concept.currentIndexChanged.connect(enable)
        enable()
        _open(dialog, SUPPLY_FIGURES, fields)

    def device_safety(self, tag: str) -> None:
        chosen = find_device(self._segment, tag)
        fields = _fields(DEVICE_FIGURES, chosen.safety)
        alike = QCheckBox("For every device of this type on the segment")

        def edit(segment: Segment) -> Segment:
            devices = (
                replace(device, safety=_values(fields))
                if device.tag == tag or (alike.isChecked() and device.type == chosen.type)
                else device
                for device in segment.devices
            )
            return replace(segment, devices=tuple(devices))

        _open(self._dialog(f"Intrinsic safety of {tag}", "Set", edit), DEVICE_FIGURES, fields, alike)


def _choice(choices: tuple[str, ...], chosen: Plain | None) -> QComboBox:
    box = QComboBox()
    box.addItems(list(choices))
    box.setCurrentIndex(
        next((n for n, text in enumerate(choices) if text.casefold() == str(chosen).casefold()), 0)
    )
    return box


def _fields(figures: Mapping[str, tuple[str, str]], given: Mapping[str, Plain]) -> dict[str, NumberField]:
    fields = {key: NumberField(symbol, minimum=0, optional=True) for key, (symbol, _) in figures.items()}
    for key, field in fields.items():
        field.setText(str(given.get(key, "")))
    return fields


def _values(fields: Mapping[str, NumberField]) -> dict[str, Plain]:
    return {key: value for key, field in fields.items() if (value := field.value()) is not None}


def _open(
    dialog: FormDialog,
    figures: Mapping[str, tuple[str, str]],
    fields: Mapping[str, NumberField],
    *more: QCheckBox,
) -> None:
    for key, (symbol, unit) in figures.items():
        dialog.form.addRow(f"{symbol}, {unit}", fields[key])
    for widget in (*more, Label(f"From the certificate. {DISCLAIMER}", "muted")):
        dialog.form.addRow(widget)
    dialog.open()
