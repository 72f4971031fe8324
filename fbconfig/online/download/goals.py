"""What each surveyed device should hold, by a project's image."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from fbconfig.design.compiler.allocate import Allocation, Slots, allocate
from fbconfig.design.compiler.image import DeviceImage, End, SegmentImage
from fbconfig.design.compiler.implied import BlockSettings
from fbconfig.design.compiler.manual_entries.entries import READERS
from fbconfig.design.compiler.schedule_version import schedule_version, starts_hash
from fbconfig.design.compiler.tables import Table, Tables, factory_tables
from fbconfig.online.download.model import BlockGoal, DeviceGoal
from fbconfig.online.download.steps.table_steps import TableChanges
from fbconfig.online.download.survey import Survey, Surveyed
from fbconfig.online.live.tables import Timing
from fbconfig.protocol.application import LinkService

NO_SETTINGS = BlockSettings({}, {}, None)


@dataclass(frozen=True)
class Goals:
    devices: dict[str, DeviceGoal]
    allocation: Allocation
    retimes: bool
    """The LAS schedule and the starts of running blocks are part of this download."""
    leftovers: list[str]
    """What runs outside the scope, is not in the project, and would be upset by a new schedule."""
    timing_waits: bool
    """The project's schedule differs, but only outside the scope."""
    scope: Slots | None

    def owns(self, end: End) -> bool:
        return self.covers(end.device, end.slot)

    def covers(self, tag: str, slot: str) -> bool:
        return _in_scope(self.scope, tag, slot)

    def covers_device(self, tag: str) -> bool:
        return self.scope is None or self.scope.get(tag, ()) is None


def goals_of(image: SegmentImage, survey: Survey, scope: Slots | None) -> Goals:
    held = {
        d.tag: survey.found[d.tag].tables if d.tag in survey.found else factory_tables(d)
        for d in image.devices
    }
    reach = scope
    if scope is None and len(survey.found) < len(image.devices):
        reach = dict.fromkeys(survey.found)
    allocation, retimes, others_fit = allocate(image, held, reach), True, True
    leftovers = [] if scope is None else list(_leftovers(image, survey, allocation, scope))
    if scope is not None:
        narrow = allocate(image, held, scope, retime=False)
        others_fit = all(
            narrow.tables[tag].block_starts == allocation.tables[tag].block_starts for tag in held
        )
        retimes = _changes_timing(image, survey, narrow) or (others_fit and not leftovers)
        allocation = allocation if retimes else narrow
    devices = {
        tag: _device_goal(image, image.by_tag[tag], found, allocation.tables[tag], scope, retimes)
        for tag, found in survey.found.items()
    }
    _mark_interrupted_readers(image, devices)
    return Goals(
        devices, allocation, retimes, leftovers if retimes else [], not (retimes or others_fit), scope
    )


def _in_scope(scope: Slots | None, tag: str, slot: str) -> bool:
    slots = None if scope is None else scope.get(tag, ())
    return slots is None or slot in slots


def _publishers(tables: Tables) -> set[tuple[int, int]]:
    links = (link for link in tables.link_objects.values() if link.service == LinkService.PUBLISHER)
    return {(link.local_index, tables.vcr_of(link).local_address) for link in links}


def _changes_macrocycle(image: SegmentImage, found: Surveyed, tables: Tables) -> bool:
    has_starts = any(table is Table.STARTS for table, _ in tables.origins)
    return has_starts and found.timing.macrocycle != image.macrocycle


def _changes_timing(image: SegmentImage, survey: Survey, allocation: Allocation) -> bool:
    return any(
        tables.block_starts != found.tables.block_starts
        or _publishers(tables) != _publishers(found.tables)
        or _changes_macrocycle(image, found, tables)
        for found, tables in ((found, allocation.tables[tag]) for tag, found in survey.found.items())
    )


