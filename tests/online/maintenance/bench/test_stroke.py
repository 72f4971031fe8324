import math
from itertools import count

import pytest

from fbconfig.errors import BusError, CancelledError, InputError, RefusedError
from fbconfig.online.change.effects import Consent, EffectKind, WouldMoveError
from fbconfig.online.change.executor import execute
from fbconfig.online.change.left_over import left_behind, left_running
from fbconfig.online.download.recover import plan_recovery
from fbconfig.online.maintenance.bench.running import plan_run_block
from fbconfig.online.maintenance.bench.stroke import STEPS, parse_steps, plan_stroke
from fbconfig.progress import Progress
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.standard import Feature
from fbconfig_drivers.simulator import Fault
from fbconfig_drivers.simulator.plant.process import Valve
from fbconfig_drivers.simulator.traits import STRICT, Trait
from tests.support import workshop
from tests.support.bench import Bench, Killed, kill_at, state
from tests.support.faulty import FaultyBus

CASCADE = Mode.Cas | Mode.Auto


@pytest.fixture
def bench():
    return Bench.of()


@pytest.fixture
def loop():
    plant = workshop.running(bus_type=FaultyBus)
    plant.bus.sleep(200)
    return plant


@pytest.fixture
def moves(monkeypatch):
    """The positions that the simulator's valves come to, without repeats."""
    positions, move = [], Valve.move

    def noted(valve, position):
        move(valve, position)
        if positions[-1:] != [round(position, 3)]:
            positions.append(round(position, 3))

    monkeypatch.setattr(Valve, "move", noted)
    return positions


def stroke(plant, name="DEV.AO1", *arguments, consent=Consent.NONE, progress=None, **options):
    return execute(plan_stroke(plant.session(), name, *arguments, **options), progress, consent)


def once_at(percent, act):
    """A watcher of samples that acts when the valve first arrives somewhere."""
    done = []

    def watch(sample):
        if abs(sample.readback - percent) < 0.1 and not done:
            done.append(act())

    return watch


@pytest.mark.parametrize("traits", [(), STRICT], ids=len)
def test_a_positioner_as_shipped_is_stroked_with_only_a_yes_and_left_as_found(moves, traits):
    bench = Bench.of(traits=traits)
    before = state(bench.device)
    change = plan_stroke(bench.session(), "DEV.AO1")
    assert [effect.kind for effect in change.effects()] == [EffectKind.STARTS, EffectKind.MOVES]
    result = execute(change)
    assert result.passed, result.text
    assert moves == list(STEPS) == [row["readback %"] for row in result.rows]
    assert state(bench.device) == before
    assert not left_behind(bench.session()) and not left_running(bench.session())


def test_travel_time_error_and_hysteresis_are_those_of_the_valve(bench, monkeypatch):
    def sluggish(valve, wanted):
        """It makes 10 % a second in cycles of 250 ms, and stops 0.75 % short."""
        way = wanted - valve.position
        valve.position += math.copysign(min(max(abs(way) - 0.75, 0), 2.5), way)

    monkeypatch.setattr(Valve, "move", sluggish)
    result = stroke(bench, "DEV.AO1", [50, 100, 50], tolerance=1)
    assert [row["error %"] for row in result.rows] == [-0.75, -0.75, 0.75]
    assert [row["travel time s"] for row in result.rows] == pytest.approx([5, 5, 5], abs=0.4)
    assert (result.passed, result.record.details["hysteresis"]) == (True, "1.50 %")
    assert bench.device.valve().position == pytest.approx(0.75)
    strict = stroke(bench, "DEV.AO1", [50, 100], tolerance=0.5, timeout=8)
    assert not strict.passed and len(strict.rows) == 2
    assert "at 50 %, the valve was 0.8 % off after 8 s" in strict.text


