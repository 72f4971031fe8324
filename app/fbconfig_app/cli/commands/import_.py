"""`fbconfig import`."""

import re
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.project.sheets import ListError, ListMapping, plan_import
from fbconfig.project.sheets.index import mapping as mappings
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
_HOW_TO_MAP = (
    "To map: --column HEADING=FIELD, --model TEXT=TYPE, --unit TEXT=UNIT, --empty-segment, --decimal, "
    "--segment or --mapping FILE."
)


def _pairs(given: list[str] | None, option: str) -> dict[str, str]:
    pairs = {}
    for pair in given or ():
        text, _, meaning = (part.strip() for part in pair.rpartition("="))
        if not text or not meaning:
            raise InputError(f"{option} takes the list's text, = and its meaning, not {pair}.")
        pairs[text] = meaning
    return pairs


def command(
    project: ProjectArgument,
    sheet: Annotated[Path, typer.Argument(metavar="LIST", help="A .csv or .xlsx file.")],
    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The encoding of a .csv file, such as cp1250, if it is not detected."
        ),
    ] = None,
    mapping: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A file that says how to read the list's columns, models and units."
        ),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADING=FIELD", help="Read this column as this field. The field none skips it."
        ),
    ] = None,
    model: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TEXT=TYPE", help="Read this model as this device type. The type none skips it."
        ),
    ] = None,
    unit: Annotated[
        list[str] | None, typer.Option(metavar="TEXT=UNIT", help="Read a spelling as a unit, as in tph=t/h.")
    ] = None,
    empty_segment: Annotated[
        str, typer.Option(metavar="MEANING", help='What an empty segment means: "above" or "pass over".')
    ] = "",
    decimal: Annotated[
        str, typer.Option(metavar="MARK", help='The decimal mark, "point" or "comma", which settles 1.200.')
    ] = "",
    save_mapping: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the mapping, for the next list of this kind.")
    ] = None,
    dry_run: DryRunOption = False,
    segment: SegmentOption = None,
    yes: YesOption = False,
    json: JsonOption = False,
) -> None:
    """Read an instrument list or a parameter sheet into the project.

    You see the changes first. If any cell is wrong, nothing is changed. A project that does not exist is
    created.

    Example:

        fbconfig import boiler.toml instruments.xlsx
    """
    opened = open_project(project, create=True)
    if save_mapping and save_mapping.resolve() == Path(project).resolve():
        raise InputError(f"{save_mapping} is the project. Give the mapping another name.")
    given = ListMapping(
        _pairs(column, "--column"), _pairs(model, "--model"), _pairs(unit, "--unit"), empty_segment, decimal
    )
    given = mappings.load_mapping(mapping) | given if mapping else given
    try:
        plan = plan_import(opened.project, opened.library, sheet, encoding, segment, given)
    except ListError as error:
        if not re.search(r"\b[Mm]ap(ping)?\b|The unit '", str(error)):
            raise
        raise InputError(f"{error}\n{_HOW_TO_MAP}") from None
    plan.require_devices(sheet)
    if save_mapping:
        mappings.save_mapping(given, save_mapping)
    columns = {title: name for title, name in plan.preview.columns.items() if name} if plan.preview else {}
    if renamed := [f"{title} as {name}" for title, name in columns.items() if title != name]:
        note(f"Columns are read so: {', '.join(renamed)}.")
    if not json or not (yes or dry_run):
        print_changes(plan.changes, sys.stderr if json else None)
    for notice in plan.notices:
        note(notice)
    count = counted(len(plan.changes), "change")
    if saves := bool(plan.changes) and not dry_run:
        confirm(f"Make {count} to {opened.store.display}?", yes)
        opened.save(plan.project)
    if json:
        changes = list(map(asdict, plan.changes))
        print_json({"changes": changes, "notices": plan.notices, "saved": saves})
    elif saves:
        print(f"Saved {count} to {opened.store.display}.")
    else:
        print(f"Nothing was saved: {count} would be made." if plan.changes else "Nothing to change.")
