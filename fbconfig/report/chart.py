"""A schedule as SVG Tiny: a lane for each device, and one for the bus."""

import math
import re
from collections.abc import Iterator, Sequence
from html import escape

from fbconfig.design.schedule import Activity, Schedule
from fbconfig.diagram.svg import EDGE, FAINT, HEADER, INK

WIDTH = 720
LANE = 22
AXIS = 22
CHARACTER = 6
"""The mean width of one at the size of the labels."""
MOST_BARS = 2000
OUTLINE = f'stroke="{FAINT}" stroke-width="0.5"'
COLOURS = ("#9ec5fe", "#ffc98b", "#a3dfb5", "#f7adb5", "#cdb8f5", "#8edde3", "#e8db86", "#c9ced6")


def schedule_svg(schedule: Schedule, devices: Sequence[str]) -> str:
    """Draw a schedule as SVG. `devices` gives the order of the lanes."""
    busy = [activity.lane for activity in schedule.activities if not activity.is_publication]
    lanes = [tag for tag in dict.fromkeys([*devices, *busy]) if tag in busy]
    left = min(max(len(tag) for tag in ("Bus", *lanes)), 32) * (CHARACTER + 1) + 14
    bottom = AXIS + (len(lanes) + 1) * LANE
    span = _span(schedule)
    scale = (WIDTH - left - 24) / span
    colours = {loop: COLOURS[n % len(COLOURS)] for n, loop in enumerate(schedule.latencies)}
    parts = [*_lanes(["Bus", *lanes], left), *_axis(span, left, scale, bottom)]
    for activity in schedule.activities:
        top = AXIS + (0 if activity.is_publication else lanes.index(activity.lane) + 1) * LANE
        for start in activity.repeats(span):
            parts += _bar(
                activity, left + start * scale, top, activity.duration_ms * scale, colours[activity.loop]
            )
    legend, height = _legend(colours, left, bottom + 10)
    if span < schedule.macrocycle_ms:
        height += 16
        legend.append(
            svg_text(left, height - 6, f"The first {span} ms of {schedule.macrocycle_ms} ms.", FAINT)
        )
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
            f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" role="img"><title>Schedule</title>',
            *parts,
            *legend,
            "</svg>",
        ]
    )


def _span(schedule: Schedule) -> int:
    """The macrocycle or, where that has too many bars to draw, the time in which everything runs once."""
    bars = sum(schedule.macrocycle_ms // activity.period_ms for activity in schedule.activities)
    return schedule.macrocycle_ms if bars <= MOST_BARS else max(1, math.ceil(schedule.finish_ms))


def svg_text(x: float, y: float, text: str, colour: str = INK, anchor: str = "start", size: int = 10) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f'<text {place} font-size="{size}" fill="{colour}">{escape(text)}</text>'


def _lanes(names: Sequence[str], left: int) -> Iterator[str]:
    for number, name in enumerate(names):
        top = AXIS + number * LANE
        if number % 2 == 0:
            yield f'<rect x="0" y="{top}" width="{WIDTH}" height="{LANE}" fill="{HEADER}"/>'
        yield svg_text(left - 8, top + 15, name, anchor="end")


def _axis(span: int, left: int, scale: float, bottom: int) -> Iterator[str]:
    step = next(s for power in range(12) for base in (1, 2, 5) if span / (s := base * 10**power) <= 10)
    for time in range(0, span + 1, step):
        x = left + time * scale
        yield f'<path d="M{x:.1f} {AXIS - 3}V{bottom}" stroke="{EDGE}" stroke-width="0.5"/>'
        yield svg_text(x, AXIS - 7, str(time) if time else "0 ms", FAINT, "middle")


def _bar(activity: Activity, x: float, top: int, width: float, colour: str) -> Iterator[str]:
    yield (
        f'<rect x="{x:.1f}" y="{top + 3}" width="{max(width, 1):.1f}" height="{LANE - 6}" fill="{colour}" '
        f"{OUTLINE}><title>{escape(activity.name)}</title></rect>"
    )
    block = activity.name.rpartition(".")[0] if activity.is_publication else activity.name
    lines = re.split(r"[-_. ]+", block, maxsplit=1)
    if name := next((name for name in (activity.name, block) if len(name) * CHARACTER * 0.9 + 2 < width), ""):
        yield svg_text(x + width / 2, top + 14, name, anchor="middle", size=9)
    elif max(map(len, lines)) * CHARACTER * 0.6 < width:
        for number, line in enumerate(lines):
            yield svg_text(x + width / 2, top + 17 - 3.5 * len(lines) + 7 * number, line, INK, "middle", 6)


def _legend(colours: dict[str, str], left: int, y: int) -> tuple[list[str], int]:
    parts, x = [], left
    for loop, colour in colours.items():
        width = len(loop) * (CHARACTER + 1) + 26
        if x > left and x + width > WIDTH:
            x, y = left, y + 16
        parts.append(f'<rect x="{x}" y="{y}" width="10" height="10" fill="{colour}" {OUTLINE}/>')
        parts.append(svg_text(x + 14, y + 9, loop))
        x += width
    return parts, y + 16
