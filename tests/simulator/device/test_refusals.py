"""Simulated devices refuse what real ones refuse, and count their static revision."""

import math

import pytest

from fbconfig.errors import NoAnswerError
from fbconfig.protocol.application import BlockHeader, LinkObject
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.vcr import VcrEntry, VcrListCharacteristics, VcrRole
from tests.support.rig import AI, AO, FB, MIB, PID, flow_loop


@pytest.fixture
def rig():
    rig = flow_loop()
    rig.advance(5)
    return rig


def refusal(call, *arguments):
    with pytest.raises(DeviceError) as caught:
        call(*arguments)
    return caught.value.reason


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [
        (f"{AI}.CHANNEL", 2, Refusal.WRONG_MODE),
        (f"{AI}.XD_SCALE.EU_100", 50, Refusal.WRONG_MODE),
        (f"{AI}.L_TYPE", 2, Refusal.WRONG_MODE),
        (f"{AI}.OUT.VALUE", 5, Refusal.WRONG_MODE),
        (f"{AO}.OUT.VALUE", 5, Refusal.WRONG_MODE),
        (f"{AO}.SP.VALUE", 5, Refusal.WRONG_MODE),
        (f"{PID}.SP.VALUE", 251, Refusal.EXCEEDS_LIMIT),
        (f"{PID}.SP.VALUE", -1, Refusal.EXCEEDS_LIMIT),
        (f"{PID}.SP_HI_LIM", 276, Refusal.EXCEEDS_LIMIT),
        (f"{PID}.OUT_LO_LIM", -11, Refusal.EXCEEDS_LIMIT),
        (f"{AI}.HI_PRI", 16, Refusal.EXCEEDS_LIMIT),
        ("FT.RB.LIM_NOTIFY", 4, Refusal.EXCEEDS_LIMIT),
        (f"{PID}.GAIN", math.nan, Refusal.PARAMETER_CHECK),
        (f"{PID}.SHED_OPT", 9, Refusal.PARAMETER_CHECK),
        (f"{PID}.MODE_BLK.TARGET", Mode.IMan, Refusal.PARAMETER_CHECK),
        (f"{PID}.MODE_BLK.TARGET", 0, Refusal.PARAMETER_CHECK),
        (f"{AI}.MODE_BLK.TARGET", Mode.Cas, Refusal.PARAMETER_CHECK),
        ("FT.RB.FEATURE_SEL", 0xFF, Refusal.PARAMETER_CHECK),
        (f"{PID}.ST_REV", 9, Refusal.NEVER_WRITABLE),
        (f"{PID}.MODE_BLK.ACTUAL", Mode.Man, Refusal.NEVER_WRITABLE),
        (f"{PID}.IN.STATUS", 0, Refusal.CONSTRAINT_CONFLICT),
        (f"{AI}.SIMULATE.ENABLE_DISABLE", 2, Refusal.CONSTRAINT_CONFLICT),
    ],
)
def test_a_bad_write_is_refused_and_changes_nothing(rig, name, value, reason):
    rig.advance(200)
    assert rig.refusal(name, value) is reason


def test_sizes_and_indices(rig):
    gain = rig.index(f"{PID}.GAIN")
    assert refusal(rig.bus.write, 0x15, FB, gain, bytes(3)) is Refusal.TYPE_CONFLICT
    assert refusal(rig.bus.read, 0x15, FB, gain, 1) is Refusal.NO_ELEMENT_ACCESS
    assert refusal(rig.bus.read, 0x15, FB, 65000) is Refusal.NO_SUCH_OBJECT
    assert refusal(rig.bus.write, 0x14, FB, 30000, bytes(2), 1) is Refusal.NO_ELEMENT_ACCESS
    assert refusal(rig.bus.write, 0x14, MIB, 256, bytes(2)) is Refusal.NEVER_WRITABLE
    with pytest.raises(NoAnswerError, match="0x33"):
        rig.bus.read(0x33, FB, gain)


def test_a_target_must_be_permitted_and_a_whole_write_leaves_the_actual_mode(rig):
    rig.put(f"{PID}.MODE_BLK", {"PERMITTED": Mode.Auto | Mode.OOS, "ACTUAL": Mode.ROut})
    assert rig.device("FV").block("PID1").actual == Mode.Auto
    assert rig.refusal(f"{PID}.MODE_BLK.TARGET", Mode.Man) is Refusal.PARAMETER_CHECK


