"""The public API, for scripts. What is named in `__all__` stays as it is in every later release.

Values are as in a project file: numbers, texts, a choice's name, a list of bit names, a dict of members.
"""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from fbconfig.design.checks import check_project
from fbconfig.design.rules import Rules
from fbconfig.errors import BusError, FbconfigError, InputError, RefusedError
from fbconfig.library.store.library import Library
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.effects import Consent, Effect, WouldMoveError
from fbconfig.online.change.executor import execute_unasked, keeper_of
from fbconfig.online.change.left_over import left_behind
from fbconfig.online.change.writes import plan_write, plan_writes
from fbconfig.online.download.compare import compare
from fbconfig.online.download.plan import DownloadOptions, Scope, plan_download
from fbconfig.online.download.recover import plan_recovery
from fbconfig.online.live.connect import connect as connect_bus
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.bench.running import plan_run_block, plan_undo_run
from fbconfig.online.maintenance.bench.stroke import TIMEOUT, TOLERANCE, plan_stroke
from fbconfig.online.maintenance.trim import plan_trim
from fbconfig.online.maintenance.trim_methods import TrimKind
from fbconfig.project import edits, record_folder
from fbconfig.project.bus_options import BusOptions
from fbconfig.project.model import WorkRecord
from fbconfig.project.opened import OpenProject
from fbconfig.project.opened import open_project as open_stored
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.report.certificate import build_certificate

_log = logging.getLogger(__name__)

__all__ = [
    "BusError",
    "Connection",
    "Difference",
    "Download",
    "Effect",
    "FbconfigError",
    "Finding",
    "InputError",
    "Project",
    "Record",
    "RefusedError",
    "WouldMoveError",
    "connect",
    "open_project",
    "records",
]


@dataclass(frozen=True)
class Finding:
    severity: str
    """`error` or `warning`."""
    code: str
    where: str
    message: str


@dataclass(frozen=True)
class Difference:
    where: str
    project: Any
    device: Any


@dataclass(frozen=True)
class Download:
    writes: int
    verified: bool
    changes: list[str]
    """The plan, in words."""
    notices: list[str]
    effects: list[Effect] = field(default_factory=list)
    """What it does to the process."""


@dataclass(frozen=True)
class Record:
    """The record of a piece of work on a device."""

    kind: str
    tag: str
    when: str
    who: str
    result: str
    details: Mapping[str, Any]
    notices: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return self.result == "passed"

    def certificate(self) -> str:
        """Return its certificate, as one HTML page."""
        from fbconfig.report.html import render_html

        stored = WorkRecord(self.kind, self.tag, self.when, self.who, self.result, self.details)
        return render_html(build_certificate(stored))


class Project:
    """Made by `open_project`."""

    def __init__(self, opened: OpenProject) -> None:
        self._opened = opened

    @property
    def name(self) -> str:
        return self._opened.project.name

    @property
    def segments(self) -> list[str]:
        """List the segments' names."""
        return [segment.name for segment in self._opened.project.segments]

    def check(self) -> list[Finding]:
        """List what breaks the design rules, less the warnings that are waived."""
        findings = check_project(self._opened.project, self._opened.library)
        return [Finding(f.severity.value, f.code, f.where, f.message) for f in findings if not f.waived]

    def run_by(self, segment: str | None = None) -> str:
        """Name the other host that runs a segment, or return an empty text if the project does."""
        return self._opened.one_segment(segment).segment.run_by

    def take_over(self, segment: str | None = None) -> None:
        """Take a segment over from another host, and save the project."""
        taken = edits.take_over(self._opened.one_segment(segment).segment)
        self._opened.save(edits.with_segment(self._opened.project, taken))

    def hand_over(self, host: str, segment: str | None = None) -> None:
        """Mark a segment as run by another host, and save the project."""
        marked = edits.hand_over(self._opened.one_segment(segment).segment, host)
        self._opened.save(edits.with_segment(self._opened.project, marked))


def _changes(change: Change[Result]) -> list[str]:
    return [f"{what}: {old} -> {new}" for words in change.writes.values() for what, old, new in words]


