"""Connecting and disconnecting, bench mode, the traffic and the audit log."""

from collections import deque
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.docks import BOTTOM
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench

KEPT_MESSAGES = 20_000


def install(workbench: Workbench) -> None:
    def audit(node: Node) -> View:
        from fbconfig_app.gui.connecting.audit import AuditView

        return AuditView(workbench, node)

    _install_connecting(workbench)
    workbench.docks.add(
        "traffic", "Traffic", _Traffic(workbench).view, BOTTOM, visible=False, icon="swap-horizontal"
    )
    workbench.views.add("audit", "&Audit log", audit, kind=None, icon="history", menu=Menu.ONLINE)


def _install_connecting(workbench: Workbench) -> None:
    def connect() -> None:
        from fbconfig_app.gui.connecting.connect import ConnectDialog

        ConnectDialog(workbench).open()

    def bench() -> None:
        from fbconfig_app.gui.commissioning.bench import start_bench
        from fbconfig_app.gui.connecting.connect import ConnectDialog

        if workbench.connection.online and not workbench.connection.segment:
            start_bench(workbench)
        else:
            ConnectDialog(workbench, bench=True).open()

    add = partial(workbench.commands.add, menu=Menu.ONLINE)
    add("connect", "&Connect…", connect, icon="lan-connect")
    add("bench", "Work at the &bench…", bench, icon="tools")
    add(
        "disconnect",
        "D&isconnect",
        partial(workbench.connection.stop_changes, workbench.connection.close),
        icon="close-network-outline",
        needs=Needs.ONLINE,
    )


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
        from fbconfig_app.gui.connecting.traffic import TrafficView

        return TrafficView(self._workbench, self._messages)
