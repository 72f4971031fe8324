"""How scales and limits must agree with each other: some on a write, some for the block to run."""

import math
from itertools import pairwise

from fbconfig.protocol.datatypes import Value, as_float, as_members
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator.blocks.bits import Control
from fbconfig_drivers.simulator.blocks.block import Block
from fbconfig_drivers.simulator.blocks.numbers import has_span, span, to_fraction
from fbconfig_drivers.simulator.blocks.store import StoredScale

_ALARM_LIMITS = ("LO_LO_LIM", "LO_LIM", "HI_LIM", "HI_HI_LIM")
_ROUNDING = 1e-5


def check_near_scale(value: float, scale: StoredScale, margin: float = 0.1) -> None:
    if has_span(scale) and not abs(to_fraction(value, scale) - 0.5) <= 0.5 + margin + _ROUNDING:
        raise DeviceError.of(Refusal.EXCEEDS_LIMIT, "outside scale")


def check_between(block: Block, value: float, prefix: str) -> None:
    """Refuse a value outside the limits `prefix`_LO_LIM and `prefix`_HI_LIM."""
    if value > block.float_of(f"{prefix}_HI_LIM"):
        raise DeviceError.of(Refusal.EXCEEDS_LIMIT, f"{prefix}_HI_LIM")
    if value < block.float_of(f"{prefix}_LO_LIM"):
        raise DeviceError.of(Refusal.EXCEEDS_LIMIT, f"{prefix}_LO_LIM")


def check_output(block: Block, name: str, value: Value) -> None:
    """Refuse a controller's OUT beyond its limits, and those limits far beyond OUT_SCALE."""
    values = block.values
    if name == "OUT" and values.get("CONTROL_OPTS", 0) & Control.NO_OUT_LIMITS_IN_MAN:
        check_near_scale(as_float(as_members(value)["VALUE"]), values["OUT_SCALE"])
    elif name == "OUT":
        check_between(block, as_float(as_members(value)["VALUE"]), "OUT")
    elif name in ("OUT_HI_LIM", "OUT_LO_LIM"):
        check_near_scale(as_float(value), values["OUT_SCALE"])


def check_alarm_limit(block: Block, name: str, value: Value, scale: StoredScale) -> None:
    if (
        name in _ALARM_LIMITS
        and block.device.dialect.alarm_limits_within_scale
        and math.isfinite(limit := as_float(value))
    ):
        check_near_scale(limit, scale, margin=0)


def scales_are_usable(block: Block, *scales: StoredScale) -> bool:
    rising = block.device.dialect.needs_rising_scales
    return all(has_span(scale) and (span(scale) > 0 or not rising) for scale in scales)


def alarm_limits_are_ranked(block: Block) -> bool:
    if not block.device.dialect.alarm_limits_within_scale:
        return True
    finite = filter(math.isfinite, map(block.float_of, _ALARM_LIMITS))
    return all(lower <= higher for lower, higher in pairwise(finite))