class Connection:
    """One segment's bus. Made by `connect`; use it in a `with`, or close it."""

    def __init__(self, session: Session, opened: OpenProject | None) -> None:
        self._connected, self._opened = session, opened

    @property
    def _session(self) -> Session:
        """It follows the project's mark, which `hand_over` and `take_over` may have changed meanwhile."""
        session, resolved = self._connected, self._connected.segment
        if self._opened and resolved:
            run_by = edits.find_segment(self._opened.project, resolved.segment.name).run_by
            if run_by != resolved.segment.run_by:
                session.segment = replace(resolved, segment=replace(resolved.segment, run_by=run_by))
        return session

    def read(self, name: str) -> Any:
        """Read `BLOCK.PARAMETER` or `BLOCK.PARAMETER.MEMBER`."""
        return self._session.read(name)

    def write(self, name: str, value: Any, *, leave_manual: bool = False, allow_moves: bool = False) -> None:
        """Write a value, with the mode changes that it needs, which are undone after it. It does not ask.

        A write that cannot be bumpless raises WouldMoveError, unless one of the two options is given.
        """
        change = plan_writes(self._session, [plan_write(self._session, name, value)])
        for notice in execute_unasked(change, consent=Consent.of(leave_manual, allow_moves)).notices:
            _log.info("%s", notice)

    def left_behind(self) -> list[str]:
        """Say what interrupted changes have left held, stopped or simulated on this bus."""
        return left_behind(self._session)

    def recover(self, *, leave_manual: bool = False, allow_moves: bool = False) -> list[str]:
        """Undo what `left_behind` names, and return the notices."""
        return execute_unasked(
            plan_recovery(self._session), consent=Consent.of(leave_manual, allow_moves)
        ).notices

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
        scope = Scope(
            *((names,) if isinstance(names, str) else tuple(names) for names in (devices, loops, blocks))
        )
        options = DownloadOptions(
            calibration, provisional_las, carried=(carry,) if isinstance(carry, str) else tuple(carry)
        )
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
        notices = [*made.warnings, *outcome.notices, *filter(None, [outcome.unsaved])]
        return Download(outcome.writes, outcome.verified, _changes(made), notices, made.effects(consent))

    def run_block(self, block: str, *, channel: int | None = None, allow_moves: bool = False) -> list[str]:
        """Schedule a block alone and start it, until `undo_run_block`. Return the notices."""
        change = plan_run_block(self._session, block, channel)
        return [*change.warnings, *execute_unasked(change, consent=Consent.of(False, allow_moves)).notices]

    def undo_run_block(self, block: str) -> list[str]:
        """Stop a block that `run_block` has started, and put its device back as found. Return the notices."""
        return execute_unasked(plan_undo_run(self._session, block)).notices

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
        notices = [*change.warnings, *result.notices, *filter(None, [result.unsaved])]
        return Record(**vars(result.record), notices=notices)

    def compare(self) -> list[Difference]:
        opened, resolved = self._project()
        differences = compare(self._session, resolved, Rules.of(opened.project))
        return [Difference(each.where, each.project, each.device) for each in differences]

    def sleep(self, seconds: float) -> None:
        """Wait on the bus's clock. On `sim:` the process moves on by that much at once."""
        self._session.bus.sleep(seconds)

    def close(self) -> None:
        self._session.bus.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _project(self) -> tuple[OpenProject, ResolvedSegment]:
        if self._opened is None or self._session.segment is None:
            raise InputError("This needs a project. Give one to connect().")
        return self._opened, self._session.segment


def open_project(location: str | Path) -> Project:
    """Open a `.fbproj` or `.toml` file, or a database URL."""
    return Project(open_stored(location))


def records(project: Project | None = None) -> list[Record]:
    """List a project's records, or else those in the user's folder, the oldest first."""
    stored, faults = (project._opened.project.records, []) if project else record_folder.load()
    for fault in faults:
        _log.warning("%s", fault)
    return [Record(**vars(record)) for record in stored]


def connect(
    bus: str, project: Project | None = None, *, segment: str | None = None, visitor: bool = False
) -> Connection:
    """Open a bus by its URL, as for `--bus`.

    A project of several segments needs `segment`. A visitor only reads.
    """
    opened = project._opened if project else None
    resolved = opened.one_segment(segment) if opened else None
    library = opened.library if opened else Library()
    session = Session(connect_bus(bus, BusOptions(resolved, visitor)), library, resolved)
    if left := left_behind(session):
        _log.warning("An interrupted change has left this: %s Undo it with recover().", " ".join(left))
    return Connection(session, opened)
