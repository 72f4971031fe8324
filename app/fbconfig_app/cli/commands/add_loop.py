"""`fbconfig add-loop`: a wired loop from a template."""

from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.project import edits
from fbconfig.project.edits.free_blocks import Spare, propose_loop_name
from fbconfig.project.edits.templates import (
    TEMPLATES,
    Template,
    apply_template,
    candidates,
    propose_blocks,
    propose_tags,
)
from fbconfig.project.model import DEFAULT_PERIOD_MS, Loop
from fbconfig.project.resolve import ResolvedSegment
from fbconfig_app.cli import options
from fbconfig_app.cli.options import JsonOption, ProjectArgument, SegmentOption
from fbconfig_app.cli.output import note, print_json, print_table
from fbconfig_app.cli.projects import open_project

PANEL = options.DESIGN


def command(
    project: ProjectArgument,
    key: Annotated[str, typer.Argument(metavar="TEMPLATE", help=", ".join(TEMPLATES) + ".")],
    name: Annotated[
        str, typer.Option("--name", metavar="NAME", help="Else from its first measurement.")
    ] = "",
    period: Annotated[int, typer.Option(metavar="MS", help="How often its blocks run.")] = DEFAULT_PERIOD_MS,
    uses: Annotated[
        list[str] | None, typer.Option("--use", metavar="PART=BLOCK", help="A block's tag, or DEVICE.SLOT.")
    ] = None,
    dry_run: options.DryRunOption = False,
    segment: SegmentOption = None,
    as_json: JsonOption = False,
) -> None:
    """Add a wired loop from a template, on blocks that no loop uses yet."""
    if (template := TEMPLATES.get(key)) is None:
        raise InputError(f"There is no template {key}. The templates are {', '.join(TEMPLATES)}.")
    opened = open_project(project)
    resolved = opened.one_segment(segment)
    chosen = propose_blocks(resolved, template, dict(_given(resolved, template, use) for use in uses or ()))
    choices = propose_tags(template, chosen, edits.plant_tags(opened.project))
    name = name or propose_loop_name(resolved.segment, next((spare.device for spare in chosen.values()), ""))
    after = apply_template(resolved.segment, opened.library, template, Loop(name, period), choices)
    if not dry_run:
        opened.save(edits.with_segment(opened.project, after))
    loop = after.loops[-1]
    rows = [(part, choices[part].tag, spare.device, spare.slot) for part, spare in chosen.items()]
    if as_json:
        blocks = [dict(zip(("part", "tag", "device", "slot"), row, strict=True)) for row in rows]
        print_json({"name": loop.name, "blocks": blocks, "links": [str(link) for link in loop.links]})
    else:
        print_table(("Part", "Tag", "Device", "Slot"), rows, f"Loop {loop.name}")
        print("", *loop.links, sep="\n")
    note("Nothing was saved." if dry_run else template.remaining)


def _given(resolved: ResolvedSegment, template: Template, use: str) -> tuple[str, Spare]:
    key, _, block = use.partition("=")
    parts = {part.key: part for part in template.parts}
    if key not in parts or not block:
        raise InputError(f"--use takes PART=BLOCK, and not {use}. The parts are {', '.join(parts)}.")
    free = {f"{spare.device}.{spare.slot}": spare for spare in candidates(resolved, template, parts[key])}
    spare = free.get(block) or next((spare for spare in free.values() if spare.tag == block), None)
    if spare is None:
        raise InputError(
            f"{block} is no free {parts[key].kind} block. Those are: {', '.join(free) or 'none'}."
        )
    return key, spare
