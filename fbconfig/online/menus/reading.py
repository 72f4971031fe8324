"""Keeps a sheet fresh with few requests: only what is in view is read, and only if it may have changed.

`Rounds` says what to read next and takes the result in. A `Job` does the reading, on any thread.
"""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from fbconfig.errors import InputError, RefusedError
from fbconfig.library.menus import PARAM, Place, Refresh, When, listed
from fbconfig.library.methods.names import header_values
from fbconfig.library.model import BlockType
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.menus.acting import Actor
from fbconfig.online.menus.sheet import Found, Key, Sheet
from fbconfig.online.methods.actions import Reader
from fbconfig.online.methods.live import kept_for
from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.errors import DecodeError, DeviceError

_log = logging.getLogger(__name__)

AT_A_TIME = 8
"""New values are read so many at a time: a page fills as they come, and leaving it stops the rest."""
_REVISION = "ST_REV"


def live_sheet(device: LiveDevice) -> Sheet:
    """Make an empty sheet for a live device. Its blocks' headers are read for it, if they have not been."""
    if device.type is None:
        raise InputError(f"The menus of {device.name} are not known. {device.make.missing_files}")
    sheet = Sheet(device.type, (block.type for block in device.blocks.values()))
    sheet.headers = {slot: header_values(block.header) for slot, block in device.blocks.items()}
    sheet.local_values = kept_for(device)
    sheet.local_values = kept_for(device)
    return sheet


def live_reader(device: LiveDevice) -> Reader:
    def read(block: BlockType, name: str) -> Value:
        if block.slot not in device.blocks:
            raise InputError(f"{device.name} no longer has a block {block.slot}.")
        return device.blocks[block.slot].read(name)

    return read


@dataclass
class Batch:
    values: dict[Key, Value] = field(default_factory=dict)
    problems: dict[Key, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    moments: tuple[tuple[Found, When], ...] = ()


@dataclass(frozen=True)
class Job:
    keys: tuple[Key, ...] = ()
    refreshed: frozenset[Key] = frozenset()
    """Those whose refresh actions run first."""
    moments: tuple[tuple[Found, When], ...] = ()
    """The actions of charts and graphs that are due."""

    def __bool__(self) -> bool:
        return bool(self.keys or self.moments)

    def run(self, sheet: Sheet, source: Reader) -> Batch:
        """Read. A value that the device refuses costs only itself, but a silent device is an error."""
        actor, batch = Actor(sheet, source), Batch(moments=self.moments)
        for (slot, item), when in self.moments:
            try:
                actor.run(slot, item, when)
            except RefusedError as error:
                actor.notices.append(f"{item.title}: {error}")
        for key in self.keys:
            try:
                if key in self.refreshed:
                    actor.run(key.slot, Place(PARAM, (key.name,)), When.REFRESH)
                batch.values[key] = actor.read(key)
            except (DeviceError, DecodeError, RefusedError, InputError) as error:
                _log.info("%s.%s is not shown: %s", *key, error)
                batch.problems[key] = str(error)
        if names := ", ".join(str(spot.place) for spot in actor.wanted):
            actor.notices.append(
                f"An action wants to write {names}. Nothing is written by looking at a menu."
            )
        batch.notices = actor.notices
        return batch


class Rounds:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._fresh: set[Key] = set()
        self._refreshed: set[Key] = set()
        self._begun: dict[tuple[str, str], Found] = {}

    def missing(self) -> Job:
        """Return the next of what has come into view or has changed. What left the view is outdated."""
        wanted, drawn = self._wanted(), self._sheet.drawn
        self._fresh &= wanted.keys()
        self._sheet.outdated = self._sheet.held.keys() - self._fresh
        keys = tuple(key for key in wanted if key not in self._fresh)[:AT_A_TIME]
        moments = [(found, When.EXIT) for name, found in self._begun.items() if name not in drawn]
        moments += [(found, When.INIT) for name, found in drawn.items() if name not in self._begun]
        return Job(keys, frozenset(self._refreshed), tuple(moments))

    def again(self) -> Job:
        """Return what changes by itself, and each block's revision, which tells of changed settings."""
        keys = tuple(key for key, is_live in self._wanted().items() if is_live)
        moments = (
            (found, When.REFRESH) for found in self._begun.values() if When.REFRESH in found.item.actions
        )
        return Job(keys, frozenset(self._refreshed), tuple(moments))

    def _wanted(self) -> dict[Key, bool]:
        in_view, blocks = self._sheet.in_view, self._sheet.blocks
        slots = dict.fromkeys(key.slot for key, is_live in in_view.items() if not is_live)
        revisions = {Key(slot, _REVISION): True for slot in slots if _REVISION in blocks[slot].by_name}
        return revisions | in_view | revisions

    def take(self, batch: Batch) -> None:
        sheet = self._sheet
        changed = [
            key for key, value in batch.values.items() if repr(sheet.held.get(key, value)) != repr(value)
        ]
        for key in changed:
            if key.name == _REVISION:
                self._fresh = {each for each in self._fresh if each.slot != key.slot}
        for key in batch.problems:
            sheet.held.pop(key, None)
        sheet.held |= batch.values
        sheet.problems = {
            k: why for k, why in sheet.problems.items() if k not in batch.values
        } | batch.problems
        self._fresh |= {*batch.values, *batch.problems}
        self._refreshed -= {*batch.values, *batch.problems}
        sheet.outdated -= self._fresh
        self.refresh_after(changed)
        for found, when in batch.moments:
            if when is When.EXIT:
                self._begun.pop((found.slot, found.item.name), None)
            elif when is When.INIT:
                self._begun[found.slot, found.item.name] = found

    def refresh_after(self, changed: Iterable[Key]) -> None:
        """Have all read again that a refresh or a unit relation ties to these, unless it is anyway."""
        effects = {effect for key in changed for effect in self._effects(key)}
        self._fresh -= {effect for effect in effects if not self._sheet.in_view.get(effect)}
        self._refreshed |= effects

    def forget(self) -> None:
        """Have everything in view read again. What is held stays on show until then."""
        self._fresh.clear()

    def _effects(self, cause: Key) -> Iterator[Key]:
        sheet, block = self._sheet, self._sheet.blocks[cause.slot]
        for relation in block.items.listed(Refresh):
            if any(spot.key == cause for spot in sheet.spots(cause.slot, listed(relation.causes))):
                yield from (spot.key for spot in sheet.spots(cause.slot, listed(relation.effects)))
        for parameter in block.parameters:
            if parameter.unit_from.partition(".")[0] == cause.name != parameter.name:
                yield Key(cause.slot, parameter.name)
