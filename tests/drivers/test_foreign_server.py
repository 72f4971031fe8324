"""Our client against a linking device that shares no code with it."""

import socket
import struct
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest

from fbconfig.errors import BusError, InputError, NoAnswerError, RefusedError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Capability, Identity, Report, SmState, Vfd
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers import hse, tcp
from fbconfig_drivers.fda.client import Patience
from tests.support.foreign import FMS, REQUEST, SESSION, Frame, LinkingDevice, Served

FB = Vfd.FUNCTION_BLOCKS
READ, WRITE, INITIATE = 0x82, 0x83, 0xE0


class Impatient(Patience):
    """Short only for the services that a test leaves unanswered, so that a busy machine does no harm."""

    def __init__(self, **seconds):
        object.__setattr__(self, "short", seconds)

    def seconds(self, service):
        return self.short.get(service.name.lower(), 30)


@pytest.fixture
def device():
    return LinkingDevice()


@pytest.fixture
def connect(device):
    with ExitStack() as stack:
        served = stack.enter_context(closing(Served(device)))

        def open_bus(scheme="tcp", link="", read_only=False, **seconds):
            driver, url = (tcp, served.tcp_url + link) if scheme == "tcp" else (hse, served.hse_url)
            bus = driver.open_bus(url, BusOptions(read_only=read_only), Impatient(**seconds))
            return stack.enter_context(bus)

        open_bus.served = served
        yield open_bus


def on(service, change):
    return lambda asked, answer: (
        change(answer) if (asked.protocol, asked.service) == (FMS, service) else [answer]
    )


both = pytest.mark.parametrize("scheme", ["tcp", "hse"])


@both
def test_browsing_reading_and_writing(connect, device, scheme):
    bus = connect(scheme)
    assert not bus.simulated
    assert bus.live_list() == [0x10, 0x21, 0x22]
    assert bus.identify(0x21) == Identity(0x21, "PT-1", "ID-33", SmState.OPERATIONAL)
    assert bus.read(0x21, Vfd.MANAGEMENT, 257) == b"mib"
    bus.write(0x21, FB, 500, b"\x09\x09")
    assert (bus.read(0x21, FB, 500), bus.read(0x22, FB, 500)) == (b"\x09\x09", b"\x22")
    assert len(device.asked(FMS, INITIATE)) == 3


@both
def test_refusals_and_silent_devices(connect, scheme):
    bus = connect(scheme)
    with pytest.raises(DeviceError, match=r"no such object \(no index\)") as caught:
        bus.read(0x21, FB, 999)
    assert caught.value.reason is Refusal.NO_SUCH_OBJECT
    with pytest.raises(NoAnswerError, match="address 0x40"):
        bus.read(0x40, FB, 500)


@both
def test_a_late_or_repeated_answer_is_not_taken_for_the_next(connect, device, scheme):
    bus, held = connect(scheme, write=0.05), []
    device.mischief = on(WRITE, lambda answer: held.append(answer) or [])
    with pytest.raises(NoAnswerError):
        bus.write(0x21, FB, 500, b"ab")
    stale = held[0]._replace(service=READ, body=b"stale")
    device.mischief = on(READ, lambda answer: [*held, stale, answer, answer._replace(body=b"again")])
    assert [bus.read(0x21, FB, 500), bus.read(0x22, FB, 500)] == [b"ab", b"\x22"]


def test_over_udp_a_read_is_repeated_and_a_write_never(connect, device):
    bus = connect("hse", read=1.5, write=0.05)
    device.mischief = on(READ, lambda answer: [answer] if len(device.asked(FMS, READ)) > 1 else [])
    assert bus.read(0x21, FB, 500) == b"\x01\x02"
    device.mischief = on(WRITE, lambda answer: [])
    with pytest.raises(NoAnswerError):
        bus.write(0x21, FB, 500, b"ab")
    assert len(device.asked(FMS, WRITE)) == 1


