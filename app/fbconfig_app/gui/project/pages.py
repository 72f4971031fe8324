"""The pages of a segment and of a device: what they hold, and the way to everything else about them."""

import logging
from collections.abc import Iterable
from functools import partial

from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLayout, QWidget

from fbconfig.design.findings import Finding
from fbconfig.errors import FbconfigError
from fbconfig.library.menu_roots import has_menus
from fbconfig.project.model import Device, Loop
from fbconfig.project.resolve import ResolvedBlock, ResolvedDevice
from fbconfig.words import address_text
from fbconfig_app.gui.frame.nodes import DEVICE_TYPE_MIME, KIND_ICONS, Kind, Node, device_type_from_mime
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.menus.switch import MenuSwitch
from fbconfig_app.gui.problems import severities
from fbconfig_app.gui.project.device_dialogs import add_device
from fbconfig_app.gui.project.node_table import NodeTable
from fbconfig_app.gui.widgets import (
    Banner,
    Cell,
    ElidedLabel,
    Label,
    Row,
    SearchField,
    column,
    row,
    tool_button,
)

_log = logging.getLogger(__name__)


class Figures(QWidget):
    """A line of cards, each with a value over its name."""

    def __init__(self, *names: str) -> None:
        super().__init__()
        self.values = {name: ElidedLabel("", "heading") for name in names}
        self.setLayout(layout := row())
        for name, value in self.values.items():
            card, inner = QFrame(), column(value, ElidedLabel(name, "muted"))
            card.setProperty("look", "card")
            inner.setContentsMargins(10, 5, 10, 5)
            inner.setSpacing(0)
            card.setLayout(inner)
            layout.addWidget(card, 1)

    def show_values(self, *texts: str) -> None:
        for label, text in zip(self.values.values(), texts, strict=True):
            label.setText(text)


class Page(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.subtitle = ElidedLabel("", "muted")
        workbench.document.findings_changed.connect(self._findings_changed)

    def heading(self, **commands: str) -> QHBoxLayout:
        layout = row(Label(self.node.label, "title"), self.subtitle, self.buttons(**commands))
        layout.setStretch(1, 1)
        return layout

    def buttons(self, **commands: str) -> QLayout:
        """Make buttons for commands on this page's node.

        Each keyword is a command's name, with `_` for `-`, and its value is the button's text.
        """
        layout = row()
        layout.setSpacing(2)
        for key, text in commands.items():
            if command := self.workbench.commands.all.get(name := key.replace("_", "-")):
                widget = tool_button("circle-small", command.action.toolTip(), partial(self._run, name), text)
                widget.setIcon(command.action.icon())
                layout.addWidget(widget)
        return layout

    def problems(self, *names: str) -> Cell:
        found: Iterable[Finding] = (f for name in names for f in self._subjects.get(name, ()))
        cell = severities.summary(found)
        return cell if cell.tone != "muted" else Cell("")

    def refresh(self) -> None:
        self.findings = [f for f in self.workbench.document.findings if f.segment in ("", self.node.segment)]
        self._subjects = severities.by_subject(self.findings)

    def _run(self, name: str) -> None:
        self.workbench.selection.set([self.node])
        self.workbench.commands[name].trigger()

    def _findings_changed(self) -> None:
        if self.workbench.views.current is self and self.workbench.exists(self.node):
            self.refresh()


class SegmentPage(Page):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.figures = Figures("Devices", "Loops", "Macrocycle", "Scheduled bus time", "Checks")
        self.devices = NodeTable(
            workbench,
            ["Device", "Address", "Model", "Description", "Problems"],
            "Drag a device here from the library, or choose Add device.",
            node,
        )
        self.loops = NodeTable(
            workbench,
            ["Loop", "Period", "Blocks", "Problems"],
            "A loop holds the blocks that run, and their wires. Start one from a template, or empty.",
            node,
        )
        layout = column(
            self.heading(schedule="Schedule", network="Network", power="Power", properties="Properties"),
            self.figures,
            row(Label("Devices", "heading"), None, self.buttons(add_device="Add device")),
            self.devices,
            row(
                Label("Loops", "heading"),
                None,
                self.buttons(loop_from_template="From a template", add_loop="Add loop"),
            ),
            self.loops,
            margin=12,
        )
        layout.setSpacing(6)
        layout.setStretch(3, 3)
        layout.setStretch(5, 2)
        self.setLayout(layout)
        self.setAcceptDrops(True)
        self.setFocusProxy(self.devices)

    def refresh(self) -> None:
        super().refresh()
        resolved = self.workbench.document.resolved(self.node.segment)
        segment, models = resolved.segment, {d.device.tag: d.type.model for d in resolved.devices}
        self.subtitle.setText(segment.description)
        checks = severities.summary(f for f in self.findings if f.segment).text
        self.figures.show_values(str(len(segment.devices)), str(len(segment.loops)), *self._timing(), checks)
        self.devices.set_rows(self._device_row(device, models.get(device.tag)) for device in segment.devices)
        self.loops.set_rows(map(self._loop_row, segment.loops))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(DEVICE_TYPE_MIME))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        key = device_type_from_mime(event.mimeData())
        self.workbench.attempt(lambda: add_device(self.workbench, self.node.segment, key))

    def _timing(self) -> tuple[str, str]:
        if not self.workbench.document.segment(self.node.segment).loops:
            return "–", "–"
        try:
            schedule = self.workbench.document.schedule(self.node.segment)
        except FbconfigError as error:
            _log.info("%s has no schedule to show: %s", self.node.segment, error)
            return "No schedule", "–"
        return f"{schedule.macrocycle_ms:g} ms", f"{schedule.bus_load:.0%}"

    def _device_row(self, device: Device, model: str | None) -> Row:
        cells = (
            Cell(device.tag, None, KIND_ICONS[Kind.DEVICE], "accent"),
            (address_text(device.address, decimal=True) or "No address")
            + (" · link master" if device.link_master else ""),
            model or Cell(f"{device.type} is not in the library", "error"),
            device.description,
            self.problems(device.tag, *(block.tag for block in device.blocks.values())),
        )
        return Row(cells, Node(Kind.DEVICE, self.node.segment, device.tag))

    def _loop_row(self, loop: Loop) -> Row:
        cells = (
            Cell(loop.name, None, KIND_ICONS[Kind.LOOP], "accent", tip=loop.description),
            f"{loop.period_ms} ms",
            ", ".join(loop.blocks),
            self.problems(loop.name, f"{self.node.segment} {loop.name}", *loop.blocks),
        )
        return Row(cells, Node(Kind.LOOP, self.node.segment, loop.name))


