"""The system management services that move a device between its three states."""

from fbconfig.errors import InputError
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, INTERFACE_ADDRESS, SmState
from fbconfig.protocol.codec import encode
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.packed import TAG
from fbconfig_drivers.simulator.link.node import Node
from fbconfig_drivers.simulator.traits import Trait

_PERMANENT_ADDRESSES = range(INTERFACE_ADDRESS, DEFAULT_ADDRESSES.start)


def assign(node: Node, device_id: str, tag: str, new_address: int) -> None:
    """Set the tag of a device that has none, then its address.

    The interface waits for its own T3. If the LAS's round of probes is longer, the device keeps the tag, and
    stays at a default address.
    """
    _require(node, device_id, node.tag and tag, SmState.UNINITIALIZED, SmState.INITIALIZED)
    if not _is_tag(tag):
        raise DeviceError.of(Refusal.ILLEGAL_PARAMETER)
    if new_address not in _PERMANENT_ADDRESSES:
        raise DeviceError.of(Refusal.BAD_ADDRESS)
    if node.link.holder(new_address):
        raise DeviceError.of(Refusal.CONSTRAINT_CONFLICT, "address in use")
    others = (other for other in node.link.live.values() if other.state is SmState.OPERATIONAL)
    if any(other.tag == tag for other in others):
        raise DeviceError.of(Refusal.DUPLICATE_TAG)
    if node.tag != tag:
        node.tag = tag
        node.retagged()
    if node.link.nodes[0].timers["T3"] < node.link.probe_round:
        raise DeviceError.of(Refusal.NO_ANSWER_TO_SET_ADDRESS)
    _move(node, new_address)
    if Trait.UNCONFIRMED_ADDRESS in node.link.traits:
        raise DeviceError.of(
            Refusal.NO_ANSWER_TO_START if new_address % 2 else Refusal.NO_ANSWER_TO_TAG_QUERY
        )


def clear_address(node: Node, device_id: str, tag: str) -> None:
    _require(node, device_id, tag, SmState.OPERATIONAL)
    if node.address == INTERFACE_ADDRESS:
        raise DeviceError.of(Refusal.DENIED)
    _move(node, None)


def clear_tag(node: Node, device_id: str, tag: str) -> None:
    _require(node, device_id, tag, SmState.INITIALIZED)
    node.tag = ""


def _require(node: Node, device_id: str, tag: str, *states: SmState) -> None:
    if node.device_id != device_id:
        raise DeviceError.of(Refusal.WRONG_ID)
    if node.state not in states:
        raise DeviceError.of(Refusal.WRONG_STATE)
    if node.tag != tag:
        raise DeviceError.of(Refusal.WRONG_TAG)


def _is_tag(tag: str) -> bool:
    try:
        return bool(encode(TAG, tag).strip())
    except InputError:
        return False


def _move(node: Node, address: int | None) -> None:
    node.permanent_address = address
    node.link.release_address(node)
    node.link.settle()
