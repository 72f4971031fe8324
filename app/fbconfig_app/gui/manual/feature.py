"""The Help menu's entries that open the manual."""

from __future__ import annotations

from functools import cache, partial
from typing import TYPE_CHECKING

from fbconfig_app.gui.frame.commands import Menu
from fbconfig_app.gui.frame.workbench import Workbench

if TYPE_CHECKING:
    from fbconfig_app.gui.manual.window import ManualWindow


def install(workbench: Workbench) -> None:
    @cache
    def window() -> ManualWindow:
        from fbconfig_app.gui.manual.window import ManualWindow

        made = ManualWindow()
        workbench.closed.connect(made.close)
        workbench.destroyed.connect(made.deleteLater)
        return made

    add = partial(workbench.commands.add, menu=Menu.HELP)
    add("manual", "&Manual", lambda: window().present(), icon="book-open-variant", shortcut="F1")
    add("troubleshooting", "&Troubleshooting", lambda: window().present("guides/troubleshooting.md"))
    add("glossary", "&Glossary", lambda: window().present("reference/glossary.md"))
