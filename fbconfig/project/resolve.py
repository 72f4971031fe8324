"""A segment joined to its device types: what design, simulator and editors work on."""

import difflib
import logging
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from fbconfig.errors import InputError
from fbconfig.library.model import BlockType, DeviceType, Parameter, Role
from fbconfig.library.store.library import Library
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import members_of, merge, to_raw
from fbconfig.project.lookup import block_name
from fbconfig.project.model import (
    POINT_TYPES,
    Block,
    Device,
    Host,
    HostBlock,
    HostPoint,
    Link,
    Loop,
    Port,
    Segment,
)
from fbconfig.project.storage.document.fields import KeyPath
from fbconfig.protocol.codec import zero
from fbconfig.protocol.datatypes import Record, Value
from fbconfig.protocol.structures import VALUE_BIT_STRING, VALUE_DISCRETE, VALUE_FLOAT
from fbconfig.suggest import nearest

_log = logging.getLogger(__name__)

PROBLEM_CODES = ("unknown-type", "unknown-slot", "unknown-parameter", "read-only", "bad-value")
_UNSET = Block()
_POINT_RECORDS = dict(zip(POINT_TYPES, (VALUE_FLOAT, VALUE_DISCRETE, VALUE_BIT_STRING), strict=True))


@dataclass(frozen=True, eq=False)
class ResolvedBlock:
    device: Device
    device_type: DeviceType
    type: BlockType
    block: Block
    settings: Mapping[str, Value] = field(default_factory=dict)
    """What the project sets, as protocol values. A record holds only the members that are set."""

    @property
    def slot(self) -> str:
        return self.type.slot

    @cached_property
    def name(self) -> str:
        """Return its tag or, where the project gives none, `DEVICE.SLOT`."""
        return block_name(self.device, self.slot)

    def value(self, name: str) -> Value | None:
        """Return `whole_value`, or None for a parameter that the block does not have."""
        return self.whole_value(name) if name in self.type.by_name else None

    def whole_value(self, name: str) -> Value:
        """Return the value of one of the block's parameters: the project's setting over the default."""
        parameter = self.type.by_name[name]
        default = zero(parameter.data_type) if parameter.default is None else parameter.default
        return merge(default, self.settings[name]) if name in self.settings else default


@dataclass(frozen=True, eq=False)
class ResolvedDevice:
    device: Device
    type: DeviceType
    blocks: Mapping[str, ResolvedBlock]
    """Every block by slot, whether the project mentions it or not."""


@dataclass(frozen=True, eq=False)
class HostedBlock:
    """A block that runs in a host."""

    name: str
    host: Host
    block: HostBlock

    @cached_property
    def points(self) -> Mapping[str, HostPoint]:
        return {**self.block.inputs, **self.block.outputs}

    @cached_property
    def ports(self) -> Mapping[str, Parameter]:
        """Return its points as parameters, so that the rules of wiring apply to them as to a device's."""
        return {
            name: Parameter(name, point.index, _POINT_RECORDS[point.type], role=role)
            for role, points in ((Role.INPUT, self.block.inputs), (Role.OUTPUT, self.block.outputs))
            for name, point in points.items()
        }


@dataclass(frozen=True)
class Problem:
    """A part of the segment that was left out because the library does not bear it out."""

    code: str
    """One of PROBLEM_CODES."""
    where: str
    message: str
    path: KeyPath = ()
    """Of its key, in the segment's document."""


