"""One planted fault at a time. Each must give exactly its findings, and a one-click fix must clear them."""

import math
import re
from dataclasses import replace

import pytest

from fbconfig.design.checks import check_project
from fbconfig.library.values import units
from fbconfig.project.edits import find_device, locate_block, with_block
from fbconfig.project.model import Block, Device, Entries, Loop, Network
from tests import DATA
from tests.support.segments import (
    CALCULATOR,
    SENSOR,
    VALVE,
    drives,
    library,
    loop,
    project_of,
    segment_of,
    wire,
)

EJA, ST700, FSM4000, POSITIONER = (
    "594543/0003/020201",
    "48574C/0003/010201",
    "000320/0017/010101",
    "FFFFFF/0001/010101",
)
ROOT = DATA.parents[1]
INF = math.inf
FLOW = ("T-AI1.OUT -> V-PID1.IN", *drives("V-PID1", "V-AO1"))


def scale(low, high, unit):
    return {"EU_0": low, "EU_100": high, "UNITS_INDEX": unit}


def plant(*parts, sensor=SENSOR, valve=VALVE, period_ms=500):
    return segment_of({"T": sensor, "V": valve}, loop("L", period_ms, *(parts or FLOW)))


def setting(name, segment=None, **parameters):
    """None takes a setting away."""
    segment = segment or plant()
    device, slot = locate_block(segment, name) or (find_device(segment, name[0]), name[2:])
    block = device.blocks.get(slot, Block())
    merged = {key: value for key, value in {**block.parameters, **parameters}.items() if value is not None}
    return with_block(segment, device.tag, slot, replace(block, parameters=merged))


def device(tag, segment=None, **changes):
    segment = segment or plant()
    return replace(
        segment, devices=tuple(replace(d, **changes) if d.tag == tag else d for d in segment.devices)
    )


def spare(*devices, **changes):
    return replace(plant(), devices=(*plant().devices, *devices), **changes)


def wires(*texts, segment=None):
    segment = segment or plant()
    return replace(segment, loops=(replace(segment.loops[0], links=tuple(map(wire, texts))),))


def loops(*more):
    return replace(plant(), loops=(*plant().loops, *more))


def network(segment=None, **settings):
    return replace(segment or plant(), network=Network(**settings))


def measuring(low, high, unit, segment=None, **more):
    both = {"XD_SCALE": scale(low, high, unit), "OUT_SCALE": scale(low, high, unit)}
    return setting("T-AI1", segment or plant("T-AI1"), **both | more)


def alone(sensor, **parameters):
    return setting("T-AI1", plant("T-AI1", sensor=sensor), **parameters)


def calculation(block, port, source=None, **parameters):
    segment = plant(f"T-AI1.OUT -> {block}.{port}", sensor=CALCULATOR)
    return setting(block, measuring(*source, segment) if source else segment, **parameters)


def curve(xs, ys, **more):
    padded = {"CURVE_X": xs + [INF] * (21 - len(xs)), "CURVE_Y": ys + [INF] * (21 - len(ys))}
    return calculation("T-SC1", "IN_1", **padded, **more)


def masters(first, second, primary):
    pair = (
        Device("M", POSITIONER, first, link_master=True),
        Device("N", POSITIONER, second, link_master=True),
    )
    return network(spare(*pair), primary=primary)


def many(count):
    return spare(*(Device(f"D{number}", SENSOR, 0xF0 - number) for number in range(count - 2)))


def ranged(unit, high=100):
    return setting("V-PID1", measuring(0, 100, "kPa", plant()), PV_SCALE=scale(0, high, unit), SP_HI_LIM=high)


ALARM = {"HI_LIM": 80, "HI_PRI": 5}
SPLIT = ("T-AI1.OUT -> T-PID1.IN", *drives("T-PID1", "T-OS1"), "T-OS1.OUT_1 -> V-AO1.CAS_IN")
SPLIT_BACK = plant(*SPLIT, "V-AO1.BKCAL_OUT -> T-OS1.BKCAL_IN_1", sensor=CALCULATOR)
TWO_VALVES = segment_of(
    {"T": SENSOR, "V": VALVE, "W": VALVE}, loop("L", 500, *FLOW, "V-PID1.OUT -> W-AO1.CAS_IN")
)
ON_ST700 = measuring(
    0, 100, "%", plant("T-AI1.OUT -> T-PID1.IN", *drives("T-PID1", "V-AO1"), sensor=ST700), CHANNEL=4
)
BY_HAND = Entries(link_objects={9: {"local_index": 1215, "remote_index": 1109, "service": 1}})

