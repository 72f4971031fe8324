"""One seeded sequence of changes, operator's actions and mishaps, and the promises that it holds them to."""

import os
import random
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from unittest.mock import patch

from fbconfig.design.error_gate import sound_schedule
from fbconfig.design.rules import Rules
from fbconfig.errors import FbconfigError, InputError, RefusedError
from fbconfig.online.change import journal
from fbconfig.online.change.effects import Consent, EffectKind, WouldMoveError
from fbconfig.online.change.executor import execute
from fbconfig.online.change.left_over import left_behind
from fbconfig.progress import Progress
from fbconfig.project.resolve import resolve
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator.traits import KIND, STRICT
from tests.support.plants import library
from tests.support.valves import jobs
from tests.support.valves.bus import Killed, in_turns
from tests.support.valves.designs import random_design
from tests.support.valves.edits import STRUCTURAL, Edit, random_edit
from tests.support.valves.operator import Operator
from tests.support.valves.world import Violation, World

STEPS = 2
_ATTEMPTS = 6
_CONSENTS = (Consent.LEAVE_MANUAL, Consent.ALLOW_MOVES)


class NeedlessRefusal(Violation):
    """A change that can be bumpless was refused, or said to move a valve."""


@dataclass
class Report:
    seed: int
    counts: Counter = field(default_factory=Counter)
    largest: float = 0.0
    log: list[str] = field(default_factory=list)
    failure: Exception | None = None

    def __str__(self):
        return "\n".join([f"Seed {self.seed}: {self.failure!r}", *(f"  {line}" for line in self.log)])


def run(seed):
    """Play a sequence in a folder of its own. The same seed gives the same report."""
    report, chance = Report(seed), random.Random(seed)
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.dict(os.environ, FBCONFIG_HOME=str(Path(folder, "home"))),
        in_turns(random.Random(seed)),
    ):
        try:
            _Sequence(chance, report).play()
        except Exception as error:
            report.failure = error
    return report


def _is_sound(design, schedule=None):
    try:
        sound_schedule(resolve(design.segment(schedule and schedule.saved()), library()), Rules(), Progress())
    except FbconfigError:
        return False
    return True


