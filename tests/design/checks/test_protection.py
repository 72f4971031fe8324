"""Protection that would do nothing: `check` finds it in the project, and `why` in the downloaded devices."""

import math
from dataclasses import replace

import pytest

from fbconfig.design.block_rules.protection import protection_gaps
from fbconfig.design.block_rules.values import GivenValues
from fbconfig.design.block_rules.wired import WiredBlock
from fbconfig.design.checks import check_project
from fbconfig.design.rules import Rules
from fbconfig.library.assemble.standard import standard_block
from fbconfig.library.store.library import Library
from fbconfig.online.change.executor import execute_unasked
from fbconfig.online.diagnosis import diagnose
from fbconfig.online.download.plan import plan_download
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.project.model import Project
from fbconfig.project.resolve import resolve
from fbconfig.project.storage.store import load
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator import Fault, SimBus, SimulatedSegment
from tests import DATA
from tests.support.plants import cascade, with_values

VALVE = "ABCDE0/0001/010101"
FILES = {VALVE: {"010101.cff": (DATA / "library" / f"{VALVE}.cff").read_bytes()}}
LIBRARY = Library(FILES)
IFS = ["IFS if IN bad"]


def case(name, values=None):
    return with_values(load(DATA / "plants" / f"{name}.toml").segments[0], values or {})


def found(segment):
    findings = check_project(Project(segments=(segment,)), LIBRARY)
    assert not [finding for finding in findings if finding.severity.name == "ERROR"]
    return [f"{finding.code} {finding.where}" for finding in findings]


def running(segment):
    resolved = resolve(segment, LIBRARY)
    simulation = SimulatedSegment(resolved)
    session = Session(GuardedBus(SimBus(simulation)), LIBRARY, resolved)
    execute_unasked(plan_download(session, resolved, Rules()).change)
    session.bus.sleep(10)
    return Session(session.bus, LIBRARY), simulation


CASES = {
    "fault-state-not-selected": ["feature-off PV-1.RB.FEATURE_SEL"],
    "readback-not-selected": ["feature-off PV-1.RB.FEATURE_SEL"],
    "tracking-not-enabled": ["input-ignored PIC-1.FF_VAL", "input-ignored PIC-1.TRK_IN_D"],
    "options-of-another-block": [
        "option-foreign PI-1.IO_OPTS",
        "option-foreign PI-1.STATUS_OPTS",
        "option-foreign PY-1.IO_OPTS",
    ],
    "two-outputs-one-valve": ["valve-shared XY-1.CHANNEL"],
}


@pytest.mark.parametrize("name", CASES)
def test_check_and_why_name_the_same_places(name):
    segment = case(name)
    assert found(segment) == CASES[name]
    session, _ = running(segment)
    places = {cause.where for block in segment.loops[0].blocks for cause in diagnose(session, block).causes}
    assert places - {"XY-2.CHANNEL"} == {each.split()[1] for each in CASES[name]}


def test_the_offered_fix_makes_the_valve_shut_when_the_sensor_fails():
    project = Project(segments=(case("fault-state-not-selected"),), device_files=FILES)
    (finding,) = check_project(project, LIBRARY)
    ends = []
    for each in (project, finding.fix.apply(project)):
        session, simulation = running(each.segments[0])
        session.bus.sleep(30)
        simulation.device("PT-1").plant(Fault.SENSOR_FAILURE)
        session.bus.sleep(30)
        causes = [cause.where for cause in diagnose(session, "PIC-1").causes]
        ends.append((simulation.device("PV-1").valve().position < 1, finding.where in causes))
    assert ends == [(False, True), (True, False)]


def test_a_fault_value_of_0_is_a_warning_in_the_project_and_a_note_online():
    segment = case("fault-value-without-option")
    assert found(segment) == ["option-off PY-1.FSTATE_VAL"]
    diagnosis = diagnose(running(segment)[0], "PY-1")
    assert not diagnosis.causes
    assert any("freezes" in note for note in diagnosis.notes)


