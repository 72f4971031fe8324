"""A live device's block headers and management objects, and any of its objects by index."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QSplitter

from fbconfig.online.live.live_list import Node as LiveNode
from fbconfig.online.live.live_list import identify_all, live_device
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.information import BLOCKS, Fact, read_information
from fbconfig.protocol.bus import Capability, SmState, Vfd
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.maintenance.object_panel import ObjectPanel
from fbconfig_app.gui.widgets import Banner, Cell, Label, Row, Table, column, row, tool_button


class InformationView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        selected = workbench.selection.current(Kind.DEVICE)
        self._wanted = selected.name if selected else ""
        self._session: Session | None = None
        self._places: dict[str, tuple[Vfd, int]] = {}
        self.device = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.device.setAccessibleName("Device")
        self.problem = Banner()
        self.table = Table(["Object", "Index", "Value"], "No device is running on the bus.", multiple=True)
        self.objects = ObjectPanel(workbench)
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(self.table)
        halves.addWidget(self.objects)
        halves.setSizes([500, 400])
        again = tool_button("refresh", "Read again", self._read)
        heading = row(Label("Device information", "title"), None, self.device, again)
        self.setLayout(layout := column(heading, self.problem, halves, margin=12))
        layout.setStretchFactor(halves, 1)
        self.setFocusProxy(self.table)
        self.device.textActivated.connect(self._choose)
        self.table.itemSelectionChanged.connect(self._show_selected)
        workbench.connection.devices_changed.connect(self._read)

    def refresh(self) -> None:
        if self._session is not self.workbench.connection.session:
            self._read()

    def _choose(self, tag: str) -> None:
        self._wanted = tag
        self.objects.set_device("")
        self._read()

    def _read(self) -> None:
        self._session = self.workbench.connection.session
        self.workbench.connection.submit(_running_nodes, self._offer, self._lost, self)

    def _offer(self, nodes: list[LiveNode]) -> None:
        """Objects can be read by index even in a node whose facts cannot."""
        chosen = next((node for node in nodes if node.tag == self._wanted), next(iter(nodes), None))
        self.device.clear()
        self.device.addItems([node.tag for node in nodes])
        self.device.setCurrentText(chosen.tag if chosen else "")
        self.objects.set_device(chosen.device_id if chosen else "")
        self.workbench.connection.submit(
            lambda session: read_information(live_device(session, chosen)) if chosen else {},
            self._show,
            self._failed,
            self,
        )

    def _show(self, found: dict[str, list[Fact]]) -> None:
        self.problem.clear()
        self._places = {
            fact.name: (Vfd.FUNCTION_BLOCKS if heading == BLOCKS else Vfd.MANAGEMENT, fact.index)
            for heading, facts in found.items()
            for fact in facts
        }
        self.table.set_rows(
            Row([Cell(name, bold=True)], name, list(map(_row, facts))) for name, facts in found.items()
        )

    def _show_selected(self) -> None:
        if place := self._places.get(self.table.selected_key()):
            self.objects.show_object(place[0], str(place[1]))

    def _lost(self, error: Exception) -> None:
        self.objects.set_device("")
        self._failed(error)

    def _failed(self, error: Exception) -> None:
        self.table.set_rows([])
        self.problem.show_message(explain(error), "warning")


def _running_nodes(session: Session) -> list[LiveNode]:
    """The field devices come first, and the interfaces only where their objects can be reached."""
    has_hosts = Capability.MANAGEMENT in session.bus.capabilities
    nodes = (node for node in identify_all(session.bus) if node.identity.state is SmState.OPERATIONAL)
    return sorted((node for node in nodes if has_hosts or not node.is_host), key=lambda node: node.is_host)


def _row(fact: Fact) -> Row:
    parts = [Row([Cell(name, "muted"), "", text]) for name, text in fact.parts.items()]
    return Row([fact.name, Cell(str(fact.index), "muted"), fact.text], fact.name, parts, expanded=False)
