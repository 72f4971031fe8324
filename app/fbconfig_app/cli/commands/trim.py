"""`fbconfig trim`: calibrate a sensor."""

from functools import partial
from typing import Annotated

import typer

from fbconfig.online.maintenance.trim import plan_trim
from fbconfig.online.maintenance.trim_methods import TrimKind
from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.procedures import (
    DeviceArgument,
    ProjectOption,
    WhoOption,
    number,
    run_procedure,
)

PANEL = options.OPERATE


def command(
    device: DeviceArgument,
    kind: Annotated[
        TrimKind,
        typer.Argument(
            metavar="KIND", help="zero, lower, upper, or reset to remove all trims.", case_sensitive=False
        ),
    ],
    bus: BusOption,
    value: Annotated[
        str | None,
        typer.Option(
            "--value",
            metavar="NUMBER",
            help="The reference for lower and upper, in the device's calibration unit.",
        ),
    ] = None,
    where: Annotated[
        str, typer.Option("--where", metavar="PLACE", help="The place of the work, for the record.")
    ] = "",
    who: WhoOption = "",
    certificate: options.CertificateOption = None,
    large: Annotated[
        bool, typer.Option("--large", help="Allow a correction above 10 % of the span.")
    ] = False,
    project: ProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: YesOption = False,
    as_json: JsonOption = False,
) -> None:
    """Correct a sensor, so that it reads the reference that you apply to it.

    The device and the record keep who did it, where and when.

    Examples:

        fbconfig trim PT-103 zero --bus tcp://127.0.0.1:1090
        fbconfig trim PT-103 upper --value 100 --bus tcp://127.0.0.1:1090
    """
    reference = None if value is None else number(value, "--value")
    plan = partial(plan_trim, name=device, kind=kind, value=reference, who=who, where=where, large=large)
    run_procedure(
        plan,
        bus,
        project,
        segment,
        capture,
        Asking(yes, dry_run, as_json, leave_manual, allow_moves, certificate),
    )
