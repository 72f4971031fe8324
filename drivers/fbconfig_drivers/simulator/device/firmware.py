"""The device's side of a software download: prepare, take the file, activate."""

import logging
from dataclasses import replace
from typing import TYPE_CHECKING, NoReturn

from fbconfig.errors import NoAnswerError
from fbconfig.library.model import DeviceType, Span
from fbconfig.library.values.literals import parse_number
from fbconfig.protocol import software_download as download
from fbconfig.protocol.datatypes import as_int
from fbconfig.protocol.errors import DecodeError, DeviceError, Refusal
from fbconfig.protocol.software_download import (
    Command,
    DomainDescriptor,
    DomainHeader,
    DownloadProperty,
    ErrorCode,
    State,
)
from fbconfig.words import address_text
from fbconfig_drivers.simulator.clock.timeline import Event, ticks
from fbconfig_drivers.simulator.device.dialects import YOKOGAWA
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.link.dictionary import Dictionary, Domain, record

_log = logging.getLogger(__name__)

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice

_PREPARE_SECONDS, _ACTIVATE_SECONDS = 3, 5
_CAPACITY = 16 << 20
_NEW_HEADER, _ACTIVE_HEADER, _DOMAIN = 10, 20, 30
"""From the descriptor's index, as in the EJA."""
_PROTECTED = 2
_RESTARTING_CLASS = 3
"""It restarts to take the file, and keeps none of its configuration."""
_PROPERTIES = {
    "answers_activate": ("writerspreturnedforactivate", 1),
    "answers_prepare": ("writerspreturnedforprepare", 1),
    "ready_delay": ("readyfordwnlddelaysecs", 200),
    "activation_delay": ("activationdelaysecs", 60),
}


