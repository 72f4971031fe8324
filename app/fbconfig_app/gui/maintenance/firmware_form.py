"""Firmware download, as a guided procedure."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QLineEdit

from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.lookup import find_device
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.firmware.file import read_firmware, software_words
from fbconfig.online.maintenance.firmware.plan import plan_cancel, plan_firmware
from fbconfig.online.maintenance.firmware.software import Software, software_of, write_practice_file
from fbconfig.paths import home
from fbconfig.progress import Progress
from fbconfig.protocol.bus import Capability
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.maintenance.device_forms import ALLOW_ASSUMED
from fbconfig_app.gui.maintenance.form import Form, Plan
from fbconfig_app.gui.widgets import Label, button, row


class FirmwareForm(Form):
    INTRO = (
        "Gives one device new software from its maker's .ffd file. Its settings are saved first and "
        "restored afterwards, and the valves that depend on it are held in Man while it is away."
    )
    NONE = "No device on this bus takes software over it."
    ON_DEVICE = True

    def __init__(self) -> None:
        super().__init__()
        actions = {"download": "Download new software", "cancel": "Cancel a download that was left open"}
        self.action = self.add_choice("Do", actions)
        self.path = QLineEdit(placeholderText="A .ffd file")
        self.path.setAccessibleName("Firmware file")
        self.practice = button("Make a practice file", self._make_practice_file)
        self.holds = Label("No file is chosen.", "muted", wrap=True)
        self.again = QCheckBox("Even if it runs that revision already")
        self.assumed = QCheckBox(ALLOW_ASSUMED)
        self._file_row = row(self.path, button("Choose…", self._choose))
        self.rows.addRow("File", self._file_row)
        self.rows.addRow("Holds", self.holds)
        self.rows.addRow("", self.practice)
        self.rows.addRow("", self.again)
        self.rows.addRow("", self.assumed)
        self.who = self.add_who()
        self._simulated = False
        self.path.textChanged.connect(self._describe)
        self.action.currentIndexChanged.connect(self._show_rows)
        self._show_rows()

    @property
    def _workbench(self) -> Workbench:
        window = self.window()
        assert isinstance(window, Workbench)
        return window

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        device = block.device
        return Capability.MANAGEMENT in device.bus.capabilities and bool(device.smib.download_domains.length)

    @staticmethod
    def present(session: Session, name: str) -> tuple[list[Software], bool]:
        return software_of(find_device(session, name)), session.bus.simulated

    def show_present(self, present: tuple[list[Software], bool]) -> None:
        domains, self._simulated = present
        lines = (f"{software_words(s.header)}, class {s.download_class}; {s.state}." for s in domains)
        self.now.setText("\n".join(lines))
        self._show_rows()

    def plan(self) -> Plan:
        if self.action.currentData() == "cancel":
            return partial(plan_cancel, name=self.name)
        if not self.path.text().strip():
            raise InputError("Choose a firmware file.")
        return partial(
            plan_firmware,
            name=self.name,
            file=read_firmware(self._path),
            rules=Rules.of(self._workbench.document.project),
            again=self.again.isChecked(),
            allow_assumed=self.assumed.isChecked(),
            who=self.who.text(),
        )

    @property
    def _path(self) -> Path:
        return Path(self.path.text().strip())

    def _show_rows(self) -> None:
        downloading = self.action.currentData() == "download"
        self.rows.setRowVisible(self._file_row, downloading)
        for widget in (self.holds, self.again, self.who):
            self.rows.setRowVisible(widget, downloading)
        self.rows.setRowVisible(self.practice, downloading and self._simulated)
        self.rows.setRowVisible(self.assumed, downloading and not self._simulated)

    def _choose(self) -> None:
        if path := self._workbench.ask_open_path("Choose firmware", "Firmware (*.ffd);;All files (*)"):
            self.path.setText(str(path))

    def _describe(self) -> None:
        try:
            header = read_firmware(self._path).header
        except InputError as error:
            self.holds.setText(str(error) if self.path.text().strip() else "No file is chosen.")
        else:
            self.holds.setText(f"{software_words(header)}, for {header.manufacturer}/{header.device_type}.")

    def _make_practice_file(self) -> None:
        name, folder = self.name, home() / "practice"

        def make(session: Session, _: Progress) -> Path:
            folder.mkdir(parents=True, exist_ok=True)
            return write_practice_file(session, name, folder)

        self._workbench.run_online("Making a practice file", make, lambda path: self.path.setText(str(path)))
