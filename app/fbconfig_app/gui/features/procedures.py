"""The guided procedures: one tab, and a command for each."""

from functools import partial

from fbconfig_app.gui.commands import Menu, Needs
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.nodes import Kind
from fbconfig_app.gui.procedures.catalogue import PROCEDURES
from fbconfig_app.gui.workbench import Workbench


def install(workbench: Workbench) -> None:
    icon = "clipboard-check-outline"
    view, show = late("procedures.view.ProceduresView", workbench), late("procedures.view.show", workbench)
    workbench.views.add("procedures", "Procedures", view, kind=None, icon=icon, menu=None)
    for name, (title, own_icon) in PROCEDURES.items():
        run = partial(show, name)
        workbench.commands.add(name, title, run, menu=Menu.MAINTAIN, icon=own_icon)
    on_node = partial(show, "")
    kinds = (Kind.BLOCK, Kind.DEVICE)
    workbench.commands.add_for(
        kinds, "procedures-for", "Guided procedures", on_node, menu=None, icon=icon, needs=Needs.ONLINE
    )
