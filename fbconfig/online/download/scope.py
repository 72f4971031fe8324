"""The part of a segment that a download may change."""

from dataclasses import dataclass

from fbconfig.design.compiler.allocate import Slots
from fbconfig.design.compiler.image import SegmentImage
from fbconfig.errors import InputError
from fbconfig.suggest import nearest


@dataclass(frozen=True)
class Scope:
    """By tag and name. With none, the whole segment."""

    devices: tuple[str, ...] = ()
    loops: tuple[str, ...] = ()
    blocks: tuple[str, ...] = ()

    def slots(self, image: SegmentImage) -> Slots | None:
        """Return the slots by device.

        A loop brings along its resource and transducer blocks, and the outputs that it reads.
        """
        if not (self.devices or self.loops or self.blocks):
            return None
        blocks = [(device, block) for device in image.devices for block in device.blocks.values()]
        _require("device", self.devices, list(image.by_tag), image)
        loops = [*(block.loop for _, block in blocks if block.loop), *(w.loop for w in image.host_wires)]
        _require("loop", self.loops, loops, image)
        _require("block", self.blocks, [block.name for _, block in blocks], image)
        slots: dict[str, set[str]] = {}
        for device, block in blocks:
            if block.name in self.blocks or block.loop in self.loops:
                slots.setdefault(device.tag, set()).add(block.type.slot)
            if block.loop in self.loops:
                slots[device.tag] |= {s for s, b in device.blocks.items() if not b.type.is_function_block}
        for wire in image.wires:
            reader = image.by_tag[wire.target.device].blocks[wire.target.slot]
            if wire.crosses_bus and reader.loop in self.loops:
                slots.setdefault(wire.source.device, set()).add(wire.source.name)
        for wire in image.host_wires:
            if wire.loop in self.loops and not wire.source.in_host:
                slots.setdefault(wire.source.device, set()).add(wire.source.name)
        return {**slots, **dict.fromkeys(self.devices)}


def _require(kind: str, names: tuple[str, ...], known: list[str], image: SegmentImage) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"{image.name} has no {kind} {name}.{nearest(name, known)}")
