"""What a download within a scope would do to the rest of the segment, or leave undone there."""

from collections.abc import Iterator

from fbconfig.design.compiler.image import End, SegmentImage, Wire
from fbconfig.design.compiler.manual_entries.entries import READERS
from fbconfig.online.download.goals import Goals
from fbconfig.online.download.model import DeviceGoal
from fbconfig.online.download.steps.table_steps import TableChanges
from fbconfig.protocol.application import LinkObject, LinkService
from fbconfig.protocol.vcr import publisher_address

_WIDEN = "Add it to the scope, or download the whole segment."


def refusals(image: SegmentImage, goals: Goals) -> Iterator[str]:
    if goals.leftovers:
        yield (
            f"This changes the schedule, which would cut off {', '.join(goals.leftovers)}: wired "
            "outside the scope, and not as in the project. Download the whole segment."
        )
    blocks = [block for device in goals.devices.values() for block in device.blocks.values()]
    given = {each.tag for each in blocks if each.tag and each.tag != each.block.tag}
    for block in (each.block for each in blocks if each.tag is None and each.block.tag in given):
        yield f"The tag {block.tag} is still on {block.device.name}.{block.slot}, outside the scope. {_WIDEN}"
    for wire in _dead_wires(image, goals):
        device = goals.devices[wire.target.device]
        reader = device.blocks[wire.target.slot]
        is_running = not reader.is_new and reader.block.slot in device.held.scheduled_slots()
        if is_running and wire.target.slot in TableChanges(device).rewired():
            yield f"{reader.name} runs, and would wait in vain for {wire.source.device}. {_WIDEN}"


def notices(image: SegmentImage, goals: Goals) -> Iterator[str]:
    for wire in _dead_wires(image, goals):
        yield f"{wire.link} will not run until {wire.source.device} is downloaded."
    if goals.timing_waits:
        yield "The schedule stays as it is: outside the scope it is not yet the project's."


def _dead_wires(image: SegmentImage, goals: Goals) -> Iterator[Wire]:
    """Those whose reader will listen for an output that is not on the bus."""
    for wire in image.wires:
        reader, source = (goals.devices.get(end.device) for end in (wire.target, wire.source))
        if reader and wire.crosses_bus and goals.owns(wire.target):
            link = _link_at(reader, wire.target, READERS)
            if source is None:
                is_dead = link not in reader.held.link_objects.values()
            else:
                is_dead = reader.tables.vcr_of(link).remote_address != _address(source, wire.source)
            if is_dead:
                yield wire


def _address(device: DeviceGoal, output: End) -> int:
    vcr = device.tables.vcr_of(_link_at(device, output, (LinkService.PUBLISHER,)))
    return publisher_address(device.device.address, vcr.local_address)


def _link_at(device: DeviceGoal, end: End, services: tuple[int, ...]) -> LinkObject:
    index = device.tables.places.blocks[end.slot].index + end.offset
    links = (link for link in device.tables.link_objects.values() if link.service in services)
    return next((link for link in links if link.local_index == index), LinkObject())