# Each expectation is E or W, with + where there is a one-click fix, then the code and the place.
FAULTS = [
    (spare(Device("T", SENSOR, 0xE0)), "E tag-duplicate T"),
    (spare(Device("U", SENSOR, 0xE0, blocks={"AI1": Block("T-AI1")})), "E tag-duplicate T-AI1"),
    (spare(Device("T", VALVE)), "E tag-duplicate T; E address-missing T"),
    (spare(Device("t", SENSOR, 0xE0)), "W tag-alike t"),
    (spare(Device("U" * 33, SENSOR, 0xE0)), f"E tag-length {'U' * 33}"),
    (spare(Device("U" * 17, SENSOR, 0xE0)), f"W tag-length {'U' * 17}"),
    (spare(Device("Süd", SENSOR, 0xE0)), "E tag-characters Süd"),
    (spare(Device("U 1", SENSOR, 0xE0)), "W tag-characters U 1"),
    (device("T", device("V", device_id="X"), device_id="X"), "E id-duplicate V"),
    (device("T", address=None), "E+ address-missing T"),
    (device("V", address=0xF7), "E+ address-duplicate V"),
    *((device("T", address=address), "E+ address-reserved T") for address in (0, 0x10, 0x13, 0xF8, 0xFF)),
    (network(device("T", address=0x25), first_unpolled=0x25, unpolled_count=0xBA), "E address-unpolled T"),
    (network(device("T", address=0xDE), first_unpolled=0x25, unpolled_count=0xBA), "E address-unpolled T"),
    (spare(Device("M", POSITIONER, 0xF0, link_master=True)), "W+ link-master-address M"),
    (device("T", address=0x14, link_master=True), "E+ link-master-unable T"),
    (network(primary="T"), "E primary-unknown S"),
    (masters(0x14, 0x15, "N"), "W primary-address N"),
    (network(response_delay=12), "E+ link-setting S"),
    (network(spare(), inter_pdu_delay=5), "E+ link-too-fast T; E+ link-too-fast V"),
    (network(slot_time=7), "E+ link-too-fast T; E+ link-too-fast V"),
    (many(17), "W device-count S"),
    (many(33), "E device-count S"),
    (device("T", type="ABCDEF/0001/010101"), "E unknown-type T"),
    (setting("T-AI7"), "E unknown-slot T.AI7"),
    (setting("T-AI1", GAIN=1), "E unknown-parameter T-AI1.GAIN"),
    (setting("T-AI1", ST_REV=1), "E read-only T-AI1.ST_REV"),
    (setting("V-PID1", GAIN="high"), "E bad-value V-PID1.GAIN"),
    (loops(Loop("M")), "W loop-empty S M"),
    (loops(Loop("M", blocks=("T-AI3",))), "E unknown-block T-AI3"),
    (loops(Loop("M", blocks=("T-AI1",))), "E loop-member T-AI1"),
    (loops(Loop("M", blocks=("T.RB",))), "E loop-member T.RB"),
    (
        replace(plant(), loops=(replace(plant().loops[0], blocks=("V-PID1", "V-AO1")),)),
        "E+ block-in-no-loop T-AI1",
    ),
    (setting("T-AI2", CHANNEL=1), "W block-in-no-loop T.AI2"),
    (wires(*FLOW, "T-AI1.OUT -> V-PID1.FF_VALUE"), "E wire-end V-PID1.FF_VALUE"),
    (wires(*FLOW, "XYZ.OUT -> V-PID1.FF_VAL"), "E+ wire-end XYZ.OUT; W input-ignored V-PID1.FF_VAL"),
    (wires(*FLOW, "T-AI1.OUT -> V-PID1.GAIN"), "E+ wire-direction V-PID1.GAIN"),
    (
        wires(*FLOW, "T-AI1.OUT -> V-PID1.TRK_IN_D"),
        "E+ wire-type V-PID1.TRK_IN_D; W input-ignored V-PID1.TRK_IN_D",
    ),
    (plant(*FLOW, "T-AI2.OUT -> V-PID1.IN"), "E input-two-sources V-PID1.IN"),
    (wires(*FLOW, "V-AO1.OUT -> V-PID1.FF_VAL"), "E loop-circle V-PID1; W input-ignored V-PID1.FF_VAL"),
    (wires(*FLOW[:2]), "E+ bkcal-missing V-PID1.BKCAL_IN"),
    (plant(FLOW[0]), "E bkcal-missing V-PID1.BKCAL_IN"),
    (
        setting("T-OS1", plant(*SPLIT, sensor=CALCULATOR), IN_ARRAY=[0, 50, 50, 100]),
        "E+ bkcal-missing T-OS1.BKCAL_IN_1",
    ),
    (TWO_VALVES, "W bkcal-missing W-AO1.BKCAL_OUT"),
    (
        wires(*FLOW[:2], "T-AI1.OUT -> V-PID1.BKCAL_IN"),
        "E+ bkcal-source V-PID1.BKCAL_IN; W bkcal-source V-PID1.BKCAL_IN",
    ),
    (wires(*FLOW[1:]), "E input-unwired V-PID1.IN"),
    (plant("T-IS1"), "E input-unwired T-IS1.IN_1"),
    (calculation("T-IS1", "IN_1", OP_SELECT={"VALUE": 2}), "E input-unwired T-IS1.OP_SELECT"),
    (setting("V-AO1", plant("V-AO1"), MODE_BLK={"TARGET": ["Cas"]}), "E input-unwired V-AO1.CAS_IN"),
    (calculation("T-IS1", "IN_1", MIN_GOOD=2), "E min-good T-IS1.MIN_GOOD"),
    (setting("T-AI1", CHANNEL=None), "E channel-unset T-AI1.CHANNEL"),
    (setting("V-AO1", CHANNEL=0), "E channel-unset V-AO1.CHANNEL"),
    (setting("T-AI1", L_TYPE=None), "E l-type-unset T-AI1.L_TYPE"),
    (alone(EJA, CHANNEL=3), "E channel-unknown T-AI1.CHANNEL"),
    (alone(EJA, CHANNEL=None), "W+ left-to-default T-AI1.CHANNEL"),
    (measuring(0, 100, "°C", alone(EJA)), "E channel-unit T-AI1.XD_SCALE"),
    (measuring(0, 100, "bar", alone(FSM4000)), "E channel-unit T-AI1.XD_SCALE"),
    (alone(SENSOR, XD_SCALE=scale(0, 50, "kPa")), "E+ direct-scales T-AI1.OUT_SCALE"),
    (measuring(0, 50, "kPa", OUT_SCALE=scale(0, 60, "kPa")), "E direct-scales T-AI1.OUT_SCALE"),
    (measuring(0, 50, "kPa", alone(EJA), OUT_SCALE=scale(0, 100, "%")), "W direct-scales T-AI1.OUT_SCALE"),
    (measuring(0, 50, "kPa", L_TYPE=2, OUT_SCALE=scale(0, 5, "bar")), "W scale-conversion T-AI1.OUT_SCALE"),
    (
        measuring(0, 50, "kPa", L_TYPE=2, OUT_SCALE=scale(0, 5, "m"), IO_OPTS=["Units conversion"]),
        "E scale-conversion T-AI1.OUT_SCALE",
    ),
    (measuring(5, 5, "kPa"), "E scale-span T-AI1.XD_SCALE; E scale-span T-AI1.OUT_SCALE"),
    (alone(SENSOR, L_TYPE=2, OUT_SCALE=scale(100, 0, "%")), "W scale-span T-AI1.OUT_SCALE"),
    (alone(ST700, L_TYPE=2, OUT_SCALE=scale(100, 0, "%")), "E scale-span T-AI1.OUT_SCALE"),
    (ranged("kPa", 250), "W wire-scale V-PID1.IN"),
    (ranged("bar"), "E wire-unit V-PID1.IN"),
    (ranged("m³/h"), "E wire-unit V-PID1.IN"),
    (measuring(0, 100, "kPa", plant()), "W+ wire-unit V-PID1.IN"),
    (
        measuring(0, 100, "kPa", plant("T-AI1.OUT -> T-IS1.IN_1", "T-IS1.OUT -> V-PID1.IN", *FLOW[1:])),
        "W+ wire-unit V-PID1.IN",
    ),
    (calculation("T-IT1", "IN_1", (0, 9, "m³/h"), INTEG_TYPE=6), "W+ time-base T-IT1.TIME_UNIT1"),
    (setting("V-PID1", SP_LO_LIM=60, SP_HI_LIM=40), "E limits-inverted V-PID1.SP_HI_LIM"),
    (setting("V-PID1", OUT_LO_LIM=100), "E limits-inverted V-PID1.OUT_HI_LIM"),
    (setting("V-AO1", SP_HI_LIM=-1), "E limits-inverted V-AO1.SP_HI_LIM"),
    (
        calculation("T-AR1", "IN", ARITH_TYPE=2, COMP_LO_LIM=2, COMP_HI_LIM=1),
        "E limits-inverted T-AR1.COMP_HI_LIM",
    ),
    (setting("V-PID1", OUT_HI_LIM=111), "E+ limit-range V-PID1.OUT_HI_LIM"),
    (
        setting("V-PID1", measuring(0, 250, "kPa", plant()), PV_SCALE=scale(0, 250, "kPa")),
        "W+ limit-default V-PID1.SP_HI_LIM",
    ),
    (setting("V-PID1", SP={"VALUE": 101}), "E setpoint-range V-PID1.SP"),
    (setting("V-PID1", OUT={"VALUE": 101}), "E output-range V-PID1.OUT"),
    (setting("V-AO1", OUT={"VALUE": -11}), "E output-range V-AO1.OUT"),
    (setting("V-PID1", FF_VAL={"VALUE": INF}), "E value-range V-PID1.FF_VAL"),
    (setting("T-RB", alone(EJA), FEATURE_SEL=["Reports", "Direct write"]), "E+ value-range T.RB.FEATURE_SEL"),
    (setting("T-AI1", MODE_BLK={"NORMAL": ["RCas"]}), "E mode-unsupported T-AI1.MODE_BLK"),
    (setting("V-AO1", MODE_BLK={"PERMITTED": ["Cas", "IMan"]}), "E mode-unsupported V-AO1.MODE_BLK"),
    (calculation("T-IS1", "IN_1", DISABLE_1={"VALUE": 1}), "E min-good T-IS1.MIN_GOOD"),
    (setting("T-AI1", HI_LIM=101, HI_PRI=5), "E alarm-range T-AI1.HI_LIM"),
    (alone(EJA, HI_LIM=1000, HI_PRI=5), "W alarm-range T-AI1.HI_LIM"),
    (setting("V-PID1", SP=None), "W setpoint-unset V-PID1.SP"),
    (setting("V-PID1", GAIN=0), "E tuning V-PID1.GAIN"),
    (setting("V-PID1", RESET=-1), "E tuning V-PID1.RESET"),
    (
        setting("T-PID1", ON_ST700, GAIN=251),
        "E value-range T-PID1.GAIN",
    ),
    (setting("T-AI1", ALARM_HYS=51), "E value-range T-AI1.ALARM_HYS"),
    (setting("T-AI1", HI_LIM=80, HI_PRI=16), "E value-range T-AI1.HI_PRI"),
    (setting("V-PID1", BYPASS="On"), "E+ bypass-on V-PID1.BYPASS"),
    (setting("V-PID1", BYPASS="On", CONTROL_OPTS=["Bypass enable"]), "W+ bypass-on V-PID1.BYPASS"),
    (setting("V-PID1", SHED_OPT=0), "E choice-unset V-PID1.SHED_OPT"),
    (calculation("T-IS1", "IN_1", SELECT_TYPE=None), "E choice-unset T-IS1.SELECT_TYPE"),
    (calculation("T-AR1", "IN"), "E choice-unset T-AR1.ARITH_TYPE"),
    (calculation("T-IT1", "IN_1"), "E choice-unset T-IT1.INTEG_TYPE"),
    (setting("T-AI1", ALERT_KEY=0), "E value-range T-AI1.ALERT_KEY"),
    (calculation("T-IT1", "IN_1", INTEG_TYPE=1), "E integrator T-IT1.TOTAL_SP"),
    (calculation("T-IT1", "IN_1", INTEG_TYPE=5), "E integrator T-IT1.CLOCK_PER"),
    (
        calculation("T-IT1", "IN_1", INTEG_TYPE=6, INTEG_OPTS=["Carry"]),
        "W integrator T-IT1.INTEG_OPTS; W option-idle T-IT1.INTEG_OPTS",
    ),
    (calculation("T-SC1", "IN_1"), "E curve T-SC1.CURVE_X"),
    (curve([0, 50, 40], [0, 1, 2]), "E curve T-SC1.CURVE_X"),
    (curve([0, 50, INF, 60], [0, 1, 2, 3]), "E curve T-SC1.CURVE_X"),
    (curve([0, 50, 60], [0, 1]), "E curve T-SC1.CURVE_Y"),
    (curve([0, 50, 60], [0, 2, 1]), "W curve T-SC1.CURVE_Y"),
    (curve([0, 50, 60], [0, 1, 1], SWAP_2="Swap"), "E curve T-SC1.CURVE_Y"),
    (setting("T-OS1", SPLIT_BACK, IN_ARRAY=[50, 0, 50, 100]), "E curve T-OS1.IN_ARRAY"),
    (setting("T-AI1", SIMULATE={"ENABLE_DISABLE": "Active"}), "W+ simulation-on T-AI1.SIMULATE"),
    (setting("T-RB", WRITE_LOCK="Locked"), "W+ write-lock T.RB.WRITE_LOCK"),
    (setting("T-AI1", MODE_BLK={"TARGET": ["Cas"]}), "E mode-unsupported T-AI1.MODE_BLK"),
    (setting("V-AO1", MODE_BLK={"PERMITTED": ["Auto"]}), "E+ mode-not-permitted V-AO1.MODE_BLK"),
    (setting("T-RB", MODE_BLK={"PERMITTED": ["OOS"]}), "E+ mode-not-permitted T.RB.MODE_BLK"),
    (setting("V-AO1", MODE_BLK={"TARGET": ["Auto"]}), "W+ cascade-open V-AO1.MODE_BLK"),
    (setting("T-RB", MODE_BLK={"TARGET": ["OOS"]}), "W+ target-oos T.RB.MODE_BLK"),
    (setting("T-AI1", **ALARM, HI_HI_LIM=70, HI_HI_PRI=9), "E alarm-order T-AI1.HI_HI_LIM"),
    (setting("T-AI1", **ALARM, LO_LO_LIM=90, LO_LO_PRI=9), "E alarm-order T-AI1.HI_LIM"),
    (setting("V-PID1", DV_LO_LIM=5, DV_LO_PRI=5), "E+ alarm-order V-PID1.DV_LO_LIM"),
    (measuring(0, 50, "kPa", **ALARM), "E alarm-range T-AI1.HI_LIM"),
    (setting("V-PID1", LO_LIM=INF, LO_PRI=5), "E alarm-range V-PID1.LO_LIM"),
    (setting("T-AI1", HI_LIM=80), "W alarm-silent T-AI1.HI_PRI"),
    (alone(EJA, HI_LIM=80, HI_PRI=2), "W alarm-silent T-AI1.HI_PRI"),
    (setting("T-AI1", HI_PRI=5), "W alarm-silent T-AI1.HI_LIM"),
    (setting("T-AI1", **ALARM, ALARM_SUM={"DISABLED": ["High alarm"]}), "W+ alarm-silent T-AI1.ALARM_SUM"),
    (setting("T-RB", setting("T-AI1", **ALARM), FEATURE_SEL=[]), "W+ alarm-silent T.RB.FEATURE_SEL"),
    (setting("T-RB", setting("T-AI1", **ALARM), LIM_NOTIFY=0), "W+ alarm-silent T.RB.LIM_NOTIFY"),
    (
        setting("T-RB", alone(ST700, L_TYPE=2), FD_FAIL_PRI=9, FD_FAIL_MAP=[]),
        "W alarm-silent T.RB.FD_FAIL_MAP",
    ),
    (setting("T-RB", LIM_NOTIFY=9), "E+ notify-limit T.RB.LIM_NOTIFY"),
    (plant("T-AI1", period_ms=99), "E+ min-cycle T"),
    (setting("T-DI1", plant("T-DI1", sensor=CALCULATOR), CHANNEL=1), "E execution-time T-DI1"),
    (plant(period_ms=100), "E+ no-schedule T-AI1"),
    (replace(plant(), publish_ms=151), "W bus-load S"),
    (replace(plant(), publish_ms=251), "E bus-load S"),
    (
        replace(plant(), loops=(replace(plant().loops[0], pins={"V-PID1.OUT": 0}),)),
        "W+ pin-unused V-PID1.OUT",
    ),
    (
        segment_of({"T": SENSOR, "V": VALVE}, loop("A", 100, "T-AI1"), loop("B", 2000, "V-AO1")),
        "E start-capacity T",
    ),
]

