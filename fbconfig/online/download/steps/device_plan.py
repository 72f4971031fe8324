"""The difference between what one device holds and its goal, as steps."""

from collections.abc import Iterable, Iterator, Mapping

from fbconfig.design.compiler.own_values import TO_ITSELF, Carry
from fbconfig.design.compiler.tables import Tables
from fbconfig.online.change.edit import BlockEdit, Upset
from fbconfig.online.change.journal import Entry
from fbconfig.online.download.model import DeviceGoal, DevicePlan, Phase
from fbconfig.online.download.steps.block_steps import BlockPlanner
from fbconfig.online.download.steps.periods import is_retimed
from fbconfig.online.download.steps.table_steps import TableChanges
from fbconfig.online.live.block import LiveBlock
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import zero
from fbconfig.protocol.datatypes import Mode, Value, as_members
from fbconfig.protocol.standard import (
    WriteLock,
)

_MISSED_EXECUTIONS = 1
"""A reader takes no harm from so many: a stale count limit is 2 or more."""


class AbsentBlock(LiveBlock):
    """One that has yet to be instantiated. It reads as it will then."""

    def read(self, path: str) -> Value:
        parameter, member = self.find(path)
        value = zero(parameter.data_type) if parameter.default is None else parameter.default
        if parameter.name == "MODE_BLK":
            value = {**as_members(value), "TARGET": int(Mode.OOS)}
        return as_members(value)[member.name] if member else value

    def from_views(self, names: Iterable[str]) -> dict[str, bytes]:
        return {}


def plan_device(
    goal: DeviceGoal, carry: Carry = TO_ITSELF, left_over: Mapping[LiveBlock, Entry] | None = None
) -> DevicePlan:
    """Plan the steps to a device's goal. It reads the blocks' parameters, and writes nothing."""
    plan, changes, left_over = DevicePlan(goal), TableChanges(goal), left_over or {}
    plan.create = [each.block for each in goal.blocks.values() if isinstance(each.block, AbsentBlock)]
    plan.steps += changes.clearing()
    plan.differences += changes.differences()
    rewired, planners = changes.rewired(), []
    for slot, each in goal.blocks.items():
        is_touched = each.retires or each.loses_input or slot in rewired or each.tag is not None
        if each.is_wanted or is_touched or (slot in goal.tables.scheduled_slots() and is_retimed(goal, each)):
            planners.append(BlockPlanner(plan, each, carry, left_over))
    running = [
        p
        for p in planners
        if p.block.type.is_function_block and p.goal.settings.target not in (None, Mode.OOS)
    ]
    is_new = bool(running) and not goal.is_guests and all(planner.is_as_shipped for planner in running)
    stopping = {
        p.block.slot for p in planners if p.goal.retires or p.goal.is_new or p.modes.actual == Mode.OOS
    }
    is_idle = is_new and goal.held.scheduled_slots() <= stopping
    for planner in planners:
        planner.add(planner.block.slot in rewired, is_new, is_idle)
    reloads = any(map(_needs_reload, planners)) and bool(goal.tables.block_starts) and not goal.is_guests
    plan.steps += changes.connecting(reloads)
    for slot in _out_of_step(goal):
        upset(plan, slot)
    _check_write_lock(plan)
    return plan


def _needs_reload(planner: BlockPlanner) -> bool:
    """After a new tag, a device may start no block until its schedule is loaded again.

    A cut download may have written that tag, and a block that is stuck may show that another tool has.
    """
    is_retagged = planner.goal.tag not in (None, planner.block.tag)
    return is_retagged or planner.is_stuck or planner.entry is not None


def upset(plan: DevicePlan, slot: str) -> None:
    """Note that a block may miss publications for a while, though it is not stopped."""
    goal = plan.goal.blocks[slot]
    plan.edits.setdefault(slot, BlockEdit(goal.block, goal.name)).upset = Upset.PAUSE


def on_the_bus(tables: Tables) -> set[str]:
    """Return the slots of the blocks that run and that publish or subscribe."""
    services = (LinkService.PUBLISHER, LinkService.SUBSCRIBER)
    links = (link for link in tables.link_objects.values() if link.service in services)
    return {tables.places.slot_at(link.local_index) for link in links} & tables.scheduled_slots()


def _out_of_step(goal: DeviceGoal) -> Iterator[str]:
    """Devices get a new schedule one by one. Meanwhile a reader may run while its source does not."""
    old, new = goal.held_timing.macrocycle, goal.timing.macrocycle
    for slot in sorted(on_the_bus(goal.held) & goal.tables.scheduled_slots() & goal.blocks.keys()):
        index = goal.blocks[slot].block.index
        counts = [
            sum(s.block_index == index for s in t.block_starts.values()) for t in (goal.held, goal.tables)
        ]
        period = old / counts[0]
        if period != new / counts[1] or abs(new - old) > _MISSED_EXECUTIONS * period:
            yield slot


def _check_write_lock(plan: DevicePlan) -> None:
    resource = plan.device.blocks["RB"]
    touches_blocks = (
        any(e.needs or e.final is not None for e in plan.edits.values())
        or plan.create
        or any(s.vfd is Vfd.FUNCTION_BLOCKS for s in plan.steps)
    )
    unlocks = any(step.phase is Phase.UNLOCK for step in plan.steps)
    if touches_blocks and not unlocks and resource.read("WRITE_LOCK") == WriteLock.LOCKED:
        plan.refusals.append(
            f"{plan.device.name} is write-locked. Set {resource.name}.WRITE_LOCK to Unlocked, "
            "or move the device's jumper."
        )
