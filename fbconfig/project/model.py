"""The project. It holds only what the engineer set, as they wrote it.

Everything is immutable: an edit gives a new Project that shares whatever did not change. So undo is a
stack of projects, any thread may read one, and `is` tells which segments need work again.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fbconfig.library.values.plain import Plain

DEFAULT_PUBLISH_MS = 30
DEFAULT_PERIOD_MS = 1000
POINT_TYPES = ("float", "discrete", "bit string")


@dataclass(frozen=True)
class Block:
    tag: str = ""
    """Empty leaves the device's own tag alone."""
    parameters: Mapping[str, Plain] = field(default_factory=dict)


@dataclass(frozen=True)
class Entries:
    """Entries that the engineer made by hand, by their number from 1. They win over generated ones.

    Each is a dict of the fields of its protocol object (VcrEntry, LinkObject, TrendSetup, BlockStart);
    a field that is left out has its usual value.
    """

    vcrs: Mapping[int, Mapping[str, int]] = field(default_factory=dict)
    link_objects: Mapping[int, Mapping[str, int]] = field(default_factory=dict)
    trends: Mapping[int, Mapping[str, int]] = field(default_factory=dict)
    block_starts: Mapping[int, Mapping[str, int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Device:
    tag: str
    type: str
    address: int | None = None
    description: str = ""
    link_master: bool = False
    device_id: str = ""
    """Of the physical device, once one is assigned."""
    blocks: Mapping[str, Block] = field(default_factory=dict)
    """By slot. A slot beyond the type's own blocks asks for one to be instantiated."""
    entries: Entries = Entries()
    current_ma: float | None = None
    """Overrides the type's."""
    safety: Mapping[str, Plain] = field(default_factory=dict)
    """Intrinsic safety figures from its certificate."""


@dataclass(frozen=True)
class HostPoint:
    """A value with a status that a host subscribes to, or publishes."""

    type: str = "float"
    """One of POINT_TYPES."""
    address: int | None = None
    """The publisher's whole address (DLCEP): the host's own for an output, the device's for an input."""
    index: int = 0
    """Of an output: the remote index in its readers' link objects."""
    stale_limit: int | None = None
    """Of an output's readers; None for the design rule's."""


@dataclass(frozen=True)
class HostBlock:
    """Something that runs in a host, such as a PID. A loop holds it and wires it like a device's block."""

    inputs: Mapping[str, HostPoint] = field(default_factory=dict)
    outputs: Mapping[str, HostPoint] = field(default_factory=dict)
    execution_ms: float = 0
    """The time that the host needs between its inputs and its outputs."""


@dataclass(frozen=True)
class Host:
    """A node that another tool configures, such as a DCS's H1 card. Nothing is ever written to it."""

    name: str
    address: int | None = None
    description: str = ""
    blocks: Mapping[str, HostBlock] = field(default_factory=dict)
    """By tag."""


@dataclass(frozen=True, order=True)
class Port:
    block: str
    parameter: str

    def __str__(self) -> str:
        return f"{self.block}.{self.parameter}"


@dataclass(frozen=True)
class Link:
    source: Port
    target: Port
    feedback: bool = False
    """Marked by the engineer. A link into BKCAL_IN is feedback without the mark."""

    @property
    def is_feedback(self) -> bool:
        return self.feedback or self.target.parameter.startswith("BKCAL_IN")

    def __str__(self) -> str:
        return f"{self.source} -> {self.target}"


@dataclass(frozen=True)
class Trend:
    """A parameter that its device samples and reports."""

    port: Port
    interval_ms: int | None = None
    """None for the loop's period."""
    average: bool = False


@dataclass(frozen=True)
class Loop:
    name: str
    period_ms: int = DEFAULT_PERIOD_MS
    blocks: tuple[str, ...] = ()
    links: tuple[Link, ...] = ()
    """A link's other end may be in another loop of the segment."""
    description: str = ""
    trends: tuple[Trend, ...] = ()
    pins: Mapping[str, float] = field(default_factory=dict)
    """Starts in ms that the engineer fixed, by activity: `BLOCK` or `BLOCK.OUT`."""
    positions: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """Where blocks stand on the canvas, by tag."""


@dataclass(frozen=True)
class Supply:
    volts: float = 24.0
    ohms: float = 0.0
    max_ma: float | None = None
    safety: Mapping[str, Plain] = field(default_factory=dict)
    """The intrinsic safety concept, and the figures from the supply's certificate."""


@dataclass(frozen=True)
class Cable:
    start: str
    """`supply`, a junction box's name or a device's tag; `from` in the text form."""
    end: str
    metres: float
    type: str = "A"


@dataclass(frozen=True)
class Wiring:
    supply: Supply = Supply()
    terminators: tuple[str, ...] = ()
    cables: tuple[Cable, ...] = ()
    short_circuit_ma: float | None = None
    """What a spur's protection lets through when the spur is shorted; None for the design rule's."""


@dataclass(frozen=True)
class Network:
    """Overrides of link settings. None derives one from the devices."""

    slot_time: int | None = None
    response_delay: int | None = None
    inter_pdu_delay: int | None = None
    first_unpolled: int | None = None
    unpolled_count: int | None = None
    primary: str = ""
    """The tag of the link master that should be the LAS; empty for the interface."""


@dataclass(frozen=True)
class SavedSchedule:
    starts: Mapping[str, float]
    """First starts in ms, by activity."""
    proved: bool = False
    fingerprint: str = ""
    """Of the problem that it solves; `proved` holds only while that is unchanged."""


@dataclass(frozen=True)
class Segment:
    name: str
    publish_ms: float = DEFAULT_PUBLISH_MS
    description: str = ""
    devices: tuple[Device, ...] = ()
    loops: tuple[Loop, ...] = ()
    wiring: Wiring | None = None
    network: Network = Network()
    schedule: SavedSchedule | None = None
    hosts: tuple[Host, ...] = ()
    run_by: str = ""
    """The host that owns the segment's links, schedule and link settings; empty if this project does."""


@dataclass(frozen=True)
class Waiver:
    """A warning that the engineer accepts."""

    code: str
    where: str
    reason: str


@dataclass(frozen=True)
class WorkRecord:
    """Something done to a device that the client's report shows."""

    kind: str
    """`commissioning`, `loop check`, `calibration`, `stroke test`, `method` or `firmware`."""
    tag: str
    when: str
    """ISO 8601, with its offset from UTC."""
    who: str
    result: str
    details: Mapping[str, Plain] = field(default_factory=dict)
    """Its `values`, where it has them, are rows of `name`, `as found` and `as left`."""


@dataclass(frozen=True)
class Project:
    name: str = ""
    description: str = ""
    segments: tuple[Segment, ...] = ()
    rules: Mapping[str, float] = field(default_factory=dict)
    """Overrides of the design rules, by name."""
    waivers: tuple[Waiver, ...] = ()
    records: tuple[WorkRecord, ...] = ()
    device_files: Mapping[str, Mapping[str, bytes]] = field(default_factory=dict)
    """The vendors' files that the project carries: by type, then by file name."""
