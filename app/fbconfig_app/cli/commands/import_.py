"""`fbconfig import`."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.project.sheets import plan_import
from fbconfig.words import counted
from fbconfig_app.cli.changes import print_changes
from fbconfig_app.cli.options import (
    PROJECTS,
    DryRunOption,
    JsonOption,
    ProjectArgument,
    SegmentOption,
    YesOption,
)
from fbconfig_app.cli.output import confirm, note, print_json
from fbconfig_app.cli.projects import open_project

PANEL = PROJECTS


def command(
    project: ProjectArgument,
    sheet: Annotated[Path, typer.Argument(metavar="LIST", help="A .csv or .xlsx file.")],
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of a .csv file, such as cp1250. Detected by default.")
    ] = None,
    dry_run: DryRunOption = False,
    segment: SegmentOption = None,
    yes: YesOption = False,
    json: JsonOption = False,
) -> None:
    """Take in an instrument list or a parameter sheet: all or nothing. Creates the project if need be."""
    opened = open_project(project, create=True)
    plan = plan_import(opened.project, opened.library, sheet, encoding, segment)
    if not plan.project.segments:
        raise InputError(f"{sheet} lists no device.")
    if not json or not (yes or dry_run):
        print_changes(plan.changes, sys.stderr if json else None)
    for notice in plan.notices:
        note(notice)
    count = counted(len(plan.changes), "change")
    if saves := bool(plan.changes) and not dry_run:
        confirm(f"Make {count} to {opened.store.display}?", yes)
        opened.save(plan.project)
    if json:
        print_json({"changes": list(map(asdict, plan.changes)), "notices": plan.notices, "saved": saves})
    elif saves:
        print(f"Saved {count} to {opened.store.display}.")
    else:
        print(f"Nothing was saved: {count} would be made." if plan.changes else "Nothing to change.")
