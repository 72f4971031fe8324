"""A report of what changed between two versions of a project."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby

from fbconfig.project.diff import Change
from fbconfig.report.model import Heading, Paragraph, Part, Report, Table, without_repeats
from fbconfig.words import counted


def changes_report(changes: Sequence[Change], old: str, new: str) -> Report:
    """Build a report of the changes between two versions. `old` and `new` name the versions."""
    parts: list[Part] = [Paragraph(f"{counted(len(changes), 'change')}.")]
    for segment, group in groupby(changes, lambda change: change.segment):
        parts.append(Heading(2, f"Segment {segment}" if segment else "The project as a whole"))
        parts.append(Table(["Where", "Change"], without_repeats([[c.where, c.text] for c in group], 1)))
    return Report("Changes", f"From {old} to {new}, compared on {date.today():%Y-%m-%d}", parts, ())