def test_a_valve_that_is_meant_to_freeze_is_no_finding():
    segment = case("options-of-another-block")
    values = {"PI-1.IO_OPTS": [], "PI-1.STATUS_OPTS": [], "PY-1.IO_OPTS": []}
    assert found(with_values(segment, values | {"PIC-1.STATUS_OPTS": IFS, "PY-1.FSTATE_TIME": 5.0})) == []


def test_the_primary_of_a_cascade_needs_the_feature_in_the_valve():
    values = {"LIC-1.STATUS_OPTS": IFS, "FV-1.RB.FEATURE_SEL": ["Reports"]}
    assert found(with_values(cascade().segments[0], values)) == ["feature-off FV-1.RB.FEATURE_SEL"]


def test_a_pid_without_tuning_is_a_warning():
    segment = case("fault-value-without-option", {"PY-1.IO_OPTS": ["Fault state to value"]})
    valve = segment.devices[1]
    untuned = replace(valve.blocks["PID1"], parameters={"SP": {"VALUE": 40.0}, "RESET": 5.0})
    valve = replace(valve, blocks={**valve.blocks, "PID1": untuned})
    assert found(replace(segment, devices=(segment.devices[0], valve))) == ["tuning-unset PIC-1.GAIN"]


class Alone(WiredBlock):
    """A standard block with these values and wired inputs, in a device with every feature."""

    def __init__(self, kind, wired, values):
        block = standard_block(kind)
        held = {each.name: each.default for each in block.parameters if each.default is not None}
        absent = {each.name: None for each in block.parameters}
        super().__init__("B", GivenValues(kind, absent | held | values, values), block, None)
        self._wired = wired.split()

    def is_fed(self, port):
        return port in self._wired

    def feeder(self, port):
        return None

    resource = None

    def outputs_beside(self):
        return []

    def transducer_count(self):
        return 1


def bits(*numbers):
    return sum(1 << number for number in numbers)


