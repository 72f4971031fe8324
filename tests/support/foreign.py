"""Another maker's FDA server and client, written from the message tables with `struct` alone."""

import select
import socket
import struct
import threading
from typing import NamedTuple

SESSION, SM, FMS = 1, 2, 3
REQUEST, RESPONSE, ERROR = 0, 1, 2


def text(value, size=32):
    return value.encode().ljust(size)


class Frame(NamedTuple):
    protocol: int
    type: int
    service: int
    """With the confirmed bit."""
    address: int = 0
    body: bytes = b""
    invoke_id: int | None = 1

    def pack(self):
        trailer = b"" if self.invoke_id is None else struct.pack(">I", self.invoke_id)
        length = 12 + len(self.body) + len(trailer)
        options = 0x40 if trailer else 0
        head = struct.pack(
            ">BBBBII", 1, options, self.protocol * 4 + self.type, self.service, self.address, length
        )
        return head + self.body + trailer

    @classmethod
    def unpack(cls, data):
        version, options, kind, service, address, length = struct.unpack(">BBBBII", data[:12])
        assert (version, length) == (1, len(data)) and options in (0, 0x40)
        body, invoke_id = (data[12:-4], int.from_bytes(data[-4:])) if options else (data[12:], None)
        return cls(kind // 4, kind % 4, service, address, body, invoke_id)

    def answer(self, body=b"", **changes):
        return self._replace(type=RESPONSE, body=body, **changes)

    def refuse(self, error_class, code, extra=0, words=""):
        return self._replace(type=ERROR, body=struct.pack(">BBH", error_class, code, extra) + text(words, 16))


def read_frame(stream):
    """None at the end of the stream."""
    head = stream.read(12)
    return Frame.unpack(head + stream.read(int.from_bytes(head[8:]) - 12)) if len(head) == 12 else None


def identity(device_id, tag, kind, entries=b""):
    start = bytes([5 if tag else 2, kind, 0, 0]) + bytes(20) + text(device_id) + text(tag) + bytes(16)
    return start + struct.pack(">I", len(entries) // 4) + entries


class LinkingDevice:
    """Strict: it wants a session, and a connection at an address of its own choosing.

    `mischief(request, answer)` gives what is sent in place of an answer: a list of frames or bytes.
    """

    def __init__(self, links=(0x2345,), idle_close=0):
        self.links, self.idle_close = links, idle_close
        self.devices = {0x10: "LD", 0x21: "PT-1", 0x22: "PT-2"}
        self.objects = {
            (0x21, "fb", 500): b"\x01\x02",
            (0x22, "fb", 500): b"\x22",
            (0x21, "mib", 257): b"mib",
        }
        self.requests, self.connections = [], {}
        self.in_session = self.configured_by_other = False
        self.mischief = lambda asked, answer: [answer]

    def asked(self, protocol, service):
        return [frame for frame in self.requests if (frame.protocol, frame.service) == (protocol, service)]

    def receive(self, asked):
        self.requests.append(asked)
        if not asked.service & 0x80:
            self.connections.pop(asked.address, None)
            return []
        sent = self.mischief(
            asked, {SESSION: self._session, SM: self._sm, FMS: self._fms}[asked.protocol](asked)
        )
        return [each if isinstance(each, bytes) else each.pack() for each in sent]

    def _session(self, asked):
        if asked.service == 0x83:
            return asked.answer()
        assert len(asked.body) == 52
        if asked.body[13] and self.configured_by_other:
            return asked.refuse(6, 11)
        self.in_session = True
        return asked.answer(asked.body[:14] + struct.pack(">H", self.idle_close) + asked.body[16:])

    def _sm(self, asked):
        link, node = asked.address >> 16, asked.address >> 8 & 0xFF
        if not link:
            entries = b"".join(struct.pack(">HBB", each, 0, 9) for each in self.links)
            return asked.answer(identity("ACME LD", "LD", 0x80, entries))
        if not node:
            pairs = b"".join(bytes([each, 3]) for each in self.devices)
            return asked.answer(identity("ACME LD", "LD", 0x80, pairs + bytes(len(pairs) % 4)))
        if link not in self.links or node not in self.devices:
            return asked.refuse(10, 8)
        return asked.answer(identity(f"ID-{node}", self.devices[node], 0x10))

    def _fms(self, asked):
        if not self.in_session:
            return asked.refuse(6, 3)
        if asked.service == 0x80 + 96:
            node = asked.address >> 8 & 0xFF
            if asked.body[8:] != text(self.devices[node]):
                return asked.refuse(11, 4)
            address = asked.address & 0xFFFF0000 | 0x0100 + len(self.requests) % 200
            self.connections[address] = (node, {2: "mib", 3: "fb"}[asked.body[0]])
            return asked.answer(bytes(4), address=address)
        if asked.address not in self.connections:
            return asked.refuse(6, 13)
        key = (*self.connections[asked.address], int.from_bytes(asked.body[:4]))
        if key not in self.objects:
            return asked.refuse(6, 7, words="no index")
        if asked.service == 0x83:
            self.objects[key] = asked.body[4:]
            return asked.answer()
        return asked.answer(self.objects[key])


class Served:
    """A linking device on loopback, as `tcp_url` and `hse_url`. A UDP session moves to a port of its own."""

    def __init__(self, device):
        self.device = device
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._udp = [socket.socket(type=socket.SOCK_DGRAM) for _ in range(3)]
        for each in self._udp:
            each.bind(("127.0.0.1", 0))
        ports = [each.getsockname()[1] for each in self._udp]
        self.tcp_url = f"tcp://127.0.0.1:{self._listener.getsockname()[1]}"
        self.hse_url = f"hse://127.0.0.1:{ports[0]}?sm_port={ports[1]}"
        self.streams = []
        self._running = True
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def _run(self):
        while self._running:
            for ready in select.select([self._listener, *self._udp], [], [], 0.02)[0]:
                if ready is self._listener:
                    self.streams.append(ready.accept()[0])
                    threading.Thread(target=self._serve, args=self.streams[-1:], daemon=True).start()
                else:
                    self._datagram(ready)

    def _datagram(self, ready):
        first, _, session = self._udp
        data, sender = ready.recvfrom(9000)
        asked = Frame.unpack(data)
        if ready is not first or asked[:3] == (SESSION, REQUEST, 0x81):
            for answer in self.device.receive(asked):
                (session if ready is first else ready).sendto(answer, sender)

    def _serve(self, stream):
        try:
            with stream, stream.makefile("rb") as incoming:
                while asked := read_frame(incoming):
                    stream.sendall(b"".join(self.device.receive(asked)))
        except OSError:
            pass

    def close(self):
        self._running = False
        self._thread.join()
        for each in (self._listener, *self._udp):
            each.close()


class Host:
    """A client that sends exactly what it is told, over TCP or UDP."""

    def __init__(self, port, udp=False):
        self.socket = socket.socket(type=socket.SOCK_DGRAM if udp else socket.SOCK_STREAM)
        self.socket.settimeout(30)
        self.socket.connect(("127.0.0.1", port))
        self._stream = None if udp else self.socket.makefile("rb")

    def ask(self, message):
        self.socket.sendall(message if isinstance(message, bytes) else message.pack())
        return self.next()

    def next(self):
        return read_frame(self._stream) if self._stream else Frame.unpack(self.socket.recv(9000))

    def open_session(self, configure=True, idle_close=30):
        body = struct.pack(">IIIBBHI", 0, 1500, 1500, 0, configure, idle_close, 0) + text("HOST")
        return self.ask(Frame(SESSION, REQUEST, 0x81, 0, body))

    def close(self):
        if self._stream:
            self._stream.close()
        self.socket.close()
