"""The simulator's panel."""

from PySide6.QtWidgets import QWidget

from fbconfig_app.gui.frame.docks import RIGHT
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def panel() -> QWidget:
        from fbconfig_app.gui.simulator.panel import SimulatorPanel

        return SimulatorPanel(workbench)

    workbench.docks.add(
        "simulator-panel", "Simulator panel", panel, RIGHT, visible=False, icon="tune-vertical"
    )
