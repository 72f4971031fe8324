"""`fbconfig write`."""

from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.library.values.values import to_plain
from fbconfig.online.change.writes import PlannedWrite, plan_typed, plan_writes
from fbconfig.protocol.bus import Capability
from fbconfig.words import counted
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json
from fbconfig_app.cli.output import print_json

PANEL = options.OPERATE


def command(
    assignments: Annotated[
        list[str],
        typer.Argument(metavar="NAME=VALUE...", help="What to write, such as FIC-101.SP.VALUE=150."),
    ],
    bus: options.BusOption,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: options.YesOption = False,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    full: options.FullOption = False,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    json: options.JsonOption = False,
) -> None:
    """Write parameters to the devices, in the order that you give them.

    If a write needs another mode, the block is taken to that mode and back, and its valves are held
    meanwhile.

    Examples:

        fbconfig write LIC-101.SP=60 --bus tcp://127.0.0.1:1090
        fbconfig write FIC-101.GAIN=1.2 FIC-101.RESET=5 --bus tcp://127.0.0.1:1090
    """
    if bare := next((text for text in assignments if "=" not in text), None):
        raise InputError(f'"{bare}" has no value. Write NAME=VALUE.')
    with open_session(bus, project, segment, capture, visitor, full=full) as session:
        session.bus.require(Capability.WRITE)
        writes: list[PlannedWrite] = []
        for text in assignments:
            name, _, value = text.partition("=")
            writes.append(plan_typed(session.locate(name), value, writes))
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
