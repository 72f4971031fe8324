"""A scale, such as PV_SCALE, as a typed record."""

from collections.abc import Mapping
from dataclasses import dataclass

from fbconfig.library.values import units
from fbconfig.protocol.datatypes import Value, as_float, as_int, as_members


def amount_text(value: float, unit: int) -> str:
    """Write a number with its unit's symbol, such as `8 bar`."""
    return f"{value:g} {units.symbol(unit)}".rstrip()


@dataclass(frozen=True, slots=True)
class Scale:
    low: float
    """EU_0."""
    high: float
    """EU_100."""
    unit: int
    decimals: int = 0

    @classmethod
    def of(cls, value: Value) -> "Scale":
        members = as_members(value)
        return cls(
            as_float(members["EU_0"]),
            as_float(members["EU_100"]),
            as_int(members["UNITS_INDEX"]),
            as_int(members.get("DECIMAL", 0)),
        )

    @classmethod
    def if_whole(cls, value: Value | None) -> "Scale | None":
        """Return the scale, or None for anything that lacks its ends or its unit."""
        whole = isinstance(value, Mapping) and {"EU_0", "EU_100", "UNITS_INDEX"} <= value.keys()
        return cls.of(value) if whole and value is not None else None

    @property
    def span(self) -> float:
        """Return EU_100 less EU_0, which is negative for a scale that runs backwards."""
        return self.high - self.low

    @property
    def ends(self) -> tuple[float, float]:
        """Return the ends with the smaller one first, because a scale may run backwards."""
        return min(self.low, self.high), max(self.low, self.high)

    def at(self, share: float) -> float:
        """Return the value at a share of the span, where 0 is EU_0 and 1 is EU_100."""
        return self.low + share * self.span

    def share(self, value: float) -> float:
        """Return the share of the span at which a value lies. The span must not be 0."""
        return (value - self.low) / self.span

    def amount(self, value: float) -> str:
        return amount_text(value, self.unit)

    def as_setting(self) -> dict[str, Value]:
        """Return the raw members that set its range and unit, and leave DECIMAL alone."""
        return {"EU_100": self.high, "EU_0": self.low, "UNITS_INDEX": self.unit}

    def __str__(self) -> str:
        return f"{self.low:g} to {self.amount(self.high)}"
