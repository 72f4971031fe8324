"""What is the FSM4000's and the ST 700's own."""

import math

import pytest

from fbconfig.protocol.application import Action, BlockHeader, LinkService
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.directory import ApplicationDirectory
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator import Fault
from tests.support.rig import FB, FSM4000, ST700, Controller, Rig, scale, signal

AI, TB, RB, FLOW = "T.AI1", "T.TB1", "T.RB", "T.TB4"


def measuring(kind, value, channel=1, field=None, **settings):
    rig = Rig(T=kind)
    field = field or scale(100, "m³/h" if kind == FSM4000 else 1146)
    usual = {"ALERT_KEY": 1, "CHANNEL": channel, "L_TYPE": "Direct", "XD_SCALE": field, "OUT_SCALE": field}
    rig.run_block(AI, **usual | settings)
    rig.device("T").sensor(1).hold(value)
    rig.advance(1)
    return rig


def test_the_fsm4000s_worked_figures():
    assert measuring(FSM4000, 50).get(f"{AI}.OUT.VALUE") == 50
    rig = measuring(FSM4000, 50, L_TYPE="Indirect", OUT_SCALE=scale(2.4, "ML/d"))
    assert (rig.get(f"{AI}.FIELD_VAL.VALUE"), rig.get(f"{AI}.OUT.VALUE")) == (50, pytest.approx(1.20))
    assert measuring(FSM4000, 200).get(f"{AI}.FIELD_VAL.VALUE") == 200


def test_xd_scale_must_have_the_unit_of_qmax():
    rig = measuring(FSM4000, 36, field=scale(100, "L/s"))
    assert rig.errors(AI) == ["Block configuration error", "Out of service"]
    rig.set(TB, Mode.Auto, QMAX_UNIT="L/s")
    rig.advance(1)
    assert rig.get(f"{AI}.OUT") == signal(10)


def test_the_fsm4000s_chains_of_events():
    rig = measuring(FSM4000, 106)
    assert rig.bus.read(0x14, FB, rig.index(TB) + 91)[0] & 0x08
    assert rig.status(f"{TB}.PRIMARY_VALUE") == rig.status(f"{AI}.OUT") == "Uncertain, unit range violation"
    rig = measuring(FSM4000, 50)
    rig.device("T").plant(Fault.SENSOR_FAILURE)
    rig.advance(1)
    assert rig.bus.read(0x14, FB, rig.index(TB) + 91).hex() == "02000000"
    assert (rig.errors(TB), rig.get(f"{TB}.XD_ERROR")) == (["Input failure"], 22)
    assert (rig.status(f"{AI}.OUT"), rig.errors(AI)) == ("Bad, sensor failure", ["Input failure"])
    rig.set(AI, Mode.Auto, STATUS_OPTS=["Propagate fault forward"])
    rig.advance(1)
    assert rig.errors(AI) == []


def test_an_empty_pipe_is_seen_only_by_the_detector_and_stays_in_the_history():
    rig = measuring(FSM4000, 50)
    rig.device("T").plant(Fault.EMPTY_PIPE)
    assert rig.get(f"{TB}.PRIMARY_VALUE") == signal(0)
    rig.set(TB, Mode.Auto, EMPTY_PIPE_DETECTOR="On")
    assert rig.bus.read(0x14, FB, rig.index(TB) + 91).hex() == "01000000"
    rig.device("T").clear(Fault.EMPTY_PIPE)
    assert [rig.bus.read(0x14, FB, rig.index(TB) + offset)[0] for offset in (91, 93)] == [0, 1]


def test_the_fsm4000_totals_both_directions():
    rig = measuring(FSM4000, 90, channel=4, field=scale(100, "m³"))
    rig.advance(399)
    rig.device("T").sensor(1).hold(-36)
    rig.advance(100)
    names = (f"{TB}.SECONDARY_VALUE", f"{TB}.THIRD_VALUE", f"{AI}.OUT")
    assert [rig.get(f"{name}.VALUE") for name in names] == pytest.approx([10, 1, 9], abs=0.03)
    assert rig.bus.read(0x14, FB, rig.index(TB) + 92).hex() == "80000000"
    rig.set(TB, Mode.OOS, TOTALIZER_UNIT="L")
    assert rig.get(f"{TB}.SECONDARY_VALUE.VALUE") == pytest.approx(10000, abs=30)
    rig.set(TB, TOTALIZER_RESET="Reset")
    assert rig.get(f"{TB}.TOTALIZER_NET") == 0


def test_the_fsm4000_weights_its_setpoint():
    assert Controller(FSM4000, BETA=0.5).cycles(SP={"VALUE": 60}) == [62]


@pytest.mark.parametrize(("algorithm", "output"), [("A", 82.2), ("B", 52.2), ("C", 50.2)])
def test_the_st700s_three_algorithms(algorithm, output):
    rig = Controller(ST700, ALERT_KEY=1, ALGO_TYPE=algorithm, RATE=15)
    assert rig.cycles(SP={"VALUE": 51}) == [output]


