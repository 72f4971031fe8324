"""Opens a bus by its URL. A driver is found by the scheme, and loaded only when it is asked for."""

from importlib.metadata import entry_points

from fbconfig.errors import InputError
from fbconfig.online.live.guard import GuardedBus
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Bus

DRIVERS = "fbconfig.drivers"
"""The group of entry points. Each is named for its scheme, and is `open_bus(url, options) -> Bus`."""


def connect(url: str, options: BusOptions | None = None) -> Bus:
    options = options or BusOptions()
    scheme, colon, rest = url.strip().partition(":")
    drivers = entry_points(group=DRIVERS)
    if not colon or scheme.lower() not in drivers.names:
        known = ", ".join(f"{name}:" for name in sorted(drivers.names))
        raise InputError(
            f'"{url}" is not a bus URL. It begins with one of {known}, as in tcp://127.0.0.1:1090.'
        )
    open_bus = drivers[scheme.lower()].load()
    return GuardedBus(open_bus(f"{scheme.lower()}:{rest}", options), options.read_only)
