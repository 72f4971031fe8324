"""The reasons for which a change cannot be bumpless."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from fbconfig.design.block_rules import settings as rules
from fbconfig.design.block_rules.wires import ScaleMismatch, WireEnd, scale_mismatch
from fbconfig.library.values.scale import Scale, amount_text
from fbconfig.online.change.edit import Upset
from fbconfig.online.change.meaning import MAIN_INPUTS, PASSING, SAME, Line, Meanings
from fbconfig.online.change.picture import AUTOMATIC, CONTROLLERS, Picture, State, is_harmless
from fbconfig.online.live.block import LiveBlock
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.standard import Bypass, ControlOption, Feature, IoOption, Simulation, StatusOption
from fbconfig.protocol.structures import Quality, Status

_NEAR = 0.002
"""Of a span: a value this near a limit is at it."""
_SHAPES_THE_SIGNAL = re.compile(r"CAL|TRIM|ZERO|RANGE|UNIT|LIN|CHAR|COEFF|CUT|_LIM|ACT|FAIL|STOP|TRAVEL")
_DAMPS = re.compile(r"DAMP|FILTER|DISPLAY|_WHO$|_LOC$|_DATE$|_METHOD$")
_RESOURCE_COMMANDS = {
    "SET_FSTATE": "orders the fault state",
    "CLR_FSTATE": "ends the fault state",
    "RESTART": "restarts the device",
}
_IFS_OPTIONS = {
    "IN": StatusOption.IFS_IF_IN_BAD,
    "CAS_IN": StatusOption.IFS_IF_CAS_IN_BAD,
    "TRK_IN_D": StatusOption.IFS_IF_TRACK_BAD,
}
_STATIONS = ("RA", "BG", "ML", "CS")
"""Beside the controllers, the blocks with output limits, which hold in Man too."""
_UNDERSTOOD = {
    *("XD_SCALE", "OUT_SCALE", "PV_SCALE", "L_TYPE", "IO_OPTS", "LOW_CUT", "STATUS_OPTS", "SHED_OPT"),
    *("SP_HI_LIM", "SP_LO_LIM", "SIMULATE", "SIMULATE_D", "FSTATE_VAL", "FSTATE_VAL_D", "ALERT_KEY"),
}
"""The settings of input and output blocks that have a rule of their own below."""


@dataclass(frozen=True)
class Concern:
    """A reason why the valves that a block drives may move."""

    block: LiveBlock
    reason: str
    acts: bool = True
    """If not, the block's own mode keeps it from acting for now."""
    despite_man: bool = False
    """It counts although a controller on the way is in Man."""


