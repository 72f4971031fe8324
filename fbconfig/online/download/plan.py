"""Plans a download: the difference between a project and its devices. Planning writes nothing."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from fbconfig.design.compiler.capacity import allocation_findings
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.compiler.image import SegmentImage
from fbconfig.design.compiler.own_values import Carry, require_own
from fbconfig.design.compiler.tables import factory_tables
from fbconfig.design.error_gate import errors_in, sound_schedule
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import Schedule
from fbconfig.errors import RefusedError
from fbconfig.library.model import Nature
from fbconfig.online.change.edit import BlockEdit, Upset
from fbconfig.online.change.guest import other_host
from fbconfig.online.change.journal import Entry
from fbconfig.online.change.left_over import left_over
from fbconfig.online.commissioning.in_use import require_own_segment
from fbconfig.online.download import scope_borders
from fbconfig.online.download.as_change import add_change, with_predecessors, with_stops
from fbconfig.online.download.as_guest import errors_in_writes, guest_image, guest_notices, parameters_only
from fbconfig.online.download.goals import Goals, goals_of
from fbconfig.online.download.instantiate import ASSUMED
from fbconfig.online.download.las.masters import plan_masters
from fbconfig.online.download.model import DeviceGoal, DevicePlan, Plan
from fbconfig.online.download.scope import Scope
from fbconfig.online.download.shortcuts import Shortcuts, confirm
from fbconfig.online.download.steps.device_plan import plan_device, upset
from fbconfig.online.download.steps.host_ends import mind_hosts
from fbconfig.online.download.steps.table_steps import TableChanges
from fbconfig.online.download.survey import Survey, survey
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.memory import reading
from fbconfig.online.live.session import Session
from fbconfig.online.live.wiring import Wiring
from fbconfig.progress import Progress
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.bus import Capability

__all__ = ["DownloadOptions", "Plan", "Scope", "plan_download", "refuse"]


@dataclass(frozen=True)
class DownloadOptions:
    calibration: bool = False
    """Write the calibration parameters that the project sets."""
    provisional_las: bool = False
    """Send our LAS schedule to real hardware, although the bytes of its body are only our guess."""
    assumed_layouts: bool = False
    """Instantiate blocks in real hardware, although the layout of the action object is only assumed."""
    carried: tuple[str, ...] = ()
    """The names of one device's own values, which are written although they are no settings."""
    to_a_spare: bool = False
    """What may be one device's own value is left out too."""

    @property
    def carry(self) -> Carry:
        doubtful = Nature.SETTING if self.to_a_spare else Nature.DOUBTFUL
        return Carry(doubtful | Nature.CALIBRATION if self.calibration else doubtful, self.carried)


def refuse(causes: list[str]) -> None:
    if causes:
        raise RefusedError("\n".join([*causes, "Nothing was written."]))


def plan_download(
    session: Session,
    resolved: ResolvedSegment,
    rules: Rules,
    scope: Scope | None = None,
    options: DownloadOptions | None = None,
    progress: Progress | None = None,
) -> Plan:
    """Plan a download, and write nothing.

    It raises RefusedError for errors in the project, and for a device that is not the project's, is
    write-locked or has too little room.
    """
    progress = progress or Progress()
    session.bus.require(Capability.READ, Capability.MANAGEMENT)
    require_own(resolved, options.carried if options else ())
    if resolved.segment.run_by:
        image, schedule = guest_image(resolved, rules)
    else:
        schedule = sound_schedule(resolved, rules, progress)
        image = compile_segment(resolved, schedule, rules)
    plan = _plan(session, resolved, schedule, image, scope or Scope(), options or DownloadOptions(), progress)
    refuse(errors_in_writes(resolved, rules, plan.devices) if plan.run_by else [])
    return plan


def _plan(
    session: Session,
    resolved: ResolvedSegment,
    schedule: Schedule,
    image: SegmentImage,
    scope: Scope,
    options: DownloadOptions,
    progress: Progress,
    stops: Collection[LiveBlock] = (),
) -> Plan:
    def again(more: Collection[LiveBlock] = ()) -> Plan:
        return _plan(session, resolved, schedule, image, scope, options, progress, [*stops, *more])

    def attempt(trusts: bool, full: bool = False) -> Plan | None:
        """Return None where a shortcut has proved wrong, or the plan does too much to rest on it."""
        own = session.anew(resolved, full)
        unfinished = left_over(own)
        require_own_segment(own, resolved)
        trusts &= not unfinished
        shortcuts = Shortcuts(own, image, scope.slots(image) if trusts else None, glances=trusts)
        with reading(own.devices()):
            try:
                draft = _draft(own, image, scope, options, progress, stops, unfinished, shortcuts)
            except RefusedError:
                if shortcuts.has_trusted:
                    return None
                raise
            plan, goals, is_compelled = draft
            if not (shortcuts.is_enough_for(plan, goals) and confirm(plan)):
                return None
            plan.schedule, plan.again = None if plan.run_by else schedule, again
            plan.devices = [each for each in plan.devices if each.device not in shortcuts.stand_ins]
            by_device = goals.devices.items()
            covered = [
                b.block
                for tag, goal in by_device
                for slot, b in goal.blocks.items()
                if goals.covers(tag, slot)
            ]
            return add_change(plan, own, f"Download {image.name}", unfinished, covered, again, is_compelled)

    plan = attempt(True) or attempt(False) or attempt(False, full=True)
    assert plan, "with no shortcut there is nothing to prove wrong"
    return plan


