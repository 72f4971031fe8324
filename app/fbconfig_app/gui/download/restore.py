"""Putting back what the devices held before a download."""

from itertools import islice
from pathlib import Path

from PySide6.QtWidgets import QComboBox

from fbconfig.online.download.model import Outcome
from fbconfig.online.download.restore import backups, plan_restore
from fbconfig.online.live.session import Session
from fbconfig_app.gui.change.dialog import Planning
from fbconfig_app.gui.download.dialog import TransferDialog, las_option
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Label, button

MOST_LISTED = 30


def _backups_of(session: Session) -> dict[Path, str]:
    """Those of the devices on this bus, the newest first, with words for each."""
    session.forget()
    ids = {device.device_id for device in session.devices()}
    fitting = (
        (
            path,
            f"{saved.when[:19].replace('T', ' ')} · {saved.who} · {', '.join(d.tag for d in saved.devices)}",
        )
        for path, saved in backups()
        if saved.simulated == session.bus.simulated and ids >= {device.id for device in saved.devices}
    )
    return dict(islice(fitting, MOST_LISTED))


class RestoreDialog(TransferDialog):
    def __init__(self, workbench: Workbench, known: dict[Path, str]) -> None:
        super().__init__(workbench, "Restore from a backup", "Restore")
        self._paths = list(known)
        self.backup = QComboBox(minimumContentsLength=30)
        self.backup.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.backup.addItems(list(known.values()))
        self.las = las_option()
        label = Label("The state &before")
        label.setBuddy(self.backup)
        for widget in (label, self.backup, button("Another file…", self._browse), self.las):
            self.options.addWidget(widget, int(widget is self.backup))
        self.backup.activated.connect(self.replan)
        self.las.toggled.connect(self.replan)

    def planning(self) -> Planning[Outcome] | str:
        self.las.setVisible(self.connection.state is State.REAL)
        if not self.connection.online:
            return "The window is offline."
        if not self._paths:
            return "There is no backup of these devices here. Each download makes one before it writes."
        path, las = self._paths[self.backup.currentIndex()], self.las.isChecked()
        return lambda session, progress: plan_restore(session, path, las, progress).change

    def _browse(self) -> None:
        if path := self.workbench.ask_open_path("Choose a backup", "Backups (*.json)"):
            self._paths.append(path)
            self.backup.addItem(path.name)
            self.backup.setCurrentIndex(len(self._paths) - 1)
            self.make_plan()


def restore(workbench: Workbench) -> None:
    workbench.run_online(
        "Looking for backups",
        lambda session, _: _backups_of(session),
        lambda known: RestoreDialog(workbench, known).open(),
    )
