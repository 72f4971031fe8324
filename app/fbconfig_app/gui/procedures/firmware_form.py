"""Firmware download, as a guided procedure."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QLineEdit

from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.online.block import LiveBlock
from fbconfig.online.firmware.file import read_firmware, software_words
from fbconfig.online.firmware.plan import plan_cancel, plan_firmware
from fbconfig.online.firmware.software import Software, software_of, write_practice_file
from fbconfig.online.procedure import find_device
from fbconfig.online.session import Session
from fbconfig.paths import home
from fbconfig.protocol.bus import Capability
from fbconfig_app.gui.procedures.device_forms import ALLOW_ASSUMED
from fbconfig_app.gui.procedures.form import Form, Plan
from fbconfig_app.gui.widgets import Label, button, row
from fbconfig_app.gui.workbench import Workbench


class FirmwareForm(Form):
    INTRO = (
        "Gives one device new software from its maker's .ffd file. Its settings are saved first and "
        "restored afterwards, and the controllers after it are held in Man while it is away."
    )
    NONE = "No device on this bus takes software over it."
    ON_DEVICE = True

    def __init__(self) -> None:
        super().__init__()
        actions = {"download": "Download new software", "cancel": "Cancel a download that was left open"}
        self.action = self.add_choice("Do", actions)
        self.path = QLineEdit(placeholderText="A .ffd file", accessibleName="Firmware file")
        self.practice = button("Make a practice file", self._make_practice_file)
        self.holds = Label("No file is chosen.", "muted", wrap=True)
        self.again = QCheckBox("Even if it runs that revision already")
        self.assumed = QCheckBox(ALLOW_ASSUMED)
        self.rows.addRow("File", row(self.path, button("Choose…", self._choose)))
        self.rows.addRow("Holds", self.holds)
        self.rows.addRow("", row(self.practice, None))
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
        shown = [True, True, self._simulated, True, not self._simulated, True]
        for number, wanted in enumerate(shown, self.rows.rowCount() - len(shown)):
            self.rows.setRowVisible(number, wanted and downloading)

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
        name = self.name
        self._workbench.run_online(
            "Making a practice file",
            lambda session, _: write_practice_file(session, name, home() / "practice"),
            lambda path: self.path.setText(str(path)),
        )