class _Sequence:
    def __init__(self, chance, report):
        self.chance, self.report, self.counts, self.log = chance, report, report.counts, report.log.append
        while not ((design := random_design(chance)).comes_to_rest and _is_sound(design)):
            pass
        self.piped = design
        traits = STRICT if chance.random() < 0.25 else KIND
        self.log("strict devices" if traits else "kind devices")
        self.counts["sequences on strict devices"] += bool(traits)
        self.world = World(design, design.without("B") if chance.random() < 0.15 else design, traits)
        self.operator = Operator(self.world, chance, self.log)
        self.is_intact = True
        """No loop has been upset, so the project and the devices agree, and nothing excuses a refusal."""

    def play(self):
        world, operator = self.world, self.operator
        for loop in world.design.loops.values():
            self.log(
                f"{loop.name}: {loop.shape}, {loop.period} ms, {[p.place[0] for p in loop.parts.values()]}"
            )
        world.start()
        self._probe()
        if world.design != self.piped:
            self._carry_through(jobs.download(world, Edit(self.piped, ("added_loop",))))
        for _ in range(STEPS):
            if world.live and self.chance.random() < 0.4 and operator.act(self.chance.choice(world.live)):
                self._rest()
            was_intact = self.is_intact
            self._step()
            if not was_intact:
                break
        self._probe()
        self.counts["operator's actions"] += operator.actions
        self.report.largest = world.largest

    def _probe(self):
        """A loop that only looks right at rest shows it when its setpoint changes."""
        for loop in self.world.live:
            self.operator.bring_up(loop)
        self._rest()

    def _rest(self):
        self.world.check_at_rest()
        self.operator.busy.clear()
        self.operator.crossed.clear()

    def _step(self):
        world, chance = self.world, self.chance
        if not world.live:
            self._carry_through(jobs.download(world, Edit(world.design)))
            return
        before = world.design, world.schedule
        job = None
        while job is None:
            job = self._procedure() if chance.random() < 0.22 else self._edit()
        result = self._carry_through(job)
        if result is None:
            return
        if job.is_part:
            self._carry_through(jobs.download(world, Edit(job.design, job.edits, job.upsets)), must_end=True)
        elif self.is_intact and getattr(result, "backup", "") and chance.random() < 0.25:
            self._carry_through(jobs.restore(world, result.backup, *before))

    def _procedure(self):
        try:
            return self.chance.choice(jobs.PROCEDURES)(
                self.world, self.chance.choice(self.world.live), self.chance
            )
        except IndexError:
            return None

    def _edit(self):
        world = self.world
        edit = random_edit(world.design, world.live, self.chance)
        if not edit.design.comes_to_rest:
            return None
        if "option" in edit.names and not all(map(self.operator.is_closed, world.live)):
            return None
        if STRUCTURAL & set(edit.names) and self.is_intact and not _is_sound(edit.design, world.schedule):
            return None
        return self.chance.choice(jobs.FOR_EDITS)(world, edit, self.chance)

    def _carry_through(self, job, must_end=False):
        """Try a job until it is done or rightly refused. Return its result, if it was done undisturbed."""
        world, chance = self.world, self.chance
        world.wanted, world.loose = job.design, set(job.upsets | job.doubts)
        self.consent = chance.choice(_CONSENTS) if chance.random() < 0.2 else Consent.NONE
        self.is_written, self.left = must_end, set()
        for attempt in range(_ATTEMPTS):
            if job.needs_in_auto and world.blocks(*job.needs_in_auto)[1].target != Mode.Auto:
                self._rest()
                return None
            state, result = self._attempt(job, mishaps=attempt < 2)
            if state == "done":
                self._finish(job)
                return result if not attempt or job.is_part else None
            if (
                state == "needs consent"
                and self.consent is Consent.NONE
                and (self.is_written or chance.random() < 0.6)
            ):
                self.consent = chance.choice(_CONSENTS)
            elif state in ("needs consent", "refused"):
                self._give_up(job)
                return None
            elif state == "cut short":
                self._after_mishap(job)
        raise Violation(f"The {job.path} does not come to an end")

    def _give_up(self, job):
        world = self.world
        if self.is_written:
            self._park(set(world.live))
        else:
            world.wanted, world.loose = world.design, set()
        self._rest()

    def _after_mishap(self, job):
        world = self.world
        if world.bus.is_last_write_in_doubt:
            # Only a look at the device tells whether a mode is still the change's, or the operator's again.
            left_behind(world.visit())
        if self.chance.random() < 0.25:
            self._operate(job)
        if taken_over := self.operator.crossed & set(world.live):
            # The journal gives up a block that someone else has worked on, so the loop is theirs to close.
            self.counts["valves left to the operator"] += len(taken_over - self.left)
            self.left |= taken_over
            world.loose |= taken_over
            self.is_intact = False
        world.plant.advance(15)
        world.check_ranges()
        self._check_journal()
        if job.path.startswith(("download", "restore")) and self.chance.random() < 0.6:
            return
        for attempt in range(_ATTEMPTS):
            if not journal.load(world.visit()):
                break
            state, _ = self._attempt(jobs.recover(job), mishaps=not attempt)
            if state in ("needs consent", "refused"):
                return
            self._check_journal()
        else:
            raise Violation("Recovering does not empty the journal")
        self._park(self.left)
        world.copy_options()
        self._rest()

    def _finish(self, job):
        world = self.world
        if job.is_part:
            world.copy_options()
        else:
            world.adopt()
        if self.is_intact and not job.upsets and (left := journal.load(world.visit())):
            raise Violation(f"The journal still has {[block.name for block in left]}")
        for loop in (job.upsets & set(world.live)) - self.left:
            if "reversed_action" in job.edits and not job.is_part and self.operator.is_closed(loop):
                self.operator.busy.discard(loop)
                self.operator.bring_up(loop)
                world.loose.discard(loop)
        self._rest()
        self._park(job.upsets | self.left)
        world.loose = set()

    def _park(self, loops):
        if loops := sorted(set(loops) & set(self.world.live)):
            self.world.settle()
        for loop in loops:
            self.world.park(loop)
            self.is_intact = False

    def _attempt(self, job, mishaps):
        world, bus = self.world, self.world.bus
        self.log(f"{job.path} {' '.join(job.edits)}, {self.consent.name}")
        writes, actions = bus.writes, self.operator.actions
        with bus.process():
            try:
                with bus.untimed():
                    change = job.plan(world.session())
                    change.require(self.consent)
                    effects = change.effects(self.consent)
            except (RefusedError, InputError) as error:
                return self._refused(job, error, bus.writes - writes), None
            if bus.writes != writes:
                raise Violation("Planning wrote to a device")
            self._read_plan(job, change, effects)
            progress = self._arrange(job, change) if mishaps else Progress()
            actions_at_yes = self.operator.actions
            try:
                result = execute(change, progress, self.consent)
            except (FbconfigError, Killed) as error:
                self.log(f"  after {bus.writes - writes} writes: {error!r}")
                self.is_written |= bus.writes != writes
                if not (bus.failure or progress.cancelled or self.operator.actions != actions):
                    if bus.writes == writes and isinstance(error, RefusedError):
                        return self._refused(job, error, 0), None
                    raise Violation(f"The {job.path} failed by itself: {error}") from error
                if "Nothing was written" in str(error) and bus.writes != writes:
                    raise Violation(f"It wrote, and says: {error}") from error
                self._note_left(str(error), actions_at_yes)
                return "cut short", None
        self.log(f"  done in {bus.writes - writes} writes {result.notices}")
        self.is_written |= bus.writes != writes
        self.counts["changes"] += 1
        self.counts[f"by {job.path.partition(' of ')[0]}"] += 1
        self._note_left(" ".join(result.notices), actions_at_yes)
        return "done", result

    def _refused(self, job, error, writes):
        self.log(f"  refused: {error}")
        self.counts["refusals"] += 1
        if writes:
            raise Violation("A refusal wrote to a device")
        if self.is_intact and not (job.upsets or job.doubts):
            raise NeedlessRefusal(str(error))
        return "needs consent" if isinstance(error, WouldMoveError) else "refused"

    def _read_plan(self, job, change, effects):
        """Excuse the valves that the plan names, and no others."""
        world = self.world
        moved = {effect.where: effect for effect in effects if effect.kind is EffectKind.MOVES}
        open_to_doubt = job.upsets | job.doubts
        for loop in () if job.is_trim else list(world.gauges):
            if effect := next(filter(None, map(moved.get, world.valve_tags(loop))), None):
                self.log(f"  {effect.message}")
                if loop in world.live and loop not in open_to_doubt and self.is_intact:
                    raise NeedlessRefusal(effect.message)
                self.counts["valves named as moving"] += 1
                world.excuse(loop)
                self.is_intact = False
        if change.risks and self.is_intact and not open_to_doubt:
            raise NeedlessRefusal(" ".join(change.risks))
        if self.consent is Consent.LEAVE_MANUAL and job.is_trim:
            held = {effect.where for effect in effects if "left in Man" in effect.text}
            self.left |= {loop for loop in world.live if held & {*world.valve_tags(loop)}}
            world.loose |= self.left
        if self.consent is Consent.LEAVE_MANUAL and change.risks:
            self.left |= open_to_doubt
        for loop in job.design.loops.keys() - world.design.loops.keys() - {"I"}:
            sketch = job.design.loops[loop]
            if (
                not (self.is_written or job.is_part)
                and self.consent is not Consent.LEAVE_MANUAL
                and sketch.parts[sketch.valve].tag not in moved
            ):
                raise Violation(f"The plan does not name the new valve of {loop}")

    def _note_left(self, words, actions):
        """Where the operator's entry crossed the change, the valve may stay in Man, if the user is told."""
        for loop in self.world.live:
            is_told = any(f"{tag} is left in Man" in words for tag in self.world.valve_tags(loop))
            if is_told and loop in self.operator.busy:
                self.counts["valves left to the operator"] += 1
                self.left.add(loop)
                self.world.loose.add(loop)

    def _arrange(self, job, change):
        """Have the operator act before the yes or during the work, and have the work end badly."""
        bus, chance, progress = self.world.bus, self.chance, Progress()
        writes = 4 + sum(map(len, change.writes.values())) + 6 * (not change.writes)

        def sometime(event):
            bus.plan(chance.randrange(writes), chance.choice((0, 0, 1, 2, 4, 8, 16)), event)

        def cancel():
            progress.cancel()
            return True

        def counted(name, event):
            self.log(f"  {name}")
            self.counts[name] += 1
            return event()

        if chance.random() < 0.15:
            self._operate(job, before_yes=not self.is_written)
        if chance.random() < 0.4:
            sometime(partial(self._operate, job))
        if chance.random() < 0.4:
            sometime(
                partial(
                    counted, *chance.choice((("cuts", bus.cut), ("kills", bus.kill), ("cancels", cancel)))
                )
            )
        return progress

    def _operate(self, job, before_yes=False):
        if not self.world.live:
            return True
        loop = self.chance.choice(self.world.live)
        # Whoever closes a loop after a change that upsets it has been warned.
        may_start = not job.is_trim and (before_yes or loop not in job.upsets | job.doubts | self.left)
        return self.operator.act(
            loop, modes="option" not in job.edits and job.path != "restore", may_start=may_start
        )

    def _check_journal(self):
        """Whatever is stopped, held or simulated against the operator's will must be in the journal."""
        world = self.world
        named = {(block.device.tag, block.slot) for block in journal.load(world.visit())}
        blocks = [(block, Mode.Auto) for device in world.plant.devices for block in device.transducers]
        for loop in set(world.live) - world.loose:
            pairs = (world.blocks(loop, role) for role in world.design.loops[loop].parts)
            blocks += [(own, twin.target) for own, twin in pairs if own]
        for block, target in blocks:
            switches = [
                block.raw[name]["ENABLE_DISABLE"] for name in ("SIMULATE", "SIMULATE_D") if name in block.raw
            ]
            if (block.target != target or 2 in switches) and (block.device.tag, block.type.slot) not in named:
                raise Violation(
                    f"{block.device.tag}.{block.type.slot} is left, and the journal does not name it"
                )
