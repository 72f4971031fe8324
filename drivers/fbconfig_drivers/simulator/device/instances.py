"""Instantiation and deletion of blocks, through the action object."""

from dataclasses import replace
from typing import TYPE_CHECKING

from fbconfig.library.model import BlockType
from fbconfig.protocol.application import Action, ActionKind
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator.blocks.bits import OOS
from fbconfig_drivers.simulator.blocks.kinds import make_block

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice

_ROOM = 200
"""Indices for each instance: its header and parameters, then its views."""
_VIEWS_OFFSET = 180


def perform(device: "SimulatedDevice", action: Action) -> None:
    device.resource.require_unlocked()
    template = next((each for each in device.type.instantiable if each.dd_item == action.dd_item), None)
    if template is None or action.action not in (ActionKind.CREATE, ActionKind.DELETE):
        raise DeviceError.of(Refusal.PARAMETER_CHECK)
    if action.action == ActionKind.CREATE:
        _create(device, template, action.occurrence)
    else:
        _delete(device, f"{template.kind}{action.occurrence}")
    device.rearrange()


def _create(device: "SimulatedDevice", template: BlockType, occurrence: int) -> None:
    present = sum(block.type.kind == template.kind for block in device.blocks)
    if occurrence != present + 1:
        raise DeviceError.of(Refusal.CONSTRAINT_CONFLICT, f"next is {template.kind}{present + 1}")
    instantiated = len(device.blocks) - len(device.type.blocks)
    most = device.type.limits.instances.get(template.kind, present + 1)
    if present >= most or instantiated == device.type.limits.instantiated:
        raise DeviceError.of(Refusal.NO_MEMORY)
    index = _free_index(device, template.kind)
    slot = f"{template.kind}{occurrence}"
    block_type = replace(template, slot=slot, index=index, views_index=index + _VIEWS_OFFSET)
    device.blocks.append(make_block(device, block_type))
    device.blocks.sort(key=lambda block: block.index)


def _free_index(device: "SimulatedDevice", kind: str) -> int:
    """After every block of the kind, so that slots keep their numbers, and clear of all other objects."""
    layout = device.type.layout
    spans = (layout.actions, layout.links, layout.alerts, layout.trends)
    taken = [(span.start, span.start + span.count) for span in spans]
    for block in device.blocks:
        views = block.type.views_index
        taken += [
            (block.index, block.index + block.type.object_count),
            (views, views + _ROOM - _VIEWS_OFFSET),
        ]
    slots = device.type.by_slot
    after = max(block.index for block in device.blocks if block.type.kind == kind or block.type.slot in slots)
    for index in range(after - after % _ROOM + _ROOM, 0x10000 - _ROOM, _ROOM):
        if all(end <= index or index + _ROOM <= start for start, end in taken):
            return index
    raise DeviceError.of(Refusal.NO_MEMORY)


def _delete(device: "SimulatedDevice", slot: str) -> None:
    block = next((block for block in device.blocks if block.type.slot == slot), None)
    if block is None:
        raise DeviceError.of(Refusal.NO_SUCH_OBJECT)
    if slot in device.type.by_slot:
        raise DeviceError.of(Refusal.DENIED, "permanent block")
    if block.target != OOS:
        raise DeviceError.of(Refusal.WRONG_MODE)
    device.blocks.remove(block)
    alike = (other for other in device.blocks if other.type.kind == block.type.kind)
    for number, other in enumerate(alike, 1):
        other.type = replace(other.type, slot=f"{other.type.kind}{number}")
