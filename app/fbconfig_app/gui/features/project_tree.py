"""The project tree, the pages of segments and devices, and the edits of the project's structure."""

from functools import partial

from PySide6.QtCore import Qt

from fbconfig_app.gui.commands import Menu, Needs
from fbconfig_app.gui.docks import LEFT
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.nodes import KIND_ICONS, PROJECT, Kind, Node
from fbconfig_app.gui.workbench import Workbench

NAMED = (Kind.SEGMENT, Kind.DEVICE, Kind.BLOCK, Kind.LOOP)


def install(workbench: Workbench) -> None:
    tree = late("project.tree.ProjectTree", workbench)
    workbench.docks.add("project", "Project", tree, LEFT, icon="file-tree-outline", shortcut="Ctrl+1")
    for kind, page in ((Kind.SEGMENT, "SegmentPage"), (Kind.DEVICE, "DevicePage")):
        make = late(f"project.pages.{page}", workbench)
        workbench.views.add(
            kind.value, "Overview", make, kind=kind, icon=KIND_ICONS[kind], menu=None, default=True
        )
    _install_additions(workbench)
    _install_edits(workbench)


def _install_additions(workbench: Workbench) -> None:
    add = partial(workbench.commands.add_for, menu=Menu.DESIGN)
    add_segment = late("project.node_edits.add_segment", workbench)
    add_device = late("project.device_dialogs.add_device", workbench)
    add(Kind.PROJECT, "add-segment", "Add a &segment…", lambda _: add_segment(), icon="lan")
    add(
        Kind.SEGMENT,
        "add-device",
        "Add a &device…",
        lambda node: add_device(node.segment),
        icon="plus-box-outline",
        shortcut="Ctrl+Shift+D",
    )
    add(
        Kind.SEGMENT,
        "add-loop",
        "Add an empty &loop…",
        late("project.node_edits.add_loop", workbench),
        icon="vector-polyline-plus",
        shortcut="Ctrl+Shift+L",
    )
    add(
        Kind.DEVICE,
        "add-block",
        "Add a &block…",
        late("project.device_dialogs.add_block", workbench),
        icon="cube-outline",
    )
    add(
        Kind.DEVICE,
        "change-type",
        "Change the device's &type…",
        late("project.device_dialogs.change_type", workbench),
        icon="swap-horizontal",
    )


def _install_edits(workbench: Workbench) -> None:
    def selected(node: Node) -> bool:
        """Not merely enclosing what is selected."""
        return node in workbench.selection.nodes

    add = partial(workbench.commands.add_for, menu=Menu.EDIT, when=selected)
    rename, duplicate, delete, properties = (
        late(f"project.node_edits.{name}", workbench)
        for name in ("rename", "duplicate", "delete_selection", "properties")
    )
    for action in (
        add(NAMED, "rename", "Re&name…", rename, icon="rename-box", shortcut="F2"),
        add(
            (Kind.DEVICE, Kind.LOOP),
            "duplicate",
            "D&uplicate",
            duplicate,
            icon="content-duplicate",
            shortcut="Ctrl+D",
        ),
        add(NAMED, "delete", "&Delete", lambda _: delete(), icon="trash-can-outline", shortcut="Del"),
        add(
            (Kind.SEGMENT, Kind.DEVICE, Kind.LOOP),
            "properties",
            "&Properties…",
            properties,
            icon="pencil-outline",
            shortcut="Alt+Return",
        ),
    ):
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    workbench.commands.add(
        "project-properties",
        "Project properties…",
        lambda: properties(PROJECT),
        menu=Menu.FILE,
        needs=Needs.PROJECT,
    )
