"""Runs the checks on a segment or a project."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from fbconfig.design.checks.addresses import address_findings
from fbconfig.design.checks.alarms import alarm_findings
from fbconfig.design.checks.channels import channel_findings
from fbconfig.design.checks.context import Context
from fbconfig.design.checks.control import control_findings
from fbconfig.design.checks.crossings import CROSSING_CODES, crossing_findings
from fbconfig.design.checks.hosts import host_findings
from fbconfig.design.checks.inputs import input_findings
from fbconfig.design.checks.modes import mode_findings
from fbconfig.design.checks.protection import protection_findings
from fbconfig.design.checks.scales import scale_findings
from fbconfig.design.checks.tags import plant_tag_findings, tag_findings
from fbconfig.design.checks.timing import timing_findings
from fbconfig.design.checks.values import misfit_findings, range_findings, value_findings
from fbconfig.design.checks.wires import wire_findings
from fbconfig.design.findings import Finding, QuickFix, Severity, error
from fbconfig.design.parallel import map_segments
from fbconfig.design.power import power_findings
from fbconfig.design.rules import Rules, set_rule
from fbconfig.design.schedule import Schedule
from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.progress import Progress
from fbconfig.project.lookup import find_segment
from fbconfig.project.model import Project, Segment, Waiver
from fbconfig.project.resolve import ResolvedSegment, resolve

_CHECKS = (
    tag_findings,
    address_findings,
    wire_findings,
    host_findings,
    input_findings,
    channel_findings,
    scale_findings,
    control_findings,
    value_findings,
    mode_findings,
    alarm_findings,
    protection_findings,
)


def check_segment(resolved: ResolvedSegment, rules: Rules, schedule: Schedule | None = None) -> list[Finding]:
    """Check a segment, and return its findings with errors first and without the project's waivers.

    The schedule defaults to `quick_schedule`'s.
    """
    context = Context(resolved, rules)
    findings = [error(problem.code, problem.where, problem.message) for problem in resolved.problems]
    findings += [finding for check in _CHECKS for finding in check(context)]
    # A device's own limits often repeat a rule that has been given in better words.
    refused = {finding.where for finding in findings if finding.severity is Severity.ERROR}
    findings += [finding for finding in range_findings(context) if finding.where not in refused]
    findings += misfit_findings(context)
    findings += timing_findings(context, schedule)
    findings += power_findings(resolved, rules)
    if context.is_ambiguous:
        findings = [replace(finding, fix=None) for finding in findings]
    placed = (replace(finding, segment=resolved.segment.name) for finding in findings)
    return _errors_first(dict.fromkeys(placed))


def check_across(project: Project) -> list[Finding]:
    """Check what no single segment shows: shared tags, wires between segments, and unacceptable rules."""
    return [*_rule_findings(project), *plant_tag_findings(project), *crossing_findings(project)]


def joined(across: Sequence[Finding], within: Iterable[Finding]) -> list[Finding]:
    """Join the findings of `check_across` and of the segments. A crossing is told by the first alone."""
    told = {(found.segment, found.code, found.where) for found in across if found.code in CROSSING_CODES}
    return [*across, *(found for found in within if (found.segment, found.code, found.where) not in told)]


def check_project(
    project: Project,
    library: Library,
    progress: Progress | None = None,
    segments: Sequence[Segment] | None = None,
    parallel: bool = False,
) -> list[Finding]:
    """Return every finding in these segments, or in all, with the project's waivers.

    `parallel` lets a large project use other processes, and is for programs whose main module is safe to
    import.
    """
    chosen = project.segments if segments is None else segments
    names = {segment.name for segment in chosen}
    across = [found for found in check_across(project) if not found.segment or found.segment in names]
    work = partial(_picklable_findings, Rules.acceptable(project))
    within = map_segments(work, project, library, chosen, "Checking", progress, parallel)
    findings = joined(across, (finding for found in within for finding in found))
    return _errors_first(with_waivers(findings, project.waivers))


def with_waivers(findings: Iterable[Finding], waivers: Iterable[Waiver]) -> list[Finding]:
    """Mark the warnings that are waived. An error never is."""
    reasons = {(waiver.code, waiver.where): waiver.reason for waiver in waivers}
    return [
        replace(finding, waived=reasons[finding.code, finding.where])
        if finding.severity is Severity.WARNING and (finding.code, finding.where) in reasons
        else finding
        for finding in findings
    ]


def _picklable_findings(rules: Rules, resolved: ResolvedSegment, _: Progress) -> list[Finding]:
    """A fix holds parts of the library. This one finds itself again when it is applied."""
    return [
        replace(found, fix=QuickFix(found.fix.label, partial(_fix_again, replace(found, fix=None))))
        if found.fix
        else found
        for found in check_segment(resolved, rules)
    ]


def _fix_again(finding: Finding, project: Project) -> Project:
    resolved = resolve(find_segment(project, finding.segment), Library(project.device_files))
    for found in check_segment(resolved, Rules.acceptable(project)):
        if (found.code, found.where) == (finding.code, finding.where) and found.fix:
            return found.fix.apply(project)
    return project


def _errors_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: finding.severity is not Severity.ERROR)


def _rule_findings(project: Project) -> Iterator[Finding]:
    where = project.segments[0].name if project.segments else project.name
    for name, value in project.rules.items():
        try:
            set_rule(project, name, value)
        except InputError as fault:
            fix = QuickFix(f"Remove the rule {name}", partial(set_rule, name=name, value=None))
            yield error("bad-rule", where, str(fault), fix)
