"""Finds where the devices differ from the project, and merges a parameter's drift either way."""

from collections.abc import Iterable, Iterator

from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.compiler.image import SegmentImage
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import best_schedule
from fbconfig.errors import InputError
from fbconfig.library.model import Parameter
from fbconfig.library.store.library import Library
from fbconfig.library.values.values import to_plain
from fbconfig.online.change.guest import other_host
from fbconfig.online.change.writes import PlannedWrite, plan_located
from fbconfig.online.download.as_guest import guest_image, left_to_the_host, parameters_only
from fbconfig.online.download.goals import goals_of
from fbconfig.online.download.las.masters import plan_masters
from fbconfig.online.download.model import DeviceGoal, Difference
from fbconfig.online.download.shortcuts import Shortcuts
from fbconfig.online.download.steps.device_plan import AbsentBlock, plan_device
from fbconfig.online.download.survey import survey
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.memory import reading
from fbconfig.online.live.session import Located, Session
from fbconfig.online.live.settings import changed_settings, held_settings
from fbconfig.online.live.tuning import remember
from fbconfig.progress import Progress
from fbconfig.project.edits import set_parameter
from fbconfig.project.model import Segment
from fbconfig.project.resolve import ResolvedSegment, resolve
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import as_members
from fbconfig.protocol.standard import Simulation

__all__ = ["Difference", "compare", "take_from_devices", "writes_to_devices"]

_SIMULATIONS = ("SIMULATE", "SIMULATE_D", "FD_SIMULATE")


def compare(
    session: Session,
    resolved: ResolvedSegment,
    rules: Rules,
    progress: Progress | None = None,
    afresh: bool = False,
    unset: bool = False,
) -> list[Difference]:
    """List the differences. Setpoints, outputs and target modes are the operator's, and no difference.

    `afresh` trusts nothing from earlier commands. Tuning that the project does not set is listed where it
    is no longer as the device was shipped, and with `unset` every other such parameter is too.
    """
    progress = progress or Progress()
    session.bus.require(Capability.READ, Capability.MANAGEMENT)
    resolved.require_whole()
    if resolved.segment.run_by:
        image = guest_image(resolved, rules)[0]
    else:
        image = compile_segment(resolved, best_schedule(resolved, progress=progress), rules)
    session = session.anew(resolved, afresh)
    with reading(session.devices()):
        return _differences(session, image, progress, unset)


def _differences(session: Session, image: SegmentImage, progress: Progress, unset: bool) -> list[Difference]:
    shortcuts = Shortcuts(session, image)
    seen = survey(session, image, progress, shortcuts.prepare)
    shortcuts.keep(found.device for found in seen.found.values())
    goals, is_guest = goals_of(image, seen, None), bool(other_host(session))

    def differences_of(goal: DeviceGoal) -> list[Difference]:
        progress.check()
        hosts = left_to_the_host(goal) if is_guest else []
        goal = parameters_only(goal) if is_guest else goal
        plan = plan_device(goal)
        absent = [
            Difference(f"{goal.device.name}.{block.slot}", "present", "missing") for block in plan.create
        ]
        found = [*absent, *hosts, *plan.differences, *_simulations(goal), *_unset(goal, unset)]
        progress.report(goal.device.name, 2, 2, "compared")
        return found

    differences = [mismatch.difference for mismatch in seen.mismatches]
    differences += (found for device in each(goals.devices.values(), differences_of) for found in device)
    if is_guest:
        return differences
    masters = plan_masters(
        session, image, (found.device for found in seen.found.values()), goals.allocation.las
    )
    return differences + masters.differences


def _simulations(goal: DeviceGoal) -> Iterator[Difference]:
    """A block that is simulated does not see the process, whatever its settings are."""
    running = goal.held.scheduled_slots()
    for slot, planned in goal.blocks.items():
        by_name = planned.block.type.by_name
        for name in _SIMULATIONS if slot in running or slot == "RB" else ():
            given = planned.settings.configuration.get(name)
            if name not in by_name or (given and "ENABLE_DISABLE" in as_members(given.value)):
                continue
            path = f"{name}.ENABLE_DISABLE"
            if (switch := by_name[name].member("ENABLE_DISABLE")) and planned.block.read(
                path
            ) == Simulation.ON:
                off, on = (to_plain(switch, int(state)) for state in Simulation)
                yield Difference(f"{planned.name}.{path}", off, on, planned.name, path)


def _is_tuning(parameter: Parameter) -> bool:
    return parameter.is_tuning


def _unset(goal: DeviceGoal, everything: bool) -> Iterator[Difference]:
    for planned in goal.blocks.values():
        block, given = planned.block, planned.settings.configuration
        if isinstance(block, AbsentBlock) or not (everything or planned.loop or given):
            continue
        remember(block, dict(held_settings(block, only=_is_tuning)))
        for name, plain in changed_settings(block, given, only=bool if everything else _is_tuning).items():
            yield Difference(f"{planned.name}.{name}", None, plain, planned.name, name)


def take_from_devices(segment: Segment, library: Library, differences: Iterable[Difference]) -> Segment:
    """Return the segment with the devices' values of these parameters."""
    for difference in differences:
        block = resolve(segment, library).blocks[difference.block]
        segment = set_parameter(segment, block, difference.path, difference.device)
    return segment


def writes_to_devices(
    session: Session, resolved: ResolvedSegment, differences: Iterable[Difference]
) -> list[PlannedWrite]:
    """Plan the writes that give the devices the project's values of these parameters."""
    writes: list[PlannedWrite] = []
    for difference in differences:
        if difference.project is None:
            raise InputError(f"The project does not set {difference.where}, so there is nothing to send.")
        planned = resolved.blocks[difference.block]
        block = session.device(planned.device.tag).blocks[planned.slot]
        writes.append(plan_located(Located(block, *block.find(difference.path)), difference.project, writes))
    return writes
