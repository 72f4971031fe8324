"""`fbconfig report`."""

from pathlib import Path
from typing import Annotated

import typer

from fbconfig.report.build import build_report
from fbconfig_app.cli.options import DESIGN, JsonOption, ProjectArgument, SegmentOption
from fbconfig_app.cli.output import print_json, progress_bars
from fbconfig_app.cli.projects import open_project
from fbconfig_app.reports import check_target, write_report

PANEL = DESIGN


def command(
    project: ProjectArgument,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The .html or .pdf file to write.")],
    letter: Annotated[
        bool, typer.Option("--letter", help="Use US Letter paper for a PDF, in place of A4.")
    ] = False,
    segment: SegmentOption = None,
    json: JsonOption = False,
) -> None:
    """Write the project's report for a client, as HTML or PDF.

    It has the devices, loops, schedule, parameters, power budget, findings and records.

    Example:

        fbconfig report boiler.toml boiler.pdf
    """
    check_target(out)
    opened = open_project(project)
    segments = opened.segments(segment)
    with progress_bars() as progress:
        report = build_report(
            opened.project, opened.library, segments, progress, parallel=True, file=opened.store.path
        )
        write_report(report, out, progress, letter)
    if json:
        print_json({"file": str(out), "segments": [part.name for part in segments]})
    else:
        print(f"Wrote {out}.")
