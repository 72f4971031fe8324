"""The log panel."""

from PySide6.QtWidgets import QWidget

from fbconfig_app.gui.frame.docks import BOTTOM
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def make() -> QWidget:
        from fbconfig_app.gui.log.panel import Log

        return Log(workbench)

    workbench.docks.add("log", "Log", make, BOTTOM, icon="text-long", shortcut="Ctrl+4")