@pytest.mark.parametrize("permitted", [["Auto", "Man", "OOS"], ["Man", "OOS"]])
def test_other_scales_and_increase_to_close_give_the_same_travel(bench, moves, permitted):
    bench.write("DEV.AO1.PV_SCALE", {"EU_0": 0, "EU_100": 200, "UNITS_INDEX": "m3/h"})
    bench.write("DEV.AO1.SP_HI_LIM", 200)
    bench.write("DEV.AO1.XD_SCALE", {"EU_0": 3, "EU_100": 15, "UNITS_INDEX": "psi"})
    bench.write("DEV.AO1.OUT.VALUE", 12)
    bench.write("DEV.AO1.IO_OPTS", ["Increase to close"])
    bench.write("DEV.AO1.MODE_BLK", {"PERMITTED": permitted, "NORMAL": ["Man"]})
    result = stroke(bench, "DEV.AO1", [10, 80])
    assert [(row["step"], row["readback %"]) for row in result.rows] == [
        ("10 % (20 m³/h)", 10),
        ("80 % (160 m³/h)", 80),
    ]
    assert moves == [25, 10, 80, 25]


def test_the_usual_steps_keep_within_the_limits_and_named_ones_beyond_are_refused(bench, moves):
    bench.write("DEV.AO1.SP_HI_LIM", 70.3)
    with pytest.raises(RefusedError, match=r"allow 0 to 70\.3 %"):
        stroke(bench, "DEV.AO1", [90])
    assert stroke(bench).passed
    assert moves == [0, 25, 50, 70.3, 50, 25, 0]


def test_a_rate_limit_is_waited_for_also_on_the_way_back(loop):
    loop.write("FY-1.SP_RATE_UP", 1)
    loop.write("FY-1.SP_RATE_DN", 1)
    loop.write("FY-1.MODE_BLK.TARGET", ["Man"])
    loop.bus.sleep(3)
    found = loop.block("FY-1")["OUT"]["VALUE"]
    result = stroke(loop, "FY-1", [80], timeout=5, consent=Consent.ALLOW_MOVES)
    assert result.rows[0]["travel time s"] == pytest.approx(78 - found, abs=2)
    assert loop.block("FY-1")["OUT"]["VALUE"] == pytest.approx(found, abs=0.01)


def test_a_stuck_valve_fails_and_is_not_asked_to_go_further(bench):
    bench.device.plant(Fault.STUCK_VALVE)
    before = state(bench.device)
    result = stroke(bench)
    assert (result.record.result, len(result.rows)) == ("failed", 2)
    assert "at 25 %, the valve did not move from 0.0 % in 30 s" in result.text
    assert state(bench.device) == before


def test_a_readback_that_is_bad_refuses_the_test_or_ends_it(bench):
    before = state(bench.device)
    result = stroke(bench, on_sample=once_at(50, lambda: bench.device.plant(Fault.SENSOR_FAILURE)))
    assert (result.record.result, len(result.rows)) == ("failed", 3)
    with pytest.raises(RefusedError, match=r"IMan|Bad"):
        stroke(bench)
    assert state(bench.device) == before


@pytest.mark.parametrize(
    ("traits", "runs", "result"),
    [((), True, "passed"), (STRICT, False, "passed"), ([Trait.STOPPED_SETTINGS], True, "not verified")],
)
def test_a_readback_that_is_not_selected_is_selected_meanwhile_if_the_device_lets_it(traits, runs, result):
    bench, during = Bench.of(traits=traits), set()
    if runs:
        execute(plan_run_block(bench.session(), "DEV.AO1"))
    values = bench.device.block("RB").values
    before = values["FEATURE_SEL"] = values["FEATURE_SEL"] & ~Feature.OUTPUT_READBACK
    done = stroke(bench, "DEV.AO1", [50], on_sample=lambda _: during.add(values["FEATURE_SEL"] ^ before))
    assert (done.record.result, values["FEATURE_SEL"]) == (result, before)
    assert during == {Feature.OUTPUT_READBACK * done.passed}
    assert bench.device.block("RB").target == Mode.Auto
    assert not left_behind(bench.session())


def test_without_a_readback_the_test_does_not_pass(bench):
    for name in ("FEATURES", "FEATURE_SEL"):
        bench.device.block("RB").values[name] &= ~Feature.OUTPUT_READBACK
    change = plan_stroke(bench.session(), "DEV.AO1", [50])
    assert any("cannot pass" in warning for warning in change.warnings)
    result = execute(change)
    assert (result.passed, result.record.result) == (False, "not verified")


