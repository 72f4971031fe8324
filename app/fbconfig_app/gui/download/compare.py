"""Where the devices differ from the project. A parameter's drift is merged either way."""

from PySide6.QtWidgets import QCheckBox, QProgressBar

from fbconfig.design.rules import Rules
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.writes import plan_writes
from fbconfig.online.download.compare import Difference, compare, take_from_devices, writes_to_devices
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.words import counted, plain_text
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.download.dialog import download_segment
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Banner, Cell, Label, Row, Table, button, column, row, tool_button


class CompareView(View):
    """It compares again whenever the project, the connection or the devices have changed."""

    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.differences: list[Difference] = []
        self._compared: object = None
        self._progress = Progress()
        self.unset = QCheckBox("Also what the project does not set")
        self.unset.setToolTip("Parameters that are no longer as the device was shipped. It takes longer.")
        self.summary = Banner()
        self._busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.table = Table(["Where", "Project", "Device", "Way to merge"], multiple=True)
        self.take = button("Take into the project", self._take, "arrow-left")
        self.write = button("Write to the devices…", self._write, "arrow-right")
        self.download = button("Download…", lambda: download_segment(workbench, node), "download")
        again = tool_button("refresh", "Read everything again", self._afresh, "Compare again")
        hint = Label("Setpoints, outputs and target modes are the operator's, and no difference.", "muted")
        heading = row(Label(f"{node.segment} and its devices", "title"), None, self.unset, again)
        buttons = row(self.take, self.write, self.download, None)
        self.setLayout(column(heading, self.summary, self._busy, self.table, hint, buttons, margin=12))
        self.setFocusProxy(self.table)
        self.unset.toggled.connect(self.refresh)
        self.table.itemSelectionChanged.connect(self._enable)
        self.table.opened.connect(self._go)
        workbench.connection.devices_changed.connect(self._devices_changed)

    def refresh(self) -> None:
        connection, document = self.workbench.connection, self.workbench.document
        state = (
            document.resolved(self.node.segment),
            document.project.rules,
            connection.session,
            self.unset.isChecked(),
        )
        if state != self._compared:
            self._compared = state
            self._compare(afresh=False)

    def closing(self) -> None:
        self._progress.cancel()

    def _afresh(self) -> None:
        self._compare(afresh=True)

    def _devices_changed(self) -> None:
        self._compared = None
        if self.workbench.views.current is self:
            self.refresh()

    def _compare(self, afresh: bool) -> None:
        self._progress.cancel()
        progress = self._progress = Progress()
        self._show([])
        if not self.workbench.connection.reaches(self.node.segment):
            self.summary.show_message(f"The window is not connected to {self.node.segment}.", "accent")
            return
        resolved, project = (
            self.workbench.document.resolved(self.node.segment),
            self.workbench.document.project,
        )
        unset = self.unset.isChecked()

        def work(session: Session) -> list[Difference]:
            return compare(session, resolved, Rules.of(project), progress, afresh, unset)

        def done(found: list[Difference]) -> None:
            if progress is self._progress:
                self._show(found)
                text = (
                    f"{counted(len(found), 'difference')}."
                    if found
                    else "The devices hold what the project says."
                )
                self.summary.show_message(text, "warning" if found else "good")

        def failed(error: Exception) -> None:
            if progress is self._progress:
                self._show([])
                self.summary.show_message(explain(error))

        self.summary.show_message("Reading the devices…", "accent")
        self._busy.show()
        self.workbench.connection.submit(work, done, failed, self, progress)

    def _show(self, differences: list[Difference]) -> None:
        self.differences = differences
        self._busy.hide()
        self.table.set_rows(Row(_cells(each), place) for place, each in enumerate(differences))
        self._enable()

    def _selected(self) -> list[Difference]:
        return [self.differences[place] for place in sorted(self.table.selected_keys())]

    def _enable(self) -> None:
        """Only when the whole selection can be merged, so that no row of it is passed over."""
        chosen = self._selected()
        mergeable = bool(chosen) and all(each.path for each in chosen)
        self.take.setEnabled(mergeable)
        settable = mergeable and all(each.project is not None for each in chosen)
        self.write.setEnabled(settable and not self.workbench.connection.read_only)
        self.download.setEnabled(bool(self.differences))

    def _go(self, place: int) -> None:
        self.workbench.navigate(self.differences[place].where, self.node.segment)

    def _take(self) -> None:
        chosen, library = self._selected(), self.workbench.document.library
        label = f"Take {counted(len(chosen), 'value')} from the devices"
        self.workbench.edit_segment(label, self.node.segment, lambda s: take_from_devices(s, library, chosen))

    def _write(self) -> None:
        chosen, resolved = self._selected(), self.workbench.document.resolved(self.node.segment)

        def plan(session: Session, _: Progress) -> Change[Result]:
            session.forget()
            return plan_writes(session, writes_to_devices(session, resolved, chosen))

        ask_and_execute(self.workbench, plan)


def _cells(difference: Difference) -> list[str | Cell]:
    unset = difference.project is None
    way = "By download" if not difference.path else "Into the project" if unset else "Either way"
    return [
        Cell(difference.where, icon="not-equal-variant", icon_tone="warning"),
        Cell("not set", "muted") if unset else plain_text(difference.project),
        plain_text(difference.device),
        Cell(way, "muted"),
    ]
