"""The simulator's panel."""

from fbconfig_app.gui.docks import RIGHT
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.workbench import Workbench


def install(workbench: Workbench) -> None:
    panel = late("simulator.panel.SimulatorPanel", workbench)
    workbench.docks.add(
        "simulator-panel", "Simulator panel", panel, RIGHT, visible=False, icon="tune-vertical"
    )
