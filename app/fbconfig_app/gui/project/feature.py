"""The project tree, the pages of segments and devices, and the edits of the project's structure."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.docks import LEFT
from fbconfig_app.gui.frame.nodes import KIND_ICONS, PROJECT, Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench

NAMED = (Kind.SEGMENT, Kind.DEVICE, Kind.BLOCK, Kind.LOOP)


def install(workbench: Workbench) -> None:
    def tree() -> QWidget:
        from fbconfig_app.gui.project.tree import ProjectTree

        return ProjectTree(workbench)

    def segment_page(node: Node) -> View:
        from fbconfig_app.gui.project.pages import SegmentPage

        return SegmentPage(workbench, node)

    def device_page(node: Node) -> View:
        from fbconfig_app.gui.project.pages import DevicePage

        return DevicePage(workbench, node)

    workbench.docks.add("project", "Project", tree, LEFT, icon="file-tree-outline", shortcut="Ctrl+1")
    for kind, make in ((Kind.SEGMENT, segment_page), (Kind.DEVICE, device_page)):
        workbench.views.add(
            kind.value, "Overview", make, kind=kind, icon=KIND_ICONS[kind], menu=None, default=True
        )
    _install_additions(workbench)
    _install_edits(workbench)


def _install_additions(workbench: Workbench) -> None:
    def segment(_: Node) -> None:
        from fbconfig_app.gui.project.node_edits import add_segment

        add_segment(workbench)

    def device(node: Node) -> None:
        from fbconfig_app.gui.project.device_dialogs import add_device

        add_device(workbench, node.segment)

    def loop(node: Node) -> None:
        from fbconfig_app.gui.project.node_edits import add_loop

        add_loop(workbench, node)

    def block(node: Node) -> None:
        from fbconfig_app.gui.project.device_dialogs import add_block

        add_block(workbench, node)

    def device_type(node: Node) -> None:
        from fbconfig_app.gui.project.device_dialogs import change_type

        change_type(workbench, node)

    add = partial(workbench.commands.add_for, menu=Menu.DESIGN)
    add(Kind.PROJECT, "add-segment", "Add a &segment…", segment, icon="lan")
    add(
        Kind.SEGMENT,
        "add-device",
        "Add a &device…",
        device,
        icon="plus-box-outline",
        shortcut="Ctrl+Shift+D",
    )
    add(
        Kind.SEGMENT,
        "add-loop",
        "Add an empty &loop…",
        loop,
        icon="vector-polyline-plus",
        shortcut="Ctrl+Shift+L",
    )
    add(
        Kind.DEVICE,
        "add-block",
        "Add a &block…",
        block,
        icon="cube-outline",
    )
    add(
        Kind.DEVICE,
        "change-type",
        "Change the device's &type…",
        device_type,
        icon="swap-horizontal",
    )


def _install_edits(workbench: Workbench) -> None:
    def selected(node: Node) -> bool:
        """Tell whether the node is itself selected, and does not merely enclose what is."""
        return node in workbench.selection.nodes

    def rename_node(node: Node) -> None:
        from fbconfig_app.gui.project.node_edits import rename

        rename(workbench, node)

    def duplicate_node(node: Node) -> None:
        from fbconfig_app.gui.project.node_edits import duplicate

        duplicate(workbench, node)

    def delete(_: Node) -> None:
        from fbconfig_app.gui.project.node_edits import delete_selection

        delete_selection(workbench)

    def show_properties(node: Node) -> None:
        from fbconfig_app.gui.project.node_edits import properties

        properties(workbench, node)

    add = partial(workbench.commands.add_for, menu=Menu.EDIT, when=selected)
    for action in (
        add(NAMED, "rename", "Re&name…", rename_node, icon="rename-box", shortcut="F2"),
        add(
            (Kind.DEVICE, Kind.LOOP),
            "duplicate",
            "D&uplicate",
            duplicate_node,
            icon="content-duplicate",
            shortcut="Ctrl+D",
        ),
        add(NAMED, "delete", "&Delete", delete, icon="trash-can-outline", shortcut="Del"),
        add(
            (Kind.SEGMENT, Kind.DEVICE, Kind.LOOP),
            "properties",
            "&Properties…",
            show_properties,
            icon="pencil-outline",
            shortcut="Alt+Return",
        ),
    ):
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    workbench.commands.add(
        "project-properties",
        "Project properties…",
        lambda: show_properties(PROJECT),
        menu=Menu.FILE,
        needs=Needs.PROJECT,
    )
