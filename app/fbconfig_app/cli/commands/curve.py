"""`fbconfig curve`: show or set a signal characterizer's curve."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.design.curves import SHAPES, parse_points, shape_points
from fbconfig.errors import InputError
from fbconfig.library.formats.textfiles import read_text
from fbconfig.online.maintenance.characterizer import CURVE_POINTS, plan_curve, read_curve
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import open_session
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.output import print_json, print_table
from fbconfig_app.cli.plots import PlotOption, show_plot
from fbconfig_app.cli.procedures import BlockArgument, ProjectOption, run_procedure

PANEL = options.OPERATE


def command(
    block: BlockArgument,
    bus: BusOption,
    typed: Annotated[
        str | None,
        typer.Option(
            "--points", metavar='"X:Y X:Y"', help="The new curve, as up to 21 points with rising x."
        ),
    ] = None,
    table: Annotated[
        Path | None,
        typer.Option(
            "--table",
            metavar="FILE.csv",
            help="Take the points from this file, which has the columns x and y.",
        ),
    ] = None,
    shape: Annotated[
        str | None, typer.Option("--shape", metavar="SHAPE", help=f"A tank, in percent: {', '.join(SHAPES)}.")
    ] = None,
    plot: PlotOption = None,
    project: ProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: YesOption = False,
    as_json: JsonOption = False,
) -> None:
    """Plot the curve of a signal characterizer block, or give it new points.

    Example:

        fbconfig curve PT-7.SC1 --points "0:0 50:20 100:100" --bus tcp://127.0.0.1:1090
    """
    if sum(given is not None for given in (typed, table, shape)) > 1:
        raise InputError("Give only one of --points, --table and --shape.")
    if table:
        points = parse_points(read_text(table), str(table))
    elif typed is not None:
        points = parse_points("\n".join(typed.split()), "--points")
    elif shape is not None:
        points = shape_points(shape, CURVE_POINTS)
    else:
        with open_session(bus, project, segment, capture, visitor=True) as session:
            points = read_curve(session, block)
        show_plot(points, points, ("x", "y"), plot, as_json)
        print_json({"points": points}) if as_json else print_table(["x", "y"], points)
        return
    show_plot(points, points, ("x", "y"), plot, as_json)
    plan = partial(plan_curve, name=block, points=points)
    run_procedure(
        plan,
        bus,
        project,
        segment,
        capture,
        Asking(yes, dry_run, as_json, leave_manual, allow_moves),
        {"points": points},
    )
