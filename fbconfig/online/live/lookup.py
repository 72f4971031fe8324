"""Finds the device or the block that a procedure is to work on, and says why it cannot be used."""

from collections.abc import Sequence

from fbconfig.errors import InputError, RefusedError
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.standard import WriteLock


def find_device(session: Session, name: str) -> LiveDevice:
    """Find a device by its tag, or by that of one of its blocks."""
    is_block = not any(device.tag == name for device in session.devices())
    if is_block and any(block.name == name for block in session.blocks()):
        return session.block(name).device
    return session.device(name)


def find_block(session: Session, name: str, kinds: Sequence[str], purpose: str) -> LiveBlock:
    block = session.block(name)
    if block.type.kind not in kinds:
        raise InputError(
            f"{purpose} needs a block of kind {' or '.join(kinds)}. {name} is of kind {block.type.kind}."
        )
    return block


def find_transducer(session: Session, name: str, parameter: str, purpose: str) -> LiveBlock:
    """Find the transducer block with this parameter, in the device that a device's or block's tag names."""
    device = find_device(session, name)
    found = [b for b in device.blocks.values() if b.type.kind == "TB" and parameter in b.type.by_name]
    found = [block for block in found if block.name == name] or found
    if len(found) > 1:
        raise InputError(f"{device.name} has several sensors. Name {' or '.join(b.name for b in found)}.")
    if not found:
        unknown = any(len(b.type.parameters) < b.type.object_count - 1 for b in device.blocks.values())
        hint = " Not all its parameters are known: add the vendor's DD to the library." if unknown else ""
        raise RefusedError(f"{device.name} has no {parameter}, which {purpose} needs.{hint}")
    return found[0]


def require_unlocked(device: LiveDevice) -> None:
    device.bus.require(Capability.WRITE)
    if device.blocks["RB"].read("WRITE_LOCK") == WriteLock.LOCKED:
        raise RefusedError(f"{device.name} is write-locked. Take its write lock off first.")
