"""The Bus of a simulated segment."""

import threading
from collections import defaultdict, deque
from collections.abc import Callable
from typing import TypeVar

from fbconfig.errors import BusError, FbconfigError, NoAnswerError
from fbconfig.protocol.bus import Bus, Capability, Identity, Report, Vfd
from fbconfig_drivers.simulator.clock.pacing import Lockstep, Pacing, RealTime
from fbconfig_drivers.simulator.clock.timeline import ticks
from fbconfig_drivers.simulator.clock.timing import Timing, frame_time
from fbconfig_drivers.simulator.link import addressing
from fbconfig_drivers.simulator.link.node import Node
from fbconfig_drivers.simulator.segment import SimulatedSegment

T = TypeVar("T")

_TIMEOUT = ticks(2)
_KEPT_REPORTS = 2000
_IDENTITY_BYTES = 64
_INDEX_BYTES = 2


class SimBus(Bus):
    """Without a `speed`, the clock moves only through requests and `sleep`, so nobody waits in real time.

    With one, it runs at that multiple of real time. With `timed`, devices take 100 ms to answer, and
    requests to different devices overlap.
    """

    url = "sim:"
    capabilities = frozenset(Capability)
    simulated = True

    def __init__(self, segment: SimulatedSegment, speed: float | None = None, timed: bool = False) -> None:
        self.segment = segment
        self.requests = 0
        self.writes = 0
        """Requests that ask for a change."""
        self.timing = Timing(segment.link)
        self._link, self._timeline = segment.link, segment.link.timeline
        self._timed = timed
        self._closed = False
        self._outstanding: defaultdict[int, threading.Lock] = defaultdict(threading.Lock)
        self._reports: deque[Report] = deque(maxlen=_KEPT_REPORTS)
        with self._timeline.lock:
            self._link.listeners.append(self._reports.append)
        virtual = Lockstep if timed else Pacing
        self.pacing = virtual(self._timeline) if speed is None else RealTime(self._timeline, speed)

    def live_list(self) -> list[int]:
        with self._timeline.lock:
            self._require_open()
            return sorted(self._link.live)

    def identify(self, address: int) -> Identity:
        return self._request(address, _IDENTITY_BYTES, lambda node: node.identity)

    def read(self, address: int, vfd: Vfd, index: int, sub_index: int | None = None) -> bytes:
        return self._request(address, _INDEX_BYTES, lambda node: node.read(vfd, index, sub_index))

    def write(self, address: int, vfd: Vfd, index: int, data: bytes, sub_index: int | None = None) -> None:
        self._change(address, len(data), lambda node: node.write(vfd, index, bytes(data), sub_index))

    def start_domain(self, address: int, index: int) -> None:
        self._change(address, 0, lambda node: node.domain(index).start())

    def write_domain(self, address: int, index: int, data: bytes, more: bool) -> None:
        self._change(address, len(data), lambda node: node.domain(index).append(bytes(data), more))

    def end_domain(self, address: int, index: int) -> None:
        self._change(address, 0, lambda node: node.domain(index).end())

    def assign(self, address: int, device_id: str, tag: str, new_address: int) -> None:
        self._change(
            address, _IDENTITY_BYTES, lambda node: addressing.assign(node, device_id, tag, new_address)
        )

    def clear_address(self, address: int, device_id: str, tag: str) -> None:
        self._change(address, _IDENTITY_BYTES, lambda node: addressing.clear_address(node, device_id, tag))

    def clear_tag(self, address: int, device_id: str, tag: str) -> None:
        self._change(address, _IDENTITY_BYTES, lambda node: addressing.clear_tag(node, device_id, tag))

    def reports(self) -> list[Report]:
        with self._timeline.lock:
            self._require_open()
            arrived = list(self._reports)
            self._reports.clear()
        return arrived

    def acknowledge(self, address: int, index: int, event_number: int) -> None:
        self._request(address, _INDEX_BYTES, lambda node: node.confirm_alert(index, event_number))

    def close(self) -> None:
        with self._timeline.lock:
            if not self._closed:
                self._link.listeners.remove(self._reports.append)
            self._closed = True
        self.pacing.close()

    def now(self) -> float:
        return self.segment.now

    def sleep(self, seconds: float) -> None:
        self.pacing.pause(ticks(max(seconds, 0)))

    def _require_open(self) -> None:
        if self._closed:
            raise BusError("The connection to the simulator is closed.")
        if not self.pacing.running:
            raise BusError("The simulator's clock has stopped on an error of its own. Start it again.")
        if not self.segment.interface.running:
            raise BusError("The simulated interface has no power.")

    def _change(self, address: int, data_bytes: int, action: Callable[[Node], None]) -> None:
        with self._timeline.lock:
            self.writes += 1
        self._request(address, _INDEX_BYTES + data_bytes, action)

    def _request(self, address: int, request_bytes: int, action: Callable[[Node], T]) -> T:
        answers: list[T] = []
        failures: list[FbconfigError] = []

        def serve() -> int:
            try:
                answers.append(self._link.deliver(address, action))
            except FbconfigError as error:
                failures.append(error)
            return len(answers[0]) if answers and isinstance(answers[0], bytes) else 0

        with self._timeline.lock:
            self._require_open()
            self.requests += 1
            outstanding = self._outstanding[address]
        if self._timed and address != self.segment.interface.address:
            with outstanding:
                self.pacing.wait(self.timing.exchange(request_bytes, serve))
        else:
            self._exchange_at_once(request_bytes, serve)
        if answers:
            return answers[0]
        if failures and isinstance(failures[0], NoAnswerError):
            self.pacing.pause(_TIMEOUT)
        raise failures[0] if failures else BusError("The connection to the simulator is closed.")

    def _exchange_at_once(self, request_bytes: int, serve: Callable[[], int]) -> None:
        with self._timeline.lock:
            answer_bytes = serve()
            if type(self.pacing) is Pacing:
                self._timeline.advance(frame_time(request_bytes) + frame_time(answer_bytes))
