"""The live list, link masters, and commissioning, replacing and decommissioning devices."""

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    _install_views(workbench)
    _install_commissioning(workbench)


def _install_views(workbench: Workbench) -> None:
    def live_list(_: Node) -> View:
        from fbconfig_app.gui.commissioning.live_list import LiveListView

        return LiveListView(workbench)

    def link_masters(_: Node) -> View:
        from fbconfig_app.gui.commissioning.link_masters import LinkMastersView

        return LinkMastersView(workbench)

    def timers(_: Node) -> View:
        from fbconfig_app.gui.commissioning.timers import TimersView

        return TimersView(workbench)

    for name, title, make, icon in (
        ("live-list", "&Live list", live_list, "format-list-checks"),
        ("link-masters", "Link &masters", link_masters, "crown-outline"),
        ("timers", "Link timers", timers, "timer-outline"),
    ):
        workbench.views.add(name, title, make, kind=None, icon=icon, menu=Menu.ONLINE, needs=Needs.ONLINE)


def _install_commissioning(workbench: Workbench) -> None:
    def commission(_: Node) -> None:
        from fbconfig.online.commissioning.plan import Request
        from fbconfig_app.gui.commissioning.actions import commission_devices

        commission_devices(workbench, Request())

    def decommission(node: Node) -> None:
        from fbconfig_app.gui.commissioning.actions import decommission_node, node_of

        decommission_node(workbench, lambda session: node_of(session, node.name))

    def replace(node: Node) -> None:
        from fbconfig_app.gui.commissioning.replace import replace_device

        replace_device(workbench, node)

    for kind, name, text, run, icon in (
        (Kind.SEGMENT, "commission", "C&ommission…", commission, "auto-fix"),
        (Kind.DEVICE, "decommission", "Decommission…", decommission, "power-plug-off-outline"),
        (Kind.DEVICE, "replace", "Replace with a spare…", replace, "swap-horizontal-circle-outline"),
    ):
        workbench.commands.add_for(kind, name, text, run, menu=Menu.ONLINE, icon=icon, needs=Needs.WRITE)
