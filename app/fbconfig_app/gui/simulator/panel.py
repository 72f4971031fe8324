"""The simulator's panel. It reaches the simulated plant directly, as hands reach a real one."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QVBoxLayout, QWidget

from fbconfig_app.gui.frame.nodes import Kind
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.simulator.parts import Part
from fbconfig_app.gui.simulator.sections import device_section, host_section, link_section, process_section
from fbconfig_app.gui.widgets import Banner, Label, column, scrolling
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from fbconfig_drivers.simulator.traits import traits_text

REFRESH_MS = 500
OFFLINE = "Start the simulator to set process values and jumpers, and to plant faults."
ELSEWHERE = "This simulator runs in another process. Work it with fbconfig sim --console."


class _Chooser(QWidget):
    """A list of names, and the section for the one that is chosen."""

    def __init__(self, title: str, make: Callable[[str], Part]) -> None:
        super().__init__()
        self.names = QComboBox()
        self.names.setAccessibleName(title)
        self.names.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.part = Part()
        self._make = make
        self._layout = column(Label(title, "heading"), self.names, self.part)
        self.setLayout(self._layout)
        self.names.currentIndexChanged.connect(self.rebuild)

    def offer(self, names: list[str]) -> None:
        self.names.addItems(names)
        self.setHidden(not names)

    def rebuild(self) -> None:
        old, self.part = self.part, self._make(self.names.currentText())
        self._layout.replaceWidget(old, self.part)
        old.hide()
        old.deleteLater()
        self.part.show()
        self.part.follow()


class _Controls(QWidget):
    def __init__(self, workbench: Workbench, bus: SimBus) -> None:
        super().__init__()
        self._workbench = workbench
        self.segment: SimulatedSegment = bus.segment
        self.link = link_section(bus)
        self.devices = _Chooser("Device", self._device_section)
        self.processes = _Chooser("Process", lambda name: process_section(self.segment.process(name)))
        self.hosts = _Chooser("Host", lambda name: host_section(self.segment.host_outputs[name]))
        self._channels: list[int] = []
        missing = Banner()
        self.traits = Label(traits_text(self.segment.link.traits), "muted", wrap=True)
        choosers = (self.devices, self.processes, self.hosts)
        self.setLayout(column(missing, self.traits, self.link, *choosers, None, margin=8))
        self.traits.setHidden(not self.traits.text())
        if names := ", ".join(self.segment.unmodelled):
            missing.show_message(f"The simulator has no algorithm for {names}.", "warning")
        self.devices.offer([self.segment.name_of(device) for device in self.segment.devices])
        self.processes.offer(list(self.segment.processes))
        self.hosts.offer(list(self.segment.host_outputs))

    def follow(self) -> None:
        with self.segment.lock:
            name = self.devices.names.currentText()
            if name and self.segment.device(name).channels.measured() != self._channels:
                self.devices.rebuild()
            for part in (self.link, self.devices.part, self.processes.part, self.hosts.part):
                part.follow()

    def _device_section(self, name: str) -> Part:
        with self.segment.lock:
            device = self.segment.device(name)
            self._channels = device.channels.measured()
            return device_section(device, self._swap)

    def _swap(self) -> None:
        name = self.devices.names.currentText()

        def swap() -> None:
            spare = self.segment.swap_device(self.segment.device(name))
            self.devices.rebuild()
            self._workbench.log(f"A spare with the id {spare.device_id} is in the place of {name}.")

        text = f"The simulated {name} goes, with all that it holds. One as shipped takes its place."
        self._workbench.confirm(f"Swap {name} for a spare?", text, "Swap", swap)


class SimulatorPanel(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.controls: _Controls | None = None
        self.absent = Label(OFFLINE, "muted", wrap=True)
        self.absent.setContentsMargins(10, 10, 10, 10)
        self._holder = QWidget()
        self._layout: QVBoxLayout = column(self.absent, None)
        self._holder.setLayout(self._layout)
        self.setLayout(column(scrolling(self._holder)))
        self.setMinimumWidth(260)
        self._timer = QTimer(self, interval=REFRESH_MS)
        self._timer.timeout.connect(self.follow)
        self._timer.start()
        workbench.connection.changed.connect(self._attach)
        workbench.selection.changed.connect(self._show_selection)
        self._attach()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.follow()

    def follow(self) -> None:
        if self.controls and self.isVisible():
            self.controls.follow()

    def _attach(self) -> None:
        session = self._workbench.connection.session
        bus = session.bus.driver if session else None
        if self.controls and not (isinstance(bus, SimBus) and bus.segment is self.controls.segment):
            self.controls.hide()
            self.controls.deleteLater()
            self.controls = None
        if isinstance(bus, SimBus) and not self.controls:
            self.controls = _Controls(self._workbench, bus)
            self._layout.insertWidget(0, self.controls)
            self._show_selection()
        self.absent.setText(ELSEWHERE if bus and bus.simulated else OFFLINE)
        self.absent.setVisible(self.controls is None)
        self.follow()

    def _show_selection(self) -> None:
        if controls := self.controls:
            for kind, chooser in ((Kind.DEVICE, controls.devices), (Kind.LOOP, controls.processes)):
                if node := self._workbench.selection.current(kind):
                    chooser.names.setCurrentText(node.name)
