"""Which running loops a plan stops."""

from fbconfig.online.block import LiveBlock
from fbconfig.online.modes import leading
from fbconfig.online.transfer.model import BlockGoal, Plan
from fbconfig.protocol.datatypes import Mode

_SELF_MOVING = {
    "STATUS_OPTS": 1 << 5 | 1 << 9 | 1 << 10,  # Target Man if IN or TRK_IN_D is bad; next permitted mode
    "CONTROL_OPTS": 1 << 1 | 1 << 2 | 1 << 3,  # SP tracks PV in Man, ROut, LO or IMan
    "IO_OPTS": 1 << 1 | 1 << 3,  # SP tracks PV in Man or LO
}
"""Options with which a block changes its own target or setpoint while its neighbours are stopped."""


def note_disturbance(plan: Plan) -> None:
    """Fills in the plan's stopped loops and watched blocks."""
    stopped: list[BlockGoal] = []
    for device_plan in plan.devices:
        goals = device_plan.goal.blocks.values()
        for service in device_plan.services:
            if service.stop and not service.goal.is_new:
                stopped += [service.goal] if service.block.type.is_function_block else goals
    loops = {goal.loop for goal in stopped if goal.loop and not goal.is_new}
    plan.stopped_loops = sorted(loops)
    serviced = {service.block for service in plan.services}
    neighbours = (
        goal.block for each in plan.devices for goal in each.goal.blocks.values() if goal.loop in loops
    )
    plan.watched = [block for block in neighbours if block not in serviced and _moves_by_itself(block)]


def _moves_by_itself(block: LiveBlock) -> bool:
    options = ((name, bits) for name, bits in _SELF_MOVING.items() if name in block.type.by_name)
    return (
        any(block.read(name) & bits for name, bits in options)
        and leading(block.target_mode()) is not Mode.OOS
    )