SOUND = [
    plant(),
    plant("V-AO1"),
    replace(plant(), publish_ms=150),
    many(16),
    masters(0x14, 0x15, "M"),
    alone(EJA),
    setting("T-TB1", measuring(0, 100, "m³/h", alone(FSM4000)), QMAX_UNIT="m³/h"),
    alone(SENSOR, L_TYPE=2, XD_SCALE=scale(0, 50, "kPa"), OUT_SCALE=scale(0, 0.5, "bar")),
    network(device("T", address=0xDF), first_unpolled=0x25, unpolled_count=0xBA),
    network(slot_time=24, response_delay=1),
    setting("V-PID1", wires(*FLOW, "V-AO1.OUT ~> V-PID1.FF_VAL"), FF_GAIN=0.5),
    plant(*FLOW, "T-AI2.OUT -> V-PID1.CAS_IN"),
    ranged("kPa"),
    setting("V-PID1", OUT_HI_LIM=110, OUT_LO_LIM=-10, RESET=INF),
    setting("V-PID1", MODE_BLK={"TARGET": ["Man"], "PERMITTED": ["Auto"]}),
    setting("T-AI1", HI_HI_LIM=100, HI_HI_PRI=9, LO_LIM=0, LO_PRI=2, HI_LIM=INF),
    curve([0, 50, 60], [9, 2, 1], SWAP_2="Swap"),
    setting("T-OS1", SPLIT_BACK, IN_ARRAY=[0, 50, 50, 100]),
    device("V", wires(*FLOW[1:]), entries=BY_HAND),
]


