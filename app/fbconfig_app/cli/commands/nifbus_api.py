"""`fbconfig nifbus-api`."""

from typing import Annotated

import typer

from fbconfig_app.cli import options
from fbconfig_app.cli.output import print_json

PANEL = options.COMMISSION


def command(
    assembly: Annotated[
        str, typer.Option("--assembly", metavar="PATH", help="NI's .dll, if it is not found by itself.")
    ] = "",
    as_json: options.JsonOption = False,
) -> None:
    """List the classes of the installed NI-FBUS library, for a fault report. It needs no card.

    Example:

        fbconfig nifbus-api
    """
    from fbconfig_drivers.nifbus.api import describe_api
    from fbconfig_drivers.nifbus.runtime import Runtime

    lines = describe_api(Runtime(assembly))
    if as_json:
        print_json({"lines": lines})
    else:
        print("\n".join(lines))
