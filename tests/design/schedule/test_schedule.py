import subprocess
import sys
from dataclasses import replace

import pytest

from fbconfig.design.schedule import best_schedule, known_schedule, quick_schedule, scheduling
from fbconfig.design.schedule.pins import pin, unpin, with_schedule
from fbconfig.errors import CancelledError, InputError
from fbconfig.progress import Progress
from fbconfig.project.edits import remove_loop, set_period, with_loop
from tests import DATA
from tests.support.segments import (
    BEST,
    FAST_SENSOR,
    SENSOR,
    SLOW_SENSOR,
    VALVE,
    case,
    control,
    drives,
    generated,
    library,
    loop,
    resolved,
    segment_of,
    wire,
)
from tests.support.timetables import Timetable

PAIR = {"T": SENSOR, "V": VALVE}


def score(segment, schedule):
    timetable = Timetable(segment, library())
    assert schedule.macrocycle_ms == timetable.macrocycle
    found = timetable.score(schedule.starts)
    latency, age = sum(schedule.latencies.values()), sum(schedule.ages.values())
    assert found == (latency, schedule.finish_ms, age, schedule.gaps)
    return found


def best(segment, **options):
    schedule = best_schedule(resolved(segment), **options)
    score(segment, schedule)
    return schedule


def saved(segment):
    return with_schedule(segment, best(segment))


@pytest.mark.parametrize("name", list(BEST)[:5])
def test_the_examples_reach_their_published_best(name):
    schedule = best(case(name))
    assert (score(case(name), schedule)[:2], schedule.proved) == (BEST[name], True)


def test_32_devices_come_within_2_percent_of_the_best_known_with_little_work():
    segment = case("case6-32-devices")
    schedule = best(segment, seconds=2)
    assert score(segment, schedule)[0] == 3070
    assert schedule.finish_ms <= 565 * 1.02


@pytest.mark.parametrize("seed", range(30))
def test_the_heuristic_is_valid_on_generated_segments(seed):
    segment = generated(8 + seed % 25, seed, [(1000,), (1000, 2000), (1000, 1500), (2000, 6000)][seed % 4])
    assert score(segment, quick_schedule(resolved(segment)))


def test_a_single_loop_runs_without_a_pause():
    schedule = best(segment_of(PAIR, control("L", 500, "T-AI1", "V-PID1", "V-AO1")))
    assert schedule.starts == {"T-AI1": 0, "T-AI1.OUT": 30, "V-PID1": 50, "V-AO1": 80}
    assert (schedule.latencies, schedule.bus_load, schedule.proved) == ({"L": 105}, 0.04, True)


def test_an_output_with_two_readers_is_published_once():
    readers = loop("L", 500, "T-AI1.OUT -> V-PID1.IN", "T-AI1.OUT -> W-PID1.IN", "T-AI1.OUT -> T-PID1.IN")
    schedule = best(segment_of(PAIR | {"W": VALVE}, readers))
    assert [activity.name for activity in schedule.publications] == ["T-AI1.OUT"]
    assert schedule.starts["T-PID1"] < schedule.starts["V-PID1"]


def test_feedback_and_links_between_loops_order_nothing():
    marked = loop("A", 500, "T-AI1.OUT ~> V-PID1.IN")
    other = replace(loop("B", 1000, "V-PID2"), links=(wire("T-AI1.OUT -> V-PID2.IN"),))
    schedule = best(segment_of(PAIR, marked, other))
    assert schedule.latencies == {"A": 30, "B": 30}
    assert schedule.publications[0].period_ms == 500


def test_a_long_macrocycle_leaves_more_than_one_percent_after_each_block():
    def starts(period_ms):
        return best(segment_of(PAIR, control("L", period_ms, "T-AI1", "V-PID1", "V-AO1"))).starts

    assert list(starts(4000).values()) == [0, 30, 50, 80]
    assert list(starts(5000).values()) == [0, 81, 101, 182]


def test_a_publication_time_off_the_tick_is_rounded_up():
    schedule = best_schedule(
        resolved(segment_of(PAIR, loop("L", 500, "T-AI1.OUT -> V-PID1.IN"), publish_ms=20.01))
    )
    assert schedule.starts["V-PID1"] == 50 + 1 / 32


def test_a_segment_without_loops_has_an_empty_schedule():
    assert best_schedule(resolved(segment_of(PAIR))).activities == ()


def test_the_order_in_the_project_and_earlier_runs_do_not_matter():
    segment = case("case2-12-devices")
    first = best(segment)
    scheduling._solved.clear()
    turned = replace(segment, devices=segment.devices[::-1], loops=segment.loops[::-1])
    assert best(turned) == first == known_schedule(resolved(segment))


def test_a_saved_schedule_is_kept_with_its_proof():
    segment = saved(case("case2-12-devices"))
    assert quick_schedule(resolved(segment)) == best(segment) == best(case("case2-12-devices"))
    assert with_schedule(segment, best(segment)) is segment


@pytest.mark.parametrize("start", [500, 1e300, 1e308])
def test_a_saved_start_beyond_the_period_is_timed_anew(start):
    segment = saved(segment_of(PAIR, control("L", 500, "T-AI1", "V-PID1", "V-AO1")))
    late = replace(segment.schedule, starts={**segment.schedule.starts, "V-AO1": start})
    assert best(replace(segment, schedule=late)).starts["V-AO1"] == 80


def test_a_proof_does_not_outlive_an_edit_of_the_starts():
    segment = saved(segment_of(PAIR, control("L", 500, "T-AI1", "V-PID1", "V-AO1")))
    late = replace(segment.schedule, starts={**segment.schedule.starts, "V-AO1": 200})
    schedule = best(replace(segment, schedule=late))
    assert (schedule.starts["V-AO1"], schedule.proved) == (200, False)
    assert best(replace(segment, schedule=late), fresh=True).starts["V-AO1"] == 80


