"""Which of a live block's values are the engineer's settings, and which the operator's."""

import logging
from collections.abc import Callable, Collection, Iterator, Mapping

from fbconfig.design.compiler.implied import Setting, is_operating
from fbconfig.errors import InputError
from fbconfig.library.model import Nature, Parameter, Role
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import merge, to_plain, to_raw
from fbconfig.online.live.block import LiveBlock, same
from fbconfig.protocol.codec import zero
from fbconfig.protocol.datatypes import Mode, Value, as_members
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.records import leading

_log = logging.getLogger(__name__)

_NOT_SETTINGS = ("MODE_BLK", "GRANT_DENY", "RTOTAL")
_OPERATORS_VALUES = {Mode.Auto: ("SP", "SP_D"), Mode.Man: ("SP", "SP_D", "OUT", "OUT_D")}


def operators_values(block: LiveBlock, target: int) -> dict[str, Value]:
    """Read the setpoint and output, as far as the operator sets them in this mode."""
    return {name: {"VALUE": block.read(f"{name}.VALUE")} for name in operators_names(block, target)}


def operators_names(block: LiveBlock, target: int) -> list[str]:
    parameters = (block.type.by_name.get(name) for name in _OPERATORS_VALUES.get(leading(target), ()))
    return [p.name for p in parameters if p and p.writable and p.member("VALUE")]


def _is_static(parameter: Parameter) -> bool:
    """Writable and the engineer's, and no live value."""
    is_live = parameter.role is not Role.CONTAINED or parameter.member("STATUS") or is_operating(parameter)
    is_dynamic = parameter.dynamic and not (parameter.members and parameter.nature)
    return parameter.writable and not (is_live or is_dynamic or parameter.name in _NOT_SETTINGS)


def held_settings(
    block: LiveBlock, natures: Nature = Nature.DOUBTFUL, only: Callable[[Parameter], bool] = bool
) -> Iterator[tuple[str, Value]]:
    """Read the settings, and the values of these natures, that the device gives as its files say.

    Of a record, the writable members count.
    """
    parameters = list(filter(only, filter(_is_static, block.type.parameters)))
    block.gather(parameter.name for parameter in parameters)
    for parameter in parameters:
        parts = [
            part for part in parameter.members or [parameter] if part.writable and part.nature in natures
        ]
        if not parts:
            continue
        try:
            held = block.read(parameter.name)
        except (DeviceError, DecodeError) as error:
            _log.info("%s.%s is left out: %s", block.name, parameter.name, error)
            continue
        if isinstance(held, dict):
            held = {member.name: held[member.name] for member in parts if parameter.members}
        yield parameter.name, held


def changed_settings(
    block: LiveBlock,
    given: Mapping[str, Setting],
    always: Collection[str] = (),
    natures: Nature = Nature.DOUBTFUL,
    only: Callable[[Parameter], bool] = bool,
) -> dict[str, Plain]:
    """Read the settings that are not as shipped, less what `given` accounts for."""
    changed = {}
    for name, held in held_settings(block, natures, only):
        parameter, setting = block.parameter(name), given.get(name)
        if setting and isinstance(held, dict):
            held = {
                member: value for member, value in held.items() if member not in as_members(setting.value)
            }
        elif setting or (isinstance(held, bytes) and not held.strip(b" \0")):
            continue
        shipped = zero(parameter.data_type) if parameter.default is None else parameter.default
        plain = to_plain(parameter, held)
        is_wanted = (name in always and not setting) or not same(parameter, shipped, merge(shipped, held))
        if is_wanted and _can_be_set(parameter, plain):
            changed[name] = plain
    return changed


def _can_be_set(parameter: Parameter, plain: Plain) -> bool:
    try:
        to_raw(parameter, plain)
    except InputError as error:
        _log.info("A project cannot hold this value: %s", error)
        return False
    return True
