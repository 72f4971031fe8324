"""Each fault is planted in the simulator, and `why` must name it first."""

import math

import pytest

from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import execute
from fbconfig.online.diagnosis import diagnose, diagnose_again
from fbconfig.online.live.session import Session
from fbconfig.paths import bundled_library
from fbconfig.protocol.application import LinkObject, LinkService
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator import Fault
from tests import DATA
from tests.support import plants
from tests.support.rig import (
    AI,
    AO,
    BAD,
    FB,
    FSM4000,
    MIB,
    PID,
    ST700,
    Controller,
    Rig,
    bundled,
    flow_loop,
    scale,
    signal,
)
from tests.support.unmodelled import WITH_TIMER, files_with_timer

CAS = Mode.Cas | Mode.Auto


def why(rig, block):
    rig.advance(6)
    writes = rig.bus.writes
    found = diagnose(Session(rig.bus, bundled()), block)
    assert rig.bus.writes == writes
    assert all(cause.message and cause.fix for cause in found.causes)
    return found


def root(rig, block):
    return why(rig, block).causes[0].where


def mended(rig, block):
    """Whether the offered writes, one after the other, leave no cause."""
    found, session = why(rig, block), Session(rig.bus, bundled())
    for _ in range(3):
        if found.causes:
            execute(found.causes[0].remedy.plan(session), consent=Consent.ALLOW_MOVES)
            found = diagnose_again(session, block)
    return not why(rig, block).causes


def stop(block, permitted=None):
    def plant(rig):
        rig.target(block, Mode.OOS)
        if permitted:
            rig.put(f"{block}.MODE_BLK.PERMITTED", permitted)

    return plant


def setting(block, mode=None, **settings):
    return lambda rig: rig.set(block, mode, **settings)


def cleared(block, name):
    def plant(rig):
        rig.target(block, Mode.OOS)
        rig.put(f"{block}.{name}", 0)
        rig.target(block, Mode.Auto)

    return plant


def fault(tag, kind):
    return lambda rig: rig.device(tag).plant(kind)


def held(tag, channel, value):
    return lambda rig: rig.device(tag).sensor(channel).hold(value)


def unlinked(tag, number):
    def plant(rig):
        device = rig.device(tag)
        rig.bus.write(device.address, FB, device.type.layout.links.start + number, LinkObject().pack())

    return plant


def test_a_healthy_loop_has_no_causes():
    rig = flow_loop()
    for block in (AI, PID, AO, "FT.RB", "FT.TB1", "FV.RB", "FV.TB1"):
        assert why(rig, block).causes == ()
    assert why(rig, PID).state == "FV.PID1 is in Auto, and its OUT is Good."


def test_a_transmitters_resource_block_is_named_first_from_the_pid_in_the_valve():
    plant = plants.Plant.running()
    plant.write("FT-1.RB.MODE_BLK.TARGET", ["OOS"])
    plant.bus.sleep(10)
    session = Session(plant.bus, bundled())
    for name in ("FIC-1", "LIC-1"):
        first, *rest = diagnose(session, name).causes
        assert first.where == f"{session.block('FT-1.RB').name}.MODE_BLK.TARGET"
        assert [cause.where.split(".")[0] for cause in rest] == ["FI-1", "FIC-1", "LIC-1"][: len(rest)]
        assert rest[-1].where.startswith(name) and not any(cause.is_root for cause in rest)


def zero_too_far(rig):
    rig.device("FT").sensor(1).offset = 150
    rig.set("FT.TB1", Mode.Auto, TRIM_MODE=1, TRIM_PV_ZERO=0)


def simulating(rig):
    rig.device("FT").simulate_jumper = True
    rig.put(f"{AI}.SIMULATE", {"SIMULATE_STATUS": 0, "ENABLE_DISABLE": 2})


