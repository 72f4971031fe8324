import math
from dataclasses import replace
from datetime import date
from functools import partial

import pytest

from fbconfig.design import curves
from fbconfig.errors import CancelledError, FbconfigError, InputError, NoAnswerError, RefusedError
from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import execute
from fbconfig.online.download.instantiate import plan_delete_block, plan_instantiate
from fbconfig.online.download.recover import plan_recovery
from fbconfig.online.download.restore import latest_backup, plan_restore
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.characterizer import plan_curve, read_curve
from fbconfig.online.maintenance.loop_check import plan_loop_check
from fbconfig.online.maintenance.rerange import Range, plan_rerange
from fbconfig.online.maintenance.restart import RestartKind, plan_restart
from fbconfig.online.maintenance.tank_level import plan_tank_level
from fbconfig.online.maintenance.trim import plan_trim
from fbconfig.online.maintenance.trim_methods import TrimKind
from fbconfig.online.maintenance.write_lock import plan_write_lock
from fbconfig.progress import Progress
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator import Fault, SimBus
from tests.support import workshop
from tests.support.plants import library

SPHERE = curves.LevelFit((0, 0, 3, -2, 0, 0), [(50, 50)])


@pytest.fixture
def plant():
    return workshop.running()


def run(plant, plan, *arguments, consent=Consent.NONE, **keywords):
    """Performs it, sees that every mode is as before, and lets the project follow."""
    before = workshop.targets(plant)
    result = execute(plan(plant.session(), *arguments, **keywords), consent=consent)
    assert workshop.targets(plant).items() >= before.items()
    plant.segment = result.kept_in(replace(workshop.project(), segments=(plant.segment,)), "S-1").segments[0]
    return result


def test_lower_and_upper_trim_remove_a_sensor_s_error(plant):
    sensor = plant.simulation.device("FT-1").sensor(1)
    sensor.offset, sensor.gain = 1.5, 1.02
    sensor.hold(10)
    lower = run(plant, plan_trim, "FT-1", TrimKind.LOWER, 10, who="day shift", where="Bench 2")
    sensor.hold(90)
    run(plant, plan_trim, "FI-1", TrimKind.UPPER, 90, who="day shift", where="Bench 2")
    sensor.hold(50)
    assert plant.read("FT-1.TB1.PRIMARY_VALUE.VALUE") == pytest.approx(50, abs=1e-3)
    assert [plant.read(f"FT-1.TB1.{name}") for name in ("SENSOR_CAL_WHO", "SENSOR_CAL_LOC", "TRIM_MODE")] == [
        "day shift",
        "Bench 2",
        "Trim disable",
    ]
    assert plant.read("FT-1.TB1.SENSOR_CAL_DATE")[:4] in (str(date.today().year), str(date.today().year - 1))
    record = lower.record
    assert (record.kind, record.tag, record.who, record.result) == (
        "calibration",
        "FT-1",
        "day shift",
        "passed",
    )
    assert (record.details["as found"], record.details["as left"], record.details["where"]) == (
        11.7,
        10,
        "Bench 2",
    )
    assert "simulator" in record.details["bus"] and "60 s" in lower.notices[0]
    assert run(plant, plan_trim, "FT-1", TrimKind.RESET).rows[0]["as left"] == 52.5


@pytest.mark.parametrize("tag", ["FT-1", "LT-2", "FT-3"])
def test_zero_trim_in_each_vendor_s_way(plant, tag):
    sensor = plant.simulation.device(tag).sensor(1)
    sensor.hold(0)
    sensor.offset = 0.02
    result = run(plant, plan_trim, tag, TrimKind.ZERO, who="Zoë")
    assert result.passed and result.rows == [{"reference": 0, "as found": 0.02, "as left": 0}]
    assert result.record.who == "Zoë"


