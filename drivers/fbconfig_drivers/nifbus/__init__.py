"""This driver reaches an NI card through NI's .NET library, as `nifbus://interface0-0`."""

import re
from urllib.parse import unquote

from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Bus
from fbconfig_drivers import urls
from fbconfig_drivers.fda.tap import tapped
from fbconfig_drivers.nifbus.bus import NiBus
from fbconfig_drivers.nifbus.by_name import ByNameBus
from fbconfig_drivers.nifbus.card import Card
from fbconfig_drivers.nifbus.checks import failed_check
from fbconfig_drivers.nifbus.runtime import Runtime

FORM = "nifbus://interface0-0[?assembly=PATH]"
_URL = re.compile(r"nifbus://([^/?]+)/?(?:\?assembly=(.+))?", re.IGNORECASE)


def open_bus(url: str, options: BusOptions) -> Bus:
    """Connect by index if the checks pass, and otherwise by name."""
    if not (parts := _URL.fullmatch(url)):
        raise urls.bad_url(url, "it does not name one of NI's interfaces", FORM)
    card = Card(url, Runtime(unquote(parts[2] or "")), unquote(parts[1]))
    bus = NiBus(card, options.read_only)
    try:
        failure = failed_check(bus, card)
    except BaseException:
        card.close()
        raise
    return tapped(ByNameBus(card, options.read_only, failure) if failure else bus, options)
