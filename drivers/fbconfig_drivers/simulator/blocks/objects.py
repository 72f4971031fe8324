"""A block's header, parameters and views as a host reads and writes them, with the refusals."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from fbconfig.library.model import Parameter, Role
from fbconfig.library.values.values import check_limits
from fbconfig.protocol.application import BLOCK_TAG_SUB_INDEX, BlockHeader
from fbconfig.protocol.codec import decode, encode
from fbconfig.protocol.datatypes import (
    TICKS_PER_MS,
    Array,
    Kind,
    Mode,
    Record,
    Simple,
    Value,
    as_float,
    as_int,
    as_members,
)
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator.blocks.bits import IMAN, LO, MAN, OOS
from fbconfig_drivers.simulator.blocks.block import Block, asked_mode
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock
from fbconfig_drivers.simulator.blocks.numbers import representable, with_last_bit
from fbconfig_drivers.simulator.link.dictionary import (
    Entry,
    Opaque,
    Variable,
    member_sizes,
    member_slice,
    number,
)
from fbconfig_drivers.simulator.traits import Trait

_REMOTE_INPUTS = ("RCAS_IN", "RCAS_IN_D", "ROUT_IN")
_COMMANDS = ("SET_FSTATE", "CLR_FSTATE", "OP_CMD_INT", "RESTART")
_HIGHEST_PRIORITY = 15
_PERIOD_SUB_INDEX = 8
_LAST_UNIVERSAL = 6
_IN_ANY_MODE = (
    "WRITE_LOCK",
    "GRANT_DENY",
    "ALARM_SUM",
    "UPDATE_EVT",
    "TEST_RW",
    "FD_SIMULATE",
    "SIM_ENABLE_MSG",
)


def block_object(block: Block, offset: int) -> Entry:
    """Return the header or the parameter at an offset of a block.

    A parameter that no file describes has an unknown size, so it can be neither read nor written.
    """
    if offset == 0:
        return _Header(block)
    parameter = block.type.by_offset.get(offset)
    return _ParameterObject(block, parameter) if parameter else Opaque()


def view_count(block: Block) -> int:
    return 2 + sum(block.type.view_counts)


def view_object(block: Block, position: int) -> Entry:
    views, known = block.type.views, block.type.by_name
    if position >= len(views) or not views[position] or any(name not in known for name in views[position]):
        return Opaque()
    block.before_read()
    return Variable(lambda: b"".join(_encoded(block, known[name]) for name in views[position]))


def _encoded(block: Block, parameter: Parameter) -> bytes:
    value = representable(block.raw[parameter.name])
    return encode(parameter.data_type, with_last_bit(value, 1) if _is_rounded(block, parameter) else value)


def _is_rounded(block: Block, parameter: Parameter) -> bool:
    """The device keeps this setting's floats without their last bit, and reads that bit as 1."""
    is_setting = parameter.writable and not parameter.dynamic and parameter.role is Role.CONTAINED
    return is_setting and Trait.ROUNDED_FLOATS in block.device.traits


