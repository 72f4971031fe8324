"""`fbconfig demo`."""

from pathlib import Path
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig_app.cli import options
from fbconfig_app.window import has_screen

PANEL = options.START


def command(
    terminal: Annotated[
        bool, typer.Option("--terminal", help="Stay in the terminal, even with a display.")
    ] = False,
    save: Annotated[
        Path | None,
        typer.Option(
            "--save", metavar="PROJECT", help="Save the demo plant in this new file, and do not run it."
        ),
    ] = None,
    as_json: options.JsonOption = False,
) -> None:
    """Download a small bundled plant to the simulator, and watch it control.

    With no display, it runs in the terminal. The other commands' examples use this plant.

    Examples:

        fbconfig demo
        fbconfig demo --save boiler.toml
    """
    if save:
        _save(save, as_json)
    elif terminal or as_json or not has_screen():
        from fbconfig_app.demo.terminal import run_demo

        run_demo(as_json)
    else:
        from fbconfig_app.gui.launch import launch

        raise typer.Exit(launch(lambda workbench: workbench.commands["demo"].trigger()))


def _save(path: Path, as_json: bool) -> None:
    from fbconfig.project.storage import store
    from fbconfig_app.cli.output import print_json
    from fbconfig_app.demo import demo_project

    if path.exists():
        raise InputError(f"{path} exists, and is left as it is. Give a new name.")
    store.save(demo_project(), path)
    if as_json:
        print_json({"project": str(path)})
    else:
        print(f"The demo plant is in {path}.")