class DevicePage(Page):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.figures = Figures("Vendor", "Model", "Type", "Address", "Class", "Device id")
        self._known: ResolvedDevice | None = None
        self.banner = Banner()
        self.blocks = NodeTable(
            workbench, ["Block", "Tag", "Function", "Loop", "Execution", "Settings", "Problems"], "", node
        )
        overview = QWidget()
        add = row(Label("Blocks", "heading"), None, self.buttons(add_block="Add block"))
        overview.setLayout(layout := column(self.figures, self.banner, add, self.blocks))
        overview.setFocusProxy(self.blocks)
        layout.setSpacing(6)
        self.search = SearchField("Search menus and parameters")
        self.search.setFixedWidth(230)
        self.menus = MenuSwitch(workbench, overview, "Overview", self.search)
        self.table = tool_button(
            "table", "Open the table of this menu's block", self._open_table, "Parameters"
        )
        heading = self.heading(entries="VCRs and links", change_type="Change type", properties="Properties")
        self.setLayout(
            layout := column(
                heading, row(self.menus.tabs, None, self.table, self.search), self.menus, margin=12
            )
        )
        layout.setSpacing(6)
        layout.setStretch(2, 1)
        self.setFocusProxy(self.menus)
        self.menus.turned.connect(self._show_tools)
        self.menus.table_wanted.connect(self._open_table)

    def refresh(self) -> None:
        super().refresh()
        resolved = self.workbench.document.resolved(self.node.segment)
        device = next(d for d in resolved.segment.devices if d.tag == self.node.name)
        known = next((d for d in resolved.devices if d.device is device), None)
        self.subtitle.setText(device.description)
        self.figures.show_values(
            known.type.vendor if known else "–",
            known.type.model if known else "–",
            device.type,
            address_text(device.address, decimal=True) or "No address",
            "Link master" if device.link_master else "Basic device",
            device.device_id or "Not assigned",
        )
        missing = (p.message for p in resolved.problems if p.where == device.tag and p.code == "unknown-type")
        self.banner.show_message(next(missing, ""))
        self.blocks.set_rows(self._block_rows(known) if known else [])
        self._known = known
        self._offer_menus(known)

    def closing(self) -> None:
        self.menus.closing()

    def _offer_menus(self, known: ResolvedDevice | None) -> None:
        from fbconfig_app.gui.parameters.live_values import Address

        segment, tag = self.node.segment, self.node.name
        address = Address("", tag) if self.workbench.connection.reaches(segment) else None
        self.menus.offer(known is not None and has_menus(known.type), (segment, tag), address)

    def _show_tools(self) -> None:
        for widget in (self.table, self.search):
            widget.setVisible(self.menus.shows_menus)

    def _open_table(self, slot: str = "", name: str = "") -> None:
        blocks = self._known.blocks if self._known else {}
        slot = slot or (self.menus.browser.slot if self.menus.browser else "")
        if block := blocks.get(slot) or next(iter(blocks.values()), None):
            self.workbench.show_node(Node(Kind.BLOCK, self.node.segment, block.name), name or "MODE_BLK")

    def _block_rows(self, device: ResolvedDevice) -> Iterable[Row]:
        loops = self.workbench.document.resolved(self.node.segment).loop_of
        return (self._block_row(block, loops.get(block.name)) for block in device.blocks.values())

    def _block_row(self, block: ResolvedBlock, loop: Loop | None) -> Row:
        cells = (
            Cell(block.slot, None, KIND_ICONS[Kind.BLOCK], "accent"),
            Cell(block.block.tag, bold=True),
            block.type.label,
            loop.name if loop else "",
            f"{block.type.execution_ms:g} ms" if block.type.is_function_block else "",
            str(len(block.block.parameters) or ""),
            self.problems(block.name),
        )
        return Row(cells, Node(Kind.BLOCK, self.node.segment, block.name))
