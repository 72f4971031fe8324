"""Shows a plan, asks, and carries it out: what `download`, `restore` and `replace` share."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Annotated

import typer

from fbconfig.errors import FbconfigError
from fbconfig.online.download.execute import Outcome, download
from fbconfig.online.download.plan import Plan
from fbconfig.online.live.session import Session
from fbconfig.words import counted
from fbconfig_app.cli.output import confirm, note, print_json, print_table, progress_bars

ProvisionalLasOption = Annotated[
    bool,
    typer.Option("--provisional-las", help="Send the LAS schedule to real hardware. Its format is a guess."),
]


@contextmanager
def nothing_written_unless_said() -> Iterator[None]:
    """Give the JSON of a refusal the same keys as that of a success."""
    try:
        yield
    except FbconfigError as error:
        error.details = {"writes": 0, "verified": False, **error.details}
        raise


def print_plan(plan: Plan) -> None:
    for device, changes in plan.changes.items():
        print_table(("What", "Now", "Will be"), changes, device)
        print()
    if plan.stopped_blocks:
        print(f"Blocks that stop for it: {', '.join(plan.stopped_blocks)}.")
    if plan.writes:
        loops = ", ".join(plan.stopped_loops)
        print(f"Running loops that stop meanwhile: {loops}." if loops else "No running loop stops.")
    for notice in plan.notices:
        print(f"Note: {notice}")


def carry_out(session: Session, plan: Plan, dry_run: bool, yes: bool, json: bool) -> Outcome | None:
    """Show the plan, ask, and download it. Return the outcome, or None for a dry run."""
    if not json or not (yes or dry_run):
        with redirect_stdout(sys.stderr if json else sys.stdout):
            print_plan(plan)
    outcome = None
    if not dry_run:
        if plan.writes:
            where = "the simulator" if session.bus.simulated else "real devices"
            confirm(f"Make {counted(plan.writes, 'write')} to {where} on {session.bus.url}?", yes)
        with progress_bars() as progress:
            outcome = download(session, plan, progress)
    if json:
        print_json(_as_json(plan, outcome))
    else:
        print(_summary(plan, outcome))
    for notice in outcome.notices if outcome else ():
        note(f"Note: {notice}")
    return outcome


def _summary(plan: Plan, outcome: Outcome | None) -> str:
    if not plan.writes:
        return f"{plan.segment} has nothing to change: 0 writes."
    if outcome is None:
        return f"{counted(plan.writes, 'write')} planned. Nothing was written."
    return (
        f"{counted(outcome.writes, 'write')}, verified. What the devices held before is in {outcome.backup}."
    )


def _as_json(plan: Plan, outcome: Outcome | None) -> dict[str, object]:
    changes = [
        {"device": device, **words._asdict()} for device, each in plan.changes.items() for words in each
    ]
    return {
        "writes": outcome.writes if outcome else 0,
        "verified": outcome.verified if outcome else False,
        "planned": plan.writes,
        "changes": changes,
        "stopped_blocks": plan.stopped_blocks,
        "stopped_loops": plan.stopped_loops,
        "notices": [*plan.notices, *(outcome.notices if outcome else ())],
        "backup": outcome.backup or None if outcome else None,
    }
