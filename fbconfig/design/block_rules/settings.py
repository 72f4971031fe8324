"""The rules for one block's choices, channel, scales, limits, gain and curve."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import combinations, pairwise, takewhile

from fbconfig.design.block_rules.values import BlockValues
from fbconfig.library.model import Channel
from fbconfig.library.values.scale import Scale
from fbconfig.protocol.standard import NOT_SET, Bypass, Swap

MUST_BE_CHOSEN = (
    *("L_TYPE", "BYPASS", "SHED_OPT", "SELECT_TYPE", "SEL_TYPE"),
    *("INTEG_TYPE", "TIME_UNIT1", "TIME_UNIT2", "ARITH_TYPE"),
)
USUAL_CHOICES = {"BYPASS": Bypass.OFF.value, "SHED_OPT": 1}
"""Of those that must be chosen, the ones that have only one sensible value."""
ALARM_LIMITS = ("LO_LO_LIM", "LO_LIM", "HI_LIM", "HI_HI_LIM")
"""In the order in which they must rise."""
LIMIT_PAIRS = (("SP_LO_LIM", "SP_HI_LIM", "PV_SCALE"), ("OUT_LO_LIM", "OUT_HI_LIM", "OUT_SCALE"))
"""The low limit, the high limit, and the scale near which both must lie."""
_MAY_BE_EQUAL = ("COMP_LO_LIM", "RANGE_LO")
_OVERRANGE = 0.1
"""The share of the span by which limits may lie outside their scale."""
_ROUNDING = 1e-6


def unset_choices(block: BlockValues) -> list[str]:
    """Return the choices that have not been made, and so keep the block out of service."""
    return [name for name in MUST_BE_CHOSEN if block.get(name) == NOT_SET]


class ChannelFault(Enum):
    UNSET = auto()
    UNKNOWN = auto()


def channel_fault(block: BlockValues, channels: Mapping[int, Channel]) -> ChannelFault | None:
    """Check CHANNEL against the device's channels. Where none are known, any number but 0 will do."""
    number = block.number("CHANNEL")
    if number == NOT_SET:
        return ChannelFault.UNSET
    return ChannelFault.UNKNOWN if channels and not math.isnan(number) and number not in channels else None


def channels_text(channels: Mapping[int, Channel]) -> str:
    return ", ".join(f"{number} ({channel.label})" for number, channel in channels.items())


def wrong_channel_unit(block: BlockValues, channel: Channel, measured: int | None) -> tuple[int, ...]:
    """Return the units that XD_SCALE may have if it has another, and otherwise none.

    `measured` is the unit to which the channel's transducer is set, where that is known.
    """
    scale, accepted = block.scale("XD_SCALE"), channel.units if measured is None else (measured,)
    return accepted if scale and scale.unit not in accepted else ()


def unequal_direct_scales(block: BlockValues) -> tuple[Scale, Scale] | None:
    """Return XD_SCALE and OUT_SCALE if L_TYPE is Direct and they differ in range or unit."""
    if not block.is_direct:
        return None
    measured, given = block.scale("XD_SCALE"), block.scale("OUT_SCALE")
    return (measured, given) if measured and given and not is_same_scale(measured, given) else None


def is_unscaled(block: BlockValues) -> bool:
    """Tell whether the output follows XD_SCALE: L_TYPE is Direct, and OUT_SCALE is not known to equal it."""
    if not block.is_direct:
        return False
    measured, given = block.scale("XD_SCALE"), block.scale("OUT_SCALE")
    return not is_same_scale(measured, given) if measured and given else measured is not given


def is_same_scale(one: Scale, other: Scale) -> bool:
    """Tell whether two scales have one range and one unit. Decimals and a float's last bit do not count."""
    ends = ((one.low, other.low), (one.high, other.high))
    return one.unit == other.unit and all(math.isclose(*pair, rel_tol=2**-22) for pair in ends)


def has_span(scale: Scale) -> bool:
    """Tell whether a scale's ends are finite and apart."""
    return 0 < abs(scale.span) < math.inf


def allowed_range(scale: Scale, margin: float = _OVERRANGE) -> tuple[float, float]:
    """Return the least and the most that a limit on this scale may be. `margin` is a share of the span."""
    bottom, top = scale.ends
    slack = (top - bottom) * (margin + _ROUNDING)
    return bottom - slack, top + slack


def is_outside(value: float, scale: Scale, margin: float = _OVERRANGE) -> bool:
    """Tell whether a value lies outside `allowed_range`. Nothing lies outside a scale without a span."""
    least, most = allowed_range(scale, margin)
    return has_span(scale) and (value < least or value > most)


def are_limits_inverted(block: BlockValues, low: str, high: str) -> bool:
    """Tell whether a high limit is not above its low one. An arithmetic block's may be equal."""
    bottom, top = block.number(low), block.number(high)
    return top < bottom or (top == bottom and low not in _MAY_BE_EQUAL)


def disordered_limits(limits: Mapping[str, float], neighbours: bool = False) -> Iterator[tuple[str, str]]:
    """Yield each pair of these alarm limits in which the lower one lies above the upper one.

    With `neighbours`, a limit is compared only with the next.
    """
    names = [name for name in ALARM_LIMITS if name in limits]
    pairs = pairwise(names) if neighbours else combinations(names, 2)
    return ((lower, upper) for lower, upper in pairs if limits[lower] > limits[upper])


def has_zero_gain(block: BlockValues) -> bool:
    """Tell whether the block is a controller that cannot control, because its GAIN is 0."""
    return block.kind in ("PID", "PD") and block.knows("GAIN") and block.number("GAIN") == 0


def has_unusable_split(block: BlockValues) -> bool:
    """Tell whether a splitter's IN_ARRAY lacks two rising ranges, of which the second begins no lower."""
    ends = block.numbers("IN_ARRAY") or []
    return len(ends) >= 4 and not (ends[0] < ends[1] and ends[0] <= ends[2] < ends[3])


class CurveFault(Enum):
    TOO_SHORT = auto()
    X_FALLS = auto()
    Y_MISSING = auto()
    NOT_INVERTIBLE = auto()
    """SWAP_2 reads the curve backwards, but y neither always rises nor always falls."""


@dataclass(frozen=True)
class Curve:
    """The points of a characterizer that are in use: those before the first infinite x."""

    xs: Sequence[float]
    ys: Sequence[float]
    is_swapped: bool
    has_stray_points: bool
    """A finite x follows an infinite one."""

    @classmethod
    def of(cls, block: BlockValues) -> "Curve | None":
        all_xs, all_ys = block.numbers("CURVE_X"), block.numbers("CURVE_Y")
        if all_xs is None or all_ys is None:
            return None
        xs = list(takewhile(math.isfinite, all_xs))
        strays = any(map(math.isfinite, all_xs[len(xs) :]))
        return cls(xs, all_ys[: len(xs)], block.get("SWAP_2") == Swap.ON, strays)

    @property
    def fault(self) -> CurveFault | None:
        """Return the first fault that keeps the block out of service."""
        if len(self.xs) < 2:
            return CurveFault.TOO_SHORT
        if first_fall(self.xs):
            return CurveFault.X_FALLS
        if not all(map(math.isfinite, self.ys)):
            return CurveFault.Y_MISSING
        if self.is_swapped and first_fall(self.ys) and first_fall(self.ys[::-1]):
            return CurveFault.NOT_INVERTIBLE
        return None


def first_fall(points: Sequence[float]) -> int:
    """Return the number, from 1, of the first point that is not above the one before it, or 0 if all rise."""
    return next((number for number, (a, b) in enumerate(pairwise(points), 2) if not b > a), 0)
