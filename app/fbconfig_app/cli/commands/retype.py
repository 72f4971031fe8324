"""`fbconfig retype`."""

from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.project import edits
from fbconfig.suggest import nearest
from fbconfig_app.cli.options import (
    PROJECTS,
    DryRunOption,
    JsonOption,
    ProjectArgument,
    SegmentOption,
    YesOption,
)
from fbconfig_app.cli.output import confirm, note, print_json
from fbconfig_app.cli.projects import open_project

PANEL = PROJECTS


def command(
    project: ProjectArgument,
    tag: Annotated[str, typer.Argument(metavar="TAG", help="The device's tag.")],
    device_type: Annotated[
        str, typer.Argument(metavar="TYPE", help="The new type, as `library list` shows it.")
    ],
    dry_run: DryRunOption = False,
    segment: SegmentOption = None,
    yes: YesOption = False,
    json: JsonOption = False,
) -> None:
    """Change a device of the project to another type or revision.

    The settings that still fit are kept, and the others are listed.

    Example:

        fbconfig retype boiler.toml FT-101 594543/0003/020202
    """
    opened = open_project(project)
    segments = opened.as_written(segment)
    homes = [part for part in segments if any(device.tag == tag for device in part.devices)]
    if not homes:
        tags = (device.tag for part in segments for device in part.devices)
        raise InputError(f"{segment or opened.store.display} has no device {tag}.{nearest(tag, tags)}")
    if len(homes) > 1:
        raise InputError(f"{tag} is on {homes[0].name} and on {homes[1].name}. Choose one with --segment.")
    key = opened.library.find(device_type)
    changed, lost = edits.change_type(homes[0], tag, key, opened.library)
    for line in lost:
        (note if json else print)(line)
    if not dry_run:
        if lost:
            confirm(f"Move {tag} to {key} without these?", yes)
        opened.save(edits.with_segment(opened.project, changed))
    if json:
        print_json({"tag": tag, "type": key, "lost": lost, "saved": not dry_run})
    else:
        print(f"{tag} {'would be' if dry_run else 'is now'} a {key}.{'' if lost else ' Everything fits.'}")
