"""`fbconfig convert`."""

import shutil
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.project.edits.device_types import carry_types
from fbconfig.project.model import Project
from fbconfig.project.storage.atomic_write import backup_path
from fbconfig.project.storage.store import Store
from fbconfig.words import counted
from fbconfig_app.cli.options import PROJECTS, JsonOption, SegmentOption, YesOption
from fbconfig_app.cli.output import confirm, note, print_json
from fbconfig_app.cli.projects import open_project

PANEL = PROJECTS


def command(
    source: Annotated[
        str, typer.Argument(metavar="FROM", help="A .fbproj or .toml file, or a database URL.")
    ],
    target: Annotated[
        str, typer.Argument(metavar="TO", help="The file or database to write. A project there is replaced.")
    ],
    types: Annotated[
        bool | None,
        typer.Option(
            "--types/--no-types",
            help="Include the vendors' device files. By default, a .toml gets only those that FROM"
            " includes, and the other forms get all.",
        ),
    ] = None,
    segment: SegmentOption = None,
    yes: YesOption = False,
    json: JsonOption = False,
) -> None:
    """Copy a project into another form: a .fbproj file, a .toml file or a shared database.

    Example:

        fbconfig convert boiler.toml boiler.fbproj
    """
    opened = open_project(source)
    store = Store(target)
    # A database is copied with its unknown keys, because text is where they are easy to mend.
    chosen = opened.segments(segment) if opened.store.is_text else opened.as_written(segment)
    project = replace(opened.project, segments=tuple(chosen))
    if types is False:
        project = replace(project, device_files={})
    elif types or not store.is_text:
        project = replace(
            project,
            device_files={**project.device_files, **carry_types(project, opened.library).device_files},
        )
        for key in _missing_types(project, opened.library):
            note(f"The device type {key} is not in the library, so the project does not carry it.")
    replaced = store.load_or_start()
    if replaced.segments and replaced != project and store.writable:
        _keep(store, replaced, yes)
    store.save(project)
    devices = sum(len(part.devices) for part in project.segments)
    if json:
        counts = {"segments": len(project.segments), "devices": devices}
        print_json({"project": store.display, **counts, "carried_types": list(project.device_files)})
    else:
        segments = counted(len(project.segments), "segment")
        print(f"Wrote {store.display}: {segments}, {counted(devices, 'device')}.")


def _missing_types(project: Project, library: Library) -> Iterator[str]:
    for key in sorted({device.type for segment in project.segments for device in segment.devices}):
        try:
            library.get(key)
        except InputError:
            if key not in project.device_files:
                yield key


def _keep(store: Store, replaced: Project, yes: bool) -> None:
    if store.path:
        backup = shutil.copyfile(store.path, backup_path(store.path.name))
    else:
        confirm(f"{store.display} holds a project that others may be working on. Replace all of it?", yes)
        Store(backup := backup_path("shared.fbproj")).save(replaced)
    note(f"The project that was there is kept as {backup}.")
