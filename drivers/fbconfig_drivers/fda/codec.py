"""Whole FDA messages to bytes and back, and cutting a byte stream into messages."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, NamedTuple

from construct import ConstructError, Int8ub, Int16ub, Int32ub, Struct

from fbconfig.errors import BusError, InputError
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.padding import Padded
from fbconfig_drivers.fda.services import ERROR, ERROR_TEXT_SIZE, Service

VERSION = 1
HEADER_SIZE = 12
MAX_MESSAGE_SIZE = 8192
MANAGEMENT_SELECTOR = 0xF8
STALL_SECONDS = 3.0

_CONFIRMED = 0x80
_PADDING_BITS = 0x07
_ALIGNED_TO_4, _ALIGNED_TO_8 = 3, 7
"""Pad bits that name an alignment, and not how many bytes were added. Any others are taken as a count."""
_HEADER = Struct(
    "version" / Int8ub,
    "options" / Int8ub,
    "protocol_and_type" / Int8ub,
    "service" / Int8ub,
    "link" / Int16ub,
    "node" / Int8ub,
    "selector" / Int8ub,
    "length" / Int32ub,
).compile()
_TRAILER = (("number", 0x80, 4), ("invoke_id", 0x40, 4), ("time_stamp", 0x20, 8), ("control", 0x08, 4))
"""Each field's name, option bit and size, in wire order."""


class GarbledError(BusError):
    """Bytes that are no FDA message."""

    data = b""
    """The bytes, if they never made a whole message."""


class MessageType(IntEnum):
    REQUEST = 0
    RESPONSE = 1
    ERROR = 2


class Address(NamedTuple):
    """An FDA address. That its low half is node, then selector, is assumed."""

    link: int = 0
    node: int = 0
    selector: int = 0


class Code(NamedTuple):
    """What names a service on the wire, whether we know it or not."""

    protocol: int
    number: int
    confirmed: bool

    @classmethod
    def of(cls, service: Service) -> "Code":
        return cls(service.value.protocol, service.value.number, service.value.response is not None)


_SERVICES = {Code.of(service): service for service in Service}


@dataclass(frozen=True, slots=True)
class Message:
    code: Code
    type: MessageType = MessageType.REQUEST
    address: Address = field(default_factory=Address)
    body: Mapping[str, Any] = field(default_factory=dict)
    """By the field names in `services`. The body of an unknown service is its bytes, under `data`."""
    invoke_id: int | None = None
    number: int | None = None
    time_stamp: int | None = None
    control: int | None = None

    @property
    def service(self) -> Service | None:
        return _SERVICES.get(self.code)

    def response(self, **body: Any) -> "Message":
        return replace(self, type=MessageType.RESPONSE, body=body)

    def error(self, cause: DeviceError | Refusal) -> "Message":
        """Return the error message that answers this one.

        A text that does not fit is left out: half of it would mislead.
        """
        text = cause.text if isinstance(cause, DeviceError) else ""
        fits = len(text) <= ERROR_TEXT_SIZE and text.isascii()
        body = {
            "error_class": cause.error_class,
            "code": cause.code,
            "extra": cause.extra,
            "text": text * fits,
        }
        return replace(self, type=MessageType.ERROR, body=body)

    @property
    def refusal(self) -> DeviceError | None:
        """Return the refusal that an error message holds, or None for any other message."""
        return DeviceError(**self.body) if self.type is MessageType.ERROR else None

    @property
    def reason(self) -> Refusal | None:
        return refusal.reason if (refusal := self.refusal) else None


def request(service: Service, address: Address, **body: Any) -> Message:
    return Message(Code.of(service), MessageType.REQUEST, address, body)


def _layout(code: Code, message_type: MessageType) -> Any:
    if message_type is MessageType.ERROR:
        return ERROR
    if (service := _SERVICES.get(code)) is None:
        return None
    return service.value.request if message_type is MessageType.REQUEST else service.value.response


def pack(message: Message) -> bytes:
    """Encode a message. Raise InputError for a value that does not fit its field."""
    options, trailer = 0, b""
    for name, bit, size in _TRAILER:
        if (value := getattr(message, name)) is not None:
            options |= bit
            trailer += value.to_bytes(size)
    layout = _layout(message.code, message.type)
    if not 0 <= message.address.node <= 0xFF:
        raise InputError(f"{message.address.node} is no node address. They run from 16 to 251.")
    try:
        body: bytes = message.body["data"] if layout is None else layout.build(message.body)
    except ConstructError as error:
        raise InputError(f"The {_field_of(error)} does not fit into an FDA message.") from error
    header: bytes = _HEADER.build(
        {
            "version": VERSION,
            "options": options,
            "protocol_and_type": message.code.protocol << 2 | message.type,
            "service": message.code.number | _CONFIRMED * message.code.confirmed,
            "length": HEADER_SIZE + len(body) + len(trailer),
            **message.address._asdict(),
        }
    )
    return header + body + trailer


