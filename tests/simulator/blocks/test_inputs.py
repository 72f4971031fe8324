"""The AI, DI and DO blocks, and the EJA's failure table."""

import math

import pytest

from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import Refusal
from fbconfig_drivers.simulator import Fault
from tests.support.rig import EJA, FB, POSITIONER, TRANSMITTER, Rig, scale

AI, TB, RB = "T.AI1", "T.TB1", "T.RB"


def transmitter(value=50, kind=TRANSMITTER, **settings):
    rig = Rig(T=kind)
    rig.run_block(AI, **{"CHANNEL": 1, "L_TYPE": "Indirect", "PV_FTIME": 0} | settings)
    rig.advance(1)
    rig.device("T").sensor(1).hold(value)
    rig.advance(1)
    return rig


@pytest.mark.parametrize(
    ("kind", "value", "field", "out"),
    [("Indirect", 15, 25, 150), ("Indirect square root", 15, 25, 200), ("Indirect square root", 5, -25, 100)],
)
def test_conversion(kind, value, field, out):
    rig = transmitter(value, L_TYPE=kind, XD_SCALE=scale(30, "kPa", 10), OUT_SCALE=scale(300, "t/h", 100))
    assert (rig.get(f"{AI}.FIELD_VAL.VALUE"), rig.get(f"{AI}.OUT.VALUE")) == (field, out)


def test_low_cut_works_only_with_its_option():
    assert transmitter(4, LOW_CUT=5).get(f"{AI}.OUT.VALUE") == 4
    assert transmitter(4, LOW_CUT=5, IO_OPTS=["Low cutoff"]).get(f"{AI}.OUT.VALUE") == 0


def test_damping_reaches_63_percent_in_its_time_and_leaves_field_val_alone():
    rig = transmitter(100, PV_FTIME=1)
    values = rig.device("T").block("AI1").values
    assert (values["PV"]["VALUE"], values["FIELD_VAL"]["VALUE"]) == (pytest.approx(100 - 100 / math.e), 100)


@pytest.mark.parametrize(
    "settings",
    [
        {"CHANNEL": 0},
        {"L_TYPE": 0},
        {"L_TYPE": "Direct", "OUT_SCALE": scale(50, "%")},
        {"XD_SCALE": scale(0, "%")},
        {"kind": EJA, "XD_SCALE": scale(100, "°C")},
    ],
)
def test_configuration_errors(settings):
    rig = transmitter(**settings)
    assert (rig.mode(AI), rig.status(f"{AI}.OUT")) == ("OOS", "Bad, out of service")
    assert rig.errors(AI) == ["Block configuration error", "Out of service"]


def test_man_holds_a_constant_output():
    for options, state in (
        ([], "Good, constant"),
        (["Uncertain in Man"], "Uncertain, substitute value, constant"),
    ):
        rig = transmitter(mode=Mode.Man, STATUS_OPTS=options, OUT={"VALUE": 7})
        assert (rig.get(f"{AI}.OUT.VALUE"), rig.get(f"{AI}.PV.VALUE"), rig.status(f"{AI}.OUT")) == (
            7,
            50,
            state,
        )


def test_simulation_needs_the_jumper_or_the_ejas_message():
    rig, simulation = (
        transmitter(kind=EJA),
        {"SIMULATE_STATUS": 0x80, "SIMULATE_VALUE": 9, "ENABLE_DISABLE": 2},
    )
    assert rig.refusal(f"{AI}.SIMULATE", simulation) is Refusal.CONSTRAINT_CONFLICT
    rig.bus.write(0x14, FB, 1044, b"REMOTE LOOP TEST SWITCH".ljust(32))
    rig.put(f"{AI}.SIMULATE", simulation)
    rig.advance(1)
    assert (rig.get(f"{AI}.OUT.VALUE"), rig.get(f"{AI}.SIMULATE.TRANSDUCER_VALUE")) == (9, 50)
    assert rig.errors(AI) == rig.errors(RB) == ["Simulation active"]
    assert rig.bus.read(0x14, FB, 1045).hex() == "00800000"
    assert rig.bus.read(0x14, FB, 1047).hex() == "00001400"  # and AI2 ships out of service
    rig.device("T").restart()
    rig.advance(4)
    assert (rig.get(f"{AI}.OUT.VALUE"), rig.errors(RB)) == (50, [])


def test_the_eja_measures_in_the_unit_of_xd_scale():
    rig = transmitter(kind=EJA)
    rig.set(AI, Mode.Auto, XD_SCALE=scale(1000, "mbar"))
    rig.advance(1)
    assert rig.get(f"{TB}.PRIMARY_VALUE.VALUE") == 500
    assert list(rig.get(f"{TB}.PRIMARY_VALUE_RANGE").values())[:3] == [1000, -1000, 1138]
    assert (rig.get(f"{AI}.OUT.VALUE"), rig.get(f"{TB}.TERTIARY_VALUE.VALUE")) == (50, 20)


