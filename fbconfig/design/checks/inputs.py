"""The inputs without which a block cannot reach its mode, and the return path of each cascade."""

from collections.abc import Iterator
from dataclasses import replace

from fbconfig.design.checks.context import CheckedBlock, Context
from fbconfig.design.findings import Finding, QuickFix, error, warning
from fbconfig.project.edits import with_loop
from fbconfig.project.edits.wiring import is_return, return_link
from fbconfig.project.model import Link, Segment
from fbconfig.words import counted

_SELECTED = ("IN_1", "IN_2", "IN_3", "IN_4", "IN_5", "IN_6", "IN_7", "IN_8")
_NEEDS_ONE_OF = {
    **dict.fromkeys(("PID", "PD", "LL", "DT", "AAL"), ("IN",)),
    **dict.fromkeys(("IT", "SC"), ("IN_1", "IN_2")),
    **dict.fromkeys(("BG", "RA"), ("IN_1",)),
    "IS": _SELECTED,
    "AR": ("IN", "IN_LO"),
    "CS": ("SEL_1", "SEL_2", "SEL_3"),
}


def input_findings(context: Context) -> Iterator[Finding]:
    for block in context.running:
        yield from _needed_inputs(block)
        yield from _return_path(context, block)
        if block.kind == "IS":
            yield from _selector(block)
    for name in context.resolved.host_blocks:
        if name in context.resolved.home_of:
            yield from _return_findings(context, name)


def _needed_inputs(block: CheckedBlock) -> Iterator[Finding]:
    ports = [port for port in _NEEDS_ONE_OF.get(block.kind, ()) if block.has(port)]
    if ports and not any(block.is_fed(port) for port in ports):
        what = (
            f"{block.at(ports[0])} is not wired" if len(ports) == 1 else f"No input of {block.name} is wired"
        )
        outcome = "stay in Man" if block.has("BKCAL_IN") else "give a bad output"
        message = f"{what}, so the block would {outcome}. Wire a measurement to it."
        yield error("input-unwired", block.at(ports[0]), message)


def _returns(context: Context, name: str) -> list[Link]:
    """The return wires that belong to the wires from a block."""
    resolved = context.resolved
    forward = (k for k in resolved.all_links if k.source.block == name and not is_return(k.source.parameter))
    return [k for k in map(return_link, forward) if resolved.port(k.source) and resolved.port(k.target)]


def _return_findings(context: Context, name: str) -> Iterator[Finding]:
    returns = _returns(context, name)
    for target in dict.fromkeys(link.target for link in returns):
        yield from _returns_into(context, [link for link in returns if link.target == target])


def _return_path(context: Context, block: CheckedBlock) -> Iterator[Finding]:
    yield from _return_findings(context, block.name)
    if block.has("BKCAL_IN") and not _returns(context, block.name) and not block.is_fed("BKCAL_IN"):
        yield error(
            "bkcal-missing",
            block.at("BKCAL_IN"),
            f"{block.name} would stay in IMan: its output has no path to the process. Wire "
            f"{block.at('OUT')} to a CAS_IN, and that block's BKCAL_OUT back to {block.at('BKCAL_IN')}.",
        )


def _returns_into(context: Context, wanted: list[Link]) -> Iterator[Finding]:
    """`wanted` has a return wire for each block that one output drives. The input takes one of them."""
    target = wanted[0].target
    source = next((link.source for link in context.into.get(target, ())), None)
    block = context.blocks.get(target.block)
    if not (source or (block and block.is_fed(target.parameter))):
        message = f"{target.block} would stay in IMan: {target} is not wired. Wire {wanted[0].source} to it."
        yield error("bkcal-missing", str(target), message, None if wanted[1:] else _wire(context, wanted[0]))
    elif source and source not in (link.source for link in wanted):
        message = f"{target} is wired from {source}, but {target.block} drives {wanted[0].source.block}."
        fix = None if wanted[1:] else _wire(context, wanted[0])
        yield error("bkcal-source", str(target), f"{message} Wire it from {wanted[0].source}.", fix)
    elif source:
        for other in (link.source for link in wanted if link.source != source):
            yield warning(
                "bkcal-missing",
                str(other),
                f"{target.block} drives both {source.block} and {other.block}, but hears only from the "
                "first, so "
                f"{other.block} cannot initialise its cascade. Put an output splitter between them.",
            )


def _wire(context: Context, link: Link) -> QuickFix:
    home = context.resolved.home_of[link.target.block].name

    def edit(segment: Segment) -> Segment:
        for loop in segment.loops:
            kept = tuple(other for other in loop.links if other.target != link.target)
            segment = with_loop(segment, replace(loop, links=(*kept, link) if loop.name == home else kept))
        return segment

    return context.fix(f"Wire {link}", edit)


def _is_disabled(block: CheckedBlock, switch: str) -> bool:
    return bool(block.sets(switch) and not block.is_fed(switch) and block.integer(f"{switch}.VALUE"))


def _selector(block: CheckedBlock) -> Iterator[Finding]:
    wired = [port for port in _SELECTED if block.is_fed(port)]
    usable = [port for port in wired if not _is_disabled(block, port.replace("IN", "DISABLE"))]
    if wired and (needed := max(1, block.integer("MIN_GOOD"))) > len(usable):
        yield error(
            "min-good",
            block.at("MIN_GOOD"),
            f"{block.name} would always give a bad output: it needs {counted(needed, 'good input')}, and has "
            f"{len(usable)} wired and enabled. Lower MIN_GOOD, or wire or enable more.",
        )
    chosen = block.integer("OP_SELECT.VALUE") if block.sets("OP_SELECT") else 0
    if chosen and f"IN_{chosen}" not in wired:
        message = f"{block.name} would give a bad output: OP_SELECT picks IN_{chosen}, which is not wired."
        yield error("input-unwired", block.at("OP_SELECT"), f"{message} Pick another, or none.")
