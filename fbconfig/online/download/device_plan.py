"""The difference between what one device holds and its goal, as steps."""

from fbconfig.online.download import journal
from fbconfig.online.download.block_steps import BlockPlanner
from fbconfig.online.download.model import DeviceGoal, DevicePlan, Phase
from fbconfig.online.download.table_steps import TableChanges
from fbconfig.online.live.block import LiveBlock
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import zero
from fbconfig.protocol.datatypes import Mode, Value, as_members
from fbconfig.protocol.standard import (
    WriteLock,
)


class AbsentBlock(LiveBlock):
    """One that has yet to be instantiated. It reads as it will then."""

    def read(self, path: str) -> Value:
        parameter, member = self.find(path)
        value = zero(parameter.data_type) if parameter.default is None else parameter.default
        if parameter.name == "MODE_BLK":
            value = {**as_members(value), "TARGET": int(Mode.OOS)}
        return as_members(value)[member.name] if member else value


def plan_device(goal: DeviceGoal, calibration: bool = False) -> DevicePlan:
    """Plan the steps to a device's goal. It reads the blocks' parameters, and writes nothing."""
    plan, changes = DevicePlan(goal), TableChanges(goal)
    plan.create = [each.block for each in goal.blocks.values() if isinstance(each.block, AbsentBlock)]
    plan.steps += changes.clearing()
    plan.differences += changes.differences()
    rewired, unfinished = changes.rewired(), journal.load(goal.device)
    for slot, block_goal in goal.blocks.items():
        settings = block_goal.settings
        has_settings = settings.configuration or settings.operating or settings.target is not None
        is_touched = block_goal.retires or block_goal.loses_input or slot in rewired or slot in unfinished
        if has_settings or is_touched or block_goal.tag is not None:
            plan.revisions[slot] = block_goal.block.read_int("ST_REV")
            BlockPlanner(plan, block_goal, calibration, unfinished.get(slot)).add(slot in rewired)
    plan.steps += changes.connecting()
    _check_write_lock(plan)
    return plan


def _check_write_lock(plan: DevicePlan) -> None:
    resource = plan.device.blocks["RB"]
    touches_blocks = plan.services or plan.create or any(s.vfd is Vfd.FUNCTION_BLOCKS for s in plan.steps)
    unlocks = any(step.phase is Phase.UNLOCK for step in plan.steps)
    if touches_blocks and not unlocks and resource.read("WRITE_LOCK") == WriteLock.LOCKED:
        plan.refusals.append(
            f"{plan.device.name} is write-locked. Set {resource.name}.WRITE_LOCK to Unlocked, "
            "or move the device's jumper."
        )