@dataclass(frozen=True, eq=False)
class ResolvedSegment:
    segment: Segment
    devices: tuple[ResolvedDevice, ...]
    problems: tuple[Problem, ...]

    @cached_property
    def blocks(self) -> Mapping[str, ResolvedBlock]:
        """Return the blocks by name. Of two with one tag, which the checks report, the first."""
        found: dict[str, ResolvedBlock] = {}
        for device in self.devices:
            for block in device.blocks.values():
                found.setdefault(block.name, block)
        return found

    @cached_property
    def loop_of(self) -> Mapping[str, Loop]:
        """Return the loop of each block, but for those that run in a host."""
        return {tag: loop for tag, loop in self.home_of.items() if tag not in self.host_blocks}

    @cached_property
    def home_of(self) -> Mapping[str, Loop]:
        """Return the loop of each block, whether it runs in a device or in a host."""
        return {tag: loop for loop in reversed(self.segment.loops) for tag in loop.blocks}

    @cached_property
    def host_blocks(self) -> Mapping[str, HostedBlock]:
        """Return the hosts' blocks by tag. Of two with one tag, a device's counts, or else the first."""
        found: dict[str, HostedBlock] = {}
        for host in self.segment.hosts:
            for tag, block in host.blocks.items():
                if tag not in self.blocks:
                    found.setdefault(tag, HostedBlock(tag, host, block))
        return found

    @cached_property
    def links(self) -> tuple[Link, ...]:
        """Return the links between the blocks of devices."""
        return tuple(k for k in self.all_links if not self.ends_at_host(k))

    @cached_property
    def host_links(self) -> tuple[Link, ...]:
        """Return the links that start or end at a host's point."""
        return tuple(filter(self.ends_at_host, self.all_links))

    @cached_property
    def all_links(self) -> tuple[Link, ...]:
        """Return every link whose two ends exist, in a device or in a host, once."""
        links = (link for loop in self.segment.loops for link in loop.links)
        return tuple(dict.fromkeys(k for k in links if self.port(k.source) and self.port(k.target)))

    def port(self, port: Port) -> Parameter | None:
        """Return a parameter of a device's block, or a point of a host's."""
        found = self.host_blocks.get(port.block)
        return found.ports.get(port.parameter) if found else self.parameter(port)

    def ends_at_host(self, link: Link) -> bool:
        return link.source.block in self.host_blocks or link.target.block in self.host_blocks

    def point(self, port: Port) -> HostPoint | None:
        """Return the host's point that a port names, or None if it names none."""
        found = self.host_blocks.get(port.block)
        return found.points.get(port.parameter) if found else None

    def node_of(self, block: str) -> Device | Host:
        """Return the device or the host that runs a block."""
        return self.blocks[block].device if block in self.blocks else self.host_blocks[block].host

    def parameter(self, port: Port) -> Parameter | None:
        block = self.blocks.get(port.block)
        return block.type.by_name.get(port.parameter) if block else None

    def crosses_bus(self, link: Link) -> bool:
        return self.node_of(link.source.block) is not self.node_of(link.target.block)

    def require_whole(self) -> None:
        """Raise InputError if there is any problem, for work that would be wrong on a part of the segment."""
        if self.problems:
            raise InputError("\n".join(f"{problem.where}: {problem.message}" for problem in self.problems))

    def require_types(self) -> None:
        """Raise InputError if a type or a slot is unknown.

        This is for work that needs every device and block, but none of their settings.
        """
        missing = (problem for problem in self.problems if problem.code in ("unknown-type", "unknown-slot"))
        replace(self, problems=tuple(missing)).require_whole()


def resolve(segment: Segment, library: Library) -> ResolvedSegment:
    """Join a segment to its device types.

    It never fails on the project's content: what does not fit is listed in `problems`.
    """
    problems: list[Problem] = []
    devices = []
    for number, device in enumerate(segment.devices):
        found: list[Problem] = []
        try:
            device_type = library.get(device.type)
        except InputError as error:
            found.append(Problem("unknown-type", device.tag, str(error), ("type",)))
        else:
            blocks = {
                block_type.slot: _resolve_block(device, device_type, block_type, found)
                for block_type in _block_types(device, device_type, found)
            }
            devices.append(ResolvedDevice(device, device_type, blocks))
        problems += (_of_device(number, problem) for problem in found)
    return ResolvedSegment(segment, tuple(devices), tuple(problems))


def unknown_keys(segment: Segment, library: Library) -> Iterator[Problem]:
    """Yield the slots, parameters and members that are surely misspelt, far quicker than `resolve` does.

    A type that is not in the library is passed over, and so is what may be a parameter of a missing DD.
    """
    for number, device in enumerate(segment.devices):
        found: list[Problem] = []
        try:
            for block_type in _block_types(device, library.get(device.type), found):
                for name, plain in device.blocks.get(block_type.slot, _UNSET).parameters.items():
                    problem = _unknown_key(device, block_type, name, plain)
                    if problem and not _may_be_vendors(block_type, name):
                        found.append(problem)
        except InputError as error:
            _log.info("The keys of %s are not checked: %s", device.tag, error)
        yield from (_of_device(number, problem) for problem in found)