class Concerns:
    def __init__(self, picture: Picture, meanings: Meanings) -> None:
        self._picture, self._meanings = picture, meanings

    def __iter__(self) -> Iterator[Concern]:
        picture = self._picture
        for block in dict.fromkeys([*picture.edits, *picture.entries, *self._meanings.involved]):
            edit = picture.edit(block)
            if not block.type.is_function_block:
                yield from self._of_device_block(block)
                continue
            if edit.risk:
                yield Concern(block, edit.risk)
            if block.type.is_output and (edit.is_new or edit.predecessor) and _has_a_job(picture.now(block)):
                yield Concern(block, f"{block.name} runs, and is given another job")
            before = picture.before(block)
            is_concerned = block in self._meanings.involved or picture.changed(block)
            is_idle = (
                Mode.OOS in (before.mode, picture.after(block).mode) if before and is_concerned else True
            )
            if before and not (is_idle or edit.starts):
                yield from self._of_function(before, picture.after(block))

    def _of_device_block(self, block: LiveBlock) -> Iterator[Concern]:
        picture, edit = self._picture, self._picture.edit(block)
        reasons = [edit.risk] if edit.risk else []
        reasons += filter(None, (self._setting_reason(block, name) for name in picture.changed(block)))
        stops = edit.needs is not None and picture.now(block).runs
        for served in picture.served_by(block) if reasons or stops else ():
            if served.type.is_output and stops:
                reason = f"{edit.name} must be out of service, and a positioner may drop its drive meanwhile"
                yield Concern(served, reason)
            is_commanded = block.type.kind == "TB" or served.type.is_output or "RESTART" in edit.values
            acts = served.type.is_output or picture.after(served).mode is not Mode.Man
            yield from (Concern(served, reason, acts) for reason in reasons if is_commanded or edit.risk)

    def _setting_reason(self, block: LiveBlock, name: str) -> str:
        picture, parameter = self._picture, block.type.by_name[name]
        where, before, after = f"{picture.edit(block).name}.{name}", picture.now(block), picture.after(block)
        if block.type.kind == "RB":
            if name == "FEATURE_SEL" and (before.integer(name) ^ after.integer(name)) & Feature.FAULT_STATE:
                valves = (each for each in picture.served_by(block) if each.type.is_output)
                return f"{where} changes a fault state" * any(is_failing(picture.now(v)) for v in valves)
            is_given = name in _RESOURCE_COMMANDS and after.integer(name) > 1
            return f"{where} {_RESOURCE_COMMANDS[name]}" if is_given else ""
        drives = any(each.type.is_output for each in block.device.blocks.values())
        if is_harmless(parameter) or _DAMPS.search(name) or self._is_followed_unit(block, name):
            return ""
        if parameter.calibration or _SHAPES_THE_SIGNAL.search(name):
            return f"{where} may change what the device measures or drives"
        return f"{where} may change what the device measures" if not drives and parameter.write_mode else ""

    def _is_followed_unit(self, block: LiveBlock, name: str) -> bool:
        """A transducer's unit may change, if its input blocks then have that unit too."""
        picture, device = self._picture, block.device
        after, inputs = picture.after(block), []
        for served in picture.served_by(block):
            channel = (
                device.type.channels.get(picture.after(served).integer("CHANNEL")) if device.type else None
            )
            if channel and name in (channel.unit_from.partition(".")[0], channel.unit_set_by):
                unit = after.get(name if name == channel.unit_set_by else channel.unit_from)
                is_idle = picture.after(served).mode is Mode.OOS
                inputs.append(is_idle or picture.after(served).get("XD_SCALE.UNITS_INDEX") == unit)
        return bool(inputs) and all(inputs)

    def _of_function(self, before: State, after: State) -> Iterator[Concern]:
        block, names = after.block, self._meanings.significant(after.block)
        acts = bool(after.mode & AUTOMATIC)
        changed = self._picture.changed(block)
        # Another block's job is judged whole: that one's device may have had other channels and quirks.
        suspects = {*changed, *(block.type.by_name if changed and before.block != block else ())}
        for fault in set(_faults(after, suspects)) - set(_faults(before, suspects)):
            yield Concern(block, f"{after.name} would stop with a configuration error: {fault}")
        if "STATUS_OPTS" in names and not self._is_all_good(before):
            yield Concern(block, f"{after.name}.STATUS_OPTS changes while a value that it reads is not good")
        if block in self._meanings.involved:
            yield from self._of_inputs(before, after)
            yield from self._of_hosts(before, after)
        if block.type.kind in CONTROLLERS:
            yield from self._of_controller(before, after, names)
        elif block.type.is_output and block.type.kind in ("AO", "DO"):
            yield from self._of_valve(before, after, names)
        elif block.type.kind in ("AI", "DI"):
            yield from (Concern(block, why, acts) for why in self._of_sensor(before, after, names))
        elif block.type.is_output:
            yield from _of_points(before, after, names)
        else:
            judged = ["STATUS_OPTS", "SHED_OPT", "ALERT_KEY", *["OUT_RANGE"] * (block.type.kind in PASSING)]
            if block.type.kind in _STATIONS:
                yield from self._of_output(before, after, names)
                judged += ("OUT_HI_LIM", "OUT_LO_LIM")
            own = (name for name in names if name not in judged)
            yield from (Concern(block, f"{after.name}.{name} changes what it gives", acts) for name in own)

    def _is_all_good(self, state: State) -> bool:
        ports = [port for port in self._picture.feeds(state.block) if not port.startswith("BKCAL")]
        statuses = [Status.of(state.integer(f"{port}.STATUS")) for port in ports or ["PV"] if state.has(port)]
        is_limited = state.kind == "AI" and any(status.limit for status in statuses)
        return all(status.is_good for status in statuses) and not is_limited

    def _of_inputs(self, before: State, after: State) -> Iterator[Concern]:
        picture, meanings, block = self._picture, self._meanings, after.block
        feeds, wires = picture.feeds(block), picture.wires_after.into(block)
        for port in sorted(port for port in {*feeds, *wires} if not port.startswith("BKCAL")):
            feed, wire, line = feeds.get(port), wires.get(port), meanings.received(block, port)
            was_live = feed is None or (feed.source is not None and feed.source.runs)
            acts = was_live and after.follows(port)
            if wire and wire.source and (mismatch := self._new_mismatch(after, port)):
                yield Concern(block, mismatch, despite_man=True)
            elif isinstance(line, str):
                yield Concern(block, line, acts)
            elif wire and wire.source and not self._is_taken(before, block, port, line):
                source = picture.edit(wire.source).name
                reason = (
                    f"{source} gives another value for the same process, and {after.name} does not follow"
                )
                yield Concern(block, reason, acts)
            is_cut = feed and feed.source and was_live and (self._has_ended(wire.source) if wire else True)
            if is_cut and after.mode is not Mode.OOS and (wire or port in MAIN_INPUTS):
                for valve in self.tripped_by(block, port):
                    yield Concern(valve, f"{after.name}.{port} loses its value, which starts the fault state")

    def _of_hosts(self, before: State, after: State) -> Iterator[Concern]:
        """A host is not told of a new scale, and its controller cannot be held from here."""
        hosts, block, name = self._picture.hosts, after.block, after.name
        upset, wires = self._picture.edit(block).upset, hosts.out_of(block)
        if wires and not self._meanings.is_kept(block):
            yield Concern(
                block,
                f"{name} gives another value for the same process, and its host does not follow",
            )
        if wires and upset is Upset.END:
            yield Concern(block, f"a host loses {name} for good, and what it does then is not known")
        for wire in wires if upset is Upset.FALSE_VALUES else ():
            if not hosts.is_told_of_holds(wire.reader) and self._picture.after(wire.reader).follows(
                wire.input
            ):
                reason = f"a host that reads no BKCAL_OUT would act on false values of {name}"
                yield Concern(wire.reader, reason)
        is_rescaled = not self._meanings.setpoint(block).agrees(SAME, before.scale("PV_SCALE"))
        if is_rescaled and hosts.feeds(block, "CAS_IN"):
            reason = f"the setpoint of {name} gets another scale, and the host that sends it does not follow"
            yield Concern(block, reason, after.follows("CAS_IN"))

    def _has_ended(self, source: LiveBlock | None) -> bool:
        if source is None:
            return True
        edit = self._picture.edit(source)
        is_stopped = self._picture.after(source).mode is Mode.OOS and not edit.is_operated
        return edit.upset is Upset.END or is_stopped

    def tripped_by(self, block: LiveBlock, port: str) -> Iterator[LiveBlock]:
        """Yield the valves that go to their fault values if this input of a block turns bad."""
        picture, failing = self._picture, [(block, port)]
        for reader, name in failing:
            state = picture.after(reader)
            if reader.type.is_output:
                if state.follows(name) and has_fault_value(state) and not picture.edit(reader).leaves:
                    yield reader
            elif reader.type.kind not in CONTROLLERS or state.integer("STATUS_OPTS") & _IFS_OPTIONS.get(
                name, 0
            ):
                wires = (wire for wire in picture.wires_after.out_of(reader) if not wire.is_feedback)
                failing += [end for wire in wires if (end := (wire.reader, wire.input)) not in failing]

    def _is_taken(self, before: State, block: LiveBlock, port: str, line: Line) -> bool:
        if block.type.kind in PASSING or port == "FF_VAL":
            return True
        if block.type.kind in CONTROLLERS and port == "IN":
            return self._meanings.takes(block, line)
        if port == "TRK_VAL":
            old, new = before.scale("TRK_SCALE"), self._picture.after(block).scale("TRK_SCALE")
            return line.agrees(Line.by_share(old, new) if old and new else SAME, old)
        own = self._meanings.setpoint(block) if port == "CAS_IN" else SAME
        return line.agrees(own, before.scale("PV_SCALE"))

    def _new_mismatch(self, after: State, port: str) -> str:
        """Apply the wire rule of the checks to what both ends will hold."""
        picture = self._picture

        def feeder(end: WireEnd[State]) -> WireEnd[State] | None:
            wire = picture.wires_after.into(end.block.block).get(end.port)
            return WireEnd(picture.after(wire.source), wire.output) if wire and wire.source else None

        source, feed = feeder(WireEnd(after, port)), picture.feeds(after.block).get(port)
        new = scale_mismatch(source, WireEnd(after, port), feeder) if source else None
        if not (new and new.units_differ and new.has_real_units):
            return ""
        if feed and feed.source and self._had_these_units(new):
            return ""
        sent, expected = (f"{end.block.name}.{end.name} is {end.scale}" for end in (new.sent, new.expected))
        return f"{sent} but {expected}, and a wire converts no units"

    def _had_these_units(self, new: ScaleMismatch[State]) -> bool:
        ends = (new.sent, new.expected)
        olds = (self._picture.before(end.block.block) for end in ends)
        scales = (old.scale(end.name) if old else None for old, end in zip(olds, ends, strict=True))
        return all(old and old.unit == end.scale.unit for old, end in zip(scales, ends, strict=True))

    def _of_controller(self, before: State, after: State, names: list[str]) -> Iterator[Concern]:
        block, acts = after.block, bool(after.mode & AUTOMATIC)
        if _is_reversed(before, after, names):
            yield Concern(block, f"the action of {after.name} is reversed", acts)
        if {"CONTROL_OPTS", "BYPASS"} & {*names} and _is_bypassed(before) != _is_bypassed(after):
            yield Concern(block, f"the bypass of {after.name} is switched", acts)
        if acts and {"PV_SCALE", "OUT_SCALE"} & {*names} and _is_bypassed(after):
            yield Concern(block, f"a scale of {after.name} changes while it is bypassed")
        is_rescaled = block in self._meanings.involved
        if is_rescaled or {"SP_HI_LIM", "SP_LO_LIM", "CONTROL_OPTS"} & {*names}:
            is_driven = before.mode is not Mode.Auto
            for why in _limits(before, after, "SP", self._meanings.setpoint(block), "PV_SCALE", is_driven):
                yield Concern(block, why, acts)
        yield from self._of_output(before, after, names)

    def _of_output(self, before: State, after: State, names: list[str]) -> Iterator[Concern]:
        """Tracking and output limits."""
        block, acts = after.block, bool(after.mode & AUTOMATIC)
        if {"CONTROL_OPTS", "TRK_SCALE", "OUT_SCALE", "TRK_IN_D", "TRK_VAL"} & {*names}:
            tracks = [bool(s.follows("TRK_IN_D") and s.number("TRK_IN_D.VALUE")) for s in (before, after)]
            if tracks[0] != tracks[1] or (tracks[0] and names != ["CONTROL_OPTS"]):
                yield Concern(block, f"the output tracking of {after.name} changes while it is asked for")
        if block in self._meanings.involved or {"OUT_HI_LIM", "OUT_LO_LIM", "CONTROL_OPTS"} & {*names}:
            is_limited = acts or not after.integer("CONTROL_OPTS") & ControlOption.NO_OUT_LIMITS_IN_MAN
            for why in _limits(before, after, "OUT", self._meanings.output(block), "OUT_SCALE", acts):
                yield Concern(block, why, is_limited)

    def _of_valve(self, before: State, after: State, names: list[str]) -> Iterator[Concern]:
        block, acts = after.block, bool(after.mode & AUTOMATIC)
        options = before.integer("IO_OPTS") ^ after.integer("IO_OPTS") if "IO_OPTS" in names else 0
        if options & (IoOption.INVERT if after.kind == "DO" else IoOption.INCREASE_TO_CLOSE):
            yield Concern(block, f"the action of {after.name} is reversed", acts)
        fault_settings = {"FSTATE_VAL", "FSTATE_VAL_D", "PV_SCALE", "XD_SCALE"} & {*names}
        has_new_value = options & IoOption.FAULT_STATE_TO_VALUE or (fault_settings and has_fault_value(after))
        if has_new_value and is_failing(before):
            yield Concern(block, f"{after.name} is in its fault state, and that changes")
        yield from (Concern(block, f"{after.name}.{n} changes what it drives") for n in _others(after, names))
        if after.kind == "AO" and names:
            line, is_driven = self._meanings.setpoint(block), before.mode is not Mode.Auto
            yield from (
                Concern(block, why, acts) for why in _limits(before, after, "SP", line, "PV_SCALE", is_driven)
            )
            output, scale = self._meanings.output(block)(before.operating("OUT")), after.scale("XD_SCALE")
            if "XD_SCALE" in names and scale and rules.is_outside(output, scale, _NEAR):
                yield Concern(block, f"its position of {scale.amount(output)} is outside {scale}")

    def _of_sensor(self, before: State, after: State, names: list[str]) -> Iterator[str]:
        name, block = after.name, after.block
        if after.kind == "DI" and (before.integer("IO_OPTS") ^ after.integer("IO_OPTS")) & IoOption.INVERT:
            yield f"{name} is inverted"
        switch = "SIMULATE.ENABLE_DISABLE" if after.kind == "AI" else "SIMULATE_D.ENABLE_DISABLE"
        if switch.partition(".")[0] in names and before.get(switch) != after.get(switch) == Simulation.ON:
            yield f"{name} gives a simulated value in place of its sensor's"
        own = (each for each in _others(after, names) if each != "CHANNEL" or after.kind == "DI")
        yield from (f"{name}.{each} changes what it measures" for each in own)
        if after.kind != "AI" or not names:
            return
        value, line = before.number("PV.VALUE"), self._meanings.output(block)
        old, new = before.scale("OUT_SCALE"), after.scale("OUT_SCALE")
        if before.entry:
            value = before.operating("OUT")
        if (
            old
            and new
            and rules.is_outside(line(value), new, _NEAR)
            and not rules.is_outside(value, old, _NEAR)
        ):
            yield f"{name} reads {new.amount(line(value))}, which is outside its new range of {new}"
        cuts = [
            s.number("LOW_CUT") if s.integer("IO_OPTS") & IoOption.LOW_CUTOFF else -math.inf
            for s in (before, after)
        ]
        if (value and line(value) < cuts[1]) or (not value and cuts[1] < line(cuts[0])):
            yield f"the low cutoff of {name} changes its present value"


