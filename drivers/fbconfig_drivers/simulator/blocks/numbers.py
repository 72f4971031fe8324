"""Arithmetic that blocks share. None of it raises, whatever a host has written."""

import math
import struct

from fbconfig.protocol.datatypes import Value
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.store import Parameters, StoredScale

_LARGEST_SINGLE = 3.4028234663852886e38


def single(value: float) -> float:
    """Return the value as a device's 32-bit float holds it."""
    if abs(value) > _LARGEST_SINGLE:
        return math.copysign(math.inf, value)
    return float(struct.unpack("f", struct.pack("f", value))[0])


def representable(value: Value) -> Value:
    """Return the value with infinity for each result that is too large for 32 bits."""
    if isinstance(value, dict):
        return {name: representable(member) for name, member in value.items()}
    return single(value) if isinstance(value, float) and abs(value) > _LARGEST_SINGLE else value


def span(scale: StoredScale) -> float:
    return scale["EU_100"] - scale["EU_0"]


def has_span(scale: StoredScale) -> bool:
    return math.isfinite(span(scale)) and span(scale) != 0


def to_fraction(value: float, scale: StoredScale) -> float:
    width = scale["EU_100"] - scale["EU_0"]
    return (value - scale["EU_0"]) / width if width else 0.0


def from_fraction(fraction: float, scale: StoredScale) -> float:
    return scale["EU_0"] + fraction * (scale["EU_100"] - scale["EU_0"])


def limited(value: float, low: float, high: float) -> tuple[float, int]:
    """Return the value between the limits, and the limit bits of its status."""
    if value >= high:
        return high, status.HIGH_LIMITED
    return (low, status.LOW_LIMITED) if value <= low else (value, 0)


def quotient(dividend: float, divisor: float) -> float:
    return dividend / divisor if divisor else math.nan


def ramped(old: float, new: float, values: Parameters, seconds: float) -> float:
    """Return a step towards `new` within SP_RATE_UP and SP_RATE_DN. A rate of 0 sets no limit."""
    rate = values["SP_RATE_UP"] if new > old else values["SP_RATE_DN"]
    if rate > 0 and abs(new - old) > rate * seconds:
        return old + math.copysign(rate * seconds, new - old)
    return new


def filtered(old: float, new: float, time_constant: float, seconds: float) -> float:
    if time_constant <= 0 or not math.isfinite(old):
        return new
    return new + (old - new) * math.exp(-seconds / time_constant)


def with_last_bit(value: Value, bit: int) -> Value:
    """Set or clear the last bit of every float in a value. Zero and what is not finite stay."""
    if isinstance(value, dict):
        return {name: with_last_bit(each, bit) for name, each in value.items()}
    if isinstance(value, list):
        return [with_last_bit(each, bit) for each in value]
    if not isinstance(value, float) or not value or not math.isfinite(single(value)):
        return value
    bits = int.from_bytes(struct.pack(">f", value)) & ~1 | bit
    return float(struct.unpack(">f", bits.to_bytes(4))[0])
