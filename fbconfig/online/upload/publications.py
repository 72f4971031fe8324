"""Finds when a running segment's outputs are published, by trying times against each device's version."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, product

from fbconfig.design.compiler.schedule_version import schedule_version
from fbconfig.protocol.datatypes import TICKS_PER_MS

_USUAL_MS = range(1, 101)
"""How long a publication may be thought to take."""
_MOST_TRIES = 400_000
_MOST_TRIES_AT_ONCE = 30_000
"""For one device. A version has 16 bits, so with many more a wrong time would often seem right."""


@dataclass(frozen=True)
class Output:
    """Times are in 1/32 ms."""

    name: str
    ready: int
    """When its block first ends."""
    period: int
    readers: tuple[int, ...]
    """The first starts of the blocks that may be waiting for it."""

    def deadline(self, duration: int) -> int:
        return min((start for start in self.readers if start >= self.ready + duration), default=self.period)


@dataclass(frozen=True)
class Publisher:
    starts_hash: int
    version: int
    outputs: tuple[Output, ...]


def find_publications(
    publishers: Sequence[Publisher], block_times: Iterable[int], likely: Iterable[int]
) -> Iterator[tuple[int, dict[str, int]]]:
    """Yield each way in which the versions are explained: the duration, and the first starts by output.

    `likely` durations are tried first. There is none where another tool has set the versions.
    """
    durations = dict.fromkeys((*likely, *(ms * TICKS_PER_MS for ms in _USUAL_MS)))
    grid = math.gcd(*block_times, *(output.period for each in publishers for output in each.outputs))
    search = _Search()
    for duration in durations:
        search.duration, search.grid = duration, math.gcd(grid, duration)
        yield from ((duration, starts) for starts in search.place(list(publishers), {}))


class _Search:
    """The device with the fewest choices goes first, and what it takes of the bus narrows the others'."""

    duration = grid = tries = 0

    def place(self, waiting: list[Publisher], placed: Mapping[Output, int]) -> Iterator[dict[str, int]]:
        if not waiting:
            yield {output.name: start for output, start in placed.items()}
            return
        if self.tries > _MOST_TRIES:
            return
        choices = {each: [self._times(output, placed) for output in each.outputs] for each in waiting}
        publisher = min(waiting, key=lambda each: math.prod(map(len, choices[each])))
        late = [self._times(output, placed, output.period) for output in publisher.outputs]
        seen = set()
        for starts in chain(self._matches(publisher, choices[publisher]), self._matches(publisher, late)):
            own = dict(zip(publisher.outputs, starts, strict=True))
            if starts not in seen and all(self._is_free(*item, own) for item in own.items()):
                seen.add(starts)
                yield from self.place([each for each in waiting if each is not publisher], {**placed, **own})

    def _times(self, output: Output, placed: Mapping[Output, int], deadline: int = 0) -> list[int]:
        last = (deadline or output.deadline(self.duration)) - self.duration
        self.tries += (last - output.ready) // self.grid
        return [t for t in range(output.ready, last + 1, self.grid) if self._is_free(output, t, placed)]

    def _is_free(self, output: Output, start: int, placed: Mapping[Output, int]) -> bool:
        for other, other_start in placed.items():
            cycle = math.gcd(output.period, other.period)
            if (
                other is not output
                and not self.duration <= (start - other_start) % cycle <= cycle - self.duration
            ):
                return False
        return True

    def _matches(self, publisher: Publisher, choices: list[list[int]]) -> Iterator[tuple[int, ...]]:
        """Among the earliest times, where there are too many: schedules finish as early as they can."""
        most = max(map(len, choices))
        while math.prod(min(len(times), most) for times in choices) > _MOST_TRIES_AT_ONCE:
            most -= 1
        for starts in product(*(times[:most] for times in choices)):
            self.tries += 1
            version = schedule_version(publisher.starts_hash, ((start, self.duration) for start in starts))
            if version == publisher.version:
                yield starts