def _draft(
    session: Session,
    image: SegmentImage,
    scope: Scope,
    options: DownloadOptions,
    progress: Progress,
    stops: Collection[LiveBlock],
    unfinished: Mapping[LiveBlock, Entry],
    shortcuts: Shortcuts,
) -> tuple[Plan, Goals, bool]:
    """Return the steps, their goals, and whether the link masters will have the project's schedule."""
    slots = scope.slots(image)
    seen = survey(session, image, progress, shortcuts.prepare)
    shortcuts.keep(found.device for found in seen.found.values())
    refuse([each.message for each in seen.mismatches if slots is None or each.tag in slots])
    goals, host = goals_of(image, seen, slots), other_host(session)
    if not host:
        refuse([*errors_in(allocation_findings(image, goals.allocation)), *_unfit(image, seen, goals)])

    def plan_for(goal: DeviceGoal) -> DevicePlan:
        progress.check()
        named = {slot: replace(b, is_named=b.name in scope.blocks) for slot, b in goal.blocks.items()}
        device_plan = plan_device(with_stops(replace(goal, blocks=named), stops), options.carry, unfinished)
        progress.report(goal.device.name, 2, 2, "read")
        return device_plan

    whole = goals.devices.values()
    wanted = list(map(parameters_only, whole)) if host else with_predecessors(whole, unfinished)
    plan = Plan(
        image.name, each(wanted, plan_for), [], guest_notices(image.name, host, whole) if host else []
    )
    plan.run_by = host
    refuse([refusal for device_plan in plan.devices for refusal in device_plan.refusals])
    if not (session.bus.simulated or options.assumed_layouts):
        absent = (f"{p.device.name}.{block.slot}" for p in plan.devices for block in p.create)
        refuse([f"{name} must be instantiated. {ASSUMED} Allow it with --allow-assumed." for name in absent])
    plan.notices += (f"Left out: {mismatch.message}" for mismatch in seen.mismatches)
    plan.notices += (notice for device_plan in plan.devices for notice in device_plan.notices)
    is_compelled = True
    if not host:
        plan.notices += scope_borders.notices(image, goals)
        plan.notices += mind_hosts(image, dict(zip(goals.devices, plan.devices, strict=True)))
        is_compelled = _add_las(plan, session, image, seen, goals, options) if goals.retimes else True
    if seen.strangers and not host:
        _mind_strangers(plan, session, seen.strangers)
    return plan, goals, is_compelled


def _unfit(image: SegmentImage, seen: Survey, goals: Goals) -> list[str]:
    causes = list(scope_borders.refusals(image, goals))
    for tag, found in seen.found.items():
        wanted, places = image.by_tag[tag], found.tables.places
        moved = any(
            block.index != places.blocks[block.slot].index
            for block in wanted.type.blocks
            if block.slot in places.blocks
        )
        moved |= places.first_vcr != factory_tables(wanted).places.first_vcr
        if moved and goals.devices[tag].tables.by_hand:
            causes.append(
                f"{tag} has other indices than its files say, so its entries by hand would be wrong."
            )
    return causes


def _add_las(
    plan: Plan, session: Session, image: SegmentImage, seen: Survey, goals: Goals, options: DownloadOptions
) -> bool:
    """Return whether the link masters will have the project's schedule."""
    masters = plan_masters(
        session, image, (found.device for found in seen.found.values()), goals.allocation.las
    )
    plan.notices += masters.notices
    plan.link_settings = [step for step in masters.link_settings if goals.covers_device(step.device.tag)]
    if any(step.data for step in masters.steps) and not (session.bus.simulated or options.provisional_las):
        wires = ", ".join(str(wire.link) for wire in (*image.wires, *image.host_wires) if wire.crosses_bus)
        plan.notices.append(
            "The LAS schedule is not sent: its format is provisional, and this is not the simulator. "
            f"Until the LAS has it, these wires will not run: {wires}. Allow the provisional schedule "
            "(--provisional-las), or enter the table of `fbconfig las-table` in the LAS's own tool."
        )
        return False
    plan.las = masters.steps
    return masters.reaches_las


def _mind_strangers(plan: Plan, session: Session, strangers: list[LiveDevice]) -> None:
    """Devices that the project does not have may read what it takes off the bus, or lose their own turn."""
    for device_plan in plan.devices:
        changes, held = TableChanges(device_plan.goal), device_plan.goal.held
        for link in held.link_objects.values():
            slot = held.places.slot_at(link.local_index)
            if link.service == LinkService.PUBLISHER and changes.interrupts(link.local_index) and slot:
                upset(device_plan, slot)
    if not plan.las:
        return
    names = ", ".join(device.name for device in strangers)
    plan.notices.append(f"The new LAS schedule publishes nothing of {names}: the project does not have them.")
    wiring = Wiring(session)
    for block in (block for block in session.blocks() if block.device in strangers):
        if wiring.publishes(block):
            plan.others.append(BlockEdit(block, upset=Upset.END))
        if any(not w.source or w.source.device is not block.device for w in wiring.into(block).values()):
            loops = f"the loops in {block.device.name}"
            plan.stopped_loops += [loops] if loops not in plan.stopped_loops else []
