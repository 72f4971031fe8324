from itertools import count

import pytest

from fbconfig.errors import InputError, RefusedError
from fbconfig.online.change.executor import execute
from fbconfig.online.change.left_over import left_behind, left_running
from fbconfig.online.download.recover import plan_recovery
from fbconfig.online.maintenance.bench.running import plan_run_block, plan_undo_run
from fbconfig.online.maintenance.loop_check import plan_loop_check
from fbconfig.online.maintenance.trim import plan_trim
from fbconfig.online.maintenance.trim_methods import TrimKind
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator.traits import STRICT, Trait
from tests.support import workshop
from tests.support.bench import EJA, FSM4000, POSITIONER, ST700, TRANSMITTER, Bench, Killed, kill_at, state
from tests.support.faulty import PretendingBus

BLOCKS = [(POSITIONER, "AO1"), (POSITIONER, "DO1"), (POSITIONER, "DI1"), (TRANSMITTER, "AI2")]
BLOCKS += [(ST700, "AI1"), (FSM4000, "AI1")]


def start(bench, slot, **options):
    return execute(plan_run_block(bench.session(), f"DEV.{slot}", **options))


def undo(bench, slot):
    return execute(plan_undo_run(bench.session(), f"DEV.{slot}"))


@pytest.mark.parametrize("traits", [(), STRICT, [Trait.ZERO_PERIODS], [Trait.FIXED_PERIODS]], ids=len)
@pytest.mark.parametrize(("key", "slot"), BLOCKS)
def test_a_block_as_shipped_runs_alone_and_the_undo_leaves_the_device_as_found(key, slot, traits):
    bench = Bench.of(key, traits)
    for stopped in ("RB", "TB1"):
        bench.device.block(stopped).set_target(Mode.OOS)
    before = state(bench.device)
    start(bench, slot)
    bench.bus.sleep(2)
    assert bench.device.block(slot).actual == (Mode.Man if "O" in slot else Mode.Auto)
    assert [block.name for block in left_running(bench.session())] == [f"DEV.{slot}"]
    assert not left_behind(bench.session())
    undo(bench, slot)
    assert state(bench.device) == before
    assert bench.device.block(slot).actual == Mode.OOS
    assert not left_running(bench.session())


def test_a_block_that_runs_needs_nothing():
    bench = Bench.of(EJA)
    assert "runs already" in start(bench, "AI1").text
    assert "has not set" in undo(bench, "AI1").text
    assert not bench.bus.written


def test_a_second_block_gets_a_free_time_and_the_first_keeps_its_schedule():
    bench = Bench.of()
    shipped = state(bench.device)
    start(bench, "AO1")
    first = state(bench.device)
    start(bench, "DI1", channel=2)
    one, two = bench.device.scheduler.starts[:2]
    assert (one, two.offset) == (first[2][0], bench.device.block("AO1").execution_time)
    undo(bench, "DI1")
    assert state(bench.device) == first
    start(bench, "DI1", channel=2)
    undo(bench, "AO1")
    assert state(bench.device) == shipped


@pytest.mark.parametrize(("name", "words"), [("FV-1.DO1", "schedule is left alone"), ("LT-2.AI1", "wired")])
def test_a_device_that_is_at_work_is_not_disturbed(name, words):
    plant = workshop.running()
    plant.simulation.device("LT-2").block("AI1").set_target(Mode.OOS)
    with pytest.raises(RefusedError, match=words):
        plan_run_block(plant.session(), name)


def test_two_output_blocks_never_share_a_channel():
    bench = Bench.of()
    start(bench, "AO1")
    with pytest.raises(RefusedError, match="drives channel 1 already"):
        start(bench, "DO1", channel=1)


def test_an_unknown_channel_is_refused_and_an_assumed_one_is_not_written_to_hardware():
    with pytest.raises(InputError, match=r"no channel 9\. Choose from 1 \(Flow\)"):
        start(Bench.of(FSM4000), "AI1", channel=9)
    with pytest.raises(RefusedError, match="only assume"):
        start(Bench.of(ST700, bus_type=PretendingBus), "AI1")


def test_a_block_that_will_not_run_is_put_back_and_the_error_says_why():
    bench = Bench.of(TRANSMITTER)
    bench.device.block("AI1").values["XD_SCALE"]["EU_100"] = 0.0
    before = state(bench.device)
    with pytest.raises(RefusedError, match=r"stays out of service.*CHANNEL and scales"):
        start(bench, "AI1")
    assert state(bench.device) == before


def test_after_a_kill_at_any_write_the_set_up_is_named_and_recovered():
    for number in count(1):
        bench = Bench.of(FSM4000)
        bench.device.block("TB1").set_target(Mode.OOS)
        before, dead = state(bench.device), kill_at(bench.bus, number)
        try:
            start(bench, "AI1")
        except Killed:
            bench.bus.fault = None
        if not dead:
            break
        assert bool(left_behind(bench.session())) == (state(bench.device) != before)
        execute(plan_recovery(bench.session()))
        assert state(bench.device) == before, number
        assert not left_behind(bench.session())
    assert number > 6


def test_a_setting_that_someone_has_changed_since_is_not_put_back():
    bench = Bench.of(TRANSMITTER)
    start(bench, "AI1")
    bench.write("DEV.AI1.L_TYPE", "Indirect")
    assert "DEV.AI1.L_TYPE stays as someone has set it." in undo(bench, "AI1").notices
    assert (bench.read("DEV.AI1.L_TYPE"), bench.read("DEV.AI1.CHANNEL")) == ("Indirect", 0)


def test_a_download_ends_the_set_up_so_that_no_undo_stops_its_loop():
    plant = workshop.Plant.fresh(workshop.project().segments[0])
    plant.bus.sleep(3)
    execute(plan_run_block(plant.session(), "FV-1.AO1"))
    plant.download()
    plant.bus.sleep(10)
    before = state(plant.simulation.device("FV-1"))
    assert execute(plan_recovery(plant.session())).text == "Nothing is left to put back."
    assert state(plant.simulation.device("FV-1")) == before
    assert plant.read("FY-1.MODE_BLK.ACTUAL") == ["Cas"]


def test_what_changes_after_the_plan_refuses_it():
    bench = Bench.of(TRANSMITTER)
    change = plan_run_block(bench.session(), "DEV.AI1")
    bench.write("DEV.AI1.CHANNEL", 2)
    with pytest.raises(RefusedError, match="changed since the plan"):
        execute(change)
    assert bench.device.scheduler.macrocycle == 0


@pytest.mark.parametrize("key", [TRANSMITTER, FSM4000, ST700])
def test_a_loop_check_runs_a_block_as_shipped_for_its_length(key):
    bench = Bench.of(key, STRICT)
    bench.device.simulate_jumper = True
    bench.bus.sleep(2)
    before = state(bench.device)
    result = execute(plan_loop_check(bench.session(), "DEV.AI1"))
    assert result.passed, result.text
    assert state(bench.device) == before


def test_a_trim_starts_a_stopped_transducer_for_its_length_and_records_the_values():
    bench = Bench.of(EJA, STRICT)
    bench.device.block("TB1").set_target(Mode.OOS)
    sensor = bench.device.sensor(1)
    sensor.offset = 1.5
    sensor.hold(0)
    bench.bus.sleep(2)
    before = state(bench.device)
    change = plan_trim(bench.session(), "DEV", TrimKind.ZERO)
    assert "set up to run" in change.steps[0]
    result = execute(change)
    assert result.record.details["values"][0] == {"name": "Reading", "as found": 1.5, "as left": 0}
    assert state(bench.device) == before
