"""Judges and carries out a change on the bus's thread, and brings its edit of the project to the window's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from fbconfig.errors import RefusedError
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.effects import Consent, Effect, WouldMoveError
from fbconfig.online.change.executor import execute
from fbconfig.online.live.audit import Words
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.project.model import Project
from fbconfig_app.gui.change.wording import KEPT
from fbconfig_app.gui.frame.tasks import EXPECTED, Failed, explain
from fbconfig_app.gui.frame.workbench import Workbench

R = TypeVar("R", bound=Result)
R_co = TypeVar("R_co", bound=Result, covariant=True)


@dataclass(frozen=True)
class Judged(Generic[R_co]):
    """A change, with all that the window shows of it. Using it never reads from the bus."""

    change: Change[R_co]
    risks: Sequence[str]
    effects: Mapping[Consent, Sequence[Effect]]
    """For each consent that the user can give."""
    writes: Mapping[Consent, Mapping[str, Sequence[Words]]]
    unheld: Sequence[str]
    """Why the valves cannot be left in Man, if they cannot."""


def judge(change: Change[R]) -> Judged[R]:
    """Work out a change's risks and effects. Call it on the bus's thread."""
    risks, unheld = change.risks, []
    if risks:
        try:
            change.require(Consent.LEAVE_MANUAL)
        except WouldMoveError as error:
            unheld = error.reasons
    consents = list(Consent) if risks else [Consent.NONE]
    effects = {consent: change.effects(consent) for consent in consents}
    return Judged(change, risks, effects, {each: change.writes_with(each) for each in consents}, unheld)


def run_change(
    workbench: Workbench,
    change: Change[R],
    consent: Consent,
    progress: Progress,
    done: Callable[[R], object],
    failed: Failed,
) -> None:
    """Carry out a change that the user has agreed to. Its edit of the project is one step of undo."""
    connection, document = workbench.connection, workbench.document
    edits: list[Callable[[Project], Project]] = []

    def keep(edit: Callable[[Project], Project]) -> str:
        edits.append(edit)
        return ""

    keeper = keep if document.is_open else None

    def work(session: Session) -> R:
        if session.bus is not change.session.bus:
            raise RefusedError("The window has left the bus that this was planned for. Nothing was written.")
        try:
            return execute(change, progress, consent, keeper)
        finally:
            if change.session is not session:
                session.forget()  # it has not seen the tags that the change gave

    def finish(result: R) -> None:
        for edit in edits:
            _apply(workbench, change.title, edit, result)
        connection.devices_changed.emit()
        done(result)

    def fail(error: Exception) -> None:
        connection.devices_changed.emit()
        failed(error)

    connection.submit_change(work, finish, fail, progress)


def _apply(workbench: Workbench, label: str, edit: Callable[[Project], Project], result: Result) -> None:
    before = workbench.document.project
    try:
        workbench.document.edit(label, edit)
    except EXPECTED as error:
        result.unsaved = f"The work on the bus is done, but the project does not have it. {explain(error)}"
    else:
        result.saved = workbench.document.project is not before
        result.notices += [KEPT] if result.saved else []
