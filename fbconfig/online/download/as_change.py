"""Turns the plan of a download or a restore into a change, which judges what it does to the process."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import partial

from fbconfig.online.change.change import Change
from fbconfig.online.change.journal import Entry
from fbconfig.online.change.left_over import resumed_by
from fbconfig.online.change.picture import Rewiring
from fbconfig.online.download.execute import download_work
from fbconfig.online.download.model import BlockGoal, DeviceGoal, Outcome, Phase, Plan, Step
from fbconfig.online.download.steps.device_plan import on_the_bus, upset
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.online.live.wiring import links_in
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.datatypes import Mode


def with_predecessors(goals: Iterable[DeviceGoal], left_over: Mapping[LiveBlock, Entry]) -> list[DeviceGoal]:
    """Tell each block that is to get another block's tag and job which one that is."""
    goals, holders = list(goals), dict[str, LiveBlock]()
    for goal in goals:
        for slot, each in goal.blocks.items():
            entry = left_over.get(each.block)
            if each.block.tag and (not entry.is_start if entry else slot in goal.held.scheduled_slots()):
                holders[each.block.tag] = each.block

    def of(goal: DeviceGoal, slot: str, each: BlockGoal) -> BlockGoal:
        holder = holders.get(each.tag or "")
        is_heir = each.is_new or slot not in goal.held.scheduled_slots()
        is_kin = holder is not None and holder != each.block and holder.type.kind == each.block.type.kind
        runs = slot in goal.tables.scheduled_slots()
        return replace(each, predecessor=holder) if is_heir and is_kin and runs else each

    return [replace(g, blocks={slot: of(g, slot, each) for slot, each in g.blocks.items()}) for g in goals]


def add_change(
    plan: Plan,
    session: Session,
    title: str,
    left_over: Mapping[LiveBlock, Entry],
    scope: Collection[LiveBlock],
    again: Callable[[Collection[LiveBlock]], Plan],
    compels_new_wires: bool = True,
) -> Plan:
    """Complete a plan. `again` plans anew, with these blocks stopped too.

    Without `compels_new_wires`, the LAS keeps its schedule, and those will be dead.
    """
    if any(step.stop_first for step in plan.las):
        for device_plan in plan.devices:
            for slot in on_the_bus(device_plan.goal.held) & device_plan.goal.blocks.keys():
                upset(device_plan, slot)
    now = {each.device.address: links_in(each.goal.held) for each in plan.devices}
    after = {each.device.address: links_in(each.goal.tables) for each in plan.devices}
    if not compels_new_wires:
        compelled = {vcr.remote_address for links in now.values() for _, vcr in links}
        after = {
            address: [
                k for k in links if k[0].service != LinkService.SUBSCRIBER or k[1].remote_address in compelled
            ]
            for address, links in after.items()
        }
    resumed = resumed_by(left_over, scope)
    edits = [*(edit for each in plan.devices for edit in each.edits.values()), *plan.others]
    devices = [*(each.device for each in plan.devices if each.writes), *(s.device for s in plan.master_steps)]
    plan.change = Change(
        session,
        title,
        partial(download_work, plan),
        edits,
        devices=devices,
        rewiring=None if plan.only_tunes else Rewiring(now, after),
        left_over=left_over if resumed else {},
        resumed=resumed,
        holds_first=False,
        with_stops=partial(_offer, plan, again),
        is_operators=not (edits or devices or resumed),
        alters=_alters(plan),
    )
    plan.stopped_loops = [*_stopped_loops(plan), *plan.stopped_loops]
    plan.notices = list(dict.fromkeys([*plan.notices, *_trial_notices(plan), *plan.change.warnings]))
    plan.change.warnings, plan.change.writes = plan.notices, plan.changes
    return plan


def _alters(plan: Plan) -> str:
    """Judge by the steps themselves, whatever the goals were."""

    def is_parameter(step: Step) -> bool:
        return step.phase not in (Phase.CLEAR, Phase.CONNECT)

    is_plain = all(not each.create and all(map(is_parameter, each.steps)) for each in plan.devices)
    return "" if is_plain and not plan.master_steps else "links, schedules or link settings"


def _offer(
    plan: Plan, again: Callable[[Collection[LiveBlock]], Plan], blocks: Collection[LiveBlock]
) -> Change[Outcome]:
    offer = again(blocks)
    offer.written, offer.backup = plan.written, plan.backup
    return offer.change


def with_stops(goal: DeviceGoal, stops: Collection[LiveBlock]) -> DeviceGoal:
    return replace(
        goal, blocks={slot: replace(b, must_stop=b.block in stops) for slot, b in goal.blocks.items()}
    )


def _trial_notices(plan: Plan) -> list[str]:
    names = ", ".join(dict.fromkeys(step.words.what for each in plan.devices for step in each.trials))
    notice = f"Before any loop stops, these are written as they are, to see if they need OOS: {names}."
    return [notice] if plan.has_trials else []


def _stopped_loops(plan: Plan) -> list[str]:
    impact = plan.change.impact
    goals = {goal.block: goal for each in plan.devices for goal in each.goal.blocks.values()}
    held = [block for block, hold in impact.holds.items() if hold.mode and impact.picture.now(block).runs]
    reached = [goals[block] for block in {*impact.zone([*impact.upsets]), *held} if block in goals]
    loops = sorted({goal.loop for goal in reached if goal.loop and impact.picture.ran(goal.block)})
    ending = (block for block in held if block.type.is_output and impact.holds[block].final == Mode.OOS)
    return [
        *loops,
        *(f"the loop of {block.name}" for block in ending if not (block in goals and goals[block].loop)),
    ]
