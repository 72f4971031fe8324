"""The wiring canvas and loop templates."""

from fbconfig_app.gui.frame.commands import Menu
from fbconfig_app.gui.frame.nodes import KIND_ICONS, Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def canvas(node: Node) -> View:
        from fbconfig_app.gui.canvas.view import LoopView

        return LoopView(workbench, node)

    def from_template(node: Node) -> None:
        from fbconfig_app.gui.canvas.template_dialog import TemplateDialog

        TemplateDialog(workbench, node.segment).open()

    views, menu = workbench.views, Menu.DESIGN
    views.add("canvas", "Wiring", canvas, kind=Kind.LOOP, icon=KIND_ICONS[Kind.LOOP], menu=menu, default=True)
    workbench.commands.add_for(
        Kind.SEGMENT,
        "loop-from-template",
        "New loop from template…",
        from_template,
        menu=menu,
        icon="auto-fix",
        shortcut="Ctrl+T",
    )
