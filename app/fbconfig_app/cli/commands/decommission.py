"""`fbconfig decommission`."""

from typing import Annotated

import typer

from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json

PANEL = options.COMMISSION


def command(
    device: Annotated[str, typer.Argument(metavar="DEVICE", help="The device's tag, id or address.")],
    bus: options.BusOption,
    project: Annotated[
        str | None,
        typer.Option(
            "--project", metavar="PROJECT", help="Free the device's place in this project, and keep a record."
        ),
    ] = None,
    segment: options.SegmentOption = None,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: options.YesOption = False,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Take a device out of the plant: stop its blocks, and clear its wires, address and tag.

    Example:

        fbconfig decommission PT-103 --project boiler.toml --bus tcp://127.0.0.1:1090
    """
    from fbconfig.online.commissioning.decommission import plan_decommission
    from fbconfig.online.live.live_list import find_node, scan
    from fbconfig_app.cli.buses import open_session
    from fbconfig_app.cli.commissioning import finish, writable
    from fbconfig_app.cli.projects import open_project

    opened = open_project(project) if project else None
    with open_session(bus, opened, segment, capture, visitor) as session:
        node = find_node(scan(session), device)
        change, asking = (
            plan_decommission(session, node),
            Asking(yes, dry_run, as_json, leave_manual, allow_moves),
        )
        done = carry_out(change, asking, writable(opened), "Decommission it?")
        if done is None:
            dry_run_json(change, asking)
            return
    finish(done, as_json)
