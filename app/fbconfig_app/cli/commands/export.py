"""`fbconfig export`."""

from pathlib import Path
from typing import Annotated

import typer

from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.project.sheets import instrument_rows, parameter_rows, write_sheet
from fbconfig.words import counted
from fbconfig_app.cli.options import PROJECTS, JsonOption, ProjectArgument, SegmentOption
from fbconfig_app.cli.output import print_json
from fbconfig_app.cli.projects import open_project

PANEL = PROJECTS


def command(
    project: ProjectArgument,
    sheet: Annotated[Path, typer.Argument(metavar="LIST", help="The .csv or .xlsx file to write.")],
    parameters: Annotated[
        bool, typer.Option("--parameters", help="Write a parameter sheet of all that the project sets.")
    ] = False,
    parameter: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="Write a sheet of this parameter, even where it is not set. You can repeat it.",
        ),
    ] = None,
    points: Annotated[
        bool, typer.Option("--host-points", help="Write the hosts' points with their addresses.")
    ] = False,
    segment: SegmentOption = None,
    json: JsonOption = False,
) -> None:
    """Write the project's devices or parameters to a spreadsheet.

    You can edit the sheet and import it again. With no option, it is the instrument list.

    Examples:

        fbconfig export boiler.toml instruments.xlsx
        fbconfig export boiler.toml tuning.xlsx --parameter GAIN --parameter RESET
    """
    opened = open_project(project)
    segments = opened.segments(segment)
    if points and (parameters or parameter):
        raise InputError("A sheet holds parameters or the hosts' points. Export them one by one.")
    if points:
        from fbconfig.design.host_points import point_sheet

        title, rows = "Host points", point_sheet(segments, opened.library, Rules.acceptable(opened.project))
    elif parameters or parameter:
        title, rows = "Parameters", parameter_rows(segments, opened.library, parameter or ())
    else:
        title, rows = "Instruments", instrument_rows(segments)
    write_sheet(sheet, title, rows)
    if json:
        print_json({"file": str(sheet), "rows": len(rows) - 1})
    else:
        print(f"Wrote {sheet}: {counted(len(rows) - 1, 'row')}.")
