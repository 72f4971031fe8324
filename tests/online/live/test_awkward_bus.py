"""The host against an interface that is busy, and devices that deny it a connection."""

import pytest

from fbconfig.errors import BusError, RefusedError
from fbconfig.online.live.audit import read_log
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.vcr import VcrEntry, VcrRole
from fbconfig_drivers.simulator import Trait
from tests.support.commissioning import commission
from tests.support.field import VALVE, Site, library, reach


def servers(site, tag="FV-101"):
    entries = site.segment.device(tag).vcrs.entries
    return [number for number, entry in enumerate(entries, 1) if entry.role == VcrRole.SERVER]


@pytest.mark.parametrize(
    "trait",
    [Trait.BUSY, Trait.BARE_ERRORS, Trait.UNCONFIRMED_ADDRESS, Trait.SERVER_VCR, Trait.DENIED_CONNECTION],
)
def test_devices_as_shipped_are_brought_into_a_loop(trait):
    site = Site(factory=True, traits=[trait])
    commission(site.session, site.resolved)
    site.download()
    assert site.controls()


@pytest.mark.parametrize("numbers", [(4, 2), (10, 1), (10, 2), (10, 3)])
def test_a_write_that_has_to_wait_is_made_and_logged_once(numbers):
    site = Site()
    block, write, until = site.session.block("FV-101.AO1"), site.bus.write, site.bus.now() + 5

    def busy(*arguments):
        if site.bus.now() < until:
            raise DeviceError(*numbers)
        write(*arguments)

    site.bus.write = busy
    block.write("STRATEGY", 7)
    assert (block.read("STRATEGY"), site.bus.writes) == (7, 1)
    assert [record.result for record in read_log()] == ["done"]


def test_an_interface_that_stays_busy_is_named_after_half_a_minute():
    def refuse(*_):
        raise DeviceError(4, 2)

    site = Site()
    site.bus.read = refuse
    with pytest.raises(BusError, match="sim: has been busy for 30 s: too many requests"):
        site.session.bus.read(VALVE, Vfd.MANAGEMENT, 256)
    assert site.bus.now() == pytest.approx(30, abs=0.1)


def test_a_server_vcr_is_written_once_in_the_last_entry_and_only_where_there_is_none():
    site = Site(traits=[Trait.DENIED_CONNECTION])
    last, shipped = len(site.segment.device("FV-101").vcrs.entries), servers(site, "FT-101")
    for _ in range(2):
        site.session.forget()
        assert site.session.block("FV-101.AO1").read_modes()
    assert (servers(site), servers(site, "FT-101")) == ([1, last], shipped)
    assert [(each.what, each.new) for each in read_log()] == [(f"FV-101 VCR {last}", "server, selector 0xF7")]


def test_a_server_vcr_that_goes_in_the_middle_of_a_session_is_written_again():
    site = Site(traits=[Trait.DENIED_CONNECTION])
    block = site.session.block("FV-101.AO1")
    site.segment.device("FV-101").vcrs.reset()
    block.write("TAG_DESC", b"Valve")
    assert block.read("TAG_DESC").strip() == b"Valve"


def test_a_visitor_is_told_why_it_is_denied():
    site = Site(read_only=True, traits=[Trait.DENIED_CONNECTION])
    with pytest.raises(RefusedError, match=r"FV-101 denies the connection.*no server VCR.*visitor mode"):
        _ = site.session.device("FV-101").blocks
    assert site.bus.writes == 0
    assert site.bus.requests < 50


def test_a_full_list_of_vcrs_is_left_as_it_is():
    site = Site(traits=[Trait.DENIED_CONNECTION])
    entries = site.segment.device("FV-101").vcrs.entries
    entries[1:] = [VcrEntry.usual(VcrRole.SUBSCRIBER, 2, 0x20, 0xF520)] * (len(entries) - 1)
    with pytest.raises(RefusedError, match="no free VCR"):
        _ = site.session.device("FV-101").blocks
    assert site.bus.writes == 0


def test_a_denial_for_another_reason_adds_no_vcr():
    def deny():
        raise DeviceError.of(Refusal.CONNECTION_PASSWORD)

    site = Site()
    site.segment.device("FT-101").vcrs.require_server = deny
    with pytest.raises(RefusedError, match="It has a server VCR for them, but the connection's password"):
        _ = site.session.device("FT-101").blocks
    assert site.bus.writes == 0


@pytest.mark.parametrize("way", ["tcp", "hse"])
def test_a_denied_initiate_is_met_in_the_same_way(way, monkeypatch):
    site, lines = Site(traits=[Trait.DENIED_CONNECTION]), []
    with reach(way, site.bus, monkeypatch, on_traffic=lambda _, words: lines.append(words)) as bus:
        assert "AO1" in Session(GuardedBus(bus), library()).device("FV-101").blocks
    assert len(servers(site)) == 2
    assert sum("denied the connection" in line for line in lines) == 1
