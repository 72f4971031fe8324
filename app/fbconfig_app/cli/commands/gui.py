"""`fbconfig gui`."""

from typing import Annotated

import typer

from fbconfig_app.cli import options
from fbconfig_app.window import open_workbench

PANEL = options.START


def command(
    project: Annotated[
        str | None, typer.Argument(metavar="[PROJECT]", help="A .fbproj or .toml file, or a database URL.")
    ] = None,
) -> None:
    """Open the workbench, which is fbconfig's window.

    Example:

        fbconfig gui boiler.toml
    """
    raise typer.Exit(open_workbench(project))
