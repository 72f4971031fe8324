"""The one interface between the core and every driver."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Self

from fbconfig.errors import RefusedError

INTERFACE_ADDRESS = 0x10
"""The interface is itself a link master, and stands on the live list here (assumed)."""

DEFAULT_ADDRESSES = range(0xF8, 0xFC)


class Vfd(Enum):
    """The two object dictionaries of a device."""

    MANAGEMENT = "management"
    FUNCTION_BLOCKS = "function blocks"


class Capability(Enum):
    """What a driver can do. A value completes the sentence 'This interface cannot ...'."""

    READ = "read parameters"
    WRITE = "write parameters"
    MANAGEMENT = "reach VCRs, link objects and schedules"
    ADDRESSING = "set tags and addresses"
    DOMAINS = "download schedules and firmware"
    EVENTS = "receive alerts"


class SmState(Enum):
    """A device's system management state."""

    UNINITIALIZED = "no tag"
    INITIALIZED = "tagged, at a default address"
    OPERATIONAL = "operational"

    @classmethod
    def of(cls, address: int, tag: str) -> "SmState":
        """Work the state out, for an interface that does not tell the three apart."""
        if not tag:
            return cls.UNINITIALIZED
        return cls.INITIALIZED if address in DEFAULT_ADDRESSES else cls.OPERATIONAL


@dataclass(frozen=True, slots=True)
class Identity:
    address: int
    tag: str
    device_id: str
    state: SmState


@dataclass(frozen=True, slots=True)
class Report:
    """What a device sent unasked: an alert (with an event number) or a trend (without)."""

    address: int
    index: int
    """Of the alert or trend object, in the function block VFD."""
    data: bytes
    event_number: int | None = None


class Bus(ABC):
    """One H1 segment.

    Calls block, and any thread may make them. A driver keeps at most one request outstanding for each
    device, and lets requests to different devices overlap. A device's refusal raises DeviceError, its
    silence NoAnswerError, and any other failure BusError. A driver never repeats a write by itself unless
    the other side can tell that it is a repeat. An interface that is busy raises a DeviceError whose
    reason is in `errors.BUSY`: the core waits, and asks again.
    """

    url: str
    capabilities: frozenset[Capability]
    simulated: bool
    """True only when the far end is known to be our simulator."""
    limitation: str = ""
    """Why capabilities are missing, and the way out."""
    speaks_fda: bool = False
    """The driver sends FDA messages of its own, so what is assumed of them can be tested on it."""
    writes_whole_objects: bool = False
    """True where the write of one member sends the others too, so that it needs the mode that they need."""
    slow_live_list: bool = False
    """True where reading the live list costs so much that a watcher should do it seldom."""

    @abstractmethod
    def live_list(self) -> list[int]:
        """Return the node addresses that answer, in order, the interface's own among them."""

    @abstractmethod
    def identify(self, address: int) -> Identity: ...

    @abstractmethod
    def read(self, address: int, vfd: Vfd, index: int, sub_index: int | None = None) -> bytes: ...

    @abstractmethod
    def write(
        self, address: int, vfd: Vfd, index: int, data: bytes, sub_index: int | None = None
    ) -> None: ...

    @abstractmethod
    def start_domain(self, address: int, index: int) -> None:
        """Begin a generic domain download on the management connection."""

    @abstractmethod
    def write_domain(self, address: int, index: int, data: bytes, more: bool) -> None: ...

    @abstractmethod
    def end_domain(self, address: int, index: int) -> None:
        """End a domain download, and raise DeviceError if the device does not accept what it was sent."""

    @abstractmethod
    def assign(self, address: int, device_id: str, tag: str, new_address: int) -> None:
        """Give a device at a default address its tag and permanent address."""

    @abstractmethod
    def clear_address(self, address: int, device_id: str, tag: str) -> None:
        """Send an operational device to a default address. It keeps its tag."""

    @abstractmethod
    def clear_tag(self, address: int, device_id: str, tag: str) -> None:
        """Take the tag from a device at a default address."""

    @abstractmethod
    def reports(self) -> list[Report]:
        """Return the alerts and trends that arrived since the last call, without waiting."""

    @abstractmethod
    def acknowledge(self, address: int, index: int, event_number: int) -> None:
        """Confirm that an alert arrived, so that the device stops repeating it."""

    @abstractmethod
    def close(self) -> None: ...

    def block_list(self, address: int) -> list[tuple[int, int]] | None:
        """Return each block's index and object count, from an interface that cannot read directories.

        Any other returns None. Such an interface has no management VFD and no views to read. It gives each
        block's header at the block's index, the universal parameters, the resource block's identity, and
        whatever `name_parameters` has named.
        """
        return None

    def name_parameters(self, address: int, index: int, names: Mapping[int, str]) -> None:  # noqa: B027
        """Give the names of a block's parameters by offset, for an interface that addresses them by name."""

    def capturing(self, path: Path) -> AbstractContextManager[None]:
        """Record the traffic in a pcap file for a while. A driver that cannot do that makes no file."""
        return nullcontext()

    @property
    def driver(self) -> "Bus":
        """Return the driver's own Bus, beneath any that wrap it."""
        return self

    @property
    def is_make_believe(self) -> bool:
        """Tell whether its devices end with this program, so that nothing should be remembered of them."""
        return self.url.startswith("sim:")

    def now(self) -> float:
        """Return the seconds on the bus's clock, which is virtual for a simulator inside the process."""
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        """Wait on the bus's clock. Procedures wait only through this, so that no test has to."""
        time.sleep(seconds)

    def wait_until(self, condition: Callable[[], bool], seconds: float, poll: float = 0.25) -> bool:
        """Poll until the condition holds. False if it did not in time."""
        deadline = self.now() + seconds
        while True:
            late = self.now() >= deadline
            if condition():
                return True
            if late:
                return False
            self.sleep(poll)

    def require(self, *needed: Capability) -> None:
        """Refuse up front what this driver cannot do."""
        if missing := [capability.value for capability in needed if capability not in self.capabilities]:
            sentences = (
                f"{self.url} cannot {' or '.join(missing)}.",
                self.limitation,
                "Nothing was changed.",
            )
            raise RefusedError(" ".join(filter(None, sentences)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
