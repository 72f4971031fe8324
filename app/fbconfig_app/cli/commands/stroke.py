"""`fbconfig stroke`: step a valve, and time its readback."""

from functools import partial
from typing import Annotated

import typer

from fbconfig.online.maintenance.bench.stroke import TIMEOUT, TOLERANCE, parse_steps, plan_stroke
from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.procedures import (
    BlockArgument,
    ChannelOption,
    ProjectOption,
    WhoOption,
    run_procedure,
)

PANEL = options.OPERATE


def command(
    block: BlockArgument,
    bus: options.BusOption,
    steps: Annotated[
        str | None,
        typer.Option(
            "--steps",
            metavar="PERCENTS",
            help="The positions, such as 0,50,100,0. The default is steps of 25 %, up and down.",
        ),
    ] = None,
    tolerance: Annotated[
        float,
        typer.Option(
            "--tolerance", metavar="PERCENT", help="The error that is allowed, in percent of the travel."
        ),
    ] = TOLERANCE,
    timeout: Annotated[
        float, typer.Option("--timeout", metavar="SECONDS", help="How long each step may take.")
    ] = TIMEOUT,
    channel: ChannelOption = None,
    who: WhoOption = "",
    certificate: options.CertificateOption = None,
    project: ProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: options.YesOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Move a valve through its travel in steps, and record the time and the error of each step.

    Example:

        fbconfig stroke PV-7.AO1 --certificate PV-7.pdf --bus tcp://127.0.0.1:1090
    """
    percents = None if steps is None else parse_steps(steps)
    plan = partial(
        plan_stroke,
        name=block,
        steps=percents,
        tolerance=tolerance,
        timeout=timeout,
        channel=channel,
        who=who,
    )
    asking = Asking(yes, dry_run, as_json, leave_manual, allow_moves, certificate)
    run_procedure(plan, bus, project, segment, capture, asking)
