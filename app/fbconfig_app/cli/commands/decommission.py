"""`fbconfig decommission`."""

from typing import Annotated

import typer

from fbconfig_app.cli import options
from fbconfig_app.cli.output import confirm, note

PANEL = options.COMMISSION


def command(
    device: Annotated[str, typer.Argument(metavar="DEVICE", help="Its tag, id or address.")],
    bus: options.BusOption,
    project: Annotated[
        str | None,
        typer.Option("--project", metavar="PROJECT", help="Free its place there, and keep a record."),
    ] = None,
    segment: options.SegmentOption = None,
    yes: options.YesOption = False,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Take a device out of the plant: stop its blocks, and clear its wires, address and tag."""
    from fbconfig.online.commissioning.decommission import consequences, decommission
    from fbconfig.online.commissioning.records import with_decommissioning
    from fbconfig.online.live.live_list import find_node, scan
    from fbconfig_app.cli.buses import open_session
    from fbconfig_app.cli.commissioning import finish, keep
    from fbconfig_app.cli.projects import open_project

    opened = open_project(project) if project else None
    with open_session(bus, opened, segment, capture, visitor) as session:
        node = find_node(scan(session), device)
        note(consequences(session, node))
        confirm("Decommission it?", yes)
        journal = decommission(session, node)
        if opened and session.segment:
            name = session.segment.segment.name
            keep(opened, with_decommissioning(opened.project, name, node, session.bus), journal)
    finish(journal, as_json)
