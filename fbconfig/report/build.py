"""The whole report: summary, a chapter for each segment, findings and records."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from fbconfig import __version__
from fbconfig.design.checks import check_project
from fbconfig.design.findings import Finding, Severity
from fbconfig.design.parallel import map_segments
from fbconfig.design.rules import RULE_INFO, Rules
from fbconfig.library.store.library import Library
from fbconfig.progress import Progress
from fbconfig.project.lookup import tags_in
from fbconfig.project.model import Project, Segment, WorkRecord
from fbconfig.report.model import Figure, Heading, Paragraph, Part, Report, Table, Tone, table_or
from fbconfig.report.records import PLOT, facts, label, moment, tables
from fbconfig.report.segment import segment_parts
from fbconfig.report.stroke_chart import stroke_svg
from fbconfig.words import counted

RECORD_KINDS = ("commissioning", "loop check", "calibration")
"""A report says so when it has none of these. Other kinds show only where there are some."""


def build_report(
    project: Project,
    library: Library,
    segments: Sequence[Segment] | None = None,
    progress: Progress | None = None,
    parallel: bool = False,
    file: Path | None = None,
) -> Report:
    """Build the report of these segments, or of all. `parallel` is as for `map_segments`.

    A project without a name is called after its `file`.
    """
    chosen = project.segments if segments is None else segments
    findings = check_project(project, library, progress, chosen, parallel)
    work = partial(segment_parts, Rules.acceptable(project))
    chapters = map_segments(work, project, library, chosen, "Reporting", progress, parallel)
    parts = [part for chapter in chapters for part in chapter]
    is_whole = len(chosen) == len(project.segments)
    records = project.records if is_whole else _records_of(project, chosen)
    for title, chapter in (
        ("Findings and waivers", [*_findings(project, findings, is_whole)]),
        ("Records", [*_records(records)]),
    ):
        parts += [Heading(1, title), *chapter] if chapter else []
    subtitle = (
        f"FOUNDATION Fieldbus H1 design report, {date.today():%Y-%m-%d}, made with fbconfig {__version__}"
    )
    title = project.name or (file.stem if file else "Untitled project")
    return Report(title, subtitle, [*_summary(project, chosen, findings), *_lacking(records)], parts)


def _kind(finding: Finding) -> str:
    return "waived" if finding.waived else finding.severity.value


def _summary(project: Project, segments: Sequence[Segment], findings: Sequence[Finding]) -> Iterator[Part]:
    if project.description:
        yield Paragraph(project.description)
    devices, loops = sum(len(s.devices) for s in segments), sum(len(s.loops) for s in segments)
    scope = counted(len(segments), "segment")
    if len(segments) < len(project.segments):
        scope += f" of the project's {len(project.segments)}"
    yield Paragraph(f"{scope}, {counted(devices, 'device')}, {counted(loops, 'loop')}.")
    kinds = Counter(map(_kind, findings))
    tone: Tone = "error" if kinds["error"] else "warning" if kinds["warning"] else ""
    yield Paragraph(
        f"The design checks find {counted(kinds['error'], 'error')}, "
        f"{counted(kinds['warning'], 'open warning')} and {counted(kinds['waived'], 'waived warning')}.",
        tone,
    )
    found = Counter((finding.segment, _kind(finding)) for finding in findings)
    rows = [
        [
            s.name,
            *map(str, (len(s.devices), len(s.loops), found[s.name, "error"], found[s.name, "warning"])),
            s.description,
        ]
        for s in segments
    ]
    headings = ["Segment", "Devices", "Loops", "Errors", "Warnings", "Description"]
    yield table_or("The project has no segments.", Table(headings, rows, (1, 2, 3, 4)))


def _findings(project: Project, findings: Sequence[Finding], is_whole: bool) -> Iterator[Part]:
    open_ = [finding for finding in findings if not finding.waived]
    rows = [[f.severity.value.title(), f.where, f.message, f.code] for f in open_]
    tones: list[Tone] = ["error" if f.severity is Severity.ERROR else "warning" for f in open_]
    if rows:
        yield Heading(2, "Open findings")
        yield Table(["Severity", "Where", "Finding", "Code"], rows, tones=tones)
    rows = [[f.where, f.message, f.waived, f.code] for f in findings if f.waived]
    used = {(finding.code, finding.where) for finding in findings if finding.waived}
    unused = [waiver for waiver in project.waivers if is_whole and (waiver.code, waiver.where) not in used]
    rows += [[w.where, "There is no such warning now.", w.reason, w.code] for w in unused]
    if rows:
        yield Heading(2, "Waivers")
        yield Table(["Where", "Warning", "Accepted because", "Code"], rows)
    if known := [name for name in project.rules if name in RULE_INFO]:
        yield Heading(2, "Design rules that the project changes")
        rows = [
            [
                RULE_INFO[name].label,
                *(f"{v:g} {RULE_INFO[name].unit}" for v in (project.rules[name], getattr(Rules(), name))),
            ]
            for name in known
        ]
        yield Table(["Rule", "Project", "Default"], rows, (1, 2))


def _records_of(project: Project, segments: Sequence[Segment]) -> list[WorkRecord]:
    names = {name for s in segments for name in (s.name, *tags_in(s), *(loop.name for loop in s.loops))}
    return [r for r in project.records if r.tag in names or r.tag.rpartition(".")[0] in names]


def _lacking(records: Sequence[WorkRecord]) -> Iterator[Part]:
    if kinds := [kind for kind in RECORD_KINDS if all(record.kind != kind for record in records)]:
        yield Paragraph(f"There are no records of: {', '.join(kinds)}.", "muted")


def _records(records: Sequence[WorkRecord]) -> Iterator[Part]:
    held = [record.kind for record in records]
    for kind in dict.fromkeys(kind for kind in (*RECORD_KINDS, *held) if kind in held):
        yield Heading(2, f"{kind.capitalize()} records")
        of_kind = [record for record in records if record.kind == kind]
        rows = [[r.tag, moment(r.when), r.who, r.result, _details(r)] for r in of_kind]
        yield Table(["Tag", "When", "By", "Result", "Details"], rows)
        for record in of_kind:
            for name, table in tables(record):
                yield Heading(3, f"{record.tag}, {moment(record.when)}: {label(name)}")
                yield table
            if svg := stroke_svg(record.details.get(PLOT)):
                yield Figure(svg)


def _details(record: WorkRecord) -> str:
    return "\n".join(f"{label(key)}: {text}" for key, text in facts(record).items())
