"""The writes that schedule one block alone. They never move another block's start."""

from fbconfig.design.compiler.implied import BlockSettings
from fbconfig.design.compiler.tables import Table, Tables
from fbconfig.errors import RefusedError
from fbconfig.online.change.picture import State
from fbconfig.online.download.model import BlockGoal, DeviceGoal, DevicePlan, Step
from fbconfig.online.download.steps.periods import add_period
from fbconfig.online.download.steps.table_steps import TableChanges
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.tables import Timing, read_tables, read_timing
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.datatypes import TICKS_PER_MS
from fbconfig.protocol.system import BlockStart

MACROCYCLE = 250 * TICKS_PER_MS
"""For a device that has none. It is short, because a travel time is measured in these."""
VERSION = 1
"""Of a schedule that is made here. A device clears its schedule when it is given 0."""


def schedule_steps(block: LiveBlock, busy: str) -> list[Step]:
    """Return the steps after which a block executes. `busy` names a block of the device that has a job."""
    device = block.device
    if Capability.MANAGEMENT not in device.bus.capabilities:
        return []
    block.header = device.read_as(BlockHeader.unpack, Vfd.FUNCTION_BLOCKS, block.index)
    held, held_timing = read_tables(device, [Table.STARTS]), read_timing(device)
    tables, timing = held.copy(), held_timing
    if not (held.block_starts and timing.macrocycle):
        if held.scheduled_slots() - {block.slot}:
            raise RefusedError(f"{device.name} has block starts but no macrocycle. Download to it first.")
        timing = Timing(timing.macrocycle or _macrocycle(block), timing.version or VERSION)
    if block.slot not in held.scheduled_slots():
        if busy:
            raise RefusedError(
                f"{block.name} is not scheduled, and {busy} is at work in the same device. That schedule "
                f"is left alone. Put {block.name} in a loop of the project, and download it."
            )
        numbers = (n for n in range(1, held.places.sizes[Table.STARTS] + 1) if n not in held.block_starts)
        if (number := next(numbers, None)) is None:
            raise RefusedError(f"{device.name} has no free block start for {block.name}.")
        start = BlockStart(_free_time(block, held, timing.macrocycle), block.index, device.vfd_ref)
        tables.put(Table.STARTS, number, start)
    each = BlockGoal(block, block.name, None, BlockSettings({}, {}, None))
    plan = DevicePlan(DeviceGoal(device, held, tables, held_timing, timing, {block.slot: each}))
    add_period(plan, each, tries_anew=False)
    return [
        *plan.steps,
        *TableChanges(plan.goal).connecting(reloads=not busy and block.slot in held.scheduled_slots()),
    ]


def _macrocycle(block: LiveBlock) -> int:
    resource = block.device.blocks["RB"]
    least = max(State(resource, resource.name, {}).integer("MIN_CYCLE_T"), 2 * block.header.execution_time)
    return MACROCYCLE * max(1, -(-least // MACROCYCLE))


def _free_time(block: LiveBlock, tables: Tables, macrocycle: int) -> int:
    """A device executes one block at a time."""
    times = {other.index: other.header.execution_time for other in block.device.blocks.values()}
    busy = sorted((s.offset, s.offset + times.get(s.block_index, 0)) for s in tables.block_starts.values())
    offset = 0
    for start, end in [*busy, (macrocycle, macrocycle)]:
        if offset + block.header.execution_time <= min(start, macrocycle):
            return offset
        offset = max(offset, end)
    raise RefusedError(f"The macrocycle of {block.device.name} has no time left for {block.name}.")
