"""`fbconfig recover`."""

from fbconfig.online.download.recover import plan_recovery
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.executing import Asking, carry_out, plan_json
from fbconfig_app.cli.output import print_json, progress_bars
from fbconfig_app.cli.plans import ProvisionalLasOption

PANEL = options.OPERATE


def command(
    bus: options.BusOption,
    provisional_las: ProvisionalLasOption = False,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: options.YesOption = False,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    json: options.JsonOption = False,
) -> None:
    """Undo what an interrupted command has left behind, such as a valve that is held in Man.

    It also restarts stopped blocks, ends simulations, and undoes `run-block`.

    Example:

        fbconfig recover --bus tcp://127.0.0.1:1090
    """
    asking = Asking(yes, dry_run, json, leave_manual, allow_moves)
    with open_session(bus, project, segment, capture, dry_run, names_leftovers=False) as session:
        with progress_bars() as progress:
            change = plan_recovery(session, provisional_las, progress)
        document = plan_json(change, asking)
        result = carry_out(
            change, asking, question="Put this back?" if change.steps else "", shows_plan=bool(change.steps)
        )
    if json:
        print_json(document | {"message": result.text if result else "Nothing was written."})
    elif result:
        print(result.text)
