"""The `sim:` driver: `sim:?speed=20&factory=1&timed=1&strict=1&trait=NAME,NAME`, each part optional.

With `type=KEY` it needs no project, and has one device of that type.
"""

from urllib.parse import parse_qsl

from fbconfig.errors import InputError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Bus
from fbconfig.suggest import nearest
from fbconfig_drivers.fda.tap import tapped
from fbconfig_drivers.simulator.bench import bench_segment
from fbconfig_drivers.simulator.bus import SimBus
from fbconfig_drivers.simulator.segment import SimulatedSegment
from fbconfig_drivers.simulator.traits import chosen_traits

SLOWEST, FASTEST = 0.01, 10_000
_OPTIONS = ("speed", "factory", "timed", "type", "strict", "trait")
_FLAGS = {"": True, "1": True, "true": True, "0": False, "false": False}


def open_bus(url: str, options: BusOptions) -> Bus:
    query = _query(url)
    speed = checked_speed(query["speed"]) if "speed" in query else None
    factory, timed = _flag(url, query, "factory"), _flag(url, query, "timed")
    traits = chosen_traits(_flag(url, query, "strict"), query["trait"].split(",") if "trait" in query else ())
    if "type" in query:
        segment = bench_segment(query["type"], traits)
    elif options.segment:
        segment = SimulatedSegment(options.segment, factory, traits)
    else:
        raise InputError(
            "sim: simulates a project's devices, and no project was given. "
            "Start `fbconfig sim PROJECT`, and use the URL that it prints."
        )
    bus = SimBus(segment, speed, timed)
    bus.url = url
    return tapped(bus, options)


def checked_speed(speed: str | float) -> float:
    try:
        if SLOWEST <= float(speed) <= FASTEST:
            return float(speed)
    except ValueError:
        pass
    raise InputError(f"The simulator's speed must be a number from {SLOWEST} to {FASTEST}, not '{speed}'.")


def _query(url: str) -> dict[str, str]:
    place, _, text = url.partition(":")[2].partition("?")
    if place.strip("/"):
        raise InputError(f"'{url}' names a place, but the simulator is inside this process. Use sim: alone.")
    query: dict[str, str] = {}
    for name, value in parse_qsl(text, keep_blank_values=True):
        if name not in _OPTIONS:
            known = ", ".join(_OPTIONS)
            raise InputError(f"{url}: '{name}' is not one of {known}.{nearest(name, _OPTIONS)}")
        query[name] = f"{query[name]},{value}" if name == "trait" and name in query else value
    return query


def _flag(url: str, query: dict[str, str], name: str) -> bool:
    text = query.get(name, "0").casefold()
    if text not in _FLAGS:
        raise InputError(f"{url}: {name} must be 1 or 0, not '{query[name]}'.")
    return _FLAGS[text]
