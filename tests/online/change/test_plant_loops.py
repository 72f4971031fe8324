"""The executor keeps its promise with splitters, selectors, ratios, delays and multiple outputs."""

import pytest

from fbconfig.online.change.effects import Consent, EffectKind, WouldMoveError
from fbconfig.online.change.executor import execute
from fbconfig.online.maintenance.loop_check import plan_loop_check
from fbconfig_drivers.simulator import Fault
from fbconfig_drivers.simulator.blocks.algorithms.splitter import Splitter
from tests.support.rig import TRANSMITTER, scale
from tests.support.strategies import REMOTE_IO, built, chain, modes, positions, repeater, settled, watch

STILL = 0.5
TRIPS = ["Fault state to value"]
WARY = {
    "split-range": {"PY-1.IO_OPTS": TRIPS, "PY-2.IO_OPTS": TRIPS, "PX-1.BAL_TIME": 0.0},
    "override": {"FY-1.IO_OPTS": TRIPS, "PIC-2.STATUS_OPTS": ["IFS if IN bad"], "FIC-1.SP.VALUE": 80.0},
    "ratio": {"FY-1.IO_OPTS": TRIPS, "FFC-1.STATUS_OPTS": ["IFS if IN bad"], "FFC-1.BAL_TIME": 0.0},
}


@pytest.mark.parametrize(
    ("key", "valves", "scales"),
    [
        (
            "split-range",
            {"PY-1", "PY-2"},
            ["PI-1.OUT_SCALE", "PX-1.OUT_1_RANGE", "PY-2.PV_SCALE"],
        ),
        ("override", {"FY-1"}, ["PI-2.OUT_SCALE", "PIC-2.PV_SCALE", "FX-1.OUT_SCALE"]),
        ("ratio", {"FY-1"}, ["FI-2.OUT_SCALE", "FFC-1.OUT_SCALE"]),
    ],
)
def test_stopping_any_block_holds_every_valve_and_releases_it_without_a_bump(key, valves, scales):
    plant = settled(key, WARY[key])
    before, travel = modes(plant), watch(plant)
    for name in scales:
        plant.set({f"{name}.DECIMAL": 3})
        change = plant.plan().change
        assert {each.where for each in change.effects() if each.kind is EffectKind.HOLDS} >= valves
        execute(change)
        assert travel(10) < STILL, name
        assert modes(plant) == before


def test_a_splitter_that_heeds_only_the_first_valve_back_does_not_bump_the_other(monkeypatch):
    def from_the_first(self, followed):
        if not any(followed):
            return self.values["SP"]["VALUE"]
        index = followed.index(True)
        return self._lines[index].setpoint_for(self.signals[f"BKCAL_IN_{index + 1}"]["VALUE"])

    plant = settled("split-range", WARY["split-range"])
    monkeypatch.setattr(Splitter, "_back_calculated", from_the_first)
    travel = watch(plant)
    plant.write("PIC-1.PV_SCALE.DECIMAL", 3)
    assert travel() < STILL


@pytest.mark.parametrize(
    ("key", "valves", "edits"),
    [
        (
            "split-range",
            ["PY-2"],
            {
                "PX-1.IN_ARRAY": [0.0, 40.0, 40.0, 100.0],
                "PX-1.OUT_ARRAY": [0.0, 100.0, 100.0, 0.0],
                "PX-1.LOCKVAL": "No lock",
                "PY-2.PV_SCALE": scale(105, "%"),
            },
        ),
        ("override", ["FY-1"], {"FX-1.SEL_TYPE": "High", "FX-1.OUT_HI_LIM": 30.0}),
        ("ratio", ["FY-1"], {"FFC-1.GAIN": 2.0, "FFC-1.SP_HI_LIM": 0.4, "FFC-1.OUT_HI_LIM": 30.0}),
    ],
)
def test_another_computation_is_refused_or_leaves_the_valves_in_man(key, valves, edits):
    plant = settled(key)
    writes, travel = plant.bus.writes, watch(plant)
    for name, value in edits.items():
        with pytest.raises(WouldMoveError, match=valves[0]):
            plant.write(name, value)
    assert plant.bus.writes == writes
    plant.write(*next(iter(edits.items())), Consent.LEAVE_MANUAL)
    assert travel() < STILL
    assert {modes(plant)[valve] for valve in valves} == {"Man"}


def test_a_controller_in_another_unit_behind_a_ratio_is_refused():
    flows = ("FI-1.XD_SCALE", "FI-1.OUT_SCALE", "FIC-1.PV_SCALE")
    plant = settled("ratio", dict.fromkeys(flows, scale(100, "m³/h")))
    plant.set(dict.fromkeys(flows, scale(100_000, "L/h")) | {"FIC-1.SP_HI_LIM": 100_000.0})
    assert any("what FFC-1 computes" in risk for risk in plant.plan().change.risks)


