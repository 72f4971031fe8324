"""`fbconfig run-block`: run a block with no project, or undo that."""

from functools import partial
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.online.maintenance.bench.running import plan_run_block, plan_undo_run
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.procedures import BlockArgument, ChannelOption, run_procedure

PANEL = options.OPERATE


def command(
    block: BlockArgument,
    bus: options.BusOption,
    undo: Annotated[
        bool, typer.Option("--undo", help="Stop the block, and put its device back as it was.")
    ] = False,
    channel: ChannelOption = None,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: options.YesOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Start an input or output block that is in no loop, to try it on the bench.

    It runs until you undo that.

    Examples:

        fbconfig run-block PV-7.AO1 --bus tcp://127.0.0.1:1090
        fbconfig run-block PV-7.AO1 --undo --bus tcp://127.0.0.1:1090
    """
    if undo and channel is not None:
        raise InputError("--undo takes no --channel: the block gets back the one that it had.")
    plan = (
        partial(plan_undo_run, name=block) if undo else partial(plan_run_block, name=block, channel=channel)
    )
    asking = Asking(yes, dry_run, as_json, leave_manual, allow_moves)
    run_procedure(plan, bus, project, segment, capture, asking)
