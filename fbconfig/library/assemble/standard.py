"""The standard blocks, as `dd_library/standard` describes them."""

from collections.abc import Mapping, Sequence
from functools import cache

from fbconfig.errors import InputError
from fbconfig.library.description import BlockDescription, Description
from fbconfig.library.formats.eddl.blocks import BlockReader
from fbconfig.library.formats.eddl.items import Item
from fbconfig.library.formats.eddl.loader import standard_module
from fbconfig.library.formats.eddl.parameters import fixed_entries, word
from fbconfig.library.model import BlockType, Role
from fbconfig.protocol.datatypes import Mode
from fbconfig.suggest import nearest

FIELD_DIAGNOSTICS = "RB_FD"
"""A resource block with the field diagnostics parameters after its own. Devices may put them elsewhere."""


@cache
def _blocks() -> Mapping[str, Item]:
    items = [item for item in standard_module().items.values() if item.kind == "BLOCK"]
    return {word(item.attributes(), "KIND"): item for item in items}


def kinds() -> list[str]:
    """List the standard kinds: `RB`, `TB` and the function blocks."""
    return [kind for kind in _blocks() if kind != FIELD_DIAGNOSTICS]


@cache
def standard_block(kind: str) -> BlockType:
    """Return a standard block at index 0, with its kind as its slot.

    `TB` has only the parameters that every transducer block starts with.
    """
    if kind not in _blocks():
        raise InputError(f"{kind} is not a standard block.{nearest(kind, kinds())}")
    item = _blocks()[kind]
    block = BlockReader(item, standard_module(), {}).read({}, [])
    return BlockType(
        slot=kind,
        kind="RB" if kind == FIELD_DIAGNOSTICS else kind,
        index=0,
        parameters=block.parameters,
        object_count=block.parameter_count + 1,
        label=block.label,
        profile=item.attributes().get("PROFILE", 0),
        dd_item=block.item_id,
        views=block.views,
        views_assumed=block.views_assumed,
        modes=block.modes or Mode.Auto | Mode.OOS,
    )


def kind_of(profile: int, dd_item: int) -> str | None:
    """Return the standard kind that a CFF or a block header means, if any."""
    for key, number in (("ITEM_ID", dd_item), ("PROFILE", profile)):
        for kind in kinds():
            if number and _blocks()[kind].attributes().get(key) == number:
                return kind
    return None


def kind_by_parameters(block: BlockDescription) -> str | None:
    """Return the kind of the standard block that this one begins with.

    This serves for a vendor's id with a profile that we do not know.
    """
    names = [parameter.name for parameter in block.parameters]
    fitting = [kind for kind in kinds() if names[: len(_names(kind))] == _names(kind)]
    return fitting[0] if len(fitting) == 1 else None


def match_block(
    description: Description, dd_item: int, kind: str, object_count: int
) -> BlockDescription | None:
    """Find the description of a CFF's block.

    Source without a symbol file has no item ids. Then it is the only block of that size and kind:
    of two, neither is taken, because the wrong one would put values in the wrong parameters.
    """
    by_id = description.block(dd_item)
    if by_id and by_id.parameter_count + 1 == object_count:
        return by_id
    fitting = [
        block
        for block in description.blocks
        if not block.item_id and block.parameter_count + 1 == object_count and _is_kind(block, kind)
    ]
    if len(fitting) > 1:  # only a function block has inputs and outputs
        fitting = [block for block in fitting if _has_ports(block) == (kind not in ("RB", "TB"))]
    return fitting[0] if len(fitting) == 1 else by_id


def _has_ports(block: BlockDescription) -> bool:
    return any(parameter.role is not Role.CONTAINED for parameter in block.parameters)


def _is_kind(block: BlockDescription, kind: str) -> bool:
    names = {parameter.offset: parameter.name for parameter in block.parameters}

    def starts_like(standard: str) -> bool:
        return all(names.get(offset, name) == name for offset, name in enumerate(_names(standard), 1))

    if kind in _blocks() and kind != "TB":
        return starts_like(kind)
    return not any(starts_like(other) for other in kinds() if other != "TB")


def _names(kind: str) -> Sequence[str]:
    return [name for name, _ in fixed_entries(_blocks()[kind].attributes()["PARAMETERS"])[0]]
