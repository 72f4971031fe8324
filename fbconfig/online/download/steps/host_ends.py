"""What a download does to the wires that end at a host. The host's own end stays as it is."""

from collections.abc import Iterator, Mapping

from fbconfig.design.compiler.image import End, SegmentImage, Wire
from fbconfig.design.compiler.manual_entries.entries import READERS
from fbconfig.design.compiler.tables import Tables
from fbconfig.online.change.edit import BlockEdit
from fbconfig.online.download.model import DevicePlan
from fbconfig.online.download.steps.device_plan import upset
from fbconfig.online.download.steps.table_steps import TableChanges
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.vcr import publisher_address


def mind_hosts(image: SegmentImage, plans: Mapping[str, DevicePlan]) -> list[str]:
    """Note in the devices' plans what a host will miss or may mistake, and return the notices.

    Nobody can read what a host does with an address, so a running wire that gets another one is a risk.
    """
    notices: list[str] = []
    for wire in image.host_wires:
        if not wire.source.in_host and (plan := plans.get(wire.source.device)):
            host = wire.target.device
            for change in _published(plan, wire.source):
                notices.append(f"{change}. Make sure that {host} expects that at {wire.target.name}.")
                for end in _driven(image, wire.link.target.block):
                    if (reader := plans.get(end.device)) and _sources(reader.goal.held, end):
                        _risk(reader, end.slot, f"{change}, and {host} controls with it")
        elif not wire.target.in_host and (plan := plans.get(wire.target.device)):
            _subscribed(plan, wire)
    return notices


def _driven(image: SegmentImage, tag: str) -> Iterator[End]:
    """The devices' inputs that a host's block feeds, also through further blocks in hosts."""
    reached = [tag]
    for block in reached:
        for wire in (w for w in image.host_wires if w.link.source.block == block and not w.link.is_feedback):
            if not wire.target.in_host:
                yield wire.target
            elif wire.link.target.block not in reached:
                reached.append(wire.link.target.block)


def _published(plan: DevicePlan, output: End) -> Iterator[str]:
    """Note an output's pause, and yield what changes about its address."""
    goal = plan.goal
    index = _index(goal.tables, output)
    held, wanted = (_publishers(tables, goal.device.address) for tables in (goal.held, goal.tables))
    old, new = held.get(index), wanted.get(index)
    if old is not None and TableChanges(goal).interrupts(index):
        upset(plan, output.slot)
    if new is None or old == new:
        return
    other = next((other for other, address in held.items() if address == new), None)
    if other is not None:
        yield f"0x{new:04X} carries {output.name} in place of {goal.held.places.name_at(other)}"
    elif old is not None:
        yield f"{output.name} moves from 0x{old:04X} to 0x{new:04X}"


def _subscribed(plan: DevicePlan, wire: Wire) -> None:
    held, wanted = (_sources(tables, wire.target) for tables in (plan.goal.held, plan.goal.tables))
    if held and held != wanted:
        _risk(
            plan,
            wire.target.slot,
            f"{wire.target.name} is fed by {wire.source.name} in place of its present source",
        )


def _risk(plan: DevicePlan, slot: str, reason: str) -> None:
    goal = plan.goal.blocks[slot]
    edit = plan.edits.setdefault(slot, BlockEdit(goal.block, goal.name))
    edit.risk = edit.risk or reason


def _index(tables: Tables, end: End) -> int:
    return tables.places.blocks[end.slot].index + end.offset


def _publishers(tables: Tables, node: int) -> dict[int, int]:
    """The address of each published index."""
    links = (link for link in tables.link_objects.values() if link.service == LinkService.PUBLISHER)
    return {link.local_index: publisher_address(node, tables.vcr_of(link).local_address) for link in links}


def _sources(tables: Tables, end: End) -> set[int]:
    """The addresses that feed an input, with 0 for a wire inside the device."""
    links = (k for k in tables.link_objects.values() if k.local_index == _index(tables, end))
    return {tables.vcr_of(link).remote_address for link in links if link.service in READERS}
