"""Methods on the simulator, in loops that run."""

from dataclasses import replace
from functools import cache

import pytest

from fbconfig.design.rules import Rules
from fbconfig.errors import BusError, CancelledError, RefusedError
from fbconfig.library.store.library import Library
from fbconfig.online.change.effects import Consent, WouldMoveError
from fbconfig.online.change.executor import execute
from fbconfig.online.download.plan import plan_download
from fbconfig.online.download.recover import plan_recovery
from fbconfig.online.live import audit
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.online.methods.dialogue import Answers
from fbconfig.online.methods.plan import plan_method
from fbconfig.project.resolve import resolve
from fbconfig.project.storage.text import loads
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.standard import WriteLock
from fbconfig_drivers.simulator import SimulatedSegment
from fbconfig_drivers.simulator.device.faults import Fault
from tests.support import workshop
from tests.support.faulty import FaultyBus, PretendingBus
from tests.support.methods import POSITIONER, SAMPLE_KEY, positioner_files, sample_files
from tests.support.plants import Plant, library

LOOP = (
    workshop.TEXT[: workshop.TEXT.index('[[segments.devices]]\ntag = "LT-2"')]
    + """
[[segments.loops]]
name = "F-1"
blocks = ["FI-1", "FIC-1", "FY-1"]
links = ["FI-1.OUT -> FIC-1.IN", "FIC-1.OUT -> FY-1.CAS_IN", "FY-1.BKCAL_OUT -> FIC-1.BKCAL_IN"]
"""
)
CASCADE = Mode.Cas | Mode.Auto


class User(Answers):
    """Does something to the plant when a text is shown."""

    def __init__(self, answers=(), cue="", then=None):
        super().__init__(answers)
        self.cue, self.then, self.has_cancelled = cue, then, False

    def show(self, message):
        if self.then and self.cue in message.text:
            then, self.then = self.then, None
            then()

    def check(self):
        if self.has_cancelled:
            raise CancelledError("It was cancelled.")


class Loop:
    def __init__(self, transmitter="594543/0003/020201", types=None, text=LOOP, bus_type=FaultyBus):
        self.library = types or library()
        self.segment = loads(text.replace("594543/0003/020201", transmitter), "loop.toml").segments[0]
        self.resolved = resolve(self.segment, self.library)
        self.bus = bus_type(SimulatedSegment(self.resolved))
        execute(plan_download(self.session(), self.resolved, Rules()).change)
        self.bus.sleep(60)
        self.positioner, self.transmitter = (self.bus.segment.device(tag) for tag in ("FV-1", "FT-1"))
        self.valve = self.positioner.valve()
        self.before = self.targets()

    def session(self, visitor=False):
        return Session(GuardedBus(self.bus, visitor), self.library, self.resolved)

    def plan(self, name, user=None, block="FV-1.TB1", **options):
        session = self.session(**options)
        return plan_method(session, session.block(block), name, user or User(["ok"]))

    def run(self, name, user=None, consent=Consent.ALLOW_MOVES, **options):
        return execute(self.plan(name, user, **options), consent=consent)

    def follow_valve(self):
        """Return a set that gets every position which the valve takes from now on."""
        seen, move = set(), self.valve.move
        self.valve.move = lambda position: (move(position), seen.add(position))
        return seen

    def targets(self):
        return {
            f"{device.tag}.{block.type.slot}": block.values["MODE_BLK"]["TARGET"]
            for device in self.bus.segment.devices
            for block in device.blocks
        }

    def changed(self):
        return {name: target for name, target in self.targets().items() if target != self.before[name]}


@pytest.fixture
def loop():
    return Loop()


def values(result):
    return {row["name"]: (row["as found"], row["as left"]) for row in result.record.details["values"]}


def test_the_travel_calibration_strokes_the_valve_and_the_loop_goes_on(loop):
    start, seen = loop.valve.position, loop.follow_valve()
    logged = len(audit.read_log())
    result = loop.run("travel_calibration")
    assert {0, 100} < seen
    assert result.passed
    assert "The stops are at 11.5 % and 88.2 %" in result.outcome.shown[-1]
    assert values(result)["STOP_OPEN"] == (0, 88.25)
    assert values(result)["MODE_BLK.TARGET"] == (["Auto"], ["Auto"])
    assert (result.record.kind, result.record.result) == ("method", "finished")
    assert "FV-1.TB1.TRAVEL_CAL_COMMAND" in [record.what for record in audit.read_log()[logged:]]
    loop.bus.sleep(90)
    assert loop.changed() == {}
    assert loop.positioner.block("AO1").actual == Mode.Cas
    assert loop.valve.position == pytest.approx(start, abs=1)
    assert not plan_recovery(loop.session()).steps


