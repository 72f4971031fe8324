"""Copy and paste of blocks with their settings and wires.

A block cannot be made from nothing: it lives in a device. So pasting finds each copied block a home, which
is the first of these that exists:

1. the block itself, if it was cut;
2. the same slot of another device of its type;
3. any spare block of its kind, unless it has a CHANNEL, whose meaning belongs to its type;
4. the same slot of a new device of its type.

A host's block is itself if it was cut. Otherwise it is copied into the host of its name, with new addresses.
"""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, replace

from fbconfig.errors import InputError
from fbconfig.library.formats.bounded import parse_json
from fbconfig.library.store.library import Library
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain
from fbconfig.project import edits
from fbconfig.project.edits.free_blocks import Spare, claim, position, spares
from fbconfig.project.edits.hosts import add_host_block, host_like, unaddressed
from fbconfig.project.host_addresses import with_wired_addresses
from fbconfig.project.model import Device, Host, HostBlock, HostPoint, Link, Port, Segment
from fbconfig.project.resolve import ResolvedSegment, resolve
from fbconfig.project.storage.document.fields import Document


@dataclass(frozen=True)
class CopiedBlock:
    tag: str
    device: str
    type: str
    slot: str
    kind: str
    has_channel: bool
    settings: Mapping[str, Plain]
    x: float
    y: float


@dataclass(frozen=True)
class CopiedHostBlock:
    tag: str
    host: str
    address: int | None
    block: HostBlock
    x: float
    y: float

    @staticmethod
    def of(data: Document) -> "CopiedHostBlock":
        block = data["block"]
        sides = ({name: HostPoint(**p) for name, p in block[side].items()} for side in ("inputs", "outputs"))
        inputs, outputs = sides
        return CopiedHostBlock(**{**data, "block": HostBlock(inputs, outputs, block["execution_ms"])})


@dataclass(frozen=True)
class Clipping:
    blocks: tuple[CopiedBlock, ...]
    links: tuple[Link, ...]
    hosted: tuple[CopiedHostBlock, ...] = ()

    @property
    def everything(self) -> list[CopiedBlock | CopiedHostBlock]:
        return [*self.blocks, *self.hosted]

    def dumps(self) -> str:
        return json.dumps(asdict(self))

    @staticmethod
    def loads(text: str | bytes) -> "Clipping":
        try:
            data = parse_json(text)
            links = (Link(Port(**k["source"]), Port(**k["target"]), k["feedback"]) for k in data["links"])
            blocks = tuple(CopiedBlock(**block) for block in data["blocks"])
            clipping = Clipping(blocks, tuple(links), tuple(map(CopiedHostBlock.of, data.get("hosted", ()))))
        except (ValueError, KeyError, TypeError, AttributeError):
            clipping = Clipping((), ())
        if not clipping.everything:
            raise InputError("The clipboard holds no blocks. Copy some on a canvas first.")
        return clipping


@dataclass(frozen=True)
class Pasted:
    segment: Segment
    tags: tuple[str, ...]
    remarks: tuple[str, ...]
    """Devices that were added, and settings and wires that were not pasted."""


def copy_blocks(resolved: ResolvedSegment, positions: Mapping[str, tuple[float, float]]) -> Clipping:
    """Copy the blocks that stand at these positions, with the wires between them."""
    blocks, hosted = [], []
    for tag, (x, y) in positions.items():
        if found := resolved.host_blocks.get(tag):
            hosted.append(CopiedHostBlock(tag, found.host.name, found.host.address, found.block, x, y))
            continue
        if (block := resolved.blocks.get(tag)) is None:
            raise InputError(f"No device has a block {tag}, so it cannot be copied.")
        known = block.type.by_name
        settings = {**block.block.parameters, **{n: to_plain(known[n], v) for n, v in block.settings.items()}}
        home = block.device.tag, block.device.type, block.slot
        blocks.append(CopiedBlock(tag, *home, block.type.kind, "CHANNEL" in known, settings, x, y))
    links = (k for k in resolved.all_links if k.source.block in positions and k.target.block in positions)
    return Clipping(tuple(blocks), tuple(links), tuple(hosted))


