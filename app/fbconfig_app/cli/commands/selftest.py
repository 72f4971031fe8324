"""`fbconfig selftest`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.errors import BusError
from fbconfig.online.selftest.report import REVEALS, recording, require_report_path, write_report
from fbconfig.online.selftest.results import Result, SelfTest
from fbconfig.online.selftest.run import not_connected, run_selftest
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.output import note, print_json, progress_bars
from fbconfig_app.cli.projects import OpenProject, open_project

PANEL = options.COMMISSION


def command(
    bus: options.BusOption,
    report: Annotated[
        Path | None,
        typer.Option(
            "--report", metavar="FILE.zip", help="Save the results, the traffic and the log in this file."
        ),
    ] = None,
    evidence: Annotated[bool, typer.Option("--evidence", help="List all that each check has seen.")] = False,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    json: options.JsonOption = False,
) -> None:
    """Test whether fbconfig's assumptions about the protocol hold on your bus. It only reads.

    The exit status is 1 if an assumption fails.

    Example:

        fbconfig selftest --report selftest.zip --bus tcp://127.0.0.1:1090
    """
    if report:
        require_report_path(report)
    opened = open_project(project) if project else None
    if report:
        with recording() as recorded:
            results = _run(bus, opened, segment, recorded.capture_path)
    else:
        results = _run(bus, opened, segment, None)
    if json:
        failure = {"error": results.bus_failure, "status": BusError.exit_status}
        print_json(results.document() | (failure if results.bus_failure else {}))
    else:
        print(results.text(evidence))
    if report:
        write_report(report, results, recorded)
        note(f"Wrote {report}. {REVEALS}")
    if results.bus_failure:
        note(f"fbconfig: {results.bus_failure}")
        raise typer.Exit(BusError.exit_status)
    raise typer.Exit(1 if results.count(Result.FAILS) else 0)


def _run(url: str, project: OpenProject | None, segment: str | None, capture: Path | None) -> SelfTest:
    with ExitStack() as stack:
        try:
            session = stack.enter_context(open_session(url, project, segment, capture, visitor=True))
        except BusError as error:
            return not_connected(url, error)
        return run_selftest(session, stack.enter_context(progress_bars()))
