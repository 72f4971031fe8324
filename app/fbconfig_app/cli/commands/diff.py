"""`fbconfig diff`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.library.store.library import Library
from fbconfig.project.diff import diff
from fbconfig.project.lookup import find_segment
from fbconfig.project.storage.location import without_password
from fbconfig.project.storage.store import load
from fbconfig.report.changes import changes_report
from fbconfig_app.cli.changes import print_changes
from fbconfig_app.cli.options import PROJECTS, JsonOption, SegmentOption
from fbconfig_app.cli.output import print_json
from fbconfig_app.reports import write_report

PANEL = PROJECTS


def command(
    old: Annotated[str, typer.Argument(metavar="OLD", help="A project in any form.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="A later version of it.")],
    report: Annotated[
        Path | None, typer.Option(metavar="OUT", help="Also write the changes to this .html or .pdf file.")
    ] = None,
    segment: SegmentOption = None,
    json: JsonOption = False,
) -> None:
    """List the differences between two versions of a project.

    The exit status is 1 if they differ.

    Example:

        fbconfig diff boiler.fbproj boiler.toml
    """
    before, after = load(old), load(new)
    changes = diff(before, after, Library({**before.device_files, **after.device_files}))
    if segment is not None:
        changes = [change for change in changes if change.segment == segment]
        if not changes:
            find_segment(after, segment)
    if report:
        write_report(changes_report(changes, without_password(old), without_password(new)), report)
    if json:
        print_json({"changes": list(map(asdict, changes))})
    elif changes:
        print_changes(changes)
    else:
        print("No differences.")
    if changes:
        raise typer.Exit(1)