def _plant(fault):
    return lambda rig: rig.device("T").plant(fault)


def _hold(channel, value):
    return lambda rig: rig.device("T").sensor(channel).hold(value)


def _stop(block):
    return lambda rig: rig.target(block, Mode.OOS)


def _bad_zero(rig):
    rig.device("T").sensor(1).offset = 150
    rig.set(TB, Mode.Auto, TRIM_MODE=1, TRIM_PV_ZERO=0)


INACCURATE = "Uncertain, inaccurate sensor conversion"


@pytest.mark.parametrize(
    ("cause", "primary", "secondary", "out", "index", "word"),
    [
        (_plant(Fault.SENSOR_FAILURE), *["Bad, sensor failure"] * 3, 1046, 0x00000001),
        (_plant(Fault.ELECTRONICS_FAILURE), *["Bad, device failure"] * 3, 1046, 0x00000020),
        (_plant(Fault.MEMORY_FAILURE), "Bad", "Bad", "Bad", 1045, 0x00080000),
        (_stop(RB), "Bad", "Bad", "Bad, out of service", 1045, 0x00400000),
        (_stop(TB), "Bad, out of service", "Bad, out of service", "Bad", 1047, 0x08000000),
        (_stop(AI), "Good", "Good", "Bad, out of service", 1047, 0x00000100),
        (_hold(1, 111), INACCURATE, "Uncertain", "Uncertain", 1046, 0x00000100),
        (_hold(2, 16), "Uncertain", INACCURATE, "Uncertain", 1046, 0x00000200),
        (_hold(3, 131), "Uncertain", "Uncertain", "Uncertain", 1046, 0x00000400),
        (_bad_zero, "Bad, configuration error", "Good", "Bad", 1046, 0x00001000),
    ],
    ids=["AL.01", "AL.02", "AL.03", "AL.21", "AL.22", "AL.23", "AL.41", "AL.42", "AL.43", "AL.64"],
)
def test_the_ejas_failure_table(cause, primary, secondary, out, index, word):
    rig = transmitter(kind=EJA)
    cause(rig)
    rig.advance(1)
    names = (f"{TB}.PRIMARY_VALUE", f"{TB}.SECONDARY_VALUE", f"{AI}.OUT")
    assert [rig.status(name) for name in names] == [primary, secondary, out]
    assert int.from_bytes(rig.bus.read(0x14, FB, index)) & word


def test_two_trims_remove_a_sensors_offset_and_gain_errors():
    rig = transmitter(10, EJA)
    sensor = rig.device("T").sensor(1)
    sensor.offset, sensor.gain = 0.8, 1.02
    rig.target(TB, Mode.OOS)
    assert rig.refusal(f"{TB}.CAL_POINT_LO", 10) is Refusal.CONSTRAINT_CONFLICT
    rig.set(TB, TRIM_MODE="Trim enable", CAL_POINT_LO=10)
    assert rig.refusal(f"{TB}.CAL_POINT_HI", 10.5) is Refusal.EXCEEDS_LIMIT
    assert rig.refusal(f"{TB}.CAL_POINT_HI", 90) is Refusal.PARAMETER_CHECK
    sensor.hold(90)
    rig.set(TB, CAL_POINT_HI=90)
    sensor.hold(50)
    assert rig.get(f"{TB}.PRIMARY_VALUE.VALUE") == pytest.approx(50)
    rig.set(TB, TRIM_MODE="Trim data clear")
    assert rig.get(f"{TB}.PRIMARY_VALUE.VALUE") == pytest.approx(51.8)


def test_a_discrete_output_opens_its_valve_and_the_limit_switch_follows():
    rig = Rig(["V.DO1", "V.DI1"], V=POSITIONER)
    rig.run_block("V.DO1", CHANNEL=2, SHED_OPT=1, SP_D={"VALUE": 1})
    rig.run_block("V.DI1", offset_ms=200, CHANNEL=3, IO_OPTS=["Invert"], DISC_PRI=4, DISC_LIM=0, PV_FTIME=2)
    rig.advance(5)
    assert [rig.get(f"V.{name}.VALUE") for name in ("DO1.PV_D", "DI1.FIELD_VAL_D", "DI1.OUT_D")] == [1, 1, 1]
    rig.advance(2)
    assert (rig.get("V.DI1.OUT_D.VALUE"), rig.status("V.DI1.OUT_D")) == (0, "Good, active advisory alarm")


def test_a_result_too_large_for_a_float_reads_as_infinite():
    rig = transmitter(1e30, XD_SCALE=scale(1e-30, "kPa"))
    assert rig.get(f"{AI}.OUT.VALUE") == math.inf
