"""Who is on the bus."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from fbconfig.errors import BusError, InputError, NoAnswerError
from fbconfig.library import manufacturers
from fbconfig.library.store.library import TypeSummary
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice, patiently
from fbconfig.online.live.session import FIRST_FIELD_NODE, Session
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, Bus, Identity, SmState
from fbconfig.protocol.errors import DeviceError
from fbconfig.suggest import nearest
from fbconfig.words import address_text

_ID_START = re.compile(r"([0-9A-F]{6})([0-9A-F]{4})", re.IGNORECASE)
"""By custom, a device id begins with the manufacturer and the device type."""


@dataclass(frozen=True)
class Node:
    """An entry of the live list."""

    address: int
    tag: str = ""
    device_id: str = ""
    kind: tuple[int, int] | None = None
    """Manufacturer and device type: from the resource block or, until that can be read, from the id."""
    revision: int | None = None
    """None until the resource block can be read, which needs a permanent address."""
    model: str = ""
    problem: str = ""
    """Why not all of this is known."""
    stands_in_for: frozenset[str] = frozenset()
    """The keys of the project's types of an earlier revision, with which it says that it is compatible."""
    missing_files: str = ""
    """Names the files to add, if the library has none for its revision."""

    @property
    def is_host(self) -> bool:
        return self.address < FIRST_FIELD_NODE

    @property
    def at_default_address(self) -> bool:
        return self.address in DEFAULT_ADDRESSES

    @property
    def identity(self) -> Identity:
        return Identity(self.address, self.tag, self.device_id, SmState.of(self.address, self.tag))

    def __str__(self) -> str:
        return f"{self.tag or 'no tag'} at {address_text(self.address)}, id {self.device_id or 'unknown'}"


def scan(session: Session, known: Iterable[Node] = (), recheck: bool = False) -> list[Node]:
    """Read the live list, by address.

    A node of `known` that is still at its permanent address is not asked again or, with `recheck`, only who
    it is.
    """
    settled = {node.address: node for node in known if not (node.at_default_address or node.problem)}
    addresses = patiently(session.bus.live_list)
    unsure = [address for address in addresses if recheck or address not in settled]
    asked = each(unsure, lambda address: _ask(session, address, settled.get(address)))
    types = session.library.list() if any(node.kind and not node.model for node in asked) else []
    nodes = settled | {node.address: replace(node, model=node.model or _model(types, node)) for node in asked}
    return [nodes[address] for address in addresses]


def identify(bus: Bus, address: int) -> Node:
    """Ask a node for its tag and id alone. One that will not tell them has a problem instead."""
    try:
        identity = patiently(lambda: bus.identify(address))
    except NoAnswerError:
        return Node(address, problem="It does not answer.")
    except DeviceError as error:
        return Node(address, problem=f"It will not say who it is: {error.words}.")
    start = _ID_START.match(identity.device_id)
    kind = (int(start[1], 16), int(start[2], 16)) if start and address >= FIRST_FIELD_NODE else None
    return Node(address, identity.tag, identity.device_id, kind)


def _ask(session: Session, address: int, known: Node | None) -> Node:
    node = identify(session.bus, address)
    if known and known.identity == node.identity:
        return known
    if node.problem or node.is_host or node.identity.state is not SmState.OPERATIONAL:
        return node
    try:
        device = live_device(session, node)
        make, planned = device.make, session.segment.devices if session.segment else ()
        earlier = (each.type for each in planned if each.type.device_revision < make.device_revision)
        node = replace(node, stands_in_for=frozenset(each.key for each in earlier if device.is_a(each)))
    except (BusError, DeviceError) as error:
        patiently(session.bus.live_list)  # Raises if the fault is the bus's, and not this device's.
        return replace(node, problem=str(error))
    missing = "" if device.has_files else make.missing_files
    kind = (make.manufacturer, make.device_type)
    return replace(node, kind=kind, revision=make.device_revision, missing_files=missing)


def live_device(session: Session, node: Node) -> LiveDevice:
    """Make a device anew: the session's own may be of a device that had this address before."""
    planned = session.segment.devices if session.segment else ()
    expected = next((device.type for device in planned if device.device.tag == node.tag), None)
    return LiveDevice(session.bus, session.library, node.identity, expected)


def _model(types: list[TypeSummary], node: Node) -> str:
    if node.kind is None:
        return ""
    folder = f"{node.kind[0]:06X}/{node.kind[1]:04X}"
    model = next((summary.model for summary in types if summary.key.startswith(folder)), "")
    return model or f"{manufacturers.name(node.kind[0])} type {node.kind[1]:04X}"


def find_node(nodes: Iterable[Node], name: str) -> Node:
    """Find the one device with this id, tag or address."""
    devices = [node for node in nodes if node.device_id]
    spellings = {node: (str(node.address), f"0x{node.address:02x}") for node in devices}
    found = (
        [node for node in devices if node.device_id == name]
        or [node for node in devices if node.tag and node.tag == name]
        or [node for node in devices if name.lower() in spellings[node]]
    )
    if len(found) > 1:
        raise InputError(f"{name} fits several devices: {'; '.join(map(str, found))}. Name one by its id.")
    if not found:
        hint = nearest(name, [text for node in devices for text in (node.tag, node.device_id) if text])
        raise InputError(f"No device on the bus has the id, tag or address {name}.{hint}")
    return found[0]


def identify_all(bus: Bus) -> list[Node]:
    """Ask each node of the live list for its tag and id alone."""
    return each(patiently(bus.live_list), lambda address: identify(bus, address))


def device_named(session: Session, name: str) -> LiveDevice:
    """Reach the node with this id, tag or address, which may be the interface."""
    nodes = identify_all(session.bus)
    try:
        return live_device(session, find_node(nodes, name))
    except InputError as error:
        if silent := ", ".join(
            address_text(node.address) for node in nodes if node.problem and not node.is_host
        ):
            raise NoAnswerError(f"{error} It may be at {silent}, which did not answer.") from None
        raise


def free_default_addresses(nodes: Iterable[Node]) -> int:
    return len(DEFAULT_ADDRESSES) - sum(node.at_default_address for node in nodes)
