"""`fbconfig info`."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Annotated

import typer

from fbconfig.online.live.live_list import device_named
from fbconfig.online.maintenance.information import Fact, read_information
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.output import print_json, print_table

PANEL = options.OPERATE


def command(
    tag: Annotated[str, typer.Argument(metavar="DEVICE", help="The device's tag, id or address.")],
    bus: options.BusOption,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    json: options.JsonOption = False,
) -> None:
    """Show a device's blocks with their execution times, and its communication settings.

    Example:

        fbconfig info FT-101 --bus tcp://127.0.0.1:1090
    """
    with open_session(bus, project, segment, capture, visitor=True) as session:
        found = read_information(device_named(session, tag))
    if json:
        groups = [{"name": name, "objects": list(map(asdict, facts))} for name, facts in found.items()]
        print_json({"device": tag, "groups": groups})
        return
    for name, facts in found.items():
        print_table((name, "Index", "Value"), (row for fact in facts for row in _rows(fact)))
        print()


def _rows(fact: Fact) -> Iterator[tuple[str, object, str]]:
    yield fact.name, fact.index, fact.text
    yield from ((f"  {name}", "", text) for name, text in fact.parts.items())