def test_a_limit_is_judged_by_the_present_output_also_in_man():
    plant = chain("ML")
    plant.write("B.OUT.VALUE", 60.0)
    plant.bus.sleep(5)
    travel = watch(plant)
    with pytest.raises(WouldMoveError, match="cuts into its present output of 60"):
        plant.write("B.OUT_HI_LIM", 50.0)
    plant.write("B.OUT_HI_LIM", 80.0)
    plant.write("B.OUT_SCALE.DECIMAL", 3)
    assert travel() < STILL


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        ("DT", {"B.DEAD_TIME.VALUE": 30.0}),
        ("LL", {"B.LAG_TIME": 10.0}),
        ("RA", {"B.RA_FTIME": 10.0, "B.SP.VALUE": 1.0}),
    ],
)
def test_the_false_values_of_a_loop_check_do_not_reach_the_valve_late(kind, values):
    plant = chain(kind, values)
    plant.simulation.device("T").simulate_jumper = True
    travel = watch(plant)
    execute(plan_loop_check(plant.session(), "AI", [0, 100]))
    assert travel(60) < STILL
    assert (positions(plant), modes(plant)["AO"]) == (pytest.approx([40], abs=0.1), "Cas")


def test_a_valve_behind_a_very_long_dead_time_is_left_in_man():
    plant = chain("DT", {"B.DEAD_TIME.VALUE": 900.0})
    assert "AO is left in Man: a dead time" in " ".join(plant.write("AI.OUT_SCALE.DECIMAL", 3).notices)
    assert modes(plant)["AO"] == "Man"


def test_an_unselected_controller_in_man_keeps_its_output():
    plant = settled("override")
    plant.write("PIC-2.MODE_BLK.TARGET", ["Man"])
    plant.write("PIC-2.OUT.VALUE", 80.0)
    plant.bus.sleep(5)
    travel = watch(plant)
    plant.write("FIC-1.PV_SCALE.DECIMAL", 3)
    assert (travel() < STILL, plant.read("PIC-2.OUT.VALUE")) == (True, 80)
    notices = plant.write("FIC-1.CONTROL_OPTS", ["Direct acting"], Consent.LEAVE_MANUAL).notices
    assert any("now 40 in place of 80" in notice for notice in notices)


@pytest.mark.parametrize(
    ("source", "wire", "settings", "held"),
    [("AI", "IN.OUT OUT.IN_1", {"IN.L_TYPE": "Indirect"}, 1), ("DI", "IN.OUT_D OUT.IN_D1", {}, 100)],
)
def test_multiple_outputs_are_held_while_their_source_stops(source, wire, settings, held):
    plant = built(
        {"T": TRANSMITTER if source == "AI" else REMOTE_IO, "IO": REMOTE_IO},
        {"IN": f"T.{source}1", "OUT": f"IO.M{source[0]}O1"},
        [wire],
        {"IN.CHANNEL": 1, "OUT.CHANNEL": 1, "OUT.MO_OPTS": ["Fault state to value 1"], **settings},
    )
    plant.simulation.device("T").sensor(1).hold(1)
    plant.bus.sleep(5)
    travel = watch(plant)
    plant.write("IN.STATUS_OPTS", ["Uncertain in Man"])
    assert (travel(), positions(plant), modes(plant)["OUT"]) == (0, [held], "Auto")
    plant.write("IN.MODE_BLK.TARGET", ["OOS"])
    assert travel() == held


def test_another_channel_of_a_multiplexer_is_refused_or_leaves_its_reader_stopped():
    plant = repeater()
    travel = watch(plant)
    with pytest.raises(WouldMoveError, match="OUT may move"):
        plant.write("IN.CHANNEL", 2)
    notices = plant.write("IN.CHANNEL", 2, Consent.LEAVE_MANUAL).notices
    assert "OUT is left out of service. Put it back in Auto when all is ready." in notices
    assert travel() == 0


def test_a_fault_value_that_is_in_use_is_not_changed_unasked():
    plant = repeater()
    plant.write("OUT.FSTATE_VAL1", 10.0)
    plant.simulation.device("TT").plant(Fault.SENSOR_FAILURE)
    plant.bus.sleep(5)
    assert positions(plant) == [10, 65]
    with pytest.raises(WouldMoveError, match="in its fault state"):
        plant.write("OUT.FSTATE_VAL1", 20.0)
