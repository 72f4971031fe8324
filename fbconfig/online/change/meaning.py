"""What a change does to the meaning of signals, and how setpoints and outputs must follow it."""

import math
from dataclasses import dataclass

from fbconfig.design.block_rules.settings import has_span, is_same_scale
from fbconfig.design.block_rules.wires import WireEnd, sent_scale
from fbconfig.library.values import units
from fbconfig.library.values.scale import Scale
from fbconfig.online.change.picture import AUTOMATIC, CONTROLLERS, Picture, State, is_harmless
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.wiring import Wire
from fbconfig.protocol.standard import IoOption, Linearization

PASSING = ("IS", "LL", "DT")
"""The blocks whose output is one of their inputs."""
_COMPUTING = ("OS", "CS", "RA", "BG")
"""Masters whose settings fix what they send. A controller goes on from where its slave has put it."""
MAIN_INPUTS = ("IN", "CAS_IN", "CAS_IN_D")
_CLOSE = 2e-4
"""Of a span: scales that were converted by hand agree no better."""
_SAMPLES = (0.1, 0.9, 0.4)


@dataclass(frozen=True)
class Line:
    """Turns a number from before the change into the one that means the same after it."""

    factor: float = 1.0
    offset: float = 0.0

    def __call__(self, value: float) -> float:
        return value * self.factor + self.offset

    @classmethod
    def through(cls, one: tuple[float, float], other: tuple[float, float]) -> "Line":
        factor = (other[1] - one[1]) / (other[0] - one[0])
        return cls(factor, one[1] - factor * one[0])

    @classmethod
    def by_share(cls, old: Scale, new: Scale) -> "Line":
        return cls.through((old.low, new.low), (old.high, new.high)) if has_span(old) else cls()

    @classmethod
    def by_unit(cls, old: Scale, new: Scale) -> "Line | None":
        found = (1.0, 0.0) if old.unit == new.unit else units.conversion(old.unit, new.unit)
        return cls(*found) if found else None

    def agrees(self, other: "Line", scale: Scale | None) -> bool:
        """Tell whether two lines give the same all over a scale of old numbers."""
        ends = scale.ends if scale and has_span(scale) else (0.0, 100.0)
        slack = _CLOSE * abs(self(ends[1]) - self(ends[0]))
        return all(abs(self(end) - other(end)) <= slack for end in ends)


SAME = Line()


def travel(valve: State, output: float) -> float:
    """Return the share of its setpoint's scale that an analog output stands for."""
    scale = valve.scale("XD_SCALE")
    share = scale.share(output) if scale and has_span(scale) else math.nan
    return 1 - share if valve.integer("IO_OPTS") & IoOption.INCREASE_TO_CLOSE else share


def setpoint_for(valve: State, output: float) -> float:
    """Return the setpoint at which an output block gives this output."""
    if valve.kind == "DO":
        return int(not output) if valve.integer("IO_OPTS") & IoOption.INVERT else output
    scale = valve.scale("PV_SCALE")
    return scale.at(travel(valve, output)) if scale else math.nan


def measurement(block: State, field_value: float) -> float:
    """Return what an analog input gives for a transducer's value, low cutoff aside."""
    measured, given = block.scale("XD_SCALE"), block.scale("OUT_SCALE")
    if block.is_direct:
        return field_value
    if not (measured and given and has_span(measured)):
        return math.nan
    share = measured.share(field_value)
    is_root = block.get("L_TYPE") == Linearization.SQUARE_ROOT
    return given.at(math.sqrt(max(share, 0)) if is_root else share)


