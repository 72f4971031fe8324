"""Messages that a kind interface would not send: joined, padded, or with rare errors."""

import re
import struct
import subprocess
from contextlib import closing

import pytest

from fbconfig.errors import NoAnswerError
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.alerts import AnalogAlert, DiagnosticAlert, DiscreteAlert, UpdateAlert, unpack_alert
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import decode
from fbconfig.protocol.datatypes import UNSIGNED8
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.padding import Padded
from fbconfig_drivers import hse
from fbconfig_drivers.fda.codec import aligned, split, unpack
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.pcap import PcapWriter
from fbconfig_drivers.simulator import Trait
from fbconfig_drivers.simulator.serving import manner_of
from tests.drivers.test_capture import FAULTS, decoded, needs_tshark
from tests.support import field
from tests.support.foreign import FMS, REQUEST, SM, Frame, Host, LinkingDevice, Served, text

READ = Frame(FMS, REQUEST, 0x82)


@pytest.fixture
def foreign():
    device = LinkingDevice()
    with closing(Served(device)) as served, hse.open_bus(served.hse_url, BusOptions()) as bus:
        yield device, bus


def with_pad_bits(frame, bits):
    data = frame.pack()
    return data[:1] + bytes([data[1] | bits]) + data[2:]


def captured(tmp_path, datagrams):
    with closing(PcapWriter(tmp_path / "some.pcap")) as capture:
        for datagram in datagrams:
            capture.write(0, datagram, 1090, from_host=False)
    return capture.path


def test_every_message_of_a_datagram_is_taken(foreign):
    device, bus = foreign
    trend = Frame(FMS, REQUEST, 0, 0x23452100, struct.pack(">I", 700) + b"trend", None).pack()
    device.mischief = lambda _, answer: [trend + answer.pack() + b"\x01\x40"]
    assert bus.read(0x21, Vfd.FUNCTION_BLOCKS, 500) == b"\x01\x02"
    assert {report.data for report in bus.reports()} == {b"trend"}


def test_our_server_takes_and_sends_joined_messages():
    site, asked = field.Site(), Frame(SM, REQUEST, 0x83)
    with (
        serve(site.bus, protocol="hse", manner=manner_of({Trait.JOINED_DATAGRAMS})) as server,
        closing(Host(server.port + 1, udp=True)) as host,
    ):
        host.socket.sendall(asked.pack() + asked._replace(invoke_id=2).pack())
        datagrams = [split(host.socket.recv(9000)) for _ in range(2)]
    assert [[Frame.unpack(each).invoke_id for each in datagram] for datagram in datagrams] == [[1], [1, 2]]


@pytest.mark.parametrize(("bits", "added"), [(3, 0), (3, 3), (7, 0), (7, 7), (2, 2)])
def test_a_value_survives_pad_bits_however_many_bytes_were_added(bits, added):
    data = unpack(with_pad_bits(READ.answer(b"\x2a" + bytes(added)), bits)).body["data"]
    assert decode(UNSIGNED8, data) == 42


def test_more_than_padding_is_still_the_wrong_size():
    for frame in (READ.answer(bytes(2)).pack(), with_pad_bits(READ.answer(bytes(8)), 3)):
        with pytest.raises(DecodeError):
            decode(UNSIGNED8, unpack(frame).body["data"])


@pytest.mark.parametrize("alignment", [4, 8])
@pytest.mark.parametrize(
    "alert",
    [
        AnalogAlert(standard_type=2, value=1.5),
        DiscreteAlert(standard_type=8, subcode=3, relative_index=6),
        UpdateAlert(standard_type=9, revision=7),
        DiagnosticAlert(subcode=1 << 20, relative_index=60),
    ],
)
def test_a_padded_alert_keeps_its_kind(alert, alignment):
    data = alert.pack()
    assert unpack_alert(data) == alert
    assert unpack_alert(Padded.of(data + bytes(-len(data) % alignment), alignment - 1)) == alert


@pytest.mark.parametrize("way", ["tcp", "hse"])
@pytest.mark.parametrize("traits", [{Trait.PAD_BITS, Trait.JOINED_DATAGRAMS}, {Trait.PAD_BYTES}])
def test_a_loop_comes_up_through_such_messages(way, traits, monkeypatch):
    site = field.Site(traits=traits)
    with field.reach(way, site.bus, monkeypatch) as bus:
        bus.sleep, bus.now = site.bus.sleep, site.bus.now
        site.session = Session(GuardedBus(bus), field.library(), site.resolved)
        site.download()
        writes = site.bus.writes
        site.download()
    assert site.bus.writes == writes
    assert site.controls()


@pytest.mark.parametrize("code", [5, 6, 7, 9])
def test_an_interfaces_ways_to_say_that_a_device_is_silent(foreign, code):
    device, bus = foreign
    device.mischief = lambda asked, _: [asked.refuse(10, code)]
    with pytest.raises(NoAnswerError):
        bus.assign(0xF8, "ID", "PT-3", 0x23)


@needs_tshark
def test_wireshark_reads_our_alignment_and_joined_messages(tmp_path):
    answer = aligned(READ.answer(b"\x2a").pack())
    path = captured(tmp_path, [answer + aligned(READ._replace(invoke_id=2).answer(text("A", 4)).pack())])
    names = ("ff.hdr.opts.pad", "ff.trailer.invoke_id", "ff.hdr.len", FAULTS[0])
    assert list(decoded(path, *names)[0].values()) == ["0x03,0x03", "1,2", "20,20", ""]


@needs_tshark
def test_every_error_that_wireshark_names_has_words(tmp_path):
    path = captured(tmp_path, (READ.refuse(kind, code).pack() for kind in range(13) for code in range(32)))
    shown = subprocess.run(["tshark", "-nVr", path], capture_output=True, encoding="utf-8", check=True).stdout
    found = re.findall(r"Error Class: .*\((\d+)\)\n\s*Error Code: (?!Unknown|reserved)(.*) \((\d+)\)", shown)
    assert len(found) > 70
    for kind, name, code in found:
        error = DeviceError(int(kind), int(code))
        assert not error.words.startswith("error class"), name
        assert error.reason or name == "other" or kind in ("2", "3", "7"), name
