"""`fbconfig method`: list or run the methods of a block's description."""

from dataclasses import asdict
from typing import Annotated

import typer

from fbconfig.online.live.block import LiveBlock
from fbconfig.online.methods.offer import elsewhere, offers
from fbconfig.online.methods.plan import MethodResult, plan_method
from fbconfig.words import plain_text
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import open_session
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json, plan_json
from fbconfig_app.cli.method_dialogue import Terminal, printable
from fbconfig_app.cli.output import note, print_json, print_table
from fbconfig_app.cli.procedures import BlockArgument, ProjectOption, WhoOption
from fbconfig_app.cli.projects import open_project

PANEL = options.OPERATE


def command(
    block: BlockArgument,
    bus: options.BusOption,
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The name or label of the method to run.")
    ] = None,
    answers: Annotated[
        list[str] | None,
        typer.Option(
            "--answer",
            metavar="TEXT",
            help="Answer the method's next question: ok, cancel, an option or a value.",
        ),
    ] = None,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    who: WhoOption = "",
    certificate: options.CertificateOption = None,
    project: ProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    dry_run: options.DryRunOption = False,
    yes: options.YesOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """List the vendor's procedures (methods) for a block, or run one of them.

    Examples:

        fbconfig method FV-101.TB1 --bus tcp://127.0.0.1:1090
        fbconfig method FV-101.TB1 travel_calibration --allow-moves --bus tcp://127.0.0.1:1090
    """
    opened = open_project(project) if project else None
    asking = Asking(yes, dry_run, as_json, leave_manual, allow_moves, certificate)
    with open_session(bus, opened, segment, capture, visitor) as session:
        if name is None:
            _list(session.block(block), as_json)
            return
        terminal = Terminal(answers or [], is_output=not as_json)
        change = plan_method(session, session.block(block), name, terminal, who)
        document = plan_json(change, asking)
        result = carry_out(change, asking, opened, "Run it?" if change.edits else "")
        if result is None:
            dry_run_json(change, asking)
            return
    if terminal.left:
        note(f"Note: These answers were not used: {', '.join(terminal.left)}.")
    print_json(document | _as_json(result)) if as_json else _print(result)
    if not result.passed or result.unsaved:
        raise typer.Exit(1)


def _list(block: LiveBlock, as_json: bool) -> None:
    found = offers(block)
    if as_json:
        methods = [
            {"name": m.name, "label": m.title, "help": m.help, "runnable": not refusal, "refusal": refusal}
            for m, refusal in found
        ]
        print_json({"block": block.name, "methods": methods})
    elif found:
        lines = ((m.name, m.title, refusal or " ".join(m.help.split())) for m, refusal in found)
        print_table(("Name", "Label", "Note"), (list(map(printable, line)) for line in lines))
    else:
        print(f"The description of {block.name} has no methods.{elsewhere(block)}")


def _as_json(result: MethodResult) -> dict[str, object]:
    outcome = result.outcome
    return {
        "outcome": outcome.word,
        "shown": list(outcome.shown),
        "passed": result.passed,
        "message": result.text,
        "problems": list(outcome.problems),
        "notices": result.notices,
        "record": result.record and asdict(result.record),
        "saved": result.saved,
    }


def _print(result: MethodResult) -> None:
    if result.rows:
        cells = ([printable(plain_text(cell)) for cell in row.values()] for row in result.rows)
        print()
        print_table(("Value", "As found", "As left"), cells)
    print(printable(result.text))
