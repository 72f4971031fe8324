"""What every driver does alike. A driver that lacks a capability must refuse before anything is sent."""

import struct
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from fbconfig.errors import BusError, NoAnswerError, RefusedError
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, Capability, Identity, Report, SmState, Vfd
from fbconfig.protocol.directory import NmibDirectory
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.las import LasSchedule
from fbconfig.protocol.link_master import ScheduleDescriptor, schedule_slots
from tests.support import field
from tests.support.field import TRANSMITTER, VALVE

FB, MIB = Vfd.FUNCTION_BLOCKS, Vfd.MANAGEMENT
AI = 4000
ST_REV, TAG_DESC, MODE_BLK, OUT_SCALE = AI + 1, AI + 2, AI + 5, AI + 11


@pytest.fixture(params=["sim", "tcp", "hse", "hse over tcp", "usb", "nifbus", "nifbus by name"])
def traffic(request):
    return request.param, []


@pytest.fixture
def bus(traffic, simulator, monkeypatch):
    way, lines = traffic
    with field.reach(way, simulator, monkeypatch, on_traffic=lambda _, words: lines.append(words)) as opened:
        names = {1: "ST_REV", 2: "TAG_DESC", 5: "MODE_BLK", 11: "OUT_SCALE"}
        opened.name_parameters(TRANSMITTER, AI, names)
        yield opened


def refused_up_front(bus, simulator, capability, *attempts):
    """True if the driver lacks the capability; it has then refused each attempt unsent."""
    if capability in bus.capabilities:
        return False
    before = simulator.requests
    for attempt in attempts:
        with pytest.raises(RefusedError, match=f"cannot {capability.value}"):
            attempt()
    assert simulator.requests == before
    return True


def test_the_live_list_follows_the_segment(bus, simulator):
    transmitter = simulator.segment.device("FT-101")
    assert bus.live_list() == [0x10, VALVE, TRANSMITTER]
    assert bus.identify(TRANSMITTER) == Identity(
        TRANSMITTER, "FT-101", transmitter.device_id, SmState.OPERATIONAL
    )
    assert bus.simulated == (not bus.url.startswith("nifbus"))
    transmitter.set_power(False)
    assert bus.live_list() == [0x10, VALVE]


def test_whole_values_and_members(bus, simulator):
    assert BlockHeader.unpack(bus.read(TRANSMITTER, FB, AI)).profile == 0x0101
    bus.write(TRANSMITTER, FB, TAG_DESC, b"Feed".ljust(32))
    bus.write(TRANSMITTER, FB, MODE_BLK, b"\x01", 1)
    bus.write(TRANSMITTER, FB, OUT_SCALE, struct.pack(">f", 250.1), 1)
    assert bus.read(TRANSMITTER, FB, TAG_DESC) == b"Feed".ljust(32)
    assert bus.read(TRANSMITTER, FB, OUT_SCALE, 1) == struct.pack(">f", 250.1)
    assert bus.read(TRANSMITTER, FB, OUT_SCALE) == simulator.read(TRANSMITTER, FB, OUT_SCALE)
    assert simulator.writes == 3


def test_a_refusal_changes_nothing(bus):
    before = [bus.read(TRANSMITTER, FB, index) for index in (ST_REV, TAG_DESC)]
    for index, data, words in [
        (ST_REV, b"\x00\x09", "read-only"),
        (TAG_DESC, b"short", "wrong type or size"),
    ]:
        with pytest.raises(DeviceError, match=words):
            bus.write(TRANSMITTER, FB, index, data)
    with pytest.raises(DeviceError) as caught:
        bus.read(TRANSMITTER, FB, 60000)
    assert caught.value.reason is Refusal.NO_SUCH_OBJECT
    assert [bus.read(TRANSMITTER, FB, index) for index in (ST_REV, TAG_DESC)] == before


def test_a_silent_device_does_not_end_the_connection(bus, simulator):
    bus.read(TRANSMITTER, FB, ST_REV)
    simulator.segment.device("FT-101").restart(seconds=100)
    for attempt in (
        lambda: bus.identify(0x40),
        lambda: bus.read(0x40, FB, ST_REV),
        lambda: bus.read(TRANSMITTER, FB, ST_REV),
        lambda: bus.write(TRANSMITTER, FB, TAG_DESC, bytes(32)),
    ):
        with pytest.raises(NoAnswerError):
            attempt()
    simulator.segment.advance(100)
    assert len(bus.read(TRANSMITTER, FB, ST_REV)) == 2


