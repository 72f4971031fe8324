"""The rules of wiring: which ports may be joined, and what comes with a wire."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from fbconfig.errors import InputError
from fbconfig.library.model import BlockType, Parameter, Role
from fbconfig.project.host_addresses import with_wired_addresses
from fbconfig.project.model import Link, Loop, Port, Segment
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.datatypes import FLOAT, Record
from fbconfig.suggest import nearest

_RETURN_PORTS = {
    re.compile(r"OUT(_D|_\d+)?"): r"BKCAL_IN\1",
    re.compile(r"CAS_IN(_D)?"): r"BKCAL_OUT\1",
    re.compile(r"SEL(_\d+)"): r"BKCAL_SEL\1",
}


@dataclass(frozen=True)
class Connection:
    """What joining two ports does."""

    links: tuple[Link, ...]
    """The wire that was asked for, and its return wire if it gets one."""
    remark: str = ""
    """What the engineer should know about it."""


def ports_of(block_type: BlockType) -> list[Parameter]:
    return [parameter for parameter in block_type.parameters if parameter.role is not Role.CONTAINED]


def is_discrete(parameter: Parameter) -> bool:
    data_type = parameter.data_type
    return isinstance(data_type, Record) and dict(data_type.members).get("VALUE", FLOAT) != FLOAT


def is_return(name: str) -> bool:
    """Tell whether the port carries a back calculation upstream."""
    return name.startswith("BKCAL_")


def return_port(name: str) -> str:
    """Return the back calculation port that belongs to a forward port, or an empty text."""
    matches = ((pattern.fullmatch(name), paired) for pattern, paired in _RETURN_PORTS.items())
    return next((match.expand(paired) for match, paired in matches if match), "")


def return_link(link: Link) -> Link:
    """Build the return wire that belongs to a forward wire, whether or not the blocks have its ports."""
    source, target = link.source, link.target
    return Link(
        Port(target.block, return_port(target.parameter)), Port(source.block, return_port(source.parameter))
    )


def all_links(segment: Segment) -> list[Link]:
    return list(dict.fromkeys(link for loop in segment.loops for link in loop.links))


def links_of(segment: Segment, loop: Loop) -> list[Link]:
    """Return the loop's own links, and those of other loops that end at one of its blocks."""
    foreign = (
        k for k in all_links(segment) if k.source.block in loop.blocks or k.target.block in loop.blocks
    )
    return list(dict.fromkeys([*loop.links, *foreign]))


def refusal(resolved: ResolvedSegment, source: Port, target: Port) -> str:
    """Say why this output may not feed this input, or return an empty text if it may."""
    output, input_ = resolved.port(source), resolved.port(target)
    if output is None or input_ is None:
        return _missing(resolved, source if output is None else target)
    return (
        _wrong_ends(source, output, target, input_)
        or _wrong_signal(source, output, target, input_)
        or _wrong_return(resolved, source, target)
        or _taken(resolved, source, target)
        or _unreachable(resolved, source, target)
    )


def _missing(resolved: ResolvedSegment, port: Port) -> str:
    if hosted := resolved.host_blocks.get(port.block):
        return f"{port.block} has no point {port.parameter}.{nearest(port.parameter, hosted.ports)}"
    block = resolved.blocks.get(port.block)
    if block is None:
        return f"{resolved.segment.name} has no block {port.block}.{nearest(port.block, resolved.blocks)}"
    known = [parameter.name for parameter in ports_of(block.type)]
    return f"{port.block} has no port {port.parameter}.{nearest(port.parameter, known)}"


def _wrong_ends(source: Port, output: Parameter, target: Port, input_: Parameter) -> str:
    for port, parameter in ((source, output), (target, input_)):
        if parameter.role is Role.CONTAINED and parameter.name.startswith(("RCAS_", "ROUT_")):
            return f"{port} takes no wire: a host reads or writes it by request. Use CAS_IN or BKCAL_OUT."
        if parameter.role is Role.CONTAINED:
            return f"{port} is a setting of its block, not an input or output."
    if output.role is input_.role:
        return f"{source} and {target} are both {output.role.value}s. A wire joins an output to an input."
    if output.role is Role.INPUT:
        return f"{source} is an input. Wire {target} to it instead."
    if source.block == target.block:
        return f"{source.block} cannot feed itself. Wire it to another block."
    return ""


