"""The scheduler on the example segments and on generated ones, in CPU time.

Every schedule is judged by the tests' own statement of the rules. Loading OR-Tools is timed apart.
"""

import importlib
from collections.abc import Callable, Iterator
from time import process_time
from typing import NamedTuple

from fbconfig.design.schedule import Schedule, best_schedule, quick_schedule
from fbconfig.project.model import Segment
from fbconfig.project.resolve import ResolvedSegment
from tests.support.segments import BEST, case, generated, library, resolved
from tests.support.timetables import Timetable

SEEDS = range(8)
PERIODS = ((1000,), (500, 1000), (400,))
LONG_SEARCH_SECONDS = 20
"""A search this long gives the best known age, and the other values where none are published."""


class Result(NamedTuple):
    latency: float
    finish: float
    age: float
    proved: bool
    seconds: float


def run(solve: Callable[[ResolvedSegment], Schedule], segment: Segment) -> Result:
    ready = resolved(segment)
    start = process_time()
    schedule = solve(ready)
    seconds = process_time() - start
    latency, finish, age, _ = Timetable(segment, library()).score(schedule.starts)
    return Result(latency, finish, age, schedule.proved, seconds)


def report(name: str, segment: Segment, known: tuple[float, float] | None = None) -> None:
    quick, best = run(quick_schedule, segment), run(best_schedule, segment)
    long = run(lambda ready: best_schedule(ready, seconds=LONG_SEARCH_SECONDS), segment)
    known = known or long[:2]
    target = "the best in 5 s" if len(segment.devices) <= 16 else "within 1.02 in 15 s"
    print(
        f"{name}: latency {best.latency:g} ({best.latency / known[0]:.3f} of the best known), finish "
        f"{best.finish:g} ({best.finish / known[1]:.3f}), {'proved' if best.proved else 'not proved'}, "
        f"age {best.age:g} ({best.age / long.age:.3f} of a long search's), "
        f"{best.seconds:.2f} s (target: {target}); heuristic {quick.seconds * 1000:.0f} ms (target: under "
        "100)"
    )


def small_segments(periods: tuple[int, ...]) -> Iterator[tuple[Result, Result]]:
    for seed in SEEDS:
        segment = generated(16, seed, periods)
        yield run(quick_schedule, segment), run(best_schedule, segment)


def main() -> None:
    start = process_time()
    importlib.import_module("ortools.sat.python.cp_model")
    print(f"Loading OR-Tools: {process_time() - start:.2f} s")
    for name, known in BEST.items():
        report(name, case(name), known)
    for periods in PERIODS:
        quick, best = zip(*small_segments(periods), strict=True)
        print(
            f"{len(best)} generated segments of 16 devices, periods {periods}: "
            f"{sum(result.proved for result in best)} proved, at most {max(r.seconds for r in best):.2f} s "
            f"(target: 5); heuristic at most {max(r.seconds for r in quick) * 1000:.0f} ms (target: under "
            "100)"
        )
    report("Generated, 32 devices", generated(32, 1, (1000, 2000)))


if __name__ == "__main__":
    main()
