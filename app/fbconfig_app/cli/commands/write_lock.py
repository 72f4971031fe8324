"""`fbconfig write-lock`: a device's software write lock."""

from functools import partial
from typing import Annotated, Literal

import typer

from fbconfig.online.maintenance.write_lock import plan_write_lock
from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.procedures import DeviceArgument, ProjectOption, run_procedure

PANEL = options.OPERATE


def command(
    device: DeviceArgument,
    state: Annotated[
        Literal["on", "off"],
        typer.Argument(metavar="on|off", case_sensitive=False, help="Lock or unlock the device."),
    ],
    bus: BusOption,
    project: ProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: YesOption = False,
    as_json: JsonOption = False,
) -> None:
    """Turn a device's software write lock on or off.

    Example:

        fbconfig write-lock FT-101 on --bus tcp://127.0.0.1:1090
    """
    plan = partial(plan_write_lock, name=device, lock=state == "on")
    run_procedure(
        plan, bus, project, segment, capture, Asking(yes, dry_run, as_json, leave_manual, allow_moves)
    )
