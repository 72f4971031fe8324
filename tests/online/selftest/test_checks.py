"""Each check holds on a segment that another host has configured, and fails where a device differs."""

import re
from datetime import UTC, datetime

import pytest

from fbconfig.online.selftest.assumptions import BEYOND_READING, OF_BUS, OF_NODES
from fbconfig.online.selftest.run import run_selftest
from fbconfig.protocol.application import LinkObject, TrendSetup
from fbconfig.protocol.errors import Refusal
from fbconfig.protocol.padding import Padded
from tests import DATA
from tests.support.altered import AlteredBus, patched
from tests.support.rig import AI, AO, EJA_DOWNLOAD, FB, MIB, PID, POSITIONER, Rig, flow_loop

INTERFACE, FT, FV = 0x10, 0x14, 0x15
BREAKS = {}


class Foreign:
    """A flow loop that a host with a counted schedule version has set up, with a running trend."""

    def __init__(self):
        self.rig = rig = flow_loop(rig=Rig([AI, PID, AO], FT=EJA_DOWNLOAD, FV=POSITIONER))
        self.layout, self.ft_layout = rig.device("FV").type.layout, rig.device("FT").type.layout
        for address, layout in ((FT, self.ft_layout), (FV, self.layout)):
            rig.bus.write(address, MIB, layout.block_schedule.start, (3).to_bytes(2))
        trend = TrendSetup(rig.index(PID), rig.index(f"{PID}.OUT") - rig.index(PID), 1, 16_000)
        for sub_index, data in trend.members().items():
            rig.bus.write(FV, FB, self.layout.trends.start, data, sub_index)
        rig.advance(6)
        self.bus = AlteredBus(rig.segment)
        self.alter, self.refuse, self.index = self.bus.alter, self.bus.refuse, rig.index
        self.stamp_schedule(1984)
        self.pad(3)

    def stamp_schedule(self, year):
        days = (datetime.now(UTC) - datetime(year, 1, 1, tzinfo=UTC)).days
        index = self.rig.segment.interface.type.layout.link_schedule.start + 1
        self.alter(INTERFACE, MIB, index, patched(6, bytes(4) + days.to_bytes(2)))

    def pad(self, count):
        index = self.layout.address_assignment.start + 2
        self.alter(FV, MIB, index, lambda data: Padded.of(data[:1] + bytes(count), 3))

    def checks(self):
        return {check.name: check for check in run_selftest(self.bus.session()).checks}


def failing(checks):
    return {name for name, check in checks.items() if check.result.value == "fails"}


def breaks(name, words, also=()):
    def register(alter):
        BREAKS[alter.__name__] = (name, alter, words, set(also))

    return register


def mirrored(data):
    return bytes(int(f"{octet:08b}"[::-1], 2) for octet in data)


def swapped(one, other):
    """Swap two pairs of a directory, which are given by their first word."""

    def change(data):
        a, b = data[2 * one : 2 * one + 4], data[2 * other : 2 * other + 4]
        return patched(2 * other, a)(patched(2 * one, b)(data))

    return change


@breaks("connection", "0 of them said who they are", also=["interface"])
def nobody_says_who_they_are(plant):
    plant.bus.live_list = lambda: [0x30, 0x31]


@breaks("interface", "does not give its management objects")
def the_interface_keeps_its_objects(plant):
    plant.refuse(INTERFACE, MIB, None, Refusal.CONNECTION_DENIED)


@breaks("interface", "not on the live list")
def the_interface_is_not_listed(plant):
    plant.bus.live_list = lambda: [FT, FV]


@breaks("fda-live-list", "silent node 0xFF")
def another_filler(plant):
    plant.bus.live_list = lambda: [INTERFACE, FT, FV, 0xFF]


@breaks("fda-address", "reaches node 0x14", also=["management-directories"])
def a_connection_reaches_another_node(plant):
    other = plant.bus.read(FT, MIB, plant.ft_layout.address_assignment.start)
    plant.alter(FV, MIB, plant.layout.address_assignment.start, lambda _: other)


