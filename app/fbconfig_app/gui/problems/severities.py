"""How findings are counted and shown."""

from collections.abc import Iterable

from fbconfig.design.findings import Finding, Severity
from fbconfig.words import counted
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import Cell

LOOKS: dict[Severity, tuple[str, Tone]] = {
    Severity.ERROR: ("alert-circle", "error"),
    Severity.WARNING: ("alert", "warning"),
}


def worst(findings: Iterable[Finding]) -> Severity | None:
    severities = {finding.severity for finding in findings if not finding.waived}
    return next((severity for severity in Severity if severity in severities), None)


def summary(findings: Iterable[Finding]) -> Cell:
    """Count the findings, as in `2 errors, 1 warning`, with the icon of the worst."""
    standing = [finding for finding in findings if not finding.waived]
    if (severity := worst(standing)) is None:
        return Cell("No problems", "muted", "check-circle-outline", "good")
    counts = ((sum(finding.severity is each for finding in standing), each.value) for each in Severity)
    icon, tone = LOOKS[severity]
    return Cell(", ".join(counted(*count) for count in counts if count[0]), tone, icon)


def by_subject(findings: Iterable[Finding]) -> dict[str, list[Finding]]:
    """File each finding under every name that its `where` begins with. Tags may hold dots and blanks."""
    subjects: dict[str, list[Finding]] = {}
    for finding in findings:
        where = finding.where
        for end in range(1, len(where) + 1):
            if where[end : end + 1] in ("", ".", " "):
                subjects.setdefault(where[:end], []).append(finding)
    return subjects
