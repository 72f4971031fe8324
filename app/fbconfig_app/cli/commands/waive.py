"""`fbconfig waive`."""

from typing import Annotated

import typer

from fbconfig.design.checks import check_project
from fbconfig.design.findings import Severity
from fbconfig.errors import InputError, RefusedError
from fbconfig.project.edits import unwaive, waive
from fbconfig.suggest import nearest
from fbconfig_app.cli.options import DESIGN, JsonOption, ProjectArgument
from fbconfig_app.cli.output import print_json
from fbconfig_app.cli.projects import OpenProject, open_project

PANEL = DESIGN


def command(
    project: ProjectArgument,
    code: Annotated[str, typer.Argument(metavar="CODE", help="The warning's code, as `check` prints it.")],
    where: Annotated[str, typer.Argument(metavar="WHERE", help="Its place, as `check` prints it.")],
    reason: Annotated[
        str, typer.Option(metavar="TEXT", help="Why it is acceptable. The project keeps this.")
    ] = "",
    remove: Annotated[bool, typer.Option("--remove", help="Take the waiver back.")] = False,
    json: JsonOption = False,
) -> None:
    """Accept a warning of `check`, and keep your reason in the project.

    Example:

        fbconfig waive boiler.toml spur-length PT-103 --reason "Signal measured on site"
    """
    opened = open_project(project)
    if remove:
        _require_among(
            code, where, [(waiver.code, waiver.where) for waiver in opened.project.waivers], "waiver"
        )
        opened.save(unwaive(opened.project, code, where))
    else:
        waived = waive(opened.project, code, where, reason)
        _require_warning(opened, code, where)
        opened.save(waived)
    if json:
        print_json({"code": code, "where": where, "waived": "" if remove else reason.strip()})
    else:
        print(f"{code} at {where} is {'no longer ' if remove else ''}waived.")


def _require_warning(opened: OpenProject, code: str, where: str) -> None:
    findings = check_project(opened.project, opened.library, parallel=True)
    _require_among(code, where, [(finding.code, finding.where) for finding in findings], "finding")
    same = [finding for finding in findings if (finding.code, finding.where) == (code, where)]
    if all(finding.severity is Severity.ERROR for finding in same):
        raise RefusedError(
            f"{code} at {where} is an error, and only warnings can be waived. {same[0].message}"
        )


def _require_among(code: str, where: str, known: list[tuple[str, str]], what: str) -> None:
    if (code, where) not in known:
        hint = nearest(f"{code} {where}", map(" ".join, known))
        raise InputError(f"The project has no {what} {code} at {where}.{hint}")
