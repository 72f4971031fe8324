"""What devices held before a download changed them, as a JSON file."""

import json
import logging
import os
import re
import time
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

from fbconfig.design.compiler.tables import Table, Tables
from fbconfig.errors import InputError, RefusedError
from fbconfig.library.formats.bounded import parse_json
from fbconfig.library.formats.textfiles import read_text
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain
from fbconfig.online.change.impact import Impact
from fbconfig.online.download.model import DevicePlan, Plan
from fbconfig.online.live import audit
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.settings import held_settings, operators_values
from fbconfig.online.live.tables import Timing, read_tables, read_timing
from fbconfig.paths import home
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.protocol.bus import Bus
from fbconfig.protocol.datatypes import Value
from fbconfig.system.held_files import when_free

_log = logging.getLogger(__name__)

FORMAT = 1


@dataclass(frozen=True)
class SavedBlock:
    tag: str
    index: int
    target: int | None
    """None if the download did not change its mode."""
    values: dict[str, Plain]
    """What was overwritten, and the operator's values of a block that was stopped."""
    loop: str = ""
    renewed: bool = False
    """The download gave it another job, so its mode and setpoint now are not those of the old one."""


@dataclass(frozen=True)
class SavedDevice:
    tag: str
    id: str
    address: int
    make: list[int]
    tables: dict[str, dict[str, str]]
    """By table and number: the entries in use, in hex. Trends only if the download changed any."""
    macrocycle: int
    version: int
    blocks: dict[str, SavedBlock]


@dataclass(frozen=True)
class Backup:
    when: str
    who: str
    segment: str
    bus: str
    simulated: bool
    devices: list[SavedDevice]
    las: dict[str, int]
    """By the link master's address: the version that it ran."""
    run_by: str = ""
    """The host that ran the segment. Its tables may have changed since, and are not ours to put back."""


def folder() -> Path:
    return home() / "backups"


def _block(block: LiveBlock, target: int | None, values: Mapping[str, Value]) -> SavedBlock:
    plain = {name: to_plain(block.parameter(name), value) for name, value in values.items()}
    return SavedBlock(block.tag, block.index, target, plain)


def _device(
    device: LiveDevice, held: Tables, tables: Iterable[Table], timing: Timing, blocks: dict[str, SavedBlock]
) -> SavedDevice:
    entries = {t.value: {str(n): entry.pack().hex() for n, entry in held.of(t).items()} for t in tables}
    identity = (device.tag, device.device_id, device.address, list(device.make[:3]))
    return SavedDevice(*identity, entries, timing.macrocycle, timing.version, blocks)


def _saved(plan: DevicePlan, impact: Impact) -> SavedDevice:
    goal, blocks = plan.goal, {}
    for slot, block in plan.device.blocks.items():
        hold = impact.holds.get(block) if slot in plan.edits else None
        entry, values = impact.picture.entries.get(block), plan.old_values.get(slot, {})
        if hold and not (entry or hold.mode or hold.starts or hold.final != hold.found):
            hold = None
        target = None if hold is None else entry.target if entry and not entry.is_start else hold.found
        if hold and hold.mode:
            values = values | operators_values(block, hold.found)
        saved = _block(block, target, values)
        blocks[slot] = replace(saved, loop=goal.blocks[slot].loop, renewed=goal.blocks[slot].is_new)
    tables = (table for table in Table if table is not Table.TRENDS or goal.held.trends != goal.tables.trends)
    return _device(plan.device, goal.held, tables, goal.held_timing, blocks)


def save(plan: Plan, bus: Bus) -> Path:
    """Save what this plan will change."""
    devices = [_saved(each, plan.change.impact) for each in plan.devices if each.writes or each.edits]
    las = {str(step.device.address): step.held for step in plan.las}
    return write(plan.segment, bus, devices, las, plan.run_by)


def save_device(device: LiveDevice) -> Path:
    """Save a device's tables, modes and every setting, before it is reset."""
    tables, timing = read_tables(device), read_timing(device)
    blocks = {}
    for slot, block in device.blocks.items():
        modes = block.read_modes()
        values = dict(held_settings(block))
        values["MODE_BLK"] = {"PERMITTED": int(modes.permitted), "NORMAL": int(modes.normal)}
        blocks[slot] = _block(block, int(modes.target), values | operators_values(block, int(modes.target)))
    return write(device.name, device.bus, [_device(device, tables, Table, timing, blocks)], {})


def write(name: str, bus: Bus, devices: list[SavedDevice], las: dict[str, int], run_by: str = "") -> Path:
    backup = Backup(audit.now(), audit.who(), name, bus.url, bus.simulated, devices, las, run_by)
    stem = f"{datetime.now():%Y%m%d-%H%M%S}-{re.sub(r'[^A-Za-z0-9_-]', '_', name)[:40]}"
    path = next(path for n in count(1) if not (path := folder() / f"{stem}-{n}.json").exists())
    stored = {key: value for key, value in asdict(backup).items() if key != "run_by" or value}
    try:
        folder().mkdir(parents=True, exist_ok=True)
        write_whole(path, json.dumps({"format": FORMAT, **stored}, indent=1).encode())
    except (OSError, InputError) as error:
        raise RefusedError(
            f"What the devices hold cannot be saved first, so nothing was written. {error}"
        ) from None
    return path


def make_newest(path: str) -> str:
    """Make a backup the one that a restore takes by default. Return its path, or nothing if it is gone."""
    try:
        when_free(lambda: os.utime(path, ns=(later := time.time_ns(), later)))
    except OSError as error:
        _log.info("The backup %s cannot be used: %s", path, error)
        return ""
    return path


def load(path: Path) -> Backup:
    try:
        stored: dict[str, Any] = parse_json(read_text(path))
        if stored.pop("format") > FORMAT:
            raise InputError(f"{path} is a backup from a newer fbconfig. Update this one.")
        devices = [
            SavedDevice(
                **device | {"blocks": {slot: SavedBlock(**b) for slot, b in device["blocks"].items()}}
            )
            for device in stored.pop("devices")
        ]
        return Backup(devices=devices, **stored)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path} is not a backup of fbconfig, or it is damaged: {error}.") from None


def paths() -> list[Path]:
    """List the backups, the newest first."""
    return sorted(
        folder().glob("*.json"), key=lambda path: (path.stat().st_mtime_ns, path.name), reverse=True
    )