def _of_points(before: State, after: State, names: list[str]) -> Iterator[Concern]:
    """A multiple output block's fault settings matter only while a point is in its fault state."""
    for name in names:
        if name != "MO_OPTS" and not name.startswith("FSTATE_"):
            if name != "ALERT_KEY":
                yield Concern(after.block, f"{after.name}.{name} changes what it drives")
        elif is_failing(before):
            yield Concern(after.block, f"{after.name} is in its fault state, and that changes")


def has_fault_value(valve: State) -> bool:
    """Tell whether a valve's fault state moves it, where another only freezes."""
    return bool(valve.integer("IO_OPTS") & IoOption.FAULT_STATE_TO_VALUE or valve.integer("MO_OPTS") & 0xFF)


def is_failed_input(status: int) -> bool:
    """Tell whether a status starts an output block's fault state."""
    parts = Status.of(status)
    return parts.quality is Quality.BAD or parts.asks_for_fault_state


def is_failing(valve: State) -> bool:
    port = next((port for port in ("CAS_IN", "CAS_IN_D") if valve.has(port)), "")
    is_cut = (
        bool(port)
        and not valve.entry
        and valve.follows(port)
        and is_failed_input(valve.integer(f"{port}.STATUS"))
    )
    return is_cut or valve.modes.actual == Mode.LO or bool(valve.integer("FSTATE_STATUS"))


