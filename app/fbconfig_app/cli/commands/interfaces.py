"""`fbconfig interfaces`."""

from dataclasses import asdict

from fbconfig.errors import BusError
from fbconfig_app.cli import options
from fbconfig_app.cli.output import note, print_json, print_table

PANEL = options.COMMISSION


def command(as_json: options.JsonOption = False) -> None:
    """List the kinds of bus URL, and the USB cards that are plugged in.

    Example:

        fbconfig interfaces
    """
    from fbconfig_drivers.catalogue import DRIVERS
    from fbconfig_drivers.usb.cards import list_cards

    try:
        cards, problem = list_cards(), ""
    except BusError as error:
        cards, problem = [], str(error)
    if as_json:
        drivers = [{"url": d.form, "reaches": d.reaches, "cannot": d.cannot} for d in DRIVERS]
        print_json({"drivers": drivers, "cards": [asdict(card) for card in cards], "usb_problem": problem})
        return
    print_table(["Bus", "Reaches", "Cannot"], [(d.form, d.reaches, "; ".join(d.cannot)) for d in DRIVERS])
    print()
    if cards:
        print_table(["USB device", "Bus", "Note"], [(card.name, card.url, card.note) for card in cards])
    else:
        note(problem or "No H1 card is plugged into USB.")
