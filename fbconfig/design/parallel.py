"""Work on many segments, on all cores where that pays."""

import os
import signal
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from fbconfig.library.store.library import Library
from fbconfig.progress import Progress
from fbconfig.project.model import Project, Segment
from fbconfig.project.resolve import ResolvedSegment, resolve
from fbconfig.system.waits import is_done_within

T = TypeVar("T")
Work = Callable[[ResolvedSegment, Progress], T]

SAMPLE_SECONDS = 0.2
WORTH_SECONDS = 2.0
"""Work that is left below this is done sooner than other processes would start."""
CHUNK_SECONDS = 0.1
MOST_PROCESSES = 61
"""Windows can wait for no more."""

_worker_library: list[Library] = []


def map_segments(
    work: Work[T],
    project: Project,
    library: Library,
    segments: Sequence[Segment],
    task: str,
    progress: Progress | None = None,
    parallel: bool = False,
) -> list[T]:
    """Do the work for each segment, and return the results in the order of the segments.

    `task` names the progress bar.

    With `parallel`, long work goes to other processes. `work` and its results must then be picklable, and
    the program's main module safe to import, as `multiprocessing` asks.
    """
    progress = progress or Progress()
    results: list[T] = []
    for result in _results(work, project, library, segments, progress, _cores() if parallel else 1):
        results.append(result)
        progress.report(task, len(results), len(segments), segments[len(results) - 1].name)
        progress.check()
    return results


def _cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _results(
    work: Work[T],
    project: Project,
    library: Library,
    segments: Sequence[Segment],
    progress: Progress,
    cores: int,
) -> Iterator[T]:
    started = 0.0
    for done, segment in enumerate(segments, 1):
        yield work(resolve(segment, library), progress)
        if done == 1:
            started = time.monotonic()  # the first also loads the device types, so it is no measure
            continue
        spent, left = time.monotonic() - started, segments[done:]
        each = spent / (done - 1)
        if cores > 1 and len(left) > 1 and spent > SAMPLE_SECONDS and each * len(left) > WORTH_SECONDS:
            chunk = max(1, int(CHUNK_SECONDS / each))
            yield from _in_processes(work, project, left, min(cores, len(left), MOST_PROCESSES), chunk)
            return


def _in_processes(
    work: Work[T], project: Project, segments: Sequence[Segment], count: int, chunk: int
) -> Iterator[T]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    carried = {key: dict(files) for key, files in project.device_files.items()}
    pool = ProcessPoolExecutor(count, get_context("spawn"), _start_worker, (carried,))
    try:
        starts = range(0, len(segments), chunk)
        futures = deque(pool.submit(_work_on, work, segments[start : start + chunk]) for start in starts)
        while futures:
            is_done_within(futures[0])
            yield from futures.popleft().result(0)
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(carried: Mapping[str, Mapping[str, bytes]]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _worker_library.append(Library(carried))


def _work_on(work: Work[T], segments: Sequence[Segment]) -> list[T]:
    return [work(resolve(segment, _worker_library[0]), Progress()) for segment in segments]