def _has_a_job(state: State) -> bool:
    return state.runs and bool(state.block.tag) and state.integer("ST_REV") > 0


def _others(state: State, names: list[str]) -> list[str]:
    """A maker's own setting that can be written in service is taken for tuning."""
    by_name = state.block.type.by_name
    return [
        name for name in names if name not in _UNDERSTOOD and (by_name[name].write_mode or name == "CHANNEL")
    ]


def _is_reversed(before: State, after: State, names: list[str]) -> bool:
    """Tell whether a controller's action changes, by its option or by the sign of its gain."""
    if not {"CONTROL_OPTS", "GAIN"} & {*names}:
        return False
    options = before.integer("CONTROL_OPTS") ^ after.integer("CONTROL_OPTS") if "CONTROL_OPTS" in names else 0
    sign = -1 if options & ControlOption.DIRECT_ACTING else 1
    return sign * before.number("GAIN") * after.number("GAIN") < 0


def _is_bypassed(controller: State) -> bool:
    is_enabled = controller.integer("CONTROL_OPTS") & ControlOption.BYPASS_ENABLE
    return bool(is_enabled) and controller.get("BYPASS") == Bypass.ON


def _limits(
    before: State, after: State, name: str, line: Line, scale_name: str, is_driven: bool
) -> Iterator[str]:
    """A limit moves a valve when it cuts into a value, or lets go of one that is driven against it."""
    value, scale = line(before.operating(name)), after.scale(scale_name) or Scale(0, 100, 0)
    slack, what = _NEAR * abs(scale.span), "setpoint" if name == "SP" else "output"
    for end, sign in (("HI", 1), ("LO", -1)):
        old_end = end if line.factor > 0 else {"HI": "LO", "LO": "HI"}[end]
        limit = f"{name}_{end}_LIM"
        old, new = line(before.number(f"{name}_{old_end}_LIM")), after.number(limit)
        present = f"its present {what} of {amount_text(value, scale.unit)}"
        if sign * (value - new) > slack and sign * (old - new) > slack:
            yield f"{after.name}.{limit} of {new:g} cuts into {present}"
        is_at_end = sign * (value - scale.ends[sign > 0]) >= -slack
        if is_driven and abs(value - old) <= slack < sign * (new - old) and not is_at_end:
            yield f"{after.name}.{limit} has held {present}, and lets go of it"


