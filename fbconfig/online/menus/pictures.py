"""What a chart, a graph or a grid shows for the values at hand."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from fbconfig.library.conditions import Conditional, Expression, Reference, Scope, evaluate
from fbconfig.library.graphics import Axis, Chart, Graph, Grid, Source, Waveform, WaveType
from fbconfig.library.graphics import Line as Drawn
from fbconfig.library.menus import Listing, first, listed, number
from fbconfig.online.menus.layout import Field, label_of, leaves
from fbconfig.online.menus.sheet import Found, Sheet, Spot

CYCLE_S, LENGTH_S = 1.0, 600.0
"""Of a chart that does not say."""
_CYCLES_S, _LENGTHS_S = (0.25, 3600.0), (5.0, 86_400.0)


@dataclass(frozen=True)
class Ruler:
    """An axis. Its ends are None where the data must give them."""

    label: str = ""
    unit: str = ""
    low: float | None = None
    high: float | None = None
    logarithmic: bool = False


@dataclass(frozen=True)
class Trace:
    label: str
    ruler: Ruler
    colour: int | None
    is_limit: bool = False
    emphasis: bool = False


@dataclass(frozen=True)
class Needle:
    """One value of a chart, as it is now."""

    trace: Trace
    value: float | None
    text: str
    is_fresh: bool
    """It was read since it last came into view."""


@dataclass(frozen=True)
class Curve:
    """A graph's line. One with no `xs` runs across the graph at each of its `ys`, and the other way round."""

    trace: Trace
    xs: tuple[float, ...]
    ys: tuple[float, ...]
    key_points: tuple[tuple[float, float], ...] = ()


def timing(sheet: Sheet, slot: str, chart: Chart) -> tuple[float, float]:
    """Return the seconds between two samples, and the seconds in view."""

    def seconds(ms: Conditional[Expression], usual: float, bounds: tuple[float, float]) -> float:
        given = _finite(number(ms, sheet.scope(slot)))
        return min(max(given / 1000, bounds[0]), bounds[1]) if given else usual

    return seconds(chart.cycle_ms, CYCLE_S, _CYCLES_S), seconds(chart.length_ms, LENGTH_S, _LENGTHS_S)


def drawn(sheet: Sheet, slot: str, picture: Chart | Graph) -> list[tuple[str, Source | Waveform]]:
    """Return the valid sources of a chart or waveforms of a graph, each with its block."""
    found = (sheet.resolve(slot, member.target) for member in listed(picture.members, sheet.scope(slot)))
    items = [each for each in found if isinstance(each, Found) and each.item.is_valid(sheet.scope(each.slot))]
    sheet.drawn |= {(each.slot, each.item.name): each for each in items if each.item.actions}
    return [(home, item) for home, item in items if isinstance(item, Source | Waveform)]


def needles(sheet: Sheet, slot: str, chart: Chart) -> list[Needle]:
    found = []
    for home, source in drawn(sheet, slot, chart):
        members = listed(source.members, sheet.scope(home)) if isinstance(source, Source) else []
        spots = [spot for member in members for spot in _numbers_at(sheet, home, member.target)]
        found += [_needle(sheet, home, source, spot, alone=len(spots) == 1) for spot in spots]
    return found


def _needle(sheet: Sheet, slot: str, source: Drawn, spot: Spot, alone: bool) -> Needle:
    """The value's own unit wins over its axis's, which is a constant and cannot follow the device."""
    line = sheet.line(spot)
    assert line is not None
    axis, unit = _ruler(sheet, slot, source.y_axis), sheet.unit(spot, line)
    low, high = (line.part.minimum, line.part.maximum) if axis == Ruler() else (axis.low, axis.high)
    ruler = Ruler(axis.label, unit or axis.unit, *_ends(low, high), axis.logarithmic)
    label = source.label.strip() if alone and source.label.strip() else label_of(line)
    value = _finite(sheet.value(spot, edited=False, live=True))
    text = f"{sheet.text(spot, line)} {ruler.unit}".strip() if value is not None else ""
    return Needle(_trace(sheet, slot, source, label, ruler), value, text, spot.key not in sheet.outdated)


def curves(sheet: Sheet, slot: str, graph: Graph) -> tuple[Ruler, list[Curve]]:
    """Return a graph's x axis and its lines, with the edits that are not yet applied."""
    lines = [
        _curve(sheet, home, item) for home, item in drawn(sheet, slot, graph) if isinstance(item, Waveform)
    ]
    return _ruler(sheet, slot, graph.x_axis), lines


