"""`fbconfig restore`."""

from pathlib import Path
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.online.download.restore import backups, latest_backup, plan_restore
from fbconfig.words import plain_text
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.executing import Asking, nothing_written_unless_said
from fbconfig_app.cli.output import note, print_json, print_table, progress_bars
from fbconfig_app.cli.plans import ProvisionalLasOption, carry_out_plan

PANEL = options.COMMISSION


def command(
    backup: Annotated[
        Path | None,
        typer.Argument(
            help="The backup file that a download named. The default is the newest one for this bus."
        ),
    ] = None,
    bus: Annotated[str | None, typer.Option(metavar="URL", help="The bus of the devices.")] = None,
    list_them: Annotated[bool, typer.Option("--list", help="List the backups.")] = False,
    provisional_las: ProvisionalLasOption = False,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: options.YesOption = False,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    json: options.JsonOption = False,
) -> None:
    """Put back what the devices held before a download.

    Examples:

        fbconfig restore --list
        fbconfig restore --bus tcp://127.0.0.1:1090
    """
    if list_them:
        _list(json)
        return
    if bus is None:
        raise InputError("Say where the devices are with --bus, or list the backups with --list.")
    with nothing_written_unless_said(), open_session(bus, project, segment, capture) as session:
        path = backup or latest_backup(session)
        note(f"Restoring {path}.")
        with progress_bars() as progress:
            plan = plan_restore(session, path, provisional_las, progress)
        carry_out_plan(plan, Asking(yes, dry_run, json, leave_manual, allow_moves))


def _list(json: bool) -> None:
    keys = ("when", "who", "segment", "devices", "simulated", "file")
    rows = [
        (
            saved.when,
            saved.who,
            saved.segment,
            [device.tag for device in saved.devices],
            saved.simulated,
            path,
        )
        for path, saved in backups()
    ]
    if json:
        print_json({"backups": [dict(zip(keys, row, strict=True)) for row in rows]})
    else:
        print_table([key.capitalize() for key in keys], ([plain_text(cell) for cell in row] for row in rows))
