"""Periods, the schedule, bus load and what the devices have room for."""

import math
from collections.abc import Iterator, Mapping
from functools import partial

from fbconfig.design.checks.context import Context
from fbconfig.design.compiler.capacity import capacity_findings
from fbconfig.design.findings import Finding, QuickFix, error, warning
from fbconfig.design.schedule import Schedule, ScheduleError, quick_schedule
from fbconfig.design.schedule.model import CircleError
from fbconfig.design.schedule.pins import unpin, with_periods


def timing_findings(context: Context, schedule: Schedule | None) -> Iterator[Finding]:
    yield from _blocks(context)
    yield from _stale_limit(context)
    try:
        schedule = schedule or quick_schedule(context.resolved)
    except CircleError as fault:
        yield error("loop-circle", fault.where, str(fault))
        return
    except ScheduleError as fault:
        fix = _period_fix(context, fault.periods) if fault.periods else None
        yield error("no-schedule", fault.where, str(fault), fix)
        return
    yield from _bus_load(context, schedule)
    yield from _pins(context, schedule)
    if not context.is_ambiguous:
        yield from capacity_findings(context.resolved, schedule, context.rules)


def _period_fix(context: Context, periods: Mapping[str, int]) -> QuickFix:
    label = "Run " + ", ".join(f"{loop} every {ms} ms" for loop, ms in periods.items())
    return context.fix(label, partial(with_periods, periods=periods))


def _blocks(context: Context) -> Iterator[Finding]:
    too_fast: set[tuple[str, str]] = set()
    for block in context.running:
        loop, device = context.resolved.loop_of[block.name], block.block.device.tag
        least = block.block.device_type.limits.min_cycle_ms
        if loop.period_ms < least and (loop.name, device) not in too_fast:
            too_fast.add((loop.name, device))
            yield error(
                "min-cycle",
                device,
                f"Loop {loop.name} runs {block.name} every {loop.period_ms} ms, but {device} needs a cycle "
                "of "
                f"at least {least:g} ms. Lengthen the period.",
                _period_fix(context, {loop.name: math.ceil(least)}),
            )
        if not block.block.type.execution_ms:
            message = (
                f"The CFF of {device} gives no execution time for {block.name}, so it cannot be scheduled."
            )
            yield error("execution-time", block.name, f"{message} Get a complete file from its maker.")


def _stale_limit(context: Context) -> Iterator[Finding]:
    name, rules = context.segment.name, context.rules
    if rules.stale_limit < rules.stale_limit_warning and any(
        map(context.resolved.crosses_bus, context.resolved.all_links)
    ):
        yield warning(
            "stale-limit",
            name,
            f"With a stale count limit of {rules.stale_limit}, one lost message on {name} would turn an "
            "input "
            f"bad and shed its loop. Set the rule to {rules.stale_limit_warning} or more.",
        )


def _bus_load(context: Context, schedule: Schedule) -> Iterator[Finding]:
    name, rules = context.segment.name, context.rules
    free = round(100 * (1 - schedule.bus_load), 9)
    for least, report in ((rules.free_bus_error, error), (rules.free_bus_warning, warning)):
        if free < least:
            yield report(
                "bus-load",
                name,
                f"Publications leave {free:.3g}% of the bus time of {name} for operators and alarms, less "
                "than "
                f"{least:g}%. Lengthen periods, or run PIDs in their valves.",
            )
            return


def _pins(context: Context, schedule: Schedule) -> Iterator[Finding]:
    pinned = {(activity.loop, activity.name) for activity in schedule.activities if activity.pinned}
    for loop in context.segment.loops:
        for name in loop.pins:
            if (loop.name, name) not in pinned and not context.resolved.problems:
                message = (
                    f"Loop {loop.name} pins {name}, which is neither one of its blocks nor published by one."
                )
                fix = context.fix("Remove the pin", partial(unpin, name=name, loop=loop.name))
                yield warning("pin-unused", name, f"{message} Remove the pin.", fix)
