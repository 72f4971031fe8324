"""A segment's link settings, its link masters and its address map."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QGridLayout, QTreeWidgetItem, QWidget

from fbconfig.design.compiler.link_settings import (
    SETTING_RANGES,
    derived_settings,
    link_settings,
    with_link_master,
    with_overrides,
)
from fbconfig.project.edits import find_device, set_address
from fbconfig.project.model import Device, Segment
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.words import address_text
from fbconfig_app.gui.design.address_map import AddressMap
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import (
    Cell,
    ElidedLabel,
    FormDialog,
    Label,
    NumberField,
    Row,
    Table,
    column,
    row,
    tooltip,
)
from fbconfig_app.gui.widgets.table import Item

FIELDS = {
    "slot_time": ("Slot time", "V(ST), in octets of 256 µs", 0, 0),
    "response_delay": ("Response delay", "V(MRD), in slot times", 1, 0),
    "inter_pdu_delay": ("Inter-PDU delay", "V(MID), in octets", 2, 0),
    "first_unpolled": ("First unpolled", "V(FUN): the address after those of the link masters", 0, 2),
    "unpolled_count": ("Unpolled count", "V(NUN): how many addresses are never polled", 1, 2),
}
"""By setting: its label, its help, and its row and column."""


class NetworkView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.fields: dict[str, NumberField] = {}
        self.primary = QComboBox()
        self.primary.setAccessibleName("Primary link master")
        self.primary.setToolTip("The link master that should be the LAS. The others back it up.")
        self.primary.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.devices = Table(["Link master", "Device", "Address", "Needs ST, MRD, MID"], "No devices.")
        self.map = AddressMap()
        left = QWidget()
        left.setLayout(column(self._form(), self.devices))
        hint = ElidedLabel(
            "An empty field is derived from the devices. Drag a device to change its address.", "muted"
        )
        heading, body = row(Label("Network", "title"), hint), row(left, self.map)
        heading.setStretch(1, 1)
        body.setSpacing(16)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        self.setLayout(column(heading, body, margin=12))
        self.primary.activated.connect(self._choose_primary)
        self.devices.itemChanged.connect(self._ticked, Qt.ConnectionType.QueuedConnection)
        self.devices.itemSelectionChanged.connect(lambda: self.map.select(self.devices.selected_key() or ""))
        self.devices.opened.connect(self._ask_address)
        self.map.picked.connect(lambda tag: self.devices.select_keys([tag]))
        self.map.moved.connect(lambda tag, address: workbench.attempt(lambda: self._move(tag, address)))
        self.setFocusProxy(self.devices)

    def _form(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setHorizontalSpacing(10)
        for name, (label, help_, line, place) in FIELDS.items():
            allowed = SETTING_RANGES[name]
            field = self.fields[name] = NumberField(
                label,
                minimum=allowed[0],
                maximum=allowed[-1],
                integer=True,
                hexadecimal=name == "first_unpolled",
                optional=True,
            )
            field.committed.connect(partial(self._override, name))
            caption = Label(label)
            caption.setToolTip(tooltip(help_))
            grid.addWidget(caption, line, place)
            grid.addWidget(field, line, place + 1)
        grid.addWidget(Label("Primary LAS"), 2, 2)
        grid.addWidget(self.primary, 2, 3)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(3, 3)
        return grid

    def refresh(self) -> None:
        resolved = self.workbench.document.resolved(self.node.segment)
        segment, settings, derived = resolved.segment, link_settings(resolved), derived_settings(resolved)
        for name, field in self.fields.items():
            given = getattr(segment.network, name)
            value = getattr(settings if given is None else derived, name)
            field.set_value(given)
            field.setPlaceholderText(address_text(value) if name == "first_unpolled" else str(value))
        masters = [device.tag for device in segment.devices if device.link_master]
        self.primary.clear()
        for tag in dict.fromkeys(["", *masters, segment.network.primary]):
            self.primary.addItem(tag or "The interface", tag)
        self.primary.setCurrentIndex(self.primary.findData(segment.network.primary))
        devices = sorted(segment.devices, key=lambda device: device.address or 0)
        self.devices.set_rows(_row(resolved, device) for device in devices)
        self.map.show_link(segment.devices, settings.unpolled, segment.hosts)

    def reveal(self, part: str) -> None:
        self.devices.select_keys([part])

    def _edit(self, label: str, edit: Callable[[Segment], Segment]) -> None:
        self.workbench.edit_segment(label, self.node.segment, edit)

    def _override(self, name: str, value: int | None) -> None:
        self._edit(f"Set {FIELDS[name][0].lower()}", lambda segment: with_overrides(segment, {name: value}))

    def _choose_primary(self) -> None:
        tag = self.primary.currentData()
        self._edit(
            "Choose the LAS", lambda segment: replace(segment, network=replace(segment.network, primary=tag))
        )

    def _ticked(self, item: QTreeWidgetItem) -> None:
        is_master = item.checkState(0) == Qt.CheckState.Checked
        if isinstance(item, Item) and item.row.checked not in (None, is_master):
            tag = str(item.row.key)
            label = f"Make {tag} a {'link master' if is_master else 'basic device'}"
            self._edit(label, lambda segment: with_link_master(segment, tag, is_master))

    def _ask_address(self, tag: str) -> None:
        now = find_device(self.workbench.document.segment(self.node.segment), tag).address
        address = NumberField("The address", now, hexadecimal=True)
        dialog = FormDialog(self, f"Address of {tag}", "Set", lambda: self._move(tag, int(address.number())))
        dialog.form.addRow("Address", address)
        dialog.open()

    def _move(self, tag: str, address: int) -> None:
        edit = partial(set_address, tag=tag, address=address)
        self.workbench.document.edit_segment(
            f"Move {tag} to {address_text(address)}", self.node.segment, edit
        )


def _row(resolved: ResolvedSegment, device: Device) -> Row:
    device_type = next((found.type for found in resolved.devices if found.device is device), None)
    can_be = device.link_master or (device_type is not None and device_type.link_master)
    role: str | Cell = Cell("Basic" if can_be else "Basic only", "muted")
    if device.link_master:
        role = "Primary" if resolved.segment.network.primary == device.tag else "Backup"
    timing = device_type.timing if device_type else None
    needs = (timing.slot_time, timing.response_delay, timing.inter_pdu_delay) if timing else ()
    cells = (
        role,
        device.tag,
        Cell("none", "error") if device.address is None else address_text(device.address),
        Cell(", ".join(str(figure or "?") for figure in needs), "muted"),
    )
    return Row(cells, device.tag, checked=device.link_master if can_be else None)
