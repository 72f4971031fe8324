"""The best orders for one loop's tasks if it had the segment to itself, and the bounds that follow."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from fbconfig.design.schedule.problem import BUS, Problem, Score

MAX_ORDERS = 4
MAX_STEPS = 150
"""Of the search for one loop. Past it, the bound is that of the longest path and the busiest resource."""


class _Job(NamedTuple):
    resource: int
    duration: int
    hold: int
    after: tuple[int, ...]


@dataclass(frozen=True)
class Shape:
    orders: tuple[tuple[int, ...], ...]
    """Orders of the tasks that count for the latency: the blocks, and the publications that they wait for."""
    latency: int
    """What each of these orders reaches."""
    bound: int
    """No order reaches less."""


def loop_shapes(problem: Problem) -> dict[int, Shape]:
    shapes = {}
    for loop, indices in problem.loops.items():
        core = [i for i in indices if problem.tasks[i].resource != BUS or problem.followers[i]]
        resources: dict[int, int] = {}
        jobs = tuple(
            _Job(
                resources.setdefault(problem.tasks[i].resource, len(resources)),
                problem.tasks[i].duration,
                problem.holds[i],
                tuple(core.index(earlier) for earlier in problem.tasks[i].after),
            )
            for i in core
        )
        shape = _shape(jobs)
        orders = tuple(tuple(core[job] for job in order) for order in shape.orders)
        shapes[loop] = Shape(orders, shape.latency, shape.bound)
    return shapes


def lower_bound(problem: Problem, shapes: dict[int, Shape]) -> Score:
    """Return four figures, none of which any schedule beats."""
    finish = max(shape.bound for shape in shapes.values())
    for indices in problem.resources.values():
        jobs = [(problem.heads[i], problem.holds[i], problem.tails[i] - problem.holds[i]) for i in indices]
        finish = max(finish, _one_resource_bound(jobs))
    age = sum(_least_age(problem, loop, shape) for loop, shape in shapes.items())
    return Score(sum(shape.bound for shape in shapes.values()), finish, age, 0)


def _least_age(problem: Problem, loop: int, shape: Shape) -> int:
    """No measurement is younger than its longest path to a block's end, and the first has the latency."""
    paths: dict[int, int] = {}
    for index in sorted(shape.orders[0], reverse=True):
        onward = (problem.holds[index] + paths[k] for k in problem.followers[index] if k in paths)
        paths[index] = max([problem.tasks[index].duration, *onward])
    ages = sorted(paths[index] for index in problem.measurements(loop))
    begins_with_one = len(ages) == sum(not problem.tasks[index].after for index in paths)
    return sum(ages[:-1]) + max(ages[-1], shape.bound) if ages and begins_with_one else sum(ages)


def _one_resource_bound(jobs: list[tuple[int, int, int]]) -> int:
    """For jobs of (head, length, tail) that cannot overlap: the worst of head + lengths + tail."""
    bound = 0
    by_head = sorted(jobs, reverse=True)
    for least_tail in {tail for _, _, tail in jobs}:
        total = 0
        for head, length, tail in by_head:
            if tail >= least_tail:
                total += length
                bound = max(bound, head + total + least_tail)
    return bound


@lru_cache(maxsize=4096)
def _shape(jobs: tuple[_Job, ...]) -> Shape:
    return _Search(jobs).run()


class _Search:
    """Branch and bound over the active schedules (Giffler and Thompson), among which is a best one."""

    def __init__(self, jobs: tuple[_Job, ...]) -> None:
        self._jobs = jobs
        self._tails = [job.duration for job in jobs]
        for index in reversed(range(len(jobs))):
            for earlier in jobs[index].after:
                self._tails[earlier] = max(self._tails[earlier], jobs[earlier].hold + self._tails[index])
        self._orders: list[tuple[int, ...]] = []
        self._best = sum(job.hold for job in jobs)
        self._steps = MAX_STEPS + len(jobs)

    def run(self) -> Shape:
        self._extend({}, {})
        bound = self._best if self._steps > 0 else self._bound({}, self._heads({}, {}))
        return Shape(tuple(self._orders), self._best, bound)

    def _heads(self, starts: dict[int, int], free: dict[int, int]) -> list[int]:
        heads: list[int] = []
        for index, job in enumerate(self._jobs):
            ready = (heads[earlier] + self._jobs[earlier].hold for earlier in job.after)
            heads.append(starts[index] if index in starts else max([free.get(job.resource, 0), *ready]))
        return heads

    def _bound(self, starts: dict[int, int], heads: list[int]) -> int:
        waiting: dict[int, list[tuple[int, int, int]]] = {}
        for index, job in enumerate(self._jobs):
            if index not in starts:
                entry = (heads[index], job.hold, self._tails[index] - job.hold)
                waiting.setdefault(job.resource, []).append(entry)
        longest_path = max(head + tail for head, tail in zip(heads, self._tails, strict=True))
        return max([longest_path, *(_one_resource_bound(jobs) for jobs in waiting.values() if jobs[1:])])

    def _extend(self, starts: dict[int, int], free: dict[int, int]) -> None:
        self._steps -= 1
        heads = self._heads(starts, free)
        bound = self._bound(starts, heads)
        if bound > self._best or (bound == self._best and len(self._orders) == MAX_ORDERS):
            return
        if len(starts) == len(self._jobs):
            self._orders = [*self._orders, tuple(starts)] if bound == self._best else [tuple(starts)]
            self._best = bound
            return
        for index in self._rivals(starts, heads):
            if self._steps > 0 or not self._orders:
                job = self._jobs[index]
                self._extend({**starts, index: heads[index]}, {**free, job.resource: heads[index] + job.hold})

    def _rivals(self, starts: dict[int, int], heads: list[int]) -> list[int]:
        """The jobs that could take the resource which is needed next, the most urgent first."""
        jobs = self._jobs
        ready = [i for i, job in enumerate(jobs) if i not in starts and all(k in starts for k in job.after)]
        first = min(ready, key=lambda i: heads[i] + jobs[i].hold)
        end = heads[first] + jobs[first].hold
        rivals = [i for i in ready if jobs[i].resource == jobs[first].resource and heads[i] < end]
        return sorted(rivals, key=lambda i: (-self._tails[i], heads[i]))
