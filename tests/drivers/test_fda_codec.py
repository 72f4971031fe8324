import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fbconfig.errors import InputError
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.fda import services
from fbconfig_drivers.fda.codec import (
    Address,
    Code,
    Framer,
    GarbledError,
    Message,
    MessageType,
    pack,
    request,
    unpack,
)
from fbconfig_drivers.fda.services import Service

IDENTIFY = bytes.fromhex("01400883 00000000 00000010 00000002")
READ = bytes.fromhex("01400c82 100114f8 00000014 00000101 00000005")

# Body sizes of request and response, added up from the field lists of Wireshark's dissector.
SIZES = {
    Service.OPEN_SESSION: (52, 52),
    Service.IDLE: (0, 0),
    Service.FIND_TAG: (72, None),
    Service.FOUND_TAG: (100, None),
    Service.IDENTIFY: (0, 108),
    Service.CLEAR_ADDRESS: (68, 0),
    Service.SET_ASSIGNMENT: (96, 8),
    Service.CLEAR_ASSIGNMENT: (64, 0),
    Service.ANNUNCIATION: (108, None),
    Service.INITIATE: (40, 4),
    Service.ABORT: (20, None),
    Service.STATUS: (0, 8),
    Service.IDENTIFY_VFD: (0, 96),
    Service.READ: (4, 0),
    Service.READ_MEMBER: (8, 0),
    Service.WRITE: (4, 0),
    Service.WRITE_MEMBER: (8, 0),
    Service.DOWNLOAD_START: (4, 0),
    Service.DOWNLOAD_SEGMENT: (8, 0),
    Service.DOWNLOAD_END: (4, 4),
    Service.INFORMATION_REPORT: (4, None),
    Service.EVENT: (8, None),
    Service.ACKNOWLEDGE_EVENT: (8, 0),
}
FORMS = [
    (service, MessageType(kind), size)
    for service in Service
    for kind, size in enumerate(SIZES[service])
    if size is not None
]


def raw(service, kind, body):
    code = Code.of(service)
    start = bytes([1, 0, code.protocol * 4 + kind, code.number + 0x80 * code.confirmed])
    return start + bytes(4) + (12 + len(body)).to_bytes(4) + body


def test_the_examples_that_wireshark_decodes():
    identify = Message(Code.of(Service.IDENTIFY), invoke_id=2)
    read = Message(
        Code.of(Service.READ), address=Address(0x1001, 0x14, 0xF8), body={"index": 257}, invoke_id=5
    )
    assert (pack(identify), pack(read)) == (IDENTIFY, READ)
    assert (unpack(IDENTIFY), unpack(READ)) == (identify, read)


def test_a_write_of_one_member_and_its_refusal():
    asked = request(Service.WRITE_MEMBER, Address(0x1001, 0x20, 0xF7), index=4005, sub_index=1, data=b"\x10")
    assert pack(asked) == bytes.fromhex("01000cd3 100120f7 00000015 00000fa5 00000001 10")
    refusal = bytes.fromhex("01000ed3 100120f7 00000020 08000003") + b" " * 16
    assert pack(asked.error(Refusal.WRONG_MODE)) == refusal
    assert unpack(refusal).reason is Refusal.WRONG_MODE


def test_an_assignment():
    data = pack(
        request(Service.SET_ASSIGNMENT, Address(1, 0xF8), device_id="ID", tag="FT-1", new_address=0x21)
    )
    assert data[:12] == bytes.fromhex("0100088e 0001f800 0000006c")
    assert data[12:] == b"ID".ljust(32) + b"FT-1".ljust(32) + b"\x21" + bytes(31)


def test_every_trailer_field_and_padding():
    data = bytes.fromhex("01ea0d82 100114f8 00000024 abcd 0000 00000001 00000002 0000000000000003 00000004")
    message = unpack(data)
    assert message.body == {"data": b"\xab\xcd"}
    assert (message.number, message.invoke_id, message.time_stamp, message.control) == (1, 2, 3, 4)


