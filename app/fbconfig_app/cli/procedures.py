"""What the commands of the guided procedures share: say what will happen, ask, do it, keep the record."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.library.values.literals import parse_number
from fbconfig.online.change.change import Change, Result
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.rerange import Range
from fbconfig.words import plain_text
from fbconfig_app.cli.buses import open_session
from fbconfig_app.cli.executing import Asking, carry_out, plan_json
from fbconfig_app.cli.output import print_json, print_table
from fbconfig_app.cli.projects import open_project

DeviceArgument = Annotated[
    str, typer.Argument(metavar="DEVICE", help="A device's tag, or that of one of its blocks.")
]
BlockArgument = Annotated[
    str, typer.Argument(metavar="BLOCK", help="A block's tag, or DEVICE.SLOT, such as FT-101.AI1.")
]
ProjectOption = Annotated[
    str | None,
    typer.Option(
        "--project", metavar="PROJECT", help="Keep the record and the new settings in this project."
    ),
]
ChannelOption = Annotated[
    int | None,
    typer.Option("--channel", metavar="NUMBER", help="The channel to use, if the block is not running yet."),
]
WhoOption = Annotated[
    str,
    typer.Option("--who", metavar="NAME", help="Your name, for the record. The default is your login name."),
]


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
    plan: Callable[[Session], Change[Result]],
    bus: str,
    project: str | None,
    segment: str | None,
    capture: Path | None,
    asking: Asking,
    more: Mapping[str, object] | None = None,
) -> None:
    """Plan a procedure, show it, ask, and carry it out.

    `more` goes into the JSON too. The exit status is 1 if the result is a fail.
    """
    opened = open_project(project) if project else None
    with open_session(bus, opened, segment, capture) as session:
        change = plan(session)
        if opened and not opened.store.writable:
            unkept = f"{opened.store.display} is read-only, so it will keep nothing of this."
            change.warnings, opened = [*change.warnings, unkept], None
        document = plan_json(change, asking) | {**(more or {})}
        result = carry_out(change, asking, opened, "" if change.is_idle else "Go on?", not change.is_idle)
    if result is None:
        if asking.as_json:
            print_json(document)
        return
    if asking.as_json:
        outcome = {
            "passed": result.passed,
            "message": result.text,
            "rows": result.rows,
            "saved": result.saved,
        }
        record = result.record and asdict(result.record)
        print_json(document | outcome | {"record": record, "notices": result.notices})
    else:
        _print_result(result)
    if result.unsaved:
        raise typer.Exit(InputError.exit_status)
    if not result.passed:
        raise typer.Exit(1)


def _print_result(result: Result) -> None:
    if result.rows:
        headings = [heading[0].upper() + heading[1:] for heading in result.rows[0]]
        print_table(headings, ([plain_text(cell) for cell in row.values()] for row in result.rows))
    print(result.text)
