"""A goal says what a device should hold. A plan is the steps from what it holds to that."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum

from fbconfig.design.compiler.implied import BlockSettings
from fbconfig.design.compiler.tables import Tables
from fbconfig.design.schedule import Schedule
from fbconfig.library.values.plain import Plain
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.describe import hold_words
from fbconfig.online.change.edit import BlockEdit
from fbconfig.online.commissioning.link_masters import LinkMaster, settings_words
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.tables import Timing
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.errors import Refusal

FAILED_CHECKS = (Refusal.EXCEEDS_LIMIT, Refusal.PARAMETER_CHECK)
"""A value may pass these later, after others. A factory's 'not set' may never pass them."""


@dataclass(frozen=True)
class BlockGoal:
    block: LiveBlock
    name: str
    tag: str | None
    """None leaves the device's own."""
    settings: BlockSettings
    loop: str = ""
    is_new: bool = False
    """In its loop: it is put in service, whatever mode it is found in."""
    is_named: bool = False
    """The user has asked for this very block, so it is started even if someone has stopped it."""
    predecessor: LiveBlock | None = None
    """The block that has its tag and its job now."""
    retires: bool = False
    """It ends out of service."""
    loses_input: bool = False
    """What it subscribes to goes off the bus for a while."""
    restores: bool = False
    """The settings are what the device held before, not a project's."""
    must_stop: bool = False
    """The device has refused a write to it in service, though its files name no mode for that."""

    @property
    def is_wanted(self) -> bool:
        """Tell whether the goal says anything of its settings or its mode."""
        return (
            bool(self.settings.configuration or self.settings.operating) or self.settings.target is not None
        )


@dataclass(frozen=True)
class DeviceGoal:
    device: LiveDevice
    held: Tables
    tables: Tables
    held_timing: Timing
    timing: Timing
    blocks: Mapping[str, BlockGoal]
    """By slot. A block that is not here is left alone."""
    is_guests: bool = False
    """Another host runs the device, so no period is written, and no block is started unless it is named."""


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
    agrees: Callable[[bytes, bytes], bool] = operator.eq
    """Compares what is read back with what was written."""
    tolerates: tuple[Refusal, ...] = ()
    """The refusals after which the download goes on without it."""


@dataclass(frozen=True)
class Difference:
    where: str
    project: Plain | None
    """None where the project does not set it."""
    device: Plain
    block: str = ""
    """With `path`, the parameter or member that differs. Such a difference can be merged either way."""
    path: str = ""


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


@dataclass(frozen=True)
class LinkSettingsStep:
    """Gives a link master the link settings that it is to use as the LAS."""

    master: LinkMaster
    settings: Mapping[str, int]

    @property
    def device(self) -> LiveDevice:
        return self.master.device

    @property
    def words(self) -> Words:
        held = self.master.settings
        texts = (settings_words(each) for each in (held, replace(held, **self.settings)))
        return Words(f"{self.device.name} link settings", *texts)


@dataclass
class DevicePlan:
    goal: DeviceGoal
    steps: list[Step] = field(default_factory=list)
    rechecks: list[Step] = field(default_factory=list)
    """Settings that are right now, but that a device may change when its channel or a scale is written."""
    edits: dict[str, BlockEdit] = field(default_factory=dict)
    """By slot: what this does to the blocks, for the executor to judge."""
    differences: list[Difference] = field(default_factory=list)
    old_values: dict[str, dict[str, Value]] = field(default_factory=dict)
    """By slot and parameter: what will be overwritten."""
    trials: list[Step] = field(default_factory=list)
    """Writes of the values that it has now, which show whether a block takes a setting in service."""
    create: list[LiveBlock] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    left_stopped: list[str] = field(default_factory=list)
    """The blocks that someone has put out of service, and that start only if the scope names them."""

    @property
    def device(self) -> LiveDevice:
        return self.goal.device

    @property
    def writes(self) -> int:
        return len(self.create) + len(self.steps)

    @property
    def changes(self) -> list[Words]:
        """List the changes in the order in which they are made."""
        return [
            *(Words(f"{self.device.name}.{block.slot}", "absent", "instantiated") for block in self.create),
            *(step.words for step in sorted(self.steps, key=lambda step: step.phase)),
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
    schedule: Schedule | None = None
    again: "Callable[[], Plan] | None" = None
    """Plans anew: a block's indices are known only once it is instantiated."""
    others: list[BlockEdit] = field(default_factory=list)
    """What it does to blocks in devices that it does not write to."""
    link_settings: list[LinkSettingsStep] = field(default_factory=list)
    run_by: str = ""
    """The other host that runs the segment, if any."""
    written: int = 0
    backup: str = ""
    """With `written`, what its work has done so far, or that of the plan in whose place it is offered."""
    change: "Change[Outcome]" = field(init=False)
    """Give it to `execute`."""

    @property
    def writes(self) -> int:
        """Count the writes. A domain download counts as one."""
        own = sum(plan.writes for plan in self.devices) + sum(step.writes for step in self.las)
        own, impact = own + len(self.link_settings), self.change.impact
        return own + sum(len(words) for hold in impact.holds.values() for words in hold_words(impact, hold))

    @property
    def master_steps(self) -> list[LinkSettingsStep | LasStep]:
        """List what the link masters are given, in order."""
        return [*self.link_settings, *self.las]

    @property
    def only_tunes(self) -> bool:
        """Tell whether it writes nothing but parameters, in blocks that keep their modes."""
        steps = (step for plan in self.devices for step in plan.steps)
        edits = (*self.others, *(edit for plan in self.devices for edit in plan.edits.values()))
        return not (
            self.master_steps
            or any(plan.create for plan in self.devices)
            or any(step.phase is not Phase.PARAMETERS for step in steps)
            or any(edit.needs or edit.upset or edit.final is not None for edit in edits)
        )

    @property
    def has_trials(self) -> bool:
        """Tell whether it stops a running loop, and also makes writes for which the mode may be wrong."""
        return bool(self.stopped_loops) and any(plan.trials for plan in self.devices)

    @property
    def stopped_blocks(self) -> list[str]:
        """Name the blocks that must leave their modes to be written to."""
        edits = self.change.impact.picture.edits
        holds = self.change.impact.holds.items()
        return [hold.name for block, hold in holds if hold.mode and block in edits and edits[block].needs]

    @property
    def changes(self) -> dict[str, list[Words]]:
        """List the changes by device, with the executor's own."""
        changes, impact = {plan.device.name: plan.changes for plan in self.devices}, self.change.impact
        for step in self.master_steps:
            changes.setdefault(step.device.name, []).append(step.words)
        for hold in sorted(impact.holds.values(), key=lambda hold: hold.block.type.is_output):
            (first, last), name = hold_words(impact, hold), hold.block.device.name
            changes[name] = [*first, *changes.get(name, ()), *last]
        return {name: words for name, words in changes.items() if words}


@dataclass
class Outcome(Result):
    writes: int = 0
    verified: bool = True
    backup: str = ""
    """The file that holds what the devices had before."""
    plan: Plan | None = field(default=None, repr=False, compare=False)
    """The one that was carried out, which may be an offer in the place of the first."""
