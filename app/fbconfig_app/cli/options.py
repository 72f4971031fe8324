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
SegmentOption = Annotated[
    str | None, typer.Option("--segment", metavar="NAME", help="Work on only this segment of the project.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as one JSON document.")]
YesOption = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask for confirmation.")]
DryRunOption = Annotated[bool, typer.Option("--dry-run", help="Only show what would change.")]
LeaveManualOption = Annotated[
    bool,
    typer.Option(
        "--leave-manual", help="If the change would move a valve, make it and leave that valve in Man."
    ),
]
AllowMovesOption = Annotated[
    bool,
    typer.Option("--allow-moves", help="If the change would move a valve, make it and let that valve move."),
]
AssumedOption = Annotated[
    bool,
    typer.Option(
        "--allow-assumed", help="Allow creating or deleting blocks in real hardware, which is untried."
    ),
]
BusOption = Annotated[
    str,
    typer.Option("--bus", metavar="URL", help="The interface. `fbconfig interfaces` lists the forms of URL."),
]
CaptureOption = Annotated[
    Path | None, typer.Option("--capture", metavar="FILE.pcap", help="Record the traffic for Wireshark.")
]
CertificateOption = Annotated[
    Path | None,
    typer.Option("--certificate", metavar="FILE", help="Write the record as a certificate: .html or .pdf."),
]
FullOption = Annotated[
    bool,
    typer.Option("--full", help="Read everything again, and use nothing that earlier commands have read."),
]
VisitorOption = Annotated[
    bool, typer.Option("--visitor", help="Connect for reading only, and refuse every write.")
]
CarryOption = Annotated[
    list[str] | None,
    typer.Option(
        "--carry",
        metavar="NAME",
        help="Also write this value, which is held back as calibration or as one device's own."
        " * is a wildcard.",
    ),
]
