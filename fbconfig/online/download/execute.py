"""The work of a download or a restore, in an order that is safe wherever it is cut."""

import logging
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from fbconfig.design.schedule.pins import with_schedule
from fbconfig.errors import CancelledError, FbconfigError, NoAnswerError, RefusedError
from fbconfig.online.change.change import Change
from fbconfig.online.change.executor import Run
from fbconfig.online.commissioning.link_masters import set_link_settings
from fbconfig.online.download import backup
from fbconfig.online.download.instantiate import write_action
from fbconfig.online.download.las.sending import send_las
from fbconfig.online.download.model import DevicePlan, LasStep, Outcome, Phase, Plan, Step
from fbconfig.online.download.shortcuts import note_download
from fbconfig.online.download.steps import periods
from fbconfig.online.download.verified_writes import verify, write_all, write_surely
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice, Memory, WrongModeError
from fbconfig.online.live.modes import with_message
from fbconfig.protocol.application import ActionKind
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.errors import DeviceError
from fbconfig.words import counted

_log = logging.getLogger(__name__)


def download_work(plan: Plan, run: Run) -> Outcome:
    """Write a plan. After a failure, planning and downloading again finishes the job."""
    if not (plan.writes or plan.change.resumed):
        return Outcome("The devices hold this already. Nothing needs writing.")
    run.bus.require(Capability.WRITE, *([Capability.DOMAINS] if any(s.data for s in plan.las) else []))
    try:
        return _Download(run, plan).write()
    finally:
        run.session.forget()


