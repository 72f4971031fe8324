from dataclasses import replace

import pytest

from fbconfig.design.checks import check_segment
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import ScheduleError, best_schedule, quick_schedule
from fbconfig.design.schedule.pins import with_periods
from fbconfig.project.model import Device
from tests.support.segments import (
    FAST_SENSOR,
    SENSOR,
    SLOW_SENSOR,
    SLOW_VALVE,
    SMALL_MASTER,
    VALVE,
    case,
    control,
    loop,
    resolved,
    segment_of,
)

PAIR = {"T": SENSOR, "V": VALVE}


def refusal(segment):
    with pytest.raises(ScheduleError) as caught:
        best_schedule(resolved(segment))
    return caught.value


def refusal_with_shortest_periods(segment):
    """The periods that it names do fit, and 1 ms less does not."""
    error = refusal(segment)
    assert best_schedule(resolved(with_periods(segment, error.periods)), seconds=0.1).activities
    refusal(with_periods(segment, {name: period - 1 for name, period in error.periods.items()}))
    return error


def test_a_loop_longer_than_its_period():
    types = {"T": SLOW_SENSOR, "V": SLOW_VALVE}
    error = refusal_with_shortest_periods(segment_of(types, control("L", 200, "T-AI1", "V-PID1", "V-AO1")))
    assert str(error) == (
        "Loop L needs 220 ms, but its period is 200 ms. The shortest period that fits loop L is 220 ms."
    )
    assert (error.where, error.periods) == ("T-AI1", {"L": 220})


def test_the_return_publication_must_fit_too():
    error = refusal_with_shortest_periods(segment_of(PAIR, control("L", 125, "T-AI1", "T-PID1", "V-AO1")))
    assert error.periods == {"L": 140}


def test_the_shortest_period_suits_the_other_loops():
    loops = (control("L", 100, "T-AI1", "V-PID1", "V-AO1"), loop("M", 1000, "T-AI2"))
    error = refusal_with_shortest_periods(segment_of(PAIR, *loops))
    assert "needs 105 ms" in str(error)
    assert error.periods == {"L": 125}


def test_the_shortest_period_is_not_below_the_minimum_cycle():
    error = refusal(segment_of({"T": FAST_SENSOR, "V": VALVE}, control("L", 50, "T-AI1", "V-PID1", "V-AO1")))
    assert "needs 95 ms" in str(error)
    assert error.periods == {"L": 100}


def test_every_loop_that_is_too_long_is_named():
    types = {"T": SENSOR, "V": VALVE, "U": SLOW_SENSOR, "W": SLOW_VALVE}
    loops = (control("A", 100, "T-AI1", "V-PID1", "V-AO1"), control("B", 100, "U-AI1", "W-PID1", "W-AO1"))
    error = refusal_with_shortest_periods(segment_of(types, *loops))
    assert "Loop A needs 105 ms" in str(error)
    assert "Loop B needs 220 ms" in str(error)


def test_a_device_with_too_much_to_do():
    loops = (loop("A", 120, "T-AI1"), loop("B", 120, "T-AI2"), loop("C", 120, "T-IS1"))
    error = refusal_with_shortest_periods(segment_of({"T": SLOW_SENSOR}, *loops))
    assert error.where == "T"
    assert "no room on T: loops A, B and C" in str(error)
    assert error.periods == dict.fromkeys("ABC", 165)


def test_a_bus_with_too_much_to_carry():
    segment = case("case2-12-devices")
    error = refusal_with_shortest_periods(with_periods(segment, {each.name: 250 for each in segment.loops}))
    assert "the bus of S" in str(error)
    assert error.where == "S"


def test_periods_that_bring_two_blocks_together():
    error = refusal_with_shortest_periods(segment_of(PAIR, loop("A", 250, "T-AI1"), loop("B", 300, "T-AI2")))
    assert "Loops A (every 250 ms) and B (every 300 ms) cannot share T" in str(error)


def test_more_repeats_than_block_starts():
    segment = segment_of(PAIR, loop("A", 100, "T-AI1"), loop("B", 2000, "V-PID1"))
    error = refusal_with_shortest_periods(segment)
    assert "T holds 16 block starts, but its blocks run 20 times" in str(error)
    assert error.periods == {"A": 125}
    assert quick_schedule(resolved(segment)).macrocycle_ms == 2000


def test_periods_with_a_vast_macrocycle_are_refused_at_once():
    loops = (loop("A", 997, "T-AI1"), loop("B", 1009, "U-AI1"), loop("C", 1013, "V-PID1"))
    segment = segment_of(PAIR | {"U": SENSOR}, *loops)
    with pytest.raises(ScheduleError, match="macrocycle of 1019050649 ms") as caught:
        quick_schedule(resolved(segment))
    assert best_schedule(resolved(with_periods(segment, caught.value.periods))).activities


def test_pins_that_collide_are_named_and_no_others():
    loops = [
        loop(slot, 500, f"T-{slot}", pins={f"T-{slot}": at})
        for slot, at in (("AI1", 0), ("AI2", 10), ("IS1", 99))
    ]
    assert "with T-AI1 at 0 ms and T-AI2 at 10 ms, in" in str(refusal(segment_of(PAIR, *loops)))


def test_a_pin_that_leaves_no_room_before_it():
    early = control("L", 500, "T-AI1", "V-PID1", "V-AO1", pins={"V-PID1": 10})
    assert "Move or remove this pin" in str(refusal(segment_of(PAIR, early)))


def test_a_circle_needs_a_feedback_link():
    circle = loop("L", 500, "T-PID1.OUT -> V-PID1.IN", "V-PID1.OUT -> T-PID1.IN")
    assert "T-PID1 -> V-PID1 -> T-PID1" in str(refusal(segment_of(PAIR, circle)))


def capacity_codes(segment, schedule):
    return [
        found.code
        for found in check_segment(resolved(segment), Rules(), schedule)
        if "capacity" in found.code
    ]


@pytest.mark.parametrize("solve", [quick_schedule, best_schedule])
def test_publications_are_joined_to_fit_a_small_link_master(solve):
    free = case("case3-16-devices")
    segment = replace(free, devices=(*free.devices, Device("M", SMALL_MASTER, 0x14, link_master=True)))
    assert best_schedule(resolved(free)).gaps == 2
    schedule = solve(resolved(segment))
    assert (schedule.gaps, capacity_codes(segment, schedule)) in ((0, []), (1, []))


def test_a_link_master_that_can_hold_no_schedule_is_named():
    chain = ("T-AI1.OUT -> V-PID1.IN", "V-PID1.OUT -> T-PID1.IN", "T-PID1.OUT -> V-PID2.IN")
    segment = segment_of(PAIR | {"M": SMALL_MASTER}, loop("L", 1000, *chain))
    assert str(refusal(segment)).startswith("M cannot hold a LAS schedule with 3 publications")
    assert capacity_codes(segment, quick_schedule(resolved(segment))) == ["las-capacity"]
