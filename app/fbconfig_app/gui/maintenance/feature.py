"""The guided procedures: one tab, and a command for each. Also the information on a live device."""

from functools import partial

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.maintenance.catalogue import PROCEDURES


def install(workbench: Workbench) -> None:
    def view(node: Node) -> View:
        from fbconfig_app.gui.maintenance.view import ProceduresView

        return ProceduresView(workbench, node)

    def show_procedure(name: str, node: Node | None = None) -> None:
        from fbconfig_app.gui.maintenance.view import show

        show(workbench, name, node)

    def information(node: Node) -> View:
        from fbconfig_app.gui.maintenance.information import InformationView

        return InformationView(workbench, node)

    workbench.views.add(
        "information",
        "Device &information",
        information,
        kind=None,
        icon="information-outline",
        menu=Menu.ONLINE,
        needs=Needs.ONLINE,
    )
    icon = "clipboard-check-outline"
    workbench.views.add("procedures", "Procedures", view, kind=None, icon=icon, menu=None)
    for name, (title, own_icon) in PROCEDURES.items():
        run = partial(show_procedure, name)
        workbench.commands.add(name, title, run, menu=Menu.MAINTAIN, icon=own_icon)
    workbench.commands.add(
        "records", "Records", partial(show_procedure, "records"), menu=Menu.MAINTAIN, icon="history"
    )
    on_node = partial(show_procedure, "")
    kinds = (Kind.BLOCK, Kind.DEVICE)
    workbench.commands.add_for(
        kinds, "procedures-for", "Guided procedures", on_node, menu=None, icon=icon, needs=Needs.ONLINE
    )
