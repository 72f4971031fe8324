"""The simulator, and all that moves a configuration between project and devices."""

from collections.abc import Callable
from functools import partial
from typing import Any

from fbconfig_app.gui.commands import Menu, Needs
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.nodes import Kind
from fbconfig_app.gui.workbench import Workbench

PARTS = (Kind.DEVICE, Kind.LOOP, Kind.BLOCK)


def install(workbench: Workbench) -> None:
    def use(path: str) -> Callable[..., Any]:
        return late(f"transfer.{path}", workbench)

    add = partial(workbench.commands.add, menu=Menu.ONLINE)
    add_for = partial(workbench.commands.add_for, menu=Menu.ONLINE)
    add_view = partial(workbench.views.add, menu=Menu.ONLINE)
    add_for(
        Kind.SEGMENT,
        "simulate",
        "Try on the &simulator",
        use("download.try_segment"),
        icon="flask-outline",
        shortcut="F7",
    )
    add(
        "disconnect",
        "D&isconnect",
        workbench.connection.close,
        icon="close-network-outline",
        needs=Needs.ONLINE,
    )
    add_for(
        Kind.SEGMENT,
        "download",
        "&Download…",
        use("download.download_segment"),
        icon="download",
        shortcut="F9",
    )
    add_for(
        PARTS,
        "download-part",
        "Download the selection…",
        use("download.download_part"),
        icon="download-outline",
        shortcut="Shift+F9",
    )
    add_view(
        "compare",
        "Com&pare",
        use("compare.CompareView"),
        kind=Kind.SEGMENT,
        icon="compare-horizontal",
        shortcut="F5",
        needs=Needs.ONLINE,
    )
    add(
        "restore", "&Restore from a backup…", use("restore.restore"), icon="backup-restore", needs=Needs.WRITE
    )
    add("upload", "&Upload…", use("upload.start_upload"), icon="upload")
    add_for(
        Kind.DEVICE,
        "replace",
        "Replace with a spare…",
        use("replace.replace_device"),
        icon="swap-horizontal-circle-outline",
        needs=Needs.WRITE,
    )
    add_view("audit", "&Audit log", use("audit.AuditView"), kind=None, icon="history")
    workbench.commands.add(
        "demo", "Run the &demo", late("shell.demo.run_demo", workbench), menu=Menu.HELP, icon="play-outline"
    )
