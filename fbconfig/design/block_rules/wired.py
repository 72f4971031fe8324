"""A block with its wires and its device, as the rules for protection see it, and what those rules find."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from fbconfig.design.block_rules.values import BlockValues
from fbconfig.library.model import BlockType, DeviceType
from fbconfig.library.values.choices import bit_names
from fbconfig.protocol.structures import Quality, Status

_FROM_MASTERS = ("CAS_IN", "CAS_IN_D", "SEL_1", "SEL_2", "SEL_3")
_FROM_SLAVES = ("BKCAL_IN", "BKCAL_IN_D", "BKCAL_IN_1", "BKCAL_IN_2")


class WiredBlock(ABC):
    """A block of a project, or of a live device."""

    def __init__(self, name: str, values: BlockValues, block: BlockType, device: DeviceType | None) -> None:
        self.name, self.values, self.type, self.device_type = name, values, block, device
        self.kind = block.kind

    @abstractmethod
    def is_fed(self, port: str) -> bool:
        """Tell whether a wire ends at this input, be it from a block or from a host."""

    @abstractmethod
    def feeder(self, port: str) -> "WiredBlock | None":
        """Return the block that is wired to this input, if it is known."""

    @property
    @abstractmethod
    def resource(self) -> "WiredBlock | None":
        """Return the resource block of its device."""

    @abstractmethod
    def outputs_beside(self) -> "list[WiredBlock]":
        """List the other output blocks that run in its device."""

    @abstractmethod
    def transducer_count(self) -> int:
        """Count the transducer blocks of its device."""

    def is_wired(self, port: str) -> bool:
        return self.values.has(port) and self.is_fed(port)

    def is_supplied(self, port: str) -> bool:
        """Tell whether an input has a wire, or a constant with a status that lets the block use it."""
        status = Status.of(self.values.integer(f"{port}.STATUS"))
        return self.is_wired(port) or status.quality is not Quality.BAD

    def option(self, name: str, mask: int) -> int:
        """Return those of these bits that are on."""
        return self.values.integer(name) & mask

    def chosen(self, name: str, mask: int) -> int:
        """Return those of these bits that someone turned on: the device does not ship with them."""
        return self.option(name, mask) & ~int(self._shipped(name))

    def is_changed(self, name: str) -> bool:
        """Tell whether a number is neither 0 nor as the device ships."""
        value = self.values.number(name)
        is_shipped = math.isclose(value, self._shipped(name), rel_tol=2**-22)
        return not (math.isnan(value) or value == 0 or is_shipped)

    def is_zero(self, name: str) -> bool:
        return self.values.knows(name) and self.values.number(name) == 0

    def _shipped(self, name: str) -> float:
        default = self.type.by_name[name].default if self.values.has(name) else None
        return default if isinstance(default, int | float) else 0

    def named(self, name: str, bits: int) -> str:
        """Return these bits of a parameter in the device's own words."""
        return " and ".join(f'"{each}"' for each in bit_names(self.type.by_name[name], bits))

    def masters(self) -> "Iterator[WiredBlock]":
        """Yield the blocks above it in its cascade, the nearest first."""
        return self._along(_FROM_MASTERS, "IN_1")

    def slaves(self) -> "Iterator[WiredBlock]":
        """Yield the blocks below it in its cascade, the nearest first."""
        return self._along(_FROM_SLAVES, "IN_2")

    def _along(self, ports: tuple[str, ...], of_curve: str) -> "Iterator[WiredBlock]":
        """A characterizer in a cascade passes each direction on through one of its plain inputs."""
        found = [self]
        for block in found:
            inputs = (of_curve,) if block.kind == "SC" else ports
            for other in (block.feeder(port) for port in inputs if block.values.has(port)):
                if other and all(other.values is not known.values for known in found):
                    found.append(other)
                    yield other


@dataclass(frozen=True)
class Edit:
    """New values for the block at which a gap lies."""

    label: str
    values: Mapping[str, int]


@dataclass(frozen=True)
class Gap:
    """A setting or a wire that does not do what it is there for."""

    code: str
    block: WiredBlock
    parameter: str
    message: str
    way_out: str
    edit: Edit | None = None
    """The change that closes the gap, where only one would."""
    is_doubtful: bool = False
    """The values alone do not tell whether it is meant. A project does tell, so only `why` mentions it."""

    @property
    def where(self) -> str:
        return f"{self.block.name}.{self.parameter}"
