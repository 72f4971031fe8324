"""Tells from a device's block headers which of its type's blocks they are."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from fbconfig.library.model import BlockType, DeviceType
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.datatypes import TICKS_PER_MS

FUNCTION = "FB"


@dataclass(frozen=True)
class Found:
    """A block as the device lists it."""

    group: str
    """`RB`, `TB` or `FB`."""
    index: int
    header: BlockHeader


def _group(block: BlockType) -> str:
    return FUNCTION if block.is_function_block else block.kind


def _same_item(block: Found, known: BlockType) -> bool:
    return 0 != known.dd_item == block.header.dd_item


def _same_profile(block: Found, known: BlockType) -> bool:
    return 0 != known.profile == block.header.profile


def _same_size(block: Found, known: BlockType) -> bool:
    """Files that were written from a manual do not know a vendor's own ids."""
    return not known.is_function_block and known.object_count == block.header.object_count


def _paired(found: Sequence[Found], device_type: DeviceType) -> dict[int, BlockType]:
    """By the device's index. Like is paired with like in index order: the CFF's indices are not trusted."""
    pairs: dict[int, BlockType] = {}
    left = {known.slot: known for known in device_type.blocks}
    for alike in (_same_item, _same_profile, _same_size):
        for block in found:
            same = (
                slot for slot, known in left.items() if _group(known) == block.group and alike(block, known)
            )
            if block.index not in pairs and (slot := next(same, None)):
                pairs[block.index] = left.pop(slot)
    return pairs


def misfit(found: Sequence[Found], device_type: DeviceType) -> int:
    """Count the blocks that only the device or only the type has. It tells apart types with one identity."""
    pairs = _paired(found, device_type)
    extra = sum(block.index not in pairs and not _template(block, device_type) for block in found)
    return len(device_type.blocks) - len(pairs) + extra


def _template(block: Found, device_type: DeviceType | None) -> BlockType | None:
    templates = device_type.instantiable if device_type and block.group == FUNCTION else ()
    return next((t for alike in (_same_item, _same_profile) for t in templates if alike(block, t)), None)


def _standard(block: Found) -> BlockType:
    """All that is certain of a block that no file describes."""
    from fbconfig.library.assemble.blocks import plain_block
    from fbconfig.library.assemble.standard import kind_of

    kind = kind_of(block.header.profile, block.header.dd_item) if block.group == FUNCTION else block.group
    return plain_block(kind or FUNCTION)


def _with_doubts(known: BlockType, doubt: str) -> BlockType:
    """For files that do not fit the device: only the standard parameters are sure to be where they say."""
    from fbconfig.library.assemble.blocks import doubted, plain_block

    sure = plain_block(known.kind).by_offset
    return replace(known, parameters=tuple(doubted(each, sure, doubt) for each in known.parameters))


def block_types(found: Sequence[Found], device_type: DeviceType | None) -> list[BlockType]:
    """Return each block's type, in their order, with the device's own index, size and views."""
    pairs = _paired(found, device_type) if device_type else {}
    counts = Counter(known.kind for known in device_type.blocks) if device_type else Counter[str]()
    types = []
    for block in found:
        known, header = pairs.get(block.index), block.header
        if known is None:
            known = _template(block, device_type) or _standard(block)
            counts[known.kind] += 1
            slot = f"{known.kind}{counts[known.kind]}"
            known = replace(known, slot="RB" if slot == "RB1" else slot)
        count = header.object_count or known.object_count
        if block.index in pairs and count != known.object_count:
            known = _with_doubts(known, f"its index: the block has {count - 1} parameters in this device")
        types.append(
            replace(
                known,
                index=block.index,
                object_count=count,
                parameters=tuple(parameter for parameter in known.parameters if parameter.offset < count),
                execution_ms=header.execution_time / TICKS_PER_MS or known.execution_ms,
                views_index=header.views_index,
                view_counts=(header.view_3_count, header.view_4_count),
            )
        )
    return types
