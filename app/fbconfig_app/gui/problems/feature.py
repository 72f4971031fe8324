"""The checks that run after each edit, their panel, and their count in the status bar."""

from PySide6.QtWidgets import QWidget

from fbconfig_app.gui.frame.docks import BOTTOM
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.problems import severities
from fbconfig_app.gui.problems.checker import Checker
from fbconfig_app.gui.style import icons
from fbconfig_app.gui.widgets import Cell, tool_button


def install(workbench: Workbench) -> None:
    document = workbench.document

    def make() -> QWidget:
        from fbconfig_app.gui.problems.panel import Problems

        return Problems(workbench)

    def count() -> None:
        cell = (
            Cell("Checking…", icon="timer-sand")
            if document.checking
            else severities.summary(document.findings)
        )
        status.setText(f"Design: {cell.text.lower()}" if workbench.connection.online else cell.text)
        status.setIcon(icons.icon(cell.icon, cell.icon_tone or cell.tone or "muted"))
        status.setVisible(document.is_open)

    Checker(workbench)
    workbench.docks.add("problems", "Problems", make, BOTTOM, icon="alert-circle-outline", shortcut="Ctrl+3")
    status = tool_button(
        "timer-sand", "Show the problems", lambda: workbench.docks.show("problems"), "Checks"
    )
    workbench.statusBar().addPermanentWidget(status)
    document.findings_changed.connect(count)
    workbench.connection.changed.connect(count)
    count()
