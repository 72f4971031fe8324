"""Adding a device, its properties, its type, and the blocks that it can instantiate."""

import logging
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.project import edits
from fbconfig.project.model import Device, Project, Segment
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Cell, FormDialog, Label, NumberField, Row, SearchField, Table, column

_log = logging.getLogger(__name__)

FIRST_TAG = "DEV-101"


class TypeChooser(QWidget):
    def __init__(self, library: Library, key: str = "") -> None:
        super().__init__()
        self._types = library.list()
        self.search = SearchField("Vendor, model or type")
        self.table = Table(
            ["Model", "Vendor", "Type"], "No device type matches. Add its files to the library."
        )
        self.table.setMinimumSize(560, 150)
        self.setLayout(column(self.search, self.table))
        self.search.steer(self.table)
        self.search.textChanged.connect(self._show)
        self._show()
        self.table.select_keys([key])

    def key(self) -> str:
        if key := self.table.selected_key():
            return str(key)
        raise InputError("Choose a device type.")

    def _show(self) -> None:
        found = [t for t in self._types if self.search.matches(t.vendor, t.model, t.key)]
        self.table.set_rows(Row([t.model, t.vendor, Cell(t.key, "muted")], t.key) for t in found)
        if self.search.text() and not self.table.selected_keys():
            self.table.select_keys([summary.key for summary in found[:1]])


class DeviceFields:
    """What adding a device and its properties share."""

    def __init__(self, dialog: FormDialog, device: Device) -> None:
        self.tag = QLineEdit(device.tag)
        self.description = QLineEdit(device.description)
        self.address = NumberField("The address", device.address, hexadecimal=True)
        self.address.setToolTip("From 0x14 to 0xF7, or 20 to 247.")
        self.link_master = QCheckBox("&Link master: it can take over the schedule")
        self.link_master.setChecked(device.link_master)
        dialog.form.addRow("&Tag", self.tag)
        dialog.form.addRow("&Description", self.description)
        dialog.form.addRow("&Address", self.address)
        dialog.form.addRow("", self.link_master)
        self.tag.selectAll()

    def offer_link_master(self, possible: bool) -> None:
        self.link_master.setEnabled(possible)
        self.link_master.setChecked(possible and self.link_master.isChecked())


class AddDeviceDialog(FormDialog):
    def __init__(self, workbench: Workbench, segment: Segment, key: str) -> None:
        super().__init__(workbench, f"Add a device to {segment.name}", "Add", self._add)
        self._workbench, self._segment, self._key = workbench, segment, key
        self._library = workbench.document.library
        self.types = (
            None if key else TypeChooser(self._library, segment.devices[-1].type if segment.devices else "")
        )
        if self.types:
            self.form.addRow(self.types)
            self.types.table.itemSelectionChanged.connect(self._type_chosen)
            self.types.table.opened.connect(lambda: self.fields.tag.setFocus())
        else:
            self.form.addRow("Type", Label(f"{self._library.get(key).title} ({key})"))
        alike = [device.tag for device in segment.devices if key in ("", device.type)]
        last = alike[-1] if alike else FIRST_TAG
        tag = edits.free_name(last, edits.plant_tags(workbench.document.project))
        self.fields: DeviceFields = DeviceFields(self, Device(tag, key, edits.free_address(segment)))
        self.fields.link_master.toggled.connect(self._propose_address)
        self._type_chosen()

    def _type_chosen(self) -> None:
        try:
            possible = self._library.get(self.types.key() if self.types else self._key).link_master
        except InputError as error:
            _log.info("The device's type is not known, so it is not offered as a link master: %s", error)
            possible = False
        self.fields.offer_link_master(possible)

    def _propose_address(self, link_master: bool) -> None:
        if not self.fields.address.isModified():
            self.fields.address.set_value(edits.free_address(self._segment, link_master))

    def _add(self) -> None:
        fields, document = self.fields, self._workbench.document
        device = Device(
            tag=edits.checked_tag(fields.tag.text(), edits.plant_tags(document.project)),
            type=self._library.get(self.types.key() if self.types else self._key).key,
            address=int(fields.address.number()),
            description=fields.description.text().strip(),
            link_master=fields.link_master.isChecked(),
        )
        document.edit_segment(f"Add {device.tag}", self._segment.name, lambda s: edits.add_device(s, device))
        self._workbench.selection.set([Node(Kind.DEVICE, self._segment.name, device.tag)])


