"""Loops and their wires."""

from collections.abc import Iterator

from fbconfig.design.checks.context import Context
from fbconfig.design.findings import Finding, QuickFix, error, warning
from fbconfig.library.model import Role
from fbconfig.project.edits import add_to_loop, locate_block
from fbconfig.project.edits.wiring import all_links, disconnect, is_discrete, is_return, ports_of
from fbconfig.project.model import Link, Loop
from fbconfig.suggest import nearest


def wire_findings(context: Context) -> Iterator[Finding]:
    yield from _members(context)
    yield from _unscheduled(context)
    whole = set(context.resolved.all_links)
    for link in all_links(context.segment):
        yield from _signal(context, link) if link in whole else _loose_ends(context, link)
    for target, links in context.into.items():
        if len(sources := dict.fromkeys(str(link.source) for link in links)) > 1:
            message = f"{target} is wired from {' and '.join(sources)}, but an input takes one wire."
            yield error("input-two-sources", str(target), f"{message} Remove all but one.")


def _is_left_out(context: Context, name: str) -> bool:
    """Its device's type or its slot is unknown, which has been reported."""
    return locate_block(context.segment, name) is not None


def _members(context: Context) -> Iterator[Finding]:
    homes: dict[str, Loop] = {}
    segment = context.segment.name
    for loop in context.segment.loops:
        if not loop.blocks:
            message = f"Loop {loop.name} has no blocks. Add some, or remove it."
            yield warning("loop-empty", f"{segment} {loop.name}", message)
        for name in loop.blocks:
            block = context.blocks.get(name)
            if block is None and name not in context.resolved.host_blocks and not _is_left_out(context, name):
                hint = nearest(name, context.blocks) or " Tag a block so, or take it out of the loop."
                yield error(
                    "unknown-block", name, f"Loop {loop.name} holds {name}, which {segment} lacks.{hint}"
                )
            elif block and not block.in_loop:
                message = (
                    f"{name} is no function block, so it is never scheduled. Take it out of {loop.name}."
                )
                yield error("loop-member", name, message)
            elif (home := homes.setdefault(name, loop)) is not loop:
                message = f"{name} is in both {home.name} and {loop.name}, but a block runs in one loop."
                yield error("loop-member", name, f"{message} Take it out of one: a wire may join two loops.")


def _unscheduled(context: Context) -> Iterator[Finding]:
    wired: dict[str, set[str]] = {}
    for loop in context.segment.loops:
        for link in loop.links:
            for port in (link.source, link.target):
                wired.setdefault(port.block, set()).add(loop.name)
    resolved = context.resolved
    function_blocks = (name for name, block in resolved.blocks.items() if block.type.is_function_block)
    for name in (name for name in (*function_blocks, *resolved.host_blocks) if name not in resolved.home_of):
        block = context.blocks.get(name)
        if name in wired:
            message = f"{name} is wired but in no loop, so it would never run. Add it to a loop."
            fix = _adding_fix(context, name, *wired[name]) if len(wired[name]) == 1 else None
            yield error("block-in-no-loop", name, message, fix)
        elif block and block.block.settings and not block.block.device.entries.block_starts:
            message = (
                f"{name} has settings but is in no loop, so it would stay out of service. Add it to a loop."
            )
            yield warning("block-in-no-loop", name, message)


def _adding_fix(context: Context, block: str, loop: str) -> QuickFix:
    return context.fix(f"Add {block} to {loop}", lambda segment: add_to_loop(segment, loop, block))


def _removing_fix(context: Context, link: Link) -> QuickFix:
    return context.fix(f"Remove the wire {link}", lambda segment: disconnect(segment, [link]))


def _loose_ends(context: Context, link: Link) -> Iterator[Finding]:
    for port in (link.source, link.target):
        block = context.resolved.blocks.get(port.block)
        if hosted := context.resolved.host_blocks.get(port.block):
            if port.parameter in hosted.ports:
                continue
            lack, hint = f"{port.block} has no {port.parameter}", nearest(port.parameter, hosted.ports)
        elif block is None and not _is_left_out(context, port.block):
            known = (*context.blocks, *context.resolved.host_blocks)
            others = [name for name in known if name not in (link.source.block, link.target.block)]
            lack, hint = (
                f"{context.segment.name} has no block {port.block}",
                nearest(port.block, others),
            )
        elif block and port.parameter not in block.type.by_name:
            lack = f"{port.block} has no {port.parameter}"
            hint = nearest(port.parameter, (parameter.name for parameter in ports_of(block.type)))
        else:
            continue
        message = f"The wire {link} leads nowhere: {lack}.{hint or ' Remove the wire.'}"
        yield error("wire-end", str(port), message, None if hint else _removing_fix(context, link))


def _signal(context: Context, link: Link) -> Iterator[Finding]:
    source, target = link.source, link.target
    output, input_ = context.resolved.port(source), context.resolved.port(target)
    assert output and input_
    for port, role, wanted in ((source, output.role, Role.OUTPUT), (target, input_.role, Role.INPUT)):
        if role is not wanted:
            message = f"The wire {link} must run from an output to an input, but {port} is no {wanted.value}."
            yield error("wire-direction", str(port), f"{message} Wire it anew.", _removing_fix(context, link))
            return
    if is_discrete(output) != is_discrete(input_) or output.size != input_.size:
        gives, takes = ("a discrete" if is_discrete(end) else "an analog" for end in (output, input_))
        yield error(
            "wire-type",
            str(target),
            f"{source} gives {gives} value of {output.size} bytes, but {target} takes {takes} one of "
            f"{input_.size}. Wire ports of one type.",
            _removing_fix(context, link),
        )
    elif is_return(target.parameter) and not (is_return(source.parameter) or context.resolved.point(source)):
        message = (
            f"{target} is wired from {source}, which is no BKCAL output, so it learns of no limit or mode."
        )
        yield warning("bkcal-source", str(target), f"{message} Wire it from the block that it drives.")
