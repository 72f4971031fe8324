"""Downloading a segment, or a part of one, and trying it on the simulator."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QComboBox
from shiboken6 import isValid

from fbconfig.design.rules import Rules
from fbconfig.online.download.model import Outcome
from fbconfig.online.download.plan import DownloadOptions, Scope, plan_download
from fbconfig_app.gui.change.dialog import ChangeDialog, Planning
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.nodes import KIND_ICONS, Kind, Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.style import icons
from fbconfig_app.gui.widgets import Label, button, tooltip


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
    def __init__(self, workbench: Workbench, segment: str, part: Sequence[Node] = ()) -> None:
        super().__init__(workbench, f"Download {segment}", "Download")
        self._segment = segment
        self._resolved = workbench.document.resolved(segment)
        self._scopes = self._scopes_with(tuple(part))
        self.scope = QComboBox(minimumContentsLength=20)
        self.scope.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for nodes in self._scopes:
            words = ", ".join(f"{node.kind.value} {node.name}" for node in nodes) or "the whole segment"
            self.scope.addItem(
                icons.icon(KIND_ICONS[nodes[0].kind if nodes else Kind.SEGMENT]), words[0].upper() + words[1:]
            )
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
            self.calibration.isChecked(), self.las.isChecked(), self.assumed.isChecked()
        )
        project = self.workbench.document.project
        resolved = self._resolved = self.workbench.document.resolved(self._segment)
        return lambda session, progress: (
            plan_download(session, resolved, Rules.of(project), scope, options, progress).change
        )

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
