"""`fbconfig write`."""

from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.library.values.values import from_text, to_plain
from fbconfig.online.change.access import (
    PlannedWrite,
    perform_writes,
    plan_located,
    power_notices,
)
from fbconfig.online.live.session import Session
from fbconfig.protocol.bus import Capability
from fbconfig.words import counted
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.output import confirm, note, print_json

PANEL = options.OPERATE


def command(
    assignments: Annotated[
        list[str], typer.Argument(metavar="NAME=VALUE...", help="Such as FIC-101.SP.VALUE=150.")
    ],
    bus: options.BusOption,
    yes: options.YesOption = False,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    json: options.JsonOption = False,
) -> None:
    """Write parameters, in their order, with the mode changes that they need."""
    if bare := next((text for text in assignments if "=" not in text), None):
        raise InputError(f'"{bare}" has no value. Write NAME=VALUE.')
    with open_session(bus, project, segment, capture, visitor) as session:
        session.bus.require(Capability.WRITE)
        writes: list[PlannedWrite] = []
        for text in assignments:
            writes.append(_plan(session, text, writes))
        if not yes:
            note("\n".join(map(str, writes)))
        confirm(
            f"Write {counted(len(writes), 'value')} to {'the simulator' if session.bus.simulated else bus}?",
            yes,
        )
        perform_writes(writes)
        stored = (write.place.block for write in writes if not write.place.parameter.dynamic)
        for notice in power_notices(block.device.device_id for block in stored):
            note(f"Note: {notice}")
    if json:
        print_json({write.place.name: to_plain(write.place.part, write.new) for write in writes})
    else:
        print("\n".join(map(str, writes)))


def _plan(session: Session, text: str, earlier: list[PlannedWrite]) -> PlannedWrite:
    """A bare value for a record goes to its VALUE or TARGET, as in `FIC-101.SP=150`."""
    name, _, value = text.partition("=")
    place = session.locate(name)
    if not place.member and "=" not in value:
        main = place.parameter.member("TARGET") or place.parameter.member("VALUE")
        place = place._replace(member=main)
    try:
        plain = from_text(place.part, value)
    except InputError as error:
        raise place.about(error) from None
    return plan_located(place, plain, earlier)
