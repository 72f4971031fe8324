"""Copies a live block's settings into a segment."""

import logging
from collections.abc import Collection, Iterator

from fbconfig.design.compiler.implied import BlockSettings, block_settings
from fbconfig.errors import InputError
from fbconfig.library.model import Nature, Role
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain
from fbconfig.online.live.block import LiveBlock, part_like, same
from fbconfig.online.live.settings import changed_settings, operators_values
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment
from fbconfig.protocol.datatypes import Mode, as_int, as_members
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.records import leading
from fbconfig.protocol.structures import Status

_log = logging.getLogger(__name__)

_ESSENTIALS = ("CHANNEL", "L_TYPE", "XD_SCALE", "OUT_SCALE", "PV_SCALE", "GAIN", "RESET", "RATE")
"""A block in a loop keeps these even as shipped: its spare may be shipped otherwise."""


def live_settings(
    resolved: ResolvedSegment, planned: ResolvedBlock, block: LiveBlock, natures: Nature
) -> dict[str, Plain]:
    """Return what to set, so that the project says what the device holds."""
    settings, in_loop = block_settings(resolved, planned), planned.name in resolved.loop_of
    found = changed_settings(block, settings.configuration, _ESSENTIALS if in_loop else (), natures)
    for name, plain in _drift(block, settings):
        known = found.get(name)
        found[name] = known | plain if isinstance(plain, dict) and isinstance(known, dict) else plain
    if in_loop:
        wired = {link.target.parameter for link in resolved.all_links if link.target.block == planned.name}
        by_hand = (link.get("local_index", 0) for link in planned.device.entries.link_objects.values())
        wired |= {p.name for index in by_hand if (p := block.type.by_offset.get(index - block.index))}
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
            try:
                held = block.read(parameter.name)
                if Status.of(as_int(as_members(held)["STATUS"])).is_good and held != parameter.default:
                    yield parameter.name, to_plain(parameter, held)
            except (DeviceError, DecodeError) as error:
                _log.info("%s.%s is left out: %s", block.name, parameter.name, error)


def _drift(block: LiveBlock, settings: BlockSettings) -> Iterator[tuple[str, Plain]]:
    for name, setting in settings.configuration.items():
        try:
            held = block.read(name)
        except (DeviceError, DecodeError, InputError) as error:
            _log.info("%s.%s is left out: %s", block.name, name, error)
            continue
        is_unset = setting.implied and (setting.floor or not held)
        if not (is_unset or setting.parameter.is_command) and not same(
            setting.parameter, held, setting.over(held)
        ):
            yield name, to_plain(setting.parameter, part_like(held, setting.value))