class Meanings:
    """Where a signal will mean something else, a text stands in place of its line, and says why."""

    def __init__(self, picture: Picture) -> None:
        self._picture = picture
        sources = [block for block in {*picture.edits, *picture.entries} if self._may_differ(block)]
        self.involved = picture.reach(sorted(sources, key=lambda block: (block.device.address, block.index)))
        """The blocks that may send or receive another meaning. For all others, no wire need be read."""
        self._sent: dict[LiveBlock, Line | str] = {}

    def _may_differ(self, block: LiveBlock) -> bool:
        picture, edit = self._picture, self._picture.edit(block)
        if not block.type.is_function_block or (before := picture.before(block)) is None:
            return False
        if edit.is_rewired or edit.predecessor or edit.upset or (before.entry and before.entry.is_edited):
            return True
        names = self.significant(block)
        return any(name.endswith("_SCALE") for name in names) if before.kind in CONTROLLERS else bool(names)

    def significant(self, block: LiveBlock) -> list[str]:
        """Name the changed settings that may move a valve. A scale's decimals cannot."""
        before, after = self._picture.before(block), self._picture.after(block)

        def matters(name: str) -> bool:
            old, new = before and before.scale(name), after.scale(name)
            return not is_harmless(block.type.by_name[name]) and not (old and new and is_same_scale(old, new))

        return list(filter(matters, self._picture.changed(block)))

    def received(self, block: LiveBlock, port: str) -> Line | str:
        """Return the line for an input's value."""
        if block not in self.involved:
            return SAME
        picture, name = self._picture, f"{self._picture.edit(block).name}.{port}"
        feed, wire = picture.feeds(block).get(port), picture.wires_after.into(block).get(port)
        if wire is None or wire.source is None:
            is_lost = wire is None and feed and feed.source and port not in (*MAIN_INPUTS, "FF_VAL")
            return f"{name} loses its wire" if is_lost else SAME
        source = picture.after(wire.source)
        if feed is None and port not in (*MAIN_INPUTS, "FF_VAL", "TRK_VAL"):
            return f"{name} gets a wire from {source.name}"
        if feed is None or feed.source is None:
            return SAME
        if feed.source.kind == source.kind == "AI" and feed.source.place[0] == source.place[0]:
            return _between_measurements(feed.source, source)
        job = picture.before(wire.source)
        is_sensor = "CHANNEL" in wire.source.type.by_name
        if job is None or job.place != feed.source.place or wire.output != feed.output:
            return (
                f"{name} is fed by {source.name}.{wire.output} in place of {feed.source.name}.{feed.output}"
            )
        if is_sensor and job.place[0] != source.place[0]:
            return f"{source.name} measures with the sensor of another device"
        if not self.initialises(wire):
            return self._sent_by(wire.source)
        line = self.setpoint(block)
        if source.kind in _COMPUTING and not line.agrees(SAME, None):
            return f"{name} gets another scale, which changes the meaning of what {source.name} computes"
        return line

    def initialises(self, wire: Wire) -> bool:
        """Tell whether a wire's source takes its output from the reader whenever their cascade closes."""
        back = self._picture.wires_after.into(wire.source).values() if wire.source else ()
        is_cascade = wire.input.startswith(("CAS_IN", "SEL_"))
        return is_cascade and any(each.is_feedback and each.source == wire.reader for each in back)

    def is_kept(self, block: LiveBlock) -> bool:
        """Tell whether a block gives the same number for the same process as before."""
        line = self.output(block) if block.type.kind == "AI" else self._sent_by(block)
        before = self._picture.before(block)
        return isinstance(line, Line) and line.agrees(SAME, before.scale("OUT_SCALE") if before else None)

    def _sent_by(self, block: LiveBlock) -> Line | str:
        if block not in self._sent:
            self._sent[block] = SAME  # for wires that run in a circle
            self._sent[block] = self._work_out(block)
        return self._sent[block]

    def _work_out(self, block: LiveBlock) -> Line | str:
        """A block's own settings are a risk of its own. This is only what it passes on."""
        if block.type.kind in CONTROLLERS:
            return self.output(block)
        if block.type.kind not in PASSING:
            return SAME
        ports = [port for port in self._picture.wires_after.into(block) if port.startswith("IN")]
        lines = [line for port in ports if isinstance(line := self.received(block, port), Line)]
        if all(line.agrees(lines[0], None) for line in lines):
            return lines[0] if lines else SAME
        return f"the inputs of {self._picture.edit(block).name} will not have one scale"

    def setpoint(self, block: LiveBlock) -> Line:
        """Return the line by which a block's setpoint keeps its physical meaning."""
        before, after = self._picture.before(block), self._picture.after(block)
        if block not in self.involved or before is None:
            return SAME
        old, new = before.scale("PV_SCALE"), after.scale("PV_SCALE")
        if not (old and new) or block.type.kind == "RA":  # a ratio has no unit
            return SAME
        if block.type.kind == "AO":
            return _valve_setpoint(before, after, self.output(block))
        by_unit, line = Line.by_unit(old, new) or SAME, self.received(block, "IN")
        if block.type.kind not in CONTROLLERS or not self.takes(block, line):
            return by_unit
        assert isinstance(line, Line)
        # An open loop whose measurement got the new unit first has its setpoint still in the old one.
        return by_unit if line.agrees(SAME, old) and self._was_fed_another_unit(block, before) else line

    def _was_fed_another_unit(self, block: LiveBlock, before: State) -> bool:
        feed, scale = self._picture.feeds(block).get("IN"), before.scale("PV_SCALE")
        if feed is None or feed.source is None or not scale:
            return True
        sent = sent_scale(WireEnd(feed.source, feed.output))
        is_closed = before.runs and before.modes.actual & AUTOMATIC
        return not is_closed and sent is not None and sent.scale.unit != scale.unit

    def takes(self, block: LiveBlock, line: Line | str) -> bool:
        """Tell whether a controller's measurement changes in just the way that its own scale does."""
        before, new = self._picture.before(block), self._picture.after(block).scale("PV_SCALE")
        old = before.scale("PV_SCALE") if before else None
        meant = [SAME, Line.by_unit(old, new), Line.by_share(old, new)] if old and new else [SAME]
        return isinstance(line, Line) and any(each and line.agrees(each, old) for each in meant)

    def output(self, block: LiveBlock) -> Line:
        """Return the line by which a block's output keeps its physical meaning."""
        before, after = self._picture.before(block), self._picture.after(block)
        if block not in self.involved or before is None:
            return SAME
        if block.type.kind == "AI":
            line = _between_measurements(before, after)
            return line if isinstance(line, Line) else SAME
        slaves = filter(self.initialises, self._picture.wires_after.out_of(block))
        if slave := next(slaves, None):
            return self.setpoint(slave.reader)
        name = "XD_SCALE" if block.type.kind == "AO" else "OUT_SCALE"
        old, new = before.scale(name), after.scale(name)
        return (Line.by_unit(old, new) or Line.by_share(old, new)) if old and new else SAME


