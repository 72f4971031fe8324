"""Undoing what an interrupted change has left."""

from fbconfig.online.change.change import Result
from fbconfig.online.download.recover import plan_recovery
from fbconfig_app.gui.change.dialog import ChangeDialog, Planning
from fbconfig_app.gui.download.dialog import las_option
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.workbench import Workbench


class RecoverDialog(ChangeDialog[Result]):
    nothing_to_do = "No interrupted change has left anything on this bus."

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench, "Recover from an interrupted change", "Recover")
        self.las = las_option()
        self.options.addWidget(self.las)
        self.las.toggled.connect(self.replan)

    def planning(self) -> Planning[Result] | str:
        self.las.setVisible(self.connection.state is State.REAL)
        if not self.connection.online:
            return "The window is offline."
        las = self.las.isChecked()
        return lambda session, progress: plan_recovery(session, las, progress)
