"""Giving a signal characterizer its curve."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import takewhile

from fbconfig.design.curves import Points, is_monotonic
from fbconfig.errors import InputError, RefusedError
from fbconfig.library.values.literals import shortest
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.writes import (
    plan_settings,
    settings_change,
)
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.lookup import find_block, require_unlocked
from fbconfig.online.live.session import Session
from fbconfig.protocol.datatypes import Value, as_elements, as_float
from fbconfig.protocol.standard import Swap

CURVE_POINTS = 21


def read_curve(session: Session, name: str) -> Points:
    """Read the points in use. An infinite x marks the first that is not."""
    block = find_block(session, name, ["SC"], "A curve")
    pairs = zip(_column(block.read("CURVE_X")), _column(block.read("CURVE_Y")), strict=True)
    return [(shortest(x), shortest(y)) for x, y in takewhile(lambda pair: math.isfinite(pair[0]), pairs)]


def _column(value: Value) -> list[float]:
    return [as_float(each) for each in as_elements(value)]


def plan_curve(session: Session, name: str, points: Points) -> Change[Result]:
    block = find_block(session, name, ["SC"], "A curve")
    require_unlocked(block.device)
    if not 2 <= len(points) <= CURVE_POINTS:
        raise InputError(f"A characterizer takes 2 to {CURVE_POINTS} points, not {len(points)}.")
    unused = [math.inf] * (CURVE_POINTS - len(points))
    xs, ys = (list(column) for column in zip(*points, strict=True))
    writes = plan_settings(block, {"CURVE_X": xs + unused, "CURVE_Y": ys + unused})
    xs, ys = (_column(write.new)[: len(points)] for write in writes)
    if not is_monotonic(xs) or xs[0] > xs[-1]:
        raise InputError("The x values must rise, and differ within the seven digits that a device keeps.")
    if block.read("SWAP_2") == Swap.ON and not is_monotonic(ys):
        raise RefusedError(
            f"{block.name} also uses its curve backwards (SWAP_2), so y must only rise or only fall."
        )
    ends = " to ".join(f"({x:g}, {y:g})" for x, y in (points[0], points[-1]))
    steps = [f"{block.name} gets {len(points)} points, from {ends}."]
    warnings = list(_beyond_ranges(block, {"X_RANGE": xs, "Y_RANGE": ys}))
    done = partial(Result, f"{block.name} has the curve.")
    return settings_change(session, f"Curve of {block.name}", writes, done, steps, warnings)


def _beyond_ranges(block: LiveBlock, columns: Mapping[str, list[float]]) -> Iterator[str]:
    for name, column in columns.items():
        scale = block.read_scale(name)
        low, high = scale.ends
        if min(column) < low or max(column) > high:
            yield f"The curve goes beyond {block.name}.{name}, which is {scale}."
