"""`fbconfig add-loop`: a wired loop from a template."""

from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.project import edits
from fbconfig.project.edits.templates import (
    TEMPLATES,
    fill,
    template_named,
)
from fbconfig.project.model import DEFAULT_PERIOD_MS, Loop
from fbconfig_app.cli import options
from fbconfig_app.cli.options import JsonOption, ProjectArgument, SegmentOption
from fbconfig_app.cli.output import note, print_json, print_table
from fbconfig_app.cli.projects import open_project

PANEL = options.DESIGN


def command(
    project: ProjectArgument,
    key: Annotated[str, typer.Argument(metavar="TEMPLATE", help=", ".join(TEMPLATES) + ".")],
    name: Annotated[
        str,
        typer.Option(
            "--name", metavar="NAME", help="The loop's name. By default it is named after its measurement."
        ),
    ] = "",
    period: Annotated[
        int, typer.Option(metavar="MS", help="How often the loop's blocks run, in milliseconds.")
    ] = DEFAULT_PERIOD_MS,
    uses: Annotated[
        list[str] | None,
        typer.Option(
            "--use", metavar="PART=BLOCK", help="Use this block for this part. Give its tag, or DEVICE.SLOT."
        ),
    ] = None,
    dry_run: options.DryRunOption = False,
    segment: SegmentOption = None,
    as_json: JsonOption = False,
) -> None:
    """Add a wired loop from a template, using blocks that are in no loop yet.

    Example:

        fbconfig add-loop boiler.toml indication --name T-104 --use pv=PT-103.AI2
    """
    template = template_named(key)
    if bare := next((use for use in uses or () if not use.partition("=")[2]), None):
        raise InputError(f"--use takes PART=BLOCK, and not {bare}.")
    given = dict(use.split("=", 1) for use in uses or ())
    opened = open_project(project)
    resolved, taken = opened.one_segment(segment), edits.plant_tags(opened.project)
    after, choices = fill(resolved, opened.library, template, Loop(name, period), given, taken)
    if not dry_run:
        opened.save(edits.with_segment(opened.project, after))
    loop = after.loops[-1]
    rows = [(part, each.tag, each.spare.device, each.spare.slot) for part, each in choices.items()]
    if as_json:
        blocks = [dict(zip(("part", "tag", "device", "slot"), row, strict=True)) for row in rows]
        print_json({"name": loop.name, "blocks": blocks, "links": [str(link) for link in loop.links]})
    else:
        print_table(("Part", "Tag", "Device", "Slot"), rows, f"Loop {loop.name}")
        print("", *loop.links, sep="\n")
    note("Nothing was saved." if dry_run else template.remaining)
