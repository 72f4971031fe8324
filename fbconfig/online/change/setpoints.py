"""Brings setpoints and outputs through a change, so that each keeps its physical meaning."""

import logging
import math
from dataclasses import replace
from functools import partial

from fbconfig.library.values.values import to_text
from fbconfig.online.change import journal
from fbconfig.online.change.holding import Holding
from fbconfig.online.change.impact import Hold, may_track
from fbconfig.online.change.meaning import SAME, setpoint_for
from fbconfig.online.change.picture import State
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import patiently
from fbconfig.protocol.datatypes import Mode, Value, as_float, as_members
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.records import leading

_log = logging.getLogger(__name__)

_LAST_BITS = 2**-22
_TRACKED = 0.02
"""Of the span: a setpoint this near its measurement is there by tracking, and not by an operator."""


class Setpoints:
    """The part of a release that writes values. `Release` says when, and writes the modes."""

    def __init__(self, holding: Holding, notices: list[str]) -> None:
        self._holding, self._impact, self._picture = holding, holding.impact, holding.impact.picture
        self._notices = notices
        self.tracked: dict[LiveBlock, float] = {}
        """The setpoints to put back once they have stopped tracking, in their new scales."""
        self.doubted: set[LiveBlock] = set()
        """The valves that stay in Man, because an operator's entry has crossed the change."""

    def check_frozen(self, hold: Hold) -> None:
        """An operator who ends the tracking of a false measurement leaves the setpoint at that value."""
        block, noted = hold.block, self._holding.entries[hold.block].values.get("SP")
        target = block.target_mode()
        earlier = self._picture.entries.get(block)
        was_let_go = earlier is not None and not earlier.is_open and "SP" in earlier.values
        is_untouched = hold.mode is not None and block not in self._holding.taken
        is_operators = was_let_go or not (is_untouched or target == hold.meanwhile)
        if not (noted and is_operators) or leading(target) is Mode.OOS:
            return
        if not (hold.tracks or may_track(self._picture.now(block))):
            return
        if leading(target) in (Mode.Auto, Mode.Man) and self._has_tracked(block):
            self._write_value(hold, "SP", noted)
        elif not _is_near(block.read_float("SP.VALUE"), as_float(as_members(noted)["VALUE"])):
            self._doubt(hold, "may have taken its setpoint from a false measurement")

    def check_taken_over(self, hold: Hold) -> None:
        """Nothing tells which of its old and new settings the person who took a block over went by."""
        entry = self._picture.entries.get(hold.block)
        if entry and entry.is_taken_over:
            self._doubt(hold, "was taken over by someone while it was half written")

    def carry_over(self, hold: Hold) -> None:
        """Give a block its setpoint and output in the new scales, before anything runs again."""
        block, entry = hold.block, self._holding.entries[hold.block]
        wanted = {name: as_float(as_members(value)["VALUE"]) for name, value in entry.values.items()}
        wanted = {name: hold.lines.get(name, SAME)(value) for name, value in wanted.items()}
        if hold.tracks and "SP" in wanted:
            self.tracked[block] = wanted["SP"]
        names = [name for name in wanted if name in hold.lines or (name in entry.seen and name[:2] == "SP")]
        if not (names or hold.given):
            return
        mode = leading(block.target_mode())
        if mode not in (Mode.Man, Mode.OOS):
            if hold.lines and hold.meanwhile in (Mode.Man, Mode.OOS):
                self._doubt(hold, "was put in service before it had its setpoint")
            return
        carried = {}
        for name in (name for name in names if name not in hold.given and math.isfinite(wanted[name])):
            if name not in entry.seen or journal.is_unmoved(block, name, entry.seen[name]):
                carried[name] = self._within_limits(hold, name, wanted[name])
            elif not hold.lines.get(name, SAME).agrees(SAME, None) or self._is_cut(block, name):
                self._doubt(hold, f"was given another {name} while its scale or limits changed")
        self._write_operating(
            hold, {name: {"VALUE": value} for name, value in carried.items()} | {**hold.given}
        )

    def align(self, hold: Hold, valve: State) -> None:
        """An output block runs on its own setpoint until its cascade has closed."""
        setpoint, output = ("SP", "OUT") if valve.kind == "AO" else ("SP_D", "OUT_D")
        wanted = _limited(valve, setpoint, setpoint_for(valve, valve.number(f"{output}.VALUE")))
        scale = valve.scale("PV_SCALE")
        if abs(wanted - valve.number(f"{setpoint}.VALUE")) > (0.001 * abs(scale.span) if scale else 0):
            self._write_operating(hold, {setpoint: {"VALUE": wanted}})

    def undo_drift(self, hold: Hold, final: int) -> None:
        """Undo what tracking and the handshake did. What the plan gives holds only in the `final` mode."""
        block = hold.block
        target = block.target_mode()
        settable = {Mode.Auto: ("SP",), Mode.Man: ("SP", "OUT")}.get(leading(target), ())
        given = hold.given if target == final else {}
        values = {name: value for name, value in given.items() if name.startswith(settable)}
        noted = self._holding.entries[block].values.get("SP")
        if hold.tracks and noted and "SP" not in values and settable and self._has_tracked(block):
            setpoint = as_float(as_members(noted)["VALUE"])
            values["SP"] = {"VALUE": _limited(State(block, hold.name, {}), "SP", setpoint)}
        for name, value in values.items():
            number = as_members(value).get("VALUE")
            if number is not None and not _is_near(block.read_float(f"{name}.VALUE"), as_float(number)):
                self._holding.report(hold.block, f"{hold.name}.{name}")
                try:
                    _write_up_to_limit(block, name, value)
                except DeviceError as error:
                    text = to_text(block.parameter(name), value)
                    self._notices.append(f"{hold.name}.{name} moved, and is not back at {text}. {error}")

    def stand_by_again(self, hold: Hold) -> None:
        """Give an unselected controller in Man its output back, so that it does not bar the selected one."""
        block, wanted = hold.block, hold.stands_by
        if wanted is None or hold.given or leading(block.target_mode()) is not Mode.Man:
            return
        if not self._holding.left_manual:
            block.device.bus.wait_until(
                lambda: block.read_modes().actual == Mode.Man, self._holding.patience(block)
            )
        now = State(block, hold.name, {})
        output, selected = now.number("OUT.VALUE"), now.number("BKCAL_IN.VALUE")
        if _is_near(output, wanted):
            return
        was_selected = self._picture.now(block).number("BKCAL_IN.VALUE")
        is_passed_over = (wanted - selected) * (wanted - was_selected) > 0
        is_initialized = abs(output - selected) <= _TRACKED * abs(wanted - selected)
        if now.modes.actual == Mode.Man and is_passed_over and is_initialized and not self._impact.risks:
            self._holding.report(block, f"{hold.name}.OUT")
            self._write_value(hold, "OUT", {"VALUE": wanted})
        if not _is_near(output := block.read_float("OUT.VALUE"), wanted):
            self._notices.append(
                f"{hold.name} is in Man, and its output is now {output:g} in place of {wanted:g}. Check it."
            )

    def _is_cut(self, block: LiveBlock, name: str) -> bool:
        value = block.read_float(f"{name}.VALUE")
        return _limited(self._picture.after(block), name, value) != value

    def _within_limits(self, hold: Hold, name: str, value: float) -> float:
        after = self._picture.after(hold.block)
        limited = _limited(after, name, value)
        if name == "OUT" and after.kind == "AO" and (travel := after.scale("XD_SCALE")):
            return min(max(value, min(travel.ends)), max(travel.ends))
        if not math.isclose(limited, value, rel_tol=1e-4) and name == "SP" and not hold.block.type.is_output:
            self._notices.append(
                f"The setpoint of {hold.name} is {limited:g}, because {value:g} is beyond its limits."
            )
        return limited

    def _write_operating(self, hold: Hold, values: dict[str, Value]) -> None:
        block, entry = hold.block, self._holding.entries[hold.block]
        numbers = {n: as_float(as_members(v)["VALUE"]) for n, v in values.items() if "VALUE" in as_members(v)}
        seen = {
            name: [*old, *([numbers[name]] if name in numbers else [])] for name, old in entry.seen.items()
        }
        noted = replace(entry, seen=seen)
        if any(number not in entry.seen.get(name, [number]) for name, number in numbers.items()):
            journal.try_to_save({block: noted})
        self._holding.entries[block] = noted
        for name, value in values.items():
            if name in hold.given or not _is_near(block.read_float(f"{name}.VALUE"), numbers[name]):
                self._holding.report(hold.block, f"{hold.name}.{name}")
                self._write_value(hold, name, value)

    def _write_value(self, hold: Hold, name: str, value: Value) -> None:
        try:
            _write_up_to_limit(hold.block, name, value)
        except DeviceError as error:
            # A controller takes its output from the block after it anyway.
            if name in hold.given or name.startswith("SP") or hold.block.type.is_output:
                raise
            _log.info("The output of %s is left to its cascade: %s", hold.name, error)

    def _doubt(self, hold: Hold, why: str) -> None:
        """The operator's hand and the change have crossed, so the valves stay for a person to look at."""
        held = self._holding.stopped
        valves = [
            block for block in self._impact.zone([hold.block]) if block.type.is_output and block in held
        ]
        self._holding.left_manual.update(valves)
        self.doubted.update(valves)
        names = ", ".join(self._holding.holds[valve].name for valve in valves)
        self._notices.append(f"{hold.name} {why}. Check it{f': {names} is left in Man' if names else ''}.")

    def _has_tracked(self, block: LiveBlock) -> bool:
        span = abs(block.read_scale("PV_SCALE").span) if "PV_SCALE" in block.type.by_name else math.inf
        if block.type.kind == "RA":  # its scale need not be that of the ratio
            span = abs(block.read_float("PV.VALUE"))
        return abs(block.read_float("SP.VALUE") - block.read_float("PV.VALUE")) <= _TRACKED * span


def _is_near(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-9)


def _write_up_to_limit(block: LiveBlock, name: str, value: Value) -> None:
    """A limit may read a last bit wider than it is, so a value that is refused at it goes just inside."""
    try:
        patiently(partial(block.write, name, value))
    except DeviceError as error:
        members, state = as_members(value), State(block, block.name, {})
        if error.reason is not Refusal.EXCEEDS_LIMIT or "VALUE" not in members:
            raise
        number = as_float(members["VALUE"])
        ends = (("HI", -1), ("LO", 1))
        inward = sum(sign for end, sign in ends if _is_near(number, state.number(f"{name}_{end}_LIM")))
        if not inward:
            raise
        patiently(
            partial(block.write, name, {**members, "VALUE": number + inward * abs(number) * _LAST_BITS})
        )


def _limited(block: State, name: str, value: float) -> float:
    low, high = block.number(f"{name}_LO_LIM"), block.number(f"{name}_HI_LIM")
    return high if value > high else low if value < low else value
