"""`fbconfig object`."""

from enum import StrEnum
from typing import Annotated

import typer

from fbconfig.online.live.live_list import device_named
from fbconfig.online.maintenance.objects.catalogue import catalogue
from fbconfig.online.maintenance.objects.forms import hex_text
from fbconfig.online.maintenance.objects.reading import Reading, find_place, find_places, read_place
from fbconfig.online.maintenance.objects.writing import plan_object_write
from fbconfig.protocol.bus import Vfd
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.executing import Asking, carry_out, plan_json
from fbconfig_app.cli.output import print_json, print_table

PANEL = options.OPERATE
app = typer.Typer(help="Read and write any object of a device by its index.", no_args_is_help=True)


class VfdName(StrEnum):
    MANAGEMENT = "management"
    BLOCKS = "blocks"

    @property
    def vfd(self) -> Vfd:
        return Vfd.MANAGEMENT if self is VfdName.MANAGEMENT else Vfd.FUNCTION_BLOCKS


DeviceArgument = Annotated[str, typer.Argument(metavar="DEVICE", help="The device's tag, id or address.")]
VfdOption = Annotated[
    VfdName, typer.Option("--vfd", help="The part of the device (virtual field device) that the index is in.")
]


@app.command("list")
def list_(
    device: DeviceArgument,
    bus: options.BusOption,
    vfd: VfdOption = VfdName.MANAGEMENT,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    json: options.JsonOption = False,
) -> None:
    """List the indices that fbconfig knows in a device, with their names.

    Example:

        fbconfig object list FT-101 --bus tcp://127.0.0.1:1090
    """
    with open_session(bus, project, segment, visitor=True) as session:
        rows = sorted(
            (i, known.name) for i, known in catalogue(device_named(session, device), vfd.vfd).items()
        )
    if json:
        print_json({"objects": [{"index": index, "name": name} for index, name in rows]})
    else:
        print_table(("Index", "Object"), rows)


@app.command()
def read(
    device: DeviceArgument,
    indices: Annotated[
        list[str],
        typer.Argument(metavar="INDEX...", help="Indices or names, such as 261, 363.2, 258-261 or T3."),
    ],
    bus: options.BusOption,
    vfd: VfdOption = VfdName.MANAGEMENT,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    json: options.JsonOption = False,
) -> None:
    """Read objects by their indices, and show each as bytes and in words.

    The exit status is 1 if the device refuses one.

    Example:

        fbconfig object read FT-101 258-261 T3 --bus tcp://127.0.0.1:1090
    """
    with open_session(bus, project, segment, capture, visitor=True) as session:
        found = device_named(session, device)
        readings = [read_place(place) for text in indices for place in find_places(found, vfd.vfd, text)]
    if json:
        print_json({"device": found.name, "vfd": vfd.value, "objects": list(map(_document, readings))})
    else:
        print_table(("Index", "Object", "Value"), (row for each in readings for row in _rows(each)))
    raise typer.Exit(1 if any(each.refusal for each in readings) else 0)


def _document(reading: Reading) -> dict[str, object]:
    place = reading.place
    return {
        "index": place.index,
        "sub_index": place.sub_index,
        "name": place.name,
        "bytes": None if reading.refusal else reading.data.hex(),
        "text": reading.text,
        "parts": reading.parts,
        "refusal": reading.refusal or None,
    }


def _rows(reading: Reading) -> list[tuple[str, str, str]]:
    place, raw = reading.place, hex_text(reading.data)
    if reading.refusal:
        return [(place.number, place.name, f"refused: {reading.refusal}")]
    both = raw if reading.parts or reading.text == raw else f"{reading.text} ({raw})"
    parts = enumerate(reading.parts.items(), 1)
    return [
        (place.number, place.name, both),
        *((f"{place.index}.{n}", f"  {name}", text) for n, (name, text) in parts),
    ]


@app.command()
def write(
    device: DeviceArgument,
    index: Annotated[
        str, typer.Argument(metavar="INDEX", help="An index or a name, such as 261, 363.2 or T3.")
    ],
    value: Annotated[
        str,
        typer.Argument(
            metavar="VALUE", help="The value as `object read` shows it, or its bytes in hex after 0x."
        ),
    ],
    bus: options.BusOption,
    vfd: VfdOption = VfdName.MANAGEMENT,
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
    """Write one object by its index. fbconfig does not judge the value.

    A write that could disturb a running loop needs `--leave-manual` or `--allow-moves`.

    Example:

        fbconfig object write FT-101 T3 "45 s" --bus tcp://127.0.0.1:1090
    """
    asking = Asking(yes, dry_run, json, leave_manual, allow_moves)
    with open_session(bus, project, segment, capture, visitor) as session:
        place = find_place(device_named(session, device), vfd.vfd, index)
        change = plan_object_write(session, place, value)
        result = carry_out(change, asking)
        if json:
            print_json(plan_json(change, asking))
        elif result:
            print(result.text)