@dataclass(frozen=True)
class _Header:
    block: Block

    def read(self, sub_index: int | None) -> bytes:
        block, kind = self.block, self.block.type
        header = BlockHeader(
            tag=block.tag,
            dd_item=kind.dd_item,
            dd_revision=block.device.type.dd_revision,
            profile=kind.profile,
            profile_revision=kind.profile_revision,
            execution_time=round(kind.execution_ms * TICKS_PER_MS),
            period=block.stated_period if isinstance(block, FunctionBlock) else 0,
            object_count=kind.object_count,
            views_index=kind.views_index,
            view_3_count=kind.view_counts[0],
            view_4_count=kind.view_counts[1],
        )
        return header.pack()[member_slice(member_sizes(BlockHeader), sub_index)]

    def write(self, data: bytes, sub_index: int | None) -> None:
        """Take the tag and a function block's period. Any write that holds the tag needs OOS."""
        block = self.block
        if sub_index == _PERIOD_SUB_INDEX and isinstance(block, FunctionBlock):
            number(4, lambda: block.stated_period, block.enter_period).write(data, None)
        elif sub_index and sub_index != BLOCK_TAG_SUB_INDEX:
            raise DeviceError.of(Refusal.NEVER_WRITABLE)
        else:
            Variable(lambda: self.read(None), self._put, member_sizes(BlockHeader)).write(data, sub_index)

    def _put(self, data: bytes) -> None:
        block, header = self.block, BlockHeader.unpack(data)
        tag = header.tag
        block.device.resource.require_unlocked()
        if block.target != OOS:
            raise DeviceError.of(Refusal.WRONG_MODE)
        if tag and any(other.tag == tag and other is not block for other in block.device.blocks):
            raise DeviceError.of(Refusal.DUPLICATE_BLOCK_TAG)
        if isinstance(block, FunctionBlock) and header.period != block.stated_period:
            block.enter_period(header.period)
        if tag != block.tag:
            block.tag = tag
            block.device.retagged()
        block.count_revision(0)


@dataclass(frozen=True)
class _ParameterObject:
    block: Block
    parameter: Parameter

    def read(self, sub_index: int | None) -> bytes:
        self.block.before_read()
        return _encoded(self.block, self.parameter)[self._slice(sub_index)]

    def _slice(self, sub_index: int | None) -> slice:
        data_type = self.parameter.data_type
        if not sub_index or isinstance(data_type, Simple):
            return member_slice((), sub_index)
        if isinstance(data_type, Array):
            return member_slice([data_type.element.size] * data_type.count, sub_index)
        return member_slice([member.size for _, member in data_type.members], sub_index)

    def write(self, data: bytes, sub_index: int | None) -> None:
        block, name = self.block, self.parameter.name
        # The mode is checked apart, so that a wrong mode is not taken for a read-only parameter.
        parameter = self.parameter.given({key: each for key, each in block.raw.items() if key != "MODE_BLK"})
        old = block.raw[name]
        value, parts = self._decode(parameter, data, sub_index)
        if not (name in _REMOTE_INPUTS or name in block.alarms or name in ("UPDATE_EVT", "WRITE_LOCK")):
            block.device.resource.require_unlocked()
        for part, part_value in parts:
            _check_mode(block, part)
            if not _is_held(part, part_value, old if part is parameter else as_members(old)[part.name]):
                _check_value(part, part_value)
        _check_mode(block, parameter)
        if block.target != OOS and _is_set_only_when_stopped(block, parameter):
            raise DeviceError.of(Refusal.WRONG_MODE)
        if name == "MODE_BLK":
            _check_modes(block, value, [part.name for part, _ in parts])
        block.check(name, value)
        block.raw[name] = value
        _after_write(block, parameter, old)

    def _decode(
        self, parameter: Parameter, data: bytes, sub_index: int | None
    ) -> tuple[Value, list[tuple[Parameter, Value]]]:
        """The new whole value, and the parts that were written. A record's read-only members stay."""
        whole, part = bytearray(_encoded(self.block, parameter)), self._slice(sub_index)
        members = [member for member in parameter.members if sub_index in (None, 0, member.offset)]
        if not parameter.writable or (members and not any(member.writable for member in members)):
            raise DeviceError.of(Refusal.NEVER_WRITABLE)
        if len(whole[part]) != len(data):
            raise DeviceError.of(Refusal.TYPE_CONFLICT)
        whole[part] = data
        value = decode(parameter.data_type, bytes(whole))
        if _is_rounded(self.block, parameter):
            value = with_last_bit(value, 0)
        if not (members and isinstance(parameter.data_type, Record)):
            return value, [(parameter, value)]
        parts = [(member, as_members(value)[member.name]) for member in members if member.writable]
        return self.block.members_of(parameter.name) | {member.name: each for member, each in parts}, parts


