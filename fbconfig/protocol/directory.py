"""The three directories that say where a device keeps its objects."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple, Self

from fbconfig.protocol.errors import DecodeError

FIRST_STATIC_INDEX = 256
"""Where a VFD's directory is in practice. The management VFD has the SMIB's there, then the NMIB's."""

_HEADER_WORDS = 6
_APPLICATION_PAIRS = 7
_REVISION = 1


class Run(NamedTuple):
    """Consecutive objects."""

    start: int = 0
    length: int = 0

    @property
    def indices(self) -> range:
        return range(self.start, self.start + self.length)


ABSENT = Run()


def object_count(first: bytes) -> int:
    """Count the consecutive objects that hold the directory which begins with this one."""
    return max(1, _words(first)[2])


def _words(data: bytes) -> tuple[int, ...]:
    if len(data) % 2 or len(data) < 2 * _HEADER_WORDS:
        raise DecodeError(f"{len(data)} bytes cannot be a directory.")
    return struct.unpack(f">{len(data) // 2}H", data)


def _runs(words: Sequence[int], first: int, count: int) -> list[Run]:
    if first < _HEADER_WORDS or first + 2 * count > len(words):
        raise DecodeError(f"A directory of {len(words)} words points outside itself.")
    return [Run(words[at], words[at + 1]) for at in range(first, first + 2 * count, 2)]


def _pack(runs: Sequence[Run], objects: int = 1, lists_at: int = 0, lists: int = 0) -> bytes:
    words = [0, _REVISION, objects, len(runs), lists_at, lists, *(word for run in runs for word in run)]
    return struct.pack(f">{len(words)}H", *words)


@dataclass(frozen=True)
class _Management:
    def pack(self) -> bytes:
        return _pack(list(vars(self).values()))

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        words = _words(data)
        return cls(*_runs(words, _HEADER_WORDS, min(len(fields(cls)), (len(words) - _HEADER_WORDS) // 2)))


@dataclass(frozen=True)
class SmibDirectory(_Management):
    agent: Run = ABSENT
    sync: Run = ABSENT
    address_assignment: Run = ABSENT
    vfd_list: Run = ABSENT
    block_schedule: Run = ABSENT
    software_download: Run = ABSENT
    download_domains: Run = ABSENT
    """A CFF lists these two after the block schedule; that the directory does is assumed."""


@dataclass(frozen=True)
class NmibDirectory(_Management):
    stack_management: Run = ABSENT
    vcr_list: Run = ABSENT
    dlme_basic: Run = ABSENT
    link_master: Run = ABSENT
    link_schedule: Run = ABSENT
    bridge: Run = ABSENT
    physical_layer: Run = ABSENT


@dataclass(frozen=True)
class ApplicationDirectory:
    """Of the function block VFD. The order of its first six runs is known; their positions are assumed."""

    actions: Run = ABSENT
    links: Run = ABSENT
    alerts: Run = ABSENT
    trends: Run = ABSENT
    domains: Run = ABSENT
    invocations: Run = ABSENT
    resource_blocks: tuple[Run, ...] = ()
    transducer_blocks: tuple[Run, ...] = ()
    function_blocks: tuple[Run, ...] = ()

    def pack(self, objects: int = 1) -> bytes:
        """Return the whole directory. A device that keeps it in several objects cuts these bytes up."""
        groups = (self.resource_blocks, self.transducer_blocks, self.function_blocks)
        runs = [self.actions, self.links, self.alerts, self.trends, self.domains, self.invocations, ABSENT]
        lists_at = _HEADER_WORDS + 2 * _APPLICATION_PAIRS + 1
        position = lists_at + 2 * len(groups)
        for group in groups:
            runs.append(Run(position, len(group)))
            position += 2 * len(group)
        return _pack([*runs, *(block for group in groups for block in group)], objects, lists_at, len(groups))

    @classmethod
    def unpack(cls, data: bytes) -> "ApplicationDirectory":
        words = _words(data)
        actions, links, alerts, trends, domains, invocations = _runs(words, _HEADER_WORDS, 6)
        resource, transducers, functions = (
            tuple(_runs(words, position - 1, count)) if count else ()
            for position, count in _runs(words, words[4] - 1, 3)
        )
        if not resource:
            raise DecodeError("The function block directory lists no resource block.")
        return cls(actions, links, alerts, trends, domains, invocations, resource, transducers, functions)