@pytest.mark.parametrize("options", [[], ["Invert"]])
def test_a_discrete_output_goes_through_its_two_states(bench, moves, options):
    bench.write("DEV.DO1.IO_OPTS", options)
    result = stroke(bench, "DEV.DO1")
    assert [row["step"] for row in result.rows] == ["state 0", "state 1", "state 0"]
    assert result.passed and moves == ([100, 0, 100, 0, 100] if options else [0, 100, 0])
    with pytest.raises(InputError, match="on or off"):
        stroke(bench, "DEV.DO1", [50])


def test_a_block_that_was_set_up_before_stays_so_at_its_position(bench):
    execute(plan_run_block(bench.session(), "DEV.AO1"))
    bench.write("DEV.AO1.OUT.VALUE", 33)
    bench.bus.sleep(1)
    before = state(bench.device)
    assert stroke(bench).passed
    assert (state(bench.device), bench.device.valve().position) == (before, pytest.approx(33))
    assert bench.read("DEV.AO1.SP.VALUE") == 0


@pytest.mark.parametrize("mode", [CASCADE, Mode.Man, Mode.OOS])
@pytest.mark.parametrize("consent", [Consent.NONE, Consent.LEAVE_MANUAL])
def test_a_valve_in_a_loop_is_refused_unless_moves_are_allowed(loop, mode, consent):
    loop.simulation.device("FV-1").block("AO1").set_target(mode)
    loop.bus.sleep(3)
    loop.bus.written.clear()
    with pytest.raises(WouldMoveError, match=r"FY-1.*\n.*Add --allow-moves"):
        stroke(loop, "FY-1", consent=consent)
    assert not loop.bus.written


def test_with_consent_a_loop_is_opened_and_closed_again_at_the_old_position(loop, moves):
    loop.write("FIC-1.CONTROL_OPTS", ["SP tracks PV in LO/IMan"])
    before, found = workshop.targets(loop), loop.simulation.device("FV-1").valve().position
    result = stroke(loop, "FY-1", [0, 100], consent=Consent.ALLOW_MOVES)
    assert result.passed
    assert moves[moves.index(100) + 1] == pytest.approx(found, abs=0.1)
    loop.bus.sleep(5)
    assert (workshop.targets(loop), loop.read("FY-1.MODE_BLK.ACTUAL")) == (before, ["Cas"])
    assert loop.read("FIC-1.SP.VALUE") == 100


@pytest.mark.parametrize(
    ("name", "value", "words", "target", "position"),
    [
        ("MODE_BLK.TARGET", ["Man"], "Someone has put FY-1 in Man", Mode.Man, 50),
        ("SP.VALUE", 61, "Someone has written FY-1.SP", Mode.Auto, 61),
    ],
)
def test_an_operator_stops_the_test_and_keeps_the_valve(loop, name, value, words, target, position):
    act = once_at(50, lambda: loop.session().block("FY-1").write(name, value if name[0] == "S" else 16))
    result = stroke(loop, "FY-1", consent=Consent.ALLOW_MOVES, on_sample=act)
    loop.bus.sleep(10)
    assert (result.record.result, words in result.text) == ("stopped", True)
    device = loop.simulation.device("FV-1")
    assert (device.block("AO1").target, device.valve().position) == (target, position)
    assert not left_behind(loop.session())


def test_a_bench_valve_that_someone_takes_over_keeps_running_until_it_is_recovered(bench):
    before = state(bench.device)
    result = stroke(bench, on_sample=once_at(50, lambda: bench.device.block("AO1").set_target(Mode.Man)))
    assert any("stays set up" in notice for notice in result.notices)
    assert (bench.device.block("AO1").target, bench.device.valve().position) == (Mode.Man, 50)
    execute(plan_recovery(bench.session()))
    assert state(bench.device) == before


def test_a_cancel_drives_the_valve_back_and_undoes_the_set_up(bench, moves):
    before, progress = state(bench.device), Progress()
    with pytest.raises(CancelledError):
        stroke(bench, progress=progress, on_sample=once_at(50, progress.cancel))
    assert (moves, state(bench.device)) == ([0, 25, 50, 0], before)


