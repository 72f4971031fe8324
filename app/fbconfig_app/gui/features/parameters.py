"""The parameter editor."""

from fbconfig_app.gui.commands import Menu
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.nodes import KIND_ICONS, Kind
from fbconfig_app.gui.workbench import Workbench


def install(workbench: Workbench) -> None:
    make, together = (late(f"parameters.views.{name}", workbench) for name in ("BlockView", "edit_together"))
    icon = KIND_ICONS[Kind.BLOCK]
    workbench.views.add(
        "parameters", "&Parameters", make, kind=Kind.BLOCK, icon=icon, menu=Menu.DESIGN, default=True
    )
    workbench.commands.add_for(
        Kind.BLOCK,
        "edit-together",
        "Edit the selected blocks together",
        lambda _: together(),
        menu=Menu.DESIGN,
        icon="layers-edit",
        when=lambda _: sum(node.kind is Kind.BLOCK for node in workbench.selection.nodes) > 1,
    )
