"""The modes and setpoints of blocks that a download has stopped, so that a rerun can put them back."""

import json
import logging
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from urllib.parse import quote

from fbconfig.online.live.device import LiveDevice
from fbconfig.paths import home
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.protocol.datatypes import Value

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Unfinished:
    stop: int
    """The entry holds only while the block's target is still this."""
    target: int
    values: Mapping[str, Value]
    tags: list[str]
    """Those that the block has on the way: a device that was reset since has none of them."""


def device_file(folder: str, device: LiveDevice) -> Path:
    return home() / folder / f"{quote(device.device_id, safe='')}.json"


def _stored(device: LiveDevice) -> dict[str, Unfinished]:
    """A journal that is lost or damaged costs nothing but this: the plan then names the project's modes."""
    try:
        stored = json.loads(device_file("unfinished", device).read_bytes())
        return {slot: Unfinished(**entry) for slot, entry in stored.items()}
    except (OSError, ValueError, TypeError, AttributeError) as error:
        _log.info("%s has no journal: %s", device.name, error)
    return {}


def load(device: LiveDevice) -> dict[str, Unfinished]:
    """By slot."""
    blocks = device.blocks
    return {
        slot: entry
        for slot, entry in _stored(device).items()
        if slot in blocks and blocks[slot].tag in entry.tags
    }


def update(device: LiveDevice, entries: Mapping[str, Unfinished | None]) -> None:
    """None takes a block's entry away."""
    path, stored = device_file("unfinished", device), _stored(device)
    kept = {slot: entry for slot, entry in {**stored, **entries}.items() if entry}
    if not kept:
        path.unlink(missing_ok=True)
    elif kept != stored:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, json.dumps({slot: asdict(entry) for slot, entry in kept.items()}).encode())
