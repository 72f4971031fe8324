import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fbconfig.errors import InputError
from fbconfig.protocol import link_master
from fbconfig.protocol.alerts import Alert, AnalogAlert, DiscreteAlert, UpdateAlert, unpack_alert
from fbconfig.protocol.application import Action, BlockHeader, LinkObject, TrendKind, TrendReport, TrendSetup
from fbconfig.protocol.directory import ApplicationDirectory, NmibDirectory, Run, SmibDirectory
from fbconfig.protocol.errors import DecodeError
from fbconfig.protocol.las import Element, LasSchedule, Sequence, SubSchedule
from fbconfig.protocol.system import BlockStart, VfdEntry
from fbconfig.protocol.vcr import TREND_ADDRESS, VcrEntry, VcrListCharacteristics, VcrRole

SIZES = {
    VcrEntry: 44,
    VcrListCharacteristics: 14,
    LinkObject: 8,
    TrendSetup: 9,
    BlockStart: 10,
    Action: 7,
    DiscreteAlert: 22,
    UpdateAlert: 19,
    link_master.BasicCharacteristics: 7,
    link_master.BasicInfo: 12,
    link_master.LinkMasterInfo: 17,
    link_master.LinkSettingsRecord: 13,
    link_master.ScheduleDescriptor: 8,
}
SCHEDULE = LasSchedule(16000, (SubSchedule(16000, (Sequence(3200, 960, (Element(0xF520),)),)),), 7, 40)


@pytest.mark.parametrize(("kind", "size"), SIZES.items())
@settings(max_examples=15, deadline=None, database=None)
@given(data=st.data())
def test_any_bytes_round_trip(kind, size, data):
    raw = data.draw(st.binary(min_size=size, max_size=size))
    assert kind.unpack(raw).pack() == raw
    assert kind.unpack(raw + b"longer") == kind.unpack(raw)
    with pytest.raises(DecodeError):
        kind.unpack(raw[:-1])


def test_vcr_entries_have_the_values_of_the_eja_manual():
    subscriber = VcrEntry.usual(VcrRole.SUBSCRIBER, 0x1234, 0x21, 0xF520).pack()
    assert subscriber.hex() == "76000000210000f52091ea60ea6000400000" + "00" * 12 + "00001234" + "00" * 10
    server = VcrEntry.usual(VcrRole.SERVER, 0x1234, 0xF3).pack()
    assert server.hex() == "32000000f3000000002bea60ea600100ff00" + "00" * 12 + "000012340001" + "00" * 8
    trend = VcrEntry.usual(VcrRole.SOURCE, 0x1234, remote_address=TREND_ADDRESS).pack()
    assert trend.hex().startswith("44000000070000011103ea60ea600100")


def test_features_do_not_count_in_a_comparison():
    assert VcrEntry(0x66, 0x20, features=5).comparable() == VcrEntry(0x66, 0x20)


def test_the_link_object_of_the_eja_alarm_exercise():
    assert LinkObject(0, 299, 0, 6, 0).pack().hex() == "0000012b00000600"


def test_block_starts():
    assert BlockStart(8000, 4100, 0x1234).pack().hex() == "00001f40100400001234"
    assert not BlockStart.unpack(bytes.fromhex("ffffffff000000000000")).used


def test_a_field_that_is_too_large_is_named():
    with pytest.raises(InputError, match="256 does not fit the stale_limit of a link object"):
        LinkObject(stale_limit=256).pack()


def test_headers_pad_their_tags():
    header = BlockHeader("FI-101", profile=0x0101, execution_time=3200, object_count=37, views_index=40400)
    assert len(header.pack()) == 62
    assert header.pack()[:32] == b"FI-101".ljust(32)
    assert header.pack()[42:].hex() == "0101000000000c8000000000002500009dd00101"
    assert BlockHeader.unpack(header.pack()) == header
    assert VfdEntry.unpack(VfdEntry(2, "FB").pack()) == VfdEntry(2, "FB")


def test_the_live_list_example_of_the_eja_manual():
    data = bytes.fromhex("000084") + bytes(29)
    assert link_master.unpack_live_list(data) == [0x10, 0x15]
    assert link_master.pack_live_list([0x10, 0x15]) == data


def test_the_eja_schedule_objects():
    assert link_master.schedule_slots(Run(373, 6)) == [(375, 377), (376, 378)]
    assert link_master.ScheduleList.size() == 12


@pytest.mark.parametrize(("kind", "size"), list(zip(TrendKind, (97, 49, 65), strict=True)))
def test_trends(kind, size):
    report = TrendReport(TrendSetup(4000, 8, 1, 16000), 5, (0x80,) * 16, tuple(range(16)), kind)
    assert len(report.pack()) == size
    assert TrendReport.unpack(report.pack()) == report


def test_an_alerts_size_tells_its_kind():
    data = bytes.fromhex("0fa0 01 01 00 03 03 0000000000000020 0000 41200000 0023 046d")
    assert unpack_alert(data) == AnalogAlert(4000, 1, 1, 0, 3, 3, 32, 35, 0, 10.0, 1133)
    for alert in (DiscreteAlert(4000, value=1), UpdateAlert(4000, revision=9)):
        assert unpack_alert(alert.pack()) == alert
    assert type(unpack_alert(data + b"more")) is Alert


def test_management_directories():
    data = struct.pack(">16H", 0, 1, 1, 5, 0, 0, 258, 4, 262, 8, 270, 3, 273, 2, 275, 5)
    smib = SmibDirectory.unpack(data)
    assert (smib.sync, smib.block_schedule, smib.software_download) == (Run(262, 8), Run(275, 5), Run())
    nmib = NmibDirectory(vcr_list=Run(291, 19))
    assert NmibDirectory.unpack(nmib.pack()) == nmib


def test_the_function_block_directory_has_the_positions_of_a_real_device():
    functions = tuple(Run(3000 + 100 * number, 37) for number in range(15))
    directory = ApplicationDirectory(
        links=Run(400, 55),
        resource_blocks=(Run(1000, 71),),
        transducer_blocks=(Run(2000, 120),),
        function_blocks=functions,
    )
    data = directory.pack(objects=2)
    words = struct.unpack(f">{len(data) // 2}H", data)
    assert words[2:6] == (2, 27, 21, 3)
    assert words[20:26] == (27, 1, 29, 1, 31, 15)
    assert ApplicationDirectory.unpack(data) == directory
    for broken in (data[:-4], data[:7], bytes(80)):
        with pytest.raises(DecodeError):
            ApplicationDirectory.unpack(broken)


def test_the_las_domain():
    header = "ff02 0007 0fbc 01 00 002a 0001 0028 0000 000000000000 00003e80"
    assert SCHEDULE.pack() == bytes.fromhex(header + "00003e80 0001 00000c80 03c0 01 01f520")
    assert LasSchedule.unpack(SCHEDULE.pack()) == SCHEDULE
    for broken in (SCHEDULE.pack()[:-1], SCHEDULE.pack() + b"\0", bytes(42)):
        with pytest.raises(DecodeError):
            LasSchedule.unpack(broken)


def test_a_las_version_follows_the_content():
    other = LasSchedule(32000, SCHEDULE.sub_schedules)
    assert SCHEDULE.versioned() == SCHEDULE.versioned().versioned()
    assert 0 != SCHEDULE.versioned().version != other.versioned().version