@both
def test_a_lost_connection_to_a_device_is_made_anew(connect, device, scheme):
    bus = connect(scheme)
    bus.read(0x21, FB, 500)
    device.connections.clear()
    bus.write(0x21, FB, 500, b"ab")
    assert device.objects[0x21, "fb", 500] == b"ab"


def test_a_write_does_not_reach_another_device_that_took_the_address(connect, device):
    bus = connect()
    bus.read(0x21, FB, 500)
    device.connections.clear()
    device.devices[0x21] = "OTHER"
    with pytest.raises(DeviceError):
        bus.write(0x21, FB, 500, b"ab")
    assert device.objects[0x21, "fb", 500] == b"\x01\x02"


def test_devices_overlap_but_each_has_one_request(connect, device):
    bus, held = connect(), []

    def answer_in_pairs(answer):
        held.append(answer)
        pair = [held.pop(), held.pop()] if len(held) == 2 else []
        assert len({each.address for each in pair}) == len(pair)
        return pair

    bus.read(0x21, FB, 500), bus.read(0x22, FB, 500)
    device.mischief = on(READ, answer_in_pairs)
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda node: bus.read(node, FB, 500), [0x21] * 3 + [0x22] * 3))
    assert answers == [b"\x01\x02"] * 3 + [b"\x22"] * 3


@both
def test_alerts_and_trends_of_our_link_only(connect, device, scheme):
    def unasked(answer):
        event = Frame(FMS, REQUEST, 2, answer.address, struct.pack(">II", 900, 7) + b"alert", None)
        trend = Frame(FMS, REQUEST, 0, 0x23452200, struct.pack(">I", 901) + b"trend", None)
        return [event, trend, trend._replace(address=0x99992200), answer]

    bus = connect(scheme)
    device.mischief = on(READ, unasked)
    bus.read(0x21, FB, 500)
    assert bus.reports() == [Report(0x21, 900, b"alert", 7), Report(0x22, 901, b"trend")]
    assert bus.reports() == []


@pytest.mark.parametrize(
    "spoil",
    [
        lambda answer: b"HTTP/1.1 400 Bad Request\r\n\r\n",
        lambda answer: answer.pack()[:8] + b"\x7f\xff\xff\xff",
        lambda answer: answer._replace(type=3),
        lambda answer: answer._replace(type=2, body=b"\x06"),
        lambda answer: answer._replace(service=WRITE),
        lambda answer: answer._replace(invoke_id=None),
    ],
)
def test_a_garbled_answer(connect, device, spoil):
    bus = connect()
    device.mischief = on(READ, lambda answer: [spoil(answer)])
    with pytest.raises(BusError, match=r"^tcp://127.0.0.1:\d+ sent a garbled message: it"):
        bus.read(0x21, FB, 500)


def test_a_garbled_datagram_spoils_only_itself(connect, device):
    bus = connect("hse", write=0.5)
    device.mischief = on(READ, lambda answer: [b"noise", answer])
    assert bus.read(0x21, FB, 500) == b"\x01\x02"
    device.mischief = on(WRITE, lambda answer: [answer.pack()[:-1]])
    with pytest.raises(BusError, match="garbled"):
        bus.write(0x21, FB, 500, b"ab")


@both
def test_an_interface_that_never_answers(connect, device, scheme):
    device.mischief = lambda asked, answer: []
    with pytest.raises(BusError, match="does not answer"):
        connect(scheme, open_session=0.05)


@both
def test_an_interface_that_freezes_is_no_silent_device(connect, device, scheme):
    bus = connect(scheme, write=0.05, idle=0.05)
    bus.read(0x21, FB, 500)
    device.mischief = lambda asked, answer: []
    for attempt in (lambda: bus.write(0x21, FB, 500, b"ab"), bus.live_list, bus.reports):
        with pytest.raises(BusError, match="has stopped answering"):
            attempt()