def _leftovers(image: SegmentImage, survey: Survey, allocation: Allocation, scope: Slots) -> Iterator[str]:
    known = set(allocation.publishers.values())
    for tag, found in survey.found.items():
        tables, blocks = allocation.tables[tag], image.by_tag[tag].blocks
        for link in tables.link_objects.values():
            slot = tables.places.slot_at(link.local_index)
            if link.service not in READERS or _in_scope(scope, tag, slot):
                continue
            is_cut = (
                link.service == LinkService.SUBSCRIBER and tables.vcr_of(link).remote_address not in known
            )
            is_unplanned = slot not in blocks or not blocks[slot].loop
            if is_cut or (is_unplanned and _changes_macrocycle(image, found, tables)):
                yield tables.places.name_at(link.local_index)


def _device_goal(
    image: SegmentImage,
    wanted: DeviceImage,
    found: Surveyed,
    tables: Tables,
    scope: Slots | None,
    retimes: bool,
) -> DeviceGoal:
    blocks = {}
    ran, runs = found.tables.scheduled_slots(), tables.scheduled_slots()
    for slot, block in found.blocks.items():
        planned = wanted.blocks.get(slot)
        goal = BlockGoal(block, block.name, None, NO_SETTINGS)
        if planned:
            goal = replace(goal, name=planned.name, loop=planned.loop)
        if _in_scope(scope, wanted.tag, slot):
            given_away = block.place_tag if block.tag in image.block_tags else None
            goal = replace(goal, tag=(planned and planned.tag) or given_away)
            goal = replace(goal, settings=planned.settings if planned else NO_SETTINGS)
            goal = replace(goal, is_new=bool(goal.loop) and _is_new(goal, slot in ran, found.tables, tables))
        blocks[slot] = replace(goal, retires=slot in ran and slot not in runs)
    timing = found.timing
    is_ours = scope is None or (retimes and any(table is Table.STARTS for table, _ in tables.origins))
    if tables.block_starts and is_ours:
        timing = Timing(image.macrocycle, _version(image, wanted.tag, tables))
    return DeviceGoal(found.device, found.tables, tables, found.timing, timing, blocks)


def _version(image: SegmentImage, tag: str, tables: Tables) -> int:
    own = (item for item in image.publications if item.source.device == tag)
    by_index = {tables.places.blocks[item.source.slot].index + item.source.offset: item for item in own}
    published = sorted(by_index.keys() & {index for index, _ in _publishers(tables)})
    times = ((by_index[index].start, by_index[index].duration) for index in published)
    return schedule_version(starts_hash(tables, image.macrocycle), times)


def _is_new(goal: BlockGoal, ran: bool, held: Tables, wanted: Tables) -> bool:
    """A block that runs under its tag is never new. One that lost its start or changes its tag is new
    unless its wires stay as they are. One with neither tag nor wires was in no loop, though it may run."""
    keeps_tag = goal.tag in (None, goal.block.tag)
    if ran and keeps_tag:
        return False
    old, new = (_wires(tables, goal.block.slot) for tables in (held, wanted))
    return not (ran or keeps_tag) or old != new or not (new or (ran and goal.block.tag))


def _wires(tables: Tables, slot: str) -> set[tuple[int, int, int]]:
    """Where a block's inputs come from or, if it has none, which of its outputs are read."""
    slot_at = tables.places.slot_at
    links = tables.link_objects.values()
    inputs = {
        (link.local_index, link.remote_index, tables.vcr_of(link).remote_address)
        for link in links
        if link.service in READERS and slot_at(link.local_index) == slot
    }
    outputs = (link.remote_index if link.service == LinkService.LOCAL else link.local_index for link in links)
    return inputs or {(index, 0, 0) for index in outputs if slot_at(index) == slot}


def _mark_interrupted_readers(image: SegmentImage, devices: dict[str, DeviceGoal]) -> None:
    changes = {tag: TableChanges(goal) for tag, goal in devices.items()}
    for wire in image.wires:
        source, reader = devices.get(wire.source.device), devices.get(wire.target.device)
        if source and reader and wire.crosses_bus:
            index = source.tables.places.blocks[wire.source.slot].index + wire.source.offset
            if changes[wire.source.device].interrupts(index):
                stopped = replace(reader.blocks[wire.target.slot], loses_input=True)
                devices[wire.target.device] = replace(
                    reader, blocks={**reader.blocks, wire.target.slot: stopped}
                )