def described(findings):
    return "; ".join(f"{f.severity.name[0]}{'+' if f.fix else ''} {f.code} {f.where}" for f in findings)


@pytest.mark.parametrize(("segment", "expected"), FAULTS, ids=[expected[:40] for _, expected in FAULTS])
def test_a_planted_fault(segment, expected):
    project = project_of(segment)
    findings = check_project(project, library())
    assert described(findings) == expected
    assert all(finding.segment == "S" and finding.message.endswith((".", "?")) for finding in findings)
    if findings[0].fix:
        assert described(check_project(findings[0].fix.apply(project), library())) == ""


@pytest.mark.parametrize("segment", SOUND)
def test_a_sound_segment_has_no_findings(segment):
    assert described(check_project(project_of(segment), library())) == ""


@pytest.mark.parametrize(("letter", "stored", "usual"), [("C", 1215, "°C"), ("f", 1245, "°F")])
def test_a_letter_keeps_its_meaning_in_a_project_and_is_warned_of(letter, stored, usual):
    def findings(unit):
        project = project_of(alone(SENSOR, L_TYPE=2, OUT_SCALE=scale(0, 100, unit)))
        return project, [each for each in check_project(project, library()) if each.code == "unit-letter"]

    project, (finding,) = findings(letter)
    assert units.code(letter) == stored
    mended = finding.fix.apply(project).segments[0]
    assert find_device(mended, "T").blocks["AI1"].parameters["OUT_SCALE"] == scale(0, 100, usual)
    assert findings(units.spelling(stored))[1] == findings(stored)[1] == findings(usual)[1] == []


def test_a_message_names_the_thing_the_cause_and_the_way_out():
    segment = setting("T-TB1", measuring(0, 100, "bar", alone(FSM4000)), QMAX_UNIT="m³/h")
    (finding,) = check_project(project_of(segment), library())
    assert finding.message == (
        "T-AI1 would stay out of service: XD_SCALE is in bar, but channel 1 of T measures in m³/h. "
        "Change its unit, or T.TB1.QMAX_UNIT."
    )


def test_the_manual_lists_every_code_and_no_other():
    paths = [*(ROOT / "fbconfig/design").rglob("*.py"), ROOT / "fbconfig/project/resolve.py"]
    sources = "".join(path.read_text("utf-8") for path in paths)
    listed = set(
        re.findall(r"^\| `([a-z-]+)` \| [EW]", (ROOT / "docs/reference/checks.md").read_text("utf-8"), re.M)
    )
    reported = set(re.findall(r'(?:error|warning|report|Gap|\))\(\s*"([a-z]+(?:-[a-z]+)*)",\s', sources))
    assert reported <= listed
    assert not [code for code in listed if f'"{code}"' not in sources]
