"""`fbconfig assign`."""

from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.words import address_text
from fbconfig_app.cli import options
from fbconfig_app.cli.output import confirm, note

PANEL = options.COMMISSION


def command(
    device: Annotated[str, typer.Argument(metavar="DEVICE", help="Its id, tag or address.")],
    bus: options.BusOption,
    tag: Annotated[str | None, typer.Option("--tag", metavar="TAG", help="The new tag.")] = None,
    address: Annotated[
        str | None,
        typer.Option("--address", metavar="N", help="The new address: 20 to 247, or 0x14 to 0xF7."),
    ] = None,
    clear_address: Annotated[
        bool, typer.Option("--clear-address", help="Send it to a default address.")
    ] = False,
    clear: Annotated[bool, typer.Option("--clear", help="Clear its address and its tag.")] = False,
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="Do not ask before stopping a running device.")
    ] = False,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Set or clear one device's tag and address, with no project."""
    from fbconfig.online.change.executor import power_notices
    from fbconfig.online.commissioning import addressing
    from fbconfig.online.commissioning.in_use import stop_words
    from fbconfig.online.commissioning.link_setup import Journal
    from fbconfig.online.live.live_list import find_node, scan
    from fbconfig.protocol.bus import Capability
    from fbconfig_app.cli.buses import open_session
    from fbconfig_app.cli.commissioning import finish, node_json

    clearing = clear or clear_address
    if clearing == (tag is not None or address is not None):
        raise InputError("Give --tag, --address or both; or else --clear or --clear-address.")
    number = None if address is None else _number(address)
    with open_session(bus, capture=capture, visitor=visitor) as session:
        session.bus.require(Capability.ADDRESSING)
        old = find_node(scan(session), device)
        wanted = (old.tag if tag is None else tag, old.address if number is None else number)
        if not clearing:
            if old.at_default_address and number is None:
                raise InputError(
                    f"The device is at the default address {address_text(old.address)}: give --address too."
                )
            wanted = addressing.checked_identity(*wanted)
        if not old.at_default_address and (clearing or wanted != (old.tag, old.address)):
            note(stop_words(None, old, "loses its address"))
            confirm("Go on?", yes)
        if clearing:
            new = addressing.release(session, old.device_id, keep_tag=not clear)
        else:
            new = addressing.give_identity(session, old.device_id, *wanted)
    journal = (
        Journal(steps=[f"Now {new}."], notices=power_notices([new.device_id]))
        if new.identity != old.identity
        else Journal()
    )
    finish(journal, as_json, more=node_json(new))


def _number(text: str) -> int:
    try:
        return int(text, 16 if text.lower().startswith("0x") else 10)
    except ValueError:
        raise InputError(f'"{text}" is no address. Write it as 245 or as 0xF5.') from None
