"""FDA messages on a card's two bulk endpoints. docs/internals/usb-card.md is the card's side of this."""

import errno
import logging
from collections.abc import Callable
from typing import Any, TypeVar

import usb.core
import usb.util

from fbconfig.errors import BusError
from fbconfig_drivers.fda.codec import Framer
from fbconfig_drivers.usb.cards import VENDOR_SPECIFIC, is_fda_interface, obstacle

_log = logging.getLogger(__name__)

_READ_MS = 50
_WRITE_MS = 3000
_READ_PACKETS = 64
_MOST_STALLS = 3
_MOST_STALE_READS = 100

_Result = TypeVar("_Result")


class UsbChannel:
    reliable = True

    def __init__(self, url: str, device: Any) -> None:
        self._device = device
        self._framer = Framer()
        try:
            self._claim()
            self._discard_stale()
        except (usb.core.USBError, NotImplementedError, BusError) as error:
            self.close()
            reason = error if isinstance(error, BusError) else obstacle(error)
            raise BusError(f"{url} cannot be opened. {reason}") from error

    def _claim(self) -> None:
        """Decided from the descriptors, before the device is opened. No system driver is ever detached."""
        interfaces = sorted(self._device[0], key=lambda interface: not is_fda_interface(interface))
        for interface in interfaces:
            self._in, self._out = (
                _bulk(interface, way) for way in (usb.util.ENDPOINT_IN, usb.util.ENDPOINT_OUT)
            )
            if interface.bInterfaceClass == VENDOR_SPECIFIC and self._in and self._out:
                break
        else:
            raise BusError("It is no H1 card: it has no vendor-specific interface with two bulk endpoints.")
        try:
            self._device.get_active_configuration()
        except usb.core.USBError as error:
            if error.errno is not None:
                raise
            _log.info("The card has no configuration yet, so it is given one: %s", error)
            self._device.set_configuration()
        usb.util.claim_interface(self._device, interface.bInterfaceNumber)

    def _discard_stale(self) -> None:
        """What an earlier program left unread may begin in the middle of a message."""
        for _ in range(_MOST_STALE_READS):
            if self._read_transfer() is None:
                return

    def send(self, data: bytes) -> None:
        try:
            # A card drops a message that a stall cut short, so sending it anew cannot repeat it.
            self._despite_stalls(self._out, lambda: self._write_whole(data))
            if len(data) % self._out.wMaxPacketSize == 0:
                self._despite_stalls(self._out, lambda: self._out.write(b"", _WRITE_MS))
        except usb.core.USBTimeoutError as error:
            raise BusError("the card takes no data. Plug it in anew, and connect again.") from error

    def _write_whole(self, data: bytes) -> None:
        while data:
            if not (taken := self._out.write(data, _WRITE_MS)):
                raise usb.core.USBTimeoutError("nothing was taken")
            data = data[taken:]

    def receive(self) -> bytes | None:
        return self._framer.next(lambda: self._read_transfer() or b"")

    def _read_transfer(self) -> bytes | None:
        """No bytes for a zero-length packet; None if nothing came."""
        size = _READ_PACKETS * self._in.wMaxPacketSize
        try:
            return bytes(self._despite_stalls(self._in, lambda: self._in.read(size, _READ_MS)))
        except usb.core.USBTimeoutError:
            return None

    def _despite_stalls(self, endpoint: Any, transfer: Callable[[], _Result]) -> _Result:
        for attempt in range(1 + _MOST_STALLS):
            try:
                if attempt:
                    endpoint.clear_halt()
                return transfer()
            except usb.core.USBTimeoutError:
                raise
            except usb.core.USBError as error:
                if error.errno != errno.EPIPE:
                    raise BusError(f"the card failed. {obstacle(error)}") from error
                _log.info("The card has stalled: %s", error)
        raise BusError("the card keeps stalling. Plug it in anew, and connect again.")

    def interrupt(self) -> None:
        """Do nothing, because a read ends by itself soon enough."""

    def close(self) -> None:
        try:
            usb.util.dispose_resources(self._device)
        except usb.core.USBError as error:
            _log.info("The card could not be released: %s", error)


def _bulk(interface: Any, direction: int) -> Any:
    def fits(endpoint: Any) -> bool:
        is_bulk = usb.util.endpoint_type(endpoint.bmAttributes) == usb.util.ENDPOINT_TYPE_BULK
        return bool(is_bulk and usb.util.endpoint_direction(endpoint.bEndpointAddress) == direction)

    return usb.util.find_descriptor(interface, custom_match=fits)
