"""What a device says of itself beside its parameters: its blocks' headers and its management objects."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fbconfig.design.compiler.manual_entries.words import time_words
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import FIRST_FIELD_NODE
from fbconfig.online.maintenance.objects.catalogue import NETWORK, SYSTEM, Known, placed
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.errors import DecodeError, DeviceError

BLOCKS = "Blocks"
"""The heading of the facts whose indices are in the function block VFD."""


@dataclass(frozen=True)
class Fact:
    name: str
    index: int
    text: str = ""
    parts: Mapping[str, str] = field(default_factory=dict)
    """Of a record, by name."""


def read_information(device: LiveDevice) -> dict[str, list[Fact]]:
    """Read a device's facts, by heading.

    An interface without management access gives the blocks alone, and a host's interface has no blocks.
    """
    found = {}
    if device.address >= FIRST_FIELD_NODE:
        found[BLOCKS] = list(map(_block, device.blocks.values()))
    if Capability.MANAGEMENT in device.bus.capabilities or not found:
        found["System management"] = [_object(device, *each) for each in placed(device.smib, SYSTEM)]
        found["Network management"] = [_object(device, *each) for each in placed(device.nmib, NETWORK)]
    return found


def _block(block: LiveBlock) -> Fact:
    """Without the fields that are 0, which some interfaces do not give."""
    header, text = block.header, block.tag or "no tag"
    parts = {
        "parameters": header.object_count and str(header.object_count - 1),
        "DD item": header.dd_item and f"0x{header.dd_item:08X}",
        "DD revision": header.dd_revision and str(header.dd_revision),
        "profile": header.profile and f"0x{header.profile:04X}",
        "views index": header.views_index and str(header.views_index),
    }
    if block.type.is_function_block and header.execution_time:
        period = f"every {time_words(header.period)}" if header.period else "not scheduled"
        text += f"; takes {time_words(header.execution_time)}, {period}"
    return Fact(block.slot, block.index, text, {name: part for name, part in parts.items() if part})


def _object(device: LiveDevice, index: int, known: Known) -> Fact:
    form, name = known.form, known.name
    assert form
    try:
        if form.members:
            return Fact(name, index, parts=device.read_as(form.parts, Vfd.MANAGEMENT, index, name))
        return Fact(name, index, device.read_as(form.text, Vfd.MANAGEMENT, index, name))
    except (DeviceError, DecodeError) as error:
        return Fact(name, index, str(error))