def _of_device(number: int, problem: Problem) -> Problem:
    return replace(problem, path=("devices", number, *problem.path))


def _may_be_vendors(block_type: BlockType, name: str) -> bool:
    if len(block_type.parameters) >= block_type.object_count - 1:
        return False
    return not difflib.get_close_matches(name.upper().partition(".")[0], ["TAG", *block_type.by_name], 1, 0.8)


def block_type_at(device_type: DeviceType, slot: str) -> BlockType | None:
    """Return one of the type's own blocks, or one that it can instantiate."""
    if slot in device_type.by_slot:
        return device_type.by_slot[slot]
    match = re.fullmatch(r"(\D+)[1-9][0-9]*", slot)
    template = next((block for block in device_type.instantiable if match and block.kind == match[1]), None)
    return template and replace(template, slot=slot)


def _block_types(device: Device, device_type: DeviceType, problems: list[Problem]) -> list[BlockType]:
    types = list(device_type.blocks)
    for slot in device.blocks:
        if slot in device_type.by_slot:
            continue
        if instance := block_type_at(device_type, slot):
            types.append(instance)
        else:
            known = ", ".join(device_type.by_slot)
            message = f"{device_type.model} has no block {slot}. Its blocks are {known}."
            problems.append(Problem("unknown-slot", f"{device.tag}.{slot}", message, ("blocks", slot)))
    return types


def _resolve_block(
    device: Device, device_type: DeviceType, block_type: BlockType, problems: list[Problem]
) -> ResolvedBlock:
    settings: dict[str, Value] = {}
    block = device.blocks.get(block_type.slot, _UNSET)
    resolved = ResolvedBlock(device, device_type, block_type, block, settings)
    for name, plain in block.parameters.items():
        if unknown := _unknown_key(device, block_type, name, plain):
            problems.append(unknown)
            continue
        parameter = block_type.by_name[name]
        try:
            value = to_raw(parameter, plain)
        except InputError as error:
            problems.append(_problem("bad-value", device, block_type, str(error), name))
            continue
        if fixed := read_only_part(parameter, value):
            message = f"{fixed} is read-only. Remove it from the project."
            problems.append(_problem("read-only", device, block_type, message, name))
        else:
            settings[name] = value
    return resolved


def _problem(code: str, device: Device, block_type: BlockType, message: str, *keys: str) -> Problem:
    where = f"{block_name(device, block_type.slot)}.{keys[0]}"
    return Problem(code, where, message, ("blocks", block_type.slot, *keys))


def _unknown_key(device: Device, block_type: BlockType, name: str, plain: Plain) -> Problem | None:
    parameter = block_type.by_name.get(name)
    if parameter is None:
        message = f"{block_type.slot} of {device.tag} has no parameter {name}.{_hint(block_type, name)}"
        return _problem("unknown-parameter", device, block_type, message, name)
    if isinstance(plain, Mapping) and isinstance(parameter.data_type, Record):
        members = [member.name for member in members_of(parameter)]
        for key in plain:
            if key not in members and key.strip().upper() not in map(str.upper, members):
                hint = nearest(key, members) or f" Its members are {', '.join(members)}."
                message = f"{name} of {block_name(device, block_type.slot)} has no member {key}.{hint}"
                return _problem("unknown-parameter", device, block_type, message, name, key)
    return None


def _hint(block_type: BlockType, name: str) -> str:
    record, _, member = name.partition(".")
    if member and record in block_type.by_name:
        return f" Write {record} = {{ {member} = ... }}."
    hint = nearest(name, ["tag", *block_type.by_name])
    return f"{hint} If it is the vendor's own, add the DD." if _may_be_vendors(block_type, name) else hint


def read_only_part(parameter: Parameter, value: Value) -> str:
    """Name a part of this value that a device would not take, or return an empty text."""
    if not parameter.writable:
        return parameter.name
    given = value if isinstance(value, Mapping) else {}
    fixed = (member for member in parameter.members if member.name in given and not member.writable)
    return next((f"{parameter.name}.{member.name}" for member in fixed), "")
