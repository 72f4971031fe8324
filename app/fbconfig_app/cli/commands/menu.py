"""`fbconfig menu`."""

from typing import Annotated

import typer

from fbconfig.online.menus.layout import top
from fbconfig.online.menus.outline import find_menu, lines, read_outline
from fbconfig.online.menus.reading import live_reader, live_sheet
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.output import note, print_json

PANEL = options.OPERATE


def command(
    name: Annotated[
        str,
        typer.Argument(
            metavar="BLOCK", help="A block's tag or DEVICE.SLOT. A device's tag gives all of its menus."
        ),
    ],
    bus: options.BusOption,
    menu: Annotated[
        str | None, typer.Argument(metavar="[MENU]", help="Show only the menu with this name or label.")
    ] = None,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    json: options.JsonOption = False,
) -> None:
    """Show the vendor's menus for a block or a device, with live values. It only reads.

    Example:

        fbconfig menu FV-101.TB1 --bus tcp://127.0.0.1:1090
    """
    with open_session(bus, project, segment, capture, visitor=True) as session:
        is_device = not session.find_block(name) and any(device.tag == name for device in session.devices())
        block = None if is_device else session.block(name)
        device, slot = (block.device, block.slot) if block else (session.device(name), None)
        sheet = live_sheet(device)
        shown = find_menu(sheet, slot, menu) if menu else top(sheet, slot)
        tree, notices = read_outline(sheet, shown, live_reader(device))
    menus = [tree] if menu else tree["items"]
    for text in notices:
        note(text)
    if not menus:
        note(f"The description of {name} has no menus. `fbconfig read` gives a block's parameters.")
    if json:
        print_json({"block": block.name if block else None, "device": device.name, "menus": menus})
        return
    for each in menus:
        print("\n".join(lines(each)))
