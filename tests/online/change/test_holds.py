"""Holding and releasing a running loop, where the order of the steps or an operator's timing matters."""

from dataclasses import replace

import pytest

from fbconfig.errors import BusError, RefusedError
from fbconfig.online.change.effects import Consent, EffectKind
from fbconfig.online.change.executor import execute
from fbconfig.online.change.left_over import left_behind
from fbconfig.online.download.plan import Scope
from fbconfig.online.download.recover import plan_recovery
from fbconfig.online.download.restore import latest_backup, plan_restore
from fbconfig.online.maintenance.loop_check import plan_loop_check
from fbconfig.online.maintenance.restart import RestartKind, plan_restart
from fbconfig.project.lookup import with_block
from fbconfig.project.model import Block
from fbconfig.protocol.datatypes import Mode
from tests.support.faulty import FaultyBus
from tests.support.plants import Plant, cascade, with_values, without_loop

TRACKING = {"PIC-2.CONTROL_OPTS": ["SP tracks PV in LO/IMan"]}
WIDER_SIGNAL = dict.fromkeys(
    ("PIC-2.OUT_SCALE.EU_100", "PY-2.PV_SCALE.EU_100", "PIC-2.OUT_HI_LIM", "PY-2.SP_HI_LIM"), 200
)


def running(values=None):
    """The loop P-2, at rest with its valve 60% open."""
    segment = without_loop(cascade().segments[0], "L-1")
    segment = with_values(replace(segment, devices=segment.devices[3:]), values or {})
    plant = Plant.running(segment, bus_type=FaultyBus)
    plant.bus.sleep(90)
    return plant


def block(plant, name):
    place = plant.resolved.blocks[name]
    return plant.simulation.device(place.device.tag).block(place.slot)


def targets(plant):
    return [Mode(block(plant, name).target) for name in ("PI-2", "PIC-2", "PY-2")]


def position(plant):
    plant.bus.sleep(90)
    return pytest.approx(plant.simulation.device("PV-2").valve().position, abs=0.1)


def once(plant, condition, action):
    """Act before the first request at which the condition holds."""

    def fault(*_):
        if condition():
            plant.bus.fault = None
            action()

    plant.bus.fault = fault


def cut_when(plant, condition, work):
    once(plant, condition, lambda: plant.bus.cut_at(0))
    with pytest.raises(BusError):
        work()
    plant.bus.fault = None


def is_held(plant):
    return lambda: block(plant, "PY-2").target == Mode.Man


def test_a_controller_stops_before_its_source_so_that_it_sheds_no_mode():
    plant = running({"PIC-2.STATUS_OPTS": ["Target Man if IN bad"]})
    plant.set({"PI-2.OUT_SCALE.DECIMAL": 3, "PIC-2.PV_SCALE.DECIMAL": 3})
    seen = set()
    plant.bus.fault = lambda *_: seen.add(tuple(targets(plant)[:2]))
    plant.download()
    assert (Mode.OOS, Mode.OOS) in seen
    assert (Mode.OOS, Mode.Auto) not in seen


def test_a_man_that_the_operator_chooses_just_before_the_hold_stays():
    plant = running(TRACKING | {"PIC-2.STATUS_OPTS": ["Target Man if IN bad"]})
    once(plant, is_held(plant), lambda: block(plant, "PIC-2").set_target(Mode.Man))
    with pytest.raises(RefusedError, match="Someone has put PIC-2 in Man"):
        plant.write("PI-2.OUT_SCALE.DECIMAL", 3)
    assert targets(plant) == [Mode.Auto, Mode.Man, Mode.Cas]


def test_a_setpoint_that_is_entered_just_before_it_tracks_is_kept():
    plant = running(TRACKING)
    once(plant, is_held(plant), lambda: plant.block("PIC-2")["SP"].update(VALUE=40.0))
    plant.write("PI-2.OUT_SCALE.DECIMAL", 3)
    assert (plant.read("PIC-2.SP.VALUE"), position(plant)) == (40, 40)


def test_a_setpoint_that_is_entered_between_two_holds_is_kept():
    plant = running({"PIC-2.CONTROL_OPTS": ["SP tracks PV in Man"]})
    plant.simulation.device("PT-2").simulate_jumper = True
    pid = block(plant, "PIC-2")
    once(plant, lambda: pid.actual == Mode.IMan, lambda: pid.values["SP"].update(VALUE=40.0))
    execute(plan_loop_check(plant.session(), "PI-2"))
    assert position(plant) == 40