@pytest.mark.parametrize(
    ("plant", "where", "words"),
    [
        (fault("FT", Fault.SENSOR_FAILURE), "FT.TB1.XD_ERROR", "AL.01"),
        (fault("FT", Fault.ELECTRONICS_FAILURE), "FT.TB1.XD_ERROR", "AL.02"),
        (fault("FT", Fault.MEMORY_FAILURE), "FT.RB.BLOCK_ERR", "AL.03"),
        (stop("FT.RB"), "FT.RB.MODE_BLK.TARGET", "resource block of FT"),
        (stop("FT.TB1"), "FT.TB1.MODE_BLK.TARGET", "transducer block of FT"),
        (stop(AI), f"{AI}.MODE_BLK.TARGET", "OOS"),
        (held("FT", 1, 120), "FT.TB1", "AL.41"),
        (held("FT", 2, 20), "FT.TB1", "AL.42"),
        (held("FT", 3, 140), "FT.TB1", "AL.43"),
        (simulating, f"{AI}.SIMULATE.ENABLE_DISABLE", "status Bad"),
        (setting(AI, Mode.Man, STATUS_OPTS=["Uncertain in Man"]), f"{AI}.MODE_BLK.TARGET", "in Man"),
        (zero_too_far, "FT.TB1", "AL.64"),
        (setting(AI, Mode.Auto, XD_SCALE=scale(100, "°C")), f"{AI}.XD_SCALE.UNITS_INDEX", "°C"),
        (lambda rig: rig.device("FT").set_power(False), f"{PID}.IN", "0x14, which is not on the live list"),
        (unlinked("FT", 0), f"{PID}.IN", "publishes nothing"),
        (unlinked("FV", 0), f"{PID}.IN", "not wired"),
        (unlinked("FV", 1), f"{AO}.CAS_IN", "not wired"),
        (unlinked("FV", 2), f"{PID}.BKCAL_IN", "not wired"),
        (stop(AO), f"{AO}.MODE_BLK.TARGET", "OOS"),
        (lambda rig: rig.target(AO, Mode.Man), f"{AO}.MODE_BLK.TARGET", "put in Man"),
        (setting(AO, CAS, CHANNEL=0), f"{AO}.CHANNEL", "not set"),
        (stop("FV.TB1"), "FV.TB1.MODE_BLK.TARGET", "OOS"),
        (stop("FV.RB", Mode.OOS), "FV.RB.MODE_BLK.PERMITTED", "does not permit Auto"),
        (setting("FV.RB", SET_FSTATE="Set"), "FV.RB.FAULT_STATE", "fault state"),
        (setting(PID, Mode.Auto, BYPASS=0), f"{PID}.BYPASS", "not set"),
        (setting(PID, Mode.Auto, SHED_OPT=0), f"{PID}.SHED_OPT", "not set"),
        (setting(PID, Mode.Auto, OUT_HI_LIM=0), f"{PID}.OUT_HI_LIM", "not above"),
        (setting(PID, Mode.Auto, SP_LO_LIM=260), f"{PID}.SP_HI_LIM", "not above"),
        (setting(PID, CAS), f"{PID}.CAS_IN", "not wired"),
        (setting(PID, Mode.RCas | Mode.Auto), f"{PID}.RCAS_IN", "No host"),
        (setting(PID, Mode.ROut | Mode.Auto), f"{PID}.ROUT_IN", "No host"),
        (setting(PID, Mode.Auto, CONTROL_OPTS=["Track enable"], TRK_IN_D=signal(1)), f"{PID}.TRK_IN_D", "LO"),
    ],
)
def test_from_the_pid_to_the_root_cause(plant, where, words):
    rig = flow_loop()
    rig.advance(5)
    plant(rig)
    first = why(rig, PID).causes[0]
    assert (first.where, first.is_root) == (where, True)
    assert words in first.message


@pytest.mark.parametrize(
    ("mistake", "where", "words"),
    [
        ({"skip": [AI]}, AI, "not scheduled"),
        ({"skip": [PID]}, PID, "not scheduled"),
        ({"skip": [AO]}, AO, "not scheduled"),
        ({"skip": ["LAS"]}, f"{PID}.IN", "LAS schedule lacks"),
        ({"address_error": 1}, f"{PID}.IN", "selector 0x41"),
        ({"address_error": 0x500}, f"{PID}.IN", "0x19"),
        ({"address_error": -0x400}, f"{PID}.IN", "publishes nothing"),
        ({"index_error": 1}, f"{PID}.IN", "index 4009"),
    ],
)
def test_a_wrong_download(mistake, where, words):
    first = why(flow_loop(**mistake), PID).causes[0]
    assert first.where == where and words in first.message


