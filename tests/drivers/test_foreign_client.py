"""Our server against a host that shares no code with it."""

import random
import socket
import struct
import time
from contextlib import ExitStack, closing

import pytest

from fbconfig.errors import BusError, InputError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Capability, Report, Vfd
from fbconfig_drivers import hse, tcp
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from tests.support import field
from tests.support.foreign import ERROR, FMS, REQUEST, RESPONSE, SM, Frame, Host, text

LINK, EJA = 0x10010000, 0x1001F500
STRATEGY = struct.pack(">I", 4003)


@pytest.fixture
def stack():
    with ExitStack() as opened:
        yield opened


@pytest.fixture
def server(stack, simulator):
    return stack.enter_context(serve(simulator))


@pytest.fixture
def host(stack, server):
    return stack.enter_context(closing(Host(server.port)))


def fms(service, address, body=b"", invoke_id=1):
    return Frame(FMS, REQUEST, 0x80 + service, address, body, invoke_id)


def initiate(host, option, address=EJA):
    answer = host.ask(fms(96, address, bytes([option]) + bytes(7) + text("FT-101")))
    assert (answer.type, len(answer.body)) == (RESPONSE, 4)
    return answer.address


def error_of(answer):
    assert (answer.type, len(answer.body)) == (ERROR, 20)
    return struct.unpack(">BBH", answer.body[:4])


def test_a_whole_conversation(host):
    assert (host.open_session().type, host.ask(Frame(1, REQUEST, 0x83)).type) == (RESPONSE, RESPONSE)
    links = host.ask(bytes.fromhex("01400883 00000000 00000010 00000002"))
    assert (links.invoke_id, links.body[1], links.body[104:110]) == (2, 0x80, bytes.fromhex("00000001 1001"))
    assert host.ask(Frame(SM, REQUEST, 0x83, LINK)).body[108::2] == bytes([0x10, 0x15, 0xF5, 0])
    device = host.ask(Frame(SM, REQUEST, 0x83, EJA)).body
    assert (device[0] >> 1, device[1], device[24:34], device[56:88]) == (
        2,
        0x10,
        b"5945430003",
        text("FT-101"),
    )
    management, blocks = initiate(host, 2), initiate(host, 3)
    assert host.ask(fms(2, management, struct.pack(">I", 294))).body[:5] == bytes.fromhex("32 000000f3")
    assert host.ask(fms(3, blocks, STRATEGY + b"\x00\x07")) == fms(3, blocks).answer()
    assert host.ask(fms(2, blocks, STRATEGY)).body == b"\x00\x07"
    assert host.ask(fms(82, blocks, struct.pack(">II", 4011, 1))).body == struct.pack(">f", 100)
    assert error_of(host.ask(fms(3, blocks, struct.pack(">IH", 4001, 1)))) == (8, 0, 5)
    assert len(host.ask(fms(0, blocks)).body) == 8
    vendor, model, _ = struct.unpack("32s32s32s", host.ask(fms(1, blocks)).body)
    assert b"yokogawa" in vendor.lower() and b"EJA" in model


@pytest.mark.parametrize(("kind", "tag", "index"), [(0, "FT-101", 0), (2, "FI-101", 4000)])
def test_finding_a_tag(host, simulator, kind, tag, index):
    simulator.write(0xF5, Vfd.FUNCTION_BLOCKS, 4005, b"\x01", 1)
    simulator.write(0xF5, Vfd.FUNCTION_BLOCKS, 4000, text("FI-101"), 1)
    found = host.ask(Frame(SM, REQUEST, 1, 0, bytes([kind]) + bytes(7) + text(tag) + text("")))
    assert (found.type, found.service) == (REQUEST, 2)
    assert struct.unpack(">BBH4xI", found.body[:12]) == (kind, 0xF5, 0x1001, index)


def test_a_read_needs_no_session_and_gets_its_trailer_back(host):
    asked = bytes.fromhex("01e80c82 1001f5f8 00000024 00000101 00000001 00000002 0000000000000003 00000004")
    host.socket.sendall(asked)
    answer = host.socket.recv(200)
    assert (answer[:4], answer[-20:]) == (bytes.fromhex("01e80d82"), asked[-20:])


def test_requests_that_are_split_joined_and_followed_by_a_half_close(host):
    sent = [
        fms(3, EJA, STRATEGY + bytes([0, n]), n) if n % 2 else fms(2, EJA, STRATEGY, n) for n in range(1, 7)
    ]
    stream = b"".join(frame.pack() for frame in sent)
    for at in range(0, len(stream), 29):
        host.socket.sendall(stream[at : at + 29])
    host.socket.shutdown(socket.SHUT_WR)
    assert [host.next().body for _ in sent] == [b"", b"\x00\x01", b"", b"\x00\x03", b"", b"\x00\x05"]


