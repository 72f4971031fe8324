"""The device library: its dock, its browser, and adding files to it."""

from functools import partial

from PySide6.QtWidgets import QWidget

from fbconfig_app.gui.frame.commands import Menu
from fbconfig_app.gui.frame.docks import LEFT
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def panel() -> QWidget:
        from fbconfig_app.gui.library.panel import LibraryPanel

        return LibraryPanel(workbench)

    def browser(node: Node) -> View:
        from fbconfig_app.gui.library.browser import Browser

        return Browser(workbench, node)

    def add_files() -> None:
        from fbconfig_app.gui.library.adding import choose_files

        choose_files(workbench)

    def add_folder() -> None:
        from fbconfig_app.gui.library.adding import choose_folder

        choose_folder(workbench)

    workbench.docks.add("library", "Library", panel, LEFT, icon="bookshelf", shortcut="Ctrl+2")
    workbench.views.add(
        "library-browser", "Device library", browser, kind=None, icon="bookshelf", menu=Menu.VIEW
    )
    add = partial(workbench.commands.add, menu=Menu.FILE)
    add("library-add", "Add device files…", add_files, icon="file-plus-outline")
    add("library-add-folder", "Add a folder of device files…", add_folder, icon="folder-plus-outline")