def test_nothing_is_written_without_consent_or_for_a_visitor(loop):
    loop.bus.written.clear()
    with pytest.raises(WouldMoveError, match=r"FY-1 may move.*Travel calibration"):
        loop.run("travel_calibration", consent=Consent.NONE)
    with pytest.raises(WouldMoveError, match="can move it in any mode"):
        loop.run("travel_calibration", consent=Consent.LEAVE_MANUAL)
    with pytest.raises(RefusedError, match="visitor"):
        loop.plan("travel_calibration", visitor=True)
    assert loop.bus.written == []


def test_a_cancel_in_mid_stroke_stops_the_valve(loop):
    user = User(["ok"], "Opening", lambda: setattr(user, "has_cancelled", True))
    result = loop.run("travel_calibration", user)
    assert (result.outcome.word, result.outcome.shown[-1]) == ("aborted", "The calibration is stopped.")
    assert values(result)["TRAVEL_CAL_STATE"] == ("Never run", "Stopped")
    assert "STOP_OPEN" not in values(result)
    assert loop.changed() == {}


def test_a_stuck_valve_fails_the_calibration(loop):
    loop.positioner.plant(Fault.STUCK_VALVE)
    result = loop.run("travel_calibration")
    assert "The stops were not found" in result.text
    assert loop.changed() == {}


def test_an_operator_who_takes_the_valve_back_aborts_the_method(loop):
    result = loop.run(
        "travel_calibration",
        User(["ok"], "Closing", lambda: loop.positioner.block("AO1").set_target(CASCADE)),
    )
    assert "Someone has put FY-1 in Cas" in result.outcome.reason
    assert values(result)["TRAVEL_CAL_STATE"][1] == "Stopped"
    assert loop.changed() == {}


def test_recover_puts_the_modes_back_after_the_host_is_cut_off(loop):
    with pytest.raises(BusError, match="aborted") as failure:
        loop.run("travel_calibration", User(["ok"], "Opening", lambda: loop.bus.cut_at(1)))
    assert failure.value.details["outcome"] == "aborted"
    loop.bus.fault = None
    assert loop.changed() == {"FV-1.TB1": Mode.OOS, "FV-1.AO1": Mode.Man}
    execute(plan_recovery(loop.session()))
    assert loop.changed() == {}


METHODS = """
METHOD look { DEFINITION { display_message("%{BLOCK.BLOCK_TAG} %{PARAM.TRAVEL_CAL_STATE}", 0, 0, 0); } }
METHOD stop { DEFINITION {
    PARAM.MODE_BLK.TARGET = 0x80; send_all_values(); get_acknowledgement("Now", 0, 0, 0);
} }
METHOD careless { DEFINITION {
    PARAM.TRAVEL_CAL_COMMAND = 1; send_all_values(); display_message("Done", 0, 0, 0);
} }
METHOD pretend { DEFINITION {
    __analog_output_block[0].PARAM.SIMULATE.SIMULATE_VALUE = 7;
    __analog_output_block[0].PARAM.SIMULATE.ENABLE_DISABLE = 2;
    send_all_values(); get_acknowledgement("Now", 0, 0, 0);
} }
METHOD hidden { VALIDITY IF (PARAM.MODE_BLK.TARGET & 0x80) { TRUE; } ELSE { FALSE; } DEFINITION { } }
"""


@cache
def careless_library():
    return Library({POSITIONER: positioner_files(METHODS)})


@pytest.fixture
def careless():
    return Loop(types=careless_library(), text=LOOP.replace("FFFFFF/0001/010101", POSITIONER))


def test_a_method_that_only_reads_needs_no_consent_even_of_a_visitor(careless):
    careless.positioner.block("TB1").tag = "XD-1"
    careless.bus.written.clear()
    assert careless.run("look", consent=Consent.NONE, visitor=True).outcome.shown == ["XD-1 Never run"]
    assert careless.bus.written == []
    with pytest.raises(RefusedError, match="with the present MODE_BLK"):
        careless.plan("hidden")


def test_a_refused_write_fails_the_run_though_the_method_says_done(careless):
    result = careless.run("careless")
    assert (result.outcome.word, result.passed, result.record.result) == (
        "finished",
        False,
        "finished with errors",
    )
    assert "wrong mode" in result.outcome.shown[0]


def test_a_write_lock_is_warned_of_and_its_refusals_are_shown(careless):
    careless.positioner.resource.values["WRITE_LOCK"] = WriteLock.LOCKED
    assert "FV-1 is write-locked" in careless.plan("stop").warnings[0]
    assert "write-locked" in careless.run("stop").outcome.problems[0]
    assert careless.changed() == {}
    assert not plan_recovery(careless.session()).steps


def test_a_mode_is_put_back_after_an_abort_and_stays_after_a_finish(careless):
    assert careless.run("stop", User(["cancel"])).outcome.word == "aborted"
    assert careless.changed() == {}
    careless.bus.sleep(30)
    notices = " ".join(careless.run("stop").notices)
    assert "has left FV-1.TB1.MODE_BLK.TARGET at OOS" in notices
    assert "Left in Man" in notices
    assert careless.changed()["FV-1.TB1"] == Mode.OOS
    assert careless.changed()["FV-1.AO1"] == Mode.Man


