"""Plans the way back to what a backup holds. Like a download, it saves a backup of its own."""

import logging
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

from fbconfig.design.compiler.implied import BlockSettings, Setting, is_operating
from fbconfig.design.compiler.tables import Table
from fbconfig.errors import InputError, RefusedError
from fbconfig.library.values.values import to_raw
from fbconfig.online.change.guest import other_host
from fbconfig.online.change.left_over import left_over
from fbconfig.online.download import backup
from fbconfig.online.download.as_change import add_change, with_predecessors, with_stops
from fbconfig.online.download.as_guest import guest_notices, parameters_only
from fbconfig.online.download.backup import Backup, SavedBlock, SavedDevice
from fbconfig.online.download.las.sending import plan_las, remembered
from fbconfig.online.download.model import BlockGoal, DeviceGoal
from fbconfig.online.download.plan import Plan, refuse
from fbconfig.online.download.steps.device_plan import plan_device
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import Timing, read_tables, read_timing
from fbconfig.progress import Progress
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DecodeError
from fbconfig.protocol.records import leading
from fbconfig.words import address_text

_log = logging.getLogger(__name__)


def backups() -> Iterator[tuple[Path, Backup]]:
    """Yield the backups in the user's folder that can be read, the newest first."""
    for path in backup.paths():
        try:
            yield path, backup.load(path)
        except InputError as error:
            _log.info("A backup is passed over: %s", error)


def latest_backup(session: Session) -> Path:
    """Find the newest backup of the devices on this bus."""
    ids = {device.device_id for device in session.devices()}
    for path, saved in backups():
        if (
            saved.simulated == session.bus.simulated
            and saved.devices
            and ids >= {d.id for d in saved.devices}
        ):
            return path
    raise InputError(f"{backup.folder()} has no backup of the devices on {session.bus.url}.")


def plan_restore(
    session: Session,
    path: Path,
    provisional_las: bool = False,
    progress: Progress | None = None,
    starts_all: bool = False,
    stops: Collection[LiveBlock] = (),
) -> Plan:
    """Plan a restore. With `starts_all`, a block found out of service gets its saved mode, always."""
    saved, progress = backup.load(path), progress or Progress()
    session.bus.require(Capability.READ, Capability.MANAGEMENT)
    session = session.anew(session.segment)
    live = {device.device_id: device for device in session.devices()}
    refuse([cause for device in saved.devices if (cause := _unfit(device, live.get(device.id)))])
    if saved.devices and all(live[device.id].tag != device.tag for device in saved.devices):
        refuse([f"{path} is of another segment: none of its devices has its tag on {session.bus.url}."])
    unfinished = left_over(session)

    def goal_for(device: SavedDevice) -> DeviceGoal:
        progress.check()
        progress.report(device.tag, 0, 1, "reading")
        try:
            goal = with_stops(_goal(device, live[device.id]), stops)
        except (ValueError, TypeError, AttributeError) as error:
            raise InputError(f"{path} is damaged where it holds {device.tag}: {error}.") from None
        return replace(
            goal, blocks={slot: replace(b, is_named=starts_all) for slot, b in goal.blocks.items()}
        )

    whole, host = each(saved.devices, goal_for), other_host(session) or saved.run_by
    goals = list(map(parameters_only, whole)) if host else with_predecessors(whole, unfinished)
    plan = Plan(
        saved.segment, each(goals, lambda goal: plan_device(goal, left_over=unfinished)), [], run_by=host
    )
    plan.notices += guest_notices(saved.segment, host, whole) if host else []
    refuse([refusal for device_plan in plan.devices for refusal in device_plan.refusals])
    plan.notices += (notice for device_plan in plan.devices for notice in device_plan.notices)
    for device in () if host else saved.devices:
        added = [block.name for slot, block in live[device.id].blocks.items() if slot not in device.blocks]
        plan.notices += (f"{name} was instantiated since. It is stopped, and not deleted." for name in added)
    on_list = session.bus.live_list()
    for address, version in () if host else saved.las.items():
        if int(address) in on_list:
            _add_las(plan, session.device_at(int(address)), version, provisional_las)
        else:
            plan.notices.append(
                f"The link master at {address_text(int(address))} is gone, and keeps its LAS schedule."
            )
    own = [each.block for goal in goals for each in goal.blocks.values()]

    def again(more: Collection[LiveBlock]) -> Plan:
        return plan_restore(session, path, provisional_las, progress, starts_all, [*stops, *more])

    return add_change(plan, session, f"Restore {saved.segment}", unfinished, own, again)


def _unfit(saved: SavedDevice, device: LiveDevice | None) -> str:
    if device is None:
        return f"{saved.tag} ({saved.id}) is not on the bus."
    if (device.address, list(device.make[:3])) != (saved.address, saved.make):
        return f"{saved.tag} has another address or revision than when it was saved."
    if any(
        slot not in device.blocks or device.blocks[slot].index != b.index for slot, b in saved.blocks.items()
    ):
        return f"{saved.tag} has other blocks than when it was saved."
    return ""


def _goal(saved: SavedDevice, device: LiveDevice) -> DeviceGoal:
    tables = [table for table in Table if table.value in saved.tables]
    held = read_tables(device, tables)
    wanted = held.copy()
    for table in tables:
        wanted.of(table).clear()
        for number, entry in saved.tables[table.value].items():
            try:
                wanted.put(table, int(number), table.entry_type.unpack(bytes.fromhex(entry)))
            except DecodeError as error:
                raise ValueError(error) from None
    runs = {start.block_index for start in wanted.block_starts.values()}
    ran = {start.block_index for start in held.block_starts.values()}
    is_rewired = held.link_objects != wanted.link_objects or held.block_starts != wanted.block_starts
    blocks = {
        slot: _block_goal(block, saved.blocks.get(slot), block.index in ran - runs, is_rewired)
        for slot, block in device.blocks.items()
    }
    return DeviceGoal(
        device, held, wanted, read_timing(device), Timing(saved.macrocycle, saved.version), blocks
    )


def _block_goal(block: LiveBlock, saved: SavedBlock | None, loses_start: bool, is_rewired: bool) -> BlockGoal:
    if saved is None:
        return BlockGoal(block, block.name, None, BlockSettings({}, {}, None), retires=True)
    parameters = {name: block.parameter(name) for name in saved.values}
    settings = {n: Setting(p, to_raw(p, saved.values[n], strict=False)) for n, p in parameters.items()}
    operating = {name: settings.pop(name) for name in parameters if is_operating(parameters[name])}
    target = None if saved.target is None else Mode(saved.target)
    retires = loses_start or (target is not None and leading(target) is Mode.OOS)
    tag = None if saved.tag == block.tag else saved.tag
    wanted = BlockSettings(settings, operating, target)
    is_new = saved.renewed and not retires and (is_rewired or tag is not None)
    return BlockGoal(
        block, tag or block.name, tag, wanted, saved.loop, is_new=is_new, retires=retires, restores=True
    )


def _add_las(plan: Plan, device: LiveDevice, version: int, provisional_las: bool) -> None:
    copy = remembered(version) if device.bus.simulated or provisional_las else None
    try:
        step = plan_las(device, version, copy.pack() if copy else b"")
    except RefusedError as error:
        plan.notices.append(f"{error} It keeps the one that it has.")
    else:
        plan.las += [step] if step else []
