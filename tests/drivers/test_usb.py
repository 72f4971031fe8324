"""The USB driver through pyusb itself, on a backend of our own."""

import errno
import sys

import pytest
from usb.core import USBError

from fbconfig.errors import BusError, InputError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Vfd
from fbconfig_drivers import usb
from fbconfig_drivers.usb.cards import list_cards
from tests.support import field
from tests.support.usb_card import IN, OUT, Card, plug_in

URL = "usb://1209:0001"
TAG_DESC = (field.TRANSMITTER, Vfd.FUNCTION_BLOCKS, 1002)
TEXT = b"through the card".ljust(32)


@pytest.fixture
def card(simulator, monkeypatch):
    plug_in(monkeypatch, card := Card(simulator))
    yield card
    card.responder.close()


def open_bus(url=URL):
    return usb.open_bus(url, BusOptions())


def test_it_configures_claims_and_releases(card):
    with open_bus() as bus:
        assert card.claimed and card.configuration == 1 and bus.simulated
        with pytest.raises(BusError, match="Another program"):
            open_bus()
    assert not card.claimed


def test_a_message_of_whole_packets_ends_with_a_zero_length_packet(card):
    with open_bus() as bus:
        before = card.zero_length_packets
        assert bus.identify(field.VALVE).tag == "FV-101"
        assert card.zero_length_packets == before + 1


@pytest.mark.parametrize("packet", [8, 64, 512])
def test_split_transfers(card, packet):
    card.packet = card.most_per_read = card.most_per_write = packet
    with open_bus() as bus:
        bus.write(*TAG_DESC, TEXT)
        assert bus.read(*TAG_DESC) == TEXT


def test_joined_messages_and_stray_zero_length_packets(card):
    trend = bytes.fromhex("01000c00 1001f5f7 00000011 00007d00 aa")
    with open_bus() as bus:
        card.packet = 4096
        card.outgoing.extend([b"", trend * 2 + trend[:5], b"", trend[5:]])
        card.packet = 16
        bus.live_list()
        assert [report.data for report in bus.reports()] == [b"\xaa"] * 3


def test_what_an_earlier_program_left_unread_is_discarded(card):
    card.outgoing.extend([b"half of a messag", b"", b"e"])
    with open_bus() as bus:
        assert field.VALVE in bus.live_list()


@pytest.mark.parametrize(
    ("endpoint", "faults"), [(IN, [errno.EPIPE]), (OUT, [errno.EPIPE] * 2), (OUT, [None, errno.EPIPE])]
)
def test_a_stall_is_cleared_and_the_write_happens_once(card, simulator, endpoint, faults):
    card.most_per_write = 32
    with open_bus() as bus:
        bus.read(*TAG_DESC)
        card.faults[endpoint].extend(faults)
        bus.write(*TAG_DESC, TEXT)
        assert (bus.read(*TAG_DESC), simulator.writes) == (TEXT, 1)


@pytest.mark.parametrize(
    ("endpoint", "fault", "words"),
    [
        (IN, errno.EPIPE, "keeps stalling"),
        (OUT, errno.EPIPE, "keeps stalling"),
        (OUT, errno.ETIMEDOUT, "takes no data"),
    ],
)
def test_a_card_that_stays_stuck(card, endpoint, fault, words):
    with open_bus() as bus, pytest.raises(BusError, match=f"{URL}: the card {words}"):
        card.faults[endpoint].extend([fault] * 9)
        bus.live_list(), bus.live_list()


def test_unplug_and_replug(card):
    with open_bus(f"{URL}/A1") as bus:
        card.unplug()
        with pytest.raises(BusError, match="unplugged"):
            bus.live_list()
        with pytest.raises(BusError, match="not plugged in"):
            open_bus()
        card.plugged = True
        # It may be on another segment now, so the old connection does not come back by itself.
        with pytest.raises(BusError, match="unplugged"):
            bus.write(*TAG_DESC, TEXT)
    with open_bus(f"{URL}/A1") as bus:
        assert bus.read(*TAG_DESC) != TEXT


def test_several_cards_are_told_apart_by_serial(simulator, monkeypatch):
    first, second = Card(simulator), Card(simulator, serial="B 2")
    plug_in(monkeypatch, first, second, Card(ids=(0x0403, 0x6001), kind=(0xFF, 0xFF, 0xFF)))
    assert [card.url for card in list_cards()] == [f"{URL}/A1", f"{URL}/B%202"]
    with pytest.raises(InputError, match=r"several cards \(A1, B 2\)"):
        open_bus()
    with pytest.raises(BusError, match="not plugged in"):
        open_bus(f"{URL}/C3")
    with open_bus(f"{URL}/B%202"):
        assert (first.claimed, second.claimed) == (False, True)


@pytest.mark.parametrize(
    ("vendor", "name"), [(0x3923, "nifbus://"), (0x077E, "Softing"), (0x0B21, "Yokogawa")]
)
def test_a_known_makers_card_is_named_and_never_opened(monkeypatch, cli, vendor, name):
    plug_in(monkeypatch, card := Card(ids=(vendor, 0x7001)))
    with pytest.raises(InputError, match=name):
        open_bus(f"usb://{vendor:04x}:7001")
    assert name in str(cli("interfaces", "--json").json["cards"])
    assert card.opened == 0


def test_a_device_of_another_class_is_never_opened(monkeypatch):
    plug_in(monkeypatch, disk := Card(kind=(0x08, 0x06, 0x50)))
    with pytest.raises(BusError, match="no H1 card"):
        open_bus()
    assert disk.opened == 0


@pytest.mark.parametrize("url", [URL, f"{URL}/A1"])
@pytest.mark.parametrize(
    ("error", "words"),
    [(USBError("Access denied", -3, errno.EACCES), "udev"), (NotImplementedError(), "WinUSB")],
)
def test_a_card_that_cannot_be_opened(card, monkeypatch, url, error, words):
    monkeypatch.setattr(sys, "platform", "linux")
    card.open_error = error
    with pytest.raises(BusError, match=words):
        open_bus(url)
    assert words in list_cards()[0].note


def test_libusb_is_missing(monkeypatch, cli):
    monkeypatch.setattr("libusb_package.get_libusb1_backend", lambda: None)
    monkeypatch.setattr("usb.backend.libusb1.get_backend", lambda: None)
    with pytest.raises(BusError, match=r"libusb is missing.*[Ii]nstall"):
        open_bus()
    assert "libusb is missing" in cli("interfaces").err


@pytest.mark.parametrize(
    "url", ["usb://", "usb://1209", "usb://12345:1", "usb://xyz:1", "usb://1:2/a/b", "usb://1:2?link=x"]
)
def test_a_bad_url(url):
    with pytest.raises(InputError, match="is no bus URL"):
        open_bus(url)