def test_the_st700s_level_polynomial():
    rig = measuring(ST700, 50, channel=4, field=scale(100, "%"))
    rig.set(TB, Mode.Auto, TANK_RANGE=scale(210, 1146, 10), LEVEL_COEFF=[0.1, 0, 1, 0, 0, 0])
    rig.advance(1)
    assert rig.get(f"{AI}.OUT.VALUE") == pytest.approx(14)
    assert measuring(ST700, 50, channel=4).mode(AI) == "OOS"


def test_the_st700s_flow_follows_the_root_and_stops_with_the_pressure():
    rig = measuring(ST700, 25, channel=6, field=scale(100, "m³/h"))
    assert rig.get(f"{AI}.OUT") == signal(50)
    rig.target(TB, Mode.OOS)
    assert rig.errors(FLOW) == ["Block configuration error", "Out of service"]
    rig.set(FLOW, Mode.OOS, FLOW_TYPE="Mass flow")
    assert math.isnan(rig.get(f"{FLOW}.RATED_FLOW"))
    assert rig.refusal(f"{FLOW}.FLOW_UNITS", 1349) is Refusal.PARAMETER_CHECK


def test_the_st700_minds_its_scale():
    rig = measuring(ST700, 101)
    assert rig.status(f"{AI}.OUT") == "Uncertain, unit range violation, high-limited"
    assert rig.refusal(f"{AI}.HI_LIM", 101) is Refusal.EXCEEDS_LIMIT
    assert measuring(ST700, 5, ALERT_KEY=0).mode(AI) == "OOS"
    assert measuring(ST700, 5, LO_LIM=60, HI_LIM=40).mode(AI) == "OOS"


def test_the_st700_corrects_on_command_and_only_near_the_point():
    rig = measuring(ST700, 50)
    sensor = rig.device("T").sensor(1)
    sensor.offset = 0.3
    rig.set(TB, Mode.OOS, CAL_ACTION="Zero correct")
    assert (rig.get(f"{TB}.CAL_STATUS"), sensor.reading) == (2, 50.3)
    sensor.hold(0)
    rig.set(TB, CAL_ACTION="Zero correct")
    assert (rig.get(f"{TB}.CAL_STATUS"), sensor.reading) == (1, 0)


def test_ne_107_maps_masks_and_simulation():
    rig = measuring(ST700, 50)
    rig.report_link("T", LinkService.ALERT)
    rig.set(RB, FD_FAIL_PRI=12, FD_MAINT_PRI=4)
    rig.alerts()
    rig.device("T").plant(Fault.SENSOR_FAILURE)
    assert (rig.get(f"{RB}.FD_FAIL_ACTIVE"), rig.get(f"{RB}.ALARM_SUM.CURRENT")) == (0b10, 1 << 8)
    assert (12, 55, 1) in [(each.priority, each.relative_index, each.subcode) for each in rig.alerts()]
    rig.set(RB, FD_FAIL_MASK=["Meter body fault"], FD_MAINT_MAP=["Meter body fault"])
    assert (rig.get(f"{RB}.FD_FAIL_ACTIVE"), rig.get(f"{RB}.ALARM_SUM.CURRENT")) == (0b10, 1 << 10)
    assert rig.refusal(f"{RB}.FD_SIMULATE.ENABLE_DISABLE", 2) is Refusal.CONSTRAINT_CONFLICT
    rig.device("T").simulate_jumper = True
    rig.put(f"{RB}.FD_SIMULATE", {"DIAGNOSTIC_SIMULATE_VALUE": 1, "ENABLE_DISABLE": 2})
    assert (rig.get(f"{RB}.FD_FAIL_ACTIVE"), rig.get(f"{RB}.FD_CHECK_ACTIVE")) == (0, 1)


def test_the_st700_instantiates_two_blocks_at_a_time():
    rig = Rig(T=ST700)
    device = rig.device("T")
    items = {block.kind: block.dd_item for block in device.type.instantiable}

    def act(action, kind, number):
        try:
            rig.bus.write(
                0x14, FB, device.type.layout.actions.start, Action(action, items[kind], number).pack()
            )
        except DeviceError as error:
            return error.reason
        return None

    assert [act(1, "AI", 2), act(1, "AI", 2), act(1, "SC", 2)] == [None, Refusal.CONSTRAINT_CONFLICT, None]
    assert [act(1, "IS", 2), act(2, "AI", 1)] == [Refusal.NO_MEMORY, Refusal.DENIED]
    directory = ApplicationDirectory.unpack(rig.bus.read(0x14, FB, 256) + rig.bus.read(0x14, FB, 257))
    assert rig.index("T.AI2") in [run.start for run in directory.function_blocks]
    assert BlockHeader.unpack(rig.bus.read(0x14, FB, rig.index("T.AI2"))).dd_item == items["AI"]
    room = scale(100, "°C")
    rig.run_block("T.AI2", ALERT_KEY=1, CHANNEL=2, L_TYPE=1, XD_SCALE=room, OUT_SCALE=room)
    rig.advance(1)
    assert rig.get("T.AI2.OUT") == signal(20)
    assert act(2, "AI", 2) is Refusal.WRONG_MODE
    rig.target("T.AI2", Mode.OOS)
    assert [act(2, "AI", 2), act(1, "IS", 2)] == [None, None]