PERCENT = {"EU_100": 100.0, "EU_0": 0.0, "UNITS_INDEX": 1342, "DECIMAL": 1}
NO_SPAN = PERCENT | {"EU_100": 0.0}
TRACKS = {"CONTROL_OPTS": bits(7), "TRK_SCALE": PERCENT}
RULES = [
    ("PID", "IN", TRACKS, "option-idle CONTROL_OPTS"),
    ("PID", "IN TRK_IN_D", TRACKS, "option-idle TRK_VAL"),
    ("PID", "IN TRK_IN_D", TRACKS | {"TRK_VAL": {"STATUS": 0, "VALUE": 30.0}}, "option-idle TRK_VAL"),
    ("PID", "IN TRK_IN_D", TRACKS | {"TRK_VAL": {"STATUS": 128, "VALUE": 30.0}}, ""),
    ("PID", "IN TRK_IN_D", TRACKS | {"TRK_VAL": {"STATUS": 128, "VALUE": 300.0}}, "option-range TRK_VAL"),
    ("ML", "IN TRK_IN_D TRK_VAL", TRACKS | {"TRK_SCALE": NO_SPAN}, "option-range TRK_SCALE"),
    ("BG", "TRK_VAL", {}, "input-ignored TRK_VAL"),
    ("PID", "IN", {"CONTROL_OPTS": bits(8)}, "option-idle CONTROL_OPTS"),
    ("PID", "IN", {"FF_GAIN": 0.5}, "option-idle FF_GAIN"),
    ("PID", "IN FF_VAL", {"FF_GAIN": 0.5, "FF_SCALE": NO_SPAN}, "option-range FF_SCALE"),
    ("PID", "IN", {"STATUS_OPTS": bits(1)}, "option-idle STATUS_OPTS"),
    ("PID", "IN", {"STATUS_OPTS": bits(11)}, "option-idle STATUS_OPTS"),
    ("PID", "IN", {"STATUS_OPTS": bits(0, 2, 5, 9), "CONTROL_OPTS": bits(0, 1, 5, 12, 13)}, ""),
    ("PID", "IN", {"STATUS_OPTS": bits(7)}, "option-foreign STATUS_OPTS"),
    ("PID", "IN", {"CONTROL_OPTS": bits(15)}, "option-foreign CONTROL_OPTS"),
    ("RA", "IN", {"CONTROL_OPTS": bits(5)}, "option-foreign CONTROL_OPTS"),
    ("DO", "CAS_IN_D", {"IO_OPTS": bits(5)}, "option-foreign IO_OPTS"),
    ("DO", "CAS_IN_D", {"FSTATE_VAL_D": 1}, "option-off FSTATE_VAL_D"),
    ("AO", "CAS_IN", {"FSTATE_VAL": 0.0}, "option-off FSTATE_VAL"),
    ("AO", "CAS_IN", {"FSTATE_VAL": 0.0, "FSTATE_TIME": 0.0}, ""),
    ("AO", "CAS_IN", {"FSTATE_VAL": 50.0, "IO_OPTS": bits(7)}, ""),
    (
        "AO",
        "CAS_IN",
        {"FSTATE_VAL": 150.0, "IO_OPTS": bits(6), "PV_SCALE": PERCENT},
        "option-range FSTATE_VAL",
    ),
    ("AO", "CAS_IN", {"FSTATE_TIME": math.inf, "IO_OPTS": bits(6)}, "option-range FSTATE_TIME"),
    (
        "AO",
        "",
        {"IO_OPTS": bits(6), "MODE_BLK": {"PERMITTED": int(Mode.Auto | Mode.Man)}},
        "option-idle IO_OPTS",
    ),
    ("MAO", "IN_1 IN_2", {"MO_OPTS": bits(0), "FSTATE_VAL2": 4.0}, "option-off FSTATE_VAL2"),
    ("MDO", "IN_D1", {"MO_OPTS": bits(0, 2)}, "option-idle MO_OPTS"),
    ("AI", "", {"LOW_CUT": 5.0}, "option-off LOW_CUT"),
    ("AI", "", {"LOW_CUT": 100.0, "IO_OPTS": bits(10), "OUT_SCALE": PERCENT}, "option-range LOW_CUT"),
    ("AR", "IN IN_1", {"GAIN_IN_1": 0.0}, "input-ignored IN_1"),
    ("AR", "IN IN_3", {"GAIN_IN_3": 1.0, "ARITH_TYPE": 1}, "input-ignored IN_3"),
    ("AR", "IN", {"INPUT_OPTS": bits(5)}, "option-idle INPUT_OPTS"),
    ("IS", "IN_1 DISABLE_2", {}, "input-ignored DISABLE_2"),
    ("IT", "IN_1", {"INTEG_OPTS": bits(0, 2), "PULSE_VAL1": 0.0}, "option-idle PULSE_VAL1"),
    ("IT", "IN_1 RESET_IN", {"INTEG_TYPE": 5}, "input-ignored RESET_IN"),
    ("IT", "IN_1 RESET_CONFIRM", {}, "input-ignored RESET_CONFIRM"),
    ("AR", "IN IN_LO", {"RANGE_HI": 0.0}, "input-ignored IN_LO"),
    (
        "PID",
        "IN",
        {"STATUS_OPTS": bits(5), "MODE_BLK": {"PERMITTED": int(Mode.Auto)}},
        "option-idle STATUS_OPTS",
    ),
    ("TMR", "IN_D1", {"INVERT_OPTS": bits(0, 1)}, "option-idle INVERT_OPTS"),
]


@pytest.mark.parametrize(("kind", "wired", "values", "expected"), RULES)
def test_a_rule(kind, wired, values, expected):
    gaps = protection_gaps(Alone(kind, wired, values))
    assert "; ".join(f"{gap.code} {gap.parameter}" for gap in gaps if not gap.is_doubtful) == expected
