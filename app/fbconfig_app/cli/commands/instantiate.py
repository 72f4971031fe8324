"""`fbconfig instantiate`: create a function block in a device."""

from functools import partial
from typing import Annotated

import typer

from fbconfig.online.download.instantiate import plan_instantiate
from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.procedures import (
    DeviceArgument,
    ProjectOption,
    run_procedure,
)

PANEL = options.OPERATE


def command(
    device: DeviceArgument,
    kind: Annotated[str, typer.Argument(metavar="KIND", help="The kind of block, such as AI, IS or SC.")],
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
    """Create a further function block in a device that allows it.

    Example:

        fbconfig instantiate PT-7 AI --bus tcp://127.0.0.1:1090
    """
    plan = partial(plan_instantiate, name=device, kind=kind, allow_assumed=allow_assumed)
    run_procedure(
        plan, bus, project, segment, capture, Asking(yes, dry_run, as_json, leave_manual, allow_moves)
    )
