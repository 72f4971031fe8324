"""`fbconfig why`."""

import shlex
from typing import Annotated

import typer

from fbconfig.errors import RefusedError
from fbconfig.online.diagnosis import Diagnosis, diagnose, diagnose_again
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json
from fbconfig_app.cli.output import note, print_json

PANEL = options.OPERATE


def command(
    block: Annotated[
        str, typer.Argument(metavar="BLOCK", help="The block's tag, or DEVICE.SLOT, such as FT-101.AI1.")
    ],
    bus: options.BusOption,
    fix: Annotated[
        bool, typer.Option("--fix", help="Make the write that removes the first cause, then look again.")
    ] = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: options.YesOption = False,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    full: options.FullOption = False,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    json: options.JsonOption = False,
) -> None:
    """Find out why a block is not in its target mode, or why its output is bad.

    The exit status is 1 if a cause is found.

    Example:

        fbconfig why FIC-101 --bus tcp://127.0.0.1:1090
    """
    with open_session(bus, project, segment, capture, visitor, full=full) as session:
        found = diagnose(session, block)
        if fix and found.causes:
            first = found.causes[0]
            if first.remedy is None:
                raise RefusedError(f"No single write mends this. {first.message} {first.fix}")
            change, asking = first.remedy.plan(session), Asking(yes, dry_run, json, leave_manual, allow_moves)
            note(first.message)
            question = f"Write this to {'the simulator' if session.bus.simulated else bus}?"
            if carry_out(change, asking, question=question) is None:
                dry_run_json(change, asking)
                return
            found = diagnose_again(session, block)
    if json:
        print_json(_document(found))
    else:
        _print(found, bus)
    raise typer.Exit(1 if found.causes else 0)


def _document(found: Diagnosis) -> dict[str, object]:
    causes = [
        {
            "where": cause.where,
            "message": cause.message,
            "fix": cause.fix,
            "root": cause.is_root,
            "write": str(cause.remedy) if cause.remedy else None,
        }
        for cause in found.causes
    ]
    return {"block": found.block, "state": found.state, "causes": causes, "notes": found.notes}


def _print(found: Diagnosis, bus: str) -> None:
    print(found.state if found.causes else f"{found.state} Nothing is wrong with it.")
    for cause in found.causes:
        if not cause.is_root:
            print(f"\nAs a result: {cause.message}")
            continue
        print(f"\nCause at {cause.where}\n  {cause.message}\n  Fix: {cause.fix}")
        if cause.remedy:
            print("  " + shlex.join(["fbconfig", "write", "--bus", bus, str(cause.remedy)]))
    for text in found.notes:
        print(f"\nNote: {text}")
