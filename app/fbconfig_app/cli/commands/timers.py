"""`fbconfig timers`."""

from dataclasses import asdict
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.online.commissioning.timers.checks import check_timers, probe_round
from fbconfig.online.commissioning.timers.reading import LinkTimers, read_timers
from fbconfig.online.commissioning.timers.settings import TIMERS, parse_assignments
from fbconfig.online.maintenance.objects.timers import plan_timers
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json, plan_json
from fbconfig_app.cli.output import print_json, print_table

PANEL = options.COMMISSION


def command(
    bus: options.BusOption,
    assignments: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME=VALUE]...", help="The timers to set, such as T3=45s.", show_default=False
        ),
    ] = None,
    device: Annotated[
        str | None, typer.Option("--device", metavar="DEVICE", help="Set them only in this node.")
    ] = None,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: options.YesOption = False,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    json: options.JsonOption = False,
) -> None:
    """Show, check or set the timers of the bus, such as T1 to T3 and the token times.

    The exit status is 1 if the check finds an error.

    Examples:

        fbconfig timers --bus tcp://127.0.0.1:1090
        fbconfig timers T3=45s T2=90s --bus tcp://127.0.0.1:1090
    """
    values, asking = (
        parse_assignments(assignments or ()),
        Asking(yes, dry_run, json, leave_manual, allow_moves),
    )
    if device and not values:
        raise InputError("--device names the node to set. Give a value too, as in T3=45s.")
    plan: dict[str, object] = {}
    with open_session(bus, project, segment, capture, visitor or not values) as session:
        if values:
            change = plan_timers(session, values, device)
            if carry_out(change, asking, question="Go on?" * bool(change.writes)) is None:
                dry_run_json(change, asking)
                return
            plan = plan_json(change, asking)
        link = read_timers(session)
    problems = check_timers(link)
    if json:
        print_json(plan | _document(link) | {"problems": list(map(asdict, problems))})
    else:
        _print(link)
        for problem in problems:
            print(f"{'Error' if problem.is_error else 'Warning'}: {problem}")
    raise typer.Exit(1 if any(problem.is_error for problem in problems) else 0)


def _document(link: LinkTimers) -> dict[str, object]:
    probing = probe_round(link)
    return {
        "units": {timer.name: timer.unit.value for timer in TIMERS},
        "nodes": [
            {"address": each.node.address, "tag": each.node.tag, "timers": each.values} for each in link.nodes
        ],
        "probe_round_seconds": probing.seconds if probing else None,
    }


def _print(link: LinkTimers) -> None:
    rows = (
        (timer.name, text, ", ".join(names))
        for timer in TIMERS
        for text, names in link.grouped(timer).items()
    )
    print_table(("Timer", "Value", "In"), rows)
    if probing := probe_round(link):
        print(f"\nBy our estimate, {probing}.")
