"""Designing one segment of a project."""

from collections.abc import Mapping, Sequence
from typing import Any

from fbconfig.api.arguments import checked, several
from fbconfig.api.results import Device, Loop, Schedule
from fbconfig.design.schedule import best_schedule, pins
from fbconfig.design.schedule.naming import require_schedulable
from fbconfig.errors import InputError
from fbconfig.library.values.values import to_plain, with_typed_units
from fbconfig.project import edits, model
from fbconfig.project.edits import free_blocks, templates, wiring
from fbconfig.project.opened import OpenProject
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment, resolve
from fbconfig.protocol.datatypes import as_members
from fbconfig.suggest import nearest


class Segment:
    """Made by `Project.add_segment` and `Project.segment`. A call that raises an error changes nothing."""

    def __init__(self, opened: OpenProject, name: str) -> None:
        self._opened, self._name = opened, name

    @property
    def name(self) -> str:
        return self._name

    @property
    def devices(self) -> list[Device]:
        return [self._device(device.tag) for device in self._now.devices]

    @property
    def loops(self) -> list[Loop]:
        return [
            Loop(loop.name, loop.period_ms, list(loop.blocks), list(map(str, loop.links)))
            for loop in self._now.loops
        ]

    @checked
    def add_device(
        self,
        tag: str,
        type: str,
        *,
        address: int | None = None,
        description: str = "",
        link_master: bool = False,
    ) -> Device:
        """Add a device by its type's key or its model's name. Without an address it gets a free one."""
        tag = edits.checked_tag(tag, edits.plant_tags(self._opened.project))
        address = None if address is None else int(address)
        device = model.Device(tag, self._opened.library.find(type), address, description, bool(link_master))
        self._keep(edits.add_device(self._now, device))
        return self._device(tag)

    @checked
    def remove_device(self, tag: str) -> None:
        """Remove a device with its blocks' places in loops and their wires."""
        self._keep(edits.remove_device(self._now, tag))

    @checked
    def add_block(self, device: str, kind: str) -> str:
        """Plan a further block in a device that can instantiate it. Return its `DEVICE.SLOT`."""
        device_type = self._opened.library.get(edits.find_device(self._now, device).type)
        segment, slot = edits.add_block(self._now, device, device_type, kind)
        self._keep(segment)
        return f"{device}.{slot}"

    @checked
    def tag_block(self, block: str, tag: str) -> None:
        """Give a block, named by its tag or as `DEVICE.SLOT`, a new tag. Its loop and wires follow."""
        found, opened = self._block(block), self._opened
        opened.edit(edits.rename_block(opened.project, self._name, found.device.tag, found.slot, tag))

    @checked
    def set(self, name: str, value: Any) -> None:
        """Set `BLOCK.PARAMETER[.MEMBER]`. The members of a record that are not given stay."""
        block, path = self._split(name)
        parameter, member = edits.find_parameter(block.type, path)
        self._keep(edits.set_parameter(self._now, block, path, with_typed_units(member or parameter, value)))

    @checked
    def get(self, name: str) -> Any:
        """Return what the project sets `BLOCK.PARAMETER[.MEMBER]` to, or None if it does not."""
        block, path = self._split(name)
        parameter, member = edits.find_parameter(block.type, path)
        value = block.settings.get(parameter.name)
        if member and value is not None:
            value = as_members(value).get(member.name)
        return None if value is None else to_plain(member or parameter, value)

    @checked
    def unset(self, name: str) -> None:
        """Take a setting out of the project."""
        block, path = self._split(name)
        parameter, member = edits.find_parameter(block.type, path)
        path = f"{parameter.name}.{member.name}" if member else parameter.name
        self._keep(edits.clear_parameter(self._now, block, path))

    @checked
    def add_loop(self, name: str, blocks: Sequence[str], *, period_ms: int = model.DEFAULT_PERIOD_MS) -> Loop:
        """Add a loop of these blocks, without wires. A block that has no tag is given one."""
        resolved, taken = self._resolved, edits.plant_tags(self._opened.project)
        spares = [free_blocks.spare_named(resolved, self._block(each).name) for each in several(blocks)]
        if len({*spares}) < len(spares):
            raise InputError(f"A block is named twice for the loop {name}.")
        segment = edits.add_loop(resolved.segment, model.Loop(name, int(period_ms)))
        for spare in spares:
            segment, _ = free_blocks.place(segment, segment.loops[-1].name, spare, taken)
        self._keep(segment)
        return self.loops[-1]

    @checked
    def add_template(
        self,
        template: str,
        use: Mapping[str, str] | None = None,
        *,
        name: str = "",
        period_ms: int = model.DEFAULT_PERIOD_MS,
    ) -> Loop:
        """Add a wired loop as `fbconfig add-loop` does. `use` gives the blocks of some parts."""
        opened, loop = self._opened, model.Loop(name, int(period_ms))
        found, taken = templates.template_named(template), edits.plant_tags(opened.project)
        self._keep(templates.fill(self._resolved, opened.library, found, loop, use or {}, taken)[0])
        return self.loops[-1]

    @checked
    def remove_loop(self, name: str) -> None:
        """Remove a loop and its wires. The blocks keep their tags and settings."""
        self._keep(edits.remove_loop(self._now, name))

    @checked
    def wire(self, source: str, target: str) -> str:
        """Join an output to an input, each as `BLOCK.PORT`. Return a remark, as on a return wire."""
        resolved, ports = self._resolved, (self._port(source), self._port(target))
        remark = wiring.plan_connection(resolved, *ports).remark
        self._keep(wiring.connect(resolved, *ports))
        return remark

    @checked
    def unwire(self, source: str, target: str) -> None:
        """Remove a wire, and the return wire that came with it."""
        ends = self._port(source), self._port(target)
        if not (links := [k for k in wiring.all_links(self._now) if (k.source, k.target) == ends]):
            raise InputError(f"{self._name} has no wire {source} -> {target}.")
        self._keep(wiring.disconnect(self._now, links))

    @checked
    def pin(self, name: str, start_ms: float | None) -> None:
        """Fix the first start of `BLOCK` or of the publication `BLOCK.OUT`. None frees it."""
        resolved = self._resolved
        self._keep(
            pins.unpin_named(resolved.segment, name)
            if start_ms is None
            else pins.pin(resolved, name, float(start_ms))
        )

    @checked
    def schedule(self, *, fresh: bool = False, seconds: float | None = None) -> Schedule:
        """Find the best schedule and keep it in the project, as `fbconfig schedule` does."""
        if seconds is not None and not 0 <= seconds <= 3600:
            raise InputError(f"seconds of schedule() is from 0 to 3600, not {seconds}.")
        require_schedulable(resolved := self._resolved)
        best = best_schedule(resolved, bool(fresh), seconds)
        self._keep(pins.with_schedule(resolved.segment, best))
        return Schedule(
            best.macrocycle_ms, dict(best.starts), dict(best.latencies), best.bus_load, best.proved
        )

    @property
    def _now(self) -> model.Segment:
        return edits.find_segment(self._opened.project, self._name)

    @property
    def _resolved(self) -> ResolvedSegment:
        return resolve(self._now, self._opened.library)

    def _keep(self, segment: model.Segment) -> None:
        self._opened.edit(edits.with_segment(self._opened.project, segment))

    def _device(self, tag: str) -> Device:
        device = edits.find_device(self._now, tag)
        known = next((each.blocks for each in self._resolved.devices if each.device is device), device.blocks)
        tags = {slot: device.blocks.get(slot, model.Block()).tag for slot in known}
        return Device(device.tag, device.type, device.address, device.description, device.device_id, tags)

    def _blocks(self) -> dict[str, ResolvedBlock]:
        """By their tags, and as DEVICE.SLOT."""
        resolved = self._resolved
        blocks = (block for device in resolved.devices for block in device.blocks.values())
        return {**{f"{block.device.tag}.{block.slot}": block for block in blocks}, **resolved.blocks}

    def _block(self, name: str) -> ResolvedBlock:
        if name not in (blocks := self._blocks()):
            self._resolved.require_types()
            raise InputError(f"{self._name} has no block {name}.{nearest(name, blocks)}")
        return blocks[name]

    def _split(self, name: str) -> tuple[ResolvedBlock, str]:
        """Tags may hold dots, so the longest beginning that names a block is taken."""
        blocks, heads = self._blocks(), [name.rsplit(".", parts)[0] for parts in (1, 2)]
        if "." not in name or name in blocks:
            raise InputError(f'"{name}" names no parameter. Write BLOCK.PARAMETER or BLOCK.PARAMETER.MEMBER.')
        head = next((head for head in heads if head in blocks), heads[0])
        return self._block(head), name[len(head) + 1 :]

    def _port(self, name: str) -> model.Port:
        block, _, port = name.rpartition(".")
        if not block:
            raise InputError(f'"{name}" names no input or output. Write BLOCK.PORT, such as FI-101.OUT.')
        return model.Port(found.name if (found := self._blocks().get(block)) else block, port)
