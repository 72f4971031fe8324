"""The Procedures tab: the list of them, a page for each, and the records."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QStackedWidget

from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig_app.gui.frame.nodes import PROJECT, Kind, Node, enclosing
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.maintenance import (
    bench_forms,
    curve_forms,
    device_forms,
    firmware_form,
    measurement_forms,
)
from fbconfig_app.gui.maintenance.catalogue import PROCEDURES
from fbconfig_app.gui.maintenance.form import Form
from fbconfig_app.gui.maintenance.page import Page, Target
from fbconfig_app.gui.records.panel import RecordsPanel
from fbconfig_app.gui.widgets import Cell, Row, Table, row

FORMS: Mapping[str, type[Form]] = {
    "loop-check": measurement_forms.LoopCheckForm,
    "trim": measurement_forms.TrimForm,
    "stroke": bench_forms.StrokeForm,
    "run-block": bench_forms.RunBlockForm,
    "rerange": measurement_forms.RerangeForm,
    "tank-level": curve_forms.TankLevelForm,
    "curve": curve_forms.CurveForm,
    "instantiate": device_forms.InstantiateForm,
    "delete-block": device_forms.DeleteBlockForm,
    "write-lock": device_forms.WriteLockForm,
    "restart": device_forms.RestartForm,
    "firmware": firmware_form.FirmwareForm,
}
RECORDS = "records"
Targets = Mapping[str, Sequence[Target]]


def show(workbench: Workbench, name: str, node: Node | None = None) -> None:
    """Open a procedure on what is selected. Without a name, the first one that suits it."""
    node = node or workbench.selection.current(Kind.BLOCK, Kind.DEVICE)
    view = workbench.views.open("procedures")
    if isinstance(view, ProceduresView):
        view.open_on(name, node)


class ProceduresView(View):
    def __init__(self, workbench: Workbench, node: Node = PROJECT) -> None:
        super().__init__(workbench, node)
        self._pages: dict[str, Page] = {}
        self._targets: Targets | None = None
        self._surveyed: Session | None = None
        self._problem = ""
        self._wanted = ("", "")
        """The block and device to choose, as soon as the targets are known."""
        self._mates: Sequence[str] = ()
        """The blocks of its loop, for a procedure that does not suit the block itself."""
        self._any_procedure = False
        self.list = Table(["Procedure"])
        self.list.setHeaderHidden(True)
        self.list.setFixedWidth(215)
        entries = {**PROCEDURES, RECORDS: ("Records", "history")}
        self.list.set_rows(Row([Cell(title, icon=icon)], name) for name, (title, icon) in entries.items())
        self.records = RecordsPanel(workbench)
        self.stack = QStackedWidget()
        self.stack.addWidget(self.records)
        layout = row(self.list, self.stack, margin=12)
        layout.setSpacing(16)
        self.setLayout(layout)
        self.list.select_keys([next(iter(FORMS))])
        self.list.itemSelectionChanged.connect(self._show_page)
        workbench.connection.devices_changed.connect(self._survey_again)

    @property
    def page(self) -> Page | None:
        """Return the page in front. It is made when first asked for."""
        name = self.list.selected_key()
        if name in FORMS and name not in self._pages:
            self._pages[name] = Page(self.workbench, PROCEDURES[name][0], FORMS[name]())
            self.stack.addWidget(self._pages[name])
        return self._pages.get(name)

    def open_on(self, name: str, node: Node | None) -> None:
        device = node and enclosing(self.workbench.document.project, node, Kind.DEVICE)
        self._wanted = (node.name, device.name) if node and device else ("", "")
        resolved = self.workbench.document.resolved(node.segment) if node else None
        loop = resolved.loop_of.get(node.name) if node and resolved else None
        self._mates, self._any_procedure = loop.blocks if loop else (), not name
        if name:
            self.list.select_keys([name])
        self._show_page()

    def refresh(self) -> None:
        session = self.workbench.connection.session
        if session is not self._surveyed:
            self._surveyed, self._targets, self._problem = session, None, ""
            if session:
                self.workbench.connection.submit(_survey, self._surveyed_as, self._unsurveyed, self)
        self._show_page()

    def _survey_again(self) -> None:
        if self.isVisible() and self.workbench.connection.online:
            self.workbench.connection.submit(_survey, self._surveyed_as, self._unsurveyed, self)
        else:
            self._surveyed = None

    def _surveyed_as(self, targets: Targets) -> None:
        self._targets, self._problem = targets, ""
        self._show_page()

    def _unsurveyed(self, error: Exception) -> None:
        self._problem = explain(error)
        self._show_page()

    def _obstacle(self) -> str:
        connection = self.workbench.connection
        if not connection.online:
            return "The window is offline. Connect to a bus or start the simulator first."
        if connection.read_only:
            return "A visitor only reads. Connect again with write access to run a procedure."
        return self._problem or ("Reading the devices…" if self._targets is None else "")

    def _show_page(self) -> None:
        targets = self._targets if self._targets and self.workbench.connection.online else {}
        if self._any_procedure and targets:
            self._any_procedure = False
            self.list.select_keys([_suiting(targets, *self._wanted)])
        page = self.page
        self.stack.setCurrentWidget(page or self.records)
        if page is None:
            self.records.refresh()
            return
        page.offer(targets.get(self.list.selected_key(), ()), self._obstacle())
        if targets:
            page.prefer(*self._wanted, self._mates)
            self._wanted, self._mates = ("", ""), ()


def _survey(session: Session) -> Targets:
    """Tagged blocks come first: the others are seldom in use."""
    blocks = sorted(session.blocks(), key=lambda block: not block.tag)
    return {
        name: list(dict.fromkeys(_target(block, form.ON_DEVICE) for block in blocks if form.offers(block)))
        for name, form in FORMS.items()
    }


def _target(block: LiveBlock, whole_device: bool) -> Target:
    device = block.device
    if whole_device:
        return Target(
            device.name, f"{device.name}  ({device.type.model})" if device.type else device.name, device.name
        )
    return Target(
        block.name, f"{block.tag}  ({block.slot} of {device.name})" if block.tag else block.name, device.name
    )


def _suiting(targets: Targets, block: str, device: str) -> str:
    """The first procedure for this block or, failing that, for its device."""
    for_block = (
        name for name, found in targets.items() if any(each.name == block != device for each in found)
    )
    for_device = (name for name, found in targets.items() if any(each.device == device for each in found))
    return next(for_block, "") or next(for_device, "") or next(iter(FORMS))
