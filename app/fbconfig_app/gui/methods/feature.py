"""The command that lists the methods of the devices on the bus."""

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def choose() -> None:
        from fbconfig_app.gui.methods.chooser import Chooser

        Chooser(workbench).open()

    workbench.commands.add(
        "method", "Run a method…", choose, menu=Menu.MAINTAIN, icon="play-outline", needs=Needs.ONLINE
    )
