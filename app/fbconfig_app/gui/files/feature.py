"""The File menu, the start page, and recovery after a crash."""

from functools import partial

from PySide6.QtWidgets import QMenu

from fbconfig_app.gui.files.recovery import Recovery
from fbconfig_app.gui.files.start_page import StartPage
from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.settings import remembered_list
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import literal


def install(workbench: Workbench) -> None:
    files = workbench.files
    add = partial(workbench.commands.add, menu=Menu.FILE)
    add_on_project = partial(add, needs=Needs.PROJECT)
    add("new", "&New project", files.new, icon="file-plus-outline", shortcut="Ctrl+N")
    add("open", "&Open…", files.ask_open, icon="folder-open-outline", shortcut="Ctrl+O")
    add("open-shared", "Open a shared project…", files.ask_open_shared, icon="database-outline")
    add_on_project("save", "&Save", files.save, icon="content-save-outline", shortcut="Ctrl+S")
    add_on_project("save-as", "Save &as…", files.save_as, shortcut="Ctrl+Shift+S")
    add_on_project("take-in", "Take in others' changes", files.ask_take_in_changes, icon="source-merge")
    add_on_project("close-project", "&Close the project", files.close)
    add("quit", "&Quit", workbench.close, shortcut="Ctrl+Q")

    recent = QMenu("Open &recent", workbench)
    recent.aboutToShow.connect(lambda: _list_recent(workbench, recent))
    workbench.commands.add_action("recent", recent.menuAction(), Menu.FILE)
    workbench.pages.addWidget(StartPage(workbench, Recovery(workbench)))


def _list_recent(workbench: Workbench, menu: QMenu) -> None:
    menu.clear()
    for place in remembered_list("recent"):
        menu.addAction(literal(place), partial(workbench.files.open, place))
    if menu.isEmpty():
        menu.addAction("None yet").setEnabled(False)
