"""What a change has held, stopped or simulated, kept on disk until it is put back.

Each device has a JSON file in `unfinished/`, with an entry for each slot.
"""

import json
import logging
import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from fbconfig.errors import FbconfigError, InputError, NoAnswerError
from fbconfig.library.formats.bounded import read_json
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_raw
from fbconfig.online.live.block import LiveBlock, same
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.paths import home
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.protocol.bus import SmState
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.system.file_names import file_for
from fbconfig.system.held_files import remove

_log = logging.getLogger(__name__)

_FOLDER = "unfinished"

under_way: set[str] = set()
"""The changes that this process is carrying out. Their entries are nothing that was left behind."""


@dataclass(frozen=True)
class Entry:
    """An entry of the first release has only the first four fields."""

    stop: int
    """The target that the change gave the block, or found it in. The entry holds only while it has that."""
    target: int
    """The one to put back."""
    values: Mapping[str, Value]
    """Its setpoint and output."""
    tags: list[str]
    """Those that the block has on the way: a device that was reset since has none of them."""
    change: str = ""
    ran: bool = True
    is_start: bool = False
    """It was to be put in service as the project says."""
    seen: Mapping[str, list[float]] = field(default_factory=dict)
    """What its setpoint and output may be while nobody else has run it."""
    settings: Mapping[str, Value] = field(default_factory=dict)
    """As they were before the change, which gives `values` their meaning."""
    changed: list[str] = field(default_factory=list)
    """The settings that the change writes."""
    is_edited: bool = False
    """The change may have written a part of what it had for this block."""
    place: list[str] = field(default_factory=list)
    """The device id and the slot of the block that had its job."""
    inputs: Mapping[str, list[str]] | None = None
    """The device id, slot and output that fed each input, where the change rewires it."""
    undo: Mapping[str, list[Plain]] = field(default_factory=dict)
    """By parameter or member: a value that was written for a while, and the one to put back."""
    backup: str = ""
    is_written: bool = False
    """The change's writes are all made, and only the modes remain."""
    is_taken_over: bool = False
    """Someone else has worked on the block while it was half written."""
    or_stop: int = 0
    """The target that it has instead of `stop`, while it is taken from one held mode to another."""
    driven: Mapping[str, float] = field(default_factory=dict)
    """The setpoint or output through which the change moves a valve, with the value to go back to."""

    @property
    def is_open(self) -> bool:
        """Tell whether something is left to put back. Other entries only explain the open ones."""
        return self.stop != self.target or bool(self.undo or self.driven)

    def after_writing(self) -> "Entry":
        return replace(self, settings={}, changed=[], is_edited=False, place=[], inputs=None, is_written=True)

    def let_go(self, target: int, keeps_setpoint: bool) -> "Entry":
        """Return the entry for a block whose mode is the operator's. Its setpoint may still be owed to it."""
        values = {name: value for name, value in self.values.items() if name == "SP" and keeps_setpoint}
        entry = replace(self.after_writing(), is_written=self.is_written, values=values, seen={})
        return replace(entry, stop=int(target), target=int(target), or_stop=0)


def device_file(folder: str, device: LiveDevice) -> Path:
    return file_for(home() / folder, device.device_id)


def is_empty() -> bool:
    return not any((home() / _FOLDER).glob("*.json"))


def _stored(device: LiveDevice) -> dict[str, Entry]:
    path = device_file(_FOLDER, device)
    try:
        return {slot: Entry(**entry) for slot, entry in read_json(path).items()}
    except FileNotFoundError:
        return {}
    except (OSError, ValueError, TypeError, AttributeError) as error:
        _log.warning("The journal %s cannot be read, so its blocks count as stopped by hand: %s", path, error)
        return {}


def save(entries: Mapping[LiveBlock, Entry | None], keep_others: bool = False) -> None:
    """Store entries, and take away those that are None. It raises InputError if that cannot be done.

    With `keep_others`, an entry with nothing to put back does not take the place of an open one.
    """
    for device in {block.device.device_id: block.device for block in entries}.values():
        path, stored = device_file(_FOLDER, device), _stored(device)
        kept = dict(stored)
        for block, entry in entries.items():
            if block.device.device_id != device.device_id:
                continue
            old = kept.pop(block.slot, None)
            is_weaker = keep_others and old and old.is_open and entry and not entry.is_open
            if chosen := old if is_weaker else entry:
                kept[block.slot] = chosen
        try:
            if not kept and stored:
                remove(path)
            elif kept != stored:
                path.parent.mkdir(parents=True, exist_ok=True)
                write_whole(path, json.dumps({slot: asdict(each) for slot, each in kept.items()}).encode())
        except OSError as error:
            raise InputError(f"Cannot save {path}: {error.strerror}.") from None


