"""Tags, addresses, link masters and the LAS."""

from dataclasses import replace

import pytest

from fbconfig.errors import BusError
from fbconfig.protocol.bus import SmState
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.directory import ApplicationDirectory, NmibDirectory, SmibDirectory, object_count
from fbconfig.protocol.errors import Refusal
from fbconfig.protocol.las import SubSchedule
from fbconfig.protocol.link_master import LinkSettingsRecord
from tests.support.rig import AI, AO, EJA, EJA_PID, FB, MIB, PID, POSITIONER, Rig, flow_loop, refusal

PRIMARY, LIVE_LIST, BOOT_CLASS, CONFIGURED, ACTIVATION, DOMAIN = 364, 365, 367, 369, 373, 377
"""The EJA's indices, from its manual."""
INTERFACE_PRIMARY, INTERFACE_CONFIGURED = 334, 339


def test_the_ejas_objects_are_where_its_manual_has_them():
    bus = Rig(FT=EJA).bus
    smib, nmib = (
        SmibDirectory.unpack(bus.read(0x14, MIB, 256)),
        NmibDirectory.unpack(bus.read(0x14, MIB, 257)),
    )
    assert (smib.sync.start + 7, smib.block_schedule.start + 1, nmib.vcr_list.start + 2) == (269, 276, 293)
    assert bus.read(0x14, MIB, 269) == (16000).to_bytes(4)
    assert bus.read(0x14, MIB, 277, 1) == (8000).to_bytes(4)
    assert [bus.read(0x14, MIB, index)[:9].hex() for index in (298, 299)] == [
        "660000002000000000",
        "440000000700000110",
    ]
    first = bus.read(0x14, FB, 256)
    rest = (bus.read(0x14, FB, 256 + number) for number in range(1, object_count(first)))
    directory = ApplicationDirectory.unpack(b"".join([first, *rest]))
    assert (directory.links, directory.trends) == ((30000, 11), (32000, 5))
    assert [run.start for run in directory.function_blocks] == [4000, 4100]


def test_views_have_the_sizes_of_the_ejas_manual():
    rig = Rig(FT=EJA_PID)
    for slot, sizes in (("AI1", [31, 26, 31, 46]), ("PID1", [43, 43, 83, 104]), ("RB", [22, 30, 54, 31])):
        first = rig.device("FT").block(slot).type.views_index
        assert [len(rig.bus.read(0x14, FB, first + number)) for number in range(4)] == sizes


def test_the_live_list_is_the_manuals_example():
    rig = Rig(masters=["FT"], Other=EJA, FT=EJA_PID)
    rig.device("Other").set_power(False)
    assert rig.bus.read(0x15, MIB, LIVE_LIST) == b"\x00\x00\x84" + bytes(29)


def test_tag_and_address_change_by_the_state_machine():
    rig = Rig(factory=True, FT=EJA)
    bus, device_id = rig.bus, rig.device("FT").device_id
    assert device_id.startswith("5945430003") and len(device_id) == 18
    assert (bus.identify(0xF5).tag, bus.identify(0xF5).state) == ("PT1001", SmState.OPERATIONAL)
    assert refusal(bus.clear_tag, 0xF5, device_id, "PT1001") is Refusal.WRONG_STATE
    assert refusal(bus.assign, 0xF5, device_id, "PT1001", 0x20) is Refusal.WRONG_STATE
    assert refusal(bus.clear_address, 0xF5, "another", "PT1001") is Refusal.WRONG_ID
    bus.clear_address(0xF5, device_id, "PT1001")
    assert (bus.live_list(), bus.identify(0xF8).state) == ([0x10, 0xF8], SmState.INITIALIZED)
    assert refusal(bus.assign, 0xF8, device_id, "FT-1", 0x20) is Refusal.WRONG_TAG
    bus.clear_tag(0xF8, device_id, "PT1001")
    assert bus.identify(0xF8).state is SmState.UNINITIALIZED
    assert refusal(bus.assign, 0xF8, device_id, "FT-1", 0xF9) is Refusal.BAD_ADDRESS
    assert refusal(bus.assign, 0xF8, device_id, "FT-1", 0x10) is Refusal.CONSTRAINT_CONFLICT
    assert refusal(bus.assign, 0xF8, device_id, " ", 0x20) is Refusal.ILLEGAL_PARAMETER
    bus.assign(0xF8, device_id, "FT-1", 0x20)
    assert (bus.live_list(), bus.identify(0x20).tag) == ([0x10, 0x20], "FT-1")


def test_blocks_run_only_in_an_operational_device():
    rig = Rig(FT=EJA)
    device = rig.device("FT")
    rig.bus.clear_address(0x14, device.device_id, "FT")
    device.sensor(1).hold(30)
    rig.advance(30)
    assert rig.get(f"{AI}.OUT.VALUE") == 0
    rig.bus.assign(0xF8, device.device_id, "FT", 0x14)
    rig.advance(30)
    assert rig.get(f"{AI}.OUT.VALUE") == pytest.approx(30, abs=0.01)


