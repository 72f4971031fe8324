"""The host's side of FDA: one session, and on it a connection to each VFD that is used."""

import logging
import threading
from collections import defaultdict, deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fbconfig.errors import BusError, FbconfigError, InputError, NoAnswerError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Capability, Report, Vfd
from fbconfig.protocol.errors import Refusal, silence
from fbconfig.words import address_text
from fbconfig_drivers.fda.calls import MessageBus, body_of
from fbconfig_drivers.fda.codec import MANAGEMENT_SELECTOR, MAX_MESSAGE_SIZE, Address, Message, request
from fbconfig_drivers.fda.exchange import Channel, Exchange
from fbconfig_drivers.fda.recorder import Recorder
from fbconfig_drivers.fda.services import (
    MANAGEMENT_PROFILE,
    SIMULATOR_ID,
    Connect,
    Protocol,
    Service,
    links_in,
)

_log = logging.getLogger(__name__)

IDLE_CLOSE_SECONDS = 15
_KEPT_REPORTS = 100_000
_CHANGING = frozenset({Capability.WRITE, Capability.ADDRESSING, Capability.DOMAINS})
_USUAL_SECONDS = {Service.SET_ASSIGNMENT: 64, Service.CLEAR_ASSIGNMENT: 4}
"""Where the usual wait is not 3 s for a question and 5 s for a change."""


@dataclass(frozen=True)
class Patience:
    """How long the client waits."""

    scale: float = 1.0
    margin: float = 1.5
    """Seconds beyond the usual wait, so that the interface can report a silent device itself."""

    def seconds(self, service: Service) -> float:
        return (_USUAL_SECONDS.get(service, 5 if service.changes_device else 3) + self.margin) * self.scale


