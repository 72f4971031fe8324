"""Which running loops a plan stops."""

from fbconfig.online.download.model import Plan
from fbconfig.online.live.block import LiveBlock
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import leading
from fbconfig.protocol.standard import (
    ControlOption,
    IoOption,
    StatusOption,
)

_SELF_MOVING = {
    "STATUS_OPTS": StatusOption.MAN_IF_IN_BAD
    | StatusOption.NEXT_MODE_IF_CAS_IN_BAD
    | StatusOption.MAN_IF_TRACK_BAD,
    "CONTROL_OPTS": ControlOption.SP_TRACKS_IN_MAN
    | ControlOption.SP_TRACKS_IN_ROUT
    | ControlOption.SP_TRACKS_IN_LO,
    "IO_OPTS": IoOption.SP_TRACKS_IN_MAN | IoOption.SP_TRACKS_IN_LO,
}
"""Options with which a block changes its own target or setpoint while its neighbours are stopped."""


def note_disturbance(plan: Plan) -> None:
    """Fills in the plan's stopped loops and watched blocks."""
    goals = [goal for device_plan in plan.devices for goal in device_plan.goal.blocks.values()]
    running = [goal for goal in goals if goal.loop and not goal.is_new]
    stopped = [service.block for service in plan.services if service.stop]
    whole_devices = {block.device for block in stopped if not block.type.is_function_block}
    reached = {goal.loop for goal in running if goal.block in stopped or goal.block.device in whole_devices}
    loops: set[str] = set()
    while reached:
        loops |= reached
        fed = {loop for goal in running if goal.loop in loops for loop in goal.feeds}
        reached = fed & {goal.loop for goal in running} - loops
    plan.stopped_loops = sorted(loops)
    for goal in (service.goal for service in plan.services if service.stop and service.goal.retires):
        if goal.block.type.is_output:
            plan.stopped_loops += [] if goal.loop else [f"the loop of {goal.block.name}"]
            plan.notices.append(f"{goal.block.name} drives an output now, and is left out of service.")
    serviced = {service.block for service in plan.services}
    neighbours = (goal.block for goal in goals if goal.loop in loops and goal.block not in serviced)
    plan.watched = list(filter(_moves_by_itself, neighbours))


def _moves_by_itself(block: LiveBlock) -> bool:
    options = ((name, bits) for name, bits in _SELF_MOVING.items() if name in block.type.by_name)
    return (
        any(block.read_int(name) & bits for name, bits in options)
        and leading(block.target_mode()) is not Mode.OOS
    )
