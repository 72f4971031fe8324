"""The live list beside the project."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from fbconfig.online.live.live_list import Node
from fbconfig.project.resolve import ResolvedDevice, ResolvedSegment
from fbconfig.words import address_text

MISSING_HINT = (
    "A missing device that is connected may be at an unpolled address, or too slow for the link settings. "
    "Commissioning opens the link to it."
)


class Standing(Enum):
    MATCHED = "matched"
    NEW = "new"
    MISSING = "missing"
    WRONG_TYPE = "wrong type"
    WRONG_REVISION = "wrong revision"
    DEFAULT_ADDRESS = "at a default address"
    WRONG_ADDRESS = "wrong address"
    WRONG_TAG = "wrong tag"
    OTHER_DEVICE = "another device"
    """It has the tag, but not the id that the project holds."""
    SILENT = "not answering"
    HOST = "host"


@dataclass(frozen=True)
class Match:
    """A project's device, a node, or the two that belong together."""

    planned: ResolvedDevice | None
    node: Node | None
    standing: Standing
    detail: str = ""


def match(resolved: ResolvedSegment | None, nodes: Sequence[Node]) -> list[Match]:
    """Pair the project's devices, in their order, with nodes, and add the other nodes.

    The id decides, then the tag.
    """
    planned = resolved.devices if resolved else ()
    left = [node for node in nodes if node.device_id and not node.is_host]
    paired: dict[ResolvedDevice, Node] = {}
    for fitting in (_with_id, _with_tag):
        for device in planned:
            if device not in paired and len(found := fitting(device, left)) == 1:
                paired[device] = found[0]
                left.remove(found[0])
    matches = [
        Match(device, paired.get(device), *_standing(device, paired.get(device))) for device in planned
    ]
    return matches + [Match(None, node, *_alone(node)) for node in nodes if node not in paired.values()]


def _with_id(planned: ResolvedDevice, nodes: Sequence[Node]) -> list[Node]:
    return [node for node in nodes if node.device_id == planned.device.device_id]


def _with_tag(planned: ResolvedDevice, nodes: Sequence[Node]) -> list[Node]:
    tagged = [node for node in nodes if node.tag == planned.device.tag]
    return [node for node in tagged if node.address == planned.device.address] or tagged


def misfit(planned: ResolvedDevice, node: Node) -> tuple[Standing, str] | None:
    """Say why a node cannot be this device, as far as is known of it."""
    wanted = planned.type
    is_guess = node.revision is None and node.device_id == planned.device.device_id
    if node.kind not in (None, (wanted.manufacturer, wanted.device_type)) and not is_guess:
        return Standing.WRONG_TYPE, f"The device's type is {node.model}, but the project's is {wanted.model}."
    if node.revision not in (None, wanted.device_revision) and wanted.key not in node.stands_in_for:
        return Standing.WRONG_REVISION, (
            f"The device has revision {node.revision}, but the project has {wanted.device_revision}. "
            f"Change the type in the project. {node.missing_files}"
        ).rstrip()
    return None


def _standing(planned: ResolvedDevice, node: Node | None) -> tuple[Standing, str]:
    device = planned.device
    if node is None:
        return Standing.MISSING, ""
    if wrong := misfit(planned, node):
        return wrong
    if device.device_id not in ("", node.device_id):
        return Standing.OTHER_DEVICE, f"The device has the id {node.device_id}, not {device.device_id}."
    if node.at_default_address:
        return Standing.DEFAULT_ADDRESS, "It runs no blocks until it has its address."
    if node.tag != device.tag:
        return Standing.WRONG_TAG, f"The device is tagged {node.tag}."
    if node.address != device.address:
        return Standing.WRONG_ADDRESS, f"The device is at {address_text(node.address)}."
    return (Standing.SILENT, node.problem) if node.problem else (Standing.MATCHED, "")


def _alone(node: Node) -> tuple[Standing, str]:
    if node.is_host:
        return Standing.HOST, node.problem
    if not node.device_id:
        return Standing.SILENT, node.problem
    return (
        Standing.DEFAULT_ADDRESS if node.at_default_address else Standing.NEW
    ), node.problem or node.missing_files
