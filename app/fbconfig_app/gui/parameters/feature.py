"""The parameter editor."""

from fbconfig_app.gui.frame.commands import Menu
from fbconfig_app.gui.frame.nodes import KIND_ICONS, Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def make(node: Node) -> View:
        from fbconfig_app.gui.parameters.views import BlockView

        return BlockView(workbench, node)

    def together(_: Node) -> None:
        from fbconfig_app.gui.parameters.views import edit_together

        edit_together(workbench)

    icon = KIND_ICONS[Kind.BLOCK]
    workbench.views.add(
        "parameters", "&Parameters", make, kind=Kind.BLOCK, icon=icon, menu=Menu.DESIGN, default=True
    )
    workbench.commands.add_for(
        Kind.BLOCK,
        "edit-together",
        "Edit the selected blocks together",
        together,
        menu=Menu.DESIGN,
        icon="layers-edit",
        when=lambda _: sum(node.kind is Kind.BLOCK for node in workbench.selection.nodes) > 1,
    )
