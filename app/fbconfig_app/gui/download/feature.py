"""Downloading, to a bus or to the simulator, and what goes with it: compare, restore and the LAS table."""

from functools import partial

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    _install_downloads(workbench)
    _install_companions(workbench)


def _install_downloads(workbench: Workbench) -> None:
    def simulate(node: Node) -> None:
        from fbconfig_app.gui.download.dialog import try_segment

        try_segment(workbench, node)

    def segment(node: Node) -> None:
        from fbconfig_app.gui.download.dialog import download_segment

        download_segment(workbench, node)

    def part(node: Node) -> None:
        from fbconfig_app.gui.download.dialog import download_part

        download_part(workbench, node)

    add = partial(workbench.commands.add_for, menu=Menu.ONLINE)
    add(Kind.SEGMENT, "simulate", "Try on the &simulator", simulate, icon="flask-outline", shortcut="F7")
    add(Kind.SEGMENT, "download", "&Download…", segment, icon="download", shortcut="F9")
    parts = (Kind.DEVICE, Kind.LOOP, Kind.BLOCK)
    add(parts, "download-part", "Download the selection…", part, icon="download-outline", shortcut="Shift+F9")


def _install_companions(workbench: Workbench) -> None:
    def compare(node: Node) -> View:
        from fbconfig_app.gui.download.compare import CompareView

        return CompareView(workbench, node)

    def from_backup() -> None:
        from fbconfig_app.gui.download.restore import restore

        restore(workbench)

    def export(node: Node) -> None:
        from fbconfig_app.gui.download.las_export import export_las_table

        export_las_table(workbench, node.segment)

    commands, menu = workbench.commands, Menu.ONLINE
    workbench.views.add(
        "compare",
        "Com&pare",
        compare,
        kind=Kind.SEGMENT,
        icon="compare-horizontal",
        menu=menu,
        shortcut="F5",
        needs=Needs.ONLINE,
    )
    commands.add(
        "restore", "&Restore from a backup…", from_backup, menu=menu, icon="backup-restore", needs=Needs.WRITE
    )
    commands.add_for(
        Kind.SEGMENT, "las-table", "Export the LAS schedule…", export, menu=menu, icon="table-arrow-right"
    )
