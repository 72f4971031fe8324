"""What a segment should hold, by slot and parameter. `allocate` turns it into table entries.

Times are in 1/32 ms.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from fbconfig.design.compiler.implied import BlockSettings
from fbconfig.library.model import BlockType, DeviceType
from fbconfig.project.model import Device, Link


@dataclass(frozen=True)
class End:
    """A parameter of a device's block, or a host's point."""

    device: str
    """The device's tag, or the host's name."""
    slot: str
    offset: int
    name: str
    """`BLOCK.PARAMETER`."""
    in_host: bool = False
    """Then `slot` is empty, and `offset` is the remote index that the readers' link objects name."""


@dataclass(frozen=True)
class Wire:
    link: Link
    loop: str
    source: End
    target: End
    stale_limit: int

    @property
    def crosses_bus(self) -> bool:
        return self.source.device != self.target.device


@dataclass(frozen=True)
class Publication:
    source: End
    start: int
    duration: int
    period: int


@dataclass(frozen=True)
class TrendImage:
    source: End
    loop: str
    sample_type: int
    interval: int
    discrete: bool


@dataclass(frozen=True)
class BlockImage:
    type: BlockType
    name: str
    tag: str
    """Empty leaves the device's own."""
    settings: BlockSettings
    loop: str = ""
    period: int = 0
    starts: tuple[int, ...] = ()


@dataclass(frozen=True)
class DeviceImage:
    device: Device
    type: DeviceType
    blocks: Mapping[str, BlockImage]
    """Every block, by slot."""
    trends: tuple[TrendImage, ...]
    alerts: bool
    """It needs an alert link."""

    @property
    def tag(self) -> str:
        return self.device.tag


@dataclass(frozen=True)
class SegmentImage:
    name: str
    macrocycle: int
    devices: tuple[DeviceImage, ...]
    wires: tuple[Wire, ...]
    """Between the blocks of devices."""
    publications: tuple[Publication, ...]
    response_time: int
    """The link's response delay times its slot time."""
    host_wires: tuple[Wire, ...] = ()
    """Those that start or end at a host."""
    addresses: Mapping[End, int] = field(default_factory=dict)
    """The publisher addresses that are not ours to choose: of the hosts' outputs, and of those they read."""
    awaited: frozenset[int] = frozenset()
    """Every address that a host subscribes to, wired or not. No other output is newly given one."""

    @cached_property
    def by_tag(self) -> Mapping[str, DeviceImage]:
        return {device.tag: device for device in self.devices}

    @cached_property
    def block_tags(self) -> frozenset[str]:
        return frozenset(
            block.tag for device in self.devices for block in device.blocks.values() if block.tag
        )