@pytest.mark.parametrize("where", ["bench", "loop", "loop in Man"])
def test_after_a_kill_at_any_write_recover_brings_the_valve_and_its_mode_back(where):
    for number in count(1):
        plant = Bench.of() if where == "bench" else workshop.running(bus_type=FaultyBus)
        device = plant.simulation.device("DEV" if where == "bench" else "FV-1")
        plant.bus.sleep(120)
        device.block("RB").values["FEATURE_SEL"] &= ~Feature.OUTPUT_READBACK
        if where == "loop in Man":
            device.block("AO1").set_target(Mode.Man)
        plant.bus.sleep(3)
        before, found, dead = state(device), device.valve().position, kill_at(plant.bus, number)
        try:
            stroke(plant, f"{device.tag}.AO1", [60, 90], consent=Consent.ALLOW_MOVES)
        except Killed:
            plant.bus.fault = None
        if not dead:
            break
        plant.bus.sleep(20)
        is_moved = abs(device.valve().position - found) > 1
        assert left_behind(plant.session()) or (state(device) == before and not is_moved)
        change = plan_recovery(plant.session())
        assert not is_moved or EffectKind.MOVES in [effect.kind for effect in change.effects()]
        execute(change)
        plant.bus.sleep(120)
        assert (state(device), device.valve().position) == (before, pytest.approx(found, abs=0.5)), number
        assert not left_behind(plant.session())
    assert number > 4


def test_a_download_after_a_kill_says_that_the_valve_goes_back_and_closes_the_loop(loop):
    found = loop.simulation.device("FV-1").valve().position
    with pytest.raises(Killed):
        stroke(loop, "FY-1", consent=Consent.ALLOW_MOVES, on_sample=once_at(50, lambda: kill_at(loop.bus, 0)))
    loop.bus.fault = None
    change = loop.plan().change
    assert "FY-1 may move, because it goes back" in " ".join(effect.message for effect in change.effects())
    execute(change)
    loop.bus.sleep(120)
    assert loop.read("FY-1.MODE_BLK.ACTUAL") == ["Cas"] and not left_behind(loop.session())
    assert loop.simulation.device("FV-1").valve().position == pytest.approx(found, abs=0.5)


def test_a_cut_cable_names_what_is_left_and_recover_undoes_it(bench):
    before = state(bench.device)
    with pytest.raises(BusError, match=r"(?s)Left set: DEV\.AO1\.SP.*left set up to run alone"):
        stroke(bench, on_sample=once_at(50, lambda: bench.bus.cut_at(1)))
    bench.bus.fault = None
    execute(plan_recovery(bench.session()))
    assert (state(bench.device), bench.device.valve().position) == (before, 0)


def test_a_stopped_valve_of_a_loop_is_stroked_with_consent_and_stopped_again(loop):
    device = loop.simulation.device("FV-1")
    device.block("AO1").set_target(Mode.OOS)
    loop.bus.sleep(3)
    before, found = state(device), device.valve().position
    assert stroke(loop, "FY-1", [70], consent=Consent.ALLOW_MOVES).passed
    assert (state(device), device.valve().position) == (before, pytest.approx(found, abs=0.01))


def test_recover_leaves_a_valve_that_an_operator_has_moved_since_the_kill(loop):
    with pytest.raises(Killed):
        stroke(loop, "FY-1", consent=Consent.ALLOW_MOVES, on_sample=once_at(50, lambda: kill_at(loop.bus, 0)))
    loop.bus.fault = None
    loop.write("FY-1.SP.VALUE", 44)
    execute(plan_recovery(loop.session()))
    loop.bus.sleep(5)
    assert loop.simulation.device("FV-1").valve().position == 44


@pytest.mark.parametrize(
    "options",
    [{"steps": []}, {"steps": [101]}, {"steps": [math.nan]}, {"tolerance": 0}, {"timeout": math.inf}],
    ids=str,
)
def test_bad_options_are_refused(bench, options):
    with pytest.raises(InputError):
        stroke(bench, **options)


@pytest.mark.parametrize("text", ["0,12.5,100", "0, 12.5, 100", "0 12,5 100", "0%; 12,5 %; 100 %"])
def test_steps_are_read_as_people_type_them(text):
    assert parse_steps(text) == [0, 12.5, 100]
