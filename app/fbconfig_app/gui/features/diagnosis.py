"""Why a block is stuck."""

from fbconfig_app.gui.commands import Menu, Needs
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.nodes import Kind
from fbconfig_app.gui.workbench import Workbench


def install(workbench: Workbench) -> None:
    icon = "stethoscope"
    view, ask = late("diagnosis.view.WhyView", workbench), late("diagnosis.view.ask_why", workbench)
    workbench.views.add(
        "diagnosis", "Diagnosis", view, kind=None, icon=icon, menu=Menu.OPERATE, needs=Needs.ONLINE
    )
    workbench.commands.add_for(
        Kind.BLOCK, "why", "Why is this block stuck?", ask, menu=Menu.OPERATE, icon=icon, needs=Needs.ONLINE
    )
