"""This driver reaches a USB H1 card that carries FDA messages on its bulk endpoints.

Its URL is `usb://vid:pid[/serial]`.
"""

import re
from urllib.parse import unquote

from fbconfig.errors import InputError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Bus
from fbconfig_drivers import urls
from fbconfig_drivers.fda.client import FdaBus, Patience
from fbconfig_drivers.usb.cards import VENDORS, find_card
from fbconfig_drivers.usb.channel import UsbChannel

FORM = "usb://vid:pid[/serial][?link=N], with both ids in hex, such as usb://1209:0001"
_URL = re.compile(
    r"usb://(?:0x)?([0-9a-f]{1,4}):(?:0x)?([0-9a-f]{1,4})(?:/([^/?]*))?(?:\?link=(\w+))?", re.IGNORECASE
)


def open_bus(url: str, options: BusOptions, patience: Patience | None = None) -> Bus:
    if not (parts := _URL.fullmatch(url)):
        raise urls.bad_url(url, "it does not name a vendor id and a product id", FORM)
    vendor, product, serial = int(parts[1], 16), int(parts[2], 16), unquote(parts[3] or "")
    link = urls.number(parts[4], 0xFFFF) if parts[4] else None
    if parts[4] and not link:
        raise urls.bad_url(url, f"{parts[4]} is no link number", FORM)
    if known := VENDORS.get(vendor):
        raise InputError(f"{url} is a {known.name} device, and nothing was sent to it. {known.advice}")
    channels = [lambda: UsbChannel(url, find_card(url, vendor, product, serial))]
    return FdaBus(url, options, channels, link, patience)