class _Download:
    def __init__(self, run: Run, plan: Plan) -> None:
        self.run, self.progress, self.schedule = run, run.progress, plan.schedule
        self.writes, self.saved, self._agreed = plan.written, "", plan
        self._read_back: dict[LiveDevice, Memory] = {}
        self._failed = threading.Event()
        self._lock = threading.Lock()
        self._is_committed = False
        """A stopped loop is half written, so finishing is safer than stopping."""
        self._adopt(plan)
        run.on_step = self._count

    def _adopt(self, plan: Plan) -> None:
        self.plan = plan
        self.busy = [device_plan for device_plan in plan.devices if device_plan.writes]
        self.refused: set[Step] = set()
        self.done = dict.fromkeys(plan.changes, 0)
        self.totals = {name: len(changes) + 1 for name, changes in plan.changes.items()}

    def write(self) -> Outcome:
        run = self.run
        try:
            self._save()
            run.way_on = "Download again to finish, or go back with `fbconfig recover`."
            self._stage(partial(self._steps, Phase.UNLOCK))
            self._try_modes()
            run.hold(self.saved, self._instantiate() if any(each.create for each in self.busy) else None)
            self._transfer()
        except FbconfigError as error:
            raise self._stopped_by(error) from None
        note_download(run.session, self.busy, self._read_back)
        run.stored.update(plan.device.device_id for plan in self.busy)
        for name, total in self.totals.items():
            self.progress.report(name, total, total, "verified")
        outcome = Outcome(
            f"{counted(self.writes, 'write')}, verified.", writes=self.writes, backup=self.saved
        )
        outcome.plan = self._agreed
        # So that running loops keep their starts after the next edit. The devices of `sim:` do not last.
        if self.schedule and not run.bus.is_make_believe:
            outcome.edit = partial(with_schedule, schedule=self.schedule)
        return outcome

    def _save(self) -> None:
        """The backup of a plan in whose place this one was offered holds more, so it stays the newest."""
        self.saved = str(backup.save(self.plan, self.run.bus))
        if self.plan.written:
            self.saved = backup.make_newest(self.plan.backup) or self.saved

    def _try_modes(self) -> None:
        """Learn of a wrong mode before a loop is stopped, and not when it is half written."""
        if self.plan.has_trials:
            self._stage(self._try)

    def _try(self, plan: DevicePlan) -> None:
        for step in plan.trials:
            self.progress.check()
            try:
                write_surely(
                    plan.device, replace(step, words=step.words._replace(new="the value that it has"))
                )
            except WrongModeError:
                raise
            except DeviceError as error:
                _log.info("A trial tells nothing of the mode: %s", error)

    def _transfer(self) -> None:
        self._stage(partial(self._steps, Phase.CLEAR))
        self._stage(partial(self._steps, Phase.CONNECT))
        for step in self.plan.link_settings:
            self._begin(step.device, "link settings")
            set_link_settings(step.master, step.settings)
            self.run.stored.add(step.device.device_id)
        self._together([partial(self._send_las, step) for step in self.plan.las])
        self.run.watch()
        self._stage(self._parameters)
        if self.progress.cancelled and self._is_committed:
            self.run.notices.append("It was finished although it was cancelled: a loop was half written.")
        self.run.release()
        self._stage(self._lock_up)

    def _stage(self, work: Callable[[DevicePlan], None]) -> None:
        self._together([partial(work, device_plan) for device_plan in self.busy])

    def _together(self, jobs: list[Callable[[], None]]) -> None:
        """When one device fails, the others stop at their next write."""
        failures: list[FbconfigError] = []

        def run(job: Callable[[], None]) -> None:
            try:
                job()
            except FbconfigError as error:
                failures.append(error)
                self._failed.set()

        each(jobs, run)
        if failures:
            raise failures[0]

    def _begin(self, device: LiveDevice, what: str, writes: int = 1, may_stop: bool = True) -> None:
        if may_stop and not self._is_committed:
            self.progress.check()
        if may_stop and self._failed.is_set():
            raise CancelledError("Another device failed.")
        with self._lock:
            self.writes += writes
        name, total = device.name, self.totals.setdefault(device.name, 1)
        self.done[name] = min(self.done.get(name, 0) + writes, total - 1)
        self.progress.report(name, self.done[name], total, what)

    def _count(self, block: LiveBlock, what: str) -> None:
        self._begin(block.device, what, may_stop=False)

    def _instantiate(self) -> Change[Outcome]:
        self._stage(self._create)
        assert self.plan.again
        agreed, again = self.plan, self.plan.again()
        new = {
            goal.name for plan in self.busy for goal in plan.goal.blocks.values() if goal.block in plan.create
        }
        if absent := [f"{p.device.name}.{block.slot}" for p in again.devices for block in p.create]:
            raise RefusedError(f"{', '.join(absent)} did not appear when it was instantiated.")
        if more := [name for name in again.stopped_blocks if name not in (*agreed.stopped_blocks, *new)]:
            raise RefusedError(f"With the new blocks in place, {', '.join(more)} would have to stop too.")
        self._adopt(again)
        return again.change

    def _create(self, plan: DevicePlan) -> None:
        device = plan.device
        for block in sorted(plan.create, key=lambda block: (len(block.slot), block.slot)):
            if not device.directory.actions.length:
                raise RefusedError(
                    f"{device.name} has no action object, so {block.slot} cannot be instantiated."
                )
            self._begin(device, f"instantiating {block.slot}")
            # Never repeated: the next plan shows whether it took effect.
            try:
                write_action(device, ActionKind.CREATE, block.type)
            except NoAnswerError as error:
                _log.info("%s may not be instantiated: %s", block.slot, error)

    def _write(self, plan: DevicePlan, step: Step) -> None:
        self._begin(plan.device, step.words.what, may_stop=step.phase is not Phase.LOCK)
        edits = (edit for slot, edit in plan.edits.items() if slot == step.slot or edit.upset)
        goals = plan.goal.blocks
        touched = {*(edit.block for edit in edits), *([goals[step.slot].block] if step.slot in goals else ())}
        self._is_committed |= self.run.has_stopped_a_loop and any(map(self.run.ran, touched))
        self.run.half_written |= touched
        try:
            write_surely(plan.device, step)
        except WrongModeError:
            with self._lock:
                self.writes -= 1
            raise

    def _steps(self, phase: Phase, plan: DevicePlan) -> None:
        steps = [step for step in plan.steps if step.phase is phase]
        refused = write_all(steps, partial(self._write, plan))
        if any(map(periods.is_period, steps)):
            periods.note_outcome(plan.device, steps, refused)
        for step in refused:
            self.refused.add(step)
            self.run.notices.append(
                f"{step.words.what} stays {step.words.old}: the device does not take {step.words.new}."
            )

    def _send_las(self, step: LasStep) -> None:
        self._begin(step.device, "LAS schedule", step.writes)
        send_las(step)

    def _parameters(self, plan: DevicePlan) -> None:
        self._steps(Phase.PARAMETERS, plan)
        self._begin(plan.device, "verifying", 0)
        steps = sorted(
            (s for s in (*plan.steps, *plan.rechecks) if s not in self.refused), key=lambda s: s.phase
        )
        steps = [step for step in steps if step.phase is not Phase.LOCK]
        self._read_back[plan.device] = verify(plan.device, steps, partial(self._write, plan))

    def _lock_up(self, plan: DevicePlan) -> None:
        self._steps(Phase.LOCK, plan)
        verify(
            plan.device, [step for step in plan.steps if step.phase is Phase.LOCK], partial(self._write, plan)
        )

    def _stopped_by(self, error: FbconfigError) -> FbconfigError:
        self._agreed.written, self._agreed.backup = self.writes, self.saved
        error.details = {"writes": self.writes, "verified": False}
        if self.writes:
            kept = f"Download again to finish, or go back with `fbconfig restore {self.saved}`."
            self.run.way_on = "`fbconfig recover` goes back too."
            return with_message(error, f"{error}\n{kept}")
        return error if "was written" in str(error) else with_message(error, f"{error} Nothing was written.")
