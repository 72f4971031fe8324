"""`fbconfig schedule`."""

from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Annotated

import typer

from fbconfig.design.parallel import map_segments
from fbconfig.design.schedule import Schedule, ScheduleError, best_schedule
from fbconfig.design.schedule.advice import Advice, placement_advice
from fbconfig.design.schedule.naming import require_schedulable
from fbconfig.design.schedule.pins import pin as pinned
from fbconfig.design.schedule.pins import unpin_named, with_schedule
from fbconfig.errors import InputError
from fbconfig.library.values.literals import parse_number
from fbconfig.progress import Progress
from fbconfig.project.model import Segment
from fbconfig.project.resolve import ResolvedSegment, resolve
from fbconfig.words import counted
from fbconfig_app.cli.options import DESIGN, JsonOption, ProjectArgument, SegmentOption
from fbconfig_app.cli.output import note, print_json, print_table, progress_bars
from fbconfig_app.cli.projects import OpenProject, open_project

PANEL = DESIGN


@dataclass(frozen=True)
class Outcome:
    name: str
    schedule: Schedule | None = None
    advice: tuple[Advice, ...] = ()
    error: str = ""
    periods: tuple[tuple[str, int], ...] = ()


def command(
    project: ProjectArgument,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Ignore the saved times, so that running loops may get new ones.")
    ] = False,
    save: Annotated[bool, typer.Option(help="Keep the schedule with the project.")] = True,
    pin: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=MS", help="Fix the time at which BLOCK runs, or BLOCK.OUT is sent."),
    ] = None,
    unpin: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Remove the pin of this block or output.")
    ] = None,
    seconds: Annotated[
        float | None, typer.Option(min=0, max=3600, help="About how long to search for each segment.")
    ] = None,
    segment: SegmentOption = None,
    json: JsonOption = False,
) -> None:
    """Find the best time for each block to run, and save that schedule in the project.

    Loops that already have saved times keep them if they still fit.

    Example:

        fbconfig schedule boiler.toml
    """
    opened = open_project(project)
    segments = (
        [_with_pins(opened, segment, pin or [], unpin or [])] if pin or unpin else opened.segments(segment)
    )
    work = partial(_schedule, fresh, seconds)
    with progress_bars() as progress:
        outcomes = map_segments(work, opened.project, opened.library, segments, "Scheduling", progress, True)
    saved = save and _save(opened, segments, outcomes)
    errors = [f"{outcome.name}: {outcome.error}" for outcome in outcomes if outcome.error]
    if json:
        failure = {"error": "\n".join(errors), "status": 1} if errors else {}
        print_json({"segments": [_as_json(outcome) for outcome in outcomes], "saved": saved, **failure})
    else:
        for outcome in outcomes:
            _print(outcome)
    for error in errors:
        note(f"fbconfig: {error}")
    if errors:
        raise typer.Exit(1)


def _with_pins(opened: OpenProject, name: str | None, pins: list[str], unpins: list[str]) -> Segment:
    segment = opened.one_segment(name).segment
    for activity in unpins:
        segment = unpin_named(segment, activity)
    for text in pins:
        activity, _, start = text.rpartition("=")
        try:
            start_ms = parse_number(start if activity else "")
        except ValueError:
            raise InputError(f"--pin takes NAME=MS, such as FIC-101=120, not '{text}'.") from None
        segment = pinned(resolve(segment, opened.library), activity, start_ms)
    return segment


def _schedule(fresh: bool, seconds: float | None, resolved: ResolvedSegment, progress: Progress) -> Outcome:
    name = resolved.segment.name
    try:
        require_schedulable(resolved)
        return Outcome(
            name, best_schedule(resolved, fresh, seconds, progress), tuple(placement_advice(resolved))
        )
    except ScheduleError as error:
        return Outcome(name, error=str(error), periods=tuple(error.periods.items()))


def _save(opened: OpenProject, segments: list[Segment], outcomes: list[Outcome]) -> bool:
    """A segment without a schedule stays as it was, without the pins that were asked for."""
    new = {
        segment.name: with_schedule(segment, outcome.schedule)
        for segment, outcome in zip(segments, outcomes, strict=True)
        if outcome.schedule
    }
    project = replace(
        opened.project, segments=tuple(new.get(old.name, old) for old in opened.project.segments)
    )
    if project == opened.project:
        return bool(new)
    if not opened.store.writable:
        note(f"{opened.store.display} is read-only, so the schedule is not saved.")
        return False
    opened.save(project)
    note(f"Saved the schedule in {opened.store.display}.")
    return True


def _as_json(outcome: Outcome) -> dict[str, object]:
    schedule = outcome.schedule
    if schedule is None:
        nothing: dict[str, object] = {"macrocycle_ms": None, "proved": False, "starts": {}}
        return {"name": outcome.name, **nothing, "error": outcome.error, "periods_ms": dict(outcome.periods)}
    return {
        "name": outcome.name,
        "macrocycle_ms": schedule.macrocycle_ms,
        "proved": schedule.proved,
        "starts": schedule.starts,
        "latencies_ms": schedule.latencies,
        "finish_ms": schedule.finish_ms,
        "ages_ms": schedule.ages,
        "gaps": schedule.gaps,
        "bus_load": round(schedule.bus_load, 4),
        "advice": [{**asdict(advice), "message": str(advice)} for advice in outcome.advice],
    }


def _print(outcome: Outcome) -> None:
    schedule = outcome.schedule
    if schedule is None:
        return
    if not schedule.activities:
        print(f"{outcome.name} has no loops.\n")
        return
    rows = (
        (
            f"{activity.start_ms:.10g}{'*' if activity.pinned else ''}",
            f"{activity.end_ms:.10g}",
            activity.period_ms,
            "bus" if activity.is_publication else activity.device,
            activity.name,
            activity.loop,
            f"{schedule.ages[activity.name]:g}" if activity.name in schedule.ages else "",
        )
        for activity in schedule.activities
    )
    title = f"{outcome.name}: macrocycle {schedule.macrocycle_ms} ms, bus load {schedule.bus_load:.0%}"
    print_table(("Start", "End", "Every", "Where", "Activity", "Loop", "Age"), rows, title)
    if any(activity.pinned for activity in schedule.activities):
        print("* pinned")
    latencies = ", ".join(f"{loop} {ms:g}" for loop, ms in schedule.latencies.items())
    print(f"Latency {sum(schedule.latencies.values()):g} ms in all ({latencies}).")
    verdict = (
        "Proved best." if schedule.proved else "Not proved best: --fresh with more --seconds searches on."
    )
    print(f"Finish at {schedule.finish_ms:g} ms, {counted(schedule.gaps, 'gap')} on the bus. {verdict}")
    for advice in outcome.advice:
        print(f"Advice: {advice}")
    print()
