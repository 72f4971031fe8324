"""A good schedule at once: loop after loop, each in its best shape at the first time where that fits."""

from collections.abc import Mapping, Sequence

from fbconfig.design.schedule.freshening import freshened
from fbconfig.design.schedule.problem import Problem, Starts
from fbconfig.design.schedule.shapes import Shape
from fbconfig.design.schedule.timeline import Timeline

Placed = dict[int, int]
"""Starts by task."""


def heuristic(problem: Problem, shapes: Mapping[int, Shape]) -> Starts | None:
    """Return the best of a few orders of the loops. None does not mean that there is no schedule."""
    period = {loop: problem.tasks[indices[0]].period for loop, indices in problem.loops.items()}
    lead = {loop: min(problem.holds[i] for i in problem.blocks(loop)) for loop in problem.loops}
    orders = {
        tuple(sorted(problem.loops, key=lambda loop: (period[loop], -shapes[loop].latency))),
        tuple(sorted(problem.loops, key=lambda loop: (period[loop], lead[loop], -shapes[loop].latency))),
        tuple(sorted(problem.loops, key=lambda loop: -shapes[loop].latency)),
    }
    found = [starts for order in orders if (starts := _Placer(problem, shapes).place(order))]
    return min(
        (freshened(problem, starts) for starts in found if problem.fits_link_masters(starts)),
        key=lambda starts: (len(problem.moved_loops(starts)), problem.score(starts), starts),
        default=None,
    )


class _Placer:
    def __init__(self, problem: Problem, shapes: Mapping[int, Shape]) -> None:
        self._problem = problem
        self._shapes = shapes
        self._timeline = Timeline(problem)
        self._fixed: Placed = {}

    def place(self, loops: Sequence[int]) -> Starts | None:
        problem = self._problem
        if not self._fix({i: task.pin for i, task in enumerate(problem.tasks) if task.pin is not None}):
            return None
        for loop in problem.loops:
            saved = {i: start for i in problem.loops[loop] if (start := problem.tasks[i].saved) is not None}
            if saved and self._can_keep(loop, saved):
                self._fix(saved)
        for loop in sorted(loops, key=lambda loop: self._fixed.keys().isdisjoint(problem.loops[loop])):
            placed = self._best_place(loop)
            if placed is None or not self._fix(placed):
                return None
        # No block waits for what is left, so it goes last, into the holes.
        for index in sorted(set(range(len(problem.tasks))) - set(self._fixed), key=self._urgency):
            start = self._timeline.earliest(index, self._ready(index, self._fixed))
            if start is None or not self._fix({index: start}):
                return None
        starts = tuple(self._fixed[index] for index in range(len(problem.tasks)))
        return starts if all(start >= self._ready(i, self._fixed) for i, start in enumerate(starts)) else None

    def _urgency(self, index: int) -> tuple[int, int, int]:
        return self._problem.tasks[index].period, self._ready(index, self._fixed), index

    def _ready(self, index: int, placed: Placed) -> int:
        problem = self._problem
        return max((placed[k] + problem.holds[k] for k in problem.tasks[index].after), default=0)

    def _is_free(self, index: int, start: int) -> bool:
        if index in self._fixed:
            return self._fixed[index] == start
        return start >= 0 and self._timeline.earliest(index, start) == start

    def _fix(self, starts: Placed) -> bool:
        for index, start in starts.items():
            if not self._is_free(index, start):
                return False
            self._timeline.take(index, start)
            self._fixed[index] = start
        return True

    def _can_keep(self, loop: int, saved: Placed) -> bool:
        """The saved starts are free, suit each other, and leave room for the loop's new tasks."""
        if not all(self._is_free(index, start) for index, start in saved.items()):
            return False
        trial = _Placer(self._problem, self._shapes)
        if not trial._fix(saved):
            return False
        for index in self._problem.loops[loop]:
            ready = trial._ready(index, trial._fixed)
            start = saved.get(index, self._fixed.get(index))
            if start is None:
                start = trial._timeline.earliest(index, ready)
            if start is None or start < ready or not trial._fix({index: start}):
                return False
        return True

    def _best_place(self, loop: int) -> Placed | None:
        shape = self._shapes[loop]
        orders = list(shape.orders)
        if not self._fixed.keys().isdisjoint(orders[0]):
            orders.append(self._order_around_fixed(orders[0]))
        options = [placed for order in orders if (placed := self._slide(loop, order, shape.latency))]
        return min(options, key=lambda placed: self._cost(loop, placed), default=None)

    def _order_around_fixed(self, core: Sequence[int]) -> tuple[int, ...]:
        """By the latest start that the fixed tasks allow."""
        problem = self._problem
        due: Placed = {}
        for index in sorted(core, reverse=True):
            limits = (due[k] for k in problem.followers[index] if k in due)
            latest = min(limits, default=problem.tasks[index].period) - problem.holds[index]
            due[index] = min(latest, self._fixed.get(index, latest))
        return tuple(sorted(core, key=lambda index: (due[index], index)))

    def _cost(self, loop: int, placed: Placed) -> tuple[int, int]:
        return self._problem.latency(loop, placed), max(placed.values())

    def _slide(self, loop: int, order: Sequence[int], wanted: int) -> Placed | None:
        """The earliest place with the wanted latency, or else the one that comes nearest to it."""
        best: Placed | None = None
        begin = 0
        while early := self._forward(order, begin):
            end = max(early[index] + self._problem.tasks[index].duration for index in order)
            if end - min(early.values()) <= wanted:
                return early
            late = self._backward(order, early, end)
            if best is None or self._cost(loop, late) < self._cost(loop, best):
                best = late
            if end - min(late.values()) <= wanted:
                break
            # No later place ends sooner, so one with the wanted latency cannot begin before this.
            begin = end - wanted
        return best

    def _forward(self, order: Sequence[int], begin: int) -> Placed | None:
        problem = self._problem
        placed: Placed = {}
        free: dict[int, int] = {}
        for index in order:
            resource = problem.tasks[index].resource
            ready = max(begin, free.get(resource, 0), self._ready(index, placed))
            start = self._fixed[index] if index in self._fixed else self._timeline.earliest(index, ready)
            if start is None or start < ready or start > self._due(index, {}):
                return None
            placed[index] = start
            free[resource] = start + problem.holds[index]
        return placed

    def _backward(self, order: Sequence[int], early: Placed, end: int) -> Placed:
        """Every task as late as it can be without delaying the end."""
        problem = self._problem
        placed: Placed = {}
        taken: dict[int, int] = {}
        for index in reversed(order):
            task = problem.tasks[index]
            next_on_resource = taken.get(task.resource, task.period) - problem.holds[index]
            due = min(end - task.duration, next_on_resource, self._due(index, placed))
            placed[index] = early[index] if index in self._fixed else self._timeline.latest(index, due)
            taken[task.resource] = placed[index]
        return placed

    def _due(self, index: int, placed: Placed) -> int:
        """The latest start that leaves each follower its place, or room in the period."""
        problem = self._problem
        end = problem.tasks[index].period
        for follower in problem.followers[index]:
            last = problem.tasks[follower].period - problem.holds[follower]
            end = min(end, placed.get(follower, self._fixed.get(follower, last)))
        return end - problem.holds[index]
