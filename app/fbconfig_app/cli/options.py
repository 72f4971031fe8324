"""The arguments and options that commands share, and the headings of the help."""

from pathlib import Path
from typing import Annotated

import typer

START = "Start"
PROJECTS = "Library and projects"
DESIGN = "Design"
COMMISSION = "Commission"
OPERATE = "Operate and maintain"
PANELS = (START, PROJECTS, DESIGN, COMMISSION, OPERATE)

ProjectArgument = Annotated[
    str, typer.Argument(metavar="PROJECT", help="A .fbproj or .toml file, or a database URL.")
]
SegmentOption = Annotated[str | None, typer.Option("--segment", metavar="NAME", help="Only this segment.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
YesOption = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask.")]
DryRunOption = Annotated[bool, typer.Option("--dry-run", help="Only show what would change.")]
LeaveManualOption = Annotated[
    bool,
    typer.Option("--leave-manual", help="If it cannot be bumpless, leave the valves where they are, in Man."),
]
AllowMovesOption = Annotated[
    bool, typer.Option("--allow-moves", help="If it cannot be bumpless, let the valves move.")
]
AssumedOption = Annotated[
    bool,
    typer.Option("--allow-assumed", help="Create or delete blocks in real hardware. The request is a guess."),
]
BusOption = Annotated[
    str, typer.Option("--bus", metavar="URL", help="sim:, tcp://host:port, hse://, usb:// or nifbus://.")
]
CaptureOption = Annotated[
    Path | None, typer.Option("--capture", metavar="FILE.pcap", help="Record the traffic for Wireshark.")
]
CertificateOption = Annotated[
    Path | None,
    typer.Option("--certificate", metavar="FILE", help="Write the record as a certificate: .html or .pdf."),
]
FullOption = Annotated[
    bool, typer.Option("--full", help="Trust nothing from earlier commands, and read every object by itself.")
]
VisitorOption = Annotated[bool, typer.Option("--visitor", help="Read-only: refuse every write.")]
CarryOption = Annotated[
    list[str] | None,
    typer.Option(
        "--carry",
        metavar="NAME",
        help="Also write this calibration or own value of a device; * is a wildcard.",
    ),
]
