"""`fbconfig loop-check`: prove a measurement from its block to its readers."""

from functools import partial
from typing import Annotated

import typer

from fbconfig.online.maintenance.loop_check import POINTS, TOLERANCE, plan_loop_check
from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.procedures import BlockArgument, ChannelOption, ProjectOption, WhoOption, run_procedure

PANEL = options.OPERATE


def command(
    block: BlockArgument,
    bus: BusOption,
    points: Annotated[
        list[float] | None,
        typer.Option(
            "--at",
            metavar="PERCENT",
            help="A test point. You can repeat it. The default is 0, 25, 50, 75 and 100.",
        ),
    ] = None,
    tolerance: Annotated[
        float,
        typer.Option(
            "--tolerance", metavar="PERCENT", help="The error that is allowed, in percent of the span."
        ),
    ] = TOLERANCE,
    hold: Annotated[
        bool, typer.Option("--hold/--no-hold", help="Hold the valves and their controllers in Man.")
    ] = True,
    channel: ChannelOption = None,
    who: WhoOption = "",
    certificate: options.CertificateOption = None,
    project: ProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: YesOption = False,
    as_json: JsonOption = False,
) -> None:
    """Make an input block send test values, and check that each arrives where it is wired.

    The block must be an AI or a DI. The valves are held meanwhile, and the result is recorded.

    Example:

        fbconfig loop-check FI-101 --project boiler.toml --bus tcp://127.0.0.1:1090
    """
    percents = points or POINTS
    plan = partial(
        plan_loop_check,
        name=block,
        percents=percents,
        tolerance=tolerance,
        hold=hold,
        channel=channel,
        who=who,
    )
    run_procedure(
        plan,
        bus,
        project,
        segment,
        capture,
        Asking(yes, dry_run, as_json, leave_manual, allow_moves, certificate),
    )
