import random
from dataclasses import replace

import pytest

from fbconfig.design.schedule import ScheduleError, best_schedule, quick_schedule
from tests.support.segments import TINY_SENSOR, TINY_VALVE, control, library, loop, resolved, segment_of
from tests.support.timetables import Timetable


def tiny(seed):
    chance = random.Random(seed)
    first = chance.choice(
        [
            control("A", 0, "T-AI1", "V-PID1", "V-AO1"),
            loop("A", 0, "T-AI1.OUT -> V-PID1.IN"),
            loop("A", 0, "T-AI1.OUT -> T-IS1.IN_1", "U-AI1.OUT -> T-IS1.IN_2"),
            loop("A", 0, "T-PID1.OUT -> V-AO1.CAS_IN", "V-AO1.BKCAL_OUT -> T-PID1.BKCAL_IN"),
            loop("A", 0, "T-AI1.OUT ~> V-PID1.IN"),
        ]
    )
    second = chance.choice(
        [
            loop("B", 0, "T-AI2.OUT -> V-PID2.IN"),
            loop("B", 0, "U-AI2.OUT -> U-PID1.IN"),
            loop("B", 0, "T-AI2.OUT -> U-PID1.IN"),
            loop("B", 0, "V-PID2"),
        ]
    )
    periods = chance.choice([(8, 8), (7, 7), (10, 5), (8, 4), (9, 6), (6, 6)])
    pins = {chance.choice(second.blocks): chance.randrange(4)} if chance.random() < 0.4 else {}
    loops = (replace(first, period_ms=periods[0]), replace(second, period_ms=periods[1], pins=pins))
    types = {"T": TINY_SENSOR, "U": TINY_SENSOR, "V": TINY_VALVE}
    return segment_of(types, *loops, publish_ms=chance.choice((1, 1, 2)))


@pytest.mark.parametrize("seed", range(60))
def test_the_solver_agrees_with_trying_every_start(seed):
    segment = tiny(seed)
    timetable = Timetable(segment, library())
    truth = timetable.best_by_trying_all()
    if truth is None:
        with pytest.raises(ScheduleError):
            best_schedule(resolved(segment))
        return
    schedule, quick = best_schedule(resolved(segment)), quick_schedule(resolved(segment))
    assert (timetable.score(schedule.starts), schedule.proved) == (truth, True)
    assert timetable.score(quick.starts)[:2] == truth[:2] or not quick.proved
