"""A scheduling problem in whole numbers and without names, so that equal problems are solved once.

Times are in ticks of 1/32 ms. A solution is the first start of each task.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple, TypeAlias

from fbconfig.design.schedule.las_limits import LasLimit
from fbconfig.protocol.datatypes import TICKS_PER_MS

BUS = -1
"""The resource of publications. Devices count from 0."""
MARGIN_ABOVE_MS = 4000
MAX_COUNTED_PUBLICATIONS = 5000
"""No link master holds so many in a macrocycle; beyond it the gaps are not worth counting."""

Starts: TypeAlias = tuple[int, ...]


class Task(NamedTuple):
    loop: int
    resource: int
    duration: int
    period: int
    after: tuple[int, ...] = ()
    """The tasks that it follows. They are of its own loop, and stand before it."""
    pin: int | None = None
    saved: int | None = None
    """Its start in the saved schedule."""


class Score(NamedTuple):
    """Less is better, in this order."""

    latency: int
    finish: int
    age: int
    gaps: int


class Solution(NamedTuple):
    starts: Starts | None
    proved: bool
    """The latencies and the finish are the least possible, or there is no schedule at all."""


@dataclass(frozen=True)
class Problem:
    tasks: tuple[Task, ...]
    las_limit: LasLimit | None = None
    given_margin: int | None = None
    """Replaces the margin that follows from the macrocycle."""

    @cached_property
    def macrocycle(self) -> int:
        return math.lcm(*(task.period for task in self.tasks))

    @cached_property
    def margin(self) -> int:
        """Return the idle time after each block.

        It is the first whole ms above 1% of a long macrocycle (EJA manual, 5.3).
        """
        if self.given_margin is not None:
            return self.given_margin
        macrocycle_ms = self.macrocycle // TICKS_PER_MS
        return (macrocycle_ms // 100 + 1) * TICKS_PER_MS if macrocycle_ms > MARGIN_ABOVE_MS else 0

    @cached_property
    def holds(self) -> tuple[int, ...]:
        """Return how long each task keeps its resource, and its followers waiting."""
        return tuple(task.duration + (0 if task.resource == BUS else self.margin) for task in self.tasks)

    @cached_property
    def loops(self) -> Mapping[int, Sequence[int]]:
        return _grouped(task.loop for task in self.tasks)

    @cached_property
    def resources(self) -> Mapping[int, Sequence[int]]:
        return _grouped(task.resource for task in self.tasks)

    @cached_property
    def followers(self) -> tuple[tuple[int, ...], ...]:
        found: list[list[int]] = [[] for _ in self.tasks]
        for index, task in enumerate(self.tasks):
            for earlier in task.after:
                found[earlier].append(index)
        return tuple(map(tuple, found))

    @cached_property
    def heads(self) -> tuple[int, ...]:
        """Return the earliest start of each task, by its own loop's links alone."""
        heads: list[int] = []
        for task in self.tasks:
            heads.append(max([task.pin or 0, *(heads[i] + self.holds[i] for i in task.after)]))
        return tuple(heads)

    @cached_property
    def tails(self) -> tuple[int, ...]:
        """Return the least time from each task's start to the end of all that follows it."""
        tails = [task.duration for task in self.tasks]
        for index in reversed(range(len(tails))):
            for follower in self.followers[index]:
                tails[index] = max(tails[index], self.holds[index] + tails[follower])
        return tuple(tails)

    @cached_property
    def publication_count(self) -> int:
        return sum(self.repeats(i) for i in self.resources.get(BUS, ()))

    @cached_property
    def max_bursts(self) -> int | None:
        """Return how many unbroken runs of publications every link master can hold, or None if any number."""
        count = self.publication_count
        by_period = Counter(self.tasks[index].period for index in self.resources.get(BUS, ()))
        if not count or not self.las_limit or self.las_limit.holds_by_period(by_period.values()):
            return None
        most = self.las_limit.max_bursts(count) if count <= MAX_COUNTED_PUBLICATIONS else 0
        return most if most < count else None

    @property
    def has_saved(self) -> bool:
        return any(task.saved is not None for task in self.tasks)

    @property
    def is_all_saved(self) -> bool:
        return all(task.saved is not None for task in self.tasks)

    def clash(self) -> tuple[int, int] | None:
        """Find two tasks on one resource whose periods bring them together wherever they start."""
        for indices in self.resources.values():
            longest = {self.tasks[i].period: i for i in sorted(indices, key=self.holds.__getitem__)}
            for (one, a), (other, b) in combinations(sorted(longest.items()), 2):
                if self.holds[a] + self.holds[b] > math.gcd(one, other):
                    return a, b
        return None

    def repeats(self, index: int) -> int:
        return self.macrocycle // self.tasks[index].period

    def load(self, resource: int) -> float:
        return sum(self.holds[i] * self.repeats(i) for i in self.resources[resource]) / self.macrocycle

    @property
    def is_hopeless(self) -> bool:
        """Tell whether a quick test shows that there is no solution."""
        ends = zip(self.heads, self.holds, self.tasks, strict=True)
        return (
            any(head + hold > task.period for head, hold, task in ends)
            or self.clash() is not None
            or any(self.load(resource) > 1 for resource in self.resources)
            or self.max_bursts == 0
        )

    def blocks(self, loop: int) -> list[int]:
        return [index for index in self.loops[loop] if self.tasks[index].resource != BUS]

    def latency(self, loop: int, starts: Starts | Mapping[int, int]) -> int:
        blocks = self.blocks(loop)
        return max(starts[i] + self.tasks[i].duration for i in blocks) - min(starts[i] for i in blocks)

    def measurements(self, loop: int) -> list[int]:
        """Return the loop's blocks that wait for nothing."""
        return [index for index in self.blocks(loop) if not self.tasks[index].after]

    def has_side_measurement(self, loop: int) -> bool:
        """Tell whether the loop has several beginnings. With one, its measurement's age is its latency."""
        return sum(not self.tasks[index].after for index in self.loops[loop]) > 1

    def end(self, loop: int, starts: Starts) -> int:
        return max(starts[index] + self.tasks[index].duration for index in self.blocks(loop))

    def age(self, starts: Starts) -> int:
        """Sum the times from the start of each measurement to the end of its loop's last block."""
        return sum(self.end(loop, starts) - starts[i] for loop in self.loops for i in self.measurements(loop))

    def gaps(self, starts: Starts) -> int:
        if self.publication_count > MAX_COUNTED_PUBLICATIONS:
            return self.publication_count - 1
        spans = sorted(
            (start, start + self.holds[i])
            for i in self.resources.get(BUS, ())
            for start in range(starts[i], self.macrocycle, self.tasks[i].period)
        )
        return sum(earlier[1] != later[0] for earlier, later in pairwise(spans))

    def score(self, starts: Starts) -> Score:
        return Score(
            sum(self.latency(loop, starts) for loop in self.loops),
            max(start + task.duration for start, task in zip(starts, self.tasks, strict=True)),
            self.age(starts),
            self.gaps(starts),
        )

    def moved_loops(self, starts: Starts) -> set[int]:
        """Return the loops in which a task has left its saved start."""
        pairs = zip(starts, self.tasks, strict=True)
        return {task.loop for start, task in pairs if task.saved not in (None, start)}

    def fits_link_masters(self, starts: Starts) -> bool:
        return self.max_bursts is None or self.gaps(starts) < self.max_bursts

    def afresh(self) -> "Problem":
        return replace(self, tasks=tuple(task._replace(saved=None) for task in self.tasks))

    def unpinned(self) -> "Problem":
        return replace(self, tasks=tuple(task._replace(pin=None) for task in self.tasks))

    def unlimited(self) -> "Problem":
        return replace(self, las_limit=None)

    def once(self) -> "Problem":
        """Return the problem with no margin, and one period in which all tasks could run one by one."""
        roomy = self.with_period(self.loops, sum(task.duration for task in self.tasks))
        return replace(roomy, given_margin=0)

    def with_period(self, loops: Iterable[int], period: int) -> "Problem":
        chosen = set(loops)
        tasks = (task._replace(period=period) if task.loop in chosen else task for task in self.tasks)
        return replace(self, tasks=tuple(tasks))

    def only(self, loops: Iterable[int]) -> "Problem":
        chosen = set(loops)
        kept = [index for index, task in enumerate(self.tasks) if task.loop in chosen]
        place = {index: number for number, index in enumerate(kept)}
        tasks = (self.tasks[i]._replace(after=tuple(place[k] for k in self.tasks[i].after)) for i in kept)
        return replace(self, tasks=tuple(tasks))


def _grouped(keys: Iterable[int]) -> dict[int, list[int]]:
    groups: dict[int, list[int]] = {}
    for index, key in enumerate(keys):
        groups.setdefault(key, []).append(index)
    return groups