def test_doubtful_trims_are_refused_and_write_nothing(plant):
    device = plant.simulation.device("FT-1")
    device.sensor(1).hold(30)
    writes = plant.bus.writes
    for kind, value, cause in (
        (TrimKind.ZERO, None, "30 % of its span"),
        (TrimKind.UPPER, 5000, "outside the sensor's range"),
        (TrimKind.UPPER, 0.001, "must be at least"),
        (TrimKind.UPPER, None, "needs the value"),
    ):
        with pytest.raises(FbconfigError, match=cause):
            run(plant, plan_trim, "FT-1", kind, value)
    with pytest.raises(RefusedError, match="has no CAL_POINT_LO"):
        run(plant, plan_trim, "FV-1", TrimKind.ZERO)
    device.plant(Fault.SENSOR_FAILURE)
    with pytest.raises(RefusedError, match="sensor failure"):
        run(plant, plan_trim, "FT-1", TrimKind.LOWER, 30)
    assert plant.bus.writes == writes


def test_a_trim_that_the_st_700_rejects_leaves_its_point(plant):
    point, before = plant.read("LT-2.TB1.CAL_POINT_HI"), workshop.targets(plant)
    plant.simulation.device("LT-2").sensor(1).hold(point * 0.6)
    with pytest.raises(RefusedError, match="CAL_STATUS is Failed"):
        run(plant, plan_trim, "LT-2", TrimKind.UPPER, point * 0.9, large=True)
    assert (plant.read("LT-2.TB1.CAL_POINT_HI"), workshop.targets(plant)) == (point, before)


def test_rerange_changes_device_and_project_alike(plant):
    wanted = ("FI-1", Range(0, 80), Range(high=200))
    warnings = plan_rerange(plant.session(), *wanted).warnings
    assert "HI_LIM stays at 220" in warnings[0] and "FIC-1.PV_SCALE stays 0 to 250" in warnings[1]
    result = run(plant, plan_rerange, *wanted, consent=Consent.ALLOW_MOVES)
    assert result.record.details["XD_SCALE"] == "0 to 100 kPa -> 0 to 80 kPa"
    assert (plant.read("FI-1.OUT_SCALE.EU_100"), plant.read("FI-1.MODE_BLK.ACTUAL")) == (200, ["Auto"])
    assert plant.compare() == []


def test_with_l_type_direct_both_scales_follow(plant):
    run(plant, plan_rerange, "LI-2", Range(10, 90), Range())
    assert plant.read("LI-2.OUT_SCALE") == plant.read("LI-2.XD_SCALE") | {"EU_0": 10}
    for name, measured, output, cause in (
        ("LI-2", Range(), Range(0, 5), "L_TYPE Direct"),
        ("LI-2", Range(0, 5, "bar"), Range(), "would stay out of service"),
        ("FI-1", Range(0, 5, "MPa"), Range(), "beyond the sensor"),
        ("FI-1", Range(unit="bar"), Range(), "both ends"),
        ("FI-1", Range(high=0), Range(), "two different ends"),
        ("FIC-1", Range(0, 5), Range(), "of kind PID"),
    ):
        with pytest.raises(FbconfigError, match=cause):
            plan_rerange(plant.session(), name, measured, output)


def test_a_loop_check_passes_and_moves_no_valve(plant):
    plant.write("FIC-1.CONTROL_OPTS", ["Bit 1"])  # the setpoint tracks the measurement in Man
    plant.bus.sleep(200)
    valve, positions = plant.simulation.device("FV-1").valve("AO1"), []
    session = Session(GuardedBus(plant.bus), library())
    result = execute(plan_loop_check(session, "FI-1"), Progress(lambda *_: positions.append(valve.position)))
    assert (result.passed, result.record.kind, result.record.result) == (True, "loop check", "passed")
    assert [row["FIC-1.IN"] for row in result.rows] == pytest.approx([0, 125, 176.78, 216.51, 250], abs=1.25)
    plant.bus.sleep(3)
    assert max(abs(each - valve.position) for each in positions) < 1
    assert [
        plant.read(name) for name in ("FIC-1.SP.VALUE", "FIC-1.MODE_BLK.ACTUAL", "FT-1.RB.SIM_ENABLE_MSG")
    ] == [100, ["Auto"], ""]
    assert plant.read("FI-1.SIMULATE.ENABLE_DISABLE") == "Disabled"


