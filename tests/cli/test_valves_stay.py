"""Changes to a loop that runs, as typed: each is bumpless, or is refused and names the valve."""

import pytest

from tests import DATA

RUNNING = DATA / "running"
LOOP = ("PI-102", "PIC-102", "PY-102")
IN_CONTROL = ["Auto", "Auto", "Cas"]
STILL = 0.5
"""Percent of travel."""


def refused(plant, outcome, writes, valve="PY-102"):
    return (outcome.status, valve in outcome.err, plant.bus.writes) == (1, True, writes)


@pytest.mark.parametrize("path", ["download", "write", "send"])
def test_another_number_of_decimals_does_not_trip_the_fault_state(at_work, path):
    plant = at_work("fault-state.toml", timed=True)
    plant.edit({"PIC-102.PV_SCALE.DECIMAL": 1})
    outcome = {
        "download": plant.download,
        "write": lambda: plant.write("PIC-102.PV_SCALE.DECIMAL=1"),
        "send": lambda: plant.run("compare", plant.project, "--send", "*", "--yes"),
    }[path]()
    assert outcome.status == 0, outcome.err
    assert plant.travel() < STILL
    assert plant.read("PIC-102.PV_SCALE.DECIMAL") == 1
    assert plant.modes(*LOOP) == IN_CONTROL


@pytest.mark.parametrize("timed", [False, True])
def test_a_loop_in_another_unit_keeps_its_pressure(at_work, timed):
    plant = at_work(timed=timed)
    outcome = plant.download(project=RUNNING / "loop-in-kpa.toml")
    assert outcome.status == 0, outcome.err
    assert plant.travel() < STILL
    assert plant.read("PIC-102.SP.VALUE") == pytest.approx(800)
    assert plant.modes(*LOOP) == IN_CONTROL


def test_a_cascades_slave_in_another_unit_keeps_its_flow(serving):
    plant = serving(DATA / "cascade.toml", valve="FV-1")
    assert plant.download().status == 0
    plant.settle(600)
    flow = plant.read("FIC-1.SP.VALUE")
    scale = plant.read("FIC-1.PV_SCALE")
    top = scale["EU_100"] * 1000 / 60
    litres = {**scale, "EU_100": top, "UNITS_INDEX": "L/min"}
    plant.edit(
        {
            **dict.fromkeys(("FI-1.OUT_SCALE", "FIC-1.PV_SCALE", "LIC-1.OUT_SCALE"), litres),
            **dict.fromkeys(("FIC-1.SP_HI_LIM", "LIC-1.OUT_HI_LIM"), top),
        }
    )
    outcome = plant.download()
    assert outcome.status == 0, outcome.err
    assert plant.travel() < STILL
    assert plant.read("FIC-1.SP.VALUE") == pytest.approx(flow * 1000 / 60, rel=0.01)
    assert plant.modes("LIC-1", "FIC-1", "FY-1") == ["Auto", "Cas", "Cas"]


@pytest.mark.parametrize(
    "words",
    [
        ("download", RUNNING / "loop-in-kpa.toml", "--device", "PT-102"),
        ("download", RUNNING / "loop-in-kpa.toml", "--block", "PIC-102"),
        ("compare", RUNNING / "loop-in-kpa.toml", "--send", "PI-102.*"),
        ("rerange", "PI-102", "--range", "0:1600", "--unit", "kPa"),
    ],
)
def test_half_a_loop_in_another_unit_is_refused(at_work, words):
    plant = at_work()
    writes = plant.bus.writes
    outcome = plant.run(*words, "--yes")
    assert refused(plant, outcome, writes), outcome.err
    assert "kPa" in outcome.err


@pytest.mark.parametrize("mode", ["Man", "Auto"])
def test_a_controller_that_moves_to_another_device_takes_its_state_along(at_work, mode):
    plant = at_work(timed=True)
    if mode == "Man":
        plant.select("PIC-102", "Man")
        plant.operate("PIC-102", "OUT.VALUE", 20.0)
        plant.settle()
    output = plant.read("PIC-102.OUT.VALUE")
    outcome = plant.download(project=RUNNING / "pid-moved.toml")
    assert outcome.status == 0, outcome.err
    assert plant.travel() < STILL
    assert plant.held("PT-102", "PID1")["OUT"]["VALUE"] == pytest.approx(output, abs=STILL)
    assert plant.read("PIC-102.SP.VALUE") == 8
    assert plant.modes(*LOOP) == ["Auto", mode, "Cas"]


