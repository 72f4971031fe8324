"""The plant does not follow the configuration: a wrong scale or action has its real effect."""

import pytest

from fbconfig.protocol.datatypes import Mode
from tests.support.rig import AI, AO, EJA, POSITIONER, TRANSMITTER, Rig, scale

IO = "FV.DO1"


def open_loop(transmitter=TRANSMITTER, channel=1, field=None, **valve):
    """A valve held 25% open, and what it does to a transmitter of 0 to 16 bar."""
    rig, field = Rig([AI, AO], FT=transmitter, FV=POSITIONER), field or scale(16, "bar")
    rig.run_block(AO, CHANNEL=1, SHED_OPT=1, SP={"VALUE": 25}, **valve)
    rig.advance(2)
    measure(rig, AI, field, channel)
    rig.advance(90)
    return rig


def measure(rig, block, field, channel=1):
    rig.run_block(block, CHANNEL=channel, L_TYPE=2, XD_SCALE=field, OUT_SCALE=field, ALERT_KEY=1)


def reading(rig, block=AI):
    rig.advance(3)
    return pytest.approx(rig.get(f"{block}.OUT.VALUE"), abs=0.01)


def position(rig, slot="AO1"):
    rig.advance(3)
    return pytest.approx(rig.device("FV").valve(slot).position, abs=0.01)


@pytest.mark.parametrize(
    ("field", "value"), [(scale(8, "bar"), 4), (scale(20, "bar", 2), 4), (scale(1000, "kPa"), 400)]
)
def test_a_sensor_keeps_its_span_when_xd_scale_changes(field, value):
    rig = open_loop()
    assert reading(rig) == 4
    rig.set(AI, Mode.Auto, XD_SCALE=field, OUT_SCALE=field)
    assert reading(rig) == value


def test_a_block_that_runs_as_shipped_fixes_no_span():
    assert reading(open_loop(EJA, field=scale(40, "kPa"))) == 10


def test_a_sensor_stays_in_the_process_when_its_block_moves():
    rig = open_loop()
    rig.target(AI, Mode.OOS)
    measure(rig, "FT.AI2", scale(32, "bar"))
    rig.set(AO, SP={"VALUE": 50})
    rig.advance(90)
    assert reading(rig, "FT.AI2") == 8


def test_another_channel_does_not_show_the_process():
    rig = open_loop()
    rig.set(AI, Mode.Auto, CHANNEL=2)
    assert reading(rig) == 0


def test_a_sensor_keeps_its_span_through_a_restart_with_defaults():
    rig = open_loop()
    rig.device("FT").restart_blocks(defaults=True)
    measure(rig, AI, scale(32, "bar"))
    assert reading(rig) == 4


@pytest.mark.parametrize("spare", [TRANSMITTER, EJA])
def test_a_spare_measures_the_same_pressure(spare):
    rig = open_loop()
    new = rig.segment.swap_device(rig.device("FT"), Rig(FT=spare).device("FT").type)
    if not new.tag:
        rig.bus.assign(new.address, new.device_id, "FT", 0x14)
    rig.advance(5)
    measure(rig, AI, scale(3200, "kPa"))
    assert reading(rig) == 400


@pytest.mark.parametrize("at_first", [[], ["Increase to close"]])
def test_changing_increase_to_close_reverses_the_valve(at_first):
    rig = open_loop(IO_OPTS=at_first)
    assert position(rig) == 25
    rig.set(AO, Mode.Auto, IO_OPTS=[] if at_first else ["Increase to close"])
    assert position(rig) == 75


@pytest.mark.parametrize("at_first", [[], ["Invert"]])
def test_changing_invert_reverses_a_discrete_valve(at_first):
    rig = Rig([IO], FV=POSITIONER)
    rig.run_block(IO, CHANNEL=2, SHED_OPT=1, IO_OPTS=at_first, SP_D={"VALUE": 1})
    assert position(rig, "DO1") == 100
    rig.set(IO, Mode.Auto, IO_OPTS=[] if at_first else ["Invert"])
    assert position(rig, "DO1") == 0


@pytest.mark.parametrize(
    ("field", "output", "opening"),
    [(scale(20, "mm"), 10, 25), (scale(8, "cm"), 1, 25), (scale(20, "mA", 4), 12, 50)],
)
def test_a_valve_keeps_its_travel_unless_the_unit_does_not_convert(field, output, opening):
    rig = open_loop(XD_SCALE=scale(40, "mm"))
    rig.set(AO, Mode.Man, XD_SCALE=field, OUT={"VALUE": output})
    assert position(rig) == opening
    assert rig.get(f"{AO}.READBACK.VALUE") == pytest.approx(output)


def test_another_channel_does_not_drive_the_valve():
    rig = open_loop()
    rig.set(AO, Mode.Auto, CHANNEL=2, SP={"VALUE": 80})
    assert (position(rig), rig.mode(AO)) == (25, "Auto")
