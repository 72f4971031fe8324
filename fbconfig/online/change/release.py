"""Puts back what a change has held, stopped or simulated: from the sensors down, and the valves last."""

import logging
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from fbconfig.errors import FbconfigError, RefusedError
from fbconfig.library.values.values import to_raw
from fbconfig.online.change import journal
from fbconfig.online.change.driving import drive_back
from fbconfig.online.change.edit import Upset
from fbconfig.online.change.holding import Holding, by_device
from fbconfig.online.change.impact import Hold, is_acting, is_in_control
from fbconfig.online.change.meaning import setpoint_for
from fbconfig.online.change.picture import CONTROLLERS, State
from fbconfig.online.change.risks import has_fault_value, is_failed_input
from fbconfig.online.change.setpoints import Setpoints
from fbconfig.online.change.waiting import memory_seconds, wait_until_steady
from fbconfig.online.live import audit
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import patiently
from fbconfig.online.live.modes import swap_target
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import leading, mode_text
from fbconfig.protocol.standard import IoOption

_log = logging.getLogger(__name__)

_SETTLING_SECONDS = 10
_LONGEST_MEMORY = 300
"""In seconds."""
_HANDSHAKE_CYCLES = 4
_AT_END = 0.01
_HOST_CYCLES = 3
"""For a value to reach a host, and for its answer to come back."""