INDIRECT = {"PI-102.L_TYPE": "Indirect"}
MOVING = [
    ({}, "PIC-102.OUT_HI_LIM", 30.0),
    ({}, "PIC-102.OUT_LO_LIM", 70.0),
    ({"PIC-102.SP.VALUE": 4.0}, "PIC-102.SP_HI_LIM", 5.0),
    ({}, "PY-102.SP_HI_LIM", 30.0),
    ({}, "PIC-102.CONTROL_OPTS", ["Direct acting"]),
    ({}, "PY-102.IO_OPTS", ["Increase to close"]),
    (INDIRECT, "PI-102.XD_SCALE.EU_100", 10.0),
    (INDIRECT, "PI-102.L_TYPE", "Indirect square root"),
]


@pytest.mark.parametrize(("start", "name", "value"), MOVING)
def test_what_would_move_the_valve_is_refused_or_left_in_manual(at_work, start, name, value):
    plant = at_work(values=start)
    plant.edit({name: value})
    writes, typed = plant.bus.writes, value[0] if isinstance(value, list) else value
    for outcome in (plant.download(), plant.write(f"{name}={typed}")):
        assert refused(plant, outcome, writes), outcome.err
        assert "--leave-manual" in outcome.err and "--allow-moves" in outcome.err
    effects = plant.download("--dry-run", "--json", "--allow-moves").json["effects"]
    assert ("PY-102", "moves") in [(effect["where"], effect["kind"]) for effect in effects]
    assert plant.bus.writes == writes
    outcome = plant.download("--leave-manual")
    assert outcome.status == 0, outcome.err
    assert plant.travel() < STILL
    assert (plant.read(name), plant.modes("PY-102")) == (value, ["Man"])


def test_with_consent_the_valve_moves_and_the_loop_is_closed_again(at_work):
    plant = at_work()
    assert plant.write("PIC-102.OUT_HI_LIM=30", "--allow-moves").status == 0
    assert plant.travel() == pytest.approx(20, abs=1)
    assert plant.modes(*LOOP) == IN_CONTROL


@pytest.mark.parametrize("typed", ["PIC-102.GAIN=1.5", "PIC-102.OUT_HI_LIM=80", "PIC-102.SP_HI_LIM=9"])
def test_tuning_and_a_limit_that_is_clear_of_the_value_need_no_consent(at_work, typed):
    plant = at_work()
    writes = plant.bus.writes
    assert plant.write(typed).status == 0
    assert (plant.travel() < STILL, plant.bus.writes) == (True, writes + 1)


def test_a_positioners_transducer_is_not_stopped_without_consent(positioner):
    positioner.edit({"PV-1.TB1.SERVO_GAIN": 3.0})
    writes = positioner.bus.writes
    outcome = positioner.download()
    assert refused(positioner, outcome, writes, "PY-1"), outcome.err
    assert positioner.download("--allow-moves").status == 0
    positioner.settle(10)
    assert (positioner.read("PV-1.TB1.SERVO_GAIN"), positioner.modes("PY-1")) == (3, ["Cas"])


def test_a_dry_run_ends_with_the_effects_and_the_members_that_change(at_work):
    plant = at_work()
    plant.edit({"PIC-102.PV_SCALE.DECIMAL": 1})
    effects = plant.download("--dry-run", "--json").json["effects"]
    assert {(each["where"], each["kind"]) for each in effects} == {("PIC-102", "stops"), ("PY-102", "holds")}
    text = plant.download("--dry-run").out
    assert "DECIMAL" in text and "EU_100" not in text
    assert "PY-102 is held in Man at 50 %" in text
    assert text.splitlines()[-2] == "No valve moves."
