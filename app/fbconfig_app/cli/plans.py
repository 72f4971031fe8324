"""What `download`, `restore` and `replace` share: their question, their summary and their JSON."""

from typing import Annotated

import typer

from fbconfig.online.download.model import Outcome, Plan
from fbconfig.project.opened import OpenProject
from fbconfig.words import counted
from fbconfig_app.cli.executing import Asking, carry_out, plan_json
from fbconfig_app.cli.output import print_json

ProvisionalLasOption = Annotated[
    bool,
    typer.Option(
        "--provisional-las",
        help="Send the link active scheduler (LAS) its timetable on real hardware. The format is a guess.",
    ),
]


def carry_out_plan(plan: Plan, asking: Asking, opened: OpenProject | None = None) -> None:
    bus = plan.change.session.bus
    where = "the simulator" if bus.simulated else "real devices"
    question = f"Make {counted(plan.writes, 'write')} to {where} on {bus.url}?" if plan.writes else ""
    document = plan_json(plan.change, asking)
    outcome = carry_out(plan.change, asking, opened, question, plan_is_output=True)
    if outcome and outcome.plan and outcome.plan is not plan:
        plan, document = outcome.plan, plan_json(outcome.plan.change, asking)
    if asking.as_json:
        print_json(document | _as_json(plan, outcome))
    else:
        print(_summary(plan, outcome))


def _summary(plan: Plan, outcome: Outcome | None) -> str:
    if not plan.writes:
        return f"{plan.segment} has nothing to change: 0 writes."
    if outcome is None:
        return f"{counted(plan.writes, 'write')} planned. Nothing was written."
    return f"{outcome.text} What the devices held before is in {outcome.backup}."


def _as_json(plan: Plan, outcome: Outcome | None) -> dict[str, object]:
    return {
        "writes": outcome.writes if outcome else 0,
        "verified": outcome.verified if outcome else False,
        "planned": plan.writes,
        "stopped_blocks": plan.stopped_blocks,
        "stopped_loops": plan.stopped_loops,
        "notices": [*plan.notices, *(outcome.notices if outcome else ())],
        "backup": outcome.backup or None if outcome else None,
    }
