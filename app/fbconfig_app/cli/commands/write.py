"""`fbconfig write`."""

from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.library.values.values import from_text, to_plain
from fbconfig.online.change.writes import PlannedWrite, plan_located, plan_writes
from fbconfig.online.live.session import Session
from fbconfig.protocol.bus import Capability
from fbconfig.words import counted
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json
from fbconfig_app.cli.output import print_json

PANEL = options.OPERATE


def command(
    assignments: Annotated[
        list[str], typer.Argument(metavar="NAME=VALUE...", help="Such as FIC-101.SP.VALUE=150.")
    ],
    bus: options.BusOption,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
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
        change, asking = plan_writes(session, writes), Asking(yes, dry_run, json, leave_manual, allow_moves)
        where = "the simulator" if session.bus.simulated else bus
        question = f"Write {counted(len(writes), 'value')} to {where}?"
        if carry_out(change, asking, question=question, shows_plan=False) is None:
            dry_run_json(change, asking)
            return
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