def test_a_loop_check_fails_on_a_wrong_scale_or_a_dead_wire(plant):
    plant.write("FI-1.OUT_SCALE.EU_100", 200, Consent.ALLOW_MOVES)
    plant.bus.sleep(3)
    result = run(plant, plan_loop_check, "FI-1", [0, 100])
    assert (result.passed, result.record.result) == (False, "failed")
    assert result.rows[0]["result"] == "pass" and result.rows[1]["result"].endswith("not 250")
    assert result.rows[1]["FI-1.OUT"] == pytest.approx(200, abs=0.2)
    plant.simulation.device("FV-1").set_power(False)
    plant.bus.sleep(10)
    assert "FIC-1.IN is not on the bus" in run(plant, plan_loop_check, "FI-1", [0]).text


def test_a_discrete_input_needs_the_jumper(plant):
    with pytest.raises(RefusedError, match="simulate jumper"):
        run(plant, plan_loop_check, "ZS-1")
    plant.simulation.device("FV-1").simulate_jumper = True
    result = run(plant, plan_loop_check, "ZS-1")
    assert result.passed and [row["ZS-1.OUT_D"] for row in result.rows] == [1, 0]


def test_restarts_keep_the_loop_and_defaults_can_be_undone(plant):
    for kind in (RestartKind.RESOURCE, RestartKind.PROCESSOR):
        assert "has restarted" in run(plant, plan_restart, "FT-1", kind).text
        plant.bus.sleep(3)
        assert plant.read("FIC-1.MODE_BLK.ACTUAL") == ["Auto"]
    assert "fail position" in plan_restart(plant.session(), "FV-1", RestartKind.PROCESSOR).risks[0]
    result = execute(plan_restart(plant.session(), "FT-1", RestartKind.DEFAULTS))
    assert plant.block("FI-1")["HI_LIM"] == math.inf and result.record.kind == "commissioning"
    session = plant.session()
    execute(plan_restore(session, latest_backup(session)).change)
    assert plant.compare() == []


def test_write_lock(plant):
    assert run(plant, plan_write_lock, "FV-1", True).text.endswith("is on.")
    with pytest.raises(RefusedError, match="write-locked"):
        plant.write("FIC-1.GAIN", 2)
    with pytest.raises(RefusedError, match="write-locked"):
        plan_restart(plant.session(), "FV-1", RestartKind.DEFAULTS)
    assert "already" in run(plant, plan_write_lock, "FV-1", True).text
    run(plant, plan_write_lock, "FV-1", False)
    plant.write("FIC-1.GAIN", 2)
    plant.simulation.device("LT-2").write_jumper = True
    with pytest.raises(RefusedError, match="jumper"):
        run(plant, plan_write_lock, "LT-2", False)


def test_the_st_700_takes_two_instances_at_a_time(plant):
    for kind in ("ai", "AI"):
        run(plant, plan_instantiate, "LT-2", kind)
    assert {"AI2", "AI3"} <= plant.segment.devices[2].blocks.keys() and plant.compare() == []
    for plan, arguments, cause in (
        (plan_instantiate, ("LT-2", "IS"), "at most 2"),
        (plan_instantiate, ("LT-2", "PID"), "It can: AI, IS, SC"),
        (plan_instantiate, ("FT-1", "AI"), "no block that it can instantiate"),
        (plan_delete_block, ("LI-2",), "permanent"),
        (plan_delete_block, ("LT-2.AI2",), "Delete LT-2.AI3 first"),
    ):
        with pytest.raises(FbconfigError, match=cause):
            plan(plant.session(), *arguments)
    plant.segment = execute(plan_delete_block(plant.session(), "LT-2.AI3")).edit(plant.segment)
    assert "AI3" not in plant.session().device("LT-2").blocks | dict(plant.segment.devices[2].blocks)


def test_what_is_assumed_does_not_go_to_real_hardware(plant):
    plant.bus.simulated = False
    with pytest.raises(RefusedError, match="assumed"):
        plan_instantiate(plant.session(), "LT-2", "AI")
    assert plan_instantiate(plant.session(), "LT-2", "AI", allow_assumed=True).warnings
    with pytest.raises(RefusedError, match="real hardware"):
        plan_trim(plant.session(), "FT-1", TrimKind.ZERO)


