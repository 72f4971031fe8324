"""Work on one segment's bus."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any, Self

from fbconfig.api.arguments import checked, several
from fbconfig.api.project import Project, one_segment
from fbconfig.api.results import Commissioning, Difference, Download, Merge, Method, MethodRun, Node, Record
from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.library.values.values import with_typed_units
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import execute_unasked, keeper_of
from fbconfig.online.change.left_over import left_behind
from fbconfig.online.change.writes import plan_located, plan_writes
from fbconfig.online.commissioning.commission import plan_commission
from fbconfig.online.commissioning.plan import Request
from fbconfig.online.download.compare import compare
from fbconfig.online.download.plan import DownloadOptions, Scope, plan_download
from fbconfig.online.download.recover import plan_recovery
from fbconfig.online.live.connect import connect as connect_bus
from fbconfig.online.live.live_list import scan
from fbconfig.online.live.live_match import Match, match
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.bench.running import plan_run_block, plan_undo_run
from fbconfig.online.maintenance.bench.stroke import TIMEOUT, TOLERANCE, plan_stroke
from fbconfig.online.maintenance.trim import plan_trim
from fbconfig.online.maintenance.trim_methods import TrimKind
from fbconfig.online.methods.dialogue import Answers
from fbconfig.online.methods.offer import offers
from fbconfig.online.methods.plan import plan_method
from fbconfig.online.upload.upload import upload
from fbconfig.project import edits
from fbconfig.project.bus_options import BusOptions
from fbconfig.project.diff import diff
from fbconfig.project.opened import OpenProject
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.bus import Capability

_log = logging.getLogger(__name__)


def _types(resolved: ResolvedSegment) -> dict[str, str]:
    return {device.tag: device.type for device in resolved.segment.devices}


def _notices(change: Change[Result], result: Result) -> list[str]:
    return [*change.warnings, *result.notices, *filter(None, [result.unsaved])]


def _node(found: Match) -> Node:
    node, planned = found.node, found.planned.device.tag if found.planned else ""
    if node is None:
        return Node(None, "", "", "", None, planned, found.standing.value, found.detail)
    identity = node.address, node.tag, node.device_id, node.model, node.revision
    return Node(*identity, planned, found.standing.value, found.detail)


def _changes(change: Change[Result]) -> list[str]:
    return [f"{what}: {old} -> {new}" for words in change.writes.values() for what, old, new in words]


class Connection:
    """One segment's bus. Made by `connect`; use it in a `with`, or close it."""

    def __init__(self, session: Session, opened: OpenProject | None) -> None:
        self._connected, self._opened = session, opened

    @property
    def _session(self) -> Session:
        """It follows the project, which may have been edited since the last call."""
        session, opened, old = self._connected, self._opened, self._connected.segment
        if opened and old:
            is_same = edits.find_segment(opened.project, old.segment.name) is old.segment
            if not is_same or session.library is not opened.library:
                new = opened.one_segment(old.segment.name)
                if _types(new) != _types(old) or session.library is not opened.library:
                    session.forget()
                session.segment, session.library = new, opened.library
        return session

    @checked
    def read(self, name: str) -> Any:
        """Read `BLOCK.PARAMETER` or `BLOCK.PARAMETER.MEMBER`."""
        return self._session.read(name)

    @checked
    def write(self, name: str, value: Any, *, leave_manual: bool = False, allow_moves: bool = False) -> None:
        """Write a value, with the mode changes that it needs, which are undone after it. It does not ask.

        A write that cannot be bumpless raises WouldMoveError, unless one of the two options is given.
        """
        session = self._session
        session.bus.require(Capability.WRITE)
        place = session.locate(name)
        change = plan_writes(session, [plan_located(place, with_typed_units(place.part, value))])
        for notice in execute_unasked(change, consent=Consent.of(leave_manual, allow_moves)).notices:
            _log.info("%s", notice)

    def left_behind(self) -> list[str]:
        """Say what interrupted changes have left held, stopped or simulated on this bus."""
        return left_behind(self._session)

    @checked
    def recover(self, *, leave_manual: bool = False, allow_moves: bool = False) -> list[str]:
        """Undo what `left_behind` names, and return the notices."""
        return execute_unasked(
            plan_recovery(self._session), consent=Consent.of(leave_manual, allow_moves)
        ).notices

    @checked
    def download(
        self,
        *,
        dry_run: bool = False,
        devices: Sequence[str] = (),
        loops: Sequence[str] = (),
        blocks: Sequence[str] = (),
        calibration: bool = False,
        provisional_las: bool = False,
        leave_manual: bool = False,
        allow_moves: bool = False,
        carry: Sequence[str] = (),
    ) -> Download:
        """Download as `fbconfig download --yes` does.

        With no devices, loops or blocks named, it takes the whole segment.
        """
        opened, resolved = self._project()
        scope = Scope(*map(several, (devices, loops, blocks)))
        options = DownloadOptions(calibration, provisional_las, carried=several(carry))
        plan = plan_download(self._session, resolved, Rules.of(opened.project), scope, options)
        consent = Consent.of(leave_manual, allow_moves)
        plan.change.require(consent)
        effects = plan.change.effects(consent)
        if dry_run:
            return Download(0, False, _changes(plan.change), plan.notices, effects)
        try:
            outcome = execute_unasked(plan.change, consent=consent, keep=keeper_of(opened))
        finally:
            self._session.forget()
        made = (outcome.plan or plan).change
        notices = _notices(made, outcome)
        return Download(outcome.writes, outcome.verified, _changes(made), notices, made.effects(consent))

    @checked
    def run_block(self, block: str, *, channel: int | None = None, allow_moves: bool = False) -> list[str]:
        """Schedule a block alone and start it, until `undo_run_block`. Return the notices."""
        change = plan_run_block(self._session, block, channel)
        return [*change.warnings, *execute_unasked(change, consent=Consent.of(False, allow_moves)).notices]

    @checked
    def undo_run_block(self, block: str) -> list[str]:
        """Stop a block that `run_block` has started, and put its device back as found. Return the notices."""
        return execute_unasked(plan_undo_run(self._session, block)).notices

    @checked
    def stroke(
        self,
        block: str,
        steps: Sequence[float] | None = None,
        *,
        tolerance: float = TOLERANCE,
        timeout: float = TIMEOUT,
        channel: int | None = None,
        who: str = "",
        allow_moves: bool = False,
    ) -> Record:
        """Stroke a valve as `fbconfig stroke --yes` does. One in a loop needs `allow_moves`."""
        change = plan_stroke(self._session, block, steps, tolerance, timeout, channel=channel, who=who)
        return self._recorded(change, allow_moves)

    @checked
    def trim(
        self,
        device: str,
        kind: str,
        value: float | None = None,
        *,
        who: str = "",
        where: str = "",
        large: bool = False,
        allow_moves: bool = False,
    ) -> Record:
        """Trim a sensor as `fbconfig trim --yes` does. `kind` is `zero`, `lower`, `upper` or `reset`."""
        kinds = {each.value: each for each in TrimKind}
        if kind not in kinds:
            raise InputError(f'"{kind}" is no kind of trim. Choose from {", ".join(kinds)}.')
        change = plan_trim(self._session, device, kinds[kind], value, who=who, where=where, large=large)
        return self._recorded(change, allow_moves)

    def _recorded(self, change: Change[Result], allow_moves: bool) -> Record:
        result = execute_unasked(change, consent=Consent.of(False, allow_moves), keep=keeper_of(self._opened))
        assert result.record is not None
        return Record(**vars(result.record), notices=_notices(change, result))

    def scan(self) -> list[Node]:
        """Read the live list, beside the project's devices if there is a project."""
        session = self._session
        session.forget_if_stale()
        return [_node(each) for each in match(session.segment, scan(session))]

    @checked
    def commission(
        self,
        assign: Mapping[str, str] | None = None,
        *,
        devices: Sequence[str] = (),
        dry_run: bool = False,
        leave_manual: bool = False,
        allow_moves: bool = False,
    ) -> Commissioning:
        """Give the devices their tags and addresses, as `fbconfig commission --yes` does.

        `assign` gives device ids by tag. It does what it can, and lists the rest under `problems`.
        """
        (opened, resolved), consent = self._project(), Consent.of(leave_manual, allow_moves)
        plan = plan_commission(self._session, resolved, Request.of(assign or {}, several(devices)))
        plan.change.require(consent)
        notices, effects = [*plan.stops, *plan.handover], plan.change.effects(consent)
        if dry_run:
            return Commissioning({}, list(plan.change.steps), plan.problems, notices, effects)
        try:
            done = execute_unasked(plan.change, consent=consent, keep=keeper_of(opened))
        finally:
            self._connected.forget()
        ids = {tag: node.device_id for tag, node in done.devices.items()}
        problems = [*done.problems, *filter(None, [done.unsaved])]
        return Commissioning(ids, done.steps, problems, [*notices, *done.notices], effects)

    @checked
    def upload(
        self,
        project: Project | None = None,
        *,
        segment: str | None = None,
        calibration: bool = False,
        dry_run: bool = False,
    ) -> Merge:
        """Read the running segment into a project, by default the connection's own. The devices win."""
        opened, own = project._opened if project else self._project()[0], self._session.segment
        name = segment or (own.segment.name if own and opened is self._opened else None)
        name = opened.upload_target(name, "its name")
        uploaded = upload(
            Session(self._connected.bus, opened.library), opened.project, name, None, calibration
        )
        merge = Merge._of(diff(opened.project, uploaded.project, opened.library), uploaded.notes)
        if not dry_run:
            opened.edit(uploaded.project)
        return merge

    @checked
    def methods(self, block: str) -> list[Method]:
        """List the methods of a block's description."""
        found = offers(self._session.block(block))
        return [Method(method.name, method.title, method.help, refusal) for method, refusal in found]

    @checked
    def run_method(
        self,
        block: str,
        name: str,
        answers: Sequence[str | float] = (),
        *,
        who: str = "",
        dry_run: bool = False,
        leave_manual: bool = False,
        allow_moves: bool = False,
    ) -> MethodRun:
        """Run a method as `fbconfig method --yes` does. A missing or unfit answer aborts it."""
        session, consent = self._session, Consent.of(leave_manual, allow_moves)
        dialogue = Answers(map(str, [answers] if isinstance(answers, str) else answers))
        change = plan_method(session, session.block(block), name, dialogue, who)
        change.require(consent)
        effects = change.effects(consent)
        if dry_run:
            return MethodRun(False, " ".join(change.steps), [], list(change.warnings), effects)
        result = execute_unasked(change, consent=consent, keep=keeper_of(self._opened))
        notices = _notices(change, result)
        if dialogue.left:
            notices.append(f"These answers were not used: {', '.join(dialogue.left)}.")
        record = Record(**vars(result.record)) if result.record else None
        return MethodRun(result.passed, result.text, list(result.outcome.shown), notices, effects, record)

    def compare(self) -> list[Difference]:
        opened, resolved = self._project()
        differences = compare(self._session, resolved, Rules.of(opened.project))
        return [Difference(each.where, each.project, each.device) for each in differences]

    @checked
    def sleep(self, seconds: float) -> None:
        """Wait on the bus's clock. On `sim:` the process moves on by that much at once."""
        self._session.bus.sleep(seconds)

    def close(self) -> None:
        self._connected.bus.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _project(self) -> tuple[OpenProject, ResolvedSegment]:
        if self._opened is None or self._session.segment is None:
            raise InputError("This needs a project. Give one to connect().")
        return self._opened, self._session.segment


@checked
def connect(
    bus: str, project: Project | None = None, *, segment: str | None = None, visitor: bool = False
) -> Connection:
    """Open a bus by its URL, as for `--bus`.

    A project of several segments needs `segment`. A visitor only reads.
    """
    opened = project._opened if project else None
    resolved = one_segment(opened, segment) if opened else None
    library = opened.library if opened else Library()
    session = Session(connect_bus(bus, BusOptions(resolved, visitor)), library, resolved)
    if left := left_behind(session):
        _log.warning("An interrupted change has left this: %s Undo it with recover().", " ".join(left))
    return Connection(session, opened)