def test_factory_devices_share_one_address_and_four_defaults():
    rig = Rig(factory=True, **{f"FT{number}": EJA for number in range(6)})
    assert rig.bus.live_list() == [0x10, 0xF5, 0xF8, 0xF9, 0xFA, 0xFB]
    moved, last = rig.device("FT2").device_id, rig.device("FT5")
    assert refusal(rig.bus.assign, 0xF9, moved, "PT1001", 0x20) is Refusal.DUPLICATE_TAG
    rig.bus.clear_tag(0xF9, moved, "PT1001")
    assert not last.on_live_list
    rig.bus.assign(0xF9, moved, "FT2", 0x20)
    assert rig.bus.identify(0xF9).device_id == last.device_id


def test_a_device_does_not_join_at_an_unpolled_address_or_on_too_fast_a_link():
    rig = Rig(FT=EJA)

    def rejoins(**settings):
        record = replace(LinkSettingsRecord(4, response_delay=3, inter_pdu_delay=4), **settings)
        rig.bus.write(0x10, MIB, INTERFACE_CONFIGURED, record.pack())
        rig.device("FT").restart()
        rig.advance(3)
        return 0x14 in rig.bus.live_list()

    assert rejoins()
    assert not rejoins(first_unpolled=0x14, unpolled_count=1)
    assert rejoins(first_unpolled=0x13, unpolled_count=1)
    assert not rejoins(response_delay=2)
    assert not rejoins(inter_pdu_delay=3)


def backed_up_loop(masters=("FT",)):
    rig = flow_loop(rig=Rig([AI, PID, AO], masters, FT=EJA_PID, FV=POSITIONER))
    rig.advance(5)
    return rig


def controller_mode_after(rig, seconds):
    rig.advance(seconds)
    return Mode(rig.device("FV").block("PID1").actual).name


def test_the_loop_survives_the_loss_of_the_las_only_with_a_backup_that_has_the_schedule():
    rig = backed_up_loop()
    rig.segment.interface.set_power(False)
    assert (rig.segment.las.tag, controller_mode_after(rig, 10)) == ("FT", "Man")
    with pytest.raises(BusError, match="no power"):
        rig.bus.live_list()
    rig.segment.interface.set_power(True)
    assert (controller_mode_after(rig, 10), rig.segment.las.tag) == ("Auto", "INTERFACE")
    rig.load_las(0x14)
    rig.segment.interface.set_power(False)
    assert {controller_mode_after(rig, 0.5) for _ in range(40)} == {"Auto"}


def test_a_basic_device_backs_up_only_after_its_boot_class_is_set_and_it_has_restarted():
    rig = backed_up_loop(masters=())
    rig.load_las(0x14)
    rig.bus.write(0x14, MIB, BOOT_CLASS, b"\x02")
    rig.segment.interface.set_power(False)
    assert (rig.segment.las, controller_mode_after(rig, 10)) == (None, "Man")
    rig.device("FT").restart()
    assert (controller_mode_after(rig, 10), rig.segment.las.tag) == ("Auto", "FT")


def test_the_las_is_transferred_by_the_primary_flags():
    rig = backed_up_loop()
    rig.load_las(0x14)
    assert refusal(rig.bus.write, 0x14, MIB, PRIMARY, b"\xff") is Refusal.CONSTRAINT_CONFLICT
    rig.bus.write(0x10, MIB, INTERFACE_PRIMARY, b"\x00")
    rig.bus.write(0x14, MIB, PRIMARY, b"\xff")
    assert (rig.segment.las.tag, controller_mode_after(rig, 10)) == ("FT", "Auto")
    assert rig.bus.read(0x10, MIB, INTERFACE_CONFIGURED - 1) == rig.bus.read(0x14, MIB, CONFIGURED)


def test_a_link_master_checks_the_schedule_that_it_is_given():
    rig = backed_up_loop()
    schedule = rig.las_schedule()
    two = replace(schedule, sub_schedules=schedule.sub_schedules * 2)
    uneven = replace(schedule, sub_schedules=(SubSchedule(9999, ()),))
    assert refusal(rig.download, 0x14, DOMAIN, two.pack()) is Refusal.NO_MEMORY
    assert refusal(rig.download, 0x14, DOMAIN, uneven.pack()) is Refusal.INCONSISTENT_PARAMETER
    assert refusal(rig.download, 0x14, DOMAIN, schedule.pack()[:-1]) is Refusal.ILLEGAL_PARAMETER
    assert refusal(rig.bus.write_domain, 0x14, DOMAIN, b"x", False) is Refusal.STATE_CONFLICT
    assert refusal(rig.bus.write, 0x14, MIB, ACTIVATION, b"\x00\x07") is Refusal.PARAMETER_CHECK
    rig.load_las(0x14)
    assert rig.bus.read(0x14, MIB, 374, 3) == rig.bus.read(0x14, MIB, 375, 1) == schedule.version.to_bytes(2)
    assert refusal(rig.bus.start_domain, 0x14, DOMAIN) is Refusal.STATE_CONFLICT
    assert refusal(rig.bus.read, 0x14, MIB, DOMAIN) is Refusal.UNSUPPORTED_ACCESS


def test_a_spare_takes_a_devices_place_as_shipped():
    rig = backed_up_loop()
    old = rig.device("FT")
    spare = rig.segment.swap_device(old)
    assert rig.device("FT") is spare and spare.device_id != old.device_id
    assert (rig.bus.live_list(), spare.tag) == ([0x10, 0x15, 0xF5], "PT1001")
    rig.advance(60)
    assert rig.get(f"{AI}.OUT.VALUE") == pytest.approx(rig.device("FV").valve().position, abs=0.01)