@pytest.mark.parametrize("solve", [quick_schedule, best_schedule])
@pytest.mark.parametrize("added", ["S-L1", "S-L3", "S-L5"])
def test_adding_a_loop_leaves_the_running_ones_alone(solve, added):
    whole = case("case5-12-devices")
    running = saved(remove_loop(whole, added)).schedule
    schedule = solve(resolved(replace(whole, schedule=running)))
    assert score(whole, schedule)
    assert running.starts.items() < schedule.starts.items()


@pytest.mark.parametrize("solve", [quick_schedule, best_schedule])
def test_a_running_loop_that_gains_a_publication_stays(solve):
    running = saved(segment_of(PAIR, loop("A", 500, "T-AI1", pins={"T-AI1": 100}))).schedule
    reader = replace(loop("B", 500, "V-PID1"), links=(wire("T-AI1.OUT -> V-PID1.IN"),))
    grown = replace(segment_of(PAIR, loop("A", 500, "T-AI1"), reader), schedule=running)
    assert solve(resolved(grown)).starts == {"V-PID1": 0, "T-AI1": 100, "T-AI1.OUT": 130}


@pytest.mark.parametrize("solve", [quick_schedule, best_schedule])
def test_only_the_running_loops_that_are_in_the_way_move(solve):
    types = {"T": SLOW_SENSOR, "U": FAST_SENSOR}
    placed = (loop("A", 150, "T-AI1", pins={"T-AI1": 50}), loop("B", 150, "U-AI1", pins={"U-AI1": 70}))
    running = saved(segment_of(types, *placed)).schedule
    grown = segment_of(types, loop("A", 150, "T-AI1"), loop("B", 150, "U-AI1"), loop("C", 150, "T-PID1"))
    schedule = solve(resolved(replace(grown, schedule=running)))
    assert score(grown, schedule)
    assert schedule.starts["U-AI1"] == 70


def test_a_shorter_period_moves_a_loop_that_no_longer_fits():
    segment = saved(segment_of(PAIR, loop("A", 500, "T-AI1", pins={"T-AI1": 400})))
    assert best(set_period(unpin(segment, "T-AI1"), "A", 250)).starts == {"T-AI1": 0}


@pytest.mark.parametrize("solve", [quick_schedule, best_schedule])
@pytest.mark.parametrize(("name", "start"), [("S-D3-PID2", 400), ("S-D1-AI1", 33), ("S-D7-PID1.OUT", 700.5)])
def test_the_rest_is_scheduled_around_a_pin(solve, name, start):
    segment = pin(resolved(saved(case("case2-12-devices"))), name, start)
    schedule = solve(resolved(segment))
    assert score(segment, schedule)
    assert [activity.name for activity in schedule.activities if activity.pinned] == [name]
    if start > 305:
        assert sum(schedule.latencies.values()) == 1055


@pytest.mark.parametrize(
    ("name", "start", "words"),
    [("T-AI9", 0, "Did you mean T-AI1"), ("T-AI1", 500, "every 500 ms"), ("T-AI1", float("nan"), "cannot")],
)
def test_a_pin_must_name_an_activity_inside_its_period(name, start, words):
    with pytest.raises(InputError, match=words):
        pin(resolved(segment_of(PAIR, loop("L", 500, "T-AI1"))), name, start)


def test_the_solver_finds_what_the_heuristic_misses():
    segment = case("case2-12-devices")
    for each in segment.loops:
        segment = with_loop(segment, replace(each, period_ms=290))
    assert known_schedule(resolved(segment)) is None
    assert score(segment, quick_schedule(resolved(segment)))[1] <= 290


def test_solving_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(CancelledError):
        best_schedule(resolved(case("case6-32-devices")), seconds=1000, progress=progress)


def test_the_solver_is_not_loaded_when_the_heuristic_meets_the_bounds():
    program = (
        "import sys; from tests.support.segments import *; from fbconfig.design.schedule import *;"
        "assert best_schedule(resolved(generated(2, 1))).proved; assert 'ortools' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=DATA.parents[1], check=False).returncode == 0


def cascade():
    wires = ("T-AI1.OUT -> T-PID1.IN", *drives("T-PID1", "V-PID1"), "U-AI1.OUT -> V-PID1.IN")
    return segment_of({**PAIR, "U": SENSOR}, loop("L", 1000, *wires, *drives("V-PID1", "V-AO1")))


@pytest.mark.parametrize("solve", [quick_schedule, best_schedule])
def test_a_cascade_samples_its_inner_measurement_just_before_it_is_published(solve):
    schedule = solve(resolved(cascade()))
    score(cascade(), schedule)
    sample = next(activity for activity in schedule.activities if activity.name == "U-AI1")
    assert sample.start_ms > 0
    assert sample.end_ms == schedule.starts["U-AI1.OUT"]
    assert schedule.ages == {
        "T-AI1": schedule.latencies["L"],
        "U-AI1": schedule.latencies["L"] - sample.start_ms,
    }


def test_a_saved_schedule_keeps_its_early_measurement_until_it_is_optimised_afresh():
    fresh = best(cascade())
    early = replace(fresh.saved(), starts={**fresh.starts, "U-AI1": 0})
    segment = replace(cascade(), schedule=early)
    assert best(segment).starts == quick_schedule(resolved(segment)).starts == early.starts
    assert best(segment, fresh=True).ages["U-AI1"] < best(segment).ages["U-AI1"]
