"""What a segment should hold, by slot and parameter. `allocate` turns it into table entries.

Times are in 1/32 ms.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from fbconfig.design.compiler.implied import BlockSettings
from fbconfig.library.model import BlockType, DeviceType
from fbconfig.project.model import Device, Link


@dataclass(frozen=True)
class End:
    """A parameter of a block."""

    device: str
    slot: str
    offset: int
    name: str
    """`BLOCK.PARAMETER`."""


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
    publications: tuple[Publication, ...]
    response_time: int
    """The link's response delay times its slot time."""

    @cached_property
    def by_tag(self) -> Mapping[str, DeviceImage]:
        return {device.tag: device for device in self.devices}

    @cached_property
    def block_tags(self) -> frozenset[str]:
        return frozenset(
            block.tag for device in self.devices for block in device.blocks.values() if block.tag
        )