class FdaBus(MessageBus):
    """One H1 link behind whatever speaks FDA.

    `channels` open the session's channel and, where it is another, that of system management.
    """

    speaks_fda = True

    def __init__(
        self,
        url: str,
        options: BusOptions,
        channels: Sequence[Callable[[], Channel]],
        link: int | None = None,
        patience: Patience | None = None,
    ) -> None:
        self.url = url
        self.capabilities = frozenset(Capability)
        self._patience = patience or Patience()
        self._link = 0
        self._tags: dict[int, str] = {}
        self._connections: dict[tuple[int, Vfd], Address] = {}
        self._node_locks: dict[int, threading.RLock] = defaultdict(threading.RLock)
        self._reports: deque[Report] = deque(maxlen=_KEPT_REPORTS)
        self._closed = threading.Event()
        self._exchanges: list[Exchange] = []
        self._has_session = False
        self._recorder = Recorder(options)
        try:
            for connect in channels:
                self._exchanges.append(Exchange(url, connect(), self._recorder, self._unasked))
            self._open_session(configure=not options.read_only)
            self._choose_link(link)
        except BaseException:
            self.close()
            raise

    def _open_session(self, configure: bool) -> None:
        sizes = {"buffer_size": MAX_MESSAGE_SIZE, "message_size": MAX_MESSAGE_SIZE}
        wishes = {"configuration_use": int(configure), "idle_close_time": IDLE_CLOSE_SECONDS, **sizes}
        answer = self._ask_interface(request(Service.OPEN_SESSION, Address(), tag="fbconfig", **wishes))
        if configure and answer.reason is Refusal.CONFIGURATION_IN_USE:
            self._give_up_changes()
            self._open_session(configure=False)
            return
        if answer.reason is Refusal.UNSUPPORTED_SERVICE:
            return  # A card on a stream of its own may do without sessions.
        granted = self._granted(answer, "a session")
        self._has_session = True
        if configure and not granted["configuration_use"]:
            self._give_up_changes()
        if idle := granted["idle_close_time"]:
            threading.Thread(target=self._keep_alive, args=(idle / 3,), daemon=True).start()

    def _give_up_changes(self) -> None:
        self.capabilities -= _CHANGING
        self.limitation = (
            "Another host has its configuration access. Close that host, or wait for its session to end, "
            "and connect again."
        )

    def _choose_link(self, wanted: int | None) -> None:
        identity = self._granted(
            self._ask_interface(request(Service.IDENTIFY, Address())), "to name its links"
        )
        self.simulated = identity["device_id"] == SIMULATOR_ID
        links = links_in(identity["entries"])
        if not links:
            raise BusError(f"{self.url} answers, but has no H1 link.")
        if wanted in links or (wanted is None and len(links) == 1):
            self._link = wanted or links[0]
        elif wanted and wanted <= len(links) < min(links):
            self._link = links[wanted - 1]
        else:
            by_place = len(links) < min(links)
            named = (
                f"/{at} (or /{link:#06x})" if by_place else f"/{link:#06x}"
                for at, link in enumerate(links, 1)
            )
            fault = "has several H1 links" if wanted is None else "names a link that is not there"
            raise InputError(f"{self.url} {fault}. End the URL with one of: {', '.join(named)}.")

    def _ask_interface(self, message: Message) -> Message:
        if (answer := self._ask_once(message)) is None:
            raise BusError(f"{self.url} does not answer. Check the address, and that it is switched on.")
        return answer

    def _granted(self, answer: Message, what: str) -> Mapping[str, Any]:
        if refusal := answer.refusal:
            raise BusError(f"{self.url} refused {what}: {refusal.words}.")
        return answer.body

    def _ask_once(self, message: Message) -> Message | None:
        assert message.service
        exchange = self._exchanges[-1 if message.code.protocol == Protocol.SM else 0]
        return exchange.ask(message, self._patience.seconds(message.service))

    def _ask(self, message: Message) -> Message:
        if (answer := self._ask_once(message)) is None:
            self._prove_alive()
            raise silence(message.address.node)
        return answer

    def _prove_alive(self) -> None:
        """Tells a silent device from a dead interface, which ends every request at once."""
        received = self._exchanges[0].received
        answer = self._ask_once(request(Service.IDLE, Address()))
        if answer.reason is Refusal.UNKNOWN_ADDRESS if answer else received == self._exchanges[0].received:
            fault = "has closed the session" if answer else "has stopped answering"
            for exchange in self._exchanges:
                exchange.fail(f"{self.url} {fault}. Check it and its cable, and connect again.")
        self._exchanges[0].check()

    def _keep_alive(self, seconds: float) -> None:
        try:
            while not self._closed.wait(seconds):
                self._prove_alive()
        except BusError as error:
            _log.info("The session is no longer kept alive: %s", error)

    def _call(self, service: Service, node: int, vfd: Vfd | None = None, /, **body: Any) -> Mapping[str, Any]:
        if service.changes_device and service is not Service.ACKNOWLEDGE_EVENT:
            self.require(Capability.WRITE)
        with self._node_locks[node]:
            if vfd is None:
                return self._manage(service, node, body)
            try:
                return body_of(self._ask_connected(service, node, vfd, body), node)
            except NoAnswerError:
                self._disconnect(node)
                raise

    def _manage(self, service: Service, node: int, body: Mapping[str, Any]) -> Mapping[str, Any]:
        if service.changes_device:
            self._disconnect(node)
            self._disconnect(body.get("new_address", node))
        answer = body_of(self._ask(request(service, Address(self._link, node), **body)), node)
        if service is Service.IDENTIFY:
            self._tags[node] = answer["tag"]
        return answer

    def _ask_connected(self, service: Service, node: int, vfd: Vfd, body: Mapping[str, Any]) -> Message:
        if address := self._connections.get((node, vfd)):
            answer = self._ask(request(service, address, **body))
            if answer.reason is not Refusal.UNKNOWN_ADDRESS:
                return answer
            # The device restarted and the connection is gone, so the request was not carried out.
            _log.info("Connecting to %s again: %s", address_text(node), answer.refusal)
            self._connections.pop((node, vfd), None)
        return self._ask(request(service, self._initiate(node, vfd), **body))

    def _initiate(self, node: int, vfd: Vfd) -> Address:
        """Assumed: option 3 reaches the function blocks, and the answer's header is the address to use."""
        tag = self._tags[node] if node in self._tags else self.identify(node).tag
        if vfd is Vfd.MANAGEMENT:
            address = Address(self._link, node, MANAGEMENT_SELECTOR)
            asked = request(
                Service.INITIATE, address, option=Connect.MANAGEMENT, profile=MANAGEMENT_PROFILE, tag=tag
            )
        else:
            asked = request(
                Service.INITIATE, Address(self._link, node), option=Connect.FUNCTION_BLOCKS, tag=tag
            )
        answer = self._ask(asked)
        if answer.refusal:
            self._tags.pop(node, None)
        body_of(answer, node)
        self._connections[node, vfd] = answer.address
        return answer.address

    def _disconnect(self, node: int) -> None:
        self._tags.pop(node, None)
        for vfd in Vfd:
            if address := self._connections.pop((node, vfd), None):
                self._exchanges[0].tell(request(Service.ABORT, address))

    def _unasked(self, message: Message) -> None:
        known = [key for key, address in self._connections.copy().items() if address == message.address]
        if message.service is Service.ABORT:
            for key in known:
                self._connections.pop(key, None)
        elif message.service in (Service.EVENT, Service.INFORMATION_REPORT) and (
            known or message.address.link == self._link
        ):
            node, body = known[0][0] if known else message.address.node, message.body
            self._reports.append(Report(node, body["index"], body["data"], body.get("event_number")))

    def reports(self) -> list[Report]:
        self._exchanges[0].check()
        arrived = []
        with suppress(IndexError):
            while True:
                arrived.append(self._reports.popleft())
        return arrived

    def name_parameters(self, address: int, index: int, names: Mapping[int, str]) -> None:
        self._recorder.narrator.name_parameters(address, index, names)

    def capturing(self, path: Path) -> AbstractContextManager[None]:
        return self._recorder.capturing(path)

    def close(self) -> None:
        """Close the connections and end the session.

        FDA has no message that ends a session. Our server takes an abort for no device as one.
        """
        if self._closed.is_set():
            return
        self._closed.set()
        if self._has_session:
            try:
                for address in [*self._connections.copy().values(), Address()]:
                    self._exchanges[0].tell(request(Service.ABORT, address))
            except FbconfigError as error:
                _log.info("The connections could not be closed: %s", error)
        for exchange in self._exchanges:
            exchange.close()
        self._recorder.close()
