"""The journal of bench set-ups: what was written to make a block run alone, and how that is undone.

A set-up may outlast the command that made it, and other changes come and go meanwhile. So each device has
a JSON file of its own in `unfinished/bench/`, with its set-ups in the order in which they were made.
"""

import json
import logging
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

from fbconfig.design.compiler.tables import Table
from fbconfig.errors import InputError, NoAnswerError
from fbconfig.library.formats.bounded import read_json
from fbconfig.library.values.values import merge, to_text
from fbconfig.online.change import journal
from fbconfig.online.change.edit import BlockEdit
from fbconfig.online.change.effects import EffectKind
from fbconfig.online.change.waiting import cycle_seconds
from fbconfig.online.live import audit
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock, same
from fbconfig.online.live.device import LiveDevice, patiently
from fbconfig.online.live.modes import set_target
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import read_tables, read_timing
from fbconfig.online.live.wiring import read_links
from fbconfig.paths import home
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.protocol.bus import Capability, SmState, Vfd
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.padding import fitted
from fbconfig.protocol.records import leading, mode_text
from fbconfig.system.held_files import remove

_log = logging.getLogger(__name__)

_FOLDER = "unfinished/bench"
_REMOTE = Mode.Cas | Mode.RCas | Mode.ROut


@dataclass(frozen=True)
class Setting:
    """A parameter or member that a set-up writes. Of a record, both values may hold only some members."""

    slot: str
    path: str
    old: Value
    new: Value

    def words(self, device: LiveDevice) -> Words:
        block = device.blocks[self.slot]
        parameter, member = block.find(self.path)
        return Words(
            f"{block.name}.{self.path}", *(to_text(member or parameter, v) for v in (self.old, self.new))
        )

    def is_held(self, device: LiveDevice, value: Value) -> bool:
        block = device.blocks[self.slot]
        (parameter, member), held = block.find(self.path), block.read(self.path)
        return same(member or parameter, held, merge(held, value))


@dataclass(frozen=True)
class Scheduling:
    """A write to the block schedule. The bytes are in hex."""

    words: Sequence[str]
    vfd: str
    index: int
    sub_index: int | None
    old: str
    new: str
    is_shared: bool
    """It is the macrocycle or the schedule's version, on which any other block start depends too."""

    def is_held(self, device: LiveDevice) -> bool:
        data = bytes.fromhex(self.new)
        return fitted(device.read(Vfd[self.vfd], self.index, self.sub_index), len(data)) == data


@dataclass(frozen=True)
class Setup:
    slot: str
    found: int
    """The block's target before."""
    mode: int
    """The one in which it is started."""
    settings: Sequence[Setting]
    schedule: Sequence[Scheduling]
    links: list[str]
    """The device's link objects. With others, or another version of its schedule, it has got a real job."""
    versions: list[int]
    is_wired: bool
    """The block belongs to a loop, so any other mode is an operator's."""
    is_kept: bool = False
    """It was made whole, and is meant to stay until the user undoes it."""

    def writes(self, device: LiveDevice) -> list[Words]:
        name = device.blocks[self.slot].name
        mode = Words(f"{name} target mode", mode_text(self.found), mode_text(self.mode))
        schedule = (Words(*each.words) for each in self.schedule)
        settings = (each.words(device) for each in self.settings)
        return [*settings, *schedule, *([mode] if self.found != self.mode else [])]


def links_of(device: LiveDevice) -> list[str]:
    """Return the link objects in use, in hex. An interface that cannot read them gives none."""
    can_read = Capability.MANAGEMENT in device.bus.capabilities
    return [link.pack().hex() for link, _ in read_links(device)] if can_read else []


def version_of(device: LiveDevice) -> int:
    return read_timing(device).version if Capability.MANAGEMENT in device.bus.capabilities else 0


def is_empty() -> bool:
    return not any((home() / _FOLDER).glob("*.json"))


def _stored(device: LiveDevice) -> list[Setup]:
    def setup(fields: dict[str, Any]) -> Setup:
        settings = [Setting(**each) for each in fields.pop("settings")]
        schedule = [Scheduling(**each) for each in fields.pop("schedule")]
        return Setup(settings=settings, schedule=schedule, **fields)

    path = journal.device_file(_FOLDER, device)
    try:
        return [setup(fields) for fields in read_json(path)]
    except FileNotFoundError:
        return []
    except (OSError, ValueError, TypeError, KeyError) as error:
        _log.warning("The journal %s cannot be read, so its set-up stays in the device: %s", path, error)
        return []


def save(device: LiveDevice, setups: Sequence[Setup]) -> None:
    """Store all of a device's set-ups. It raises InputError if that cannot be done."""
    path = journal.device_file(_FOLDER, device)
    try:
        if setups:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_whole(path, json.dumps([asdict(each) for each in setups]).encode())
        else:
            remove(path)
    except OSError as error:
        raise InputError(f"Cannot save {path}: {error.strerror}.") from None


def try_to_save(device: LiveDevice, setups: Sequence[Setup]) -> None:
    try:
        save(device, setups)
    except InputError as error:
        _log.warning("The journal is not up to date. %s", error)