def test_a_slave_that_is_closed_on_a_simulated_value_leaves_its_valve_in_man():
    plant = Plant.running(
        with_values(cascade().segments[0], {"FIC-1.CONTROL_OPTS": ["SP tracks PV in Man"]}),
        bus_type=FaultyBus,
    )
    plant.bus.sleep(200)
    plant.simulation.device("FT-1").simulate_jumper = True
    slave = block(plant, "FIC-1")
    once(plant, lambda: slave.values["SP"]["VALUE"] < 10, lambda: slave.set_target(Mode.Cas | Mode.Auto))
    with pytest.raises(RefusedError, match="FY-1 is left in Man"):
        execute(plan_loop_check(plant.session(), "FI-1"))
    assert plant.block("FY-1")["OUT"]["VALUE"] == pytest.approx(40, abs=0.5)


def test_a_controller_in_man_keeps_its_setpoint_through_a_hold():
    plant = running(TRACKING)
    plant.write("PIC-2.MODE_BLK.TARGET", ["Man"])
    plant.write("PIC-2.SP.VALUE", 25.0)
    plant.write("PIC-2.PV_SCALE.DECIMAL", 3)
    assert (position(plant), plant.read("PIC-2.SP.VALUE")) == (60, 25)


def test_a_setpoint_that_tracked_a_simulated_value_does_not_reach_the_valve():
    plant = running({"PIC-2.CONTROL_OPTS": ["SP tracks PV in Man"]})
    plant.simulation.device("PT-2").simulate_jumper = True
    plant.write("PIC-2.MODE_BLK.TARGET", ["Man"])
    pid = block(plant, "PIC-2")
    once(plant, lambda: pid.values["SP"]["VALUE"] == 0, lambda: pid.set_target(Mode.Auto))
    with pytest.raises(RefusedError, match="Someone has put PIC-2 in Auto"):
        execute(plan_loop_check(plant.session(), "PI-2"))
    assert (position(plant), targets(plant)) == (60, [Mode.Auto, Mode.Auto, Mode.Cas])


@pytest.mark.parametrize("way", ["recover", "download"])
def test_a_valve_held_by_a_download_that_stopped_nothing_yet_is_released(way):
    plant = running()
    plant.set({"PI-2.OUT_SCALE.DECIMAL": 3})
    cut_when(plant, is_held(plant), plant.download)
    if way == "recover":
        execute(plan_recovery(plant.session()))
    else:
        plant.download(Scope(devices=("PT-2",)))
    assert (targets(plant), left_behind(plant.session())) == ([Mode.Auto, Mode.Auto, Mode.Cas], [])


def test_a_controller_that_was_put_back_before_a_cut_is_the_operators_again():
    plant = running({"PIC-2.STATUS_OPTS": ["Target Man if IN bad"]})
    modes = []

    def is_back_for_a_while():
        modes.append(block(plant, "PIC-2").target)
        return Mode.Man in modes and modes[-4:] == [Mode.Auto] * 4

    cut_when(plant, is_back_for_a_while, lambda: plant.write("PI-2.OUT_SCALE.DECIMAL", 3))
    block(plant, "PIC-2").set_target(Mode.Man)
    execute(plan_recovery(plant.session()))
    assert targets(plant) == [Mode.Auto, Mode.Man, Mode.Cas]


def test_a_controller_whose_turn_had_not_come_at_a_cut_is_still_the_operators():
    plant = running({"PIC-2.STATUS_OPTS": ["Target Man if IN bad"]})
    cut_when(plant, is_held(plant), lambda: plant.write("PI-2.OUT_SCALE.DECIMAL", 3))
    block(plant, "PIC-2").set_target(Mode.Man)
    execute(plan_recovery(plant.session()))
    assert targets(plant) == [Mode.Auto, Mode.Man, Mode.Cas]


def test_a_valve_that_is_cut_off_between_two_held_modes_stays_in_the_journal():
    plant = running({"PY-2.IO_OPTS": ["Fault state to value"]})
    cut_when(plant, is_held(plant), lambda: plant.write("PY-2.PV_SCALE.DECIMAL", 3))
    assert left_behind(plant.session()) == ["PY-2 is held in Man, and belongs in Cas."]


def test_a_controller_that_moves_after_a_cut_takes_the_mode_that_it_has_by_then():
    plant = running()
    old, controller = block(plant, "PIC-2"), plant.resolved.blocks["PIC-2"].block
    plant.segment = with_block(with_block(plant.segment, "PV-2", "PID1", Block()), "PT-2", "PID1", controller)
    cut_when(plant, lambda: block(plant, "PY-2").target == Mode.OOS, plant.download)
    old.set_target(Mode.Man)
    plant.download()
    assert (targets(plant), position(plant)) == ([Mode.Auto, Mode.Man, Mode.Cas], 60)


def test_a_controller_that_was_closed_on_a_forgotten_simulation_does_not_move_the_valve():
    plant = running({"PIC-2.CONTROL_OPTS": ["SP tracks PV in Man"]})
    plant.simulation.device("PT-2").simulate_jumper = True
    pid, check = block(plant, "PIC-2"), plan_loop_check(plant.session(), "PI-2")
    cut_when(plant, lambda: pid.values["SP"]["VALUE"] == 0, lambda: execute(check))
    pid.set_target(Mode.Auto)
    execute(plan_recovery(plant.session()))
    assert (position(plant), pid.target) == (60, Mode.Auto)


