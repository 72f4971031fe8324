"""`fbconfig assign`."""

from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.words import address_text
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json

PANEL = options.COMMISSION


def command(
    device: Annotated[str, typer.Argument(metavar="DEVICE", help="The device's id, tag or address.")],
    bus: options.BusOption,
    tag: Annotated[str | None, typer.Option("--tag", metavar="TAG", help="The new tag.")] = None,
    address: Annotated[
        str | None,
        typer.Option("--address", metavar="N", help="The new address: 20 to 247, or 0x14 to 0xF7."),
    ] = None,
    clear_address: Annotated[
        bool,
        typer.Option("--clear-address", help="Clear its address, so that it waits at a default address."),
    ] = False,
    clear: Annotated[bool, typer.Option("--clear", help="Clear its address and its tag.")] = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="Do not ask before stopping a running device.")
    ] = False,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Set or clear the tag and address of one device. It needs no project.

    Example:

        fbconfig assign PT1001 --tag PT-7 --address 0xF0 --bus tcp://127.0.0.1:1090
    """
    from fbconfig.online.commissioning.by_hand import plan_clearing, plan_identity
    from fbconfig.online.live.live_list import find_node, scan
    from fbconfig.protocol.bus import Capability
    from fbconfig_app.cli.commissioning import finish, node_json

    clearing = clear or clear_address
    if clearing == (tag is not None or address is not None):
        raise InputError("Give --tag, --address or both; or else --clear or --clear-address.")
    number = None if address is None else _number(address)
    with open_session(bus, project, segment, capture, visitor=visitor) as session:
        session.bus.require(Capability.ADDRESSING)
        old = find_node(scan(session), device)
        wanted = (old.tag if tag is None else tag, old.address if number is None else number)
        if not clearing and old.at_default_address and number is None:
            raise InputError(
                f"The device is at the default address {address_text(old.address)}: give --address too."
            )
        change = plan_clearing(session, old, not clear) if clearing else plan_identity(session, old, *wanted)
        asking = Asking(yes, dry_run, as_json, leave_manual, allow_moves)
        question = "Go on?" if change.warnings else ""
        placed = carry_out(change, asking, question=question, shows_plan=bool(question))
        if placed is None:
            dry_run_json(change, asking)
            return
    finish(placed, as_json, more=node_json(placed.node))


def _number(text: str) -> int:
    try:
        return int(text, 16 if text.lower().startswith("0x") else 10)
    except ValueError:
        raise InputError(f'"{text}" is no address. Write it as 245 or as 0xF5.') from None
