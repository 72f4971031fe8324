"""Whose schedule runs on a segment. A LAS schedule cannot be read back, so versions are the evidence."""

import logging

from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.compiler.tables import Table
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import ScheduleError, quick_schedule
from fbconfig.online.change.guest import HOW_TO_TAKE_OVER
from fbconfig.online.download.goals import Goals, goals_of
from fbconfig.online.download.las.sending import remembered
from fbconfig.online.download.steps.table_steps import TableChanges
from fbconfig.online.download.survey import Survey, Surveyed
from fbconfig.online.upload.reading import Running
from fbconfig.project.model import Segment
from fbconfig.project.resolve import ResolvedSegment

_log = logging.getLogger(__name__)


def is_anothers(
    resolved: ResolvedSegment, running: Running, rules: Rules, las_version: int, is_merge: bool
) -> bool:
    """Tell whether a schedule runs that the uploaded segment does not give.

    A project that had the devices already may hold edits that are not downloaded. There it is enough that
    this machine sent the LAS schedule or, with none, that a device has the project's schedule version.
    """
    if not (las_version or running.links or running.far_ends):
        return False
    goals = _goals(resolved, running, rules)
    if is_merge and (remembered(las_version) if las_version else goals and _has_our_versions(goals)):
        return False
    if goals is None:
        return True
    las = goals.allocation.las
    if las_version not in (0, las.versioned().version if las else 0):
        return True
    return any(
        goal.timing != goal.held_timing
        or any(TableChanges(goal).differences_in(Table.LINKS, Table.VCRS, Table.STARTS, only_linked=True))
        for goal in goals.devices.values()
    )


def _goals(resolved: ResolvedSegment, running: Running, rules: Rules) -> Goals | None:
    try:
        image = compile_segment(resolved, quick_schedule(resolved), rules)
    except ScheduleError as error:
        _log.info("What runs does not fit a schedule of ours: %s", error)
        return None
    found = {
        tag: Surveyed(read.device, dict(read.device.blocks), read.tables, read.timing)
        for tag, read in running.reads.items()
        if tag in image.by_tag
    }
    return goals_of(image, Survey(found), None)


def _has_our_versions(goals: Goals) -> bool:
    scheduled = (
        goal for goal in goals.devices.values() if goal.held.block_starts and goal.tables.block_starts
    )
    return any(goal.timing == goal.held_timing for goal in scheduled)


def likely_owner(segment: Segment) -> str:
    """Name the host that runs a segment: the only one that has an address, if there is just one."""
    known = [host.name for host in segment.hosts if host.address is not None]
    return known[0] if len(known) == 1 else "another host"


def marked_words(segment: Segment) -> str:
    return (
        f"The schedule that runs is not one that this project gives, so {segment.name} is marked as run by "
        f"{segment.run_by}. A download writes block parameters only. {HOW_TO_TAKE_OVER}"
    )
