"""When devices and the bus are taken, for the heuristic."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict

from fbconfig.design.schedule.problem import Problem


class Timeline:
    """For each resource and period, the times that a task of that period must keep clear of."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._periods = {
            resource: {problem.tasks[index].period for index in indices}
            for resource, indices in problem.resources.items()
        }
        self._edges: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        """Start, end, start, end and so on, of spans that do not touch."""

    def take(self, index: int, start: int) -> None:
        task, hold = self._problem.tasks[index], self._problem.holds[index]
        for period in self._periods[task.resource]:
            # Two periodic tasks meet at every multiple of the greatest common divisor of their periods.
            step = math.gcd(period, task.period)
            edges = self._edges[task.resource, period]
            if hold >= step:
                edges[:] = [-period, 2 * period]
                continue
            for begin in range(start % step - step, period, step):
                low, high = bisect_left(edges, begin), bisect_right(edges, begin + hold)
                edges[low:high] = [begin][low % 2 :] + [begin + hold][high % 2 :]

    def earliest(self, index: int, start: int) -> int | None:
        """Return the first free start from this one on, or None if the period has none."""
        task, hold = self._problem.tasks[index], self._problem.holds[index]
        edges = self._edges[task.resource, task.period]
        place = bisect_right(edges, start)
        if place % 2:
            start, place = edges[place], place + 1
        while place < len(edges) and edges[place] < start + hold:
            start, place = edges[place + 1], place + 2
        return start if start + hold <= task.period else None

    def latest(self, index: int, start: int) -> int:
        """Return the last free start up to this one. The caller knows that there is one."""
        task, hold = self._problem.tasks[index], self._problem.holds[index]
        edges = self._edges[task.resource, task.period]
        place = bisect_left(edges, start + hold)
        if place % 2:
            start, place = edges[place - 1] - hold, place - 1
        while place > 0 and edges[place - 1] > start:
            start, place = edges[place - 2] - hold, place - 2
        return start
