"""`fbconfig delete-block`: delete an instantiated function block."""

from functools import partial

from fbconfig.online.download.instantiate import plan_delete_block
from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.procedures import (
    BlockArgument,
    ProjectOption,
    run_procedure,
)

PANEL = options.OPERATE


def command(
    block: BlockArgument,
    bus: BusOption,
    allow_assumed: options.AssumedOption = False,
    project: ProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: YesOption = False,
    as_json: JsonOption = False,
) -> None:
    """Delete a function block that was created with `instantiate`.

    The block must be neither wired nor scheduled.

    Example:

        fbconfig delete-block PT-7.AI2 --bus tcp://127.0.0.1:1090
    """
    plan = partial(plan_delete_block, name=block, allow_assumed=allow_assumed)
    run_procedure(
        plan, bus, project, segment, capture, Asking(yes, dry_run, as_json, leave_manual, allow_moves)
    )
