"""The connection dialog."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit

from fbconfig.progress import Progress
from fbconfig_app.gui.commissioning.bench import start_bench
from fbconfig_app.gui.commissioning.watcher import Watcher
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.nodes import Kind
from fbconfig_app.gui.frame.settings import remember_first, remembered_list
from fbconfig_app.gui.frame.tasks import EXPECTED, explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label, button, row
from fbconfig_drivers.catalogue import DRIVERS, Driver

RECENT = "buses"
BENCH = "None: work at the bench"


class ConnectDialog(FormDialog):
    """Stays open until the bus has answered, and shows why if it does not."""

    def __init__(self, workbench: Workbench, bench: bool = False) -> None:
        super().__init__(workbench, "Work at the bench" if bench else "Connect", "Connect", self._connected)
        self._workbench = workbench
        self._connecting = False
        self.setMinimumWidth(560)
        segments = [] if bench else [segment.name for segment in workbench.document.project.segments]
        self.kind = QComboBox()
        self.kind.addItems([driver.name for driver in DRIVERS])
        self.url = QComboBox(editable=True)
        self.about = Label("", "muted", wrap=True)
        self.segment = QComboBox()
        for name in [*segments, ""]:
            self.segment.addItem(name or BENCH, name)
        self.device_type = QComboBox()
        for summary in workbench.document.library.list():
            self.device_type.addItem(f"{summary.model} ({summary.key})", summary.key)
        self.factory = QCheckBox("The devices are as shipped, to practise commissioning")
        self.strict = QCheckBox("Strict: the devices are as awkward as real ones may be")
        self.visitor = QCheckBox("Visitor: read-only, every write is refused")
        self.capture = QLineEdit(placeholderText="No capture")
        self._lay_out(bool(segments))
        self._preselect()
        self.kind.currentIndexChanged.connect(self._show_driver)
        self.segment.currentIndexChanged.connect(self._show_choices)

    def _lay_out(self, with_segments: bool) -> None:
        self.about.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.form.addRow("&Interface", self.kind)
        self.form.addRow("Bus &URL", self.url)
        self.form.addRow("", self.about)
        self.form.addRow("&Segment", self.segment)
        self.form.setRowVisible(self.segment, with_segments)
        self.form.addRow("&Device", self.device_type)
        self.capture.setAccessibleName("Capture file")
        self.form.addRow("Capture", row(self.capture, button("Browse…", self._browse)))
        self.form.addRow("", self.visitor)
        self.form.addRow("", self.factory)
        self.form.addRow("", self.strict)

    def _preselect(self) -> None:
        selected = self._workbench.selection.current(Kind.SEGMENT)
        self.segment.setCurrentIndex(max(0, self.segment.findData(selected.segment) if selected else 0))
        last = next(iter(remembered_list(RECENT)), "").partition(":")[0]
        self.kind.setCurrentIndex(next((n for n, each in enumerate(DRIVERS) if each.scheme == last), 0))
        self._show_driver()

    @property
    def _driver(self) -> Driver:
        return DRIVERS[self.kind.currentIndex()]

    def _show_driver(self) -> None:
        driver, simulated = self._driver, self._driver.scheme == "sim"
        recent = [url for url in remembered_list(RECENT) if url.startswith(f"{driver.scheme}:")]
        self.url.clear()
        self.url.addItems(
            [self._workbench.connection.simulator_url] if simulated else recent or [driver.example]
        )
        cannot = f" It cannot {', or '.join(driver.cannot)}." if driver.cannot else ""
        self.about.setText(f"{driver.form} reaches {driver.reaches}.{cannot}")
        self._show_choices()
        self.banner.clear()
        if driver.scheme == "usb":
            self._workbench.tasks.run(_find_cards, self._show_cards, self._failed, owner=self)

    def _show_choices(self) -> None:
        """With no segment to simulate, the simulator has one device of a type."""
        simulated, segment = self._driver.scheme == "sim", self.segment.currentData()
        self.form.setRowVisible(self.factory, simulated and bool(segment))
        self.form.setRowVisible(self.strict, simulated)
        self.form.setRowVisible(self.device_type, simulated and not segment)
        if simulated and not segment:
            self.about.setText("One device as shipped, simulated inside this program.")

    def _show_cards(self, found: tuple[list[str], list[str]]) -> None:
        urls, notes = found
        if self._driver.scheme != "usb":
            return
        if urls:
            self.url.clear()
            self.url.addItems(urls)
        self.banner.show_message(
            "\n".join(notes) or ("" if urls else "No H1 card is plugged into USB."), "warning"
        )

    def _browse(self) -> None:
        if path := self._workbench.ask_save_path("Capture the traffic", "traffic.pcap", "Captures (*.pcap)"):
            self.capture.setText(str(path))

    def accept(self) -> None:
        try:
            self._open()
        except EXPECTED as error:
            self._failed(error)

    def _open(self) -> None:
        url, segment = self.url.currentText().strip(), self.segment.currentData()
        for option in self._simulator_options() if url.startswith("sim:") else ():
            url += f"{'&' if '?' in url else '?'}{option}"
        capture = Path(name).expanduser() if (name := self.capture.text().strip()) else None
        self._workbench.connection.open(
            url,
            segment,
            read_only=self.visitor.isChecked(),
            capture=capture,
            done=super().accept,
            failed=self._failed,
        )
        self._set_connecting(True)
        self.banner.show_message(f"Connecting to {url}…", "accent")

    def _simulator_options(self) -> list[str]:
        options = ["strict=1"] * self.strict.isChecked()
        if not self.segment.currentData():
            return [*options, f"type={self.device_type.currentData()}"]
        return options + ["factory=1"] * self.factory.isChecked()

    def _connected(self) -> None:
        connection = self._workbench.connection
        remember_first(RECENT, connection.url)
        self._workbench.log(
            f"Connected to {connection.url}{', as a visitor' if connection.read_only else ''}."
        )
        if connection.session and (limitation := connection.session.bus.limitation):
            self._workbench.notify(limitation, "warning")
        Watcher.of(self._workbench)
        if not connection.segment:
            QTimer.singleShot(0, self._workbench, partial(start_bench, self._workbench))

    def _failed(self, error: Exception) -> None:
        self._set_connecting(False)
        self.banner.show_message(explain(error))

    def _set_connecting(self, connecting: bool) -> None:
        self._connecting = connecting
        for widget in (self.ok, self.kind, self.url, self.segment, self.visitor, self.capture):
            widget.setEnabled(not connecting)

    def reject(self) -> None:
        if self._connecting and self._workbench.connection.state is State.CONNECTING:
            self._workbench.connection.close()
        super().reject()


def _find_cards(_: Progress) -> tuple[list[str], list[str]]:
    from fbconfig_drivers.usb.cards import list_cards

    cards = list_cards()
    return [card.url for card in cards if card.url], [
        f"{card.name}: {card.note}" for card in cards if card.note
    ]
