"""The device library: its dock, its browser, and adding files to it."""

from fbconfig_app.gui.commands import Menu
from fbconfig_app.gui.docks import LEFT
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.workbench import Workbench


def install(workbench: Workbench) -> None:
    panel, browser = late("library.panel.LibraryPanel", workbench), late("library.browser.Browser", workbench)
    workbench.docks.add("library", "Library", panel, LEFT, icon="bookshelf", shortcut="Ctrl+2")
    workbench.views.add(
        "library-browser", "Device library", browser, kind=None, icon="bookshelf", menu=Menu.VIEW
    )
    for name, text, function, icon in (
        ("library-add", "Add device files…", "choose_files", "file-plus-outline"),
        ("library-add-folder", "Add a folder of device files…", "choose_folder", "folder-plus-outline"),
    ):
        workbench.commands.add(
            name, text, late(f"library.adding.{function}", workbench), menu=Menu.FILE, icon=icon
        )
