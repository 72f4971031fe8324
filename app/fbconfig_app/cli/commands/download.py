"""`fbconfig download`."""

from typing import Annotated

import typer

from fbconfig.design.rules import Rules
from fbconfig.online.download.plan import DownloadOptions, Scope, plan_download
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import open_session
from fbconfig_app.cli.executing import Asking, nothing_written_unless_said
from fbconfig_app.cli.output import progress_bars
from fbconfig_app.cli.plans import ProvisionalLasOption, carry_out_plan
from fbconfig_app.cli.projects import open_project

PANEL = options.COMMISSION


def command(
    project: options.ProjectArgument,
    bus: options.BusOption,
    device: Annotated[
        list[str] | None, typer.Option(metavar="TAG", help="Download only this device. You can repeat it.")
    ] = None,
    loop: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Download only this loop. You can repeat it.")
    ] = None,
    block: Annotated[
        list[str] | None,
        typer.Option(metavar="TAG", help="Download only this block, and start it if it is stopped."),
    ] = None,
    calibration: Annotated[
        bool, typer.Option("--calibration", help="Also write the calibration that the project sets.")
    ] = False,
    carry: options.CarryOption = None,
    provisional_las: ProvisionalLasOption = False,
    allow_assumed: options.AssumedOption = False,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: options.YesOption = False,
    segment: options.SegmentOption = None,
    full: options.FullOption = False,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    json: options.JsonOption = False,
) -> None:
    """Download the project's changes to the devices.

    You see the plan first, with what it does to the valves. Every write is read back.

    Examples:

        fbconfig download boiler.toml --bus tcp://127.0.0.1:1090
        fbconfig download boiler.toml --loop P-102 --dry-run --bus tcp://127.0.0.1:1090
    """
    asking = Asking(yes, dry_run, json, leave_manual, allow_moves)
    scope = Scope(tuple(device or ()), tuple(loop or ()), tuple(block or ()))
    with nothing_written_unless_said():
        opened = open_project(project)
        with open_session(bus, opened, segment, capture, visitor, full=full) as session:
            assert session.segment
            allowed = DownloadOptions(calibration, provisional_las, allow_assumed, tuple(carry or ()))
            rules = Rules.of(opened.project)
            with progress_bars() as progress:
                plan = plan_download(session, session.segment, rules, scope, allowed, progress)
            carry_out_plan(plan, asking, opened)
