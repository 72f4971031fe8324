"""`fbconfig records`: list the records of work on devices, or print one as a certificate."""

from dataclasses import asdict
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.project import record_folder
from fbconfig.report.certificate import build_certificate
from fbconfig.report.records import moment
from fbconfig.words import counted
from fbconfig_app.cli import options
from fbconfig_app.cli.output import note, print_json, print_table
from fbconfig_app.cli.projects import open_project
from fbconfig_app.reports import write_report

PANEL = options.OPERATE


def command(
    number: Annotated[
        int | None,
        typer.Argument(
            metavar="[NUMBER]",
            help="A record's number in the list. For a certificate, the default is the last.",
        ),
    ] = None,
    certificate: options.CertificateOption = None,
    letter: Annotated[
        bool, typer.Option("--letter", help="Use US Letter paper for a PDF, in place of A4.")
    ] = False,
    project: Annotated[
        str | None,
        typer.Option(
            "--project", metavar="PROJECT", help="Use this project's records, and not those in your folder."
        ),
    ] = None,
    as_json: options.JsonOption = False,
) -> None:
    """List the records of trims, stroke tests and other work, or print one as a certificate.

    Examples:

        fbconfig records
        fbconfig records 3 --certificate PT-7.pdf
    """
    records, faults = (list(open_project(project).project.records), []) if project else record_folder.load()
    for fault in faults:
        note(f"Note: {fault}")
    chosen, where = dict(enumerate(records, 1)), project or "Your folder"
    if number is not None or certificate:
        number = len(records) if number is None else number
        if number not in chosen:
            raise InputError(
                f"{where} has {counted(len(records), 'record')}, so there is no record {number or 1}."
            )
        chosen = {number: chosen[number]}
        if certificate:
            write_report(build_certificate(chosen[number]), certificate, letter=letter)
    if as_json:
        listed = [{"number": n, **asdict(record)} for n, record in chosen.items()]
        print_json({"records": listed, "certificate": certificate and str(certificate)})
    elif chosen:
        rows = ((n, moment(r.when), r.kind, r.tag, r.who, r.result) for n, r in chosen.items())
        print_table(("Number", "When", "Work", "Tag", "By", "Result"), rows)
        if certificate:
            print(f"Wrote {certificate}.")
    else:
        print(f"{where} has no records.")
