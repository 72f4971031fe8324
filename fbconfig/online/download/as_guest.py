"""Narrows a download or a restore to block parameters, for a segment that another host runs."""

import logging
from collections.abc import Iterable
from dataclasses import replace

from fbconfig.design.checks import check_segment
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.compiler.image import BlockImage, SegmentImage
from fbconfig.design.compiler.implied import BlockSettings, Setting
from fbconfig.design.compiler.tables import Table
from fbconfig.design.error_gate import errors_in
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import Schedule, ScheduleError, quick_schedule
from fbconfig.online.change.guest import HOW_TO_TAKE_OVER, guest_words
from fbconfig.online.download.model import BlockGoal, DeviceGoal, DevicePlan, Difference
from fbconfig.online.download.steps.device_plan import AbsentBlock
from fbconfig.online.download.steps.table_steps import TableChanges
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.datatypes import as_members

_log = logging.getLogger(__name__)

_MOST_NAMED = 6
_STRETCH = 16


def guest_image(resolved: ResolvedSegment, rules: Rules) -> tuple[SegmentImage, Schedule]:
    """Compile a segment whose times will not be written, so that they need not fit our scheduling rules."""
    resolved.require_whole()
    try:
        schedule = quick_schedule(resolved)
    except ScheduleError as error:
        _log.info("The image is compiled with longer periods: %s", error)
        loops = (replace(o, period_ms=o.period_ms * _STRETCH, pins={}) for o in resolved.segment.loops)
        resolved = replace(resolved, segment=replace(resolved.segment, loops=tuple(loops), schedule=None))
        schedule = quick_schedule(resolved)
    image = compile_segment(resolved, schedule, rules)
    devices = (
        replace(device, blocks={slot: _with_given_modes(resolved, b) for slot, b in device.blocks.items()})
        for device in image.devices
    )
    return replace(image, devices=tuple(devices)), schedule


def _with_given_modes(resolved: ResolvedSegment, block: BlockImage) -> BlockImage:
    """The permitted and normal modes are written just as the project has them, with none added."""
    planned = resolved.blocks[block.name]
    given = {n: bits for n, bits in as_members(planned.settings.get("MODE_BLK", {})).items() if n != "TARGET"}
    configuration = {name: s for name, s in block.settings.configuration.items() if name != "MODE_BLK"}
    if given:
        configuration["MODE_BLK"] = Setting(planned.type.by_name["MODE_BLK"], given)
    return replace(block, settings=replace(block.settings, configuration=configuration))


def errors_in_writes(resolved: ResolvedSegment, rules: Rules, plans: Iterable[DevicePlan]) -> list[str]:
    """List the project's errors that are about a block which is to be written to.

    The others are about what the host has made, and are no reason to keep a tuning value from a block.
    """
    names = {edit.name for plan in plans for edit in plan.edits.values() if edit.values or edit.starts}
    findings = check_segment(resolved, rules) if names else []
    ports = {str(port) for link in resolved.all_links for port in (link.source, link.target)}
    about = (f for f in findings if f.where not in ports and any(f.where.startswith(f"{n}.") for n in names))
    return errors_in(about)


def parameters_only(goal: DeviceGoal) -> DeviceGoal:
    """Return the goal with the device's own tables, timing and tags, and no setting that is only implied."""
    blocks = {
        slot: _block_goal(each)
        for slot, each in goal.blocks.items()
        if not isinstance(each.block, AbsentBlock)
    }
    return replace(goal, tables=goal.held.copy(), timing=goal.held_timing, blocks=blocks, is_guests=True)


def _block_goal(goal: BlockGoal) -> BlockGoal:
    given = {name: setting for name, setting in goal.settings.configuration.items() if not setting.implied}
    settings = BlockSettings(given, goal.settings.operating, goal.settings.target)
    if goal.tag and goal.block.tag and goal.tag != goal.block.tag:  # The host has given it another job.
        settings = BlockSettings({}, {}, None)
    return replace(goal, tag=None, settings=settings, is_new=False, retires=False, loses_input=False)


def left_to_the_host(goal: DeviceGoal) -> list[Difference]:
    """List the blocks, tags and wires in which a device differs from its whole goal.

    Times are not among them: the host's schedule is its own.
    """
    found = []
    for slot, each in goal.blocks.items():
        where = f"{goal.device.name}.{slot}"
        if isinstance(each.block, AbsentBlock):
            found.append(Difference(where, "present", "missing"))
        elif each.tag is not None and each.tag != each.block.tag:
            found.append(Difference(f"{where} tag", each.tag, each.block.tag))
    return [*found, *TableChanges(goal).differences_in(Table.LINKS, Table.VCRS, only_linked=True)]


def guest_notices(segment: str, host: str, goals: Iterable[DeviceGoal]) -> list[str]:
    """Say that the plan is a guest's, and what it leaves undone for that."""
    goals = list(goals)
    notices = [guest_words(segment, host)]
    if names := [each.where for goal in goals for each in left_to_the_host(goal)]:
        more = f" and {len(names) - _MOST_NAMED} more" if names[_MOST_NAMED:] else ""
        notices.append(
            f"These differ, and are left as {host} has them: {', '.join(names[:_MOST_NAMED])}{more}. "
            f"{HOW_TO_TAKE_OVER}"
        )
    notices += (
        f"{each.name} gets no parameters: its place, {goal.device.name}.{slot}, is tagged {each.block.tag}."
        for goal in goals
        for slot, each in goal.blocks.items()
        if each.tag and each.block.tag not in ("", each.tag) and each.is_wanted
    )
    return notices
