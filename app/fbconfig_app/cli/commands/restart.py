"""`fbconfig restart`: restart a device, or give it its factory defaults."""

from functools import partial
from typing import Annotated

import typer

from fbconfig.online.maintenance.restart import RestartKind, plan_restart
from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.procedures import DeviceArgument, ProjectOption, WhoOption, run_procedure

PANEL = options.OPERATE


def command(
    device: DeviceArgument,
    kind: Annotated[
        RestartKind,
        typer.Argument(
            metavar="KIND",
            help="resource, processor, or defaults for the factory's settings.",
            case_sensitive=False,
        ),
    ],
    bus: BusOption,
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
    """Restart a device, or give it its factory defaults.

    Before the factory defaults, its settings are saved in a backup.

    Example:

        fbconfig restart PT-103 processor --bus tcp://127.0.0.1:1090
    """
    plan = partial(plan_restart, name=device, kind=kind, who=who)
    run_procedure(
        plan,
        bus,
        project,
        segment,
        capture,
        Asking(yes, dry_run, as_json, leave_manual, allow_moves, certificate),
    )
