"""The objects of the management VFD that every node has."""

from functools import partial
from typing import TYPE_CHECKING

from fbconfig.library.model import Layout, Span
from fbconfig.protocol.codec import encode
from fbconfig.protocol.directory import FIRST_STATIC_INDEX, NmibDirectory, SmibDirectory
from fbconfig.protocol.link_master import BasicCharacteristics, BasicInfo, BootClass
from fbconfig.protocol.packed import TAG
from fbconfig.protocol.system import VfdEntry
from fbconfig_drivers.simulator.link.dictionary import (
    Dictionary,
    Variable,
    constant,
    number,
    record,
    run,
    stored,
)
from fbconfig_drivers.simulator.link.vcrs import MANAGEMENT_VFD

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.link.node import Node

_CLOCK_INTERVAL_SECONDS = 10
_PHYSICAL_LAYER = ("00 4900000000000000 0001 01 00", "00 80 80 80 80 80 80 80", "00 00 01 01 01 49 01")
"""The EJA's characteristics, channel states and basic information: a powered wire at 31.25 kbit/s."""


def management_dictionary(node: "Node") -> Dictionary:
    layout, dictionary = node.type.layout, Dictionary()
    dictionary.add(Span(FIRST_STATIC_INDEX, 2), [constant(data) for data in _directories(layout)])
    _add_system_management(node, dictionary)
    node.vcrs.add_to(dictionary)
    dictionary.add(
        layout.dlme_basic,
        [
            record(BasicCharacteristics, lambda: _characteristics(node)),
            record(BasicInfo, lambda: _basic_info(node)),
        ],
    )
    dictionary.add(layout.physical_layer, [constant(bytes.fromhex(text)) for text in _PHYSICAL_LAYER])
    if node.master:
        node.master.add_to(dictionary)
    return dictionary


def _directories(layout: Layout) -> tuple[bytes, bytes]:
    system = (layout.sm_agent, layout.sync, layout.address_assignment, layout.vfd_list, layout.block_schedule)
    download = (layout.software_download, layout.download_domains)
    network = (layout.stack_management, layout.vcr_list, layout.dlme_basic, layout.link_master)
    return (
        SmibDirectory(*map(run, system + download)).pack(),
        NmibDirectory(*map(run, (*network, layout.link_schedule, Span(), layout.physical_layer))).pack(),
    )


def _add_system_management(node: "Node", dictionary: Dictionary) -> None:
    layout, timeline = node.type.layout, node.timeline
    dictionary.add(layout.sm_agent, [constant(bytes(4)), *(_timer(node, name) for name in node.timers)])
    clock = number(8, lambda: timeline.time_value)
    publisher = number(1, lambda: node.link.las.node.address if node.link.las else 0)
    interval = stored(bytes([_CLOCK_INTERVAL_SECONDS]))
    dictionary.add(layout.sync, [clock, stored(bytes(4)), interval, clock, stored(bytes(1)), publisher])
    dictionary.add(
        layout.address_assignment,
        [constant(encode(TAG, node.device_id)), Variable(lambda: encode(TAG, node.tag)), stored(b"\xff")],
    )
    vfds = (VfdEntry(MANAGEMENT_VFD, "MIB"), VfdEntry(layout.vfd_ref, "FB"))
    dictionary.add(layout.vfd_list, [record(VfdEntry, lambda: vfds[0]), record(VfdEntry, lambda: vfds[1])])


def _timer(node: "Node", name: str) -> Variable:
    return number(4, lambda: node.timers[name], partial(node.timers.__setitem__, name))


def _characteristics(node: "Node") -> BasicCharacteristics:
    active = node.master is not None and node.master.active
    return BasicCharacteristics(device_class=BootClass.LINK_MASTER if active else BootClass.BASIC)


def _basic_info(node: "Node") -> BasicInfo:
    timing = node.type.timing
    return BasicInfo(
        slot_time=timing.slot_time,
        response_delay=timing.response_delay,
        inter_pdu_delay=timing.inter_pdu_delay,
        node=node.address,
    )