def aligned(data: bytes) -> bytes:
    """Fill a packed message up to a multiple of 4 bytes, before its trailer, and set its pad bits."""
    end, padding = len(data) - sum(size for _, bit, size in _TRAILER if data[1] & bit), bytes(-len(data) % 4)
    header = bytes([data[0], data[1] | _ALIGNED_TO_4]) + data[2:8] + (len(data) + len(padding)).to_bytes(4)
    return header + data[HEADER_SIZE:end] + padding + data[end:]


def split(datagram: bytes) -> list[bytes]:
    """Cut a datagram into its messages. What is no whole message comes last, as it is."""
    messages = []
    while HEADER_SIZE <= (length := int.from_bytes(datagram[8:HEADER_SIZE])) < len(datagram):
        messages.append(datagram[:length])
        datagram = datagram[length:]
    return [*messages, datagram]


def unpack(data: bytes) -> Message:
    """Decode a message, or raise a GarbledError that says what is wrong."""
    envelope = unpack_envelope(data)
    if (layout := _layout(envelope.code, envelope.type)) is None:
        return envelope
    try:
        fields = layout.parse(envelope.body["data"])
    except ConstructError as error:
        raise GarbledError(f"its body ends before its {_field_of(error)}") from error
    body = {name: value for name, value in fields.items() if name != "_io"}
    if "data" in body and (slack := data[1] & _PADDING_BITS) in (_ALIGNED_TO_4, _ALIGNED_TO_8):
        body["data"] = Padded.of(body["data"], slack)
    return replace(envelope, body=body)


def unpack_envelope(data: bytes) -> Message:
    """Decode only the header and the trailer, and leave the body as bytes under `data`."""
    if len(data) < HEADER_SIZE:
        raise GarbledError(f"it has {len(data)} bytes, fewer than a header")
    if (length := _announced_length(data)) != len(data):
        raise GarbledError(f"it has {len(data)} bytes, but its header says {length}")
    header = _HEADER.parse(data)
    end, trailer = length, {}
    for name, bit, size in reversed(_TRAILER):
        if header.options & bit:
            end -= size
            trailer[name] = int.from_bytes(data[end : end + size])
    if (padding := header.options & _PADDING_BITS) not in (_ALIGNED_TO_4, _ALIGNED_TO_8):
        end -= padding
    if end < HEADER_SIZE:
        raise GarbledError("it is too short for the trailer that its header announces")
    protocol, message_type = divmod(header.protocol_and_type, 4)
    code = Code(protocol, header.service & ~_CONFIRMED, bool(header.service & _CONFIRMED))
    if message_type > (MessageType.ERROR if code.confirmed else MessageType.REQUEST):
        raise GarbledError(f"its service has no message of type {message_type}")
    address = Address(header.link, header.node, header.selector)
    return Message(code, MessageType(message_type), address, {"data": data[HEADER_SIZE:end]}, **trailer)


def _field_of(error: Any) -> str:
    return str(error.path).rpartition("-> ")[2].replace("_", " ") if "->" in str(error.path) else "last field"


def _announced_length(data: bytes | bytearray) -> int:
    if data[0] != VERSION:
        raise GarbledError(f"it starts with {bytes(data[:8]).hex(' ')}, which is no FDA header")
    length = int.from_bytes(data[8:HEADER_SIZE])
    if not HEADER_SIZE <= length <= MAX_MESSAGE_SIZE:
        raise GarbledError(f"its header gives the impossible length {length}")
    return length


class Framer:
    """Cuts a byte stream into messages, however it was split or joined on the way."""

    def __init__(self, stall_seconds: float = STALL_SECONDS) -> None:
        self._buffer = bytearray()
        self._stall_seconds = stall_seconds
        self._last_fed = 0.0

    def next(self, read: Callable[[], bytes]) -> bytes | None:
        """Return the next message, after at most one `read`, which gives no bytes if none came for a while.

        After a GarbledError the stream is of no more use.
        """
        try:
            if message := self._take():
                return message
            if data := read():
                self._buffer += data
                self._last_fed = time.monotonic()
            elif self._buffer and time.monotonic() - self._last_fed > self._stall_seconds:
                raise GarbledError(f"it breaks off after {len(self._buffer)} bytes")
            return self._take()
        except GarbledError as error:
            error.data = bytes(self._buffer)
            raise

    def _take(self) -> bytes | None:
        if not self._buffer or (self._buffer[0] == VERSION and len(self._buffer) < HEADER_SIZE):
            return None
        length = _announced_length(self._buffer)
        if len(self._buffer) < length:
            return None
        message = bytes(self._buffer[:length])
        del self._buffer[:length]
        return message
