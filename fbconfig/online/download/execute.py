"""Carries out a plan, in an order that is safe wherever it is cut."""

import logging
import threading
from collections.abc import Callable
from functools import partial

from fbconfig.errors import CancelledError, FbconfigError, NoAnswerError, RefusedError
from fbconfig.online.change.access import power_notices
from fbconfig.online.download import backup
from fbconfig.online.download.instantiate import write_action
from fbconfig.online.download.las import send_las
from fbconfig.online.download.model import DevicePlan, LasStep, Outcome, Phase, Plan, Service, Step
from fbconfig.online.download.plan import refuse
from fbconfig.online.download.stopped_blocks import Servicing, moves_a_valve
from fbconfig.online.download.verified_writes import verify, write_all, write_surely
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice, patiently
from fbconfig.online.live.modes import with_message
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.protocol.application import ActionKind
from fbconfig.protocol.bus import Capability

_log = logging.getLogger(__name__)

__all__ = ["Outcome", "download"]


def download(session: Session, plan: Plan, progress: Progress | None = None) -> Outcome:
    """Raises what stopped it, with the blocks that are left out of service. Planning and downloading again
    then finishes the job."""
    if not plan.writes:
        return Outcome(0, True)
    session.bus.require(Capability.WRITE, *([Capability.DOMAINS] if any(s.data for s in plan.las) else []))
    try:
        return _Download(session, plan, progress or Progress()).run()
    finally:
        session.forget()


class _Download:
    def __init__(self, session: Session, plan: Plan, progress: Progress) -> None:
        self.bus, self.progress = session.bus, progress
        self.writes, self.saved = 0, ""
        self.notices: list[str] = []
        self._failed = threading.Event()
        self._lock = threading.Lock()
        self._adopt(plan)

    def _adopt(self, plan: Plan) -> None:
        self.plan, self.servicing = plan, Servicing(plan)
        self.busy = [device_plan for device_plan in plan.devices if device_plan.writes]
        self.touched: set[LiveBlock] = set()
        self.refused: set[Step] = set()
        self.done = dict.fromkeys(plan.changes, 0)
        self.totals = {name: len(changes) + 1 for name, changes in plan.changes.items()}

    def run(self) -> Outcome:
        try:
            self._stage(self._check_unchanged)
            self.saved = str(backup.save(self.plan, self.bus))
            self._stage(partial(self._steps, Phase.UNLOCK))
            if any(device_plan.create for device_plan in self.busy):
                self._instantiate()
            self._transfer()
        except FbconfigError as error:
            raise self._stopped_by(error) from None
        self.notices += power_notices(plan.device.device_id for plan in self.busy)
        for name, total in self.totals.items():
            self.progress.report(name, total, total, "verified")
        return Outcome(self.writes + self.servicing.extra_writes, True, tuple(self.notices), self.saved)

    def _transfer(self) -> None:
        each(self.plan.devices, self.servicing.note_operating_values)
        self._stage(partial(self._stop, moves_a_valve))
        self._stage(partial(self._stop, lambda service: not moves_a_valve(service)))
        self._stage(partial(self._steps, Phase.CLEAR))
        self._stage(partial(self._steps, Phase.CONNECT))
        self._together([partial(self._send_las, step) for step in self.plan.las])
        self._stage(self._parameters)
        # From here on, finishing is safer than stopping.
        self._stage(partial(self._start, lambda service: not moves_a_valve(service)))
        self._stage(partial(self._start, moves_a_valve))
        self.notices += self.servicing.settle(self.bus)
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
        if may_stop:
            self.progress.check()
            if self._failed.is_set():
                raise CancelledError("Another device failed.")
        with self._lock:
            self.writes += writes
        name = device.name
        self.done[name] = min(self.done[name] + writes, self.totals[name] - 1)
        self.progress.report(name, self.done[name], self.totals[name], what)

    def _check_unchanged(self, plan: DevicePlan) -> None:
        """The user may have looked at the plan for a long time."""
        device, goals = plan.device, plan.goal.blocks
        changed = (
            [] if patiently(lambda: self.bus.identify(device.address)) == device.identity else [device.name]
        )
        slots = {step.slot for step in plan.steps} & plan.revisions.keys()
        changed += [
            goals[slot].name for slot in slots if goals[slot].block.read("ST_REV") != plan.revisions[slot]
        ]
        changed += [s.goal.name for s in plan.services if s.block.target_mode() != s.found]
        refuse([f"{name} has changed since the plan was made." for name in dict.fromkeys(changed)])

    def _instantiate(self) -> None:
        self._stage(self._create)
        assert self.plan.again
        agreed, again = self.plan, self.plan.again()
        new = {block.slot + block.device.name for plan in self.busy for block in plan.create}
        stopped = [s for s in again.services if s.stop and s.block.slot + s.block.device.name not in new]
        if absent := [f"{p.device.name}.{block.slot}" for p in again.devices for block in p.create]:
            raise RefusedError(f"{', '.join(absent)} did not appear when it was instantiated.")
        if more := [s.goal.name for s in stopped if s.goal.name not in agreed.stopped_blocks]:
            raise RefusedError(f"With the new blocks in place, {', '.join(more)} would have to stop too.")
        self._adopt(again)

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

    def _stop(self, chosen: Callable[[Service], bool], plan: DevicePlan) -> None:
        for service in reversed(plan.services):
            if service.stop and chosen(service):
                self._begin(plan.device, f"stopping {service.goal.name}")
                self.servicing.stop(service)

    def _write(self, plan: DevicePlan, step: Step) -> None:
        self._begin(plan.device, step.words.what, may_stop=step.phase is not Phase.LOCK)
        goals = plan.goal.blocks
        self.touched |= {goals[step.slot].block} if step.slot in goals else set()
        write_surely(plan.device, step)

    def _steps(self, phase: Phase, plan: DevicePlan) -> None:
        for step in write_all(
            [step for step in plan.steps if step.phase is phase], partial(self._write, plan)
        ):
            self.refused.add(step)
            self.notices.append(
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
        verify(
            plan.device, [step for step in steps if step.phase is not Phase.LOCK], partial(self._write, plan)
        )

    def _start(self, chosen: Callable[[Service], bool], plan: DevicePlan) -> None:
        for service in filter(chosen, plan.services):
            writes = len(service.values) + (service.final is not None)
            self._begin(plan.device, f"starting {service.goal.name}", writes, may_stop=False)
            self.servicing.start(service)

    def _lock_up(self, plan: DevicePlan) -> None:
        self._steps(Phase.LOCK, plan)
        verify(
            plan.device, [step for step in plan.steps if step.phase is Phase.LOCK], partial(self._write, plan)
        )

    def _stopped_by(self, error: FbconfigError) -> FbconfigError:
        error.details = {"writes": self.writes, "verified": False}
        if not self.writes:
            said = str(error)
            return with_message(error, said if "was written" in said else f"{said} Nothing was written.")
        self.servicing.put_back_untouched(self.touched)
        return with_message(
            error,
            f"{error}\n{self.servicing.left_stopped()} Download again to finish, "
            f"or go back with `fbconfig restore {self.saved}`.",
        )