@breaks("fda-pad-bits", "pad bits at 3, a value of 1 byte arrives as 8", also=["management-sizes"])
def the_interface_pads_further(plant):
    plant.pad(7)


@breaks("fda-initiate", "denies the connection")
def the_block_connection_is_denied(plant):
    plant.refuse(FV, FB, None, Refusal.CONNECTION_DENIED)


@breaks("management-directories", "FV: ")
def the_smib_has_another_order(plant):
    plant.alter(FV, MIB, 256, swapped(10, 12))


@breaks("management-directories", "FV: ")
def the_nmib_has_another_order(plant):
    plant.alter(FV, MIB, 257, swapped(8, 10))


@breaks("function-block-directory", "should be a link object")
def links_and_trends_change_places(plant):
    plant.alter(FV, FB, 256, swapped(8, 12))


@breaks("function-block-directory", "should be an alert object")
def alerts_and_trends_change_places(plant):
    plant.alter(FV, FB, 256, swapped(10, 12))


@breaks("function-block-directory", "FV: ")
def positions_count_from_zero(plant):
    plant.alter(FV, FB, 256, patched(8, (20).to_bytes(2)))


@breaks("bit-order", "reads as Man")
def bit_0_is_the_lowest(plant):
    plant.alter(FV, FB, plant.index("FV.RB.MODE_BLK"), mirrored)


@breaks("octet-order", "bits 7 and not 15|, 7 and not 15")
def the_octets_are_swapped(plant):
    for block in plant.rig.device("FV").blocks:
        plant.alter(FV, FB, block.index + 6, lambda data: data[::-1])


@breaks("local-link-direction", "OUT as its local index.*so the output comes first")
def local_links_point_the_other_way(plant):
    def turned(data):
        link = LinkObject.unpack(data)
        return LinkObject.local(link.remote_index, link.local_index).pack() if link.service == 1 else data

    for index in range(plant.layout.links.start, plant.layout.links.start + 3):
        plant.alter(FV, FB, index, turned)


@breaks("link-vcr-index", "has 7 in its VCR field")
def a_link_object_holds_the_vcr_number(plant):
    plant.alter(FT, FB, plant.ft_layout.links.start, patched(2, (7).to_bytes(2)))


@breaks("time-epoch", "counted from 1970, not from 1972")
def the_clock_counts_from_1970(plant):
    two_years = 730 * 86_400_000 * 32
    plant.alter(FV, MIB, plant.layout.sync.start, lambda d: (int.from_bytes(d) + two_years).to_bytes(8))


@breaks("day-epoch", "counted from 1972, not from 1984")
def days_count_from_1972(plant):
    plant.stamp_schedule(1972)


@breaks("live-list-bits", "not that of its own address")
def the_live_list_is_mirrored(plant):
    plant.alter(INTERFACE, MIB, plant.rig.segment.interface.type.layout.link_master.start + 3, mirrored)


@breaks("block-object-counts", "its pair says 1")
def a_pair_ends_in_something_else(plant):
    plant.alter(FV, FB, 256, patched(2 * 27, (1).to_bytes(2)))


@breaks("cff", r"execution time of PID1: 999 ms in the device, \d+ ms in our own CFF")
def a_block_is_slower_than_its_cff(plant):
    plant.alter(FV, FB, plant.index(PID), patched(46, (999 * 32).to_bytes(4)))


@breaks("cff", "number of VCRs: 99 in the device")
def more_vcrs_than_the_cff(plant):
    plant.alter(FT, MIB, plant.ft_layout.vcr_list.start + 1, patched(2, (99).to_bytes(2)))


@breaks("management-vcr", "role 0x00")
def a_vcr_starts_with_something_else(plant):
    plant.alter(FV, MIB, plant.layout.vcr_list.start + 2, lambda data: data[1:] + data[:1])