def test_a_las_without_a_schedule_and_a_link_without_its_vcr():
    rig = flow_loop()
    rig.bus.write(0x10, MIB, rig.segment.interface.type.layout.link_schedule.start, bytes(2))
    assert "has no active schedule" in why(rig, PID).causes[0].message
    rig = flow_loop()
    rig.add_link(rig.device("FV"), LinkObject(rig.index(f"{PID}.FF_VAL"), 7, 0, LinkService.SUBSCRIBER))
    assert root(rig, PID) == f"{PID}.FF_VAL"


def test_from_the_valve_in_its_fault_state_back_to_the_sensor():
    rig = flow_loop()
    rig.set(PID, Mode.Auto, STATUS_OPTS=["IFS if IN bad"])
    rig.device("FT").plant(Fault.SENSOR_FAILURE)
    found = why(rig, AO)
    assert (found.state.split(",")[0], found.causes[0].where) == ("FV.AO1 is in LO", "FT.TB1.XD_ERROR")
    assert [cause.is_root for cause in found.causes].count(True) == 1


def test_a_stuck_valve():
    rig = flow_loop()
    rig.device("FV").plant(Fault.STUCK_VALVE)
    assert root(rig, AO) == f"{AO}.READBACK"


def test_a_cascade_whose_return_wire_is_missing_or_comes_from_another_block():
    rig = Controller()
    unlinked("C", 1)(rig)
    rig.target(rig.AO, Mode.Auto)
    rig.advance(2)
    rig.target(rig.AO, CAS)
    assert root(rig, rig.AO) == "C.PID1.BKCAL_IN"
    rig.wire("C.AO1.BKCAL_OUT", "C.PID1.BKCAL_IN")
    assert "comes from C.AO1" in why(rig, rig.AO).causes[0].message


@pytest.mark.parametrize(
    "plant",
    [
        stop("FT.RB", Mode.OOS),
        stop(AI),
        simulating,
        setting(AO, Mode.Man),
        setting(PID, Mode.Auto, BYPASS=0, SHED_OPT=0),
        setting("FV.RB", SET_FSTATE="Set"),
        setting("FV.RB", LIM_NOTIFY=0, FEATURE_SEL=[]),
    ],
)
def test_the_offered_writes_mend_it(plant):
    rig = flow_loop()
    plant(rig)
    assert why(rig, PID).causes and mended(rig, PID)
    assert rig.mode(PID) == "Auto"


def test_a_write_lock_is_a_cause_only_where_it_stands_in_the_way():
    rig = flow_loop()
    rig.device("FT").write_jumper = True
    assert why(rig, AI).causes == () and "write-locked" in why(rig, AI).notes[0]
    rig.device("FT").block("AI1").set_target(Mode.OOS)
    assert [cause.where for cause in why(rig, PID).causes[:2]] == [
        f"{AI}.MODE_BLK.TARGET",
        "FT.RB.WRITE_LOCK",
    ]


def measuring(kind, **settings):
    rig, field = Rig(T=kind), scale(100, "m³/h" if kind == FSM4000 else 1146)
    usual = {"ALERT_KEY": 1, "CHANNEL": 1, "L_TYPE": "Direct", "XD_SCALE": field, "OUT_SCALE": field}
    rig.run_block("T.AI1", **usual | settings)
    return rig


