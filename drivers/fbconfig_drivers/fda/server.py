"""Serves any Bus as `tcp://` or as an HSE linking device."""

import logging
import select
import socket
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import Any, Self

from fbconfig.errors import BusError, InputError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Bus
from fbconfig.system.waits import join
from fbconfig_drivers.fda.codec import GarbledError, split
from fbconfig_drivers.fda.manner import PLAIN, Manner
from fbconfig_drivers.fda.recorder import Recorder
from fbconfig_drivers.fda.responder import Peer, Responder
from fbconfig_drivers.sockets import LARGEST_DATAGRAM, StreamChannel, reason_of

_log = logging.getLogger(__name__)

_TICK_SECONDS = 0.05
_LAST_ANSWER_SECONDS = 10.0
_PORT_TRIES = 20


def serve(
    buses: Bus | Sequence[Bus],
    host: str = "127.0.0.1",
    port: int = 0,
    protocol: str = "tcp",
    options: BusOptions | None = None,
    manner: Manner = PLAIN,
) -> "Server":
    """Start serving each bus as one H1 link. Port 0 picks one. Closing the server leaves the buses open.

    `hse` listens for sessions on the port, over UDP and TCP, and for system management on the next one.
    """
    if protocol not in ("tcp", "hse"):
        raise InputError(f"A segment cannot be served as {protocol}. Choose tcp or hse.")
    if not 0 <= port <= 0xFFFF - (protocol == "hse"):
        raise InputError(f"{port} is no port to listen on.")
    with ExitStack() as undo:
        sockets = [undo.enter_context(each) for each in _listen(host, port, protocol)]
        recorder = Recorder(options or BusOptions())
        undo.pop_all()
    responder = Responder([buses] if isinstance(buses, Bus) else buses, recorder, protocol == "hse", manner)
    return Server(protocol, sockets, responder)


def _listen(host: str, port: int, protocol: str) -> list[socket.socket]:
    """The TCP socket and, for `hse`, the two UDP sockets."""
    failure: Exception = OSError()
    for _ in range(1 if port else _PORT_TRIES):
        with ExitStack() as undo:
            try:
                family = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)[0][0]
                sockets = [undo.enter_context(socket.create_server((host, port), family=family))]
                for step in range(2 if protocol == "hse" else 0):
                    sockets.append(undo.enter_context(socket.socket(family, socket.SOCK_DGRAM)))
                    sockets[-1].bind((host, sockets[0].getsockname()[1] + step))
            except (OSError, OverflowError, UnicodeError) as error:
                _log.info("Cannot listen on %s, port %s: %s", host, port, error)
                failure = error
                continue
            undo.pop_all()
            return sockets
    raise BusError(f"Cannot listen on {host}:{port}: {reason_of(failure)}. Choose another, or port 0.")


class Server:
    url: str
    urls: list[str]
    """One for each link. `url` is the first."""

    def __init__(self, protocol: str, sockets: list[socket.socket], responder: Responder) -> None:
        host, self.port = sockets[0].getsockname()[:2]
        base = f"{protocol}://{f'[{host}]' if ':' in host else host}:{self.port}"
        count = len(responder.links)
        self.urls = [f"{base}/{place + 1}" for place in range(count)] if count > 1 else [base]
        self.url = self.urls[0]
        self._sockets = sockets
        self._responder = responder
        self._streams: set[StreamChannel] = set()
        self._datagram_peers: dict[tuple[socket.socket, Any], Peer] = {}
        self._closed = threading.Event()
        self._threads = [_start(self._listen), _start(self._report)]

    def _listen(self) -> None:
        while not self._closed.is_set():
            for ready in select.select(self._sockets, [], [], _TICK_SECONDS)[0]:
                try:
                    if ready.type == socket.SOCK_STREAM:
                        stream = StreamChannel(ready.accept()[0])
                        self._streams.add(stream)
                        _start(self._serve_stream, stream)
                    else:
                        self._take_datagram(ready)
                except (OSError, GarbledError) as error:
                    _log.info("A connection or a datagram could not be taken: %s", error)
            self._end_idle_sessions()

    def _report(self) -> None:
        while not self._closed.wait(_TICK_SECONDS):
            self._responder.pass_on_reports()

    def _serve_stream(self, stream: StreamChannel) -> None:
        lock = threading.Lock()

        def send(data: bytes) -> None:
            try:
                with lock:
                    stream.send(data)
            except BusError as error:
                _log.info("A host cannot be answered, so it is dropped: %s", error)
                stream.interrupt()

        peer = Peer(send, stream.interrupt)
        try:
            while True:
                if (data := stream.receive()) is not None:
                    self._responder.receive(peer, data)
        except BusError as error:
            _log.info("A host's connection has ended: %s", error)
        self._responder.forget(peer)
        # A host may close its sending side and still wait for answers.
        deadline = time.monotonic() + _LAST_ANSWER_SECONDS
        while peer.outstanding and time.monotonic() < deadline and not self._closed.wait(_TICK_SECONDS):
            pass
        self._streams.discard(stream)
        stream.close()

    def _take_datagram(self, ready: socket.socket) -> None:
        data, sender = ready.recvfrom(LARGEST_DATAGRAM)
        before = b""

        def send(answer: bytes) -> None:
            nonlocal before
            datagram, before = before + answer, answer if self._responder.manner.joins else b""
            try:
                ready.sendto(datagram, sender)
            except OSError as error:
                _log.info("A datagram could not be sent: %s", error)

        peer = self._datagram_peers.setdefault((ready, sender), Peer(send, lambda: None, reliable=False))
        for message in split(data):
            self._responder.receive(peer, message)

    def _end_idle_sessions(self) -> None:
        for key, peer in list(self._datagram_peers.items()):
            if time.monotonic() - peer.last_heard > peer.idle_seconds:
                self._responder.forget(self._datagram_peers.pop(key))

    def close(self) -> None:
        self._closed.set()
        for thread in self._threads:
            join(thread)
        for each in self._sockets:
            each.close()
        for stream in list(self._streams):
            stream.interrupt()
        self._responder.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _start(work: Callable[..., None], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=work, args=arguments, name="FDA server", daemon=True)
    thread.start()
    return thread
