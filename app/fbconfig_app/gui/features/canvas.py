"""The wiring canvas, loop templates, and the editor of VCRs and link objects."""

from fbconfig_app.gui.commands import Menu
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.nodes import KIND_ICONS, Kind
from fbconfig_app.gui.workbench import Workbench


def install(workbench: Workbench) -> None:
    canvas = late("canvas.view.LoopView", workbench)
    entries = late("entries.view.EntriesView", workbench)
    templates = late("canvas.template_dialog.TemplateDialog", workbench)
    views, menu = workbench.views, Menu.DESIGN
    views.add("canvas", "Wiring", canvas, kind=Kind.LOOP, icon=KIND_ICONS[Kind.LOOP], menu=menu, default=True)
    views.add("entries", "VCRs and link objects", entries, kind=Kind.DEVICE, icon="table-network", menu=menu)
    workbench.commands.add_for(
        Kind.SEGMENT,
        "loop-from-template",
        "New loop from template…",
        lambda node: templates(node.segment).open(),
        menu=menu,
        icon="auto-fix",
        shortcut="Ctrl+T",
    )
