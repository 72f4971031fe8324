"""`fbconfig commission`."""

from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.words import counted
from fbconfig_app.cli import options
from fbconfig_app.cli.executing import Asking, carry_out, plan_json

PANEL = options.COMMISSION


def command(
    project: options.ProjectArgument,
    bus: options.BusOption,
    assign: Annotated[
        list[str] | None,
        typer.Option(
            "--assign",
            metavar="TAG=ID",
            help="Give TAG to the device with this id, which `scan` shows. You can repeat it.",
        ),
    ] = None,
    device: Annotated[
        list[str] | None,
        typer.Option("--device", metavar="TAG", help="Commission only this device. You can repeat it."),
    ] = None,
    segment: options.SegmentOption = None,
    dry_run: options.DryRunOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="Do not ask before stopping a device in use.")
    ] = False,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Give the devices the tags and addresses that the project has for them.

    A new device is assigned automatically if it is the only new one of its type, and exactly one unassigned
    project device has that type. For the others, use `--assign`. The link masters are set up too, and the
    project keeps each device's id.

    Example:

        fbconfig commission boiler.toml --bus tcp://127.0.0.1:1090
    """
    from fbconfig.online.commissioning.commission import Outcome, plan_commission
    from fbconfig.online.commissioning.plan import Request
    from fbconfig_app.cli.buses import open_session
    from fbconfig_app.cli.commissioning import finish, node_json, writable
    from fbconfig_app.cli.projects import open_project

    opened = open_project(project)
    resolved = opened.one_segment(segment)
    request = Request.of(_assignments(assign or []), device or ())
    with open_session(bus, opened, segment, capture, visitor) as session:
        plan, asking = (
            plan_commission(session, resolved, request),
            Asking(yes, dry_run, as_json, leave_manual, allow_moves),
        )
        question = "Go on?" if plan.stops else ""
        outcome = carry_out(
            plan.change, asking, writable(opened), question, shows_plan=bool(question or plan.handover)
        )
        if outcome is None:
            planned = Outcome(
                steps=list(plan.change.steps) * as_json,
                problems=plan.problems,
                notices=[*plan.stops, *plan.handover],
            )
            finish(planned, as_json, "Nothing was written.", plan_json(plan.change, asking))
            return
    wanted = len(set(request.only or ())) or len(resolved.devices)
    summary = f"{len(outcome.devices)} of {counted(wanted, 'device')} commissioned."
    finish(outcome, as_json, summary, {"devices": [node_json(node) for node in outcome.devices.values()]})


def _assignments(texts: list[str]) -> dict[str, str]:
    assigned: dict[str, str] = {}
    for text in texts:
        tag, _, device_id = (part.strip() for part in text.partition("="))
        if not tag or not device_id:
            raise InputError(f'--assign takes TAG=ID, not "{text}". `fbconfig scan` shows the ids.')
        if assigned.setdefault(tag, device_id) != device_id:
            raise InputError(f"{tag} is assigned twice: {assigned[tag]} and {device_id}.")
    return assigned
