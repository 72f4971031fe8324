"""Copies a live block's settings into a segment."""

from collections.abc import Collection, Iterator
from contextlib import suppress

from fbconfig.design.compiler.implied import BlockSettings, block_settings
from fbconfig.errors import InputError
from fbconfig.library.model import Role
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain
from fbconfig.online.live.block import LiveBlock, same
from fbconfig.online.live.settings import changed_settings, operators_values
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.records import leading
from fbconfig.protocol.structures import Status

_ESSENTIALS = ("CHANNEL", "L_TYPE", "XD_SCALE", "OUT_SCALE", "PV_SCALE", "GAIN", "RESET", "RATE")
"""A block in a loop keeps these even as shipped: its spare may be shipped otherwise."""


def live_settings(resolved: ResolvedSegment, planned: ResolvedBlock, block: LiveBlock) -> dict[str, Plain]:
    """What to set, so that the project says what the device holds."""
    settings, in_loop = block_settings(resolved, planned), planned.name in resolved.loop_of
    found = changed_settings(block, settings.configuration, _ESSENTIALS if in_loop else ())
    for name, plain in _drift(block, settings):
        found[name] = found.get(name, {}) | plain if isinstance(plain, dict) else plain
    if in_loop:
        wired = {link.target.parameter for link in resolved.links if link.target.block == planned.name}
        found |= _constants(block, wired | settings.configuration.keys())
    target = block.target_mode()
    if in_loop and leading(target) is not Mode.OOS:
        for name, value in operators_values(block, target).items():
            if name.startswith("SP") and name not in settings.operating:
                found[name] = to_plain(block.parameter(name), value)
    return found


def _constants(block: LiveBlock, taken: Collection[str]) -> Iterator[tuple[str, Plain]]:
    """Inputs that have no wire, and that someone has given a good value."""
    for parameter in block.type.parameters:
        is_open = parameter.role is Role.INPUT and parameter.writable and parameter.name not in taken
        if is_open and parameter.member("STATUS"):
            with suppress(DeviceError, DecodeError):
                held = block.read(parameter.name)
                if Status.of(held["STATUS"]).is_good and held != parameter.default:
                    yield parameter.name, to_plain(parameter, held)


def _drift(block: LiveBlock, settings: BlockSettings) -> Iterator[tuple[str, Plain]]:
    for name, setting in settings.configuration.items():
        try:
            held = block.read(name)
        except (DeviceError, DecodeError, InputError):
            continue
        is_unset = setting.implied and (setting.floor or not held)
        if not is_unset and not same(setting.parameter, held, setting.over(held)):
            own = {member: held[member] for member in setting.value} if isinstance(held, dict) else held
            yield name, to_plain(setting.parameter, own)
