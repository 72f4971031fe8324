"""Takes measurements as late as their readers allow, in a schedule that is otherwise settled."""

import math

from fbconfig.design.schedule.problem import BUS, Problem, Starts


def freshened(problem: Problem, starts: Starts) -> Starts:
    """Delay the tasks of each loop that has several measurements, without delaying the end of any loop.

    Pinned and saved starts stay. So does everything, if the link masters could not hold the result.
    """
    later = list(starts)
    ends = {loop: problem.end(loop, starts) for loop in problem.loops if problem.has_side_measurement(loop)}
    for index in sorted(range(len(starts)), key=starts.__getitem__, reverse=True):
        task, followers = problem.tasks[index], problem.followers[index]
        is_fixed = task.pin is not None or task.saved == starts[index]
        if task.loop in ends and not is_fixed and (followers or task.resource != BUS):
            due = min([task.period, *(later[follower] for follower in followers)]) - problem.holds[index]
            later[index] = _latest_free(problem, later, index, min(due, ends[task.loop] - task.duration))
    result = tuple(later)
    is_better = result != starts and problem.score(result) < problem.score(starts)
    return result if is_better and problem.fits_link_masters(result) else starts


def _latest_free(problem: Problem, starts: list[int], index: int, start: int) -> int:
    task, hold = problem.tasks[index], problem.holds[index]
    others = [other for other in problem.resources[task.resource] if other != index]
    while start > starts[index]:
        for other in others:
            # Two periodic tasks meet at every multiple of the greatest common divisor of their periods.
            overlap = (start + hold - starts[other]) % math.gcd(task.period, problem.tasks[other].period)
            if 0 < overlap < hold + problem.holds[other]:
                start -= overlap
                break
        else:
            return start
    return starts[index]