def standing(device: LiveDevice, tidy: bool = False) -> list[Setup]:
    """Return a device's set-ups. All end once it is given a real job, and `tidy` then deletes them."""
    stored = _stored(device) if device.identity.state is SmState.OPERATIONAL else []
    is_ended = bool(stored) and (
        version_of(device) not in stored[-1].versions + stored[0].versions
        or links_of(device) != stored[-1].links
        or any(_is_taken_over(device, setup) for setup in stored)
    )
    setups = [] if is_ended else [setup for setup in stored if _has_left_something(device, setup)]
    if tidy and setups != stored:
        try_to_save(device, setups)
    return setups


def on_bus(session: Session, tidy: bool = False) -> dict[LiveDevice, list[Setup]]:
    """Return the set-ups that stand on a bus, by device."""
    found = {}
    for device in () if is_empty() else session.devices():
        try:
            found[device] = standing(device, tidy)
        except NoAnswerError as error:
            _log.info("The set-ups of %s are passed over: %s", device.name, error)
    return {device: setups for device, setups in found.items() if setups}


def _is_taken_over(device: LiveDevice, setup: Setup) -> bool:
    if setup.slot not in device.blocks:
        return True
    target = device.blocks[setup.slot].target_mode()
    return target not in (setup.found, setup.mode, Mode.OOS) and bool(setup.is_wired or target & _REMOTE)


def _has_left_something(device: LiveDevice, setup: Setup) -> bool:
    return (
        device.blocks[setup.slot].target_mode() != setup.found
        or any(each.is_held(device, each.new) for each in setup.settings)
        or any(each.is_held(device) for each in setup.schedule)
    )


def describe(device: LiveDevice, setup: Setup) -> str:
    return f"{device.blocks[setup.slot].name} is set up to run alone, as on a bench."


def undoing_writes(device: LiveDevice, setups: Sequence[Setup]) -> list[Words]:
    return [Words(what, new, old) for each in setups for what, old, new in each.writes(device)][::-1]


def undoing_edits(device: LiveDevice, setups: Sequence[Setup]) -> Iterator[BlockEdit]:
    """Yield the edits that tell the executor what `undo` does to the process."""
    for setup in setups:
        block = device.blocks[setup.slot]
        moves = [(EffectKind.MOVES, "may move, because a positioner may drop its drive when its block stops")]
        yield BlockEdit(block, effects=[(EffectKind.STOPS, "is stopped"), *moves * block.type.is_output])


def undo(device: LiveDevice, keep: int = 0) -> list[str]:
    """Undo a device's set-ups but for the first `keep`, the last one first. Return the notices."""
    setups, notices = standing(device, tidy=True), []
    with audit.at_any_cost():
        while len(setups) > keep:
            notices += _undo(device, setups.pop())
            try_to_save(device, setups)
    return notices


def _undo(device: LiveDevice, setup: Setup) -> list[str]:
    """A value that someone has changed since stays. So does one that the device will not take back."""
    block, notices = device.blocks[setup.slot], []
    if block.type.is_function_block:
        _stop(block)
    for setting in reversed([each for each in setup.settings if each.slot != setup.slot]):
        notices += _put_back(device, setting)
    for each in sorted(setup.schedule, key=lambda each: not each.is_shared)[::-1]:
        if each.is_held(device) and not (each.is_shared and read_tables(device, [Table.STARTS]).block_starts):
            what, old, new = each.words
            place = (Vfd[each.vfd], each.index, bytes.fromhex(each.old), each.sub_index)
            try:
                patiently(partial(device.write, *place, Words(what, new, old)))
            except DeviceError as error:
                if not (each.is_shared or each.sub_index):
                    raise
                notices.append(f"{what} stays {new}. {error}")
    if not block.type.is_function_block and block.target_mode() == setup.mode:
        set_target(block, setup.found)
    for setting in reversed([each for each in setup.settings if each.slot == setup.slot]):
        notices += _put_back(device, setting)
    if block.type.is_function_block and block.target_mode() != setup.found:
        set_target(block, setup.found)
    return notices


def _stop(block: LiveBlock) -> None:
    """A block takes its target only when it executes, so it must do that once more."""
    if leading(block.target_mode()) is not Mode.OOS:
        set_target(block, Mode.OOS)
    seconds = 1 + 3 * cycle_seconds(block)
    block.device.bus.wait_until(lambda: block.read_modes().actual == Mode.OOS, seconds)


def _put_back(device: LiveDevice, setting: Setting) -> list[str]:
    what, _, new = setting.words(device)
    if not setting.is_held(device, setting.new):
        is_quiet = setting.is_held(device, setting.old) or setting.path.startswith("SP")
        return [] if is_quiet else [f"{what} stays as someone has set it."]
    try:
        patiently(partial(device.blocks[setting.slot].write, setting.path, setting.old))
    except DeviceError as error:
        if error.reason in (Refusal.EXCEEDS_LIMIT, Refusal.PARAMETER_CHECK):
            return [f"{what} stays {new}, because the device does not take its old value back."]
        raise
    return []
