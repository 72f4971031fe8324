"""A live device's block headers and management objects, for reading."""

from PySide6.QtWidgets import QComboBox

from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.information import Fact, read_information
from fbconfig.protocol.bus import SmState
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Banner, Cell, Label, Row, Table, column, row, tool_button

Answer = tuple[list[str], str, dict[str, list[Fact]]]


class InformationView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        selected = workbench.selection.current(Kind.DEVICE)
        self._wanted = selected.name if selected else ""
        self._session: Session | None = None
        self.device = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.device.setAccessibleName("Device")
        self.problem = Banner()
        self.table = Table(["Object", "Index", "Value"], "No device is running on the bus.", multiple=True)
        again = tool_button("refresh", "Read again", self._read)
        heading = row(Label("Device information", "title"), None, self.device, again)
        self.setLayout(column(heading, self.problem, self.table, margin=12))
        self.setFocusProxy(self.table)
        self.device.textActivated.connect(self._choose)
        workbench.connection.devices_changed.connect(self._read)

    def refresh(self) -> None:
        if self._session is not self.workbench.connection.session:
            self._read()

    def _choose(self, tag: str) -> None:
        self._wanted = tag
        self._read()

    def _read(self) -> None:
        self._session, wanted = self.workbench.connection.session, self._wanted

        def read(session: Session) -> Answer:
            session.forget()
            tags = [each.tag for each in session.devices() if each.identity.state is SmState.OPERATIONAL]
            tag = wanted if wanted in tags else next(iter(tags), "")
            return tags, tag, read_information(session.device(tag)) if tag else {}

        self.workbench.connection.submit(read, self._show, self._failed, self)

    def _show(self, answer: Answer) -> None:
        tags, tag, found = answer
        self.problem.clear()
        self.device.clear()
        self.device.addItems(tags)
        self.device.setCurrentText(tag)
        self.table.set_rows(
            Row([Cell(name, bold=True)], name, list(map(_row, facts))) for name, facts in found.items()
        )

    def _failed(self, error: Exception) -> None:
        self.table.set_rows([])
        self.problem.show_message(explain(error), "warning")


def _row(fact: Fact) -> Row:
    parts = [Row([Cell(name, "muted"), "", text]) for name, text in fact.parts.items()]
    return Row([fact.name, Cell(str(fact.index), "muted"), fact.text], fact.name, parts, expanded=False)
