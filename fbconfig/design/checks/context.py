"""What the checks look at: a segment, and each block as a download would leave it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from fbconfig.design.block_rules.values import BlockValues
from fbconfig.design.compiler.implied import effective_settings
from fbconfig.design.findings import QuickFix, segment_fix
from fbconfig.design.rules import Rules
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import merge, to_plain
from fbconfig.project.edits import clear_parameter, set_parameter
from fbconfig.project.model import Link, Port, Segment
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment
from fbconfig.protocol.datatypes import Mode, Value, as_int, as_members
from fbconfig.protocol.errors import DecodeError


class CheckedBlock(BlockValues):
    """A block with its effective values: the project's over the implied ones over the defaults."""

    def __init__(self, context: "Context", block: ResolvedBlock) -> None:
        self._context = context
        self.block = block
        self.name = block.name
        self.kind = block.type.kind
        self.quirks = block.device_type.quirks
        self.in_loop = block.type.is_function_block and block.name in context.resolved.loop_of
        self.misfits: dict[str, None] = {}
        """The paths of the values that a check had to pass over, because of their type."""

    @cached_property
    def written(self) -> Mapping[str, Value]:
        """Return what a download writes."""
        return effective_settings(self._context.resolved, self.block)

    def has(self, name: str) -> bool:
        return name in self.block.type.by_name

    def sets(self, *names: str) -> bool:
        """Tell whether the project itself sets one of these."""
        return any(name in self.block.settings for name in names)

    def knows(self, name: str) -> bool:
        """Tell whether its value is written, or a file gives its default."""
        return self.has(name) and (name in self.written or self.block.type.by_name[name].default is not None)

    def whole(self, name: str) -> Value:
        value = self.block.whole_value(name)
        return merge(value, self.written[name]) if name in self.written else value

    def note_misfit(self, path: str) -> None:
        self.misfits[path] = None

    def set_members(self, name: str) -> Mapping[str, Value]:
        """Return the members of a record that the project itself sets."""
        value = self.block.settings.get(name)
        return value if isinstance(value, Mapping) else {}

    def source(self, port: str) -> Port | None:
        """Return the output that is wired to this input."""
        links = self._context.into.get(Port(self.name, port))
        return links[0].source if links else None

    def is_fed(self, port: str) -> bool:
        """Tell whether an input is fed by a wire, or by a link object that the engineer made by hand.

        A wire whose source is unknown counts, because that fault has a finding of its own.
        """
        if Port(self.name, port) in self._context.wire_targets:
            return True
        parameter = self.block.type.by_name.get(port)
        by_hand = (entry.get("local_index") for entry in self.block.device.entries.link_objects.values())
        return bool(parameter and self.block.type.index + parameter.offset in by_hand)

    @property
    def written_target(self) -> Mode:
        """Return all the bits of the target that a download writes."""
        return Mode(as_int(as_members(self.written.get("MODE_BLK", {})).get("TARGET", 0)))

    @property
    def target(self) -> Mode:
        """Return the most automatic mode of the target that a download writes, or no mode without one."""
        bits = int(self.written_target)
        return Mode.OOS if bits & Mode.OOS else Mode(bits & -bits)

    def at(self, name: str) -> str:
        return f"{self.name}.{name}"

    def setting_fix(self, label: str, **values: Value) -> QuickFix | None:
        """Return a fix that sets parameters to these raw values. A record may be partial."""
        by_name = self.block.type.by_name
        try:
            plains: dict[str, Plain] = {
                name: to_plain(by_name[name], value) for name, value in values.items()
            }
        except DecodeError:
            self.misfits |= dict.fromkeys(values)
            return None

        def edit(segment: Segment) -> Segment:
            for name, plain in plains.items():
                segment = set_parameter(segment, self.block, name, plain)
            return segment

        return self._context.fix(label, edit)

    def clearing_fix(self, name: str) -> QuickFix:
        label = f"Remove {name} from the project"
        return self._context.fix(label, lambda segment: clear_parameter(segment, self.block, name))


@dataclass(frozen=True)
class Context:
    resolved: ResolvedSegment
    rules: Rules

    @property
    def segment(self) -> Segment:
        return self.resolved.segment

    @cached_property
    def blocks(self) -> Mapping[str, CheckedBlock]:
        return {name: CheckedBlock(self, block) for name, block in self.resolved.blocks.items()}

    @cached_property
    def running(self) -> list[CheckedBlock]:
        """Return the function blocks in loops."""
        return [block for block in self.blocks.values() if block.in_loop]

    @cached_property
    def configured(self) -> list[CheckedBlock]:
        """Return the running blocks, and every other of which the project sets something."""
        return [block for block in self.blocks.values() if block.in_loop or block.block.settings]

    @cached_property
    def is_ambiguous(self) -> bool:
        """Tell whether two devices have one tag, so nothing that finds a device by its tag can be trusted."""
        return len({device.tag for device in self.segment.devices}) < len(self.segment.devices)

    @cached_property
    def into(self) -> Mapping[Port, list[Link]]:
        found: dict[Port, list[Link]] = {}
        for link in self.resolved.all_links:
            found.setdefault(link.target, []).append(link)
        return found

    @cached_property
    def wire_targets(self) -> frozenset[Port]:
        return frozenset(link.target for loop in self.segment.loops for link in loop.links)

    def beside(self, block: CheckedBlock, slot: str) -> CheckedBlock | None:
        """Return another block of the same device."""
        device = next(device for device in self.resolved.devices if device.device is block.block.device)
        other = device.blocks.get(slot)
        if other is None:
            return None
        known = self.blocks[other.name]
        return known if known.block is other else CheckedBlock(self, other)

    def fix(self, label: str, edit: Callable[[Segment], Segment]) -> QuickFix:
        return segment_fix(label, self.segment.name, edit)