def test_polynomial_and_curve_give_the_tank_s_volume(plant):
    fit = curves.fit_level(curves.shape_points("sphere", curves.FIT_POINTS))
    run(plant, plan_tank_level, "LT-2", fit, Range(0, 80))
    run(plant, plan_curve, "LY-2", [(0, 0), (31.25, 10), (100, 100)])
    plant.simulation.device("LT-2").sensor(1).hold(20)
    plant.bus.sleep(30)
    assert plant.read("LI-2.OUT.VALUE") == pytest.approx(15.625, abs=0.01)
    assert plant.read("LY-2.OUT_1.VALUE") == pytest.approx(5, abs=0.01)
    assert plant.read("LY-2.CURVE_X")[2:4] == [100, math.inf]
    assert read_curve(plant.session(), "LY-2")[1] == (31.25, 10) and plant.compare() == []
    plant.write("LY-2.SWAP_2", "Swap")
    with pytest.raises(RefusedError, match="backwards"):
        plan_curve(plant.session(), "LY-2", [(0, 0), (1, 5), (2, 3)])
    with pytest.raises(InputError, match="must rise"):
        plan_curve(plant.session(), "LY-2", [(1, 0), (1 + 1e-9, 5)])


def test_a_controller_that_falls_silent_is_named_and_the_simulation_ends(plant):
    def pull_the_plug(_, done, *__):
        if done == 1:
            plant.simulation.device("FV-1").set_power(False)

    with pytest.raises(NoAnswerError, match="Left in Man, as far as is known: FIC-1, FY-1"):
        execute(plan_loop_check(plant.session(), "FI-1"), Progress(pull_the_plug))
    assert plant.block("FI-1")["SIMULATE"]["ENABLE_DISABLE"] == 1


class Flaky(SimBus):
    """Calls `trouble` at one write."""

    countdown, trouble = 0, None

    def write(self, *arguments):
        self.countdown -= 1
        if self.countdown == 0:
            self.trouble()
        super().write(*arguments)


def refuse(_):
    raise DeviceError.of(Refusal.HARDWARE_FAULT)


def stay_silent(_):
    raise NoAnswerError("No answer.")


PLANS = {
    "trim": lambda session: plan_trim(session, "FT-1", TrimKind.RESET),
    "rerange": lambda session: plan_rerange(session, "FI-1", Range(0, 80), Range(0, 200)),
    "loop check": lambda session: plan_loop_check(session, "FI-1", [50]),
    "polynomial": lambda session: plan_tank_level(session, "LT-2", SPHERE, Range(0, 9)),
    "curve": lambda session: plan_curve(session, "LY-2", [(0, 3), (9, 9)]),
}


@pytest.mark.parametrize("name", PLANS)
def test_trouble_at_any_write_leaves_the_modes_or_says_which_it_left(name):
    plant, failures = workshop.running(bus_type=Flaky), 0
    before = workshop.targets(plant)
    for place in range(1, 20):
        for trouble in (refuse, stay_silent, Progress.cancel):
            progress, change = Progress(), PLANS[name](plant.session())
            plant.bus.countdown, plant.bus.trouble = place, partial(trouble, progress)
            try:
                execute(change, progress, Consent.ALLOW_MOVES)
                message = ""
            except FbconfigError as error:
                message, failures = str(error), failures + 1
                assert isinstance(error, CancelledError) == (trouble is Progress.cancel)
            reached, plant.bus.countdown = plant.bus.countdown <= 0, 0
            is_simulated = plant.block("FI-1")["SIMULATE"]["ENABLE_DISABLE"] == 2
            if is_simulated or workshop.targets(plant) != before:
                assert "`fbconfig recover` puts that back" in message and trouble is refuse
                execute(plan_recovery(plant.session()))
            assert workshop.targets(plant) == before
            assert plant.block("FI-1")["SIMULATE"]["ENABLE_DISABLE"] == 1
        if not reached:
            break
    assert failures >= 3


def scales(plant):
    return [dict(plant.block("FI-1")[name]) for name in ("XD_SCALE", "OUT_SCALE")]


def test_settings_that_belong_together_are_undone_together():
    plant = workshop.running(bus_type=Flaky)
    before, progress = scales(plant), Progress()
    for trouble in (refuse, Progress.cancel):  # at OUT_SCALE, which follows two modes and XD_SCALE
        plant.bus.countdown, plant.bus.trouble = 4, partial(trouble, progress)
        with pytest.raises(RefusedError, match="FI-1 has its old values"):
            execute(PLANS["rerange"](plant.session()), progress, Consent.ALLOW_MOVES)
        assert scales(plant) == before
