"""A goal says what a device should hold. A plan is the steps from what it holds to that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from fbconfig.design.compiler.implied import BlockSettings
from fbconfig.design.compiler.tables import Tables
from fbconfig.design.schedule import Schedule
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_text
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.tables import Timing
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.records import mode_text


@dataclass(frozen=True)
class BlockGoal:
    block: LiveBlock
    name: str
    tag: str | None
    """None leaves the device's own."""
    settings: BlockSettings
    loop: str = ""
    feeds: frozenset[str] = frozenset()
    """The loops that read its outputs."""
    is_new: bool = False
    """In its loop: it is put in service, whatever mode it is found in."""
    retires: bool = False
    """It ends out of service."""
    loses_input: bool = False
    """What it subscribes to goes off the bus for a while."""
    restores: bool = False
    """The settings are what the device held before, not a project's."""


@dataclass(frozen=True)
class DeviceGoal:
    device: LiveDevice
    held: Tables
    tables: Tables
    held_timing: Timing
    timing: Timing
    blocks: Mapping[str, BlockGoal]
    """By slot. A block that is not here is left alone."""


class Phase(IntEnum):
    UNLOCK = 0
    CLEAR = 1
    CONNECT = 2
    PARAMETERS = 3
    LOCK = 4


@dataclass(frozen=True, eq=False)
class Step:
    """One write."""

    phase: Phase
    words: Words
    vfd: Vfd
    index: int
    data: bytes
    sub_index: int | None = None
    slot: str = ""
    """The block that it belongs to."""
    essence: Callable[[bytes], object] = bytes
    """What must be equal when it is read back."""
    unsets: bool = False
    """It puts back a factory's 'not set', which a device may refuse."""


@dataclass(frozen=True)
class Difference:
    where: str
    project: Plain | None
    """None where the project does not set it."""
    device: Plain
    block: str = ""
    """With `path`, the parameter or member that differs. Such a difference can be merged either way."""
    path: str = ""


@dataclass
class Service:
    """What a download does with a block's mode."""

    goal: BlockGoal
    found: int
    """Its target when the plan was made."""
    stop: Mode | None = None
    final: int | None = None
    """The target that it is given at the end."""
    values: Mapping[str, Value] = field(default_factory=dict)
    """Operating values that it is given before that."""
    reason: str = ""
    resumes: bool = True
    """It goes on as the operator had it. Otherwise it is put in service as the project says."""

    @property
    def block(self) -> LiveBlock:
        return self.goal.block

    @property
    def mode_writes(self) -> int:
        return (self.stop is not None) + (self.final is not None)

    @property
    def stopping(self) -> list[Words]:
        modes = mode_text(self.found), mode_text(self.stop or 0)
        return [Words(f"{self.goal.name} target mode", *modes)] if self.stop else []

    @property
    def starting(self) -> list[Words]:
        by_name, name = self.block.type.by_name, self.goal.name
        words = [Words(f"{name}.{n}", "", to_text(by_name[n], value)) for n, value in self.values.items()]
        if self.final is not None:
            final = mode_text(self.final) + (f" ({self.reason})" if self.reason else "")
            words.append(Words(f"{name} target mode", mode_text(self.stop or self.found), final))
        return words


@dataclass(frozen=True)
class LasStep:
    """Gives a link master a schedule, or stops the one that it has."""

    device: LiveDevice
    held: int
    version: int
    """0 stops it."""
    data: bytes = b""
    """Empty where a domain holds that version already."""
    domain: int = 0
    stop_first: bool = False
    """It has one domain, and that is in use."""

    @property
    def writes(self) -> int:
        return self.stop_first + bool(self.data) + 1

    @property
    def words(self) -> Words:
        old, new = (f"version {version}" if version else "none" for version in (self.held, self.version))
        return Words(f"{self.device.name} LAS schedule", old, new)


@dataclass
class DevicePlan:
    goal: DeviceGoal
    steps: list[Step] = field(default_factory=list)
    rechecks: list[Step] = field(default_factory=list)
    """Settings that are right now, but that a device may change when its channel or a scale is written."""
    services: list[Service] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    old_values: dict[str, dict[str, Value]] = field(default_factory=dict)
    """By slot and parameter: what will be overwritten."""
    revisions: dict[str, int] = field(default_factory=dict)
    """By slot: ST_REV before anything else was read."""
    create: list[LiveBlock] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)

    @property
    def device(self) -> LiveDevice:
        return self.goal.device

    @property
    def writes(self) -> int:
        return len(self.create) + len(self.steps) + sum(s.mode_writes + len(s.values) for s in self.services)

    @property
    def changes(self) -> list[Words]:
        """List the changes in the order in which they are made."""
        return [
            *(Words(f"{self.device.name}.{block.slot}", "absent", "instantiated") for block in self.create),
            *(words for service in self.services for words in service.stopping),
            *(step.words for step in sorted(self.steps, key=lambda step: step.phase)),
            *(words for service in self.services for words in service.starting),
        ]


@dataclass
class Plan:
    segment: str
    devices: list[DevicePlan]
    las: list[LasStep]
    notices: list[str] = field(default_factory=list)
    """What the user should know before they agree."""
    stopped_loops: list[str] = field(default_factory=list)
    """Running loops that stop controlling for a while."""
    watched: list[LiveBlock] = field(default_factory=list)
    """Blocks that keep running in those loops, and might shed their target or track meanwhile."""
    schedule: Schedule | None = None
    again: "Callable[[], Plan] | None" = None
    """Plans anew: a block's indices are known only once it is instantiated."""

    @property
    def writes(self) -> int:
        """Count the writes. A domain download counts as one."""
        return sum(plan.writes for plan in self.devices) + sum(step.writes for step in self.las)

    @property
    def services(self) -> list[Service]:
        return [service for plan in self.devices for service in plan.services]

    @property
    def stopped_blocks(self) -> list[str]:
        return [service.goal.name for service in self.services if service.stop]

    @property
    def changes(self) -> dict[str, list[Words]]:
        """List the changes by device."""
        changes = {plan.device.name: plan.changes for plan in self.devices}
        for step in self.las:
            changes.setdefault(step.device.name, []).append(step.words)
        return {name: words for name, words in changes.items() if words}


@dataclass(frozen=True)
class Outcome:
    writes: int
    verified: bool
    notices: tuple[str, ...] = ()
    backup: str = ""
    """The file that holds what the devices had before."""
