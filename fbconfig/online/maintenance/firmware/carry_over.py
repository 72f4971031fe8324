"""Saves a device's settings before its software changes, and gives them back afterwards."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from fbconfig.errors import InputError, RefusedError
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import merge, to_raw
from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import execute_unasked
from fbconfig.online.download import backup
from fbconfig.online.download.backup import SavedBlock, SavedDevice
from fbconfig.online.download.las.sending import active_version, runs_as_link_master
from fbconfig.online.download.model import Plan
from fbconfig.online.download.restore import plan_restore
from fbconfig.online.live.block import LiveBlock, same
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import leading
from fbconfig.words import counted

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Saved:
    path: Path
    las_version: int
    """0 if it held no LAS schedule."""
    unknown: int
    """How many blocks had parameters that could not be saved."""


def save(device: LiveDevice) -> Saved:
    return Saved(backup.save_device(device), _las_version(device), unknown_blocks(device))


def _las_version(device: LiveDevice) -> int:
    return active_version(device) if runs_as_link_master(device) else 0


@dataclass(frozen=True)
class Restored:
    writes: int
    notices: list[str]
    lost: list[str]
    """Settings that could not be given back."""


def restore(session: Session, device: LiveDevice, saved: Saved, progress: Progress) -> Restored:
    """Restore all that still fits. Refuse if the blocks have moved, because every wire names indices."""
    (old,) = backup.load(saved.path).devices
    moved = [s for s, b in old.blocks.items() if s not in device.blocks or device.blocks[s].index != b.index]
    if moved:
        raise RefusedError(f"{device.name} no longer has {', '.join(moved)} where it had them.")
    lost: list[str] = []
    blocks = {slot: _fitting(block, device.blocks[slot], lost) for slot, block in old.blocks.items()}
    new = replace(old, id=device.device_id, make=list(device.make[:3]), blocks=blocks)
    plan, notices = _plan(session, device, new, saved.path if new == old else None), []
    if plan.writes and saved.unknown:  # it was reset, so what nobody saved is gone
        lost.append(f"the maker's parameters of {counted(saved.unknown, 'block')}")
    if plan.writes and lost and (valves := _running_valves(device, blocks)):
        stopped = {slot: replace(blocks[slot], target=int(Mode.OOS)) for slot in valves}
        plan = _plan(session, device, replace(new, blocks=blocks | stopped), None)
        names = ", ".join(blocks[slot].tag or device.blocks[slot].name for slot in valves)
        notices.append(f"Out of service until you have checked the valve's settings: {names}.")
    outcome = execute_unasked(plan.change, progress, Consent.ALLOW_MOVES)
    notices += [*plan.notices, *outcome.notices]
    if saved.las_version and _las_version(device) != saved.las_version:
        notices.append(f"{device.name} has lost its LAS schedule. Commission and download the project again.")
    return Restored(outcome.writes, notices, lost)


def _plan(session: Session, device: LiveDevice, wanted: SavedDevice, path: Path | None) -> Plan:
    """From the backup at `path` or, without one, from a new backup that holds `wanted`."""
    return plan_restore(session, path or backup.write(device.name, device.bus, [wanted], {}), starts_all=True)


def _running_valves(device: LiveDevice, blocks: Mapping[str, SavedBlock]) -> list[str]:
    valves = (slot for slot in blocks if device.blocks[slot].type.is_output)
    return [slot for slot in valves if leading(blocks[slot].target or Mode.OOS) is not Mode.OOS]


def _fitting(saved: SavedBlock, block: LiveBlock, lost: list[str]) -> SavedBlock:
    fits = [name for name, plain in saved.values.items() if _fits(block, name, plain)]
    lost += [f"{saved.tag or block.name}.{name}" for name in saved.values if name not in fits]
    return replace(saved, values={n: saved.values[n] for n in fits if block.may_write(block.parameter(n))})


def _fits(block: LiveBlock, name: str, plain: Plain) -> bool:
    """It can be written, or needs no writing."""
    parameter = block.type.by_name.get(name)
    if parameter is None or not parameter.writable:
        return False
    try:
        value = to_raw(parameter, plain, strict=False)
    except InputError as error:
        _log.info("%s.%s does not take its saved value: %s", block.name, name, error)
        return False
    if block.may_write(parameter):
        return True
    held = block.read(name)
    return same(parameter, held, merge(held, value))


def unknown_blocks(device: LiveDevice) -> int:
    """Count the blocks with parameters that no file describes, which can be neither saved nor restored."""
    return sum(len(block.type.parameters) < block.type.object_count - 1 for block in device.blocks.values())


def assumed_blocks(device: LiveDevice) -> list[str]:
    """Name the blocks with settings that are saved, but never written to this device."""
    return [
        block.name
        for block in device.blocks.values()
        if any(
            p.writable and not (p.dynamic or p.calibration or block.may_write(p))
            for p in block.type.parameters
        )
    ]
