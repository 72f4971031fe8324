"""`fbconfig read`."""

from typing import Annotated

import typer

from fbconfig.library.values.values import to_plain, to_text
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Located, Session
from fbconfig.protocol.datatypes import Value
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.output import note, print_json

PANEL = options.OPERATE


def command(
    names: Annotated[
        list[str],
        typer.Argument(metavar="NAME...", help="BLOCK.PARAMETER[.MEMBER], or BLOCK for all its parameters."),
    ],
    bus: options.BusOption,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    full: options.FullOption = False,
    capture: options.CaptureOption = None,
    json: options.JsonOption = False,
) -> None:
    """Read parameters from the devices.

    Name a block that has no tag as DEVICE.SLOT, such as PT1001.AI1.

    Example:

        fbconfig read FIC-101.PV FIC-101.MODE_BLK.ACTUAL --bus tcp://127.0.0.1:1090
    """
    with open_session(bus, project, segment, capture, visitor=True, full=full) as session:
        values = {key: found for name in names for key, found in _read(session, name).items()}
        _name_unsimulated({place.block for place, value in values.values() if "nan" in repr(value)})
    if json:
        print_json({name: to_plain(place.part, value) for name, (place, value) in values.items()})
        return
    for name, (place, value) in values.items():
        print(f"{name} = {to_text(place.part, value)}")


def _name_unsimulated(blocks: set[LiveBlock]) -> None:
    if blocks:
        from fbconfig.online.diagnosis.stops import lacks_algorithm

        for block in filter(lacks_algorithm, blocks):
            note(f"The simulator has no algorithm for {block.name}, so it gives no values.")


def _read(session: Session, name: str) -> dict[str, tuple[Located, Value]]:
    if block := session.find_block(name):
        values = block.read_all().items()
        return {f"{name}.{key}": (Located(block, block.parameter(key), None), value) for key, value in values}
    place = session.locate(name)
    return {name: (place, place.block.read(place.path))}
