"""What a method found and what it left, for the record of its run."""

import logging
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from fbconfig.errors import BusError
from fbconfig.library.menus import PARAM, Place
from fbconfig.library.methods.names import Target
from fbconfig.library.model import BlockType, Group
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain
from fbconfig.online.change.records import found_and_left
from fbconfig.online.live.block import same
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.methods.device import Changes, part_of
from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.errors import DecodeError, DeviceError

_log = logging.getLogger(__name__)

NOT_READ = "not read"
_BOOKKEEPING = ("ST_REV", "UPDATE_EVT", "BLOCK_ERR", "BLOCK_ALM")


class Finding(NamedTuple):
    target: Target
    found: Value
    left: Value | None
    """None if the device did not give it."""

    @property
    def has_changed(self) -> bool:
        return self.left is not None and not same(self.target.part, self.found, self.left)


def settings_of(block: BlockType) -> list[Target]:
    """List the parameters that a device may change in answer to a command, such as a calibration's."""
    static = (each for each in block.parameters if not each.dynamic and each.group is not Group.ALARMS)
    return [Target(block, Place(PARAM, (each.name,)), each) for each in static]


class Findings:
    def __init__(self, device: LiveDevice) -> None:
        self._device = device
        self._found: dict[tuple[str, Place], tuple[Target, Value]] = {}
        self._written: set[tuple[str, Place]] = set()
        self._is_commanded = False

    @property
    def has_written(self) -> bool:
        return bool(self._written)

    def look(self, wholes: Iterable[Target], check: Callable[[], object]) -> None:
        """Read these parameters before the method starts."""
        for whole in wholes:
            check()
            if whole.place.area == PARAM and whole.key not in self._found:
                try:
                    self.note_read(whole, self._read(whole))
                except (DeviceError, DecodeError) as error:
                    _log.info("%s is not in the record: %s", whole.place, error)

    def _read(self, whole: Target) -> Value:
        return self._device.blocks[whole.block.slot].read(whole.place.name)

    def note_read(self, whole: Target, value: Value) -> None:
        """A measured value counts as it was last read before the command, with the reference applied."""
        is_newer = whole.parameter.dynamic and not self._is_commanded and whole.place.name != "MODE_BLK"
        is_unwritten = not any(leaf.key in self._written for leaf in whole.leaves())
        if (
            whole.place.name not in _BOOKKEEPING
            and is_unwritten
            and (is_newer or whole.key not in self._found)
        ):
            self._found[whole.key] = whole, value

    def note_write(self, whole: Target, changes: Changes, held: Value) -> None:
        self._found.setdefault(whole.key, (whole, held))
        self._written |= {whole.at(step).key for step in changes}
        self._is_commanded |= whole.parameter.dynamic and whole.place.name != "MODE_BLK"

    def as_left(self) -> list[Finding]:
        """Read all again, and return the single values that were written or have changed."""
        findings: list[Finding] = []
        is_silent = False
        for whole, found in self._found.values():
            left = None
            try:
                left = None if is_silent else self._read(whole)
            except (DeviceError, BusError) as error:
                _log.info("%s is not known as left: %s", whole.place, error)
                is_silent = not isinstance(error, DeviceError | DecodeError)
            findings += self._single(whole, found, left)
        return findings

    def _single(self, whole: Target, found: Value, left: Value | None) -> Iterator[Finding]:
        for leaf in whole.leaves():
            if (before := part_of(found, leaf.step)) is not None:
                finding = Finding(leaf, before, None if left is None else part_of(left, leaf.step))
                is_status = leaf.step in ("STATUS", "ACTUAL")
                if leaf.key in self._written or (finding.has_changed and not is_status):
                    yield finding


def rows(findings: Iterable[Finding], home: BlockType, device: LiveDevice) -> list[dict[str, Plain]]:
    """Return the record's table. A value of another block has that block's name before it."""

    def row(finding: Finding) -> dict[str, Plain]:
        target, block = finding.target, device.blocks[finding.target.block.slot]
        return found_and_left(
            str(target.place) if block.slot == home.slot else f"{block.name}.{target.place}",
            to_plain(target.part, finding.found),
            NOT_READ if finding.left is None else to_plain(target.part, finding.left),
        )

    return [row(finding) for finding in findings]
