"""The tuning that each device was last seen with, kept in the user's folder for the day that it fails."""

import json
import logging
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path

from fbconfig.errors import FbconfigError
from fbconfig.library.formats.bounded import read_json
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain
from fbconfig.online.live import audit
from fbconfig.online.live.block import LiveBlock
from fbconfig.paths import home
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.protocol.bus import Bus
from fbconfig.protocol.datatypes import Value
from fbconfig.system.file_names import file_for

_log = logging.getLogger(__name__)


@dataclass
class SeenBlock:
    tag: str
    when: str
    values: dict[str, Plain]


@dataclass
class Seen:
    device_id: str
    blocks: dict[str, SeenBlock] = field(default_factory=dict)


def _path(bus: Bus, tag: str) -> Path:
    return file_for(home() / "tuning", tag, f"{'.simulated' * bus.simulated}.json")


def last_seen(bus: Bus, tag: str) -> Seen | None:
    """Return what is remembered of the device that last had this tag."""
    if bus.is_make_believe:
        return None
    try:
        stored = read_json(_path(bus, tag))
        return Seen(stored["device_id"], {slot: SeenBlock(**each) for slot, each in stored["blocks"].items()})
    except (OSError, ValueError, TypeError, KeyError, AttributeError) as error:
        _log.info("No tuning of %s is remembered: %s", tag, error)
        return None


def remember(block: LiveBlock, values: Mapping[str, Value], tag: str = "") -> None:
    """Note the tuning among values that a block was just found with, or given. `tag` is its new tag."""
    device = block.device
    tuning = {n: to_plain(block.parameter(n), v) for n, v in values.items() if block.parameter(n).is_tuning}
    if not tuning or device.bus.is_make_believe:
        return
    seen = last_seen(device.bus, device.tag)
    seen = seen if seen and seen.device_id == device.device_id else Seen(device.device_id)
    old, tag = seen.blocks.get(block.slot), tag or block.name
    kept = old.values if old and old.tag == tag else {}
    if kept | tuning == kept:
        return
    seen.blocks[block.slot] = SeenBlock(tag, audit.now(), kept | tuning)
    try:
        (path := _path(device.bus, device.tag)).parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, json.dumps(asdict(seen)).encode())
    except (OSError, FbconfigError) as error:
        _log.warning("The tuning of %s is not remembered: %s", block.name, error)
