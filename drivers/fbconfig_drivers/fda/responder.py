"""The interface's side of FDA, for any transport: sessions, and requests handed on to each link's Bus."""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from fbconfig.errors import BusError, FbconfigError
from fbconfig.protocol.bus import Bus, Vfd
from fbconfig.protocol.directory import FIRST_STATIC_INDEX
from fbconfig.protocol.errors import DeviceError, Refusal, silence
from fbconfig_drivers.fda import calls, lookup
from fbconfig_drivers.fda.codec import (
    MAX_MESSAGE_SIZE,
    GarbledError,
    Message,
    MessageType,
    unpack,
    unpack_envelope,
)
from fbconfig_drivers.fda.manner import PLAIN, Manner
from fbconfig_drivers.fda.perform import FIRST_LINK, SELECTORS, perform, report_message, vfd_at
from fbconfig_drivers.fda.recorder import Recorder
from fbconfig_drivers.fda.services import (
    LINKING_DEVICE,
    MANAGEMENT_PROFILE,
    OPERATIONAL,
    SIMULATOR_ID,
    Connect,
    Protocol,
    Service,
    link_entries,
)

_log = logging.getLogger(__name__)
_IDLE_CLOSE_SECONDS = 60
_MOST_OUTSTANDING = 512
_REPEAT_SECONDS = 10.0


@dataclass
class _Change:
    """A request that must not be carried out twice, and its answer once there is one."""

    data: bytes
    when: float
    answer: bytes | None = None


@dataclass(eq=False)
class Peer:
    """One host. `send` never raises; `drop` cuts the host off."""

    send: Callable[[bytes], None]
    drop: Callable[[], None]
    reliable: bool = True
    in_session: bool = False
    configures: bool = False
    idle_seconds: int = _IDLE_CLOSE_SECONDS
    last_heard: float = field(default_factory=time.monotonic)
    outstanding: set[object] = field(default_factory=set)
    changes: dict[int | None, _Change] = field(default_factory=dict)


