"""Where a PID should run: in a device that it reads from, or in one that it drives."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

from fbconfig.design.schedule.naming import name_problem, to_ms
from fbconfig.design.schedule.problem import BUS
from fbconfig.design.schedule.shapes import loop_shapes
from fbconfig.errors import FbconfigError, InputError
from fbconfig.library.model import BlockType
from fbconfig.project.lookup import block_name, find_device, locate_block, with_block, with_device
from fbconfig.project.model import Block, Segment
from fbconfig.project.references import follow_blocks
from fbconfig.project.resolve import ResolvedBlock, ResolvedDevice, ResolvedSegment
from fbconfig.words import counted

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Advice:
    block: str
    loop: str
    device: str
    """The tag of the device in which it could run."""
    slot: str
    publications_saved: int
    latency_saved_ms: float
    """Of the loop, if it had the segment to itself. Either saving may be negative, but never both."""

    @property
    def costs_nothing(self) -> bool:
        return self.publications_saved >= 0 and self.latency_saved_ms >= 0

    def __str__(self) -> str:
        changes = (
            (self.publications_saved, counted(abs(self.publications_saved), "publication")),
            (self.latency_saved_ms, f"{abs(self.latency_saved_ms):g} ms of latency"),
        )
        saves = " and ".join(words for saved, words in changes if saved > 0)
        costs = "".join(f", but costs {words}" for saved, words in changes if saved < 0)
        return f"Running {self.block} in {self.device} saves {saves}{costs}."


def placement_advice(resolved: ResolvedSegment) -> list[Advice]:
    """Return the best other place for each PID that has one. Those that cost nothing come first."""
    found = []
    for name in sorted(resolved.loop_of):
        block = resolved.blocks.get(name)
        if block and block.type.kind == "PID":
            try:
                found += sorted(_options(resolved, block), key=_merit)[:1]
            except FbconfigError as error:  # such as a circle or a tag used twice, which the checks report
                _log.info("There is no advice for %s: %s", name, error)
    return sorted(found, key=_merit)


def follow_advice(segment: Segment, advice: Advice) -> Segment:
    """Move the block with its tag, settings and wires. Its loop is scheduled anew."""
    place = locate_block(segment, advice.block)
    if place is None or find_device(segment, advice.device).blocks.get(advice.slot, Block()) != Block():
        raise InputError(
            f"{advice.block} or {advice.slot} of {advice.device} has changed, so the advice is old."
        )
    device, slot = place
    rest = {other: block for other, block in device.blocks.items() if other != slot}
    moved = with_device(segment, replace(device, blocks=rest))
    moved = with_block(moved, advice.device, advice.slot, device.blocks.get(slot, Block()))
    if moved.schedule:
        blocks = {name for loop in moved.loops if loop.name == advice.loop for name in loop.blocks}
        kept = {
            name: start
            for name, start in moved.schedule.starts.items()
            if name not in blocks and name.rpartition(".")[0] not in blocks
        }
        moved = replace(moved, schedule=replace(moved.schedule, starts=kept, proved=False))
    new_name = block_name(find_device(moved, advice.device), advice.slot)
    return follow_blocks(moved, lambda name: new_name if name == advice.block else name)


def _merit(advice: Advice) -> tuple[bool, int, float]:
    return not advice.costs_nothing, -advice.publications_saved, -advice.latency_saved_ms


def _options(resolved: ResolvedSegment, block: ResolvedBlock) -> Iterator[Advice]:
    ends = ((link.source.block, link.target.block) for link in resolved.links)
    neighbours = {id(resolved.blocks[name].device) for pair in ends if block.name in pair for name in pair}
    loop = resolved.loop_of[block.name].name
    publications, latency = _cost(resolved, loop)
    for device in resolved.devices:
        is_candidate = id(device.device) in neighbours and device.device is not block.device
        if is_candidate and (slot := _free_slot(resolved, device, block)):
            move = Advice(block.name, loop, device.device.tag, slot.slot, 0, 0)
            after = _cost(_after(resolved, move, replace(block, device_type=device.type, type=slot)), loop)
            if after[0] < publications or after[1] < latency:
                saved_ms = to_ms(latency - after[1])
                yield replace(move, publications_saved=publications - after[0], latency_saved_ms=saved_ms)


def _free_slot(resolved: ResolvedSegment, device: ResolvedDevice, block: ResolvedBlock) -> BlockType | None:
    """One that has every parameter that the block sets or wires."""
    kind = block.type.kind
    own = [other for other in device.blocks.values() if other.type.kind == kind]
    wired = [port for link in resolved.all_links for port in (link.source, link.target)]
    taken = {*resolved.loop_of, *(port.block for port in wired)}
    free = [other.type for other in own if other.block == Block() and other.name not in taken]
    if len(own) < device.type.limits.instances.get(kind, 0):
        slot = next(f"{kind}{number}" for number in count(1) if f"{kind}{number}" not in device.blocks)
        free += [
            replace(template, slot=slot) for template in device.type.instantiable if template.kind == kind
        ]
    used = {*block.block.parameters, *(port.parameter for port in wired if port.block == block.name)}
    return next((slot for slot in free if slot.execution_ms and used <= slot.by_name.keys()), None)


def _after(resolved: ResolvedSegment, move: Advice, arrival: ResolvedBlock) -> ResolvedSegment:
    """The segment with the move made, resolved from the types that it already has."""
    segment = follow_advice(resolved.segment, move)
    devices = []
    for old in resolved.devices:
        device = find_device(segment, old.device.tag)
        if device is old.device:
            devices.append(old)
            continue
        blocks = {**old.blocks, move.slot: arrival} if device.tag == move.device else old.blocks
        moved = {
            slot: replace(block, device=device, block=device.blocks.get(slot, Block()))
            for slot, block in blocks.items()
        }
        devices.append(ResolvedDevice(device, old.type, moved))
    return ResolvedSegment(segment, tuple(devices), resolved.problems)


def _cost(resolved: ResolvedSegment, loop_name: str) -> tuple[int, int]:
    """The segment's publications, and the loop's least latency."""
    named = name_problem(resolved)
    loop = next(number for number, loop in enumerate(named.loops) if loop.name == loop_name)
    alone = replace(named.problem.only([loop]), given_margin=named.problem.margin)
    return len(named.problem.resources.get(BUS, ())), loop_shapes(alone)[loop].latency
