"""The block that a row of an index stands for, and its range."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.library.model import BlockType, DeviceType
from fbconfig.library.values import units
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain, to_raw
from fbconfig.project import edits
from fbconfig.project.model import Block, Device
from fbconfig.project.sheets.index.cells import ListedRange
from fbconfig.project.sheets.index.headings import words_of
from fbconfig.project.sheets.index.marks import block_named

SCALE = "OUT_SCALE"
MEMBERS = ("EU_0", "EU_100", "UNITS_INDEX")


def scale_of(block: Block) -> dict[str, Plain]:
    scale = block.parameters.get(SCALE)
    return {name.upper(): value for name, value in scale.items()} if isinstance(scale, Mapping) else {}


def with_range(block: Block, block_type: BlockType, listed: ListedRange) -> Block:
    """Return the block with a row's range. What the row leaves out must be in the project, in its unit."""
    old = scale_of(block)
    scale = dict(old)
    for name, value in zip(MEMBERS, listed, strict=True):
        if value is None:
            continue
        if not math.isfinite(value):
            raise InputError("A range must be finite.")
        whole, member = edits.find_parameter(block_type, f"{SCALE}.{name}")
        raw = to_raw(member or whole, value)
        if name != "UNITS_INDEX":
            scale[name] = value if value == old.get(name) else float(value)
        elif name not in old or _symbol(old[name]) != units.symbol(int(value)):
            scale[name] = to_plain(member or whole, raw)
    if scale == old:
        return block
    has_new_unit = "UNITS_INDEX" in old and scale["UNITS_INDEX"] != old["UNITS_INDEX"]
    if None in listed[:2] and has_new_unit:
        raise InputError("The unit changes, and the old range is not converted. Give both of its ends.")
    if ("EU_0" in scale) != ("EU_100" in scale):
        raise InputError(f"The range has no {'upper' if 'EU_0' in scale else 'lower'} end. Give both ends.")
    if "EU_0" in scale and scale["EU_0"] == scale["EU_100"]:
        raise InputError(f"The range has no span: both ends are {scale['EU_0']}.")
    return replace(block, parameters={**block.parameters, SCALE: scale})


def _symbol(unit: Plain) -> str:
    try:
        return units.symbol(units.code(str(unit)))
    except InputError:
        return str(unit)


def channel_number(device_type: DeviceType, text: str) -> int:
    """Read a channel by its number, as in `2` or `CH2`, or by its name."""
    words, known = words_of(text), device_type.channels
    digits = "".join(words).removeprefix("channel").removeprefix("ch")
    named = (n for n, each in known.items() if words_of(each.label.partition("(")[0]) == words)
    number = int(digits) if digits.isdecimal() and len(digits) < 6 else next(named, None)
    if number is None or (known and number not in known):
        options = ", ".join(f"{n} ({each.label})" for n, each in known.items()) or "a number"
        raise InputError(
            f"{device_type.model} has no channel {text}. Give {options}, or map the column to none."
        )
    return number


def block_of(device: Device, device_type: DeviceType, text: str) -> tuple[str, str]:
    """Read a point's kind of block and, from a text such as `AI2`, its slot.

    Without a text it is an AI, or an AO in a device that has no AI.
    """
    if not text:
        kinds = (each.kind for each in (*device_type.blocks, *device_type.instantiable))
        return "AI" if "AI" in kinds else "AO", ""
    kind, number = block_named(text) or ("", "")
    slots = [*(each.slot for each in device_type.blocks if each.is_function_block), *device.blocks]
    if not kind or (number and kind + number not in slots):
        raise InputError(
            f"{device_type.model} has no block {text}. Give one of {', '.join(dict.fromkeys(slots))} or its "
            "kind alone, or map the column to none."
        )
    return kind, number and kind + number


def find_slot(
    device: Device, device_type: DeviceType, kind: str, tag: str, channel: int | None, taken: Collection[str]
) -> str:
    """Return a block of a kind for a new point. It is empty if none is left."""
    slots = [each.slot for each in device_type.blocks if each.kind == kind]
    slots += [slot for slot in device.blocks if slot.rstrip("0123456789") == kind and slot not in slots]
    blocks = {slot: device.blocks.get(slot, Block()) for slot in slots if slot not in taken}
    free = [slot for slot, block in blocks.items() if not (tag and block.tag)]
    on_channel = [slot for slot in free if channel and blocks[slot].parameters.get("CHANNEL") == channel]
    unset = [slot for slot in free if not channel or "CHANNEL" not in blocks[slot].parameters]
    return next(iter(on_channel or [slot for slot in unset if slot == f"{kind}{channel}"] or unset), "")