@pytest.mark.parametrize(
    ("kind", "settings", "where"),
    [
        (ST700, {"CHANNEL": 0}, "CHANNEL"),
        (ST700, {"CHANNEL": 9}, "CHANNEL"),
        (ST700, {"CHANNEL": 2}, "XD_SCALE.UNITS_INDEX"),
        (ST700, {"CHANNEL": 4}, "XD_SCALE.UNITS_INDEX"),
        (ST700, {"L_TYPE": 0}, "L_TYPE"),
        (ST700, {"OUT_SCALE": scale(50, 1146)}, "OUT_SCALE"),
        (ST700, {"ALERT_KEY": 0}, "ALERT_KEY"),
        (ST700, {"L_TYPE": 2, "XD_SCALE": scale(0, 1146, 100)}, "XD_SCALE"),
        (ST700, {"L_TYPE": 2, "OUT_SCALE": scale(0, "%")}, "OUT_SCALE"),
        (ST700, {"LO_LIM": 60, "HI_LIM": 40}, "LO_LIM"),
        (ST700, {"HI_PRI": 5}, "HI_PRI"),
        (ST700, {"ALARM_SUM": {"DISABLED": ["Block alarm"]}}, "ALARM_SUM.DISABLED"),
        (FSM4000, {"CHANNEL": 2}, "XD_SCALE.UNITS_INDEX"),
        (FSM4000, {"OUT_SCALE": scale(2.4, "ML/d")}, "OUT_SCALE"),
    ],
)
def test_an_analog_inputs_settings(kind, settings, where):
    rig = measuring(kind)
    block = rig.device("T").block("AI1")
    if settings == {"CHANNEL": 9}:
        block.values["CHANNEL"] = 9
        block.recheck()
    else:
        rig = measuring(kind, **settings)
    assert root(rig, "T.AI1") == f"T.AI1.{where}"


def empty_pipe(rig):
    rig.set("T.TB1", Mode.Auto, EMPTY_PIPE_DETECTOR="On")
    rig.device("T").plant(Fault.EMPTY_PIPE)


@pytest.mark.parametrize(
    ("kind", "plant", "where", "words"),
    [
        (FSM4000, held("T", 1, 106), "T.TB1", "Error 3"),
        (FSM4000, fault("T", Fault.SENSOR_FAILURE), "T.TB1.XD_ERROR", "Error 1"),
        (FSM4000, empty_pipe, "T.TB1", "Fill the pipe"),
        (FSM4000, stop("T.RB"), "T.RB.MODE_BLK.TARGET", "OOS"),
        (ST700, held("T", 1, 101), "T.AI1.OUT_SCALE", "outside"),
        (ST700, fault("T", Fault.SENSOR_FAILURE), "T.TB1.XD_ERROR", "Meter body fault"),
    ],
)
def test_a_measurement(kind, plant, where, words):
    rig = measuring(kind)
    plant(rig)
    first = why(rig, "T.AI1").causes[0]
    assert first.where == where and words in first.message + first.fix


def failing(**settings):
    def plant(rig):
        rig.set("T.RB", **settings)
        rig.device("T").plant(Fault.SENSOR_FAILURE)

    return plant


def without_display(rig):
    rig.device("T").block("TB3").values["DISPLAY_TYPE"] = 0


def failed_trim(rig):
    rig.device("T").sensor(1).hold(80)
    rig.set("T.TB1", Mode.Auto, CAL_ACTION="Zero correct")