class Firmware(Domain):
    def __init__(self, device: "SimulatedDevice") -> None:
        super().__init__(self._begin, self._take, _CAPACITY)
        self._device = device
        self.state = State.NOT_READY
        self._command: int = Command.CANCEL
        self._error: int = ErrorCode.NONE
        self._preparing: Event | None = None
        self._property = _property(device.type)
        self._new = DomainHeader()
        self.active = _shipped_header(device)
        self.received = b""
        """The last file that arrived whole."""

    def add_to(self, dictionary: Dictionary) -> None:
        layout = self._device.type.layout
        first = layout.download_domains.start
        dictionary.add(layout.software_download, [record(DownloadProperty, lambda: self._property)])
        dictionary.add(Span(first, 1), [record(DomainDescriptor, self._descriptor, self._obey)])
        dictionary.add(Span(first + _NEW_HEADER, 1), [record(DomainHeader, lambda: self._new)])
        dictionary.add(Span(first + _ACTIVE_HEADER, 1), [record(DomainHeader, lambda: self.active)])
        dictionary.add(Span(first + _DOMAIN, 1), [self])

    def _descriptor(self) -> DomainDescriptor:
        first = self._device.type.layout.download_domains.start
        places = (first + _DOMAIN, first + _NEW_HEADER, first + _ACTIVE_HEADER)
        return DomainDescriptor(self._command, self.state, self._error, *places, self.active.domain_name)

    def _enter(self, state: State, error: int = ErrorCode.NONE) -> None:
        self.state, self._error = state, error
        device = self._device
        if "SOFTDWN_ERROR" in device.resource.raw:
            device.resource.raw["SOFTDWN_ERROR"] = int(error)
        under_way = state in (State.PREPARING, State.READY, State.DOWNLOADING, State.OK)
        device.suspended = under_way and self._property.download_class > 1
        device.refresh()

    def _fail(self, error: ErrorCode, refusal: Refusal, state: State = State.TRANSFER_FAIL) -> NoReturn:
        self.abandon()
        self._enter(state, error)
        raise DeviceError.of(refusal)

    def _obey(self, written: DomainDescriptor) -> None:
        if replace(written, command=self._command) != self._descriptor():
            raise DeviceError.of(Refusal.NEVER_WRITABLE)
        actions = {
            Command.PREPARE: self._prepare,
            Command.ACTIVATE: self._activate,
            Command.CANCEL: self._cancel,
        }
        if written.command not in list(Command):
            raise DeviceError.of(Refusal.PARAMETER_CHECK)
        answers = actions[Command(written.command)]()
        self._command = written.command
        if not answers:
            raise NoAnswerError(
                f"The device at address {address_text(self._device.address)} does not answer."
            )

    def _prepare(self) -> int:
        if self._device.resource.raw.get("SOFTDWN_PROTECT") == _PROTECTED:
            raise DeviceError.of(Refusal.DENIED, "SOFTDWN_PROTECT")
        if self.state is not State.NOT_READY:
            self._enter(self.state, ErrorCode.ALREADY_STARTED)
            raise DeviceError.of(Refusal.STATE_CONFLICT)
        if self._property.download_class == _RESTARTING_CLASS:
            self._device.restart()
        self._enter(State.PREPARING)
        self._preparing = self._device.timeline.after(
            ticks(_PREPARE_SECONDS), lambda: self._enter(State.READY)
        )
        return self._property.answers_prepare

    def _cancel(self, state: State = State.NOT_READY) -> int:
        if self._preparing:
            self._preparing.cancel()
        self.abandon()
        self._new = DomainHeader()
        self._enter(state)
        return True

    def interrupt(self) -> None:
        """Interrupt a download, because the device has lost power or restarts."""
        if self.state is not State.NOT_READY:
            self._cancel(State.INCOMPLETE)

    def _begin(self) -> None:
        if self.state is not State.READY:
            self._fail(ErrorCode.START_NOT_READY, Refusal.STATE_CONFLICT, self.state)
        self._enter(State.DOWNLOADING)

    def append(self, data: bytes, more: bool) -> None:
        if self.state is not State.DOWNLOADING:
            self._fail(ErrorCode.SEGMENT_NOT_DOWNLOADING, Refusal.STATE_CONFLICT, self.state)
        super().append(data, more)

    def end(self) -> None:
        if self.state is not State.DOWNLOADING or not self.complete:
            state = State.TRANSFER_FAIL if self.state is State.DOWNLOADING else self.state
            self._fail(ErrorCode.END_NOT_OK, Refusal.STATE_CONFLICT, state)
        super().end()

    def _take(self, data: bytes) -> None:
        """Only the header is checked: the form of what follows it is the maker's secret."""
        self.received = data
        try:
            self._new = DomainHeader.unpack(data[: download.HEADER_SIZE])
        except DecodeError:
            self._fail(ErrorCode.HEADER_SIZE, Refusal.ILLEGAL_PARAMETER)
        new, active = self._new, self.active
        flaws = {
            ErrorCode.HEADER_VERSION: new.version != download.HEADER_VERSION,
            ErrorCode.HEADER_SIZE: new.header_size < download.HEADER_SIZE,
            ErrorCode.MANUFACTURER: new.manufacturer.upper() != active.manufacturer,
            ErrorCode.DEVICE_FAMILY: new.device_family.upper() != active.device_family
            or new.device_type.upper() != active.device_type,
            ErrorCode.FILE_TYPE: new.device_revision != active.device_revision
            and new.software_name == download.UPDATE,
            ErrorCode.BINARY_FILE: len(data) <= new.header_size,
            ErrorCode.FLASH_VERIFY: Fault.FLASH_FAILURE in self._device.faults,
        }
        if error := next((code for code, found in flaws.items() if found), None):
            self._fail(error, Refusal.ILLEGAL_PARAMETER)
        self._enter(State.OK)

    def _activate(self) -> int:
        """Any file but an update leaves the device as shipped, with its tag, address and calibration."""
        if self.state is not State.OK:
            raise DeviceError.of(Refusal.STATE_CONFLICT)
        device, new = self._device, self._new
        values = device.resource.raw
        counts = {"SOFTDWN_COUNT": as_int(values.get("SOFTDWN_COUNT", 0)) + 1}
        counts["SOFTDWN_ACT_AREA"] = 1 - as_int(values.get("SOFTDWN_ACT_AREA", 0))
        self.active = replace(new, manufacturer=new.manufacturer.upper(), device_type=new.device_type.upper())
        self._cancel()
        device.type = replace(device.type, device_revision=new.device_revision, dd_revision=new.dd_revision)
        device.restart(_ACTIVATE_SECONDS)
        if new.software_name != download.UPDATE or self._property.download_class == _RESTARTING_CLASS:
            device.forget_configuration()
        shown = dict.fromkeys(("SOFT_REV", "SOFTWARE_REV"), new.software_revision) | counts
        shown["DD_REV"] = new.dd_revision
        values.update({name: value for name, value in shown.items() if name in values})
        return self._property.answers_activate


def _property(device_type: DeviceType) -> DownloadProperty:
    section = device_type.cff.get("sm software download property", {})
    fields = {name: _whole(section.get(key, ""), usual) for name, (key, usual) in _PROPERTIES.items()}
    return DownloadProperty(device_type.download_class or 1, **fields)


def _whole(text: str, usual: int) -> int:
    try:
        return int(parse_number(text)) if text else usual
    except (ValueError, OverflowError) as error:
        _log.info("The download property %r is taken as %d: %s", text, usual, error)
        return usual


def _shipped_header(device: "SimulatedDevice") -> DomainHeader:
    kind = device.type
    return DomainHeader(
        download.HEADER_VERSION,
        download.HEADER_SIZE,
        f"{kind.manufacturer:06X}",
        f"{kind.device_type:04X}",
        f"{kind.device_type:04X}",
        kind.device_revision,
        kind.dd_revision,
        str(device.resource.raw.get("SOFT_REV") or "R101")[:8],
        download.ORIGINAL,
        "EJA" if kind.manufacturer == YOKOGAWA else "FD-DOM",
    )
