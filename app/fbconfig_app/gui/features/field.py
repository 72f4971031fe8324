"""Connecting, the traffic, the live list, commissioning, link masters and bench mode."""

from collections import deque

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from fbconfig_app.gui.commands import Menu, Needs
from fbconfig_app.gui.docks import BOTTOM
from fbconfig_app.gui.nodes import Kind, Node
from fbconfig_app.gui.views import View
from fbconfig_app.gui.workbench import Workbench

KEPT_MESSAGES = 20_000


def install(workbench: Workbench) -> None:
    _install_connecting(workbench)
    workbench.docks.add(
        "traffic", "Traffic", _Traffic(workbench).view, BOTTOM, visible=False, icon="swap-horizontal"
    )
    _install_views(workbench)
    _install_commissioning(workbench)


def _install_connecting(workbench: Workbench) -> None:
    def connect() -> None:
        from fbconfig_app.gui.field.connect import ConnectDialog

        ConnectDialog(workbench).open()

    def bench() -> None:
        from fbconfig_app.gui.field.bench import start_bench
        from fbconfig_app.gui.field.connect import ConnectDialog

        if workbench.connection.online and not workbench.connection.segment:
            start_bench(workbench)
        else:
            ConnectDialog(workbench, bench=True).open()

    workbench.commands.add("connect", "&Connect…", connect, menu=Menu.ONLINE, icon="lan-connect")
    workbench.commands.add("bench", "Work at the &bench…", bench, menu=Menu.ONLINE, icon="tools")


class _Traffic(QObject):
    """Collects on the window's thread, whichever thread the driver is on."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench = workbench
        self._messages: deque[tuple[float, str]] = deque(maxlen=KEPT_MESSAGES)
        workbench.connection.traffic.connect(self._keep)

    def _keep(self, when: float, words: str) -> None:
        self._messages.append((when, words))

    def view(self) -> QWidget:
        from fbconfig_app.gui.field.traffic import TrafficView

        return TrafficView(self._workbench, self._messages)


def _install_views(workbench: Workbench) -> None:
    def live_list(_: Node) -> View:
        from fbconfig_app.gui.field.live_list import LiveListView

        return LiveListView(workbench)

    def link_masters(_: Node) -> View:
        from fbconfig_app.gui.field.link_masters import LinkMastersView

        return LinkMastersView(workbench)

    def information(node: Node) -> View:
        from fbconfig_app.gui.field.information import InformationView

        return InformationView(workbench, node)

    for name, title, make, icon in (
        ("live-list", "&Live list", live_list, "format-list-checks"),
        ("link-masters", "Link &masters", link_masters, "crown-outline"),
        ("information", "Device &information", information, "information-outline"),
    ):
        workbench.views.add(name, title, make, kind=None, icon=icon, menu=Menu.ONLINE, needs=Needs.ONLINE)


def _install_commissioning(workbench: Workbench) -> None:
    def commission(_: Node) -> None:
        from fbconfig.online.commissioning.plan import Request
        from fbconfig_app.gui.field.actions import commission_devices

        commission_devices(workbench, Request())

    def decommission(node: Node) -> None:
        from fbconfig_app.gui.field.actions import decommission_node, node_of

        decommission_node(workbench, lambda session: node_of(session, node.name))

    def export(node: Node) -> None:
        from fbconfig_app.gui.field.las_export import export_las_table

        export_las_table(workbench, node.segment)

    workbench.commands.add_for(
        Kind.SEGMENT,
        "las-table",
        "Export the LAS schedule…",
        export,
        menu=Menu.ONLINE,
        icon="table-arrow-right",
    )
    for kind, name, text, run, icon in (
        (Kind.SEGMENT, "commission", "C&ommission…", commission, "auto-fix"),
        (Kind.DEVICE, "decommission", "Decommission…", decommission, "power-plug-off-outline"),
    ):
        workbench.commands.add_for(kind, name, text, run, menu=Menu.ONLINE, icon=icon, needs=Needs.WRITE)
