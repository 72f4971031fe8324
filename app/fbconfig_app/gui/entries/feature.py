"""The editor of VCRs and link objects."""

from fbconfig_app.gui.frame.commands import Menu
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def entries(node: Node) -> View:
        from fbconfig_app.gui.entries.view import EntriesView

        return EntriesView(workbench, node)

    workbench.views.add(
        "entries", "VCRs and link objects", entries, kind=Kind.DEVICE, icon="table-network", menu=Menu.DESIGN
    )