def _valve_setpoint(before: State, after: State, output: Line) -> Line:
    scale = before.scale("XD_SCALE")
    points = [
        (setpoint_for(before, x), setpoint_for(after, output(x))) for x in (scale.ends if scale else ())
    ]
    is_usable = points and all(map(math.isfinite, sum(points, ()))) and points[0][0] != points[1][0]
    return Line.through(*points) if is_usable else SAME


def _between_measurements(before: State, after: State) -> Line | str:
    """The sensor sees the same process before and after, whatever the block makes of it."""
    other = f"{after.name} gives another value for the same process"
    old, new = before.scale("XD_SCALE"), after.scale("XD_SCALE")
    if before.get("CHANNEL") != after.get("CHANNEL"):
        return f"{after.name} reads another channel"
    if not (old and new and has_span(old)):
        return SAME
    if (field := Line.by_unit(old, new)) is None:
        return other
    points = [(measurement(before, x), measurement(after, field(x))) for x in map(old.at, _SAMPLES)]
    if not all(map(math.isfinite, sum(points, ()))) or points[0][0] == points[1][0]:
        return other
    line, (x, y) = Line.through(points[0], points[1]), points[2]
    if abs(line(x) - y) > _CLOSE * abs(points[1][1] - points[0][1]):
        return other
    return SAME if line.agrees(SAME, before.scale("OUT_SCALE")) else line