@pytest.mark.parametrize(
    ("asked", "error"),
    [
        (fms(4, EJA, bytes(8)), (5, 6, 0)),
        (Frame(9, REQUEST, 0x81), (5, 6, 0)),
        (fms(2, EJA, b"\x01"), (5, 5, 0)),
        (fms(96, EJA, bytes([9]) + bytes(39)), (5, 5, 0)),
        (fms(2, 0x2002F5F8, STRATEGY), (6, 13, 0)),
        (fms(2, LINK + 0x40F8, STRATEGY), (5, 14, 0)),
        (fms(96, LINK + 0x4000, bytes([3]) + bytes(39)), (5, 14, 0)),
        (Frame(SM, REQUEST, 0x83, LINK + 0x4000), (10, 8, 0)),
    ],
)
def test_a_wrong_request_gets_an_error_and_the_talk_goes_on(host, asked, error):
    assert error_of(host.ask(asked)) == error
    assert host.ask(fms(2, EJA, STRATEGY)).type == RESPONSE


def test_garbage_ends_only_its_own_connection(host, server):
    with closing(Host(server.port)) as other:
        assert other.ask(b"GET / HTTP/1.1\r\n\r\n") is None
    assert host.ask(fms(2, EJA, STRATEGY)).type == RESPONSE


def test_every_session_hears_reports(host, server, simulator):
    with closing(Host(server.port)) as other:
        host.open_session(), other.open_session()
        simulator.segment.link.report(Report(0xF5, 31000, b"alert", 9))
        for event in (host.next(), other.next()):
            assert (event.service, event.address >> 8, event.body) == (
                2,
                EJA >> 8,
                b"\0\0\x79\x18\0\0\0\x09alert",
            )


def test_a_dead_link_or_a_closed_server_cuts_the_client_off(server, simulator):
    with tcp.open_bus(server.url, BusOptions()) as first, tcp.open_bus(server.url, BusOptions()) as second:
        simulator.segment.interface.set_power(False)
        with pytest.raises(BusError, match="connection is lost"):
            first.live_list()
        server.close()
        with pytest.raises(BusError, match="connection is lost"):
            second.live_list()


def test_hardware_behind_the_server_is_not_called_simulated(server, simulator):
    simulator.simulated = False
    with tcp.open_bus(server.url, BusOptions()) as bus:
        assert not bus.simulated


def test_where_it_cannot_listen(server, simulator):
    with pytest.raises(BusError, match=f"Cannot listen on 127.0.0.1:{server.port}: .*in use"):
        serve(simulator, port=server.port)
    with pytest.raises(InputError):
        serve(simulator, port=70000)


class TestAsALinkingDevice:
    @pytest.fixture
    def server(self, stack, simulator):
        factory = stack.enter_context(SimBus(SimulatedSegment(field.resolved(), factory=True)))
        return stack.enter_context(serve([simulator, factory], protocol="hse"))

    @pytest.fixture
    def host(self, stack, server):
        return stack.enter_context(closing(Host(server.port, udp=True)))

    def test_each_link_is_its_own_segment(self, server):
        for url, tag in zip(server.urls, ["FT-101", "PT1001"], strict=True):
            with hse.open_bus(url, BusOptions()) as bus:
                assert bus.identify(0xF5).tag == tag
                assert Capability.WRITE in bus.capabilities, "the session before gave configuration use back"

    def test_system_management_has_its_own_port(self, server):
        with closing(Host(server.port + 1, udp=True)) as host:
            assert host.ask(Frame(SM, REQUEST, 0x83)).body[104:] == bytes.fromhex(
                "00000002 10010001 10020001"
            )

    def test_one_session_configures_until_it_falls_silent(self, host, server):
        macrocycle = fms(3, EJA + 0xF8, struct.pack(">II", 269, 32000))
        with closing(Host(server.port, udp=True)) as other:
            assert (
                other.open_session(idle_close=60).type == host.open_session(configure=False).type == RESPONSE
            )
            assert error_of(host.open_session()) == (6, 11, 0)
            assert error_of(host.ask(macrocycle)) == (6, 3, 0)
            other.open_session(idle_close=1)
            while host.open_session().type == ERROR:
                time.sleep(0.1)
            assert host.ask(macrocycle).type == RESPONSE
            assert error_of(other.ask(Frame(1, REQUEST, 0x83))) == (6, 13, 0)

    def test_a_datagram_that_arrives_twice_is_written_once(self, host, simulator):
        host.open_session()
        host.socket.send(b"noise")
        write = fms(3, EJA, STRATEGY + b"\x00\x07", 5)
        assert host.ask(write) == host.ask(write) == write.answer()
        assert simulator.writes == 1


def test_no_request_however_odd_goes_unanswered(host, caplog):
    chance = random.Random(1)
    services = [
        (1, 1),
        (1, 3),
        *((SM, n) for n in (3, 12, 14, 15)),
        *((FMS, n) for n in (0, 1, 2, 3, 25, 31, 32, 33, 82, 83, 96)),
    ]
    for number in range(400):
        protocol, service = chance.choice(services)
        address = (
            chance.choice([0, LINK, 0x7FFF0000])
            + chance.choice([0, 0x1000, 0x1500, 0xF500])
            + chance.choice([0, 0xF8])
        )
        index = struct.pack(">I", chance.choice([0, 257, 294, 369, 377, 4005, 2**32 - 1]))
        body = (index + chance.randbytes(100))[: chance.choice([0, 4, 5, 8, 12, 48, 104])]
        answer = host.ask(Frame(protocol, REQUEST, 0x80 + service, address, body, number))
        assert (answer.invoke_id, answer.service) == (number, 0x80 + service)
    assert not caplog.records
