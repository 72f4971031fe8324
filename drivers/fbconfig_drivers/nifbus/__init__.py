"""This driver reaches an NI card through NI's .NET library, as `nifbus://interface0-0`.

It is for bench work, because it cannot commission.
"""

import re
from urllib.parse import unquote

from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Bus
from fbconfig_drivers import urls
from fbconfig_drivers.fda.tap import tapped
from fbconfig_drivers.nifbus.bus import NiBus
from fbconfig_drivers.nifbus.runtime import Runtime

FORM = "nifbus://interface0-0[?assembly=PATH]"
_URL = re.compile(r"nifbus://([^/?]+)/?(?:\?assembly=(.+))?", re.IGNORECASE)


def open_bus(url: str, options: BusOptions) -> Bus:
    if not (parts := _URL.fullmatch(url)):
        raise urls.bad_url(url, "it does not name one of NI's interfaces", FORM)
    runtime = Runtime(unquote(parts[2] or ""))
    return tapped(NiBus(url, runtime, unquote(parts[1]), options.read_only), options)