class Responder:
    """Requests to one device are carried out in order; those to different devices overlap.

    With `exclusive`, only one session has configuration use, as on a linking device.
    """

    def __init__(
        self, buses: Sequence[Bus], recorder: Recorder, exclusive: bool = False, manner: Manner = PLAIN
    ) -> None:
        self.manner = manner
        self.links = dict(enumerate(buses, FIRST_LINK))
        self._recorder = recorder
        self._exclusive = exclusive
        self._sessions: set[Peer] = set()
        self._session_count = 0
        self._lanes: dict[tuple[int, int], ThreadPoolExecutor] = {}
        self._lock = threading.Lock()
        self._closed = False

    def receive(self, peer: Peer, data: bytes) -> None:
        """Take a message from a host. Raise GarbledError where there is not even a header to answer to."""
        self._recorder.record(data, from_host=True)
        envelope = unpack_envelope(data)
        peer.last_heard = time.monotonic()
        if envelope.type is not MessageType.REQUEST:
            return
        try:
            asked = unpack(data)
        except GarbledError as error:
            _log.info("A garbled request is refused: %s", error)
            self._answer(peer, envelope.error(Refusal.ILLEGAL_PARAMETER))
            return
        if self._is_repeat(peer, asked, data):
            return
        if answer := self._own_answer(peer, asked):
            self._answer(peer, answer)
        elif asked.service is Service.ABORT and not asked.address.node:
            self.forget(peer)
        elif asked.code.confirmed or asked.service is Service.FIND_TAG:
            self._queue(peer, asked)

    def _is_repeat(self, peer: Peer, asked: Message, data: bytes) -> bool:
        """A network may deliver a datagram twice. The second gets the first one's answer."""
        if peer.reliable or asked.invoke_id is None:
            return False
        now = time.monotonic()
        peer.changes = {key: old for key, old in peer.changes.items() if now - old.when < _REPEAT_SECONDS}
        earlier = peer.changes.pop(asked.invoke_id, None)
        if earlier and earlier.data == data:
            peer.changes[asked.invoke_id] = earlier
            if earlier.answer:
                self._send(peer, earlier.answer)
            return True
        if asked.service and asked.service.changes_device:
            peer.changes[asked.invoke_id] = _Change(data, now)
        return False

    def _own_answer(self, peer: Peer, asked: Message) -> Message | None:
        """The answer, if it needs no link."""
        service, address = asked.service, asked.address
        if service is None:
            return asked.error(Refusal.UNSUPPORTED_SERVICE)
        if service is Service.OPEN_SESSION:
            return self._open_session(peer, asked)
        if service is Service.IDLE:
            return (
                asked.response() if peer.in_session or peer.reliable else asked.error(Refusal.UNKNOWN_ADDRESS)
            )
        if service is Service.IDENTIFY and not address.link and not address.node:
            return asked.response(**self._identity(), entries=link_entries(list(self.links)))
        if address.link and address.link not in self.links:
            return asked.error(Refusal.UNKNOWN_ADDRESS)
        if len(peer.outstanding) >= _MOST_OUTSTANDING:
            return asked.error(Refusal.TOO_MANY_REQUESTS)
        return asked.error(Refusal.DENIED) if self._lacks_configuration_use(peer, asked) else None

    def _identity(self) -> dict[str, object]:
        name = SIMULATOR_ID if all(bus.simulated for bus in self.links.values()) else "fbconfig gateway"
        return {"state": OPERATIONAL, "type": LINKING_DEVICE, "device_id": name, "tag": "fbconfig"}

    def _lacks_configuration_use(self, peer: Peer, asked: Message) -> bool:
        changes = asked.service is not None and asked.service.changes_device
        manages = asked.code.protocol == Protocol.FMS and vfd_at(asked.address) is Vfd.MANAGEMENT
        return self._exclusive and changes and manages and not peer.configures

    def _open_session(self, peer: Peer, asked: Message) -> Message:
        configures = bool(asked.body["configuration_use"])
        with self._lock:
            if self._exclusive and configures and any(other.configures for other in self._sessions - {peer}):
                return asked.error(Refusal.CONFIGURATION_IN_USE)
            self._sessions.add(peer)
            self._session_count += 1
            peer.in_session, peer.configures = True, configures
            peer.idle_seconds = asked.body["idle_close_time"] or _IDLE_CLOSE_SECONDS
            size = min(asked.body["message_size"] or MAX_MESSAGE_SIZE, MAX_MESSAGE_SIZE)
            granted = {
                "session": self._session_count,
                "idle_close_time": peer.idle_seconds,
                "message_size": size,
            }
        return asked.response(**{**asked.body, **granted})

    def _queue(self, peer: Peer, asked: Message) -> None:
        key = (asked.address.link or FIRST_LINK, asked.address.node)
        with self._lock:
            if self._closed:
                return
            if key not in self._lanes:
                self._lanes[key] = ThreadPoolExecutor(1, f"node {key[1]}")
            work = self._lanes[key].submit(self._work, peer, asked)
        peer.outstanding.add(work)
        work.add_done_callback(peer.outstanding.discard)

    def _work(self, peer: Peer, asked: Message) -> None:
        try:
            if asked.service is Service.FIND_TAG:
                for found in lookup.find_tag(self.links, asked):
                    self._send(peer, self.manner.pack(found))
            else:
                self._answer(peer, self._link_answer(self.links[asked.address.link or FIRST_LINK], asked))
        except FbconfigError as error:
            if refusal := calls.error_answer(asked, error):
                self._answer(peer, refusal)
            else:
                _log.info("The link has failed, so its host is dropped: %s", error)
                self.forget(peer)
                peer.drop()
        except Exception:
            _log.exception("The link failed on a request.")
            self._answer(peer, asked.error(Refusal.HARDWARE_FAULT))

    def _link_answer(self, bus: Bus, asked: Message) -> Message:
        node = asked.address.node
        if asked.service is Service.IDENTIFY and not node:
            return asked.response(**{**perform(bus, asked), **self._identity()})
        if asked.service in (Service.INITIATE, Service.STATUS) and node not in bus.live_list():
            raise silence(node)
        if asked.service is Service.INITIATE:
            answer = _initiated(asked)
            if self.manner.tries_connections:
                bus.read(node, vfd_at(answer.address), FIRST_STATIC_INDEX)
            return answer
        if asked.service is Service.STATUS:
            return asked.response()
        if asked.service is Service.IDENTIFY_VFD:
            return asked.response(**lookup.vfd_identity(bus, node))
        return asked.response(**perform(bus, asked))

    def _answer(self, peer: Peer, answer: Message) -> None:
        if not answer.code.confirmed:
            return
        data = self.manner.pack(answer)
        if change := peer.changes.get(answer.invoke_id):
            change.answer = data
        self._send(peer, data)

    def _send(self, peer: Peer, data: bytes) -> None:
        self._recorder.record(data, from_host=False)
        peer.send(data)

    def pass_on_reports(self) -> None:
        """Send the links' alerts and trends to every session."""
        with self._lock:
            peers = list(self._sessions)
        for link, bus in self.links.items():
            try:
                reports = bus.reports()
            except BusError as error:
                _log.info("Link %s gives no reports: %s", link, error)
                continue  # The host learns of a dead link from its next request.
            for report in reports:
                for peer in peers:
                    self._send(peer, self.manner.pack(report_message(link, report)))

    def forget(self, peer: Peer) -> None:
        with self._lock:
            self._sessions.discard(peer)
            peer.in_session = peer.configures = False

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for lane in self._lanes.values():
            lane.shutdown(wait=False, cancel_futures=True)
        self._recorder.close()


def _initiated(asked: Message) -> Message:
    """The answer's header carries the address of the connection."""
    vfds = {
        Connect.SELECTOR: vfd_at(asked.address),
        Connect.MANAGEMENT: Vfd.MANAGEMENT,
        Connect.FUNCTION_BLOCKS: Vfd.FUNCTION_BLOCKS,
    }
    if (vfd := vfds.get(asked.body["option"])) is None:
        raise DeviceError.of(Refusal.ILLEGAL_PARAMETER)
    answer = asked.response(od_version=1, profile=MANAGEMENT_PROFILE if vfd is Vfd.MANAGEMENT else 0)
    if asked.body["option"] == Connect.SELECTOR:
        return answer
    return replace(answer, address=asked.address._replace(selector=SELECTORS[vfd]))