@breaks("management-sizes", r"\(T3\) has 2 bytes, not 4")
def a_timer_is_shorter(plant):
    plant.alter(FV, MIB, plant.layout.sm_agent.start + 3, lambda data: data[2:])


@breaks("refusal-codes", "class 6, code 3")
def a_missing_index_has_another_code(plant):
    plant.refuse(FV, MIB, 0xFFFE, Refusal.DENIED)


@breaks("trend-sizes", "has 99 bytes")
def a_trend_has_a_wider_index(plant):
    plant.alter(FV, FB, plant.layout.trends.start, lambda data: bytes(2) + data)


@breaks("trend-order", "come in at the start")
def the_newest_sample_comes_first(plant):
    def turned(data):
        return data[:33] + b"".join(data[at : at + 4] for at in range(93, 32, -4))

    plant.alter(FV, FB, plant.layout.trends.start, turned)


@breaks("alert-sizes", "has 31 bytes")
def an_alert_is_longer(plant):
    plant.alter(FV, FB, plant.layout.alerts.start, lambda data: data + bytes(6))


@breaks("action-object-size", "has 9 bytes", also=["cff"])
def the_action_object_is_longer(plant):
    plant.alter(FV, FB, 256, patched(12, (999).to_bytes(2) + (1).to_bytes(2)))
    plant.alter(FV, FB, 999, lambda _: bytes(9))


@breaks("software-download-groups", "no groups where we look")
def the_download_groups_are_elsewhere(plant):
    plant.alter(FT, MIB, 256, lambda data: data[:32])


@breaks("software-download-groups", "FT: ")
def the_download_groups_change_places(plant):
    plant.alter(FT, MIB, 256, swapped(16, 18))


@breaks("views", r"VIEW_1 of AI1 has \d+ bytes")
def a_view_lacks_a_member(plant):
    plant.alter(FT, FB, plant.rig.device("FT").block("AI1").type.views_index, lambda data: data[:-5])


@breaks("views", "VIEW_2 of AI1 does not hold GRANT_DENY")
def a_view_has_a_member_more(plant):
    plant.alter(
        FT, FB, plant.rig.device("FT").block("AI1").type.views_index + 1, lambda data: bytes(2) + data
    )


@breaks("parameter-sizes", "GAIN is garbled: 8 bytes arrived where 4")
def a_parameter_is_wider(plant):
    plant.alter(FV, FB, plant.index(f"{PID}.GAIN"), lambda data: data * 2)


@pytest.fixture
def plant():
    plant = Foreign()
    plant.rig.set(PID, RESET=60)
    return plant


def test_every_check_can_hold(plant):
    checks = plant.checks()
    results = {name: check.result.value for name, check in checks.items()}
    expected = dict.fromkeys((each.name for each in (*OF_BUS, *OF_NODES)), "holds")
    expected |= dict.fromkeys((name for name, *_ in BEYOND_READING), "untested")
    assert results == expected | {"action-object-size": "untested"}
    assert plant.bus.writes == 0


@pytest.mark.parametrize("case", BREAKS)
def test_a_device_that_differs_fails_that_check_and_no_other(plant, case):
    name, alter, words, also = BREAKS[case]
    alter(plant)
    checks = plant.checks()
    assert failing(checks) == {name, *also}
    assert re.search(words, " ".join(str(e) for e in checks[name].evidence if e.result.value == "fails"))


def test_every_check_is_broken_by_a_test_and_listed_in_the_manual():
    names = [each.name for each in (*OF_BUS, *OF_NODES)]
    assert set(names) == {name for name, *_ in BREAKS.values()}
    manual = (DATA.parents[1] / "docs/reference/selftest.md").read_text("utf-8")
    assert [
        name for name in (*names, *(name for name, *_ in BEYOND_READING)) if f"`{name}`" not in manual
    ] == []