def test_a_connection_that_is_cut_ends_the_waiting_request(connect, device):
    bus = connect()
    device.mischief = on(READ, lambda answer: connect.served.streams[0].shutdown(socket.SHUT_RDWR) or [])
    with pytest.raises(BusError, match="connection is lost"):
        bus.read(0x21, FB, 500)


def test_the_session_is_kept_alive(connect, device):
    device.idle_close, heard = 1, threading.Event()
    device.mischief = lambda asked, answer: (
        (asked[:3] == (SESSION, REQUEST, 0x83) and heard.set()) or [answer]
    )
    connect("hse")
    assert heard.wait(30)


def test_an_interface_without_sessions(connect, device):
    device.mischief = lambda asked, answer: [asked.refuse(5, 6) if asked.protocol == SESSION else answer]
    assert connect().live_list() == [0x10, 0x21, 0x22]


def test_scan_lists_devices_whose_blocks_it_cannot_read(connect, cli):
    devices = cli("scan", "--bus", connect.served.tcp_url, "--json").json["devices"]
    assert [(each["address"], each["tag"], each["id"]) for each in devices[1:]] == [
        (33, "PT-1", "ID-33"),
        (34, "PT-2", "ID-34"),
    ]


def test_a_garbled_message_ends_a_command_with_one_line(connect, device, cli):
    device.mischief = on(READ, lambda answer: [b"\xff" * 20])
    done = cli("scan", "--bus", connect.served.tcp_url)
    assert (done.status, done.out, done.err.count("\n")) == (3, "", 1) and "garbled" in done.err


def test_a_visitor_claims_no_configuration_use(connect, device):
    connect(read_only=True)
    assert device.asked(SESSION, 0x81)[0].body[13] == 0


def test_beside_another_configurator_it_only_reads(connect, device):
    device.configured_by_other = True
    bus = connect("hse")
    assert bus.read(0x21, FB, 500) == b"\x01\x02"
    assert Capability.WRITE not in bus.capabilities
    with pytest.raises(RefusedError, match="Another host has its configuration access"):
        bus.write(0x21, FB, 500, b"ab")
    assert not device.asked(FMS, WRITE)


@pytest.mark.parametrize(("link", "expected"), [("/2", 0x3002), ("/0x3001", 0x3001), ("/12290", 0x3002)])
def test_a_link_is_named_by_place_or_id(connect, device, link, expected):
    device.links = (0x3001, 0x3002)
    connect(link=link).live_list()
    assert device.requests[-1].address == expected << 16


@pytest.mark.parametrize(
    ("links", "link"), [((0x3001, 0x3002), ""), ((0x3001, 0x3002), "/3"), ((2, 3), "/1")]
)
def test_a_link_is_never_guessed(connect, device, links, link):
    device.links = links
    with pytest.raises(InputError, match=f"End the URL with one of: .*{links[1]:#06x}"):
        connect(link=link)


@pytest.mark.parametrize(
    "url",
    [
        *("tcp://", "tcp://127.0.0.1", "tcp://127.0.0.1:x", "tcp://127.0.0.1:70000", "tcp://127.0.0.1:0"),
        *("tcp://[::1:5", "tcp:127.0.0.1:5", "tcp://127.0.0.1:5/first", "tcp://127.0.0.1:5?fast=1"),
        *("hse://", "hse://127.0.0.1/0", "hse://127.0.0.1/1/2", "hse://127.0.0.1?session=sctp"),
        *("hse://127.0.0.1:65535", "hse://me@127.0.0.1"),
    ],
)
def test_a_bad_url(url):
    with pytest.raises(InputError, match=r"is no bus URL: .* The form is"):
        (tcp if url.startswith("tcp") else hse).open_bus(url, BusOptions())


def test_nothing_listens():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        url = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(BusError, match=f"{url} cannot be reached: .*refused"):
            tcp.open_bus(url, BusOptions())
