"""Bench mode: one device, and no project."""

from fbconfig.online.live.live_list import Node, scan
from fbconfig.protocol.bus import Capability
from fbconfig_app.gui.commissioning.actions import IdentityDialog
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.parameters.live import open_live_device


def start_bench(workbench: Workbench) -> None:
    """Show the live list and, if it has just one device, go straight to that."""

    def found(nodes: list[Node]) -> None:
        devices = [node for node in nodes if node.device_id and not node.is_host]
        if len(devices) == 1:
            open_device(workbench, devices[0], nodes)

    workbench.views.open("live-list")
    workbench.connection.submit(scan, found)


def open_device(workbench: Workbench, node: Node, nodes: list[Node]) -> None:
    """Open a live device. One at a default address needs a tag and an address first."""
    session = workbench.connection.session
    if not node.at_default_address:
        open_live_device(workbench, node.address)
    elif session and Capability.ADDRESSING in session.bus.capabilities:
        IdentityDialog(
            workbench, node, nodes, then=lambda address: open_live_device(workbench, address)
        ).open()
