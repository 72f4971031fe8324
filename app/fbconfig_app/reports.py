"""Writing a report to a file, for the commands and the workbench."""

from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.progress import Progress
from fbconfig.project.storage.atomic_write import cannot_save, why_read_only, write_whole
from fbconfig.report.model import Report


def check_target(path: Path) -> None:
    """Refuse a path that cannot take a report. Call this before the work, which can be long."""
    if path.suffix.lower() not in (".html", ".htm", ".pdf"):
        raise InputError(f"Cannot write {path}: give it the ending .html or .pdf.")
    if cause := why_read_only(path):
        raise cannot_save(path, cause)


def write_report(report: Report, path: Path, progress: Progress | None = None, letter: bool = False) -> None:
    """Write the report to a file. A PDF is on A4, or on US Letter."""
    check_target(path)
    if path.suffix.lower() == ".pdf":
        try:
            from fbconfig_app.pdf import render_pdf
        except ImportError as error:
            raise InputError(
                f"A PDF needs Qt, which does not load here ({error}). Write .html instead."
            ) from None
        write_whole(path, render_pdf(report, progress or Progress(), letter))
    else:
        from fbconfig.report.html import render_html

        write_whole(path, render_html(report).encode("utf-8"))