def test_recover_ends_a_simulation(careless):
    careless.positioner.simulate_jumper = True
    simulate = careless.positioner.block("AO1").raw
    with pytest.raises(BusError):
        careless.run("pretend", User([], "Now", lambda: careless.bus.cut_at(0)))
    careless.bus.fault = None
    assert simulate["SIMULATE"]["ENABLE_DISABLE"] == 2
    execute(plan_recovery(careless.session()))
    assert (simulate["SIMULATE"]["ENABLE_DISABLE"], careless.changed()) == (1, {})


ST700 = "48574C/0003/010201"
IN_INCHES = LOOP.replace('"kPa"', "1146")


def test_a_transmitter_is_corrected_while_its_valve_stands_still():
    loop = Loop(ST700, text=IN_INCHES)
    sensor, start, seen = loop.transmitter.sensor(1), loop.valve.position, loop.follow_valve()
    sensor.offset = 0.4
    user = User(["ok", "ok"], "Join the high", lambda: sensor.hold(0))
    result = loop.run("Zero correct", user, Consent.LEAVE_MANUAL, block="FT-1.TB1")
    assert result.passed
    assert values(result)["PRIMARY_VALUE.VALUE"][1] == sensor.reading == 0
    assert max(abs(position - start) for position in seen) <= 1
    assert loop.changed() == {"FV-1.AO1": Mode.Man}


@pytest.fixture
def bench():
    plant = Plant.fresh(replace(workshop.project().segments[0], loops=()), FaultyBus)
    return plant, plant.simulation.device("LT-2").sensor(1)


def on_bench(plant, name, *answers):
    session = plant.session()
    return execute(plan_method(session, session.block("LT-2.TB1"), name, Answers(answers)))


def test_at_the_bench_no_consent_is_needed_but_the_plan_says_that_the_valve_moves(bench):
    session = bench[0].session()
    change = plan_method(session, session.block("FV-1.TB1"), "travel_calibration", Answers(["ok"]))
    assert [(e.where, e.kind) for e in change.effects()] == [("FV-1.TB1", "stops"), ("FV-1.AO1", "moves")]
    assert execute(change).passed


def test_the_st700s_corrections_at_the_bench(bench):
    plant, sensor = bench
    sensor.gain, sensor.offset = 1.01, 0.5
    sensor.hold(10)
    assert values(on_bench(plant, "lrv_correct", "10", "ok", "ok"))["CAL_POINT_LO"] == (0, 10)
    sensor.hold(200)
    found, left = values(on_bench(plant, "urv_correct", "200", "ok", "ok"))["PRIMARY_VALUE.VALUE"]
    assert (found, left) == pytest.approx((201.9, 200))
    sensor.hold(100)
    assert sensor.reading == pytest.approx(100)
    assert on_bench(plant, "corrects_reset", "ok", "ok").passed
    assert sensor.reading == pytest.approx(101.5)


def test_a_correction_with_the_wrong_pressure_leaves_all_as_it_was(bench):
    plant, sensor = bench
    sensor.hold(20)
    result = on_bench(plant, "urv_correct", "300", "ok", "ok")
    assert "made no correction" in result.text
    assert values(result)["CAL_POINT_HI"] == (100, 100)
    assert (sensor.reading, plant.read("LT-2.TB1.MODE_BLK.TARGET")) == (20, ["Auto"])


def test_assumed_parameters_refuse_the_method_on_real_hardware_before_it_starts():
    plant = Plant.fresh(workshop.project().segments[0], PretendingBus)
    with pytest.raises(RefusedError, match="not written to real hardware"):
        on_bench(plant, "zero_correct", "ok")
    assert plant.bus.written == []


@pytest.fixture
def sample():
    text = LOOP.replace("HI_LIM = 220.0", "[segments.devices.blocks.TB1]\nAPPLICATION = 0")
    return Loop(SAMPLE_KEY, Library({SAMPLE_KEY: sample_files(".ff5", ".sy5")}), text)


def test_the_project_gets_what_a_method_changed_of_its_settings(sample):
    sample.transmitter.block("TB1").set_target(Mode.OOS)
    result = sample.run("setup_wizard", User(["3", "60", "1"]), block="FT-1.TB1")
    assert result.passed, result.text
    kept = resolve(result.edit(sample.segment), sample.library).devices[0].blocks["TB1"]
    assert kept.settings == {"APPLICATION": 2}


def test_the_valve_is_held_while_a_method_restarts_its_transmitter(sample):
    start, seen = sample.valve.position, sample.follow_valve()
    result = sample.run("restart_device", User(["1"]), block="FT-1.RB")
    sample.bus.sleep(20)
    assert result.passed
    assert max(abs(position - start) for position in seen) <= 1
    assert (sample.changed(), sample.positioner.block("AO1").actual) == ({}, Mode.Cas)
