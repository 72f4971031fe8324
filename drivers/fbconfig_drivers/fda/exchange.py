"""Requests and their answers on one channel: matching, timeouts, retries, and late or repeated answers."""

import itertools
import logging
import secrets
import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from typing import Protocol

from fbconfig.errors import BusError
from fbconfig.system.waits import is_done_within
from fbconfig_drivers.fda.codec import GarbledError, Message, MessageType, pack, unpack
from fbconfig_drivers.fda.recorder import Recorder

_log = logging.getLogger(__name__)

_TRIES = 3
_JOIN_SECONDS = 2.0


class Channel(Protocol):
    """Carries whole messages. Its failures are BusErrors that do not name the bus."""

    reliable: bool
    """False for datagrams: one may be lost, and a garbled one does not spoil the next."""

    def send(self, data: bytes) -> None: ...

    def receive(self) -> bytes | None:
        """Return the next message, or None after a short wait."""

    def interrupt(self) -> None:
        """Make a waiting `receive` return soon."""

    def close(self) -> None: ...


class Exchange:
    """Any thread may ask. One thread reads the channel and hands each answer to its asker by invoke id."""

    def __init__(
        self, url: str, channel: Channel, recorder: Recorder, on_unasked: Callable[[Message], None]
    ) -> None:
        self._url = url
        self._channel = channel
        self._recorder = recorder
        self._on_unasked = on_unasked
        # A random start keeps an answer to an earlier program from passing for one of ours.
        self._invoke_ids = itertools.count(1 + secrets.randbelow(1 << 30))
        self._pending: dict[int | None, Future[Message]] = {}
        self._lock = threading.Lock()
        self._send_lock = threading.Lock()
        self._failure = ""
        self._garbled = ""
        self.received = 0
        """How many sound messages have come."""
        self._reader = threading.Thread(target=self._read, name=f"reader of {url}", daemon=True)
        self._reader.start()

    def ask(self, message: Message, seconds: float) -> Message | None:
        """Send a request. Return the response or error that answers it, or None if none came in time."""
        answer: Future[Message] = Future()
        with self._lock:
            self.check()
            message = replace(message, invoke_id=next(self._invoke_ids))
            self._pending[message.invoke_id] = answer
        try:
            return self._await(message, answer, seconds)
        finally:
            with self._lock:
                del self._pending[message.invoke_id]

    def _await(self, message: Message, answer: Future[Message], seconds: float) -> Message | None:
        repeatable = not self._channel.reliable and message.service and not message.service.changes_device
        tries = _TRIES if repeatable else 1
        for attempt in range(1, tries + 1):
            self.tell(message)
            if not is_done_within(answer, seconds / tries):
                _log.info("Request %s got no answer in try %d of %d.", message.invoke_id, attempt, tries)
                continue
            result = answer.result(0)
            if result.code != message.code:
                raise BusError(self._garbled_text("it answers another service than was asked for"))
            return result
        if garbled := self._garbled:
            raise BusError(self._garbled_text(garbled))
        return None

    def tell(self, message: Message) -> None:
        data = pack(message)
        self.check()
        try:
            with self._send_lock:
                self._recorder.record(data, from_host=True)
                self._channel.send(data)
        except BusError as error:
            self.fail(f"{self._url}: {error}")
            self.check()

    def check(self) -> None:
        """Raise the failure that ended this exchange, if one did."""
        if self._failure:
            raise BusError(self._failure)

    def fail(self, reason: str) -> None:
        """End the exchange. Every request, waiting or later, gets the first reason given."""
        with self._lock:
            self._failure = self._failure or reason
            for answer in self._pending.values():
                if not answer.done():
                    answer.set_exception(BusError(self._failure))

    def close(self) -> None:
        self.fail(f"{self._url} is closed.")
        self._channel.interrupt()
        self._reader.join(_JOIN_SECONDS)
        self._channel.close()

    def _read(self) -> None:
        try:
            while not self._failure:
                if (data := self._channel.receive()) is not None:
                    self._take(data)
        except GarbledError as error:
            if error.data:
                self._recorder.record(error.data, from_host=False)
            self.fail(self._garbled_text(str(error)))
        except BusError as error:
            self.fail(f"{self._url}: {error}")
        finally:
            self.fail(f"{self._url} is no longer being read.")

    def _take(self, data: bytes) -> None:
        self._recorder.record(data, from_host=False)
        try:
            message = unpack(data)
            if message.type is not MessageType.REQUEST and message.invoke_id is None:
                raise GarbledError("it is an answer without an invoke id")
        except GarbledError as error:
            if self._channel.reliable:
                raise
            _log.info("A garbled datagram is dropped: %s", error)
            self._garbled = str(error)
            return
        self._garbled = ""
        self.received += 1
        if message.type is MessageType.REQUEST:
            self._on_unasked(message)
            return
        with self._lock:
            answer = self._pending.get(message.invoke_id)
            if answer and not answer.done():
                answer.set_result(message)

    def _garbled_text(self, fault: str) -> str:
        return f"{self._url} sent a garbled message: {fault}. Check that it is an FF interface or simulator."
