"""One device's software download objects: prepare, transfer, activate and cancel."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from fbconfig.errors import BusError, NoAnswerError, RefusedError
from fbconfig.online.live.audit import Words, described
from fbconfig.online.live.device import ATTEMPTS, LiveDevice
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.software_download import (
    COMMAND_SUB_INDEX,
    Command,
    DomainDescriptor,
    DomainHeader,
    DownloadProperty,
    State,
)

_log = logging.getLogger(__name__)

SEGMENT_BYTES = 100
"""Fits the smallest data unit that a management VCR was seen with, 128 bytes."""
SPARE_SECONDS = 30
"""Beyond the longest delay that a device declares: it must also rejoin the live list."""

STATE_WORDS: Mapping[int, str] = {
    State.NOT_READY: "no download under way",
    State.PREPARING: "preparing for a download",
    State.READY: "ready for a download",
    State.DOWNLOADING: "taking a download",
    State.OK: "download complete, not activated",
    State.CHECKSUM_FAIL: "the file's checksum is wrong",
    State.TRANSFER_FAIL: "the transfer failed",
    State.INCOMPLETE: "a restart cut the download short",
    State.VCR_FAIL: "the connection failed during the download",
    State.OTHER: "the download failed",
}
UNDER_WAY = (State.PREPARING, State.READY, State.DOWNLOADING, State.OK)

_MIB = Vfd.MANAGEMENT


@dataclass(frozen=True)
class Agent:
    device: LiveDevice
    index: int
    """Of the descriptor of one of its domains."""
    properties: DownloadProperty
    error_texts: Mapping[int, str]
    """From the device's description."""

    def descriptor(self) -> DomainDescriptor:
        what = f"the download state of {self.device.name}"
        return self.device.read_as(DomainDescriptor.unpack, _MIB, self.index, what)

    def running(self) -> DomainHeader:
        return self._header(self.descriptor().active_header_index)

    def received(self) -> DomainHeader:
        return self._header(self.descriptor().download_header_index)

    def _header(self, index: int) -> DomainHeader:
        return self.device.read_as(DomainHeader.unpack, _MIB, index, f"the software of {self.device.name}")

    def words(self, descriptor: DomainDescriptor) -> str:
        """Describe its state and, if it has one, its error."""
        state = STATE_WORDS.get(descriptor.state, f"download state {descriptor.state}")
        if not (code := descriptor.error_code):
            return state
        meaning = self.error_texts.get(code, "the maker's manual explains it")
        return f"{state} (error {code}: {meaning})"

    def prepare(self, waiting: Callable[[], None]) -> None:
        """Make the device ready for a download. `waiting` is called at each poll, and may raise to stop."""
        self.cancel()
        seconds = self.properties.ready_delay + SPARE_SECONDS
        for _ in range(ATTEMPTS):
            self.command(Command.PREPARE)
            found = self._wait_while((State.NOT_READY, State.PREPARING), seconds, waiting)
            if found is None:
                raise NoAnswerError(f"{self.device.name} has not answered for {seconds} s while preparing.")
            if found.state == State.READY:
                return
            if found.state != State.NOT_READY or found.error_code:  # else the command never reached it
                raise RefusedError(f"{self.device.name} did not get ready: {self.words(found)}.")
        raise NoAnswerError(f"{self.device.name} did not act on {ATTEMPTS} commands to prepare.")

    def transfer(self, data: bytes, sent: Callable[[int], None]) -> None:
        """Send the data. `sent` gets the count of bytes before each segment, and may raise to stop.

        No segment is ever repeated: after a lost answer, nobody knows whether the device has it.
        """
        bus, address, domain = self.device.bus, self.device.address, self.descriptor().domain_index
        try:
            with described(f"the firmware of {self.device.name}", "", f"{len(data)} bytes"):
                bus.start_domain(address, domain)
                for start in range(0, len(data), SEGMENT_BYTES):
                    sent(start)
                    end = start + SEGMENT_BYTES
                    bus.write_domain(address, domain, data[start:end], more=end < len(data))
                try:
                    bus.end_domain(address, domain)
                except NoAnswerError as error:  # its state tells what came of it
                    _log.info("%s did not confirm the end of the transfer: %s", self.device.name, error)
        except DeviceError as error:
            found = self.descriptor()
            cause = error.words if found.state in UNDER_WAY and not found.error_code else self.words(found)
            raise RefusedError(f"{self.device.name} refused the file: {cause}.") from None
        found = self._wait_while((State.DOWNLOADING,), SPARE_SECONDS) or self.descriptor()
        if found.state == State.DOWNLOADING:
            raise NoAnswerError(f"{self.device.name} did not confirm the end of the transfer.")
        if found.state != State.OK:
            raise RefusedError(f"{self.device.name} refused the file: {self.words(found)}.")

    def cancel(self) -> None:
        """Bring it back to having no download under way. Cancelling twice does no harm."""
        for _ in range(ATTEMPTS):
            if self.descriptor().state == State.NOT_READY:
                return
            self.command(Command.CANCEL)
            self._wait_while(tuple(set(State) - {State.NOT_READY}), SPARE_SECONDS)
        if (found := self.descriptor()).state != State.NOT_READY:
            raise RefusedError(f"{self.device.name} does not cancel its download: {self.words(found)}.")

    def command(self, command: Command) -> None:
        """Write a download command.

        Some devices restart before they answer, so silence is no failure: the state tells.
        """
        words = Words(f"the download command of {self.device.name}", "", command.name.lower())
        try:
            self.device.write(_MIB, self.index, bytes([command]), COMMAND_SUB_INDEX, words)
        except NoAnswerError as error:
            _log.info("%s did not confirm the command: %s", self.device.name, error)

    def _wait_while(
        self, states: tuple[State, ...], seconds: float, waiting: Callable[[], None] = lambda: None
    ) -> DomainDescriptor | None:
        """What it said last. None if it was silent then."""
        found: DomainDescriptor | None = None

        def has_moved_on() -> bool:
            nonlocal found
            waiting()
            found = None
            try:
                found = self.descriptor()
            except (NoAnswerError, DeviceError) as error:
                _log.info("%s did not tell its download state: %s", self.device.name, error)
            return found is not None and found.state not in states

        self.device.bus.wait_until(has_moved_on, seconds, poll=1)
        return found


def agents(device: LiveDevice) -> list[Agent]:
    """Return an agent for each download domain, or none if the device takes no software over the bus."""
    first, domains = device.smib.software_download, device.smib.download_domains
    if not (first.length and domains.length):
        return []
    what = f"the download class of {device.name}"
    properties = device.read_as(DownloadProperty.unpack, _MIB, first.start, what)
    return [Agent(device, index, properties, _error_texts(device)) for index in domains.indices]


def has_blocks(device: LiveDevice) -> bool:
    """Tell whether a device has blocks. A class 3 download may leave it with its management VFD alone."""
    try:
        return bool(device.blocks)
    except NoAnswerError:
        raise
    except (BusError, DeviceError) as error:
        _log.info("%s shows no blocks: %s", device.name, error)
        return False


def _error_texts(device: LiveDevice) -> Mapping[int, str]:
    parameter = (
        device.blocks["RB"].type.by_name.get(device.quirks.firmware.error) if has_blocks(device) else None
    )
    return parameter.choices if parameter else {}
