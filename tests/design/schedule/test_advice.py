from dataclasses import replace

import pytest

from fbconfig.design.schedule import best_schedule, quick_schedule
from fbconfig.design.schedule.advice import follow_advice, placement_advice
from fbconfig.design.schedule.pins import with_schedule
from fbconfig.errors import InputError
from fbconfig.project.edits import find_device, tag_block
from tests.support.segments import (
    FAST_SENSOR,
    SENSOR,
    SLOW_VALVE,
    VALVE,
    case,
    control,
    loop,
    resolved,
    segment_of,
)


def in_transmitter():
    return segment_of({"T": SENSOR, "V": VALVE}, control("L", 500, "T-AI1", "T-PID1", "V-AO1"))


def words(segment):
    return [str(advice) for advice in placement_advice(resolved(segment))]


def test_a_pid_in_the_valve_saves_the_return_publication():
    assert words(in_transmitter()) == ["Running T-PID1 in V saves 1 publication and 15 ms of latency."]


def test_a_faster_transmitter_is_offered_with_its_cost():
    segment = segment_of({"T": FAST_SENSOR, "V": SLOW_VALVE}, control("L", 500, "T-AI1", "V-PID1", "V-AO1"))
    assert words(segment) == ["Running V-PID1 in T saves 65 ms of latency, but costs 1 publication."]


def test_no_advice_where_it_runs_best_or_no_block_is_free():
    assert not words(segment_of({"T": SENSOR, "V": VALVE}, control("L", 500, "T-AI1", "V-PID1", "V-AO1")))
    taken = (*in_transmitter().loops, loop("M", 500, "V-PID1", "V-PID2"))
    assert not words(segment_of({"T": SENSOR, "V": VALVE}, *taken))


def test_following_it_moves_the_settings_and_schedules_the_loop_anew():
    before = with_schedule(in_transmitter(), best_schedule(resolved(in_transmitter())))
    (advice,) = placement_advice(resolved(before))
    after = follow_advice(before, advice)
    assert find_device(after, "V").blocks["PID1"] == find_device(before, "T").blocks["PID1"]
    assert "PID1" not in find_device(after, "T").blocks
    assert best_schedule(resolved(after)).latencies == {"L": 105}
    with pytest.raises(InputError, match="advice is old"):
        follow_advice(after, advice)


def test_the_wires_follow_a_block_without_a_tag():
    before = tag_block(in_transmitter(), "T", "PID1", "")
    after = follow_advice(before, *placement_advice(resolved(before)))
    assert "T-AI1.OUT -> V.PID1.IN" in map(str, after.loops[0].links)


@pytest.mark.parametrize("name", ["case2-12-devices", "case5-12-devices"])
def test_each_saving_is_what_a_schedule_then_shows(name):
    def figures(segment, loop_name):
        alone = replace(segment, loops=tuple(each for each in segment.loops if each.name == loop_name))
        schedule = quick_schedule(resolved(alone))
        return len(schedule.publications), schedule.latencies[loop_name]

    found = placement_advice(resolved(case(name)))
    assert found
    for advice in found:
        before, after = (figures(it, advice.loop) for it in (case(name), follow_advice(case(name), advice)))
        assert (before[0] - after[0], before[1] - after[1]) == (
            advice.publications_saved,
            advice.latency_saved_ms,
        )