@pytest.mark.parametrize(
    ("slot", "plant", "where"),
    [
        ("RB", setting("T.RB", FEATURE_SEL=[]), "RB.FEATURE_SEL"),
        ("RB", failing(FD_FAIL_PRI=9, FD_FAIL_MASK=["Meter body fault"]), "RB.FD_FAIL_MASK"),
        ("RB", failing(), "RB.FD_FAIL_PRI"),
        ("RB", failing(FD_FAIL_MAP=[]), "RB.FD_FAIL_MAP"),
        ("RB", fault("T", Fault.MEMORY_FAILURE), "RB.BLOCK_ERR"),
        ("TB1", setting("T.TB1", Mode.Auto, PRIMARY_VALUE_RANGE=scale(0, 1146)), "TB1.PRIMARY_VALUE_RANGE"),
        ("TB1", cleared("T.TB1", "SECONDARY_VALUE_UNIT"), "TB1.SECONDARY_VALUE_UNIT"),
        ("TB1", cleared("T.TB1", "TERTIARY_VALUE_UNIT"), "TB1.TERTIARY_VALUE_UNIT"),
        ("TB1", cleared("T.TB1", "EL_TEMP_UNIT"), "TB1.EL_TEMP_UNIT"),
        ("TB1", setting("T.TB1", Mode.Auto, TANK_RANGE=scale(0, 1146)), "TB1.TANK_RANGE"),
        ("TB1", setting("T.TB1", Mode.Auto, LEVEL_COEFF=[0] * 6), "TB1.LEVEL_COEFF"),
        ("TB1", failed_trim, "TB1.CAL_STATUS"),
        ("TB3", without_display, "TB3.DISPLAY_TYPE"),
        ("TB4", stop("T.TB1"), "TB1.MODE_BLK.TARGET"),
        (
            "TB4",
            setting("T.TB1", Mode.Auto, PRIMARY_VALUE_RANGE=scale(9, 1146, -9)),
            "TB1.PRIMARY_VALUE_RANGE",
        ),
        ("TB4", setting("T.TB4", Mode.Auto, FLOW_TYPE="Mass flow"), "TB4.RATED_FLOW"),
    ],
)
def test_the_st700s_resource_and_transducer_blocks(slot, plant, where):
    rig = measuring(ST700)
    assert why(rig, f"T.{slot}").causes == ()
    plant(rig)
    assert root(rig, f"T.{slot}") == f"T.{where}"


def curve(xs, ys):
    return {"CURVE_X": [*xs, *[math.inf] * (21 - len(xs))], "CURVE_Y": [*ys, *[math.inf] * (21 - len(ys))]}


WORKING = {
    "AI1": {"CHANNEL": 1, "L_TYPE": 1},
    "PID1": {"GAIN": 1, "BYPASS": 1, "SHED_OPT": 1, "IN": signal(1), "BKCAL_IN": signal(1, 0xC0)},
    "IS1": {"SELECT_TYPE": 1, "IN_1": signal(1)},
    "IT1": {"INTEG_TYPE": 6, "IN_1": signal(1), "GOOD_LIM": 90},
    "AR1": {"ARITH_TYPE": 1, "IN": signal(1), "IN_1": signal(1), "IN_2": signal(1)},
    "SC1": {"IN_1": signal(1), **curve([0, 1, 2], [0, 2, 1])},
}


def running(slot, scheduled=True, **settings):
    rig = Rig(T=ST700)
    if slot in WORKING:
        rig.start(f"T.{slot}", 0 if scheduled else None)
        rig.set(f"T.{slot}", Mode.Auto, **{"ALERT_KEY": 1} | WORKING[slot] | settings)
    return rig


@pytest.mark.parametrize("slot", ["TB1", "TB2", "TB3", "TB4", *WORKING])
def test_the_rows_that_the_st700s_tables_share(slot):
    name, rig = f"T.{slot}", running(slot)
    assert why(rig, name).causes == ()
    for plant, where in (
        (setting("T.RB", LIM_NOTIFY=0), "T.RB.LIM_NOTIFY"),
        (setting("T.RB", FEATURE_SEL=[]), "T.RB.FEATURE_SEL"),
        (stop(name, Mode.OOS), f"{name}.MODE_BLK.PERMITTED"),
        (stop("T.RB"), "T.RB.MODE_BLK.TARGET"),
    ):
        plant(rig)
        assert root(rig, name) == where
    if slot in WORKING:
        assert "not scheduled" in why(running(slot, scheduled=False), name).causes[0].message


