"""`fbconfig rerange`: change an analog input's ranges."""

from functools import partial
from typing import Annotated

import typer

from fbconfig.online.maintenance.rerange import plan_rerange
from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.procedures import (
    BlockArgument,
    ProjectOption,
    WhoOption,
    range_of,
    run_procedure,
)

PANEL = options.OPERATE


def command(
    block: BlockArgument,
    bus: BusOption,
    measured: Annotated[
        str | None, typer.Option("--range", metavar="LOW:HIGH", help="The measuring range, XD_SCALE.")
    ] = None,
    unit: Annotated[
        str, typer.Option("--unit", metavar="UNIT", help="The unit of the measuring range.")
    ] = "",
    output: Annotated[
        str | None, typer.Option("--out-range", metavar="LOW:HIGH", help="The output range, OUT_SCALE.")
    ] = None,
    out_unit: Annotated[
        str, typer.Option("--out-unit", metavar="UNIT", help="The unit of the output range.")
    ] = "",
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
    """Give an analog input (AI) block another measuring range or output range.

    Any valve that depends on the block is held meanwhile.

    Example:

        fbconfig rerange PI-103 --range 0:8 --unit kPa --bus tcp://127.0.0.1:1090
    """
    field, out = range_of(measured, unit, "--range"), range_of(output, out_unit, "--out-range")
    plan = partial(plan_rerange, name=block, measured=field, output=out, who=who)
    run_procedure(
        plan,
        bus,
        project,
        segment,
        capture,
        Asking(yes, dry_run, as_json, leave_manual, allow_moves, certificate),
    )
