import pytest

from fbconfig.design.checks import check_segment
from fbconfig.design.findings import Severity
from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.project.edits.free_blocks import Spare, propose_tag
from fbconfig.project.edits.templates import TEMPLATES, Choice, apply_template
from fbconfig.project.model import Loop
from fbconfig.project.resolve import resolve
from tests.support.loops import ST_700, TRANSMITTER, bare_segment, from_template, wires
from tests.support.plants import Plant, library, with_values
from tests.support.projects import EJA, POSITIONER
from tests.support.strategies import STRATEGIES


def finished(segment, **values):
    """With what a template leaves to the engineer, because it has no one sensible value."""
    for tag in segment.loops[0].blocks:
        usual = {
            "AI": {"CHANNEL": 1, "L_TYPE": "Indirect"},
            "AO": {"CHANNEL": 1},
            "PID": {"GAIN": 0.5, "RESET": 5.0},
        }
        settings = usual.get(resolve(segment, library()).blocks[tag].type.kind, {})
        segment = with_values(segment, {f"{tag}.{name}": value for name, value in settings.items()})
    return with_values(segment, values)


def flow_segment():
    return from_template("compensated-flow", bare_segment({"FT-1": ST_700, "PT-2": EJA, "TT-3": TRANSMITTER}))


@pytest.mark.parametrize("key", [key for key in TEMPLATES if key not in STRATEGIES and "host" not in key])
def test_each_template_passes_the_checks_and_runs_in_its_normal_modes(key):
    if key == "compensated-flow":
        segment = finished(flow_segment(), **{"FY-1.COMP_HI_LIM": 2.0})
    else:
        segment = finished(from_template(key))
    findings = check_segment(resolve(segment, library()), Rules())
    assert [finding.message for finding in findings if finding.severity is Severity.ERROR] == []
    plant = Plant.running(segment)
    for device in segment.devices[:3]:
        plant.simulation.device(device.tag).sensor(1).hold(50)
    plant.bus.sleep(20)
    for tag in segment.loops[0].blocks:
        assert plant.block(tag)["MODE_BLK"]["ACTUAL"] == plant.block(tag)["MODE_BLK"]["NORMAL"], tag
        assert plant.block(tag)["OUT"]["STATUS"] >= 0x80, tag


def test_a_cascade_is_wired_as_in_the_fsm4000_manual_and_spares_the_bus():
    segment = from_template("cascade")
    assert wires(segment) == {
        "TI-101.OUT -> TIC-101.IN",
        "TIC-101.OUT -> FIC-102.CAS_IN",
        "FIC-102.BKCAL_OUT -> TIC-101.BKCAL_IN",
        "FI-102.OUT -> FIC-102.IN",
        "FIC-102.OUT -> FY-102.CAS_IN",
        "FY-102.BKCAL_OUT -> FIC-102.BKCAL_IN",
    }
    blocks = resolve(segment, library()).blocks
    assert (blocks["TIC-101"].device.tag, blocks["FIC-102"].device.tag) == ("TT-101", "FV-102")


def test_voted_inputs_use_three_transmitters_and_outvote_a_wild_one():
    segment = finished(
        from_template("voted-inputs", bare_segment(dict.fromkeys(["TT-1", "TT-2", "TT-3"], TRANSMITTER)))
    )
    assert segment.loops[0].blocks == ("TI-1", "TI-2", "TI-3", "TY-1")
    plant = Plant.running(segment)
    for tag, value in (("TT-1", 99), ("TT-2", 41), ("TT-3", 40)):
        plant.simulation.device(tag).sensor(1).hold(value)
    plant.bus.sleep(5)
    assert plant.read("TY-1.OUT.VALUE") == pytest.approx(41)


def test_compensated_flow_is_flow_times_pressure_over_temperature_and_adds_up():
    plant = Plant.running(finished(flow_segment(), **{"FY-1.COMP_HI_LIM": 2.0}))
    for tag, value in (("FT-1", 20), ("PT-2", 60), ("TT-3", 40)):
        plant.simulation.device(tag).sensor(1).hold(value)
    plant.bus.sleep(60)
    flow, total = plant.read("FI-1.OUT.VALUE") * 1.5, plant.block("FQI-1")["OUT"]["VALUE"]
    assert plant.block("FY-1")["OUT"]["VALUE"] == pytest.approx(flow, rel=1e-3)
    plant.bus.sleep(100)
    assert plant.block("FQI-1")["OUT"]["VALUE"] - total == pytest.approx(100 * flow, rel=0.02)


def test_a_missing_block_is_named():
    with pytest.raises(InputError, match="Outer controller needs a free PID block"):
        from_template("cascade", bare_segment({"FT-1": EJA, "FT-2": EJA, "FV-1": POSITIONER}))


def test_one_block_cannot_fill_two_parts():
    choices = dict.fromkeys(("pv", "sp"), Choice(Spare("FT-102", "AI1", "AI"), "X"))
    with pytest.raises(InputError, match="chosen for both Measurement and Setpoint"):
        apply_template(bare_segment(), library(), TEMPLATES["external-setpoint"], Loop("L"), choices)


def test_the_proposed_names_of_loops_and_devices_are_not_read_as_isa_letters():
    assert propose_tag(Spare("FV-101", "PID1", "PID"), (), like="LOOP-101") == "FIC-101"
    assert propose_tag(Spare("DEV-101", "AI1", "AI"), ()) == "DEV-101_AI1"
