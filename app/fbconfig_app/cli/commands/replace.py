"""`fbconfig replace`."""

from typing import Annotated

import typer

from fbconfig.design.rules import Rules
from fbconfig.online.commissioning.replace import plan_spare
from fbconfig.online.download.plan import DownloadOptions, Scope, plan_download
from fbconfig.project.lookup import find_segment
from fbconfig.project.resolve import resolve
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import open_session
from fbconfig_app.cli.commissioning import writable
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json
from fbconfig_app.cli.output import note, progress_bars
from fbconfig_app.cli.plans import ProvisionalLasOption, carry_out_plan
from fbconfig_app.cli.projects import open_project

PANEL = options.COMMISSION


def command(
    project: options.ProjectArgument,
    tag: Annotated[str, typer.Argument(metavar="TAG", help="The failed device.")],
    bus: options.BusOption,
    spare: Annotated[
        str | None,
        typer.Option("--with", metavar="ID", help="The spare's id, if there are several spares on the bus."),
    ] = None,
    carry: options.CarryOption = None,
    provisional_las: ProvisionalLasOption = False,
    allow_assumed: options.AssumedOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: options.YesOption = False,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    json: options.JsonOption = False,
) -> None:
    """Put a spare in the place of a failed device, and download to it.

    Disconnect the failed device first. The spare gets its tag, address and settings.

    Example:

        fbconfig replace boiler.toml FT-101 --bus tcp://127.0.0.1:1090
    """
    opened = open_project(project)
    resolved, rules = opened.one_segment(segment), Rules.of(opened.project)
    carried = tuple(carry or ())
    asking = Asking(yes, dry_run, json, leave_manual, allow_moves)
    with open_session(bus, opened, segment, capture, dry_run) as session:
        change = plan_spare(session, resolved, rules, tag, spare, carried)
        change.steps = [*change.steps, "The plan of its download follows."]
        outcome = carry_out(change, asking, writable(opened), f"{change.title}?")
        if outcome is None:
            dry_run_json(change, asking)
            return
        note("\n".join((*outcome.steps, *outcome.problems)))
        name = resolved.segment.name
        commissioned = opened.project if outcome.saved else outcome.kept_in(opened.project, name)
        resolved = resolve(find_segment(commissioned, name), opened.library)
        scope = Scope(devices=(tag,))
        allowed = DownloadOptions(False, provisional_las, allow_assumed, carried, to_a_spare=True)
        with progress_bars() as progress:
            plan = plan_download(session, resolved, rules, scope, allowed, progress)
        carry_out_plan(plan, asking, opened)
