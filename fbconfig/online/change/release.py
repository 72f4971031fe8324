"""Puts back what a change has held, stopped or simulated: from the sensors down, and the valves last."""

import logging
import math
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from fbconfig.errors import FbconfigError, RefusedError
from fbconfig.library.values.values import to_raw, to_text
from fbconfig.online.change import journal
from fbconfig.online.change.edit import Upset
from fbconfig.online.change.holding import Holding, by_device
from fbconfig.online.change.impact import Hold, is_in_control
from fbconfig.online.change.meaning import SAME, setpoint_for
from fbconfig.online.change.picture import CONTROLLERS, State
from fbconfig.online.change.risks import has_fault_value, is_failed_input
from fbconfig.online.change.waiting import wait_until_steady
from fbconfig.online.live import audit
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import patiently
from fbconfig.online.live.modes import swap_target
from fbconfig.protocol.datatypes import Mode, Value, as_float, as_members
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.records import leading, mode_text

_log = logging.getLogger(__name__)

_SETTLING_SECONDS = 10
_LAST_BITS = 2**-22
_TRACKED = 0.02
"""Of the span: a setpoint this near its measurement is there by tracking, and not by an operator."""


class Release:
    """A block that cannot be reached does not keep the others from being put back."""

    def __init__(self, holding: Holding, unsafe: Collection[LiveBlock], is_done: bool) -> None:
        """What depends on an `unsafe` block stays as it is. Unless `is_done`, blocks get their old modes."""
        self._holding, self._impact, self._picture = holding, holding.impact, holding.impact.picture
        self._bus = self._picture.session.bus
        self._is_done, self._unsafe = is_done, {*unsafe, *self._impact.unfinished}
        self._kept: set[LiveBlock] = set()
        """The blocks that stay stopped or held, with their entries in the journal."""
        self._doubted: set[LiveBlock] = set()
        self._finals: dict[LiveBlock, int] = {}
        self._setpoints: dict[LiveBlock, float] = {}
        self.notices: list[str] = []
        self.errors: list[FbconfigError] = []

    def run(self) -> None:
        holding = self._holding
        holding.forget_cycles()
        holds = [hold for hold in holding.holds.values() if not self._picture.edit(hold.block).leaves]
        if Upset.FALSE_VALUES in self._impact.upsets.values() or self._picture.entries:
            self._stage(
                [hold for hold in holds if hold.tracks and not hold.lines], self._check_frozen_setpoint
            )
        self._undo()
        self._keep(self._unsafe)
        if self._is_done:
            self._stage(holds, self._carry_over)
            self._note_written()
        else:
            holds = [hold for hold in holds if hold.block in holding.taken or hold.tracks]
        for level in self._levels(holds):
            self._stage(level, self._put_back)
        self._settle([hold for hold in holds if hold.block in self._finals])
        self._close_journal()

    def _keep(self, blocks: Collection[LiveBlock]) -> None:
        self._kept |= {*blocks}
        if running := [
            block for block in blocks if self._picture.ran(block) or self._picture.now(block).runs
        ]:
            try:
                self._kept |= {*self._impact.zone(running)}
            except FbconfigError as error:
                _log.info("What depends on a block is not known, so all stays as it is: %s", error)
                self._kept |= {*self._holding.holds}

    def _stage(self, holds: Collection[Hold], work: Callable[[Hold], None]) -> None:
        failed: list[LiveBlock] = []

        def attempt(hold: Hold) -> None:
            if any(block.device.address == hold.block.device.address for block in failed):
                failed.append(hold.block)
            elif hold.block not in self._kept:
                try:
                    with audit.at_any_cost():
                        work(hold)
                except FbconfigError as error:
                    self.errors.append(error)
                    failed.append(hold.block)

        by_device(holds, attempt)
        self._keep(failed)

    def _check_frozen_setpoint(self, hold: Hold) -> None:
        """An operator who ends the tracking of a false measurement leaves the setpoint at that value."""
        block, noted = hold.block, self._holding.entries[hold.block].values.get("SP")
        target = block.target_mode()
        if not noted or target == hold.meanwhile or leading(target) not in (Mode.Auto, Mode.Man):
            return
        if self._has_tracked(block):
            self._write_value(hold, "SP", noted)
        elif not _is_near(block.read_float("SP.VALUE"), as_float(as_members(noted)["VALUE"])):
            self._doubt(hold, "may have taken its setpoint from a false measurement")

    def _undo(self) -> None:
        for block, entry in reversed(list(self._holding.entries.items())):
            for path, (meanwhile, back) in reversed(list(entry.undo.items())):
                parameter, member = block.find(path)
                try:
                    with audit.at_any_cost():
                        if journal.has_value(block, path, meanwhile):
                            self._holding.report(block, f"{block.name}.{path}")
                            patiently(
                                partial(block.write, path, to_raw(member or parameter, back, strict=False))
                            )
                    self._holding.note_undo(block, path, None)
                except FbconfigError as error:
                    self.errors.append(error)
                    self._unsafe.add(block)

    def _carry_over(self, hold: Hold) -> None:
        """Give a block its setpoint and output in the new scales, before anything runs again."""
        block, entry = hold.block, self._holding.entries[hold.block]
        wanted = {name: as_float(as_members(value)["VALUE"]) for name, value in entry.values.items()}
        wanted = {name: hold.lines.get(name, SAME)(value) for name, value in wanted.items()}
        if hold.tracks and "SP" in wanted:
            self._setpoints[block] = wanted["SP"]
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

    def _is_cut(self, block: LiveBlock, name: str) -> bool:
        value = block.read_float(f"{name}.VALUE")
        return _limited(self._picture.after(block), name, value) != value

    def _within_limits(self, hold: Hold, name: str, value: float) -> float:
        after = self._picture.after(hold.block)
        limited = _limited(after, name, value)
        if name == "OUT" and after.kind == "AO" and (travel := after.scale("XD_SCALE")):
            return min(max(value, min(travel.ends)), max(travel.ends))
        if not math.isclose(limited, value, rel_tol=1e-4) and name == "SP" and not hold.block.type.is_output:
            self.notices.append(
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
        valves = [b for b in self._impact.zone([hold.block]) if b.type.is_output and b in self._holding.holds]
        self._holding.left_manual.update(valves)
        self._doubted.update(valves)
        names = ", ".join(self._holding.holds[valve].name for valve in valves)
        self.notices.append(f"{hold.name} {why}. Check it{f': {names} is left in Man' if names else ''}.")

    def _note_written(self) -> None:
        holding = self._holding
        for block, entry in holding.entries.items():
            if block not in self._kept:
                hold = holding.holds.get(block)
                values = {"SP": {"VALUE": self._setpoints[block]}} if block in self._setpoints else {}
                target = self._final(hold) if hold else entry.stop
                change = entry.change if not self._kept else f"{entry.change}, written"
                holding.entries[block] = replace(
                    entry.after_writing(), target=target, values=values, change=change
                )
        if holding.is_journalled:
            journal.try_to_save(
                {b: e for b, e in holding.entries.items() if b in holding.holds or not self._kept}
            )

    def _final(self, hold: Hold) -> int:
        if not self._is_done and hold.block not in self._doubted:
            return hold.found
        if hold.block not in self._holding.left_manual or leading(hold.final) is Mode.OOS:
            return hold.final
        return self._steady_mode(hold)

    def _steady_mode(self, hold: Hold) -> int:
        permitted = self._picture.after(hold.block).modes.permitted & hold.block.type.modes
        steady = (Mode.Man, Mode.Auto) if hold.block.type.kind in ("AO", "DO") else ()
        return int(next((mode for mode in steady if mode & permitted), Mode.OOS))

    def _levels(self, holds: list[Hold]) -> list[list[Hold]]:
        """Resource and transducer blocks come first, and a block that resumes comes after its sources."""
        blocks = {hold.block for hold in holds}

        def depth(block: LiveBlock, behind: tuple[LiveBlock, ...] = ()) -> int:
            sources = (source for source in self._sources(block).values() if source not in (block, *behind))
            return max(
                (depth(source, (block, *behind)) + (source in blocks) for source in sources), default=0
            )

        def rank(hold: Hold) -> tuple[int, int]:
            if not hold.block.type.is_function_block:
                return 0, hold.block.type.kind != "RB"
            is_alone = len(blocks) == 1 or hold.block in self._kept or hold.block.type.is_output
            return 1 + hold.block.type.is_output, 0 if is_alone or hold.starts else depth(hold.block)

        ranks = {hold.block: rank(hold) for hold in holds}
        return [[hold for hold in holds if ranks[hold.block] == level] for level in sorted({*ranks.values()})]

    def _sources(self, block: LiveBlock) -> dict[str, LiveBlock]:
        wiring = self._picture.wires_after if self._is_done else self._picture.wires_now
        try:
            wires = wiring.into(block).values()
        except FbconfigError as error:
            _log.info("The inputs of %s are not known: %s", block.name, error)
            return {}
        return {wire.input: wire.source for wire in wires if wire.source and not wire.is_feedback}

    def _put_back(self, hold: Hold) -> None:
        block, final = hold.block, self._final(hold)
        if final == hold.meanwhile or (hold.mode and block not in self._holding.taken):
            self._finals[block] = final
            return
        self._holding.report(
            hold.block, f"{'releasing' if hold.meanwhile != Mode.OOS else 'starting'} {hold.name}"
        )
        expected = hold.meanwhile
        if self._picture.ran(block) and not hold.starts and block.target_mode() == expected:
            if block.type.is_output:
                expected, final = self._prepare_valve(hold, final)
            elif is_in_control(block, final):
                self._await_inputs(block)
        if (other := swap_target(block, expected, final)) is not None:
            if other != hold.found or self._is_done:
                self.notices.append(
                    f"{hold.name} stays in {mode_text(leading(other))}, where someone has put it."
                )
            if hold.tracks:
                self._finals[block] = other
            return
        if (held := block.target_mode()) != final and held == expected:
            raise RefusedError(f"{hold.name} took the target {mode_text(final)}, but does not keep it.")
        self._finals[block] = final
        self._note_put_back(hold, final)

    def _note_put_back(self, hold: Hold, final: int) -> None:
        """From now on, the mode that it was held in is an operator's choice. Its setpoint may still track."""
        entry = self._holding.entries[hold.block]
        values = {name: value for name, value in entry.values.items() if name == "SP" and hold.tracks}
        entry = replace(
            entry.after_writing(),
            stop=final,
            target=final,
            values=values,
            seen={},
            is_written=entry.is_written,
        )
        self._holding.entries[hold.block] = entry
        journal.try_to_save({hold.block: entry})

    def _await_inputs(self, block: LiveBlock) -> None:
        """Wait for the sources that were upset to give good and steady values again."""
        sources = self._sources(block) if block.type.is_function_block else {}
        for port, source in sources.items():
            if port not in block.type.by_name or self._is_down(source):
                continue
            if self._is_false(source):
                wait_until_steady(source, self._bus.sleep)
            feed = self._picture.feeds(block).get(port)
            was_good = not is_failed_input(self._picture.now(block).integer(f"{port}.STATUS"))
            if was_good or feed is None or self._picture.entries or source in self._holding.holds:
                self._bus.wait_until(partial(_is_usable, block, port), self._holding.patience(block))
        if block.type.kind in CONTROLLERS and any(map(self._is_false, sources.values())):
            wait_until_steady(block, self._bus.sleep)

    def _is_false(self, source: LiveBlock) -> bool:
        return self._impact.upsets.get(source) is Upset.FALSE_VALUES or source in self._picture.entries

    def _is_down(self, source: LiveBlock) -> bool:
        return self._impact.upsets.get(source) is Upset.END or leading(source.target_mode()) is Mode.OOS

    def _prepare_valve(self, hold: Hold, final: int) -> tuple[int, int]:
        """Return the target that the valve has after this, and the one that it may be given."""
        block, target, entry = hold.block, hold.meanwhile, self._holding.entries[hold.block]
        if target == Mode.Man and not all(journal.is_unmoved(block, *seen) for seen in entry.seen.items()):
            self.notices.append(f"{hold.name} stays in Man, because someone has moved it by hand.")
            return target, target
        state = State(block, hold.name, {})
        if is_in_control(block, final):
            steady = self._steady_mode(hold)
            if has_fault_value(state) and target == Mode.OOS and steady == Mode.Man:
                target = steady if swap_target(block, target, steady) is None else target
                self._holding.entries[block] = replace(entry, stop=target)
                journal.try_to_save({block: self._holding.entries[block]})
            self._await_upstream(block)
            if cause := self._would_trip(state):
                self.notices.append(f"{hold.name} is left in {mode_text(steady)}: {cause}, so it would trip.")
                return target, steady
        before = self._picture.before(block)
        is_own = leading(final) is Mode.Auto and before is not None and before.mode is Mode.Auto
        if block.type.kind in ("AO", "DO") and leading(final) is not Mode.Man and not (is_own or hold.given):
            self._align_setpoint(hold, state)
        return target, final

    def _await_upstream(self, valve: LiveBlock) -> None:
        """A controller's status shows at the valve only some cycles after its own input has come back."""
        upstream = [valve]
        for block in upstream:
            upstream += [source for source in self._sources(block).values() if source not in upstream]
        if any(block in self._impact.upsets or block in self._holding.holds for block in upstream[1:]):
            upstream = [block for block in upstream if self._impact.upsets.get(block) is not Upset.END]
            for block in reversed(upstream[1:]):
                if block not in self._finals and block.type.kind in CONTROLLERS and not self._is_down(block):
                    self._await_inputs(block)
            self._bus.sleep(2 * max(map(self._holding.cycle, upstream)))
        self._await_inputs(valve)

    def _would_trip(self, valve: State) -> str:
        ports = [port for port in self._picture.wires_after.into(valve.block) if valve.has(port)]
        failed = (
            [port for port in ports if not _is_usable(valve.block, port)] if has_fault_value(valve) else []
        )
        if not failed or self._picture.now(valve.block).modes.actual == Mode.LO:
            return ""
        if (
            valve.block in self._impact.risks
            and valve.block not in self._holding.left_manual
            and self._is_done
        ):
            return ""
        return f"its {failed[0]} is {valve.block.read_signal(failed[0]).status}"

    def _align_setpoint(self, hold: Hold, valve: State) -> None:
        """An output block runs on its own setpoint until its cascade has closed."""
        setpoint, output = ("SP", "OUT") if valve.kind == "AO" else ("SP_D", "OUT_D")
        wanted = _limited(valve, setpoint, setpoint_for(valve, valve.number(f"{output}.VALUE")))
        scale = valve.scale("PV_SCALE")
        if abs(wanted - valve.number(f"{setpoint}.VALUE")) > (0.001 * abs(scale.span) if scale else 0):
            self._write_operating(hold, {setpoint: {"VALUE": wanted}})

    def _settle(self, holds: list[Hold]) -> None:
        """Wait a little for the actual modes, then undo what the handshake did to setpoints and outputs."""
        waiting = {hold.block: hold for hold in holds if self._should_reach_target(hold)}
        actuals: dict[LiveBlock, Mode] = {}

        def look(hold: Hold) -> None:
            modes = hold.block.read_modes()
            actuals[hold.block] = modes.actual
            is_others = modes.target != self._finals[hold.block] and not hold.tracks
            if is_others or modes.actual == leading(modes.target):
                del waiting[hold.block]

        def have_settled() -> bool:
            self._stage(list(waiting.values()), look)
            return not waiting.keys() - self._kept

        if waiting and not self.errors:
            cycle = self._holding.cycle(next(iter(waiting)))
            seconds = 5 + 10 * cycle if self._setpoints else min(3 + 8 * cycle, _SETTLING_SECONDS)
            self._bus.wait_until(have_settled, seconds, poll=0.5)
        self._stage([hold for hold in holds if hold.tracks or hold.given], self._undo_drift)
        self.notices += (
            f"{hold.name} is still in {mode_text(actuals[block])}. If it stays so, ask `fbconfig why`."
            for block, hold in waiting.items()
            if block in actuals and self._is_done
        )

    def _should_reach_target(self, hold: Hold) -> bool:
        block, final = hold.block, self._finals[hold.block]
        if leading(final) is Mode.OOS or (final == hold.meanwhile and not hold.tracks):
            return False
        if self._holding.left_manual and block not in self._holding.left_manual:
            return False
        before = self._picture.before(block)
        return bool(hold.starts) or bool(
            before and before.runs and (before.entry or before.modes.actual == before.mode)
        )

    def _undo_drift(self, hold: Hold) -> None:
        block, final = hold.block, self._finals[hold.block]
        target = block.target_mode()
        settable = {Mode.Auto: ("SP",), Mode.Man: ("SP", "OUT")}.get(leading(target), ())
        given = hold.given if target == final == self._final(hold) else {}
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
                    self.notices.append(f"{hold.name}.{name} moved, and is not back at {text}. {error}")

    def _has_tracked(self, block: LiveBlock) -> bool:
        span = abs(block.read_scale("PV_SCALE").span) if "PV_SCALE" in block.type.by_name else math.inf
        return abs(block.read_float("SP.VALUE") - block.read_float("PV.VALUE")) <= _TRACKED * span

    def _close_journal(self) -> None:
        holding = self._holding
        is_open = {b for b, entry in holding.entries.items() if entry.undo or self._stays_stopped(b)}
        explaining = self._kept if is_open else set()
        for block, entry in holding.entries.items():
            if block not in is_open and block not in explaining:
                journal.close(entry.change, [block])

    def _stays_stopped(self, block: LiveBlock) -> bool:
        entry, hold = self._holding.entries[block], self._holding.holds.get(block)
        if entry.stop == entry.target or hold is None or block in self._finals:
            return False
        if hold.mode is None:
            return block in self._kept or not self._is_done
        return block in self._kept and block in self._holding.taken

    def left_text(self) -> str:
        """Say which blocks are left stopped, held or simulated, as the devices themselves tell it."""
        groups: dict[str, list[str]] = {}
        for block, entry in self._holding.entries.items():
            hold = self._holding.holds.get(block)
            for path in entry.undo:
                groups.setdefault("Left set", []).append(f"{block.name}.{path}")
            if hold and self._stays_stopped(block):
                try:
                    mode, doubt = leading(block.target_mode()), ""
                except FbconfigError as error:
                    _log.info("The mode of %s is not known: %s", hold.name, error)
                    mode, doubt = leading(entry.stop), ", as far as is known"
                if mode is leading(entry.stop):
                    words = "out of service" if mode is Mode.OOS else f"in {mode_text(mode)}"
                    groups.setdefault(f"Left {words}{doubt}", []).append(hold.name)
        return " ".join(f"{words}: {', '.join(sorted(names))}." for words, names in groups.items())


def _is_usable(block: LiveBlock, port: str) -> bool:
    return not is_failed_input(block.read_int(f"{port}.STATUS"))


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
