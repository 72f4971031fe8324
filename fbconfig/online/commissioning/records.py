"""What commissioning leaves in the project: each device's id, and a record of the work."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from fbconfig.library.values.plain import Plain
from fbconfig.online.commissioning.handover import Handover
from fbconfig.online.live.audit import now, who
from fbconfig.online.live.live_list import Node
from fbconfig.project.edits import add_record
from fbconfig.project.lookup import find_device, find_segment, with_device, with_segment
from fbconfig.project.model import Project, WorkRecord
from fbconfig.protocol.bus import Bus

KIND = "commissioning"


def with_commissioning(
    project: Project,
    segment: str,
    devices: Mapping[str, Node],
    moved: Collection[str],
    bus: Bus,
    handovers: Mapping[str, Handover],
) -> Project:
    """Put the devices' ids and records into the project. It stays the same if it knew all of it."""
    for tag, node in devices.items():
        device = find_device(find_segment(project, segment), tag)
        device_id = device.device_id if bus.is_make_believe else node.device_id
        handed = Handover() if bus.is_make_believe else handovers.get(tag, Handover())
        if handed.details:
            project = with_segment(project, handed.applied(find_segment(project, segment)))
        if tag in moved or device_id != device.device_id or handed.details:
            result = "commissioned" if tag in moved else "found in place"
            project = _recorded(
                _with_id(project, segment, tag, device_id), tag, result, node, bus, handed.details
            )
    return project


def with_decommissioning(project: Project, segment: str, node: Node, bus: Bus) -> Project:
    """Make the project's device a placeholder again.

    The project stays the same if the node was none of its own.
    """
    for device in find_segment(project, segment).devices:
        if device.device_id == node.device_id or (not device.device_id and device.tag == node.tag):
            project = project if bus.is_make_believe else _with_id(project, segment, device.tag, "")
            project = _recorded(project, device.tag, "decommissioned", node, bus)
    return project


def _with_id(project: Project, name: str, tag: str, device_id: str) -> Project:
    """No other device of the segment keeps this id."""
    segment = find_segment(project, name)
    for device in segment.devices:
        if device.tag == tag or (device_id and device.device_id == device_id):
            segment = with_device(segment, replace(device, device_id=device_id if device.tag == tag else ""))
    return with_segment(project, segment)


def _recorded(
    project: Project, tag: str, result: str, node: Node, bus: Bus, more: Mapping[str, Plain] | None = None
) -> Project:
    details: dict[str, Plain] = {"device id": node.device_id, "address": node.address, "model": node.model}
    if node.revision is not None:
        details["device revision"] = node.revision
    result += " (simulator)" * bus.simulated
    return add_record(
        project, WorkRecord(KIND, tag, now(), who(), result, {**details, **(more or {}), "bus": bus.url})
    )
