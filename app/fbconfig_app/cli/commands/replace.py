"""`fbconfig replace`."""

from typing import Annotated

import typer

from fbconfig.design.error_gate import sound_schedule
from fbconfig.design.rules import Rules
from fbconfig.online.commissioning.records import with_commissioning
from fbconfig.online.commissioning.replace import choose_spare, install_spare
from fbconfig.online.download.plan import DownloadOptions, Scope, plan_download
from fbconfig.project.lookup import find_segment
from fbconfig.project.resolve import resolve
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import open_session
from fbconfig_app.cli.commissioning import keep
from fbconfig_app.cli.executing import Asking
from fbconfig_app.cli.output import confirm, note, progress_bars
from fbconfig_app.cli.plans import ProvisionalLasOption, carry_out_plan
from fbconfig_app.cli.projects import open_project

PANEL = options.COMMISSION


def command(
    project: options.ProjectArgument,
    tag: Annotated[str, typer.Argument(metavar="TAG", help="The failed device.")],
    bus: options.BusOption,
    spare: Annotated[
        str | None, typer.Option("--with", metavar="ID", help="The spare, where several could be it.")
    ] = None,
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
    """Put a spare in a failed device's place: tag, address, class, then its download."""
    opened = open_project(project)
    resolved, rules = opened.one_segment(segment), Rules.of(opened.project)
    sound_schedule(resolved, rules)
    with open_session(bus, opened, segment, capture) as session:
        node = choose_spare(session, resolved, tag, spare)
        confirm(f"Make {node.model} ({node}) the new {tag}?", yes)
        with progress_bars() as progress:
            outcome = install_spare(session, resolved, tag, node.device_id, progress)
        note("\n".join((*outcome.steps, *outcome.problems)))
        commissioned = with_commissioning(opened.project, resolved.segment.name, outcome, session.bus)
        keep(opened, commissioned, outcome)
        resolved = resolve(find_segment(commissioned, resolved.segment.name), opened.library)
        scope, allowed = Scope(devices=(tag,)), DownloadOptions(False, provisional_las, allow_assumed)
        with progress_bars() as progress:
            plan = plan_download(session, resolved, rules, scope, allowed, progress)
        carry_out_plan(plan, Asking(yes, dry_run, json, leave_manual, allow_moves), opened)