def _wrong_signal(source: Port, output: Parameter, target: Port, input_: Parameter) -> str:
    if is_discrete(output) != is_discrete(input_):
        gives, takes = ("a discrete", "an analog") if is_discrete(output) else ("an analog", "a discrete")
        return f"{source} gives {gives} value, but {target} takes {takes} one."
    if output.size != input_.size:
        return f"{source} gives {output.size} bytes, but {target} takes {input_.size}."
    return ""


def _wrong_return(resolved: ResolvedSegment, source: Port, target: Port) -> str:
    """A host may read a back calculation, or send one, at a point of any name."""
    if is_return(target.parameter) and not (is_return(source.parameter) or resolved.point(source)):
        return f"{target} takes only the BKCAL output of the block that {target.block} drives."
    if is_return(source.parameter) and not (is_return(target.parameter) or resolved.point(target)):
        return f"{source} goes only to the BKCAL input of the block that drives {source.block}."
    return ""


def _taken(resolved: ResolvedSegment, source: Port, target: Port) -> str:
    for link in all_links(resolved.segment):
        if link.target == target:
            way_out = "" if link.source == source else " An input takes one wire: delete that one first."
            return f"{target} is already wired from {link.source}.{way_out}"
    return ""


def _unreachable(resolved: ResolvedSegment, source: Port, target: Port) -> str:
    for port in (source, target):
        if port.block not in resolved.home_of:
            return f"{port.block} is in no loop, so it never runs. Add it to a loop first."
    writer, reader = resolved.blocks.get(source.block), resolved.blocks.get(target.block)
    if resolved.crosses_bus(Link(source, target)):
        if writer and writer.device_type.limits.publishers == 0:
            return f"{writer.device.tag} cannot publish, so {source} reaches only blocks in that device."
        if reader and reader.device_type.limits.subscribers == 0:
            return f"{reader.device.tag} cannot subscribe, so {target} takes only outputs of that device."
    return ""


def plan_connection(resolved: ResolvedSegment, source: Port, target: Port) -> Connection:
    """Plan a wire, or raise InputError with the refusal."""
    if reason := refusal(resolved, source, target):
        raise InputError(reason)
    link, remarks = Link(source, target), []
    if not link.is_feedback and _closes_circle(resolved, link):
        link = replace(link, feedback=True)
        remarks.append(f"It closes a circle, so it is marked as feedback: {target} gets last cycle's value.")
    back = return_link(link)
    returns = bool(resolved.port(back.source) and resolved.port(back.target))
    if returns and back not in all_links(resolved.segment):
        if not (reason := refusal(resolved, back.source, back.target)):
            return Connection((link, back), " ".join([*remarks, f"The return wire {back} came with it."]))
        remarks.append(f"It has no return wire: {reason}")
    return Connection((link,), " ".join(remarks))


def _closes_circle(resolved: ResolvedSegment, link: Link) -> bool:
    """Only wires inside one loop order its blocks."""
    blocks = resolved.home_of[link.source.block].blocks
    forward = [k for k in resolved.all_links if not k.is_feedback and k.source.block in blocks]
    reached = {link.target.block}
    while more := {k.target.block for k in forward if k.source.block in reached} - reached:
        reached |= more
    return link.source.block in reached


def connect(resolved: ResolvedSegment, source: Port, target: Port) -> Segment:
    """Add a wire, with its return wire, to the loop of the block that reads it."""
    links = plan_connection(resolved, source, target).links
    home = resolved.home_of[target.block]
    loops = (replace(k, links=k.links + links) if k is home else k for k in resolved.segment.loops)
    return with_wired_addresses(replace(resolved.segment, loops=tuple(loops)), links)


def disconnect(segment: Segment, links: Iterable[Link]) -> Segment:
    """Remove wires, and the return wires that came with them."""
    gone = {(k.source, k.target) for link in links for k in (link, return_link(link))}
    return replace(segment, loops=tuple(_without(loop, gone) for loop in segment.loops))


def _without(loop: Loop, gone: Collection[tuple[Port, Port]]) -> Loop:
    kept = tuple(link for link in loop.links if (link.source, link.target) not in gone)
    return loop if len(kept) == len(loop.links) else replace(loop, links=kept)


def mark_feedback(segment: Segment, link: Link, feedback: bool) -> Segment:
    """Say whether a wire's reader takes its value only in the next cycle."""
    marked = replace(link, feedback=feedback)
    loops = (
        replace(loop, links=tuple(marked if k == link else k for k in loop.links))
        if link in loop.links
        else loop
        for loop in segment.loops
    )
    return replace(segment, loops=tuple(loops))
