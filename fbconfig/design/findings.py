"""What a check reports."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum

from fbconfig.project.lookup import find_segment, with_segment
from fbconfig.project.model import Project, Segment


class Severity(Enum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True)
class QuickFix:
    """The edit that clears a finding, where only one would."""

    label: str
    apply: Callable[[Project], Project]


@dataclass(frozen=True)
class Finding:
    severity: Severity
    code: str
    """Stable: scripts and waivers refer to it."""
    where: str
    """Begins with a tag or a segment's name."""
    message: str
    """The thing, the cause and the way out."""
    segment: str = ""
    fix: QuickFix | None = field(default=None, compare=False)
    waived: str = ""
    """The engineer's reason, if they accept this warning."""


def segment_fix(label: str, name: str, edit: Callable[[Segment], Segment]) -> QuickFix:
    def apply(project: Project) -> Project:
        return with_segment(project, edit(find_segment(project, name)))

    return QuickFix(label, apply)


def error(code: str, where: str, message: str, fix: QuickFix | None = None) -> Finding:
    return Finding(Severity.ERROR, code, where, message, fix=fix)


def warning(code: str, where: str, message: str, fix: QuickFix | None = None) -> Finding:
    return Finding(Severity.WARNING, code, where, message, fix=fix)
