"""What one refresh found in a block, and how it is put into words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from fbconfig.library.model import BlockType, Parameter
from fbconfig.library.values import units
from fbconfig.library.values.choices import bit_names
from fbconfig.library.values.scale import Scale
from fbconfig.library.values.values import to_text
from fbconfig.protocol.datatypes import Kind, Mode, Simple, Value, as_int, as_members
from fbconfig.protocol.records import Modes, leading, mode_text
from fbconfig.protocol.structures import Status

OPERATING = ("PV", "SP", "OUT", "PV_D", "SP_D", "OUT_D", "OUT_1", "OUT_2", "PRIMARY_VALUE")
"""What an operator watches, of those that a block has."""
_LONGEST_FIXED = 1e9
_MOST_DECIMALS = 6


def shown_part(parameter: Parameter, member: str = "") -> Parameter:
    """Return the member that is named or, of a value with a status, the value."""
    has_status = {part.name for part in parameter.members} == {"STATUS", "VALUE"}
    return parameter.member(member or ("VALUE" if has_status else "")) or parameter


def is_quantity(part: Parameter) -> bool:
    """Tell whether a parameter or a member can be plotted."""
    return isinstance(part.data_type, Simple) and part.data_type.kind <= Kind.FLOAT


@dataclass(frozen=True)
class Reading:
    """A path is `PARAMETER` or `PARAMETER.MEMBER`."""

    name: str
    type: BlockType | None = None
    """None until the block has been found."""
    values: Mapping[str, Value] = field(default_factory=dict)
    time: float = 0
    """The Unix time at which the values were read."""
    error: str = ""
    """Why the last refresh failed. The values are then older ones, and stale."""

    def part(self, path: str) -> Parameter | None:
        name, _, member = path.partition(".")
        return shown_part(self.type.by_name[name], member) if self.type and name in self.values else None

    def value(self, path: str) -> Value | None:
        """Return a value without its status, or None if it was not read."""
        name, part = path.partition(".")[0], self.part(path)
        if part is None or self.type is None:
            return None
        whole = self.values[name]
        return whole if part is self.type.by_name[name] else as_members(whole)[part.name]

    def status(self, path: str) -> Status | None:
        whole = self.values.get(path.removesuffix(".VALUE"))
        if isinstance(whole, Mapping) and whole.keys() == {"STATUS", "VALUE"}:
            return Status.of(as_int(whole["STATUS"]))
        return None

    def scale(self, path: str) -> Scale | None:
        part = self.part(path)
        return Scale.if_whole(self.values.get(part.unit_from.partition(".")[0])) if part else None

    def unit(self, path: str) -> str:
        part = self.part(path)
        code = self.value(part.unit_from) if part and part.unit_from else None
        return units.symbol(code) if isinstance(code, int) else part.unit if part else ""

    def figure(self, path: str) -> str:
        """Write a value with the decimals that its scale asks for, and at least three significant digits."""
        part, value, scale = self.part(path), self.value(path), self.scale(path)
        if part is None or value is None:
            return ""
        if not isinstance(value, float) or not abs(value) < _LONGEST_FIXED:
            return to_text(part, value)
        size = abs(scale.span) if scale else 0
        if not scale or not 0 < size < math.inf:
            return f"{value:.6g}"
        decimals = min(max(scale.decimals, 3 - math.floor(math.log10(size)), 0), _MOST_DECIMALS)
        return f"{value:z.{decimals}f}"

    def text(self, path: str) -> str:
        return f"{self.figure(path)} {self.unit(path)}".strip()

    @property
    def target(self) -> Mode:
        return leading(Modes.of(self.values["MODE_BLK"]).target)

    @property
    def actual(self) -> Mode:
        return Modes.of(self.values["MODE_BLK"]).actual

    @property
    def mode_text(self) -> str:
        """Put the mode into words, such as `Auto`, or `IMan (target Cas)`."""
        actual = mode_text(self.actual)
        return actual if self.actual == self.target else f"{actual} (target {mode_text(self.target)})"

    @property
    def block_errors(self) -> list[str]:
        part = self.part("BLOCK_ERR")
        return bit_names(part, as_int(self.values["BLOCK_ERR"])) if part else []
