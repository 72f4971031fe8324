"""The steps that give one block its tag and parameters, and what must happen to its mode for them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial

from fbconfig.design.compiler.implied import Setting
from fbconfig.design.compiler.own_values import Carry
from fbconfig.library.model import Parameter
from fbconfig.library.values.values import members_of, to_plain
from fbconfig.online.change.edit import BlockEdit
from fbconfig.online.change.journal import Entry
from fbconfig.online.change.picture import CONTROLLERS
from fbconfig.online.download.model import FAILED_CHECKS, BlockGoal, DevicePlan, Difference, Phase, Step
from fbconfig.online.download.steps.periods import add_period, is_retimed, takes_tag_along
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock, Piece, part_like, pieces, same
from fbconfig.online.live.modes import stop_mode
from fbconfig.protocol.application import BLOCK_TAG_SUB_INDEX
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import decode, encode
from fbconfig.protocol.datatypes import Mode, Value, as_float, as_int, as_members
from fbconfig.protocol.packed import TAG
from fbconfig.protocol.records import Modes, leading, mode_text
from fbconfig.protocol.standard import (
    BlockError,
    Simulation,
    WriteLock,
)

_WORKS_WITHOUT_WIRES = Mode.Auto | Mode.RCas | Mode.ROut
_FIRST_OF_THE_REST = 2
_LAST_UNIVERSAL = 6


def _rank(parameter: Parameter) -> int:
    """Channel, then units and scales, then limits, then values: a device checks each against the former."""
    name = parameter.name
    if name == "CHANNEL":
        return 0
    if parameter.is_unit or any(member.is_unit for member in parameter.members):
        return 1
    return _FIRST_OF_THE_REST + ("_LIM" not in name)


def _agrees(parameter: Parameter, piece: Piece, one: bytes, other: bytes) -> bool:
    """Compare, less what a device may spell its own way, such as a text's padding or a float's last bit."""
    part = members_of(parameter)[piece.sub_index - 1] if piece.sub_index else parameter
    return same(part, decode(part.data_type, one), decode(part.data_type, other))


def _is_same_tag(one: bytes, other: bytes) -> bool:
    return decode(TAG, one) == decode(TAG, other)


class BlockPlanner:
    def __init__(
        self, plan: DevicePlan, goal: BlockGoal, carry: Carry, left_over: Mapping[LiveBlock, Entry]
    ) -> None:
        self.plan, self.goal, self.block = plan, goal, goal.block
        self._carry = carry
        self.revision = self.block.read_int("ST_REV")
        """Read before anything else, so that no change by someone else can slip in behind it."""
        self.held_modes = self.block.read("MODE_BLK")
        self.modes = Modes.of(self.held_modes)
        entry = left_over.get(self.block)
        self.was_cut = entry is not None
        self.entry = entry if entry and entry.stop != entry.target else None
        self.resumes = bool(self.entry and not self.entry.is_start)
        self.target = self.entry.target if self.entry and self.resumes else int(self.modes.target)
        """The one that its job had before this and any cut change."""
        if goal.predecessor and not (self.entry and self.entry.place):
            earlier, self.resumes = left_over.get(goal.predecessor), True
            self.target = earlier.target if earlier else int(goal.predecessor.target_mode())
        self.needed: Mode | None = None
        self.values: dict[str, Value] = {}
        self._trials: list[Step] = []

    @property
    def is_as_shipped(self) -> bool:
        """Tell whether a function block has yet to run in its loop, so that nobody can have stopped it."""
        goal, has_start = self.goal, self.block.slot in self.plan.goal.held.scheduled_slots()
        if self.plan.goal.is_guests:
            return False
        is_blank = not self.revision or bool(goal.tag and not self.block.tag) or not has_start
        return not self.resumes and (goal.is_new or is_blank or self.entry is not None)

    @cached_property
    def is_stuck(self) -> bool:
        """Tell whether a scheduled block is out of service against its target, with a configuration error."""
        tables = self.plan.goal.held, self.plan.goal.tables
        if self.modes.actual != Mode.OOS or leading(self.modes.target) is Mode.OOS:
            return False
        is_scheduled = all(self.block.slot in each.scheduled_slots() for each in tables)
        return is_scheduled and bool(self.block.read_int("BLOCK_ERR") & BlockError.CONFIGURATION)

    def add(self, rewired: bool, in_new_device: bool, in_idle_device: bool) -> None:
        """Add this block's steps, differences and edit to the device's plan.

        An idle device has no block that runs in a loop, so its resource and transducer blocks stop for free.
        """
        goal = self.goal
        if rewired or goal.is_new or goal.retires or goal.loses_input or goal.predecessor or goal.must_stop:
            self.needed = Mode.OOS
        if self.modes.actual != Mode.OOS and takes_tag_along(self.plan.goal, goal):
            self.needed = Mode.OOS
        if goal.tag is not None and goal.tag != self.block.tag:
            self._tag(goal.tag)
        settings = [self._with_target_kept(setting) for setting in self._allowed()]
        held = {s.parameter.name: self._held(s.parameter.name) for s in settings}
        settings.sort(key=lambda setting: (_rank(setting.parameter), self._waits(setting, held)))
        may_have_moved = False
        for setting in settings:
            old = held[setting.parameter.name]
            if not same(setting.parameter, old, setting.over(old)):
                self._change(setting, old)
                may_have_moved |= _rank(setting.parameter) < _FIRST_OF_THE_REST
            elif may_have_moved:
                self.plan.rechecks += self._steps(setting, old, always=True)
        if self._trials and in_idle_device:
            self.needed = Mode.OOS
        self.plan.trials += (
            self._trials if not self.needed and leading(self.modes.target) is not Mode.OOS else ()
        )
        edit = self._edit(next((s for s in settings if s.parameter.name == "MODE_BLK"), None), in_new_device)
        edit.is_rewired = rewired or goal.loses_input
        if not self.plan.goal.is_guests:
            self._add_period(edit)
        if edit.values or edit.needs or edit.final is not None or edit.given or edit.on_purpose or self.entry:
            self.plan.edits[self.block.slot] = edit

    def _add_period(self, edit: BlockEdit) -> None:
        """A block that is stuck, or runs on a wrong period, begins to act when it has its schedule."""
        is_planned = bool(edit.starts) or is_retimed(self.plan.goal, self.goal)
        differs = add_period(self.plan, self.goal, tries_anew=is_planned or self.is_stuck)
        if self.is_stuck and not (is_planned or edit.values or edit.needs):
            edit.on_purpose = f"{self.goal.name} may start when it has its schedule again"
        elif (
            differs
            and not (is_planned or self.was_cut)
            and self.block.type.kind in CONTROLLERS
            and self.modes.actual != Mode.OOS
        ):
            edit.on_purpose = f"{self.goal.name} gets another time step"

    def _held(self, name: str) -> Value:
        return self.held_modes if name == "MODE_BLK" else self.block.read(name)

    def _tag(self, tag: str) -> None:
        block, self.needed = self.block, Mode.OOS
        where = f"{block.device.name}.{block.slot} tag"
        self.plan.differences.append(Difference(where, tag, block.tag))
        held = block.tag
        # A device refuses a tag that another of its blocks still has.
        if held and any(other.tag == held for other in self.plan.goal.blocks.values()):
            self._tag_step(Phase.CLEAR, Words(where, held, block.place_tag), block.place_tag)
            held = block.place_tag
        if held != tag:
            self._tag_step(Phase.CONNECT, Words(where, held or "none", tag or "none"), tag)

    def _tag_step(self, phase: Phase, words: Words, tag: str) -> None:
        place = (Vfd.FUNCTION_BLOCKS, self.block.index, encode(TAG, tag), BLOCK_TAG_SUB_INDEX)
        self.plan.steps.append(
            Step(phase, words, *place, self.block.slot, _is_same_tag, () if tag else FAILED_CHECKS)
        )

    def _allowed(self) -> Iterator[Setting]:
        for name, given in self.goal.settings.configuration.items():
            where = f"{self.goal.name}.{name}"
            setting, left_out = self._carry.of(self.goal.name, given)
            self.plan.notices += left_out
            if name not in self.block.type.by_name:
                self.plan.refusals.append(f"{where} is in the device's files, but not in the device.")
            elif setting is None:
                continue
            elif self.block.may_write(self.block.parameter(name)) and self.block.may_write(setting.parameter):
                yield setting
            elif name != "CHANNEL":
                self.plan.notices.append(f"{where} is not written: our files only assume its place or type.")
            elif self.block.read(name) != setting.value:
                self.plan.refusals.append(
                    f"{where} must change, but our files only assume what the channel numbers mean. "
                    "Add the vendor's files."
                )

    def _with_target_kept(self, setting: Setting) -> Setting:
        """Implied permitted modes do not forbid one that the operator uses, and that can work."""
        if (
            setting.parameter.name != "MODE_BLK"
            or not setting.implied
            or (self.goal.is_new and not self.resumes)
        ):
            return setting
        given = as_members(setting.value)
        permitted = as_int(given["PERMITTED"]) | int(
            self.target & _WORKS_WITHOUT_WIRES & self.block.type.modes
        )
        return replace(setting, value={**given, "PERMITTED": permitted})

    def _waits(self, setting: Setting, held: dict[str, Value]) -> bool:
        """A high limit that would cross the old low one is written after the low one."""
        name = setting.parameter.name
        low = name.replace("HI_LIM", "LO_LIM")
        return low != name and low in held and as_float(setting.value) <= as_float(held[low])

    def _change(self, setting: Setting, old: Value) -> None:
        parameter, plan = setting.parameter, self.plan
        plan.steps += self._steps(setting, old)
        plan.differences += self._differences(parameter, old, setting.over(old))
        self._keep_old(setting, old)
        self.values[parameter.name] = setting.over(old)
        if (
            parameter.member("ENABLE_DISABLE")
            and as_members(setting.value).get("ENABLE_DISABLE") == Simulation.ON
        ):
            self._check_jumper(f"{self.goal.name}.{parameter.name}")
        if parameter.write_mode and self.needed is not Mode.OOS:
            self.needed = parameter.write_mode
        if self._may_need_a_stop(parameter):
            self._trials += self._steps(
                replace(setting, value=part_like(old, setting.value), floor=False), old, True
            )

    def _may_need_a_stop(self, parameter: Parameter) -> bool:
        """Most settings of resource and transducer blocks need OOS, and few files say so."""
        is_own = parameter.offset > _LAST_UNIVERSAL and parameter.name != "WRITE_LOCK"
        return is_own and not (
            self.block.type.is_function_block
            or parameter.dynamic
            or parameter.calibration
            or parameter.is_command
        )

    def _keep_old(self, setting: Setting, old: Value) -> None:
        kept = part_like(old, setting.value)
        self.plan.old_values.setdefault(self.block.slot, {})[setting.parameter.name] = kept

    def _check_jumper(self, where: str) -> None:
        device = self.block.device
        if device.blocks["RB"].read_int("BLOCK_ERR") & BlockError.SIMULATION:
            self.plan.notices.append(f"{where} is made active: the block will not see the process.")
        else:
            self.plan.refusals.append(
                f"{where} is to be active, but {device.name} does not allow simulation. "
                "Remove the setting, or set the device's simulate jumper."
            )

    def _steps(self, setting: Setting, old: Value, always: bool = False) -> Iterator[Step]:
        parameter, new = setting.parameter, setting.over(old)
        phase = Phase.PARAMETERS
        if parameter.name == "WRITE_LOCK":
            phase = Phase.LOCK if new == WriteLock.LOCKED else Phase.UNLOCK
        given = part_like(new, setting.value)
        index = self.block.index + parameter.offset
        for piece in pieces(f"{self.goal.name}.{parameter.name}", parameter, old, given, always):
            place = (Vfd.FUNCTION_BLOCKS, index, piece.data, piece.sub_index)
            tolerates = FAILED_CHECKS if self.goal.restores and not any(piece.data) else ()
            yield Step(
                phase, piece.words, *place, self.block.slot, partial(_agrees, parameter, piece), tolerates
            )

    def _differences(self, parameter: Parameter, held: Value, wanted: Value) -> Iterator[Difference]:
        name = self.goal.name
        parts = [(parameter.name, parameter, held, wanted)]
        if isinstance(held, dict):
            parts = [
                (f"{parameter.name}.{m.name}", m, held[m.name], as_members(wanted)[m.name])
                for m in members_of(parameter)
            ]
        for path, part, old, new in parts:
            if not same(part, old, new):
                yield Difference(f"{name}.{path}", to_plain(part, new), to_plain(part, old), name, path)

    def _edit(self, mode_setting: Setting | None, in_new_device: bool) -> BlockEdit:
        goal, block = self.goal, self.block
        edit = BlockEdit(
            block, goal.name, self.values, self.needed, is_new=goal.is_new, predecessor=goal.predecessor
        )
        edit.read = {"ST_REV": self.revision, "MODE_BLK": self.held_modes}
        permitted = Modes.of(
            mode_setting.over(self.held_modes) if mode_setting else self.held_modes
        ).permitted
        final, wanted = self.target, goal.settings.target
        has_start = not block.type.is_function_block or block.slot in self.plan.goal.tables.scheduled_slots()
        if goal.retires or (self.entry and self.entry.ran and not has_start):
            final = Mode.OOS
        elif reason := self._start_reason(in_new_device):
            final, edit.given = final if wanted is None else wanted, self._operating_values()
            edit.starts = reason if final != self.target or edit.given or goal.is_new else ""
        elif leading(final) is Mode.OOS and wanted is not None and leading(wanted) is not Mode.OOS:
            self.plan.left_stopped.append(goal.name)
            self.plan.notices.append(
                f"{goal.name} stays out of service, as someone has left it. "
                f"To start it, download this block by its name (--block {goal.name})."
            )
        if int(final) & ~int(permitted) & int(block.type.modes if self.resumes else self.modes.permitted):
            is_stopped = bool(self.resumes or stop_mode(block.type, self.needed, self.target, permitted))
            final = self._instead_of(int(final), int(permitted), is_stopped)
        edit.final = int(final) if final != self.target or edit.starts else None
        self._note_if_not_normal(final, mode_setting)
        return edit

    def _start_reason(self, in_new_device: bool) -> str:
        if self.resumes:
            return ""
        if self.goal.is_new:
            return "new in its loop"
        if leading(self.target) is not Mode.OOS:
            return ""
        if self.entry:
            return "left by a download that was cut short"
        if self.goal.is_named:
            return "named in the scope"
        return (
            "as shipped"
            if (self.is_as_shipped if self.block.type.is_function_block else in_new_device)
            else ""
        )

    def _operating_values(self) -> dict[str, Value]:
        values = {}
        for name, setting in self.goal.settings.operating.items():
            old = self.block.read(name)
            if self.block.may_write(setting.parameter) and not same(
                setting.parameter, old, setting.over(old)
            ):
                values[name] = setting.value
                self._keep_old(setting, old)
        return values

    def _instead_of(self, target: int, permitted: int, is_stopped: bool) -> int:
        name, lost = self.goal.name, mode_text(target & ~permitted)
        if not is_stopped:
            self.plan.refusals.append(
                f"{name} runs in {lost}, which the project does not permit. Change its mode first."
            )
            return target
        instead = target & permitted or int(Mode.Man & permitted or Mode.OOS)
        self.plan.notices.append(f"{name} can no longer run in {lost}, and is left in {mode_text(instead)}.")
        return instead

    def _note_if_not_normal(self, target: int, mode_setting: Setting | None) -> None:
        normal = as_int(as_members(mode_setting.value).get("NORMAL", 0)) if mode_setting else 0
        if normal and normal != self.modes.normal and leading(target) not in (normal, Mode.OOS):
            self.plan.notices.append(
                f"{self.goal.name} stays in {leading(target).name}, as the operator has it. "
                f"Its normal mode is now {mode_text(normal)}."
            )
