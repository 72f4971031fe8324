"""Each timer: where a node keeps it, its unit, and the values that it may be set to."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

from fbconfig.errors import InputError
from fbconfig.library.values.literals import parse_duration, parse_number
from fbconfig.online.live.device import LiveDevice
from fbconfig.protocol import link_master, system
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, INTERFACE_ADDRESS
from fbconfig.protocol.datatypes import TICKS_PER_MS
from fbconfig.suggest import nearest
from fbconfig.words import address_text

TICKS_PER_SECOND = 1000 * TICKS_PER_MS
OCTET_TICKS = 8 * TICKS_PER_SECOND / 31_250
"""How long one octet takes on the wire."""


class Unit(Enum):
    """What a device counts in. That the token times count in these is assumed."""

    TICKS = "1/32 ms"
    MILLISECONDS = "ms"
    SECONDS = "s"
    OCTETS = "octet times"
    ADDRESS = "node address"


_TICKS = {Unit.TICKS: 1, Unit.MILLISECONDS: TICKS_PER_MS, Unit.SECONDS: TICKS_PER_SECOND}


def seconds_text(ticks: float) -> str:
    return f"{ticks / TICKS_PER_SECOND:.10g} s"


@dataclass(frozen=True)
class Timer:
    name: str
    label: str
    unit: Unit
    group: str
    """In the SMIB's directory, or `link_master` in the NMIB's."""
    offset: int
    place: slice
    """Of its bytes in the object."""
    allowed: range | None
    """What it may be set to. None where it is read-only."""

    def index_in(self, device: LiveDevice) -> int | None:
        start, count = device.nmib.link_master if self.of_las else getattr(device.smib, self.group)
        return int(start + self.offset) if self.offset < count else None

    @property
    def of_las(self) -> bool:
        """Tell whether only link masters have it, and use it while they are the LAS."""
        return self.group == "link_master"

    def text(self, value: int) -> str:
        if self.unit is Unit.ADDRESS:
            return address_text(value) if value else "none"
        return seconds_text(value) if self.unit is Unit.TICKS else f"{value} {self.unit.value}"

    def parse(self, text: str) -> int:
        if self.allowed is None:
            raise InputError(f"{self.name} is read-only.")
        try:
            number = self._number(text.strip())
        except ValueError as error:
            raise InputError(f"{self.name}: {error}") from None
        if number not in self.allowed:
            lowest, highest = self.text(self.allowed[0]), self.text(self.allowed[-1])
            whole = "" if self.unit is Unit.TICKS else ", in whole steps"
            raise InputError(f"{self.name} can be set from {lowest} to {highest}{whole}, and not to {text}.")
        return int(number)

    def _number(self, text: str) -> float:
        if self.unit not in _TICKS:
            return parse_number(text.removesuffix(self.unit.value))
        count, rest = divmod(parse_duration(text), _TICKS[self.unit])
        return count + rest / _TICKS[self.unit] if rest else count


def _management(name: str, label: str) -> Timer:
    allowed = range(TICKS_PER_SECOND // 10, 3600 * TICKS_PER_SECOND + 1)
    return Timer(name, label, Unit.TICKS, "agent", system.TIMER_OFFSETS[name], slice(0, 4), allowed)


def _of_las(field: str, label: str, unit: Unit, lowest: int, highest: int) -> Timer:
    members = link_master.LinkMasterInfo.LAYOUT.subcons
    at = [member.name for member in members].index(field)
    start = sum(member.sizeof() for member in members[:at])
    place, allowed = slice(start, start + members[at].sizeof()), range(lowest, highest + 1)
    return Timer(field.replace("_", "-"), label, unit, "link_master", link_master.INFO_OFFSET, place, allowed)


def _of_clock(name: str, label: str, unit: Unit, offset: int, allowed: range | None) -> Timer:
    return Timer(name, label, unit, "sync", offset, slice(0, 1), allowed)


T1 = _management("T1", "T1, the wait for one step")
T2 = _management("T2", "T2, the whole setting of an address")
T3 = _management("T3", "T3, the wait at the new address")
MIN_DELEGATION = _of_las("min_delegation_time", "Least token time", Unit.OCTETS, 30, 32_767)
TOKEN_HOLD = _of_las("token_hold_time", "Token hold time", Unit.OCTETS, 276, 65_000)
MAINTENANCE_HOLD = _of_las(
    "maintenance_hold_time", "Token time for link maintenance", Unit.OCTETS, 276, 65_000
)
TOKEN_ROTATION = _of_las("token_rotation_time", "Target token rotation time", Unit.MILLISECONDS, 100, 60_000)
TIME_DISTRIBUTION = _of_las(
    "time_distribution_period", "Time distribution period", Unit.MILLISECONDS, 500, 5000
)
CLOCK_INTERVAL = _of_clock(
    "clock-interval", "Clock interval", Unit.SECONDS, system.CLOCK_INTERVAL_OFFSET, range(1, 256)
)
PRIMARY_PUBLISHER = _of_clock(
    "primary-time-publisher",
    "Primary time publisher",
    Unit.ADDRESS,
    system.PRIMARY_PUBLISHER_OFFSET,
    range(INTERFACE_ADDRESS, DEFAULT_ADDRESSES.start),
)
PUBLISHER = _of_clock("time-publisher", "Last time publisher", Unit.ADDRESS, system.PUBLISHER_OFFSET, None)
TIMERS = (
    *(T1, T2, T3),
    *(MIN_DELEGATION, TOKEN_HOLD, MAINTENANCE_HOLD, TOKEN_ROTATION),
    *(TIME_DISTRIBUTION, CLOCK_INTERVAL, PRIMARY_PUBLISHER, PUBLISHER),
)
"""The limits are our own. They take in the values of the manuals, and keep out what would starve the link."""


def parse_assignments(texts: Iterable[str]) -> dict[str, int]:
    """Read texts such as `T3=45 s` into the devices' own numbers, by the timers' names."""
    by_name = {timer.name.casefold(): timer for timer in TIMERS}
    values: dict[str, int] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        timer = by_name.get(name.strip().casefold().replace("_", "-"))
        if timer is None:
            names = [timer.name for timer in TIMERS if timer.allowed]
            raise InputError(
                f'No timer is called "{name}".{nearest(name, names)} There are {", ".join(names)}.'
            )
        if not equals:
            raise InputError(f'"{text}" has no value. Write NAME=VALUE, as in T3=45s.')
        if timer.name in values:
            raise InputError(f"{timer.name} is given twice.")
        values[timer.name] = timer.parse(value)
    return values
