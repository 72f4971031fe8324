"""`fbconfig tank-level`: fit a tank's level polynomial, and give it to a transmitter."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.design.curves import FIT_POINTS, SHAPES, fit_level, parse_points, shape_points
from fbconfig.errors import InputError
from fbconfig.library.formats.textfiles import read_text
from fbconfig.online.maintenance.tank_level import fit_warnings, fit_words, plan_tank_level
from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.options import CaptureOption, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.output import note, print_json
from fbconfig_app.cli.plots import PlotOption, show_plot
from fbconfig_app.cli.procedures import ProjectOption, range_of, run_procedure

PANEL = options.OPERATE


def command(
    device: Annotated[
        str | None,
        typer.Argument(
            metavar="[DEVICE]", help="The device to write to. Without one, the result is only shown."
        ),
    ] = None,
    shape: Annotated[
        str | None, typer.Option("--shape", metavar="SHAPE", help=f"{', '.join(SHAPES)}.")
    ] = None,
    table: Annotated[
        Path | None,
        typer.Option("--table", metavar="FILE.csv", help="A file of levels and volumes, from empty to full."),
    ] = None,
    pressures: Annotated[
        str | None, typer.Option("--range", metavar="EMPTY:FULL", help="The tank's pressures, TANK_RANGE.")
    ] = None,
    unit: Annotated[str, typer.Option("--unit", metavar="UNIT", help="The unit of those pressures.")] = "",
    plot: PlotOption = None,
    bus: Annotated[str | None, typer.Option("--bus", metavar="URL", help="The device's bus.")] = None,
    project: ProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: YesOption = False,
    as_json: JsonOption = False,
) -> None:
    """Work out the polynomial that turns a tank's level into its volume, and write it to a device.

    Examples:

        fbconfig tank-level --shape sphere --plot tank.svg
        fbconfig tank-level PT-7 --shape sphere --bus tcp://127.0.0.1:1090
    """
    if (shape is None) == (table is None) or (device is None) != (bus is None):
        raise InputError("Give either --shape or --table. To write the result, give DEVICE and --bus too.")
    fit = fit_level(
        parse_points(read_text(table), str(table)) if table else shape_points(shape or "", FIT_POINTS)
    )
    show_plot(fit.curve, fit.points if table else (), ("Level, %", "Volume, %"), plot, as_json)
    facts = {"coefficients": fit.coefficients, "worst_error_percent": fit.worst_error}
    if not as_json:
        print(f"LEVEL_COEFF: {', '.join(f'{factor:g}' for factor in fit.coefficients)}\n{fit_words(fit)}")
    if device is None or bus is None:
        for warning in fit_warnings(fit):
            note(f"Warning: {warning}")
        if as_json:
            print_json({**facts, "warnings": fit_warnings(fit)})
        return
    plan = partial(plan_tank_level, name=device, fit=fit, pressures=range_of(pressures, unit, "--range"))
    run_procedure(
        plan, bus, project, segment, capture, Asking(yes, dry_run, as_json, leave_manual, allow_moves), facts
    )