def _curve(sheet: Sheet, slot: str, wave: Waveform) -> Curve:
    scope = sheet.scope(slot)
    xs, ys = _series(sheet, slot, wave.x_values), _series(sheet, slot, wave.y_values)
    if wave.type is WaveType.YT:
        start, step = (
            _finite(number(wave.x_initial, scope)) or 0,
            _finite(number(wave.x_increment, scope)) or 1,
        )
        xs = [start + place * step for place in range(len(ys))]
    if wave.type in (WaveType.YT, WaveType.XY):
        points = _finite(number(wave.points, scope))
        length = min(len(xs), len(ys), len(ys) if points is None else max(int(points), 0))
        xs, ys = xs[:length], ys[:length]
    keys = zip(_series(sheet, slot, wave.key_x_values), _series(sheet, slot, wave.key_y_values), strict=False)
    trace = _trace(sheet, slot, wave, wave.title, _ruler(sheet, slot, wave.y_axis))
    return Curve(trace, tuple(xs), tuple(ys), tuple(keys))


def _series(sheet: Sheet, slot: str, listing: Listing[Any]) -> list[float]:
    """An array stands for all its elements. A value that is not at hand is NaN, which leaves a gap."""
    found: list[object] = []
    for element in listed(listing, sheet.scope(slot)):
        if isinstance(element, Reference):
            found += [sheet.value(spot) for spot in _numbers_at(sheet, slot, element)]
        else:
            found.append(evaluate(element, sheet.scope(slot)))
    return [math.nan if (value := _finite(each)) is None else value for each in found]


def _numbers_at(sheet: Sheet, slot: str, reference: Reference) -> Iterator[Spot]:
    spot = sheet.resolve(slot, reference)
    if isinstance(spot, Spot) and (line := sheet.line(spot)):
        if line.child("VALUE") and line.child("STATUS"):
            yield spot.inner("VALUE")
        else:
            yield from (each for each, _ in leaves(spot, line))


def _trace(sheet: Sheet, slot: str, line: Drawn, label: str, ruler: Ruler) -> Trace:
    scope: Scope = sheet.scope(slot)
    colour = number(line.colour, scope)
    rgb = colour & 0xFFFFFF if isinstance(colour, int) else None
    return Trace(label, ruler, rgb, line.is_limit, bool(first(line.emphasis, scope)))


def _ruler(sheet: Sheet, slot: str, reference: Conditional[Reference]) -> Ruler:
    target = first(reference, sheet.scope(slot))
    found = sheet.resolve(slot, target) if target else None
    if not isinstance(found, Found) or not isinstance(axis := found.item, Axis):
        return Ruler()
    scope = sheet.scope(found.slot)
    ends = _ends(number(axis.minimum, scope), number(axis.maximum, scope))
    return Ruler(axis.label.strip(), (first(axis.unit, scope) or "").strip(), *ends, axis.logarithmic)


def _ends(low: float | None, high: float | None) -> tuple[float | None, float | None]:
    low, high = _finite(low), _finite(high)
    if low is None or high is None or low == high:
        return None, None
    return min(low, high), max(low, high)


def round_ends(values: Sequence[float], unit: str) -> tuple[float, float]:
    """Choose a range in round figures that holds these values and zero, for a gauge that has none."""

    def rounded_up(size: float) -> float:
        decade = 10.0 ** math.floor(math.log10(size)) if size else 0
        return next(step * decade for step in (1, 1.2, 2, 4, 6, 8, 10) if step * decade >= size * (1 - 1e-9))

    high = rounded_up(max(*values, 100 if unit == "%" else 0))
    low = max(-min(values), 0)
    return -rounded_up(max(low, high / 5)) if low else 0.0, high or (0.0 if low else 1.0)


def _finite(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) and math.isfinite(value) else None


def vectors(sheet: Sheet, slot: str, grid: Grid) -> list[tuple[str, list[Field | str]]]:
    """Return each vector's heading and its cells. A cell is a value of the device, or a constant text."""
    scope = sheet.scope(slot)
    read_only = first(grid.writable, scope) is False
    found = []
    for vector in listed(grid.vectors, scope):
        cells: list[Field | str] = []
        for element in listed(vector.values, scope):
            if isinstance(element, Reference):
                cells += [Field(spot, "", read_only) for spot in _numbers_at(sheet, slot, element)]
            elif isinstance(element, str):
                cells.append(element)
            else:
                cells.append("" if (value := evaluate(element, scope)) is None else f"{value:g}")
        found.append((vector.heading, cells))
    return found
