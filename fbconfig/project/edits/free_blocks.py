"""Finding function blocks that no loop uses, and putting them into one."""

import logging
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from fbconfig.errors import InputError
from fbconfig.project import edits
from fbconfig.project.edits.hosts import HOST_KINDS, add_host_block, new_host
from fbconfig.project.edits.wiring import disconnect, links_of
from fbconfig.project.model import Port, Segment, Trend
from fbconfig.project.naming import TAG_LENGTH
from fbconfig.project.resolve import ResolvedDevice, ResolvedSegment

_log = logging.getLogger(__name__)

_ISA_TAG = re.compile(
    r"(?P<area>(?:.*[-_])??)(?!LOOP|DEV)(?P<variable>PD|[A-Z])[A-Z]{0,3}(?P<number>[-_]?\d\w*)"
)
"""LOOP-101 and DEV-101 name no measured variable."""
_ISA_LETTERS = {
    **dict.fromkeys(("AO", "IS", "AR", "SC"), "Y"),
    **{"AI": "I", "MAI": "JI", "PID": "IC", "IT": "QI", "RA": "FC", "OS": "X", "CS": "X"},
}
_HOST_LETTERS = dict(zip(HOST_KINDS, ("IC", "K", "R", "HS", "L"), strict=True))


@dataclass(frozen=True)
class Spare:
    """A function block that is in no loop, or one that its device or a host can add."""

    device: str
    slot: str
    kind: str
    tag: str = ""
    is_new: bool = False

    def __str__(self) -> str:
        remark = " (new)" if self.is_new else f" ({self.tag})" if self.tag else ""
        return f"{self.device} · {self.slot}{remark}"


def spares(resolved: ResolvedSegment, new_of_a_kind: int = 1) -> list[Spare]:
    return [spare for device in resolved.devices for spare in _spares_of(resolved, device, new_of_a_kind)]


def host_spares(segment: Segment) -> list[Spare]:
    """Offer a new block of each kind in each host or, where the segment has none, in a new one."""
    return [
        Spare(host.name, kind.removeprefix("host "), kind, is_new=True)
        for host in segment.hosts or (new_host(segment),)
        for kind in HOST_KINDS
    ]


def _spares_of(resolved: ResolvedSegment, device: ResolvedDevice, new_of_a_kind: int) -> Iterator[Spare]:
    tag = device.device.tag
    for slot, block in device.blocks.items():
        if block.type.is_function_block and block.name not in resolved.loop_of:
            yield Spare(tag, slot, block.type.kind, block.block.tag)
    for kind in (block.kind for block in device.type.instantiable):
        segment = resolved.segment
        for _ in range(new_of_a_kind):
            try:
                segment, slot = edits.add_block(segment, tag, device.type, kind)
            except InputError as error:  # the device holds no more of them
                _log.info("No further %s block is offered in %s: %s", kind, tag, error)
                break
            yield Spare(tag, slot, kind, is_new=True)


def spare_named(resolved: ResolvedSegment, name: str) -> Spare:
    block = resolved.blocks.get(name)
    if block is None:
        raise InputError(f"{resolved.segment.name} has no block {name}. Wires stay inside one segment.")
    if not block.type.is_function_block:
        raise InputError(f"{name} has no inputs or outputs. Only function blocks go into a loop.")
    return Spare(block.device.tag, block.slot, block.type.kind, block.block.tag)


def propose_tag(spare: Spare, taken: Collection[str], like: str = "") -> str:
    """Propose the block's own tag, or else ISA letters on the number of `like` or of its device.

    FT-101 gives FI-101.
    """
    if spare.tag:
        return spare.tag
    match = _ISA_TAG.fullmatch(like) or _ISA_TAG.fullmatch(spare.device)
    if match and (letters := _ISA_LETTERS.get(spare.kind) or _HOST_LETTERS.get(spare.kind)):
        tag = f"{match['area']}{match['variable']}{letters}{match['number']}"
        if tag not in taken and len(tag) <= TAG_LENGTH and tag.isascii():
            return tag
    return edits.free_name(f"{spare.device[: TAG_LENGTH - len(spare.slot) - 2]}_{spare.slot}", taken)


def propose_loop_name(segment: Segment, like: str) -> str:
    """Propose a loop's name from a tag: FT-101 gives F-101."""
    match = _ISA_TAG.fullmatch(like)
    name = f"{match['area']}{match['variable']}{match['number']}" if match else "Loop 1"
    return edits.free_name(name, [loop.name for loop in segment.loops])


def claim(segment: Segment, loop: str, spare: Spare, tag: str) -> Segment:
    """Tag a spare block, instantiating it if need be, and add it to a loop."""
    tag = edits.checked_tag(tag)
    if spare.kind in HOST_KINDS:
        host = replace(new_host(segment), name=spare.device)
        return edits.add_to_loop(add_host_block(segment, host, tag, HOST_KINDS[spare.kind]), loop, tag)
    return edits.add_to_loop(edits.tag_block(segment, spare.device, spare.slot, tag), loop, tag)


def place(segment: Segment, loop: str, spare: Spare, taken: Collection[str]) -> tuple[Segment, str]:
    """Do as `claim` does with a proposed tag, and return that tag too."""
    like = "" if spare.kind in ("AI", "AO") else loop
    tag = propose_tag(spare, {*taken, *edits.tags_in(segment)}, like)
    return claim(segment, loop, spare, tag), tag


def position(segment: Segment, loop: str, positions: Mapping[str, tuple[float, float]]) -> Segment:
    """Set where blocks stand on a loop's canvas.

    A position for a block of another loop shows it on this one's canvas, ready to be wired.
    """
    found = edits.find_loop(segment, loop)
    return edits.with_loop(segment, replace(found, positions={**found.positions, **positions}))


def take_out(segment: Segment, loop: str, tags: Collection[str]) -> Segment:
    """Take blocks off a loop's canvas.

    A loop's own blocks leave it; those of other loops lose their wires to it. All keep their settings.
    """
    found = edits.find_loop(segment, loop)
    links = (k for k in links_of(segment, found) if k.source.block in tags or k.target.block in tags)
    segment = edits.remove_from_loops(disconnect(segment, links), set(tags) & set(found.blocks))
    found = edits.find_loop(segment, loop)
    kept = {tag: at for tag, at in found.positions.items() if tag not in tags}
    return edits.with_loop(segment, replace(found, positions=kept))


def set_trend(segment: Segment, loop: str, port: Port, trend: Trend | None) -> Segment:
    """Have a device sample and report a parameter or, with None, stop it."""
    found = edits.find_loop(segment, loop)
    if trend and trend.interval_ms is not None and trend.interval_ms % found.period_ms:
        raise InputError(
            f"{port} can be sampled only when its block runs. Make the interval a multiple of the loop's "
            f"period, {found.period_ms} ms."
        )
    trends = {other.port: other for other in found.trends} | {port: trend}
    return edits.with_loop(segment, replace(found, trends=tuple(filter(None, trends.values()))))
