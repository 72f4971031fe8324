"""Finding USB cards, and saying what stands in the way of one."""

import errno
import logging
import sys
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

import libusb_package
import usb.backend.libusb1
import usb.core
import usb.util

from fbconfig.errors import BusError, InputError
from fbconfig.installation import how_to_install

_log = logging.getLogger(__name__)

VENDOR_SPECIFIC = 0xFF
SIGNATURE = (VENDOR_SPECIFIC, 0x46, 0x44)
"""The interface class, subclass and protocol by which a card says that it speaks FDA."""

_UNPUBLISHED = "Its maker does not publish the card's USB protocol, so fbconfig cannot use it."


@dataclass(frozen=True)
class Vendor:
    name: str
    advice: str


VENDORS = {
    0x3923: Vendor("National Instruments", "Reach a USB-8486 through NI's library: nifbus://interface0-0."),
    0x077E: Vendor("Softing", _UNPUBLISHED),
    0x0B21: Vendor("Yokogawa", _UNPUBLISHED),
}
"""Makers of H1 cards with protocols of their own. Their devices are never opened."""


@dataclass(frozen=True)
class Card:
    name: str
    url: str
    """Empty for a card that cannot be used as `usb://`."""
    note: str = ""


def backend() -> Any:
    """Return the libusb that comes with fbconfig, or else the system's."""
    if found := libusb_package.get_libusb1_backend() or usb.backend.libusb1.get_backend():
        return found
    command = {"linux": "apt install libusb-1.0-0", "darwin": "brew install libusb"}.get(sys.platform)
    advice = f"To install it: {command}" if command else how_to_install("libusb-package", again=True)
    raise BusError(f"USB is out of reach: libusb is missing or cannot start. {advice}")


def _devices(**wanted: int) -> list[Any]:
    try:
        return list(usb.core.find(find_all=True, backend=backend(), **wanted))
    except usb.core.USBError as error:
        raise BusError(f"The USB devices cannot be listed: {error.strerror}.") from error


def list_cards() -> list[Card]:
    """Return the cards that say they speak FDA, and known makers' devices."""
    cards = []
    for device in _devices():
        ids = f"{device.idVendor:04x}:{device.idProduct:04x}"
        if known := VENDORS.get(device.idVendor):
            cards.append(Card(f"{known.name} device {ids}", "", known.advice))
        elif _has_signature(device):
            try:
                serial = quote(_serial_of(device), safe="")
                cards.append(Card(f"H1 card {ids}", f"usb://{ids}/{serial}".rstrip("/")))
            except (usb.core.USBError, NotImplementedError) as error:
                cards.append(Card(f"H1 card {ids}", f"usb://{ids}", obstacle(error)))
    return cards


def _has_signature(device: Any) -> bool:
    try:
        return any(is_fda_interface(interface) for interface in device[0])
    except (usb.core.USBError, IndexError) as error:
        _log.info("A USB device is left out, because it cannot be examined: %s", error)
        return False


def is_fda_interface(interface: Any) -> bool:
    return (
        interface.bInterfaceClass,
        interface.bInterfaceSubClass,
        interface.bInterfaceProtocol,
    ) == SIGNATURE


def _serial_of(device: Any) -> str:
    """Asked step by step: pyusb's own property hides a missing permission."""
    if not device.iSerialNumber:
        return ""
    try:
        languages = usb.util.get_langids(device)
        return str(usb.util.get_string(device, device.iSerialNumber, languages[0])) if languages else ""
    finally:
        usb.util.dispose_resources(device)


def find_card(url: str, vendor: int, product: int, serial: str) -> Any:
    """Return the one pyusb device that a URL means."""
    devices = _devices(idVendor=vendor, idProduct=product)
    if len(devices) == 1 and not serial:
        return devices[0]
    serials, obstacles = {}, []
    for device in devices:
        try:
            serials[device] = _serial_of(device)
        except (usb.core.USBError, NotImplementedError) as error:
            _log.info("A card's serial cannot be read: %s", error)
            obstacles.append(obstacle(error))
    matching = [device for device, found in serials.items() if found == serial]
    if serial and len(matching) == 1:
        return matching[0]
    if obstacles:
        raise BusError(f"{url} cannot be opened. {obstacles[0]}")
    present = ", ".join(found or "one without a serial" for found in serials.values())
    if len(devices) > 1 and (matching or not serial):
        raise InputError(f"{url} fits several cards ({present}). Add /SERIAL, or unplug all but one.")
    others = f" Plugged in with these ids: {present}." if present else ""
    raise BusError(f"{url} is not plugged in.{others} `fbconfig interfaces` lists the cards that are.")


def obstacle(error: Exception) -> str:
    """Say why a card cannot be used, and the way out."""
    number = getattr(error, "errno", None)
    if isinstance(error, NotImplementedError):
        return "It has no driver that libusb can use. On Windows, give it the WinUSB driver."
    if number == errno.EACCES and sys.platform == "linux":
        return (
            "You have no permission to use it. Copy packaging/70-fbconfig.rules to /etc/udev/rules.d, "
            "run `udevadm control --reload`, and plug the card in again."
        )
    if number in (errno.EACCES, errno.EBUSY):
        return "Another program or a system driver has it. Close that program, and try again."
    if number in (errno.ENODEV, errno.ENOENT):
        return "It was unplugged. Plug it in, and connect again."
    return f"USB reports: {getattr(error, 'strerror', error)}. Plug it in anew, and connect again."