@pytest.mark.parametrize(
    ("slot", "settings", "where"),
    [
        ("PID1", {"GAIN": 0}, "GAIN"),
        ("IS1", {"SELECT_TYPE": 0}, "SELECT_TYPE"),
        ("IS1", {"DISABLE_1": {"VALUE": 1}}, "IN_1"),
        ("IS1", {"OP_SELECT": {"VALUE": 2}}, "OP_SELECT"),
        ("IS1", {"MIN_GOOD": 2}, "MIN_GOOD"),
        ("IT1", {"INTEG_TYPE": 0}, "INTEG_TYPE"),
        ("IT1", {"TIME_UNIT2": 0}, "TIME_UNIT2"),
        ("IT1", {"INTEG_TYPE": 1}, "TOTAL_SP"),
        ("IT1", {"REV_FLOW1": {"VALUE": 1}}, "REV_FLOW1"),
        ("IT1", {"INTEG_OPTS": ["Reverse flow"]}, "INTEG_OPTS"),
        ("AR1", {"ARITH_TYPE": 0}, "ARITH_TYPE"),
        ("AR1", {"IN_2": signal(0)}, "PRE_OUT"),
        ("AR1", {"IN_2": signal(1, BAD)}, "IN_2"),
        ("SC1", curve([0, 2, 1], [0, 1, 2]), "CURVE_X"),
        ("SC1", {"SWAP_2": "Swap"}, "CURVE_Y"),
    ],
)
def test_the_st700s_function_blocks(slot, settings, where):
    zeros = {name: value for name, value in settings.items() if value == 0}
    rig = running(slot, **{name: value for name, value in settings.items() if name not in zeros})
    for name in zeros:
        cleared(f"T.{slot}", name)(rig)
    assert root(rig, f"T.{slot}") == f"T.{slot}.{where}"


def test_notes_say_what_is_no_fault():
    rig = flow_loop()
    rig.target(AI, Mode.Man)
    assert why(rig, PID).notes[0] == "FT.AI1, which feeds IN of FV.PID1, is in Man."
    assert "was put in Man. Its normal mode is Auto." in why(rig, AI).notes[0]
    assert "Indirect square root, from XD_SCALE, 0 to 100 kPa" in why(rig, AI).notes[1]
    assert "UPLOAD_TRACK_DATA" in why(Rig(T=ST700), "T.TB2").notes[0]


def test_without_management_access_it_follows_the_projects_wires():
    plant = plants.Plant.running()
    plant.write("FI-1.MODE_BLK.TARGET", ["OOS"])
    plant.bus.sleep(5)
    session = plant.session()
    session.blocks()
    session.bus.capabilities = frozenset({Capability.READ})
    assert diagnose(session, "FIC-1").causes[0].where == "FI-1.MODE_BLK.TARGET"
    session.segment = None
    assert "give the project too" in diagnose(session, "FIC-1").causes[0].message


def test_a_block_that_the_simulator_cannot_run(tmp_path):
    perform_import(plan_import([files_with_timer(tmp_path)]))
    rig = Rig(library=Library(), V=WITH_TIMER)
    assert "no algorithm" in diagnose(Session(rig.bus, Library()), "V.TMR1").causes[0].message


@pytest.mark.parametrize("files", ["vendor", "samples"])
def test_every_block_of_a_device_from_other_peoples_files_gets_an_answer(files, request):
    perform_import(plan_import([request.getfixturevalue(files) if files == "vendor" else DATA / files]))
    library = Library()
    rig = Rig(library=library, V=next(each.key for each in library.list() if not each.bundled))
    session = Session(rig.bus, library)
    for block in session.blocks():
        found = diagnose(session, block.name)
        assert found.state.startswith(block.name) and (found.causes or not block.type.is_function_block)


def test_a_message_on_the_display_of_a_device_whose_description_has_one():
    """The ST 700's manual names DISPLAY_MESSAGE, but in none of its tables."""
    files = {path.name: path.read_bytes() for path in (bundled_library() / ST700).parent.iterdir()}
    files["0102.ddl"] = files["0102.ddl"].replace(b"CUSTOM_TAG_8,", b"DISPLAY_MESSAGE,")
    rig = Rig(library=(library := Library({ST700: files})), T=ST700)
    rig.set("T.TB3", Mode.Auto, DISPLAY_MESSAGE="Do not touch")
    cause = diagnose(Session(rig.bus, library), "T.TB3").causes[0]
    assert cause.where == "T.TB3.DISPLAY_MESSAGE" and '"Do not touch"' in cause.message
