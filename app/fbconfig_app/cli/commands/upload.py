"""`fbconfig upload`."""

from dataclasses import asdict
from typing import Annotated

import typer

from fbconfig.online.upload.upload import upload
from fbconfig.project.diff import diff
from fbconfig.project.lookup import find_segment
from fbconfig.words import counted
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import open_session
from fbconfig_app.cli.output import note, print_json, progress_bars
from fbconfig_app.cli.projects import open_project

PANEL = options.COMMISSION


def command(
    project: options.ProjectArgument,
    bus: options.BusOption,
    segment: Annotated[
        str | None, typer.Option(metavar="NAME", help="The segment to merge into, or the name of a new one.")
    ] = None,
    calibration: Annotated[
        bool,
        typer.Option(
            "--calibration", help="Also read the calibration, and values that belong to one device alone."
        ),
    ] = False,
    dry_run: options.DryRunOption = False,
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="This has no effect, because upload never asks.")
    ] = False,
    full: options.FullOption = False,
    capture: options.CaptureOption = None,
    json: options.JsonOption = False,
) -> None:
    """Read a running segment into a project. It writes nothing to the devices.

    If the project exists, the segment is merged into it, and the devices' values replace the project's.

    Example:

        fbconfig upload as-found.toml --bus tcp://127.0.0.1:1090
    """
    opened = open_project(project, create=True)
    old = opened.project
    name = opened.upload_target(segment)
    is_known = any(each.name == name for each in old.segments)
    with (
        open_session(bus, opened if is_known else None, name, capture, visitor=True, full=full) as session,
        progress_bars() as progress,
    ):
        session.library = opened.library
        uploaded = upload(session, old, name, progress, calibration)
    changes = diff(old, uploaded.project, opened.library)
    saved = not dry_run and uploaded.project != old
    if saved:
        opened.save(uploaded.project)
    result = find_segment(uploaded.project, name)
    if json:
        counts = {"devices": len(result.devices), "loops": len(result.loops)}
        listed = {"changes": [asdict(change) for change in changes], "notes": uploaded.notes}
        print_json({"segment": name, **counts, "saved": saved, **listed})
        return
    for change in changes:
        print(f"{change.where}: {change.text}")
    for text in uploaded.notes:
        note(f"Note: {text}")
    where = f"Saved in {opened.store.display}." if saved else "Nothing was saved."
    print(f"{name}: {counted(len(result.devices), 'device')}, {counted(len(result.loops), 'loop')}. {where}")
