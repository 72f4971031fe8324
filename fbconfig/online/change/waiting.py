"""Waiting for blocks to follow what was written: they do so only when they next execute."""

import math
from collections.abc import Callable

from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.tables import read_timing
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import TICKS_PER_MS

_LONGEST_CYCLE = 30
_LONGEST_FILTER = 60
_TIME_CONSTANTS = 7
"""After these, less than 0.1 % of a step is left."""
_STEADY = 0.001
"""Of the span."""


def cycle_seconds(block: LiveBlock) -> float:
    """Return the macrocycle of a block's device, or 1 s where that cannot be read."""
    if Capability.MANAGEMENT not in block.device.bus.capabilities:
        return 1
    return min(read_timing(block.device).macrocycle / TICKS_PER_MS / 1000, _LONGEST_CYCLE) or 1


def memory_seconds(block: LiveBlock, of_false_values: bool) -> float:
    """Return for how long a dead time, lead-lag or ratio block's output may show what its input was."""
    by_name = block.type.by_name
    if block.type.kind == "DT" and "DEAD_TIME" in by_name:
        times = [block.read_float("DEAD_TIME.VALUE")]
    else:
        lags = (name for name in ("LAG_TIME", "RA_FTIME") if of_false_values and name in by_name)
        times = [_TIME_CONSTANTS * block.read_float(name) for name in lags]
    return sum(each for each in times if each > 0)


def wait_until_steady(block: LiveBlock, sleep: Callable[[float], None]) -> None:
    """Wait until a step at a block's input has passed its filter, or would have if the input were still."""
    step = 2 * cycle_seconds(block)
    sleep(step)
    lag = block.read_float("PV_FTIME") if "PV_FTIME" in block.type.by_name else 0
    if not lag > 0:
        return
    lag = min(lag, _LONGEST_FILTER)
    scale = "OUT_SCALE" if block.type.kind == "AI" else "PV_SCALE"
    if scale not in block.type.by_name:
        sleep(lag)
        return
    span, last = abs(block.read_scale(scale).span), block.read_float("PV.VALUE")
    for _ in range(math.ceil(_TIME_CONSTANTS * lag / step)):
        sleep(step)
        before, last = last, block.read_float("PV.VALUE")
        if abs(last - before) / math.expm1(min(step / lag, 1)) <= _STEADY * span:
            return