def _faults(block: State, names: set[str]) -> Iterator[str]:
    """Yield the rules of the checks whose breach keeps a block out of service.

    Only the rules that concern these settings are tried, so that no others need be read.
    """
    if not names:
        return
    device = block.block.device
    quirks, channels = device.quirks, device.type.channels if device.type else {}
    if names.intersection(rules.MUST_BE_CHOSEN):
        yield from (f"{name} is not set" for name in rules.unset_choices(block))
    if "CHANNEL" in names and rules.channel_fault(block, channels):
        yield "it has no such channel"
    if "GAIN" in names and quirks.needs_gain and rules.has_zero_gain(block):
        yield "GAIN is 0"
    if "ALERT_KEY" in names and quirks.needs_alert_key and block.get("ALERT_KEY") == 0:
        yield "ALERT_KEY is 0"
    is_strict = not quirks.allows_direct_with_unequal_scales
    if names & {"L_TYPE", "XD_SCALE", "OUT_SCALE"} and is_strict and rules.unequal_direct_scales(block):
        yield "L_TYPE is Direct, and its two scales differ"
    for low, high, _ in rules.LIMIT_PAIRS:
        if names & {low, high} and rules.are_limits_inverted(block, low, high):
            yield f"{high} is not above {low}"
    for name in ("XD_SCALE", "OUT_SCALE", "PV_SCALE"):
        scale = block.scale(name) if name in names else None
        if scale and (not rules.has_span(scale) or (scale.span < 0 and quirks.needs_rising_scales)):
            yield f"{name} is {scale}"
    if names.intersection(rules.ALARM_LIMITS) and quirks.needs_ordered_alarm_limits:
        limits = {name: limit for name in rules.ALARM_LIMITS if math.isfinite(limit := block.number(name))}
        yield from (f"{low} is above {high}" for low, high in rules.disordered_limits(limits))
