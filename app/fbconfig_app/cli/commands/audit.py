"""`fbconfig audit`."""

from dataclasses import asdict
from typing import Annotated

import typer

from fbconfig.online.live.audit import log_path, read_log
from fbconfig_app.cli import options
from fbconfig_app.cli.output import print_json, print_table

PANEL = options.OPERATE


def command(
    text: Annotated[
        str, typer.Argument(help="Show only writes whose name contains this text, such as a tag.")
    ] = "",
    last: Annotated[int, typer.Option(min=0, help="Show this many of the newest writes. 0 shows all.")] = 50,
    json: options.JsonOption = False,
) -> None:
    """Show the log of every write to a device, with the time, the user, and the old and new value.

    Example:

        fbconfig audit FIC-101 --last 10
    """
    records = [record for record in read_log() if text.casefold() in record.what.casefold()][-last:]
    if json:
        print_json({"file": log_path(), "writes": [asdict(record) for record in records]})
        return
    rows = (
        (r.when, r.who, "simulator" if r.simulated else r.bus, r.what, r.old, r.new, r.result)
        for r in records
    )
    print_table(("When", "Who", "Bus", "What", "Old", "New", "Result"), rows, str(log_path()))
