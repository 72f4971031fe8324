"""The self-test."""

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def view(_: Node) -> View:
        from fbconfig_app.gui.selftest.view import SelfTestView

        return SelfTestView(workbench)

    workbench.views.add(
        "selftest", "Self-test", view, kind=None, icon="test-tube", menu=Menu.ONLINE, needs=Needs.ONLINE
    )
