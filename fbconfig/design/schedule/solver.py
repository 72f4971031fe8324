"""The CP-SAT model. Importing it loads OR-Tools, which takes longer than most schedules do.

One worker and limits on counted work, never on time, make every run give the same answer.
"""

import math
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations

from ortools.sat.python import cp_model

from fbconfig.design.schedule.problem import BUS, Problem, Starts
from fbconfig.design.schedule.shapes import Shape
from fbconfig.progress import Progress

Expression = cp_model.LinearExpr
CANCEL_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Answer:
    starts: Starts | None
    settled: bool
    """The starts are proved best, or it is proved that there are none."""
    work: float


class Model:
    """The rules of a schedule. Goals are met one after another, each holding what the last one reached."""

    def __init__(self, problem: Problem, shapes: Mapping[int, Shape]) -> None:
        self._problem = problem
        self._shapes = shapes
        # Some best schedule has every start on the grid of all the given times.
        given = (time or 0 for task in problem.tasks for time in (task.period, task.pin, task.saved))
        self.grid = math.gcd(problem.margin, *problem.holds, *given)
        self._holds = [hold // self.grid for hold in problem.holds]
        self._periods = [task.period // self.grid for task in problem.tasks]
        self._model = cp_model.CpModel()
        self._starts = [self._model.new_int_var(0, period, "") for period in self._periods]
        for index, task in enumerate(problem.tasks):
            self._model.add(self._starts[index] + self._holds[index] <= self._periods[index])
            if task.pin is not None:
                self._model.add(self._starts[index] == task.pin // self.grid)
            for earlier in task.after:
                self._model.add(self._starts[index] >= self._starts[earlier] + self._holds[earlier])
        for indices in problem.resources.values():
            self._keep_apart(indices)
        if problem.max_bursts is not None:
            self._model.add(self.gaps < problem.max_bursts)

    def _keep_apart(self, indices: Sequence[int]) -> None:
        model, starts, holds, periods = self._model, self._starts, self._holds, self._periods
        model.add_no_overlap([model.new_fixed_size_interval_var(starts[i], holds[i], "") for i in indices])
        for a, b in combinations(indices, 2):
            if periods[a] != periods[b]:
                step = math.gcd(periods[a], periods[b])
                clear = [[at + holds[a], at + step - holds[b]] for at in range(-periods[a], periods[b], step)]
                domain = cp_model.Domain.from_intervals([span for span in clear if span[0] <= span[1]])
                model.add_linear_expression_in_domain(starts[b] - starts[a], domain)

    def _end(self, index: int) -> Expression:
        return self._starts[index] + self._problem.tasks[index].duration // self.grid

    def moved_loops(self) -> Expression:
        moves = []
        for indices in self._problem.loops.values():
            moves.append(self._model.new_bool_var(""))
            for index in indices:
                if (saved := self._problem.tasks[index].saved) is not None:
                    self._model.add(self._starts[index] == saved // self.grid).only_enforce_if(~moves[-1])
        return Expression.sum(moves)

    def latency(self) -> Expression:
        problem = self._problem
        latencies = []
        for loop, shape in self._shapes.items():
            blocks = problem.blocks(loop)
            least = shape.bound // self.grid
            latencies.append(self._model.new_int_var(least, max(least, self._periods[blocks[0]]), ""))
            for first in (i for i in blocks if not problem.tasks[i].after):
                for last in blocks:
                    self._model.add(self._end(last) - self._starts[first] <= latencies[-1])
        return Expression.sum(latencies)

    def finish(self) -> Expression:
        finish = self._model.new_int_var(0, max(self._periods), "")
        for index, followers in enumerate(self._problem.followers):
            if not followers:
                self._model.add(self._end(index) <= finish)
        return finish

    def age(self) -> Expression:
        problem = self._problem
        ages = []
        for loop in problem.loops:
            blocks = problem.blocks(loop)
            end = self._model.new_int_var(0, max(self._periods), "")
            self._model.add_max_equality(end, [self._end(index) for index in blocks])
            for index in problem.measurements(loop):
                ages.append(self._model.new_int_var(0, max(self._periods), ""))
                self._model.add(ages[-1] == end - self._starts[index])
        return Expression.sum(ages)

    @cached_property
    def gaps(self) -> Expression:
        """Count the gaps: the publications, less one, less the pairs of them that touch."""
        macrocycle = self._problem.macrocycle // self.grid
        repeats = [
            (index, offset)
            for index in self._problem.resources.get(BUS, ())
            for offset in range(0, macrocycle, self._periods[index])
        ]
        touches: dict[tuple[int, int, int], cp_model.IntVar] = {}
        before: dict[tuple[int, int], list[cp_model.IntVar]] = {repeat: [] for repeat in repeats}
        behind: dict[tuple[int, int], list[cp_model.IntVar]] = {repeat: [] for repeat in repeats}
        for (a, at_a), (b, at_b) in permutations(repeats, 2):
            distance = at_a + self._holds[a] - at_b
            if (a == b and distance) or not -self._periods[a] < distance < self._periods[b]:
                continue
            if (a, b, distance) not in touches:
                touches[a, b, distance] = touch = self._model.new_bool_var("")
                self._model.add(self._starts[b] - self._starts[a] == distance).only_enforce_if(touch)
            behind[a, at_a].append(touches[a, b, distance])
            before[b, at_b].append(touches[a, b, distance])
        for neighbours in (*before.values(), *behind.values()):
            self._model.add_at_most_one(neighbours)
        gaps = self._model.new_int_var(0, len(repeats), "")
        self._model.add(gaps + sum(touch for row in behind.values() for touch in row) == len(repeats) - 1)
        return gaps

    def require(self, goal: Expression, least: int, most: int) -> None:
        self._model.add_linear_constraint(goal, least, most)

    def minimize(self, goal: Expression, hint: Starts | None, work: float, progress: Progress) -> Answer:
        self._model.minimize(goal)
        self._model.clear_hints()  # type: ignore[no-untyped-call]
        for variable, start in zip(self._starts, hint or (), strict=False):
            self._model.add_hint(variable, start // self.grid)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.max_deterministic_time = work
        solver.parameters.catch_sigint_signal = False
        with _stopped_on_cancel(solver, progress):
            status = solver.solve(self._model)
        progress.check()
        found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        starts = tuple(solver.value(start) * self.grid for start in self._starts) if found else None
        return Answer(starts, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), solver.deterministic_time)


@contextmanager
def _stopped_on_cancel(solver: cp_model.CpSolver, progress: Progress) -> Iterator[None]:
    done = threading.Event()

    def watch() -> None:
        while not done.wait(CANCEL_POLL_SECONDS):
            if progress.cancelled:
                solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()
