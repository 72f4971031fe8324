"""The host's interface: a link master with a management VFD and no blocks."""

from collections.abc import Iterable
from dataclasses import replace

from fbconfig.library.model import DeviceType, Layout, Limits, Span
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, INTERFACE_ADDRESS
from fbconfig.protocol.link_master import BootClass, LinkSettingsRecord
from fbconfig.protocol.system import MACROCYCLE_OFFSET
from fbconfig_drivers.simulator.clock.timeline import ticks
from fbconfig_drivers.simulator.link.dictionary import stored
from fbconfig_drivers.simulator.link.link import Link
from fbconfig_drivers.simulator.link.node import Node
from fbconfig_drivers.simulator.traits import Trait

_LAYOUT = Layout(
    sm_agent=Span(258, 4),
    sync=Span(262, 8),
    address_assignment=Span(270, 3),
    vfd_list=Span(273, 1),
    vcr_list=Span(291, 3),
    dlme_basic=Span(330, 2),
    link_master=Span(332, 8),
    physical_layer=Span(340, 3),
    link_schedule=Span(343, 6),
)
_LIMITS = Limits(vcrs=1, las_sub_schedules=255)
_TYPE = DeviceType("interface", 0, 0, 0, 0, "fbconfig", "Simulated interface", (), _LAYOUT, _LIMITS)
_SETTINGS = LinkSettingsRecord(16, response_delay=10, first_unpolled=DEFAULT_ADDRESSES.start - 1)
_SHORT_T3 = ticks(1)


def make_interface(link: Link, types: Iterable[DeviceType]) -> Node:
    """Make the host's interface.

    It ships as the primary LAS, polling every address, and slow enough for devices of these types.
    """
    device_type = replace(_TYPE, link_master=True)
    node = Node(link, device_type, "FFFFFF0000-SIMULATED-INTERFACE", "INTERFACE", INTERFACE_ADDRESS)
    node.management.add(Span(_LAYOUT.sync.start + MACROCYCLE_OFFSET, 1), [stored(bytes(4))])
    if Trait.SHORT_T3 in link.traits:
        node.timers["T3"] = _SHORT_T3
    timings = [each.timing for each in types]
    assert node.master
    node.master.settings = replace(
        _SETTINGS,
        unpolled_count=0,
        slot_time=max([_SETTINGS.slot_time, *(timing.slot_time for timing in timings)]),
        response_delay=max([_SETTINGS.response_delay, *(timing.response_delay for timing in timings)]),
        inter_pdu_delay=max([_SETTINGS.inter_pdu_delay, *(timing.inter_pdu_delay for timing in timings)]),
    )
    node.master.boot_class, node.master.primary = (
        BootClass.LINK_MASTER,
        Trait.CLOSED_INTERFACE not in link.traits,
    )
    node.master.boot()
    return node


def make_host_node(link: Link, name: str, address: int) -> Node:
    """Make the node of another host, which is a basic device without blocks."""
    device_type = replace(
        _TYPE,
        model="Simulated host",
        layout=replace(_LAYOUT, link_master=Span(0, 0), link_schedule=Span(0, 0)),
    )
    return Node(link, device_type, f"FFFFFF0000-SIMULATED-HOST-{address:02X}", name, address)
