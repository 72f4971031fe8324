"""Shows a change's plan, asks, and has it carried out: what every command that writes shares."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

from fbconfig.errors import CancelledError, FbconfigError, InputError
from fbconfig.online.change.change import Change, R, Result
from fbconfig.online.change.effects import Consent, effect_lines
from fbconfig.online.change.executor import execute, keeper_of
from fbconfig.online.change.offer import NeedsStopError
from fbconfig.project.opened import OpenProject
from fbconfig.report.certificate import build_certificate
from fbconfig_app.cli.output import confirm, note, print_json, print_table, progress_bars
from fbconfig_app.reports import check_target, write_report


@dataclass(frozen=True)
class Asking:
    """The options with which a command is told how to go about its change."""

    yes: bool
    dry_run: bool
    as_json: bool
    leave_manual: bool
    allow_moves: bool
    certificate: Path | None = None

    def __post_init__(self) -> None:
        Consent.of(self.leave_manual, self.allow_moves)
        if self.certificate:
            check_target(self.certificate)

    @property
    def consent(self) -> Consent:
        return Consent.of(self.leave_manual, self.allow_moves)


def plan_json(change: Change[Result], asking: Asking) -> dict[str, object]:
    writes = change.writes_with(asking.consent)
    changes = [{"device": name, **words._asdict()} for name, each in writes.items() for words in each]
    return {
        "title": change.title,
        "steps": list(change.steps),
        "changes": changes,
        "warnings": list(change.warnings),
        "effects": [effect.as_json() for effect in change.effects(asking.consent)],
    }


def print_plan(change: Change[Result], consent: Consent) -> None:
    """Print the writes and steps, and last of all what they do to the process."""
    print(change.title)
    for device, words in change.writes_with(consent).items():
        print()
        print_table(("What", "Now", "Will be"), words, device)
    lines = [*(f"  {step}" for step in change.steps), *(f"Note: {text}" for text in change.warnings)]
    print("\n".join([*([""] if change.writes else []), *lines, *effect_lines(change.effects(consent))]))


def carry_out(
    change: Change[R],
    asking: Asking,
    opened: OpenProject | None = None,
    question: str = "Go on?",
    shows_plan: bool = True,
    plan_is_output: bool = False,
) -> R | None:
    """Return the result, or None for a dry run, whose JSON is the caller's to print.

    The plan goes to standard error, unless it is a dry run's or `plan_is_output`. Without `shows_plan`, it is
    left out where nobody is asked and no valve is at stake. An empty `question` is not asked.
    """
    is_asked = bool(question) and not (asking.yes or asking.dry_run)
    is_output = (asking.dry_run or plan_is_output) and not asking.as_json
    is_for_program = asking.as_json and (asking.dry_run or plan_is_output)
    if is_asked or is_output or (not is_for_program and (shows_plan or change.risks)):
        with redirect_stdout(sys.stdout if is_output else sys.stderr):
            print_plan(change, asking.consent)
    change.require(asking.consent)
    if asking.dry_run:
        return None
    confirm(question, not is_asked)
    try:
        with progress_bars() as progress:
            result = execute(change, progress, asking.consent, keeper_of(opened))
    except NeedsStopError as error:
        offer: Change[R] = error.offer
        return _take_offer(offer, error, asking, opened)
    if asking.certificate:
        _certify(result, asking.certificate)
    for notice in filter(None, (*result.notices, result.unsaved)):
        note(f"Note: {notice}")
    return result


def _certify(result: Result, path: Path) -> None:
    """The work is done by now, so a failure here must not cost its result."""
    if result.record is None:
        result.notices.append(f"This work has left no record, so {path} is not written.")
        return
    try:
        write_report(build_certificate(result.record), path)
    except InputError as error:
        result.unsaved = f"{result.unsaved} {error} `fbconfig records` can write the certificate.".strip()
    else:
        result.notices.append(f"The certificate is in {path}.")


def _take_offer(
    offer: Change[R], error: NeedsStopError, asking: Asking, opened: OpenProject | None
) -> R | None:
    """Show the plan with the block stopped, and ask again. A no leaves the first error standing."""
    error.require(asking.consent)
    with redirect_stdout(sys.stderr):
        print()
        print_plan(offer, asking.consent)
    try:
        confirm("Go on with this plan instead?", asking.yes)
    except CancelledError:
        raise error from None
    return carry_out(offer, asking, opened, question="", shows_plan=False)


def dry_run_json(change: Change[Result], asking: Asking) -> None:
    """Print a dry run's JSON, if that was asked for."""
    if asking.as_json:
        print_json(plan_json(change, asking))


@contextmanager
def nothing_written_unless_said() -> Iterator[None]:
    """Give the JSON of a refusal the same keys as that of a success."""
    try:
        yield
    except FbconfigError as error:
        error.details = {"writes": 0, "verified": False, **error.details}
        raise
