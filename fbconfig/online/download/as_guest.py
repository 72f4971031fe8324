"""Narrows a download or a restore to block parameters, for a segment that another host runs."""

from collections.abc import Iterable
from dataclasses import replace

from fbconfig.design.compiler.implied import BlockSettings
from fbconfig.design.compiler.tables import Table
from fbconfig.online.change.guest import HOW_TO_TAKE_OVER, guest_words
from fbconfig.online.download.device_plan import AbsentBlock
from fbconfig.online.download.model import BlockGoal, DeviceGoal, Difference
from fbconfig.online.download.table_steps import TableChanges

_MOST_NAMED = 6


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