def add_device(workbench: Workbench, segment: str, key: str = "") -> None:
    """Open the dialog that adds a device. Without a type's key, it asks for one."""
    AddDeviceDialog(workbench, workbench.document.segment(segment), key).open()


def edit_device(workbench: Workbench, node: Node) -> None:
    document = workbench.document
    device = edits.find_device(document.segment(node.segment), node.name)
    known = next((d.type for d in document.resolved(node.segment).devices if d.device is device), None)

    def change(project: Project) -> Project:
        changed = replace(
            device,
            description=fields.description.text().strip(),
            link_master=fields.link_master.isChecked(),
            device_id=device_id.text().strip(),
            current_ma=current.value(),
        )
        segment = edits.with_device(edits.find_segment(project, node.segment), changed)
        if fields.address.isModified() or device.address is not None:
            address = int(fields.address.number())
            segment = (
                segment if address == device.address else edits.set_address(segment, device.tag, address)
            )
        if segment.network.primary == device.tag and not changed.link_master:
            segment = replace(segment, network=replace(segment.network, primary=""))
        return edits.rename_device(
            edits.with_segment(project, segment), node.segment, device.tag, fields.tag.text()
        )

    dialog = FormDialog(
        workbench, f"Device {device.tag}", "OK", lambda: document.edit(f"Edit {device.tag}", change)
    )
    fields = DeviceFields(dialog, device)
    fields.offer_link_master(device.link_master or known is None or known.link_master)
    device_id = QLineEdit(
        device.device_id, maxLength=32, placeholderText="Set when a live device is assigned"
    )
    usual = (
        f"{known.current_ma:g}, as its type says" if known and known.current_ma else "Its type does not say"
    )
    current = NumberField("The current", device.current_ma, minimum=0, optional=True, placeholder=usual)
    dialog.form.addRow("Device &id", device_id)
    dialog.form.addRow("&Current in mA", current)
    dialog.open()


def change_type(workbench: Workbench, node: Node) -> None:
    document = workbench.document
    types = TypeChooser(document.library, edits.find_device(document.segment(node.segment), node.name).type)
    losses = Table(["What does not fit, and is taken out"], "Everything fits.")
    losses.setMinimumHeight(120)

    def changed(segment: Segment) -> tuple[Segment, list[str]]:
        return edits.change_type(segment, node.name, types.key(), document.library)

    def preview() -> None:
        try:
            losses.set_rows([Cell(line, "warning")] for line in changed(document.segment(node.segment))[1])
        except InputError as error:
            losses.set_rows([[Cell(explain(error), "error")]])

    def apply() -> None:
        segment, lost = changed(document.segment(node.segment))
        document.edit_segment(f"Change the type of {node.name}", node.segment, lambda _: segment)
        for line in lost:
            workbench.log(line, "warning")

    dialog = FormDialog(workbench, f"Change the type of {node.name}", "Change", apply)
    dialog.form.addRow(types)
    dialog.form.addRow(losses)
    types.table.itemSelectionChanged.connect(preview)
    dialog.open()


def add_block(workbench: Workbench, node: Node) -> None:
    document = workbench.document
    device_type = document.library.get(edits.find_device(document.segment(node.segment), node.name).type)
    if not device_type.instantiable:
        raise InputError(f"{device_type.model} has a fixed set of blocks, and cannot instantiate more.")
    kinds, tag = QComboBox(), QLineEdit(placeholderText="Optional")
    for block in device_type.instantiable:
        kinds.addItem(f"{block.kind} · {block.label}", block.kind)

    def add(project: Project) -> Project:
        segment = edits.find_segment(project, node.segment)
        segment, slot = edits.add_block(segment, node.name, device_type, kinds.currentData())
        return edits.rename_block(
            edits.with_segment(project, segment), node.segment, node.name, slot, tag.text()
        )

    label = f"Add a block to {node.name}"
    dialog = FormDialog(workbench, label, "Add", lambda: document.edit(label, add))
    dialog.form.addRow("&Kind", kinds)
    dialog.form.addRow("&Tag", tag)
    dialog.open()