class Release:
    """A block that cannot be reached does not keep the others from being put back."""

    def __init__(self, holding: Holding, unsafe: Collection[LiveBlock], is_done: bool) -> None:
        """What depends on an `unsafe` block stays as it is. Unless `is_done`, blocks get their old modes."""
        self._holding, self._impact, self._picture = holding, holding.impact, holding.impact.picture
        self._bus = self._picture.session.bus
        self._is_done, self._unsafe = is_done, {*unsafe, *self._impact.unfinished}
        self._kept: set[LiveBlock] = set()
        """The blocks that stay stopped or held, with their entries in the journal."""
        self._finals: dict[LiveBlock, int] = {}
        self.notices: list[str] = []
        self.errors: list[FbconfigError] = []
        self._setpoints = Setpoints(holding, self.notices)

    def run(self) -> None:
        holding = self._holding
        holding.forget_cycles()
        holds = [hold for hold in holding.holds.values() if not self._picture.edit(hold.block).leaves]
        if Upset.FALSE_VALUES in self._impact.upsets.values() or self._picture.entries:
            self._stage(
                [hold for hold in holds if is_acting(hold.block) and not hold.lines],
                self._setpoints.check_frozen,
            )
        self._drive_back()
        self._undo()
        self._keep(self._unsafe)
        if self._is_done:
            self._stage(holds, self._setpoints.check_taken_over)
            self._stage(holds, self._setpoints.carry_over)
            self._note_written()
        else:
            holds = [hold for hold in holds if hold.block in holding.taken or (hold.tracks and holding.taken)]
        for level in self._levels(holds):
            self._stage(level, self._put_back)
        self._settle([hold for hold in holds if hold.block in self._finals])
        self._stage(
            [h for h in holding.holds.values() if h.stands_by is not None], self._setpoints.stand_by_again
        )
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

    def _drive_back(self) -> None:
        for block in [block for block, entry in self._holding.entries.items() if entry.driven]:
            try:
                with audit.at_any_cost():
                    self.notices += drive_back(self._holding, block)
            except FbconfigError as error:
                self.errors.append(error)
                self._unsafe.add(block)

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

    def _note_written(self) -> None:
        holding, tracked = self._holding, self._setpoints.tracked
        for block, entry in holding.entries.items():
            if block not in self._kept:
                hold = holding.holds.get(block)
                values = {"SP": {"VALUE": tracked[block]}} if block in tracked else {}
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
        if not self._is_done and hold.block not in self._setpoints.doubted:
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
            if hold.block.type.is_output:
                return 2, self._is_parked(hold)
            is_alone = len(blocks) == 1 or hold.block in self._kept
            return 1, 0 if is_alone or hold.starts else depth(hold.block)

        ranks = {hold.block: rank(hold) for hold in holds}
        return [[hold for hold in holds if ranks[hold.block] == level] for level in sorted({*ranks.values()})]

    def _is_parked(self, hold: Hold) -> bool:
        """Tell whether a splitter's output rests at an end of its line, which fits many setpoints.

        A splitter may take its setpoint from the first valve that returns, so such a valve returns last.
        """
        block = hold.block
        splitter = None if hold.starts or block in self._kept else self._sources(block).get("CAS_IN")
        if splitter is None or splitter.type.kind != "OS":
            return False
        try:
            ends = self._picture.after(splitter).numbers("OUT_ARRAY") or []
            wire, valve = self._picture.wires_after.into(block).get("CAS_IN"), State(block, hold.name, {})
            value = setpoint_for(valve, valve.number("OUT.VALUE"))
        except FbconfigError as error:
            _log.info("The position of %s is not known: %s", hold.name, error)
            return False
        ends = ends[2:4] if wire and wire.output == "OUT_2" else ends[:2]
        return bool(ends) and not min(ends) + _AT_END < value < max(ends) - _AT_END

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
        entry = self._holding.entries[hold.block].let_go(final, hold.tracks)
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
            if _trips(state) and target == Mode.OOS and steady == Mode.Man:
                self._holding.entries[block] = replace(entry, or_stop=steady)
                journal.try_to_save({block: self._holding.entries[block]})
                target = steady if swap_target(block, target, steady) is None else target
                self._holding.entries[block] = replace(entry, stop=target)
                journal.try_to_save({block: self._holding.entries[block]})
            if (seconds := self._await_upstream(block)) > _LONGEST_MEMORY:
                cause = f"a dead time or lag before it shows this change for {seconds:.0f} s"
                self.notices.append(f"{hold.name} is left in {mode_text(steady)}: {cause}.")
                return target, steady
            if self._is_parked(hold):
                self._bus.sleep(_HANDSHAKE_CYCLES * self._holding.cycle(block))
            if cause := self._would_trip(state):
                self.notices.append(f"{hold.name} is left in {mode_text(steady)}: {cause}, so it would trip.")
                return target, steady
        before = self._picture.before(block)
        is_own = leading(final) is Mode.Auto and before is not None and before.mode is Mode.Auto
        if block.type.kind in ("AO", "DO") and leading(final) is not Mode.Man and not (is_own or hold.given):
            self._setpoints.align(hold, state)
        return target, final

    def _await_upstream(self, valve: LiveBlock) -> float:
        """A controller's status shows at the valve only some cycles after its own input has come back.

        Return for how long the blocks on the way remember the change. That is waited for, unless too long.
        """
        upstream, memory = [valve], 0.0
        for block in upstream:
            upstream += [source for source in self._sources(block).values() if source not in upstream]
        if any(block in self._impact.upsets or block in self._holding.holds for block in upstream[1:]):
            upstream = [block for block in upstream if self._impact.upsets.get(block) is not Upset.END]
            for block in reversed(upstream[1:]):
                if block not in self._finals and block.type.kind in CONTROLLERS and not self._is_down(block):
                    self._await_inputs(block)
            is_false = any(map(self._is_false, upstream[1:]))
            memory = sum(memory_seconds(block, is_false) for block in upstream[1:])
            self._bus.sleep(
                2 * max(map(self._holding.cycle, upstream)) + (memory <= _LONGEST_MEMORY and memory)
            )
        self._await_hosts(valve, upstream)
        self._await_inputs(valve)
        return memory

    def _await_hosts(self, valve: LiveBlock, upstream: Collection[LiveBlock]) -> None:
        """What reaches the valve through a host must be good again, and the host must have seen that."""
        picture = self._picture
        upsets = (block for block in self._impact.upsets if block not in upstream)
        for source in upsets:
            reached = picture.reach([source])
            wires = [wire for block in reached for wire in picture.hosts.out_of(block)]
            if not wires or valve not in reached or self._is_down(source):
                continue
            if self._is_false(source):
                wait_until_steady(source, self._bus.sleep)
            for block, output in {(wire.source, wire.output) for wire in wires if wire.source}:
                self._bus.wait_until(partial(_is_usable, block, output), self._holding.patience(block))
            self._bus.sleep(_HOST_CYCLES * max(map(self._holding.cycle, (source, valve))))

    def _would_trip(self, valve: State) -> str:
        ports = [port for port in self._picture.wires_after.into(valve.block) if valve.has(port)]
        failed = [port for port in ports if _trips(valve) and not _is_usable(valve.block, port)]
        if not failed or self._picture.now(valve.block).modes.actual == Mode.LO:
            return ""
        if (
            valve.block in self._impact.risks
            and valve.block not in self._holding.left_manual
            and self._is_done
        ):
            return ""
        return f"its {failed[0]} is {valve.block.read_signal(failed[0]).status}"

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
            seconds = 5 + 10 * cycle if self._setpoints.tracked else min(3 + 8 * cycle, _SETTLING_SECONDS)
            # A new loop needs its handshake, and asking any sooner only loads the bus.
            is_new = all(hold.starts for hold in waiting.values())
            self._bus.sleep(pause := min(_HANDSHAKE_CYCLES * cycle, seconds / 2) * is_new)
            self._bus.wait_until(have_settled, seconds - pause, poll=0.5)
        drifting = [hold for hold in holds if hold.tracks or hold.given]
        self._stage(drifting, lambda hold: self._setpoints.undo_drift(hold, self._final(hold)))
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

    def _close_journal(self) -> None:
        holding = self._holding
        is_open = {
            b for b, entry in holding.entries.items() if entry.undo or entry.driven or self._stays_stopped(b)
        }
        unfinished = () if self._is_done else self._picture.entries
        explaining = {*self._kept, *unfinished} if is_open else set()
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
            for path in (*entry.undo, *entry.driven):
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


def _trips(valve: State) -> bool:
    """Tell whether a valve's fault state does more than freeze it: it moves, or changes its target."""
    return has_fault_value(valve) or bool(valve.integer("IO_OPTS") & IoOption.MAN_ON_FAULT_STATE)


def _is_usable(block: LiveBlock, port: str) -> bool:
    return not is_failed_input(block.read_int(f"{port}.STATUS"))