@pytest.mark.parametrize("is_cut_again", [False, True])
def test_a_valve_is_not_released_to_a_half_written_controller_that_someone_has_started(is_cut_again):
    plant = running()
    in_kpa = {"EU_100": 1600, "EU_0": 0, "UNITS_INDEX": "kPa"}
    plant.set({"PI-2.OUT_SCALE": in_kpa, "PIC-2.PV_SCALE": in_kpa, "PIC-2.SP_HI_LIM": 1600})
    cut_when(plant, lambda: plant.block("PIC-2")["PV_SCALE"]["EU_100"] == 1600, plant.download)
    block(plant, "PIC-2").set_target(Mode.Auto)
    if is_cut_again:
        rerun, written = plant.plan().change, len(plant.bus.written)
        cut_when(
            plant, lambda: len(plant.bus.written) > written, lambda: execute(rerun, None, Consent.ALLOW_MOVES)
        )
    notices = execute(plant.plan().change, consent=Consent.ALLOW_MOVES).notices
    assert any(notice.endswith("Check it: PY-2 is left in Man.") for notice in notices)
    assert (position(plant), targets(plant)) == (60, [Mode.Auto, Mode.Auto, Mode.Man])


def test_a_restore_does_not_stop_a_block_that_the_operator_has_started_since():
    plant = running()
    plant.write("PIC-2.MODE_BLK.TARGET", ["OOS"])
    plant.set(WIDER_SIGNAL)
    plant.download()
    plant.write("PIC-2.MODE_BLK.TARGET", ["Auto"])
    plant.bus.sleep(10)
    execute(plan_restore(plant.session(), latest_backup(plant.session())).change)
    assert (targets(plant), position(plant)) == ([Mode.Auto, Mode.Auto, Mode.Cas], 60)


def test_a_cut_restore_of_a_moved_controller_is_finished_without_consent():
    plant = running()
    old, controller = plant.segment, plant.resolved.blocks["PIC-2"].block
    plant.segment = with_block(with_block(old, "PV-2", "PID1", Block()), "PT-2", "PID1", controller)
    plant.download()
    plant.segment, backup = old, latest_backup(plant.session())

    def restore():
        execute(plan_restore(plant.session(), backup).change)

    cut_when(plant, lambda: block(plant, "PIC-2").tag == "PIC-2", restore)
    restore()
    assert (targets(plant), position(plant)) == ([Mode.Auto, Mode.Auto, Mode.Cas], 60)


def test_a_first_download_to_a_valve_in_milliamperes_can_be_taken_back():
    segment = cascade().segments[0]
    scale = {"EU_100": 20, "EU_0": 4, "UNITS_INDEX": "mA"}
    plant = Plant.fresh(with_values(segment, {"PY-2.XD_SCALE": scale}), FaultyBus)
    cut_when(plant, lambda: plant.block("PY-2")["XD_SCALE"]["EU_0"] == 4, plant.download)
    execute(plan_recovery(plant.session()))
    assert (plant.block("PY-2")["XD_SCALE"]["EU_0"], left_behind(plant.session())) == (0, [])


@pytest.mark.parametrize(("options", "is_named"), [([], False), (["Fault state to value"], True)])
def test_a_valve_in_its_fault_state_may_be_rescaled_if_it_only_freezes(options, is_named):
    plant = running({"PY-2.IO_OPTS": options, "PY-2.FSTATE_VAL": 30})
    plant.write("PIC-2.MODE_BLK.TARGET", ["OOS"])
    plant.bus.sleep(10)
    plant.set(WIDER_SIGNAL)
    assert bool(plant.plan().change.risks) == is_named


def test_a_restart_names_the_valve_of_a_block_that_is_out_of_service():
    plant = running()
    plant.write("PY-2.MODE_BLK.TARGET", ["OOS"])
    change = plan_restart(plant.session(), "PV-2", RestartKind.PROCESSOR)
    assert [effect.where for effect in change.effects() if effect.kind is EffectKind.MOVES] == ["PY-2"]
    execute(change)
    assert position(plant) == 0


def test_a_valve_that_would_shed_to_man_for_a_lost_input_is_left_there_with_a_note():
    plant = running({"PY-2.IO_OPTS": ["Target Man on fault state"], "PIC-2.STATUS_OPTS": ["IFS if IN bad"]})
    result = execute(plan_restart(plant.session(), "PT-2", RestartKind.DEFAULTS))
    assert [notice for notice in result.notices if notice.startswith("PY-2 is left in Man")]
    assert (position(plant), left_behind(plant.session())) == (60, [])