@pytest.mark.parametrize(("service", "kind", "size"), FORMS)
def test_each_body_has_its_size(service, kind, size):
    assert pack(unpack(raw(service, kind, bytes(size))))[8:12] == (12 + size).to_bytes(4)
    if size:
        with pytest.raises(GarbledError, match="body ends"):
            unpack(raw(service, kind, bytes(size - 1)))


def test_live_lists_and_link_lists():
    assert services.node_entries([0x10, 0x15, 0xF5]) == [0x10011501, 0xF5010000]
    assert services.nodes_in([0xF5070000, 0x15021009]) == [0x10, 0x15, 0xF5]
    assert services.node_entries([]) == []
    assert services.links_in([0x10010007, 0x10020001]) == [0x1001, 0x1002]


@pytest.mark.parametrize(
    ("address", "body"),
    [
        (Address(1, 20), {"device_id": "x" * 33, "tag": "", "new_address": 20}),
        (Address(1, 20), {"device_id": "", "tag": "流量", "new_address": 20}),
        (Address(1, 20), {"device_id": "", "tag": "", "new_address": 256}),
        (Address(1, 256), {"device_id": "", "tag": "", "new_address": 20}),
    ],
)
def test_a_value_is_never_cut_to_fit(address, body):
    with pytest.raises(InputError):
        pack(request(Service.SET_ASSIGNMENT, address, **body))


def test_an_error_text_goes_whole_or_not_at_all():
    asked = unpack(READ)
    assert unpack(pack(asked.error(DeviceError(6, 7, 0, "no index")))).refusal.text == "no index"
    assert unpack(pack(asked.error(DeviceError(6, 7, 0, "seventeen letters")))).refusal.text == ""


optional_word = st.none() | st.integers(0, 2**32 - 1)


@st.composite
def messages(draw):
    service, kind, size = draw(st.sampled_from(FORMS))
    body = dict(unpack(raw(service, kind, bytes(size))).body)
    for name, value in body.items():
        if isinstance(value, str):
            body[name] = draw(st.text(st.characters(min_codepoint=33, max_codepoint=255), max_size=32))
        elif isinstance(value, bytes):
            body[name] = draw(st.binary(min_size=len(value), max_size=len(value) or 300))
        else:
            body[name] = draw(
                st.lists(st.integers(0, 255)) if isinstance(value, list) else st.integers(0, 255)
            )
    address = Address(draw(st.integers(0, 0xFFFF)), draw(st.integers(0, 255)), draw(st.integers(0, 255)))
    return Message(Code.of(service), kind, address, body, *(draw(optional_word) for _ in range(4)))


@settings(deadline=None)
@given(messages())
def test_round_trip(message):
    assert unpack(pack(message)) == message


@settings(deadline=None, max_examples=200)
@given(st.sampled_from(FORMS), st.binary(max_size=130), st.integers(0, 255), st.integers(0, 3))
def test_any_bytes_are_a_message_or_garbled(form, body, options, kind):
    data = bytearray(raw(form[0], kind, body))
    data[1] = options
    try:
        message = unpack(bytes(data))
    except GarbledError as error:
        assert str(error).startswith("it")
    else:
        assert unpack(pack(message)) == message


@settings(deadline=None, max_examples=40)
@given(st.lists(st.sampled_from([IDENTIFY, READ]), max_size=6), st.integers(1, 50))
def test_a_stream_may_be_cut_anywhere(sent, step):
    stream, framer = b"".join(sent), Framer()
    pieces = iter([stream[at : at + step] for at in range(0, len(stream), step)])
    taken = [framer.next(lambda: next(pieces, b"")) for _ in range(len(stream) + 1)]
    assert list(filter(None, taken)) == sent


@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (b"H", "no FDA header"),
        (READ[:8] + b"\xff\xff\xff\xff", "impossible length"),
        (READ[:8] + bytes(4), "impossible length"),
        (READ[:15], "breaks off after 15 bytes"),
    ],
)
def test_a_garbled_stream(data, fault):
    framer, pieces = Framer(stall_seconds=-1), iter([data])
    with pytest.raises(GarbledError, match=fault) as caught:
        for _ in range(2):
            framer.next(lambda: next(pieces, b""))
    assert caught.value.data == data
