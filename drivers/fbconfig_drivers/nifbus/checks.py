"""The checks on connecting, which show whether NI's library reaches objects by index. They only read."""

import logging
from collections.abc import Callable

from fbconfig.design.compiler.tables import Table
from fbconfig.errors import BusError, FbconfigError
from fbconfig.library.store.library import Library
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.tables import table_place
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.bus import Bus, SmState, Vfd
from fbconfig.protocol.codec import decode
from fbconfig.protocol.errors import DecodeError
from fbconfig.protocol.packed import TAG, Packed
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.protocol.system import TAG_OFFSET
from fbconfig_drivers.nifbus.card import Card

_log = logging.getLogger(__name__)

_NO_DEVICE = "No device had a tag and a permanent address, so access by index could not be checked."


def reader(bus: Bus, address: int) -> LiveDevice:
    """Return a device that finds its objects from its directories, and cannot be written to."""
    return LiveDevice(GuardedBus(bus, read_only=True), Library(), bus.identify(address))


def failed_check(bus: Bus, card: Card) -> str:
    """Say which check failed, or return an empty text if one device passes them all.

    They test the library and not the devices, so one device that is silent or odd does not decide.
    """
    failures = []
    for address in card.call(lambda tree: sorted(at for at in tree.devices if at in FIELD_ADDRESSES)):
        if (device := _operational(bus, address)) is None:
            continue
        if not (failure := _failure(device, card)):
            return ""
        _log.info("%s", failure)
        failures.append(failure)
    bus.live_list()  # Raises if the fault is the card's.
    return failures[0] if failures else _NO_DEVICE


def _operational(bus: Bus, address: int) -> LiveDevice | None:
    try:
        device = reader(bus, address)
    except FbconfigError as error:
        _log.info("A node is left out of the checks: %s", error)
        return None
    return device if device.identity.state is SmState.OPERATIONAL else None


def _failure(device: LiveDevice, card: Card) -> str:
    checks: dict[str, Callable[[], None]] = {
        "device tag": lambda: _check_tag(device),
        "block header": lambda: _check_header(device, card.block_tags(device.address)),
        "VCR": lambda: _check_entry(device, Table.VCRS),
        "link object": lambda: _check_entry(device, Table.LINKS),
    }
    for name, check in checks.items():
        try:
            check()
        except FbconfigError as error:
            return f'The check "{name}" failed on {device.name}: {error}'
    return ""


def _check_tag(device: LiveDevice) -> None:
    data = device.read(Vfd.MANAGEMENT, device.smib.address_assignment.start + TAG_OFFSET)
    _require_tag(str(decode(TAG, data)), device.tag)


def _check_header(device: LiveDevice, tags: dict[int, str]) -> None:
    """A block with a tag is preferred, because an empty tag would fit any block."""
    if not tags:
        raise BusError("NI's library lists no block.")
    index = next((index for index, tag in tags.items() if tag), min(tags))
    data = _read_whole(device, BlockHeader, Vfd.FUNCTION_BLOCKS, index)
    _require_tag(BlockHeader.unpack(data).tag, tags[index])


def _check_entry(device: LiveDevice, table: Table) -> None:
    _read_whole(device, table.entry_type, *table_place(device, table))


def _read_whole(device: LiveDevice, kind: type[Packed], vfd: Vfd, index: int) -> bytes:
    data = device.read(vfd, index)
    if len(data) != kind.size():
        raise DecodeError(f"Index {index} has {len(data)} bytes, and {kind.NAME} has {kind.size()}.")
    return data


def _require_tag(read: str, listed: str) -> None:
    if read != listed:
        raise DecodeError(f'The tag reads as "{read}" by index, and NI\'s library lists it as "{listed}".')
