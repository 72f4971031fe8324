"""Wires at right angles around blocks.

The simple shapes are tried first. If none is free, A* searches the lines that run beside the blocks.
Wires from different outputs may cross, but pay dearly for running along one another.
"""

import heapq
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise

from fbconfig.diagram.shapes import GRID, Box, Point, Side

STUB = 2 * GRID
"""How far a wire runs straight out of a pin."""
CLEARANCE = GRID
LANES = 3
DETOUR = 30 * GRID
"""The search follows the blocks that are this close to the box around a wire's ends."""
STEP_PLACES = 12
"""How many places are tried for the step of a simple wire."""
BEND_COST = 4 * GRID
CROSSING_COST = 3 * GRID
SHARING_COST = 1000 * GRID
GREED = 1.3
"""Weights the estimate of A*: far fewer steps for a path that is at most so much longer."""

_Run = tuple[int, int, Hashable]
"""From, to, and the output whose wire it is."""
_Step = tuple[int, int, Point]
"""A column and a row of the search, and the heading on arrival."""


class Router:
    """Routes one wire after another, and remembers where the earlier ones run."""

    def __init__(self, boxes: Iterable[Box]) -> None:
        self._boxes = [box.grown(CLEARANCE) for box in boxes]
        self._across: dict[int, list[_Run]] = defaultdict(list)
        self._down: dict[int, list[_Run]] = defaultdict(list)

    def reserve(self, pin: Point, side: Side, net: Hashable) -> None:
        """Keep the way out of a pin free for the wire that will need it."""
        self._occupy([pin, _stub(pin, side)], net)

    def keep(self, points: Sequence[Point], net: Hashable) -> bool:
        """Take over a wire that was routed before, unless a block now stands in its way."""
        if any(self._blocked(a, b) for a, b in pairwise(_beyond_stubs(points))):
            return False
        self._occupy(points, net)
        return True

    def route(self, start: Point, leaves: Side, end: Point, enters: Side, net: Hashable) -> tuple[Point, ...]:
        first, last = _stub(start, leaves), _stub(end, enters)
        if start[1] == end[1] and leaves != enters and 0 < (end[0] - start[0]) * leaves <= 2 * STUB:
            middle = []
        else:
            middle = (
                self._simple(first, leaves, last, enters, net)
                or self._search(first, leaves, last, enters, net)
                or elbow(first, last)
            )
        points = _corners([start, *middle, end])
        self._occupy(points, net)
        return points

    def _occupy(self, points: Sequence[Point], net: Hashable) -> None:
        for (x1, y1), (x2, y2) in pairwise(points):
            if y1 == y2:
                self._across[y1].append((min(x1, x2), max(x1, x2), net))
            else:
                self._down[x1].append((min(y1, y2), max(y1, y2), net))

    def _blocked(self, a: Point, b: Point) -> bool:
        left, right = sorted((a[0], b[0]))
        top, bottom = sorted((a[1], b[1]))
        return any(
            left < box.right and box.left < right and top < box.bottom and box.top < bottom
            for box in self._boxes
        )

    def _shares(self, a: Point, b: Point, net: Hashable) -> bool:
        axis = 0 if a[1] == b[1] else 1
        low, high = sorted((a[axis], b[axis]))
        runs = (self._down if axis else self._across).get(a[1 - axis], ())
        return any(low <= to and start <= high and owner != net for start, to, owner in runs)

    def _crossings(self, a: Point, b: Point, net: Hashable) -> int:
        axis = 0 if a[1] == b[1] else 1
        low, high = sorted((a[axis], b[axis]))
        return sum(
            start < a[1 - axis] < to and owner != net
            for line, runs in (self._across if axis else self._down).items()
            if low < line <= high
            for start, to, owner in runs
        )

    def _simple(self, first: Point, leaves: Side, last: Point, enters: Side, net: Hashable) -> list[Point]:
        """A straight line, or the one step between two facing pins that crosses the fewest wires."""
        if leaves == enters or (last[0] - first[0]) * leaves < 0:
            return []
        best: list[Point] = []
        fewest = 0
        for x in range(max(first[0], last[0]), min(first[0], last[0]) - 1, -GRID)[:STEP_PLACES]:
            path = _corners([first, (x, first[1]), (x, last[1]), last])
            if any(self._blocked(a, b) or self._shares(a, b, net) for a, b in pairwise(path)):
                continue
            crossings = sum(self._crossings(a, b, net) for a, b in pairwise(path))
            if not best or crossings < fewest:
                best, fewest = list(path), crossings
            if not fewest:
                break
        return best

    def _search(self, first: Point, leaves: Side, last: Point, enters: Side, net: Hashable) -> list[Point]:
        if self._blocked(first, first) or self._blocked(last, last):
            return []
        region = Box.around((first, last)).grown(DETOUR)
        near = [box for box in self._boxes if box.overlaps(region)]
        xs = _lines([first[0], last[0]], ((box.left, box.right) for box in near))
        ys = _lines([first[1], last[1]], ((box.top, box.bottom) for box in near))
        origin: _Step = (xs.index(first[0]), ys.index(first[1]), (leaves, 0))
        queue: list[tuple[float, int, _Step, tuple[Point, ...]]] = [(0, 0, origin, (first,))]
        seen: set[_Step] = set()
        while queue:
            _, cost, step, path = heapq.heappop(queue)
            if step in seen:
                continue
            seen.add(step)
            column, row, heading = step
            if path[-1] == last:
                if heading != (enters, 0):
                    return list(path)
                continue
            for turn in _turns(heading):
                ahead = (column + turn[0], row + turn[1], turn)
                if ahead in seen or not (0 <= ahead[0] < len(xs) and 0 <= ahead[1] < len(ys)):
                    continue
                point = (xs[ahead[0]], ys[ahead[1]])
                if not self._blocked(path[-1], point):
                    total = cost + self._cost(path[-1], point, net) + BEND_COST * (turn != heading)
                    estimate = total + GREED * _distance(point, last)
                    heapq.heappush(queue, (estimate, total, ahead, (*path, point)))
        return []

    def _cost(self, a: Point, b: Point, net: Hashable) -> int:
        crossings = self._crossings(a, b, net)
        return _distance(a, b) + SHARING_COST * self._shares(a, b, net) + CROSSING_COST * crossings


