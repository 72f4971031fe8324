"""Setting and clearing tags and addresses, by the three states of the EJA manual's section 5.4.

Every request names the device's id, so none can reach another device. None is repeated blindly: after each,
answered or not, the live list tells what came of it.
"""

import logging
from collections.abc import Callable, Iterable
from functools import partial

from fbconfig.errors import InputError, NoAnswerError, RefusedError
from fbconfig.online.commissioning.link_masters import poll_address
from fbconfig.online.commissioning.timers.checks import short_t3_hint
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import ATTEMPTS, patiently
from fbconfig.online.live.live_list import Node, find_node, free_default_addresses, identify, live_device
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import reload_schedule
from fbconfig.project.naming import checked_tag
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, Bus, Capability
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.words import address_text

_log = logging.getLogger(__name__)

JOIN_SECONDS = 20
"""For the LAS to find a device at its new address."""
NO_DEFAULT_ADDRESS = (
    "All four default addresses are taken, and a device needs one on its way. "
    "Give one of those devices an address, or disconnect it."
)


def checked_identity(tag: str, address: int) -> tuple[str, int]:
    if address not in FIELD_ADDRESSES:
        raise InputError(f"A field device needs an address from 0x14 to 0xF7 (20 to 247), not {address}.")
    return checked_tag(tag), address


def give_identity(session: Session, device_id: str, tag: str, address: int) -> Node:
    """Take a device from any state to this tag and address. Its blocks stop on the way."""
    bus, (tag, address) = session.bus, checked_identity(tag, address)
    bus.require(Capability.ADDRESSING)
    nodes = _look(bus)
    node = _field_device(nodes, device_id)
    if (node.tag, node.address) == (tag, address):
        return node
    if other := in_the_way(nodes, node, tag, address):
        what = f"address {address_text(address)}" if other.address == address else f"tag {tag}"
        raise RefusedError(f"The {what} belongs to another device ({other}). Nothing was changed.")
    _require_default_address(nodes, node)
    poll_address(session, address)
    free = _released(session, node, keep_tag=node.tag == tag)
    words = f"Giving {device_id} the tag {tag} and address {address_text(address)}"
    try:
        request = partial(bus.assign, free.address, device_id, tag, address)
        placed = _step(session, words, request, free, Node(address, tag, device_id))
    except NoAnswerError as error:
        raise NoAnswerError(f"{error} {short_t3_hint(session)}".strip()) from None
    if node.tag != tag:
        _reload_schedule(session, placed)
    return placed


def _reload_schedule(session: Session, node: Node) -> None:
    """The device has its tag whatever comes of this, and a download loads the schedule again."""
    try:
        reload_schedule(live_device(session, node))
    except (DeviceError, NoAnswerError, DecodeError) as error:
        _log.info("The schedule of %s is not loaded again: %s", node.tag, error)


def release(session: Session, device_id: str, keep_tag: bool = False) -> Node:
    """Send a device to a default address, where it runs no blocks, and take its tag."""
    session.bus.require(Capability.ADDRESSING)
    nodes = _look(session.bus)
    node = _field_device(nodes, device_id)
    _require_default_address(nodes, node)
    return _released(session, node, keep_tag)


def in_the_way(nodes: Iterable[Node], node: Node, tag: str, address: int) -> Node | None:
    """Find another node that holds the address or the tag. A tag at a default address does not count."""
    others = (other for other in nodes if other.address != node.address and not other.at_default_address)
    return next((other for other in others if other.address == address or other.tag == tag), None)


def _field_device(nodes: list[Node], device_id: str) -> Node:
    node = find_node([node for node in nodes if node.device_id == device_id], device_id)
    if node.is_host:
        raise RefusedError(f"{node.tag} is a host's interface. Its tag and address are not set from here.")
    return node


def _require_default_address(nodes: list[Node], node: Node) -> None:
    if not node.at_default_address and not free_default_addresses(nodes):
        raise RefusedError(f"{node.tag} stays at {address_text(node.address)}. {NO_DEFAULT_ADDRESS}")


def _released(session: Session, node: Node, keep_tag: bool) -> Node:
    bus, device_id, tag = session.bus, node.device_id, node.tag
    if not node.at_default_address:
        old = node.address
        words = f"Clearing the address of {tag}"
        node = _step(
            session, words, lambda: bus.clear_address(old, device_id, tag), node, Node(0, tag, device_id)
        )
    if tag and not keep_tag:
        default = node.address
        words = f"Clearing the tag of {tag}"
        node = _step(
            session, words, lambda: bus.clear_tag(default, device_id, tag), node, Node(0, "", device_id)
        )
    return node


def _step(session: Session, words: str, request: Callable[[], None], before: Node, after: Node) -> Node:
    """Ask until the device shows as `after`, whose address 0 stands for any default address."""
    bus, arrived = session.bus, list[Node]()

    def has_arrived() -> bool:
        nodes = _look(bus, [after.address] if after.address else DEFAULT_ADDRESSES)
        arrived.extend(node for node in nodes if (node.device_id, node.tag) == (after.device_id, after.tag))
        return bool(arrived)

    session.forget()
    for _ in range(ATTEMPTS):
        try:
            try:
                request()
            except NoAnswerError as error:
                _log.info("%s did not confirm the request: %s", before.device_id, error)
        except DeviceError as error:
            raise error.about(words) from None
        if bus.wait_until(has_arrived, JOIN_SECONDS):
            return arrived[0]
        if before.identity not in (node.identity for node in _look(bus, [before.address])):
            break
    raise NoAnswerError(
        f"{words} was not confirmed: the device has not appeared as it should. "
        "Look for it in the live list, and run this again."
    )


def _look(bus: Bus, addresses: Iterable[int] = range(256)) -> list[Node]:
    return each(sorted({*patiently(bus.live_list)} & {*addresses}), lambda address: identify(bus, address))
