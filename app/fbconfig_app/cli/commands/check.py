"""`fbconfig check`."""

from dataclasses import replace
from typing import Annotated

import typer

from fbconfig.design.checks import check_project
from fbconfig.design.findings import Finding, Severity
from fbconfig.project.opened import OpenProject, open_project
from fbconfig.project.resolve import PROBLEM_CODES
from fbconfig.words import counted
from fbconfig_app.cli.findings import finding_json, print_findings
from fbconfig_app.cli.options import DESIGN, JsonOption, ProjectArgument, SegmentOption
from fbconfig_app.cli.output import print_json, progress_bars

PANEL = DESIGN


def command(
    project: ProjectArgument,
    strict: Annotated[
        bool, typer.Option("--strict", help="Also exit with status 1 for a warning that is not waived.")
    ] = False,
    segment: SegmentOption = None,
    json: JsonOption = False,
) -> None:
    """Check the design, and list its errors and warnings.

    The exit status is 1 if there are errors.

    Example:

        fbconfig check boiler.toml
    """
    opened = open_project(project)
    with progress_bars() as progress:
        findings = check_project(opened.project, opened.library, progress, opened.as_written(segment), True)
    findings = [_with_line(opened, finding) for finding in findings]
    standing = [finding for finding in findings if not finding.waived]
    waived = [finding for finding in findings if finding.waived]
    if json:
        print_json({"findings": list(map(finding_json, standing)), "waived": list(map(finding_json, waived))})
    else:
        print_findings([*standing, *waived])
        print(_summary(standing, waived))
    if _errors(standing) or (strict and standing):
        raise typer.Exit(1)


def _with_line(opened: OpenProject, finding: Finding) -> Finding:
    if finding.code not in PROBLEM_CODES:
        return finding
    return replace(finding, message=opened.with_line(finding.segment, finding.where, finding.message))


def _errors(findings: list[Finding]) -> int:
    return sum(finding.severity is Severity.ERROR for finding in findings)


def _summary(standing: list[Finding], waived: list[Finding]) -> str:
    errors = _errors(standing)
    text = f"{counted(errors, 'error')}, {counted(len(standing) - errors, 'warning')}"
    return f"{text}, {len(waived)} waived." if waived else f"{text}."
