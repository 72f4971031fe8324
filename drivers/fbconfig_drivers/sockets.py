"""FDA channels on TCP and UDP sockets."""

import errno
import logging
import select
import socket
from collections import deque
from typing import Any

from fbconfig.errors import BusError
from fbconfig_drivers.fda.codec import Framer, GarbledError, MessageType, split, unpack_envelope
from fbconfig_drivers.fda.services import Service

_log = logging.getLogger(__name__)

LARGEST_DATAGRAM = 65535
_CONNECT_SECONDS = 5.0
_POLL_SECONDS = 0.1
_FAILURES = (
    (errno.EACCES, 10013, "permission denied"),
    (errno.EADDRINUSE, 10048, "address already in use"),
    (errno.EADDRNOTAVAIL, 10049, "this machine has no such address"),
    (errno.ENETDOWN, 10050, "network is down"),
    (errno.ENETUNREACH, 10051, "network is unreachable"),
    (errno.ECONNABORTED, 10053, "connection aborted"),
    (errno.ECONNRESET, 10054, "connection reset by peer"),
    (errno.ETIMEDOUT, 10060, "no answer"),
    (errno.ECONNREFUSED, 10061, "connection refused"),
    (errno.EHOSTDOWN, 10064, "host is down"),
    (errno.EHOSTUNREACH, 10065, "no route to host"),
)
"""With Winsock's numbers. Its own texts are whole paragraphs, in the language of that Windows."""
_WORDS = {number: words for *numbers, words in _FAILURES for number in numbers}


def reason_of(error: Exception) -> str:
    """Return the words for a socket's failure, to stand inside a sentence."""
    if isinstance(error, socket.gaierror | UnicodeError):
        return "there is no host of that name"
    if isinstance(error, TimeoutError):
        return "no answer"
    if isinstance(error, OSError) and error.errno in _WORDS:
        return _WORDS[error.errno]
    text = (error.strerror if isinstance(error, OSError) else "") or str(error)
    text = text.partition(" (while attempting")[0].rstrip(". ")
    return text[:1].lower() + text[1:]


def _unreachable(url: str, error: Exception) -> BusError:
    return BusError(
        f"{url} cannot be reached: {reason_of(error)}. "
        "Check the address, and that the interface or `fbconfig sim` is running."
    )


def _lost(reason: str) -> BusError:
    return BusError(f"the connection is lost ({reason}). Check the interface, and connect again.")


class StreamChannel:
    reliable = True

    def __init__(self, connected: socket.socket) -> None:
        connected.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connected.settimeout(_CONNECT_SECONDS)
        self._socket = connected
        self._framer = Framer()

    @classmethod
    def connect(cls, url: str, host: str, port: int) -> "StreamChannel":
        try:
            return cls(socket.create_connection((host, port), _CONNECT_SECONDS))
        except (OSError, UnicodeError) as error:
            raise _unreachable(url, error) from error

    def send(self, data: bytes) -> None:
        try:
            self._socket.sendall(data)
        except OSError as error:
            raise _lost(reason_of(error)) from error

    def receive(self) -> bytes | None:
        return self._framer.next(self._read)

    def _read(self) -> bytes:
        try:
            if not select.select([self._socket], [], [], _POLL_SECONDS)[0]:
                return b""
            data = self._socket.recv(LARGEST_DATAGRAM)
        except (OSError, ValueError) as error:
            raise _lost(reason_of(error)) from error
        if not data:
            raise _lost("the other side closed it")
        return data

    def interrupt(self) -> None:
        try:
            self._socket.shutdown(socket.SHUT_RDWR)
        except OSError as error:
            _log.info("The connection could not be shut down: %s", error)

    def close(self) -> None:
        self._socket.close()


class DatagramChannel:
    """Takes datagrams from one host only.

    Assumed: the answer that opens a session may come from another port, which the session then uses.
    """

    reliable = False

    def __init__(self, url: str, host: str, port: int) -> None:
        try:
            choices = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)
            family, _, _, _, target = min(choices, key=lambda choice: choice[0] != socket.AF_INET)
            self._target: tuple[Any, ...] = target
            with socket.socket(family, socket.SOCK_DGRAM) as probe:
                probe.connect(self._target)
                own_host = probe.getsockname()[0]
            self._socket = socket.socket(family, socket.SOCK_DGRAM)
            self._socket.bind((own_host, 0))
        except (OSError, UnicodeError) as error:
            raise _unreachable(url, error) from error
        self._in_session = False
        self._arrived: deque[bytes] = deque()

    def send(self, data: bytes) -> None:
        try:
            self._socket.sendto(data, self._target)
        except OSError as error:
            raise _lost(reason_of(error)) from error

    def receive(self) -> bytes | None:
        if not self._arrived:
            self._arrived.extend(self._read())
        return self._arrived.popleft() if self._arrived else None

    def _read(self) -> list[bytes]:
        """Return the messages of the next datagram."""
        try:
            if not select.select([self._socket], [], [], _POLL_SECONDS)[0]:
                return []
            data, sender = self._socket.recvfrom(LARGEST_DATAGRAM)
        except ConnectionResetError as error:
            _log.info("A datagram found no listener: %s", error)
            return []  # Only Windows tells so, and it means an earlier datagram.
        except (OSError, ValueError) as error:
            raise _lost(reason_of(error)) from error
        if not data or sender[0] != self._target[0]:
            return []
        messages = split(data)
        if not self._in_session and any(map(_opens_session, messages)):
            self._in_session, self._target = True, sender
        return messages

    def interrupt(self) -> None:
        try:
            self._socket.sendto(b"", self._socket.getsockname())
        except OSError as error:
            _log.info("The waiting reader could not be woken: %s", error)

    def close(self) -> None:
        self._socket.close()


def _opens_session(data: bytes) -> bool:
    try:
        message = unpack_envelope(data)
    except GarbledError:
        return False
    return message.service is Service.OPEN_SESSION and message.type is MessageType.RESPONSE
