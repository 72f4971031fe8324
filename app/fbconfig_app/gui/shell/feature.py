"""Undo, search, the theme, the tabs' keys, the demo, and the list of keys."""

from functools import partial

from PySide6.QtGui import QKeySequence

from fbconfig_app.gui.frame.commands import Menu
from fbconfig_app.gui.frame.settings import settings
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.style import icons, theme
from fbconfig_app.gui.widgets import literal, tooltip


def install(workbench: Workbench) -> None:
    def find() -> None:
        from fbconfig_app.gui.shell.finder import Finder

        Finder(workbench).open()

    add, views = workbench.commands.add, workbench.views
    _install_history(workbench)
    _install_help(workbench)
    add("find", "&Find a tag or command…", find, menu=Menu.EDIT, icon="magnify", shortcut="Ctrl+K")

    def turn(step: int) -> None:
        if views.count():
            views.setCurrentIndex((views.currentIndex() + step) % views.count())
            views.currentWidget().setFocus()

    def switch_theme() -> None:
        theme.current().apply(not theme.current().dark)
        settings().setValue("theme", "dark" if theme.current().dark else "light")

    view = partial(add, menu=Menu.VIEW)
    view("front-tab", "The tab in front", lambda: turn(0), shortcut="F6")
    view("next-tab", "Next tab", lambda: turn(1), shortcut="Ctrl+PgDown")
    view("previous-tab", "Previous tab", lambda: turn(-1), shortcut="Ctrl+PgUp")
    view("close-tab", "Close the tab", lambda: views.close_view(views.current), shortcut="Ctrl+W")
    view("theme", "Switch between light and dark", switch_theme, icon="theme-light-dark")
    view("reset-layout", "Reset the layout", workbench.docks.reset)


def _install_help(workbench: Workbench) -> None:
    def demo() -> None:
        from fbconfig_app.gui.shell.demo import run_demo

        run_demo(workbench)

    def shortcuts() -> None:
        from fbconfig_app.gui.shell.about import show_shortcuts

        show_shortcuts(workbench)

    def about() -> None:
        from fbconfig_app.gui.shell.about import show_about

        show_about(workbench)

    add = partial(workbench.commands.add, menu=Menu.HELP)
    add("demo", "Run the &demo", demo, icon="play-outline")
    add("shortcuts", "&Keyboard shortcuts", shortcuts, icon="keyboard-outline")
    add("about", "&About fbconfig", about, icon="information-outline")


def _install_history(workbench: Workbench) -> None:
    history = workbench.document.history
    undo = workbench.commands.add("undo", "&Undo", history.undo, menu=Menu.EDIT, shortcut="Ctrl+Z")
    redo = workbench.commands.add("redo", "&Redo", history.redo, menu=Menu.EDIT)
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])

    def update() -> None:
        for action, verb, step in ((undo, "Undo", history.undoText()), (redo, "Redo", history.redoText())):
            action.setEnabled(bool(step))
            action.setText(f"&{verb}: {literal(step)}" if step else f"&{verb}")
            action.setToolTip(tooltip(f"{verb}: {step}" if step else verb))

    undo.setIcon(icons.icon("undo"))
    redo.setIcon(icons.icon("redo"))
    history.indexChanged.connect(update)
    workbench.closed.connect(lambda: history.blockSignals(True))
    update()
