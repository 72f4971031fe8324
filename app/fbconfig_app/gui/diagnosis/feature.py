"""Why a block is stuck."""

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def view(node: Node) -> View:
        from fbconfig_app.gui.diagnosis.view import WhyView

        return WhyView(workbench, node)

    def ask(node: Node) -> None:
        from fbconfig_app.gui.diagnosis.view import ask_why

        ask_why(workbench, node)

    icon = "stethoscope"
    workbench.views.add(
        "diagnosis", "Diagnosis", view, kind=None, icon=icon, menu=Menu.OPERATE, needs=Needs.ONLINE
    )
    workbench.commands.add_for(
        Kind.BLOCK, "why", "Why is this block stuck?", ask, menu=Menu.OPERATE, icon=icon, needs=Needs.ONLINE
    )
