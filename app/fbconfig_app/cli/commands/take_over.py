"""`fbconfig take-over`."""

from fbconfig.online.change.guest import AFTER_TAKING_OVER
from fbconfig.project import edits
from fbconfig_app.cli import options
from fbconfig_app.cli.output import note, print_json
from fbconfig_app.cli.projects import open_project

PANEL = options.COMMISSION


def command(
    project: options.ProjectArgument, segment: options.SegmentOption = None, json: options.JsonOption = False
) -> None:
    """Remove the mark that another host runs a segment.

    The next download then replaces that host's schedule and wires. This command changes the project, and no
    device.

    Example:

        fbconfig take-over boiler.toml
    """
    opened = open_project(project)
    old = opened.one_segment(segment).segment
    opened.save(edits.with_segment(opened.project, edits.take_over(old)))
    if json:
        print_json({"segment": old.name, "run_by": "", "notes": [AFTER_TAKING_OVER]})
        return
    print(f"{old.name} is no longer marked as run by {old.run_by}. Saved in {opened.store.display}.")
    note(AFTER_TAKING_OVER)
