"""`fbconfig compare`."""

from typing import Annotated

import typer

from fbconfig.design.compiler.own_values import is_named
from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.online.change.writes import plan_writes
from fbconfig.online.download.compare import Difference, compare, take_from_devices, writes_to_devices
from fbconfig.project.edits import with_segment
from fbconfig.words import counted, plain_text
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import open_session
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json
from fbconfig_app.cli.output import note, print_json, print_table, progress_bars
from fbconfig_app.cli.projects import open_project

PANEL = options.COMMISSION


def command(
    project: options.ProjectArgument,
    bus: options.BusOption,
    take: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Copy this parameter from the device to the project; * is a wildcard."
        ),
    ] = None,
    send: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Write this parameter from the project to the device."),
    ] = None,
    unset: Annotated[
        bool, typer.Option("--unset", help="Also list changed parameters that the project does not set.")
    ] = False,
    full: options.FullOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: options.YesOption = False,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    json: options.JsonOption = False,
) -> None:
    """List where the devices differ from the project.

    You can copy each parameter in either direction. The exit status is 1 if differences remain.

    Examples:

        fbconfig compare boiler.toml --bus tcp://127.0.0.1:1090
        fbconfig compare boiler.toml --take "FIC-101.*" --bus tcp://127.0.0.1:1090
    """
    opened, asking = open_project(project), Asking(yes, dry_run, json, leave_manual, allow_moves)
    with open_session(bus, opened, segment, capture, visitor or not send) as session:
        resolved = session.segment
        assert resolved
        with progress_bars() as progress:
            found = compare(session, resolved, Rules.of(opened.project), progress, full, unset)
        taken = _chosen(found, take or [])
        sent = _chosen([each for each in found if each.project is not None], send or [])
        if both := [each.where for each in taken if each in sent]:
            raise InputError(f"{', '.join(both)} cannot be both taken and sent.")
        merged = take_from_devices(resolved.segment, opened.library, taken)
        if sent:
            change = plan_writes(session, writes_to_devices(session, resolved, sent))
            if carry_out(change, asking, question=f"Write {counted(len(sent), 'value')}?") is None:
                dry_run_json(change, asking)
                return
    if dry_run:
        taken = []
    if taken:
        opened.save(with_segment(opened.project, merged))
        note(f"Saved {counted(len(taken), 'value')} in {opened.store.display}.")
    left = [each for each in found if each not in taken and each not in sent]
    _print(left, json)
    if left:
        raise typer.Exit(1)


def _chosen(differences: list[Difference], names: list[str]) -> list[Difference]:
    def matches(difference: Difference, name: str) -> bool:
        return bool(difference.path) and is_named(difference.where, name)

    for name in names:
        if name != "*" and not any(matches(difference, name) for difference in differences):
            raise InputError(f"No parameter named {name} differs. Only parameters can be merged one by one.")
    return [difference for difference in differences if any(matches(difference, name) for name in names)]


def _print(differences: list[Difference], json: bool) -> None:
    if json:
        rows = [{"where": each.where, "project": each.project, "device": each.device} for each in differences]
        print_json({"differences": rows})
    elif differences:
        cells = (
            (
                each.where,
                "not set" if each.project is None else plain_text(each.project),
                plain_text(each.device),
            )
            for each in differences
        )
        print_table(("Where", "Project", "Device"), cells)
        print(f"{counted(len(differences), 'difference')}.")
    else:
        print("No differences.")