def elbow(start: Point, end: Point) -> list[Point]:
    """Route a wire with one step halfway, whatever lies between.

    This is for blocks that overlap, and for a wire being drawn.
    """
    x = (start[0] + end[0]) // 2
    return [start, (x, start[1]), (x, end[1]), end]


def _stub(pin: Point, side: Side) -> Point:
    return pin[0] + side * STUB, pin[1]


def _beyond_stubs(points: Sequence[Point]) -> list[Point]:
    sides = (
        Side.RIGHT if points[inner][0] > points[end][0] else Side.LEFT for end, inner in ((0, 1), (-1, -2))
    )
    return [_stub(points[0], next(sides)), *points[1:-1], _stub(points[-1], next(sides))]


def _distance(a: Point, b: Point) -> int:
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


def _turns(heading: Point) -> Iterator[Point]:
    dx, dy = heading
    yield from ((dx, dy), (dy, dx), (-dy, -dx))


def _lines(ends: Iterable[int], extents: Iterable[tuple[int, int]]) -> list[int]:
    lines = set(ends)
    for low, high in extents:
        for lane in range(1, LANES + 1):
            lines |= {low - lane * GRID, high + lane * GRID}
    return sorted(lines)


def _corners(points: Sequence[Point]) -> tuple[Point, ...]:
    """Without the points that lie on a straight stretch."""
    kept = [points[0]]
    for point in points[1:]:
        if len(kept) > 1 and any(kept[-2][axis] == kept[-1][axis] == point[axis] for axis in (0, 1)):
            kept.pop()
        if point != kept[-1]:
            kept.append(point)
    return tuple(kept)
