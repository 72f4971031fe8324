"""The gate between a design and the devices: errors stop a download."""

from collections.abc import Iterable

from fbconfig.design.checks import check_segment
from fbconfig.design.findings import Finding, Severity
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import Schedule, ScheduleError, best_schedule
from fbconfig.errors import RefusedError
from fbconfig.progress import Progress
from fbconfig.project.resolve import ResolvedSegment


def errors_in(findings: Iterable[Finding]) -> list[str]:
    return [f"{found.where}: {found.message}" for found in findings if found.severity is Severity.ERROR]


def sound_schedule(resolved: ResolvedSegment, rules: Rules, progress: Progress | None = None) -> Schedule:
    """Return the best schedule of a segment that has no errors. Otherwise RefusedError lists them."""
    resolved.require_types()
    try:
        schedule = best_schedule(resolved, progress=progress)
    except ScheduleError as error:
        raise RefusedError("\n".join(errors_in(check_segment(resolved, rules))) or str(error)) from None
    if errors := errors_in(check_segment(resolved, rules, schedule)):
        raise RefusedError("\n".join(errors))
    return schedule
