"""The templates for split range, override, ratio and discrete and multiple signals control a process."""

import pytest
from pytest import approx

from fbconfig.design.checks import check_segment
from fbconfig.design.rules import Rules
from fbconfig.project.resolve import resolve
from tests.support.loops import bare_segment, from_template
from tests.support.plants import library
from tests.support.rig import POSITIONER, TRANSMITTER
from tests.support.strategies import CONTROLLER, STRATEGIES, modes, positions, settled, strategy


@pytest.mark.parametrize("key", STRATEGIES)
def test_each_checks_clean(key):
    findings = check_segment(resolve(strategy(key), library()), Rules())
    assert [finding.message for finding in findings if finding.severity.name in ("ERROR", "WARNING")] == []


def test_a_ratio_without_a_setpoint_is_a_finding():
    segment = from_template("ratio", bare_segment(STRATEGIES["ratio"][0]))
    findings = check_segment(resolve(segment, library()), Rules())
    assert [finding.where for finding in findings if finding.code == "setpoint-unset"] == ["FFC-1.SP"]


def test_the_valve_that_has_the_selector_is_proposed():
    devices = {"FT-1": TRANSMITTER, "PT-2": TRANSMITTER, "FV-0": POSITIONER, "FV-1": CONTROLLER}
    blocks = resolve(from_template("override", bare_segment(devices)), library()).blocks
    assert {blocks[tag].device.tag for tag in ("FIC-1", "PIC-2", "FX-1", "FY-1")} == {"FV-1"}


def test_split_range_opens_one_valve_after_the_other():
    plant = settled("split-range")
    assert modes(plant) == {"PI-1": "Auto", "PIC-1": "Auto", "PX-1": "Cas", "PY-1": "Cas", "PY-2": "Cas"}
    assert positions(plant) == approx([100, 40], abs=0.1)
    plant.write("PIC-1.SP.VALUE", 20.0)
    plant.bus.sleep(150)
    assert positions(plant) == approx([40, 0], abs=0.1)


def test_split_range_cools_below_the_middle_and_heats_above_it():
    plant = settled("split-range", {"PX-1.OUT_ARRAY": [100.0, 0.0, 0.0, 100.0], "PIC-1.SP.VALUE": 20.0})
    assert positions(plant) == approx([60, 0], abs=0.1)
    plant.write("PIC-1.SP.VALUE", 70.0)
    plant.bus.sleep(100)
    assert positions(plant) == approx([0, 40], abs=0.1)


def test_an_override_takes_the_valve_at_its_limit_and_gives_it_back():
    plant = settled("override")
    assert positions(plant) == approx([40], abs=0.1)
    assert plant.block("PIC-2")["OUT"]["VALUE"] == approx(40 + 0.5 * 20, abs=0.1)
    for setpoint, position in ((90.0, 60), (30.0, 30)):
        plant.write("FIC-1.SP.VALUE", setpoint)
        plant.bus.sleep(150)
        assert positions(plant) == approx([position], abs=0.1)


def test_a_ratio_follows_the_wild_flow():
    plant = settled("ratio")
    assert plant.read("FI-1.OUT.VALUE") == approx(40, abs=0.1)
    plant.simulation.device("FT-2").sensor(1).hold(50)
    plant.bus.sleep(150)
    assert plant.read("FI-1.OUT.VALUE") == approx(25, abs=0.1)
    assert plant.read("FFC-1.PV.VALUE") == approx(0.5, abs=0.01)


def test_an_on_off_valve_opens_and_its_switch_says_so():
    plant = settled("on-off-valve")
    valve, switch = plant.segment.loops[0].blocks
    for state in (1, 0):
        plant.write(f"{valve}.SP_D.VALUE", state)
        plant.bus.sleep(20)
        assert (positions(plant), plant.block(switch)["OUT_D"]["VALUE"]) == ([100 * state], state)


def test_a_multiplexer_reads_eight_sensors():
    plant = settled("multiplexer")
    for point in range(1, 9):
        plant.simulation.device("TT-1").sensor(point).hold(100 + point)
    plant.bus.sleep(2)
    assert [plant.block("TJI-1")[f"OUT_{n}"] for n in range(1, 9)] == [
        {"STATUS": 0x80, "VALUE": 100 + n} for n in range(1, 9)
    ]
