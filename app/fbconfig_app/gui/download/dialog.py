"""Downloading a segment, or a part of one, and trying it on the simulator."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox, QMenu, QPushButton
from shiboken6 import isValid

from fbconfig.design.rules import Rules
from fbconfig.online.change.change import Change
from fbconfig.online.download.model import Outcome
from fbconfig.online.download.plan import DownloadOptions, Scope, plan_download
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig_app.gui.change.dialog import ChangeDialog, Planning
from fbconfig_app.gui.change.running import Judged
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.nodes import KIND_ICONS, Kind, Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.style import icons
from fbconfig_app.gui.widgets import Label, button, literal, tooltip


def las_option() -> QCheckBox:
    box = QCheckBox("Send the provisional &LAS schedule")
    text = "The bytes of the LAS schedule are our guess, and have not been tried on a real link master."
    box.setToolTip(tooltip(text))
    return box


class TransferDialog(ChangeDialog[Outcome]):
    """The dialog of a download or a restore, whose result names the backup that it made."""

    def show_result(self, result: Outcome) -> None:
        if result.backup:
            result.notices.append(f"What the devices held before is kept for Restore, in {result.backup}.")
        super().show_result(result)


class DownloadDialog(TransferDialog):
    def __init__(
        self,
        workbench: Workbench,
        segment: str,
        part: Sequence[Node] = (),
        to_a_spare: tuple[str, ...] | None = None,
    ) -> None:
        """`to_a_spare` has the old device's own values that a spare gets, if the download is one's first."""
        super().__init__(workbench, f"Download {segment}", "Download")
        self._segment, self._to_a_spare = segment, to_a_spare
        self._resolved = workbench.document.resolved(segment)
        self._sets_up = False
        """The next plan is a new simulator's first, which also stands in for another host's work."""
        self._scopes = self._scopes_with(tuple(part))
        self.scope = QComboBox(minimumContentsLength=20)
        self.scope.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for nodes in self._scopes:
            self._list_scope(nodes)
        self.scope.setCurrentIndex(self._scopes.index(tuple(part)))
        self.calibration = QCheckBox("Write cali&bration too")
        self.calibration.setToolTip(
            "The calibration parameters that the project sets are otherwise left out."
        )
        self.las = las_option()
        self.assumed = QCheckBox("Allow &assumed layouts")
        self.assumed.setToolTip(
            "To instantiate blocks. The bytes that ask a device for one are only assumed."
        )
        label = Label("&Scope")
        label.setBuddy(self.scope)
        for widget in (label, self.scope, self.calibration, self.las, self.assumed):
            self.options.addWidget(widget)
        self.options.addStretch(1)
        self._stopped: list[str] = []
        self._starts = QMenu(self)
        self.start = QPushButton("Start a stopped block", autoDefault=False)
        self.start.setMenu(self._starts)
        self.buttons.insertWidget(1, self.start)
        self.connect_button = button("Connect…", workbench.commands["connect"].trigger, "lan-connect")
        self.buttons.insertWidget(0, self.connect_button)
        self.buttons.insertWidget(0, button("Try on the simulator", self.try_on_simulator, "flask-outline"))
        for signal in (
            self.scope.activated,
            self.calibration.toggled,
            self.las.toggled,
            self.assumed.toggled,
        ):
            signal.connect(self.replan)

    def try_on_simulator(self) -> None:
        """Start a new simulator of the segment as it is now, and download to it with no further question."""
        if self.connection.state is State.REAL:
            text = f"The window leaves {self.connection.url} for the simulator. The devices stay as they are."
            self.workbench.confirm("Leave the real bus?", text, "Leave it", self._start_simulator)
        else:
            self._start_simulator()

    def planning(self) -> Planning[Outcome] | str:
        connection = self.connection
        real, devices = connection.state is State.REAL, self._resolved.devices
        self.start.hide()
        self.las.setVisible(real)
        self.assumed.setVisible(real and any(len(d.blocks) > len(d.type.blocks) for d in devices))
        self.connect_button.setVisible(not connection.reaches(self._segment))
        if connection.state is State.CONNECTING:
            return "Connecting…"
        if not connection.reaches(self._segment):
            return (
                f"The window is not connected to {self._segment}. Connect to it, or try it on the simulator."
            )
        nodes = self._scopes[self.scope.currentIndex()]
        scope = Scope(
            *(tuple(n.name for n in nodes if n.kind is kind) for kind in (Kind.DEVICE, Kind.LOOP, Kind.BLOCK))
        )
        options = DownloadOptions(
            self.calibration.isChecked(),
            self.las.isChecked(),
            self.assumed.isChecked(),
            self._to_a_spare or (),
            self._to_a_spare is not None,
        )
        project = self.workbench.document.project
        resolved = self._resolved = self.workbench.document.resolved(self._segment)
        if self._sets_up and connection.url.startswith("sim:"):
            resolved = replace(resolved, segment=replace(resolved.segment, run_by=""))
        self._sets_up = False
        stopped: list[str] = []
        self._stopped = stopped

        def plan(session: Session, progress: Progress) -> Change[Outcome]:
            made = plan_download(session, resolved, Rules.of(project), scope, options, progress)
            stopped.extend(name for device in made.devices for name in device.left_stopped)
            return made.change

        return plan

    def show_plan(self, judged: Judged[Outcome]) -> None:
        super().show_plan(judged)
        self._starts.clear()
        for name in self._stopped:
            self._starts.addAction(literal(name), partial(self._plan_start, [name]))
        if len(self._stopped) > 1:
            self._starts.addSeparator()
            self._starts.addAction("All of them", partial(self._plan_start, self._stopped))
        self.start.setVisible(bool(self._stopped))

    def _plan_start(self, names: Sequence[str]) -> None:
        """A download starts a block that someone has stopped only if its scope names that block."""
        nodes = tuple(Node(Kind.BLOCK, self._segment, name) for name in names)
        if nodes not in self._scopes:
            self._scopes.append(nodes)
            self._list_scope(nodes)
        self.scope.setCurrentIndex(self._scopes.index(nodes))
        self.make_plan()

    def _list_scope(self, nodes: Sequence[Node]) -> None:
        words = ", ".join(f"{node.kind.value} {node.name}" for node in nodes) or "the whole segment"
        icon = icons.icon(KIND_ICONS[nodes[0].kind if nodes else Kind.SEGMENT])
        self.scope.addItem(icon, words[0].upper() + words[1:])

    def _scopes_with(self, part: tuple[Node, ...]) -> list[tuple[Node, ...]]:
        segment, name = self._resolved.segment, self._segment
        nodes = [
            *(Node(Kind.LOOP, name, loop.name) for loop in segment.loops),
            *(Node(Kind.DEVICE, name, device.tag) for device in segment.devices),
            *(Node(Kind.BLOCK, name, block) for block in self._resolved.loop_of),
        ]
        return list(dict.fromkeys([(), *((node,) for node in nodes), part]))

    def _start_simulator(self) -> None:
        def connected() -> None:
            session = self.connection.session

            def go() -> None:
                if self.connection.session is session and self.connection.state is State.SIMULATED:
                    self.carry_out()

            if isValid(self) and self.isVisible():
                self._sets_up = True
                self.make_plan(go)

        self.connection.open(self.connection.simulator_url, self._segment, done=connected)


def download_segment(workbench: Workbench, node: Node) -> DownloadDialog:
    dialog = DownloadDialog(workbench, node.segment)
    dialog.open()
    return dialog


def download_part(workbench: Workbench, node: Node) -> None:
    """Offer to download a node, with all else that is selected on the same segment."""
    others = (
        n for n in workbench.selection.nodes if n.segment == node.segment and n.kind is not Kind.SEGMENT
    )
    DownloadDialog(workbench, node.segment, list(dict.fromkeys([node, *others]))).open()


def try_segment(workbench: Workbench, node: Node) -> DownloadDialog:
    dialog = download_segment(workbench, node)
    dialog.try_on_simulator()
    return dialog
