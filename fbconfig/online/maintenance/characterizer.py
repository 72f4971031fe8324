"""Giving a signal characterizer its curve."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import takewhile

from fbconfig.design.curves import Points, is_monotonic
from fbconfig.errors import InputError, RefusedError
from fbconfig.library.values.literals import shortest
from fbconfig.online.change.block_settings import settings_edit, write_settings
from fbconfig.online.change.downstream import Hold, plan_hold, wires_on_bus
from fbconfig.online.change.procedure import (
    Procedure,
    Result,
    checked,
    closing_words,
    find_block,
    require_unlocked,
)
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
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


def plan_curve(session: Session, name: str, points: Points) -> Procedure:
    block = find_block(session, name, ["SC"], "A curve")
    require_unlocked(block.device)
    if not 2 <= len(points) <= CURVE_POINTS:
        raise InputError(f"A characterizer takes 2 to {CURVE_POINTS} points, not {len(points)}.")
    unused = [math.inf] * (CURVE_POINTS - len(points))
    xs, ys = (list(column) for column in zip(*points, strict=True))
    values = checked(block, {"CURVE_X": xs + unused, "CURVE_Y": ys + unused})
    xs, ys = (_column(values[name])[: len(points)] for name in ("CURVE_X", "CURVE_Y"))
    if not is_monotonic(xs) or xs[0] > xs[-1]:
        raise InputError("The x values must rise, and differ within the seven digits that a device keeps.")
    if block.read("SWAP_2") == Swap.ON and not is_monotonic(ys):
        raise RefusedError(
            f"{block.name} also uses its curve backwards (SWAP_2), so y must only rise or only fall."
        )
    hold = plan_hold(session, [block], wires_on_bus(session))
    ends = " to ".join(f"({x:g}, {y:g})" for x, y in (points[0], points[-1]))
    steps = [
        f"{block.name} gets {len(points)} points, from {ends}.",
        *hold.steps,
        f"{block.name} is out of service meanwhile.",
    ]
    warnings = [*_beyond_ranges(block, {"X_RANGE": xs, "Y_RANGE": ys}), *hold.warnings]
    return Procedure(
        f"Curve of {block.name}", steps, partial(_perform, session, block, values, hold), warnings
    )


def _beyond_ranges(block: LiveBlock, columns: Mapping[str, list[float]]) -> Iterator[str]:
    for name, column in columns.items():
        scale = block.read_scale(name)
        low, high = scale.ends
        if min(column) < low or max(column) > high:
            yield f"The curve goes beyond {block.name}.{name}, which is {scale}."


def _perform(
    session: Session, block: LiveBlock, values: Mapping[str, Value], hold: Hold, progress: Progress
) -> Result:
    progress.report(block.name, 0, 1, "Writing")
    with hold.held():
        write_settings(block, values, progress)
    return Result(
        f"{block.name} has the curve.{closing_words(block)}", edit=settings_edit(session, block, values)
    )
