"""Edits of a segment's schedule: pins, periods, and keeping a schedule with it."""

import math
from collections.abc import Mapping
from dataclasses import replace

from fbconfig.design.schedule.model import Schedule
from fbconfig.design.schedule.naming import activity_names
from fbconfig.errors import InputError
from fbconfig.project.edits import set_period, with_loop
from fbconfig.project.model import Segment
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.suggest import nearest


def pin(resolved: ResolvedSegment, name: str, start_ms: float) -> Segment:
    """Fix the first start of a block or a publication. The rest is then scheduled around it."""
    loops = activity_names(resolved)
    if name not in loops:
        raise InputError(f"{resolved.segment.name} schedules nothing named {name}.{nearest(name, loops)}")
    loop = loops[name]
    if not (math.isfinite(start_ms) and 0 <= start_ms < loop.period_ms):
        raise InputError(
            f"{name} runs every {loop.period_ms} ms, so it cannot first start at {start_ms:g} ms."
        )
    return with_loop(resolved.segment, replace(loop, pins={**loop.pins, name: start_ms}))


def unpin(segment: Segment, name: str, loop: str | None = None) -> Segment:
    """Remove a pin from this loop's pins, or from every loop's."""
    for holder in segment.loops:
        if name in holder.pins and loop in (None, holder.name):
            pins = {other: start for other, start in holder.pins.items() if other != name}
            segment = with_loop(segment, replace(holder, pins=pins))
    return segment


def unpin_named(segment: Segment, name: str) -> Segment:
    """Do as `unpin` does for a name that was typed, and refuse one that is not pinned."""
    known = [other for loop in segment.loops for other in loop.pins]
    if name not in known:
        raise InputError(f"{name} is not pinned on {segment.name}.{nearest(name, known)}")
    return unpin(segment, name)


def with_periods(segment: Segment, periods: Mapping[str, int]) -> Segment:
    for loop, period_ms in periods.items():
        segment = set_period(segment, loop, period_ms)
    return segment


def with_schedule(segment: Segment, schedule: Schedule) -> Segment:
    """Put a schedule into the segment, or return the same segment if it already holds this one."""
    saved = schedule.saved() if schedule.activities else None
    return segment if saved == segment.schedule else replace(segment, schedule=saved)
