"""Names for the parts of a project: what is selected, dragged, or shown in a tab."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum

from PySide6.QtCore import QMimeData

from fbconfig.project.lookup import block_name, locate_block
from fbconfig.project.model import Project, Segment

NODES_MIME = "application/x-fbconfig-nodes"
DEVICE_TYPE_MIME = "application/x-fbconfig-device-type"
"""A device type's key, in UTF-8. Dropped on a segment, it adds such a device."""


class Kind(Enum):
    PROJECT = "project"
    SEGMENT = "segment"
    DEVICE = "device"
    BLOCK = "block"
    LOOP = "loop"


KIND_ICONS = {
    Kind.PROJECT: "factory",
    Kind.SEGMENT: "lan",
    Kind.DEVICE: "gauge",
    Kind.BLOCK: "cube-outline",
    Kind.LOOP: "vector-polyline",
}


@dataclass(frozen=True)
class Node:
    kind: Kind
    segment: str = ""
    name: str = ""
    """A device's tag, a loop's name, or a block's name as in `ResolvedSegment.blocks`."""

    @property
    def label(self) -> str:
        return self.name or self.segment


PROJECT = Node(Kind.PROJECT)


def nodes_to_mime(nodes: Iterable[Node]) -> QMimeData:
    data = QMimeData()
    data.setData(NODES_MIME, json.dumps([(n.kind.value, n.segment, n.name) for n in nodes]).encode())
    return data


def nodes_from_mime(data: QMimeData) -> list[Node]:
    """Return the nodes that are dragged, or none if something else is."""
    rows = json.loads(bytes(data.data(NODES_MIME).data()) or b"[]")
    return [Node(Kind(kind), segment, name) for kind, segment, name in rows]


def device_type_from_mime(data: QMimeData) -> str:
    return bytes(data.data(DEVICE_TYPE_MIME).data()).decode()


def segment_named(project: Project, name: str) -> Segment | None:
    return next((segment for segment in project.segments if segment.name == name), None)


def named_nodes(segments: Iterable[Segment]) -> Iterator[Node]:
    """Yield everything that has a name of its own."""
    for segment in segments:
        yield Node(Kind.SEGMENT, segment.name)
        yield from (Node(Kind.LOOP, segment.name, loop.name) for loop in segment.loops)
        for device in segment.devices:
            yield Node(Kind.DEVICE, segment.name, device.tag)
            yield from (Node(Kind.BLOCK, segment.name, b.tag) for b in device.blocks.values() if b.tag)


def enclosing(project: Project, node: Node, kind: Kind) -> Node | None:
    """Return the node itself, or the device, loop, segment or project that it is part of."""
    if node.kind is kind:
        return node
    if kind is Kind.PROJECT:
        return PROJECT
    segment = segment_named(project, node.segment)
    if segment and kind is Kind.SEGMENT:
        return Node(kind, segment.name)
    if segment and node.kind is Kind.BLOCK:
        if kind is Kind.DEVICE and (place := locate_block(segment, node.name)):
            return Node(kind, segment.name, place[0].tag)
        if kind is Kind.LOOP:
            return next(
                (Node(kind, segment.name, k.name) for k in segment.loops if node.name in k.blocks), None
            )
    return None


def follow(node: Node, before: Project, after: Project) -> Node | None:
    """Return what a node is called after an edit, or None if it is gone."""
    if node.kind is Kind.PROJECT:
        return node
    name = _new_name(node.segment, [s.name for s in before.segments], [s.name for s in after.segments])
    old, new = segment_named(before, node.segment), segment_named(after, name)
    if old is None or new is None:
        return None
    if node.kind is Kind.SEGMENT or old is new:
        return replace(node, segment=name)
    if node.kind is Kind.LOOP:
        found = _new_name(node.name, [loop.name for loop in old.loops], [loop.name for loop in new.loops])
    elif node.kind is Kind.DEVICE:
        found = _new_name(node.name, [d.tag for d in old.devices], [d.tag for d in new.devices])
    else:
        found = _new_block_name(node.name, old, new)
    return Node(node.kind, name, found) if found else None


def _new_block_name(name: str, old: Segment, new: Segment) -> str:
    if place := locate_block(old, name):
        tag = _new_name(place[0].tag, [d.tag for d in old.devices], [d.tag for d in new.devices])
        return next((block_name(device, place[1]) for device in new.devices if device.tag == tag), "")
    return ""


def _new_name(name: str, before: Sequence[str], after: Sequence[str]) -> str:
    """A renamed thing keeps its place in the list."""
    if name in after:
        return name
    if name in before and len(before) == len(after) and (other := after[before.index(name)]) not in before:
        return other
    return ""
