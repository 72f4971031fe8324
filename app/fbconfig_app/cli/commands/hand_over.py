"""`fbconfig hand-over`."""

from typing import Annotated

import typer

from fbconfig.online.change.guest import guest_words
from fbconfig.project import edits
from fbconfig_app.cli import options
from fbconfig_app.cli.output import print_json
from fbconfig_app.cli.projects import open_project

PANEL = options.COMMISSION


def command(
    project: options.ProjectArgument,
    host: Annotated[str, typer.Argument(metavar="HOST", help="The name of the host that runs it.")],
    segment: options.SegmentOption = None,
    json: options.JsonOption = False,
) -> None:
    """Mark a segment as run by another host, such as a control system.

    fbconfig then writes only block parameters to it. This changes the project, and no device.

    Example:

        fbconfig hand-over boiler.toml DCS
    """
    opened = open_project(project)
    new = edits.hand_over(opened.one_segment(segment).segment, host)
    opened.save(edits.with_segment(opened.project, new))
    if json:
        print_json({"segment": new.name, "run_by": new.run_by})
    else:
        print(f"{guest_words(new.name, new.run_by)} Saved in {opened.store.display}.")