def _check_mode(block: Block, parameter: Parameter) -> None:
    needed = Mode.Man if parameter.role is Role.OUTPUT and not parameter.write_mode else parameter.write_mode
    if needed and block.target not in ((MAN, OOS) if needed == Mode.Man else (OOS,)):
        raise DeviceError.of(Refusal.WRONG_MODE)


def _is_set_only_when_stopped(block: Block, parameter: Parameter) -> bool:
    """Tell whether it is a resource or transducer setting that needs OOS, whatever its files say."""
    if block.type.is_function_block or Trait.STOPPED_SETTINGS not in block.device.traits:
        return False
    is_operated = parameter.name in (*_IN_ANY_MODE, *_COMMANDS, *block.alarms)
    return parameter.offset > _LAST_UNIVERSAL and not (parameter.dynamic or is_operated)


def _is_held(parameter: Parameter, value: Value, old: Value) -> bool:
    """What a device holds or ships with is always taken, so that what was read can be put back."""
    known = (each for each in (old, parameter.default) if each is not None)
    data = encode(parameter.data_type, value)
    forms = (form for each in map(representable, known) for form in (each, with_last_bit(each, 0)))
    return any(data == encode(parameter.data_type, form) for form in forms)


def _check_value(parameter: Parameter, value: Value) -> None:
    if any(isinstance(each, float) and math.isnan(each) for each in _leaves(value)):
        raise DeviceError.of(Refusal.PARAMETER_CHECK, "not a number")
    if parameter.name == "VALUE" and isinstance(value, float) and math.isinf(value):
        raise DeviceError.of(Refusal.EXCEEDS_LIMIT)
    if check_limits(parameter, value) or (
        parameter.name.endswith("_PRI") and as_float(value) > _HIGHEST_PRIORITY
    ):
        raise DeviceError.of(Refusal.EXCEEDS_LIMIT)
    data_type = parameter.data_type
    listed = parameter.choices and isinstance(data_type, Simple) and data_type.kind is not Kind.BIT_STRING
    if listed and value and value not in parameter.choices and parameter.name != "STATUS":
        raise DeviceError.of(Refusal.PARAMETER_CHECK, "no such choice")


def _leaves(value: Value) -> Iterator[Value]:
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _leaves(each)
    else:
        yield value


def _check_modes(block: Block, value: Value, written: list[str]) -> None:
    modes = {member: as_int(bits) for member, bits in as_members(value).items()}
    offered = int(block.type.modes) & ~(LO | IMAN)
    if "PERMITTED" in written and (not modes["PERMITTED"] or modes["PERMITTED"] & ~offered):
        raise DeviceError.of(Refusal.PARAMETER_CHECK, "no such mode")
    if "TARGET" not in written:
        return
    if not modes["TARGET"] or modes["TARGET"] & ~offered:
        raise DeviceError.of(Refusal.PARAMETER_CHECK, "no such mode")
    if not asked_mode(modes["TARGET"]) & (modes["PERMITTED"] | OOS):
        raise DeviceError.of(Refusal.PARAMETER_CHECK, "not permitted")


def _after_write(block: Block, parameter: Parameter, old: Value) -> None:
    name, device = parameter.name, block.device
    if name == "MODE_BLK":
        block.set_target(block.values["MODE_BLK"]["TARGET"])
    if alarm := block.alarms.get(name):
        alarm.summarize_acknowledgement()
    elif _is_static(block, parameter, old):
        block.count_revision(parameter.offset)
    block.written(name, old)
    for other in device.blocks:
        if isinstance(other, FunctionBlock):
            other.recheck()
    device.refresh()


def _is_static(block: Block, parameter: Parameter, old: Value) -> bool:
    """A target mode, a signal and a command are operating values, whatever a description calls them."""
    name = parameter.name
    if name == "MODE_BLK":
        before, after = as_members(old), block.members_of(name)
        return any(before[member] != after[member] for member in ("PERMITTED", "NORMAL"))
    operating = parameter.role is not Role.CONTAINED or name in _REMOTE_INPUTS or name in _COMMANDS
    return not (parameter.dynamic or operating)