def paste_blocks(
    segment: Segment,
    library: Library,
    loop: str,
    clipping: Clipping,
    corner: tuple[float, float],
    taken: Collection[str],
) -> Pasted:
    """Paste a clipping into a loop.

    `corner` is the top left of what is pasted; `taken` are the tags of the whole plant.
    """
    devices = list(dict.fromkeys(block.device for block in clipping.blocks))
    names = edits.next_names({*devices, *(block.tag for block in clipping.everything)}, taken)
    tags: dict[str, str] = {}
    remarks: list[str] = []
    for device in devices:
        group = [block for block in clipping.blocks if block.device == device]
        homes = _homes(resolve(segment, library), group)
        if not homes:
            segment = edits.add_device(segment, Device(names[device], library.get(group[0].type).key))
            homes = [Spare(names[device], block.slot, block.kind) for block in group]
            remarks.append(f"{names[device]} was added, because no device like {device} had blocks to spare.")
        for block, home in zip(group, homes, strict=True):
            tags[block.tag] = home.tag or names[block.tag]
            segment = claim(segment, loop, home, tags[block.tag])
    for copied in clipping.hosted:
        segment, tags[copied.tag] = _host_home(segment, copied, names[copied.tag])
        segment = edits.add_to_loop(segment, loop, tags[copied.tag])
    segment = _with_settings(resolve(segment, library), clipping, tags, remarks)
    segment = _with_links(resolve(segment, library), loop, clipping, tags, remarks)
    left, top = min(block.x for block in clipping.everything), min(block.y for block in clipping.everything)
    places = {tags[b.tag]: (corner[0] + b.x - left, corner[1] + b.y - top) for b in clipping.everything}
    return Pasted(position(segment, loop, places), tuple(tags.values()), tuple(remarks))


def _host_home(segment: Segment, copied: CopiedHostBlock, new_tag: str) -> tuple[Segment, str]:
    host = host_like(segment, Host(copied.host, copied.address))
    if copied.tag in host.blocks and all(copied.tag not in loop.blocks for loop in segment.loops):
        return segment, copied.tag
    return add_host_block(segment, host, new_tag, unaddressed(copied.block)), new_tag


def _homes(resolved: ResolvedSegment, group: Sequence[CopiedBlock]) -> list[Spare]:
    """For the blocks of one device; empty if one of them finds none."""
    free = {(spare.device, spare.slot): spare for spare in spares(resolved, len(group))}
    alike = [device.device.tag for device in resolved.devices if device.device.type == group[0].type]
    for tag in sorted(alike, key=lambda tag: tag != group[0].device):
        if all((tag, block.slot) in free for block in group):
            return [free[tag, block.slot] for block in group]
    homes: list[Spare] = []
    for block in group:
        fitting = [spare for spare in free.values() if spare.kind == block.kind and spare not in homes]
        if block.has_channel or not fitting:
            return []
        homes.append(min(fitting, key=lambda spare: (spare.device not in alike, spare.is_new)))
    return homes


def _with_settings(
    resolved: ResolvedSegment, clipping: Clipping, tags: Mapping[str, str], remarks: list[str]
) -> Segment:
    segment = resolved.segment
    for copied in clipping.blocks:
        block = resolved.blocks[tags[copied.tag]]
        for name, plain in copied.settings.items():
            if name in block.settings:
                if to_plain(block.type.by_name[name], block.settings[name]) != plain:
                    remarks.append(f"{block.name} keeps its own {name}.")
                continue
            try:
                segment = edits.set_parameter(segment, block, name, plain)
            except InputError as error:
                remarks.append(f"{name} was not pasted. {error}")
    return segment


def _with_links(
    resolved: ResolvedSegment, loop: str, clipping: Clipping, tags: Mapping[str, str], remarks: list[str]
) -> Segment:
    found = edits.find_loop(resolved.segment, loop)
    links = list(found.links)
    for link in clipping.links:
        source, target = (replace(port, block=tags[port.block]) for port in (link.source, link.target))
        if resolved.port(source) and resolved.port(target):
            links.append(Link(source, target, link.feedback))
        else:
            remarks.append(f"The wire {source} -> {target} was not pasted: a port of it does not exist.")
    segment = edits.with_loop(resolved.segment, replace(found, links=tuple(links)))
    return with_wired_addresses(segment, links[len(found.links) :])
