"""`fbconfig gui`."""

from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig_app.cli import options
from fbconfig_app.display import why_no_window

PANEL = options.START


def command(
    project: Annotated[
        str | None, typer.Argument(metavar="[PROJECT]", help="A .fbproj or .toml file, or a database URL.")
    ] = None,
) -> None:
    """Open the workbench."""
    if reason := why_no_window():
        raise InputError(f"{reason} Every command works without a window: see fbconfig --help.")
    from fbconfig_app.gui.launch import launch

    raise typer.Exit(launch(lambda workbench: project and workbench.files.open(project)))
