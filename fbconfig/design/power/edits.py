"""Edits of a segment's wiring. Each gives a new segment, or raises InputError."""

from dataclasses import replace

from fbconfig.design.power.network import SUPPLY, CableTree, cable_tree
from fbconfig.errors import InputError
from fbconfig.project.model import Cable, Segment, Supply, Wiring
from fbconfig.project.naming import checked_name, free_name


def tree_of(segment: Segment) -> CableTree:
    return cable_tree(segment.wiring or Wiring(), [device.tag for device in segment.devices])


def free_box_name(segment: Segment) -> str:
    return free_name("JB-1", _names(segment))


def lay_out(segment: Segment, supply: Supply, trunk_metres: float, spur_metres: float) -> Segment:
    """Lay out the simplest wiring: a terminated trunk to one junction box, with a spur to every device."""
    box = free_box_name(segment)
    spurs = (Cable(box, device.tag, spur_metres) for device in segment.devices)
    return replace(segment, wiring=Wiring(supply, (SUPPLY, box), (Cable(SUPPLY, box, trunk_metres), *spurs)))


def add_box(segment: Segment, name: str, source: str, metres: float) -> Segment:
    """Add a junction box.

    A box that is fed from the trunk's far end becomes that end, and takes over its terminator.
    """
    name = checked_name(name, "junction box", _names(segment))
    segment = set_feed(segment, Cable(source, name, metres))
    if source != SUPPLY and source in _wiring(segment).terminators:
        segment = set_terminator(set_terminator(segment, source, False), name, True)
    return segment


def set_feed(segment: Segment, cable: Cable) -> Segment:
    """Make this the one cable that feeds its end."""
    tree = tree_of(segment)
    if cable.start not in tree:
        raise InputError(f"No cable reaches {cable.start} yet, so it cannot feed {cable.end}. Wire it first.")
    if cable.end == SUPPLY or cable.end in tree.path(cable.start):
        raise InputError(f"{cable.start} is fed through {cable.end}, so it cannot feed it.")
    cables = list(tree.wiring.cables)
    if cable.end in tree.feeds:
        cables[cables.index(tree.feeds[cable.end].cable)] = cable
    else:
        cables.append(cable)
    return replace(segment, wiring=replace(tree.wiring, cables=tuple(cables)))


def remove_cable(segment: Segment, cable: Cable) -> Segment:
    wiring = _wiring(segment)
    cables = list(wiring.cables)
    if cable in cables:
        cables.remove(cable)
    return replace(segment, wiring=replace(wiring, cables=tuple(cables)))


def remove_node(segment: Segment, node: str) -> Segment:
    """Take out a box, or a device's spur. What it fed is joined on, with both cables' length."""
    tree = tree_of(segment)
    if node not in tree.feeds:
        raise InputError(f"No cable feeds {node}, so there is nothing to remove.")
    feed = tree.feeds[node]
    for child in tree.children(node):
        cable = tree.feeds[child].cable
        segment = set_feed(segment, Cable(feed.parent, child, feed.cable.metres + cable.metres, cable.type))
    if node in tree.wiring.terminators:
        segment = set_terminator(segment, node, False)
        segment = set_terminator(segment, feed.parent, True)
    return remove_cable(segment, feed.cable)


def rename_box(segment: Segment, old: str, new: str) -> Segment:
    name = checked_name(new, "junction box", _names(segment) - {old})
    wiring = _wiring(segment)

    def follow(node: str) -> str:
        return name if node == old else node

    cables = tuple(
        replace(cable, start=follow(cable.start), end=follow(cable.end)) for cable in wiring.cables
    )
    return replace(
        segment, wiring=replace(wiring, cables=cables, terminators=tuple(map(follow, wiring.terminators)))
    )


def set_terminator(segment: Segment, node: str, present: bool) -> Segment:
    wiring = _wiring(segment)
    others = tuple(place for place in wiring.terminators if place != node)
    return replace(segment, wiring=replace(wiring, terminators=(*others, node) if present else others))


def _wiring(segment: Segment) -> Wiring:
    return segment.wiring or Wiring()


def _names(segment: Segment) -> set[str]:
    ends = (end for cable in _wiring(segment).cables for end in (cable.start, cable.end))
    return {SUPPLY, *ends, *(device.tag for device in segment.devices)}