def test_any_thread_may_ask(bus, simulator):
    places = [
        (each.device.address, FB, each.type.blocks[0].index + 11) for each in field.resolved().devices
    ] * 8
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda place: bus.read(*place), places))
    assert answers == [b"\x00\x03", b"\x00\x01"] * 8


def test_domains_on_the_management_connection(bus, simulator):
    if refused_up_front(bus, simulator, Capability.MANAGEMENT, lambda: bus.read(VALVE, MIB, 257)):
        attempts = (lambda: bus.start_domain(VALVE, 1), lambda: bus.write_domain(VALVE, 1, b"", False))
        assert refused_up_front(
            bus, simulator, Capability.DOMAINS, *attempts, lambda: bus.end_domain(VALVE, 1)
        )
        return
    descriptor, domain = schedule_slots(NmibDirectory.unpack(bus.read(VALVE, MIB, 257)).link_schedule)[0]

    def send(data):
        bus.start_domain(VALVE, domain)
        bus.write_domain(VALVE, domain, data[:10], more=True)
        bus.write_domain(VALVE, domain, data[10:], more=False)
        bus.end_domain(VALVE, domain)

    with pytest.raises(DeviceError):
        send(b"this is no schedule")
    send(LasSchedule(32000, (), version=7).pack())
    assert ScheduleDescriptor.unpack(bus.read(VALVE, MIB, descriptor)).version == 7


def test_the_three_states_of_tag_and_address(bus, simulator):
    device_id, default = bus.identify(TRANSMITTER).device_id, DEFAULT_ADDRESSES[0]
    steps = (
        lambda: bus.clear_address(TRANSMITTER, device_id, "FT-101"),
        lambda: bus.clear_tag(default, device_id, "FT-101"),
        lambda: bus.assign(default, device_id, "FT-102", 0xF0),
    )
    if refused_up_front(bus, simulator, Capability.ADDRESSING, *steps):
        return
    with pytest.raises(DeviceError, match="another id"):
        bus.clear_address(TRANSMITTER, "someone else", "FT-101")
    outcomes = [(default, "FT-101", SmState.INITIALIZED), (default, "", SmState.UNINITIALIZED)]
    for step, (address, tag, state) in zip(
        steps, [*outcomes, (0xF0, "FT-102", SmState.OPERATIONAL)], strict=True
    ):
        step()
        assert bus.identify(address) == Identity(address, tag, device_id, state)
    assert len(bus.read(0xF0, FB, ST_REV)) == 2


@pytest.mark.parametrize("traffic", ["sim", "tcp", "hse", "hse over tcp", "usb"], indirect=True)
def test_reports_arrive_in_order_and_alerts_are_confirmed(bus, simulator, monkeypatch):
    """NI's library makes its alerts itself: see its own tests."""
    sent, arrived, confirmed = [Report(TRANSMITTER, 31000, b"alert", 9), Report(VALVE, 700, b"trend")], [], []
    monkeypatch.setattr(
        simulator.segment.device("FT-101"), "confirm_alert", lambda *what: confirmed.append(what)
    )
    for report in sent:
        simulator.segment.link.report(report)
    while len(arrived) < len(sent):
        arrived += bus.reports()
        time.sleep(0.005)
    bus.acknowledge(TRANSMITTER, 31000, 9)
    assert (arrived, confirmed) == (sent, [(31000, 9)])


def test_the_traffic_is_told_in_words(bus, traffic):
    bus.identify(TRANSMITTER)
    with pytest.raises(DeviceError):
        bus.write(TRANSMITTER, FB, ST_REV, b"\x00\x09")
    asked, refused = traffic[1][-2:]
    assert asked == "→ FT-101 (0xF5): write block 4000.ST_REV (index 4001) = 00 09"
    assert refused.startswith("← FT-101 (0xF5): could not write block 4000.ST_REV (index 4001) = 00 09: ")


def test_a_closed_bus_says_so(bus):
    bus.close()
    bus.close()
    with pytest.raises(BusError, match="closed"):
        bus.read(TRANSMITTER, FB, ST_REV)
