"""`fbconfig firmware`: what software the devices run, and downloading new software to one."""

from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.design.rules import Rules
from fbconfig.library import manufacturers
from fbconfig.online.maintenance.firmware.file import read_firmware, software_words
from fbconfig.online.maintenance.firmware.plan import plan_cancel, plan_firmware
from fbconfig.online.maintenance.firmware.software import software_on_bus, write_practice_file
from fbconfig.words import address_text
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import open_session
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.output import note, print_json, print_table
from fbconfig_app.cli.procedures import DeviceArgument, ProjectOption, WhoOption, run_procedure
from fbconfig_app.cli.projects import open_project

PANEL = options.OPERATE
app = typer.Typer(help="Show the devices' software, or load new software into one device.")

FileArgument = Annotated[Path, typer.Argument(metavar="FILE.ffd", help="The vendor's firmware file.")]


@app.command("list")
def list_software(
    bus: BusOption, project: ProjectOption = None, segment: SegmentOption = None, as_json: JsonOption = False
) -> None:
    """List the devices that can take new software over the bus, and what each is running.

    Example:

        fbconfig firmware list --bus tcp://127.0.0.1:1090
    """
    with open_session(bus, project, segment, visitor=True) as session:
        found = software_on_bus(session)
        silent = sorted(set(session.silent))
    if as_json:
        print_json({"devices": [asdict(each) for each in found], "silent": silent})
    elif found:
        rows = (
            (s.device, s.header.domain_name, software_words(s.header), s.download_class, s.state)
            for s in found
        )
        print_table(("Device", "Domain", "Software", "Class", "State"), rows)
    else:
        print("No device on this bus takes software over it.")
    for address in silent:
        note(f"Node {address_text(address)} did not answer.")


@app.command()
def show(path: FileArgument, as_json: JsonOption = False) -> None:
    """Show for which device and revision a firmware file is. It needs no bus.

    Example:

        fbconfig firmware show update.ffd
    """
    file = read_firmware(path)
    header = file.header
    if as_json:
        print_json({"header": asdict(header), "bytes": len(file.data), "sha256": file.sha256})
    else:
        facts = {
            "Manufacturer": f"{header.manufacturer} {manufacturers.name(int(header.manufacturer, 16))}",
            "Device family": header.device_family,
            "Device type": header.device_type,
            "Domain": header.domain_name,
            "Software name": header.software_name,
            "Software": software_words(header),
            "Bytes": len(file.data),
            "SHA-256": file.sha256,
        }
        print_table(("Property", "Value"), facts.items())
    if file.name_warning:
        note(file.name_warning)


@app.command()
def download(
    device: DeviceArgument,
    path: FileArgument,
    bus: BusOption,
    again: Annotated[
        bool, typer.Option("--again", help="Download even if the device already runs that revision.")
    ] = False,
    allow_assumed: Annotated[
        bool,
        typer.Option("--allow-assumed", help="Allow the download on real hardware, where it is untried."),
    ] = False,
    who: WhoOption = "",
    certificate: options.CertificateOption = None,
    project: ProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: YesOption = False,
    as_json: JsonOption = False,
) -> None:
    """Load new software into a device.

    Its settings are saved first, and are restored afterwards.

    Example:

        fbconfig firmware download PT-7 update.ffd --bus tcp://127.0.0.1:1090
    """
    file = read_firmware(path)
    rules = Rules.of(open_project(project).project) if project else None
    plan = partial(
        plan_firmware, name=device, file=file, rules=rules, again=again, allow_assumed=allow_assumed, who=who
    )
    run_procedure(
        plan,
        bus,
        project,
        segment,
        capture,
        Asking(yes, dry_run, as_json, leave_manual, allow_moves, certificate),
    )


@app.command()
def cancel(
    device: DeviceArgument,
    bus: BusOption,
    project: ProjectOption = None,
    segment: SegmentOption = None,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: YesOption = False,
    as_json: JsonOption = False,
) -> None:
    """Close a firmware download that was left open in a device.

    Example:

        fbconfig firmware cancel PT-7 --bus tcp://127.0.0.1:1090
    """
    run_procedure(
        partial(plan_cancel, name=device),
        bus,
        project,
        segment,
        None,
        Asking(yes, dry_run, as_json, leave_manual, allow_moves),
    )


@app.command()
def practice(
    device: DeviceArgument,
    bus: BusOption,
    folder: Annotated[
        Path, typer.Option("--into", metavar="FOLDER", help="The folder in which to save the file.")
    ] = Path(),
    project: ProjectOption = None,
    segment: SegmentOption = None,
    as_json: JsonOption = False,
) -> None:
    """Make a firmware file for a simulated device, to practise a download with.

    Example:

        fbconfig firmware practice PT-7 --bus tcp://127.0.0.1:1090
    """
    with open_session(bus, project, segment, visitor=True) as session:
        path = write_practice_file(session, device, folder)
    print_json({"file": path}) if as_json else print(path)
