"""`fbconfig scan`."""

from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from fbconfig.words import address_text
from fbconfig_app.cli import options
from fbconfig_app.cli.output import note, print_json, print_table

if TYPE_CHECKING:
    from fbconfig.online.live.live_history import Event
    from fbconfig.online.live.live_list import Node
    from fbconfig.online.live.live_match import Match
    from fbconfig.online.live.session import Session

PANEL = options.COMMISSION
WATCH_POLL_SECONDS = 0.5


def command(
    bus: options.BusOption,
    project: Annotated[
        str | None,
        typer.Option("--project", metavar="PROJECT", help="Show the live list beside this project."),
    ] = None,
    segment: options.SegmentOption = None,
    watch: Annotated[
        float,
        typer.Option(
            "--watch",
            metavar="SECONDS",
            min=0,
            help="Keep watching, and list devices that join, leave or restart.",
        ),
    ] = 0,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """List the devices on the bus. It only reads.

    Example:

        fbconfig scan --bus tcp://127.0.0.1:1090
    """
    from fbconfig.online.live.live_list import free_default_addresses, scan
    from fbconfig.online.live.live_match import MISSING_HINT, match
    from fbconfig_app.cli.buses import open_session

    with open_session(bus, project, segment, capture, visitor=True) as session:
        nodes = scan(session)
        if not as_json:
            matches = match(session.segment, nodes)
            _print(matches, with_project=bool(project))
            if any(each.node is None for each in matches):
                note(MISSING_HINT)
            if not free_default_addresses(nodes):
                note("All four default addresses are taken, so more devices may be waiting.")
        nodes, events = _watch(session, nodes, watch, quiet=as_json)
        if as_json:
            print_json(_document(match(session.segment, nodes), events))


def _watch(
    session: "Session", nodes: list["Node"], seconds: float, quiet: bool
) -> tuple[list["Node"], list["Event"]]:
    from fbconfig.online.live.audit import now
    from fbconfig.online.live.live_history import History
    from fbconfig.online.live.live_list import scan

    history, bus = History(), session.bus
    history.update(nodes, bus.now(), now())
    end = bus.now() + seconds
    with suppress(KeyboardInterrupt):
        while seconds and bus.now() < end:
            bus.sleep(WATCH_POLL_SECONDS)
            nodes = scan(session, nodes)
            for event in history.update(nodes, bus.now(), now()):
                if not quiet:
                    print(
                        f"{event.when}  {event.happening.value:9}  {event.node}  {event.detail}".rstrip(),
                        flush=True,
                    )
    return nodes, history.events


def _print(matches: list["Match"], with_project: bool) -> None:
    from fbconfig.online.live.live_match import Standing

    rows = []
    for each in matches:
        node, planned = each.node, each.planned
        live = [""] * 5
        if node:
            revision = "" if node.revision is None else str(node.revision)
            live = [
                address_text(node.address, decimal=True),
                node.tag,
                node.device_id,
                node.model,
                revision,
            ]
        state = "running" if each.standing is Standing.NEW and not with_project else each.standing.value
        rows.append([planned.device.tag if planned else ""] * with_project + [*live, state, each.detail])
    print_table(["Project"] * with_project + ["Address", "Tag", "Id", "Model", "Rev.", "State", "Note"], rows)


def _document(matches: list["Match"], events: list["Event"]) -> dict[str, object]:
    from fbconfig_app.cli.commissioning import node_json

    live = sorted(((each.node, each) for each in matches if each.node), key=lambda pair: pair[0].address)
    devices = [
        node_json(node)
        | {"model": node.model, "revision": node.revision, "state": each.standing.value, "note": each.detail}
        | {"project": each.planned.device.tag if each.planned else None}
        for node, each in live
    ]
    return {
        "devices": devices,
        "missing": [each.planned.device.tag for each in matches if each.planned and not each.node],
        "history": [
            {"when": e.when, "event": e.happening.value, **node_json(e.node), "note": e.detail}
            for e in events
        ],
    }
