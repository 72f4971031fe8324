"""Setting and clearing blocks' parameters."""

from collections.abc import Mapping
from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.library.model import BlockType, Parameter
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import command_in, to_plain, to_raw
from fbconfig.project.lookup import find_device, with_block
from fbconfig.project.model import Block, Segment
from fbconfig.project.resolve import ResolvedBlock, read_only_part
from fbconfig.suggest import nearest


def find_parameter(block_type: BlockType, name: str) -> tuple[Parameter, Parameter | None]:
    """Return the parameter, and the member if the name is `PARAMETER.MEMBER`. Letter case does not matter."""
    head, _, tail = name.strip().partition(".")
    parameter = block_type.by_name.get(head) or block_type.by_name.get(head.upper())
    if parameter is None:
        raise InputError(f"{block_type.slot} has no parameter {head}.{nearest(head, block_type.by_name)}")
    member = parameter.member(tail) or parameter.member(tail.upper())
    if tail and member is None:
        known = (member.name for member in parameter.members)
        raise InputError(f"{parameter.name} has no member {tail}.{nearest(tail, known)}")
    return parameter, member


def with_setting(block: Block, block_type: BlockType, name: str, plain: Plain) -> Block:
    """Return the block with a parameter or a member set.

    The members of a record that are not given stay as they are set.
    """
    parameter, member = find_parameter(block_type, name)
    value = to_raw(parameter, {member.name: plain} if member else plain)
    if fixed := read_only_part(parameter, value):
        raise InputError(f"{fixed} is read-only.")
    if command := command_in(parameter, value):
        raise InputError(f"{command} is a command, and no setting. Write it to the device when it is needed.")
    plain = to_plain(parameter, value)
    if isinstance(plain, Mapping) and isinstance(old := block.parameters.get(parameter.name), Mapping):
        names = {name.upper(): name for name in plain}
        plain = _over({names.get(name.upper(), name): item for name, item in old.items()}, plain)
    return replace(block, parameters={**block.parameters, parameter.name: plain})


def _over(old: Plain | None, new: Plain) -> Plain:
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return {**old, **{name: _over(old.get(name), item) for name, item in new.items()}}
    return new


def without_setting(block: Block, name: str) -> Block:
    """Return the block without a setting, whose name need not be one that the block's type knows."""
    parameters = dict(block.parameters)
    head, _, member = name.partition(".")
    if name in parameters:
        del parameters[name]
    elif isinstance(record := parameters.get(head), Mapping):
        parameters[head] = {key: item for key, item in record.items() if key.upper() != member.upper()}
        if not parameters[head]:
            del parameters[head]
    return replace(block, parameters=parameters)


def set_parameter(segment: Segment, block: ResolvedBlock, name: str, plain: Plain) -> Segment:
    """Set a parameter of a block.

    `name` is `PARAMETER` or `PARAMETER.MEMBER`. `block` may come from an earlier state of the segment.
    """
    current = find_device(segment, block.device.tag).blocks.get(block.slot, Block())
    try:
        changed = with_setting(current, block.type, name, plain)
    except InputError as error:
        raise InputError(f"{block.name}: {error}") from None
    return segment if changed == current else with_block(segment, block.device.tag, block.slot, changed)


def clear_parameter(segment: Segment, block: ResolvedBlock, name: str) -> Segment:
    current = find_device(segment, block.device.tag).blocks.get(block.slot, Block())
    changed = without_setting(current, name)
    return segment if changed == current else with_block(segment, block.device.tag, block.slot, changed)