def test_static_writes_and_links_count_and_operating_values_do_not(rig):
    before = rig.get(f"{PID}.ST_REV")
    rig.put(f"{PID}.SP.VALUE", 50)
    rig.target(PID, Mode.Man)
    rig.put(f"{PID}.OUT.VALUE", 5)
    assert rig.get(f"{PID}.ST_REV") == before
    rig.put(f"{PID}.GAIN", 2)
    assert rig.get(f"{PID}.UPDATE_EVT.RELATIVE_INDEX") == 23
    rig.bus.write(0x15, FB, rig.device("FV").type.layout.links.start, LinkObject().pack())
    assert rig.get(f"{PID}.ST_REV") == before + 2


def test_a_block_tag_needs_oos_and_must_be_unique_in_the_device(rig):
    tag = b"FIC-101".ljust(32)
    assert refusal(rig.bus.write, 0x15, FB, rig.index(PID), tag, 1) is Refusal.WRONG_MODE
    for block in (PID, AO):
        rig.target(block, Mode.OOS)
    rig.bus.write(0x15, FB, rig.index(PID), tag, 1)
    assert refusal(rig.bus.write, 0x15, FB, rig.index(AO), tag, 1) is Refusal.DUPLICATE_BLOCK_TAG
    header = BlockHeader.unpack(rig.bus.read(0x15, FB, rig.index(PID)))
    assert (header.tag, header.period, header.profile) == ("FIC-101", 16000, 0x0108)


def test_the_write_lock_stops_everything_but_itself_and_the_loop_goes_on(rig):
    rig.set("FV.RB", WRITE_LOCK="Locked")
    for name, value in ((f"{PID}.GAIN", 2), (f"{PID}.SP.VALUE", 1), (f"{PID}.MODE_BLK.TARGET", Mode.Man)):
        assert rig.refusal(name, value) is Refusal.WRITE_PROHIBITED
    links = rig.device("FV").type.layout.links.start
    assert refusal(rig.bus.write, 0x15, FB, links, bytes(8)) is Refusal.WRITE_PROHIBITED
    assert rig.mode(PID) == "Auto"
    rig.set("FV.RB", WRITE_LOCK="Unlocked")
    rig.put(f"{PID}.GAIN", 2)


def test_the_write_jumper_cannot_be_overridden_from_the_bus(rig):
    rig.device("FV").write_jumper = True
    assert rig.get("FV.RB.WRITE_LOCK") == 2
    assert rig.refusal("FV.RB.WRITE_LOCK", 1) is Refusal.WRITE_PROHIBITED
    rig.device("FV").write_jumper = False
    rig.put(f"{PID}.GAIN", 2)
    assert rig.get("FV.RB.WRITE_LOCK") == 1


def test_vcrs_are_checked_and_counted(rig):
    def publisher(selector):
        return VcrEntry.usual(VcrRole.PUBLISHER, 0x1234, selector).pack()

    before = VcrListCharacteristics.unpack(rig.bus.read(0x14, MIB, 292))
    assert refusal(rig.bus.write, 0x14, MIB, 293, bytes(44)) is Refusal.DENIED
    assert refusal(rig.bus.write, 0x14, MIB, 302, publisher(0x20)) is Refusal.CONSTRAINT_CONFLICT
    assert refusal(rig.bus.write, 0x14, MIB, 302, publisher(0x10)) is Refusal.EXCEEDS_LIMIT
    assert refusal(rig.bus.write, 0x14, MIB, 302, b"\x55" + bytes(43)) is Refusal.PARAMETER_CHECK
    assert refusal(rig.bus.write, 0x14, MIB, 310, publisher(0x22)) is Refusal.NO_SUCH_OBJECT
    rig.bus.write(0x14, MIB, 302, publisher(0x22))
    after = VcrListCharacteristics.unpack(rig.bus.read(0x14, MIB, 292))
    assert (after.version, after.configured, after.maximum) == (before.version + 1, before.configured + 1, 17)


def test_a_restart_with_defaults_forgets_the_configuration_but_not_the_calibration(rig):
    rig.set("FT.TB1", Mode.Auto, SENSOR_CAL_WHO="Night shift")
    rig.set("FT.RB", RESTART="Restart with defaults")
    assert (rig.get(f"{AI}.L_TYPE"), rig.get(f"{AI}.ST_REV"), rig.get("FT.RB.RESTART")) == (1, 0, 1)
    assert rig.get("FT.TB1.SENSOR_CAL_WHO") == "Night shift"
    assert rig.bus.read(0x14, FB, 30000) == bytes(8)


def test_a_processor_restart_leaves_the_link_for_a_moment_and_keeps_everything(rig):
    revision = rig.get(f"{AI}.ST_REV")
    rig.set("FT.RB", RESTART="Restart processor")
    assert rig.bus.live_list() == [0x10, 0x15]
    rig.advance(5)
    assert (rig.get(f"{AI}.ST_REV"), rig.mode(AI), rig.mode(PID)) == (revision, "Auto", "Auto")