def try_to_save(entries: Mapping[LiveBlock, Entry | None]) -> None:
    """Store entries once blocks are stopped, when a failure of the journal must not keep them so."""
    try:
        save(entries)
    except FbconfigError as error:
        _log.warning("The journal is not up to date. %s", error)


def close(change: str, blocks: Iterable[LiveBlock]) -> None:
    """Take away the entries that a change has for these blocks."""
    entries = {block: _stored(block.device).get(block.slot) for block in blocks}
    try_to_save({block: None for block, entry in entries.items() if entry and entry.change == change})


def note_operator(block: LiveBlock) -> None:
    """End a block's entry, because someone has given it a mode. What must be undone in it stays."""
    if entry := _stored(block.device).get(block.slot):
        try_to_save({block: _only_undo(entry, 0, entry.undo)})


def load(session: Session, tidy: bool = False) -> dict[LiveBlock, Entry]:
    """Return the entries that still hold for the devices on this bus. `tidy` deletes the ended ones."""
    found: dict[LiveBlock, Entry | None] = {}
    devices = () if is_empty() else session.devices()
    files = [(each, _stored(each)) for each in devices if each.identity.state is SmState.OPERATIONAL]
    simulating = {entry.change for _, stored in files for entry in stored.values() if entry.undo}
    for device, stored in files:
        try:
            for slot, entry in stored.items():
                block = device.blocks.get(slot)
                if block and block.tag in entry.tags and entry.change not in under_way:
                    is_simulating = entry.change in simulating
                    is_void = bool(entry.place) and _is_running(session, entry.place)
                    found[block] = None if is_void else _as_it_stands(block, entry, is_simulating)
        except NoAnswerError as error:
            _log.info("The journal of %s is passed over: %s", device.name, error)
    still_open = {entry.change for entry in found.values() if entry and entry.is_open}
    entries = {block: entry for block, entry in found.items() if entry and entry.change in still_open}
    if tidy:
        try_to_save({block: None for block in found if block not in entries})
    # The process may have died between two devices' files.
    written = {entry.change for entry in entries.values() if entry.is_written}
    return {
        block: replace(e.after_writing(), values={}) if e.change in written and not e.is_written else e
        for block, e in entries.items()
    }


def _is_running(session: Session, place: list[str]) -> bool:
    """Tell whether the block that was to hand its job over has it still, or has it again."""
    blocks = (device.blocks.get(place[1]) for device in session.devices() if device.device_id == place[0])
    return any(block and block.target_mode() != Mode.OOS for block in blocks)


def _as_it_stands(block: LiveBlock, entry: Entry, is_simulating: bool) -> Entry | None:
    undo = {path: pair for path, pair in entry.undo.items() if has_value(block, path, pair[0])}
    target = block.target_mode()
    if entry.or_stop == target:
        return replace(entry, stop=int(target), or_stop=0, undo=undo)
    if target == entry.stop and all(is_unmoved(block, name, seen) for name, seen in entry.seen.items()):
        return replace(entry, undo=undo)
    if _is_half_written(block, entry) and not block.type.is_output:
        return replace(entry.let_go(target, keeps_setpoint=False), undo=undo, is_taken_over=True)
    if is_simulating and "SP" in entry.values and not block.type.is_output:
        # Its setpoint may have tracked a false value before somebody took it over.
        return replace(entry.let_go(target, keeps_setpoint=True), undo=undo)
    return _only_undo(entry, target, undo)


def _is_half_written(block: LiveBlock, entry: Entry) -> bool:
    names = (name for name in entry.changed if name in entry.settings and name != "MODE_BLK")
    return any(not same(block.parameter(name), block.read(name), entry.settings[name]) for name in names)


def _only_undo(entry: Entry, target: int, undo: Mapping[str, list[Plain]]) -> Entry | None:
    return Entry(int(target), int(target), {}, entry.tags, entry.change, undo=undo) if undo else None


def has_value(block: LiveBlock, path: str, plain: Plain) -> bool:
    parameter, member = block.find(path)
    return same(member or parameter, block.read(path), to_raw(member or parameter, plain, strict=False))


def is_unmoved(block: LiveBlock, name: str, seen: Iterable[float]) -> bool:
    """Tell whether a setpoint or output is one of these, or at a limit, where a device puts it by itself."""
    value = block.read_float(f"{name}.VALUE")
    if any(math.isclose(value, each, rel_tol=1e-5, abs_tol=1e-9) for each in seen) or math.isnan(value):
        return True
    limits = (limit for limit in (f"{name}_LO_LIM", f"{name}_HI_LIM") if limit in block.type.by_name)
    low, high = [*map(block.read_float, limits), -math.inf, math.inf][:2]
    return any((value == low and each < low) or (value == high and each > high) for each in seen)
