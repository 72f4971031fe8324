"""`fbconfig las-table`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.words import counted, plain_text
from fbconfig_app.cli import options
from fbconfig_app.cli.output import note, print_json, print_table, progress_bars

PANEL = options.COMMISSION


def command(
    project: options.ProjectArgument,
    out: Annotated[
        Path | None, typer.Argument(metavar="[OUT]", help="A .csv or .xlsx file to write.")
    ] = None,
    bus: Annotated[
        str | None,
        typer.Option(
            "--bus", metavar="URL", help="Read the publishers' addresses from the devices on this bus."
        ),
    ] = None,
    segment: options.SegmentOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Show the timetable of the link active scheduler (LAS), to enter it in the LAS's own tool.

    Example:

        fbconfig las-table boiler.toml schedule.csv
    """
    from fbconfig.design.rules import Rules
    from fbconfig.online.download.las.table import AS_SHIPPED, las_table, sheet_rows
    from fbconfig.project.sheets.files import write_sheet
    from fbconfig_app.cli.buses import open_session
    from fbconfig_app.cli.projects import open_project

    opened = open_project(project)
    resolved = opened.one_segment(segment)
    reaching = nullcontext() if bus is None else open_session(bus, opened, segment, visitor=True)
    with reaching as session, progress_bars() as progress:
        table = las_table(resolved, Rules.of(opened.project), session, progress)
    headings, *rows = sheet_rows(table)
    if out:
        write_sheet(out, "LAS schedule", [headings, *rows])
        note(f"Wrote {counted(len(rows), 'publication')} to {out}.")
    if as_json:
        print_json({"segment": resolved.segment.name, "publications": [row._asdict() for row in table]})
    elif not out:
        print_table(
            [str(heading) for heading in headings], [[plain_text(cell) for cell in row] for row in rows]
        )
    if bus is None:
        note(AS_SHIPPED)
