"""Creating and deleting function blocks, in a device that can instantiate them."""

from dataclasses import replace
from functools import partial

from fbconfig.design.compiler.tables import Table
from fbconfig.errors import InputError, RefusedError
from fbconfig.library.model import BlockType
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.executor import Run
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.lookup import find_device, require_unlocked
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import read_tables
from fbconfig.project import edits
from fbconfig.project.model import Block, Segment
from fbconfig.protocol.application import Action, ActionKind, LinkService
from fbconfig.protocol.bus import Capability, Vfd

ASSUMED = "The layout of the action object is assumed, and has not been tried on a real device."
_ALTERS = "which blocks a device has"


def write_action(device: LiveDevice, kind: ActionKind, block: BlockType) -> None:
    """Write to the action object. The block's slot says which of its kind it is."""
    action = Action(kind, block.dd_item, int(block.slot.removeprefix(block.kind)))
    words = Words(f"the action object of {device.name}", "", f"{kind.name.lower()} {block.slot}")
    device.write(Vfd.FUNCTION_BLOCKS, device.directory.actions.start, action.pack(), words=words)


def _require_actions(device: LiveDevice, allow_assumed: bool) -> list[str]:
    """Gives the warnings."""
    device.bus.require(Capability.MANAGEMENT)
    require_unlocked(device)
    if not device.directory.actions.length:
        raise RefusedError(f"{device.name} has no action object, so it cannot create or delete blocks.")
    if not device.bus.simulated and not allow_assumed:
        raise RefusedError(f"{ASSUMED} It goes to real hardware only if you allow assumed layouts.")
    return [] if device.bus.simulated else [ASSUMED]


def plan_instantiate(
    session: Session, name: str, kind: str, *, allow_assumed: bool = False
) -> Change[Result]:
    device = find_device(session, name)
    if device.type is None:
        raise RefusedError(f"What {device.name} can instantiate is not known. {device.make.missing_files}")
    templates = {each.kind: each for each in device.type.instantiable}
    if not templates:
        raise RefusedError(f"The files of {device.name} name no block that it can instantiate.")
    if (template := templates.get(kind.upper())) is None:
        raise InputError(f"{device.name} cannot instantiate {kind}. It can: {', '.join(templates)}.")
    warnings = _require_actions(device, allow_assumed)
    present = sum(block.type.kind == template.kind for block in device.blocks.values())
    if present >= device.type.limits.instances.get(template.kind, present + 1):
        raise RefusedError(
            f"{device.name} already has as many {template.kind} blocks as it can hold: {present}."
        )
    most = device.type.limits.instantiated
    if most is not None and len(device.blocks.keys() - device.type.by_slot.keys()) >= most:
        raise RefusedError(f"{device.name} holds at most {most} instantiated blocks. Delete one first.")
    new = replace(template, slot=f"{template.kind}{present + 1}")
    steps = [f"{device.name} creates {new.slot} ({new.label}), out of service and without a tag."]
    work = partial(_create, session, device, new)
    return Change(
        session,
        f"Create {new.slot} in {device.name}",
        work,
        steps=steps,
        warnings=warnings,
        devices=[device],
        alters=_ALTERS,
    )


def _create(session: Session, device: LiveDevice, new: BlockType, run: Run) -> Result:
    def edit(segment: Segment) -> Segment:
        has_it = all(each.tag != device.tag or new.slot in each.blocks for each in segment.devices)
        return segment if has_it else edits.with_block(segment, device.tag, new.slot, Block())

    run.check()
    try:
        write_action(device, ActionKind.CREATE, new)
    finally:
        session.forget()
    made = session.device_at(device.address).blocks.get(new.slot)
    if made is None:
        raise RefusedError(f"{device.name} accepted the action, but its directory does not show {new.slot}.")
    return Result(
        f"{device.name} has {new.slot} at index {made.index}. Wire it and download.",
        edit=edit,
    )


def plan_delete_block(session: Session, name: str, *, allow_assumed: bool = False) -> Change[Result]:
    block = session.block(name)
    device, kind = block.device, block.type.kind
    if device.type is None or block.slot in device.type.by_slot:
        raise RefusedError(
            f"{block.name} is not known as an instantiated block. A permanent one cannot be deleted."
        )
    warnings = _require_actions(device, allow_assumed)
    last = [each for each in device.blocks.values() if each.type.kind == kind][-1]
    if last is not block:
        raise RefusedError(f"Delete {last.name} first: otherwise it would take the place of {block.slot}.")
    if _is_in_use(block):
        raise RefusedError(f"{block.name} is wired or scheduled. Take it out of its loop and download first.")
    steps = [f"{block.name} ({block.slot} of {device.name}) is stopped and deleted, with its settings."]
    return Change(
        session,
        f"Delete {block.name}",
        partial(_delete, session, block),
        steps=steps,
        warnings=warnings,
        devices=[device],
        alters=_ALTERS,
    )


def _is_in_use(block: LiveBlock) -> bool:
    tables = read_tables(block.device, (Table.LINKS, Table.STARTS))
    links = tables.link_objects.values()
    indices = [link.local_index for link in links]
    indices += [link.remote_index for link in links if link.service == LinkService.LOCAL]
    indices += [start.block_index for start in tables.of(Table.STARTS).values()]
    return any(0 <= index - block.index < block.type.object_count for index in indices)


def _delete(session: Session, block: LiveBlock, run: Run) -> Result:
    def edit(segment: Segment) -> Segment:
        has_it = any(each.tag == device.tag and block.slot in each.blocks for each in segment.devices)
        return edits.remove_block(segment, device.tag, block.slot) if has_it else segment

    device = block.device
    run.check()
    if _is_in_use(block):
        raise RefusedError(f"{block.name} has been wired or scheduled since the plan was made.")
    run.write_for_now(block, "MODE_BLK.TARGET", ["OOS"])
    try:
        write_action(device, ActionKind.DELETE, block.type)
    finally:
        session.forget()
    if block.slot in session.device_at(device.address).blocks:
        raise RefusedError(f"{device.name} accepted the action, but its directory still shows {block.slot}.")
    run.leave(block, "MODE_BLK.TARGET")
    return Result(f"{block.name} is deleted from {device.name}.", edit=edit)
