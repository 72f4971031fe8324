"""What the commands of the guided procedures share: say what will happen, ask, do it, keep the record."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.library.values.literals import parse_number
from fbconfig.online.change.procedure import Procedure, Result
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.rerange import Range
from fbconfig.words import plain_text
from fbconfig_app.cli.buses import open_session
from fbconfig_app.cli.output import confirm, note, print_json, print_table, progress_bars
from fbconfig_app.cli.projects import OpenProject, open_project

DeviceArgument = Annotated[
    str, typer.Argument(metavar="DEVICE", help="A device's tag, or that of one of its blocks.")
]
BlockArgument = Annotated[str, typer.Argument(metavar="BLOCK", help="A block's tag, or DEVICE.SLOT.")]
ProjectOption = Annotated[
    str | None,
    typer.Option(
        "--project", metavar="PROJECT", help="Keep the record and the new settings in this project."
    ),
]
WhoOption = Annotated[str, typer.Option("--who", metavar="NAME", help="For the record. Default: your login.")]


def number(text: str, option: str) -> float:
    try:
        return float(parse_number(text))
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None


def range_of(text: str | None, unit: str, option: str) -> Range:
    """Parse a range written as `LOW:HIGH`, of which either end may be left out."""
    low, colon, high = (text or ":").partition(":")
    if not colon:
        raise InputError(f"{option} takes LOW:HIGH, such as 0:250.")
    return Range(number(low, option) if low else None, number(high, option) if high else None, unit)


def run_procedure(
    plan: Callable[[Session], Procedure],
    bus: str,
    project: str | None,
    segment: str | None,
    capture: Path | None,
    yes: bool,
    dry_run: bool,
    as_json: bool,
    more: Mapping[str, object] | None = None,
) -> None:
    """Plan a procedure, show it, ask, and carry it out.

    `more` goes into the JSON too. The exit status is 1 if the result is a fail.
    """
    opened = open_project(project) if project else None
    with open_session(bus, opened, segment, capture) as session:
        procedure = plan(session)
        warnings = list(procedure.warnings)
        if opened and not opened.store.writable:
            warnings.append(f"{opened.store.display} is read-only, so it will keep nothing of this.")
        document = {"title": procedure.title, "steps": procedure.steps, "warnings": warnings, **(more or {})}
        lines = [procedure.title, *(f"  {s}" for s in procedure.steps), *(f"Warning: {w}" for w in warnings)]
        if dry_run:
            print_json(document) if as_json else print("\n".join(lines))
            return
        note("\n".join(lines))
        confirm("Go on?", yes)
        with progress_bars() as progress:
            result = procedure.perform(progress)
        name = session.segment.segment.name if session.segment else ""
    if not as_json:
        _print_result(result)
    saved = _keep(result, opened, name)
    if as_json:
        outcome = {"passed": result.passed, "message": result.text, "rows": result.rows, "saved": saved}
        print_json(document | outcome | {"record": result.record and asdict(result.record)})
    if not result.passed:
        raise typer.Exit(1)


def _print_result(result: Result) -> None:
    if result.rows:
        headings = [heading[0].upper() + heading[1:] for heading in result.rows[0]]
        print_table(headings, ([plain_text(cell) for cell in row.values()] for row in result.rows))
    print(result.text)


def _keep(result: Result, opened: OpenProject | None, segment: str) -> bool:
    if opened is None or not opened.store.writable:
        if result.record:
            note("No project keeps the record of this work. The writes are in the audit log.")
        return False
    if not (result.record or result.edit):
        return False
    try:
        opened.save(result.kept_in(opened.project, segment))
    except InputError as error:
        raise InputError(f"{result.text} But the project does not have that yet. {error}") from None
    note(f"Saved in {opened.store.display}.")
    return True
