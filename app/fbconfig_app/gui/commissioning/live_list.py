"""The live list beside the project."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSplitter, QWidget

from fbconfig.online.commissioning.plan import Request
from fbconfig.online.live.live_list import Node, free_default_addresses
from fbconfig.online.live.live_match import MISSING_HINT, Match, match
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, Capability
from fbconfig_app.gui.commissioning import actions
from fbconfig_app.gui.commissioning.bench import open_device
from fbconfig_app.gui.commissioning.live_tables import Events, Nodes, Places
from fbconfig_app.gui.commissioning.watcher import Watcher
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Banner, ElidedLabel, Label, button, column, row, tool_button

DRAG_HINT = "Drag a device from the bus onto its place in the project, or select both and press Assign."
BENCH_HINT = "Double-click a device to see and change its blocks."


class LiveListView(View):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.watcher = Watcher.of(workbench)
        self._matches: list[Match] = []
        self.places, self.nodes, self.events = Places(), Nodes(), Events()
        self.defaults, self.detail, self.banner = Label("", "muted"), ElidedLabel("", "muted"), Banner()
        self.commission = button(
            "Commission all…", lambda: self._commission(Request()), "auto-fix", "primary"
        )
        self.assign = button(
            "Assign…", lambda: self._assign(self.places.selected_key(), self._node.device_id), "arrow-left"
        )
        self.open = button("Open", lambda: self._open(self._node), "open-in-app")
        self.set_identity = button("Tag and address…", self._set_identity)
        self.clear_address = button(
            "Clear address…", lambda: actions.clear_identity(workbench, self._node, True)
        )
        self.clear_tag = button("Clear both…", lambda: actions.clear_identity(workbench, self._node, False))
        self.decommission = button("Decommission…", self._decommission)
        self._lay_out()
        self.watcher.changed.connect(self.refresh)
        self.nodes.opened.connect(self._open)
        self.places.opened.connect(lambda tag: workbench.navigate(tag, workbench.connection.segment))
        self.places.dropped.connect(self._dropped)
        for table in (self.places, self.nodes):
            table.itemSelectionChanged.connect(self._show_selection)

    def _lay_out(self) -> None:
        self._project_side = _panel(Label("In the project", "heading"), self.places)
        sides = _splitter(
            Qt.Orientation.Horizontal, self._project_side, _panel(Label("On the bus", "heading"), self.nodes)
        )
        sides.setSizes([380, 680])
        upper = QWidget()
        on_node = (self.open, self.set_identity, self.clear_address, self.clear_tag, self.decommission)
        upper.setLayout(layout := column(sides, self.detail, row(self.assign, None, *on_node)))
        layout.setStretch(0, 1)
        whole = _splitter(Qt.Orientation.Vertical, upper, self.events)
        whole.setSizes([370, 100])
        whole.setCollapsible(1, True)
        again = tool_button("refresh", "Ask every device again", self.watcher.recheck)
        heading = row(Label("Live list", "title"), None, self.defaults, again, self.commission)
        self.setLayout(layout := column(heading, whole, self.banner, margin=12))
        layout.setStretch(1, 1)

    def refresh(self) -> None:
        connection, watcher = self.workbench.connection, self.watcher
        resolved = self.workbench.document.resolved(connection.segment) if connection.segment else None
        self._matches = match(resolved, watcher.nodes) if watcher.scanned else []
        self.nodes.empty = "Looking…" if connection.online else "The window is offline. Connect to a bus."
        self.places.empty = "The segment has no devices." if watcher.scanned else "Looking…"
        self.places.show_matches(self._matches)
        self.nodes.show_matches(self._matches, watcher.history, resolved is not None)
        self.events.show_events(watcher.history.events)
        for widget in (self._project_side, self.assign, self.commission):
            widget.setVisible(resolved is not None)
        taken = len(DEFAULT_ADDRESSES) - free_default_addresses(watcher.nodes)
        self.defaults.setText(
            f"Default addresses taken: {taken} of {len(DEFAULT_ADDRESSES)}" * watcher.scanned
        )
        full = "All four default addresses are taken. More devices may be waiting: assign these first."
        self.banner.show_message(watcher.problem or full * (taken == len(DEFAULT_ADDRESSES)), "warning")
        self._show_selection()

    @property
    def _node(self) -> Node:
        node: Node = self.nodes.selected_key()
        return node

    def _show_selection(self) -> None:
        session = self.workbench.connection.session
        node, tag = self.nodes.selected_key(), self.places.selected_key()
        can = session.bus.capabilities if session else frozenset()
        may_set, may_commission = (
            Capability.ADDRESSING in can,
            can >= {Capability.MANAGEMENT, Capability.WRITE},
        )
        is_device = bool(node and node.device_id and not node.is_host)
        changeable = may_set and is_device
        self.commission.setEnabled(may_commission)
        self.nodes.setDragEnabled(may_commission and bool(self.workbench.connection.segment))
        self.assign.setEnabled(may_commission and is_device and tag is not None)
        self.open.setEnabled(is_device and (may_set or not node.at_default_address))
        self.set_identity.setEnabled(changeable)
        self.clear_address.setEnabled(changeable and not node.at_default_address)
        self.clear_tag.setEnabled(changeable and bool(node.tag))
        self.decommission.setEnabled(changeable and not node.at_default_address)
        self.detail.setText(self._about(tag, node) or self._hint(may_set))

    def _about(self, tag: str | None, node: Node | None) -> str:
        chosen = [m for m in self._matches if m.planned and m.planned.device.tag == tag]
        chosen += [m for m in self._matches if node and m.node == node and m not in chosen]
        unseen = MISSING_HINT if node is None and any(m.node is None for m in chosen) else ""
        return " ".join(m.detail for m in chosen if m.detail) or unseen

    def _hint(self, may_set: bool) -> str:
        connection = self.workbench.connection
        if connection.session and not may_set:
            return connection.session.bus.limitation
        return DRAG_HINT if connection.segment else BENCH_HINT

    def _dropped(self, tag: str, device_id: str) -> None:
        """A dialog must not open while the drag still holds the mouse."""
        QTimer.singleShot(0, self, lambda: self._assign(tag, device_id))

    def _assign(self, tag: str, device_id: str) -> None:
        self._commission(Request({tag: device_id}, [tag]))

    def _commission(self, request: Request) -> None:
        self.workbench.attempt(lambda: actions.commission_devices(self.workbench, request))

    def _open(self, node: Node) -> None:
        if self.open.isEnabled():
            open_device(self.workbench, node, self.watcher.nodes)

    def _set_identity(self) -> None:
        actions.IdentityDialog(self.workbench, self._node, self.watcher.nodes).open()

    def _decommission(self) -> None:
        node = self._node
        actions.decommission_node(self.workbench, lambda _: node)


def _panel(*parts: QWidget) -> QWidget:
    panel = QWidget()
    panel.setLayout(column(*parts))
    return panel


def _splitter(orientation: Qt.Orientation, *parts: QWidget) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=10)
    splitter.setStyleSheet("QSplitter::handle { background: transparent; }")
    for part in parts:
        splitter.addWidget(part)
    return splitter
