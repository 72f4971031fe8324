"""Carries out an FDA request on a Bus: the inverse of `calls`."""

from collections.abc import Mapping
from typing import Any

from fbconfig.protocol.bus import Bus, Report, SmState, Vfd
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.fda.codec import MANAGEMENT_SELECTOR, Address, Message, request
from fbconfig_drivers.fda.services import (
    H1_DEVICE,
    LINKING_DEVICE,
    NO_TAG,
    OPERATIONAL,
    TRUE,
    Service,
    node_entries,
)

FIRST_LINK = 0x1001
"""The id that we give to the first link that we serve."""

SELECTORS = {Vfd.MANAGEMENT: MANAGEMENT_SELECTOR, Vfd.FUNCTION_BLOCKS: 0xF7}


def vfd_at(address: Address) -> Vfd:
    return Vfd.MANAGEMENT if address.selector == MANAGEMENT_SELECTOR else Vfd.FUNCTION_BLOCKS


def perform(bus: Bus, asked: Message) -> Mapping[str, Any]:
    """Carry out a request on the bus, and return the body of the response. Raise whatever the bus raises."""
    node, vfd, body = asked.address.node, vfd_at(asked.address), asked.body
    match asked.service:
        case Service.IDENTIFY:
            return _identity(bus, node)
        case Service.READ | Service.READ_MEMBER:
            return {"data": bus.read(node, vfd, body["index"], body.get("sub_index"))}
        case Service.WRITE | Service.WRITE_MEMBER:
            bus.write(node, vfd, body["index"], body["data"], body.get("sub_index"))
        case Service.DOWNLOAD_START:
            bus.start_domain(node, body["index"])
        case Service.DOWNLOAD_SEGMENT:
            bus.write_domain(node, body["index"], body["data"], bool(body["more"]))
        case Service.DOWNLOAD_END:
            bus.end_domain(node, body["index"])
            return {"result": TRUE}
        case Service.SET_ASSIGNMENT:
            bus.assign(node, body["device_id"], body["tag"], body["new_address"])
        case Service.CLEAR_ADDRESS:
            bus.clear_address(node, body["device_id"], body["tag"])
        case Service.CLEAR_ASSIGNMENT:
            bus.clear_tag(node, body["device_id"], body["tag"])
        case Service.ACKNOWLEDGE_EVENT:
            bus.acknowledge(node, body["index"], body["event_number"])
        case _:
            raise DeviceError.of(Refusal.UNSUPPORTED_SERVICE)
    return {}


def _identity(bus: Bus, node: int) -> Mapping[str, Any]:
    if not node:
        return {"state": OPERATIONAL, "type": LINKING_DEVICE, "entries": node_entries(bus.live_list())}
    identity = bus.identify(node)
    state = NO_TAG if identity.state is SmState.UNINITIALIZED else OPERATIONAL
    return {"state": state, "type": H1_DEVICE, "device_id": identity.device_id, "tag": identity.tag}


def report_message(link: int, report: Report) -> Message:
    address = Address(link, report.address, SELECTORS[Vfd.FUNCTION_BLOCKS])
    if report.event_number is None:
        return request(Service.INFORMATION_REPORT, address, index=report.index, data=report.data)
    return request(
        Service.EVENT, address, index=report.index, event_number=report.event_number, data=report.data
    )
