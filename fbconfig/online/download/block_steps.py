"""The steps that give one block its tag and parameters, and what must happen to its mode for them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from fbconfig.design.compiler.implied import Setting
from fbconfig.library.model import Parameter
from fbconfig.library.values.values import members_of, to_plain
from fbconfig.online.download.journal import Unfinished
from fbconfig.online.download.model import BlockGoal, DevicePlan, Difference, Phase, Service, Step
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import Piece, part_like, pieces, same
from fbconfig.online.live.modes import stop_mode
from fbconfig.online.live.settings import operators_names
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


def _rank(parameter: Parameter) -> int:
    """Channel, then units and scales, then limits, then values: a device checks each against the former."""
    name = parameter.name
    if name == "CHANNEL":
        return 0
    if parameter.is_unit or any(member.is_unit for member in parameter.members):
        return 1
    return _FIRST_OF_THE_REST + ("_LIM" not in name)


def _essence(parameter: Parameter, piece: Piece, data: bytes) -> bytes:
    """Without what a device may spell its own way, such as a text's padding."""
    part = members_of(parameter)[piece.sub_index - 1] if piece.sub_index else parameter
    return encode(part.data_type, decode(part.data_type, data))


class BlockPlanner:
    def __init__(
        self, plan: DevicePlan, goal: BlockGoal, calibration: bool, unfinished: Unfinished | None
    ) -> None:
        self.plan, self.goal, self.block = plan, goal, goal.block
        self.calibration = calibration
        self.held_modes = self.block.read("MODE_BLK")
        self.modes = Modes.of(self.held_modes)
        self.unfinished = unfinished if unfinished and unfinished.stop == self.modes.target else None
        self.needed: Mode | None = None

    def add(self, rewired: bool) -> None:
        """Add this block's steps, differences and service to the device's plan."""
        goal = self.goal
        if rewired or goal.is_new or goal.retires or goal.loses_input:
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
        service = self._service(next((s for s in settings if s.parameter.name == "MODE_BLK"), None))
        if service.mode_writes or service.values:
            self.plan.services.append(service)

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
        self.plan.steps.append(Step(phase, words, *place, self.block.slot, partial(decode, TAG), not tag))

    def _allowed(self) -> Iterator[Setting]:
        for name, setting in self.goal.settings.configuration.items():
            where = f"{self.goal.name}.{name}"
            if name not in self.block.type.by_name:
                self.plan.refusals.append(f"{where} is in the device's files, but not in the device.")
            elif setting.parameter.calibration and not self.calibration:
                self.plan.notices.append(f"{where} is calibration, which is written only on request.")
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
        if setting.parameter.name != "MODE_BLK" or not setting.implied or self.goal.is_new:
            return setting
        target = self.unfinished.target if self.unfinished else self.modes.target
        given = as_members(setting.value)
        permitted = as_int(given["PERMITTED"]) | int(target & _WORKS_WITHOUT_WIRES & self.modes.permitted)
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
        if (
            parameter.member("ENABLE_DISABLE")
            and as_members(setting.value).get("ENABLE_DISABLE") == Simulation.ON
        ):
            self._check_jumper(f"{self.goal.name}.{parameter.name}")
        if parameter.write_mode and self.needed is not Mode.OOS:
            self.needed = parameter.write_mode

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
            unsets = self.goal.restores and not any(piece.data)
            yield Step(
                phase, piece.words, *place, self.block.slot, partial(_essence, parameter, piece), unsets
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

    def _service(self, mode_setting: Setting | None) -> Service:
        goal, found = self.goal, int(self.modes.target)
        permitted = (
            Modes.of(mode_setting.over(self.held_modes)).permitted if mode_setting else self.modes.permitted
        )
        stop = stop_mode(self.block.type, self.needed, found, self.modes.permitted & permitted)
        service = Service(goal, found, stop)
        final, wanted = found, goal.settings.target
        if goal.retires:
            final = Mode.OOS
        elif self.unfinished:
            final, service.values = self.unfinished.target, self.unfinished.values
            service.reason = "as before the download that was cut short"
        elif goal.is_new or leading(found) is Mode.OOS:
            final = found if wanted is None else wanted
            service.values, service.resumes = self._operating_values(), False
            service.reason = "new in its loop" if goal.is_new else "found out of service"
        if final & ~permitted & self.modes.permitted:
            final = self._instead_of(final, permitted, bool(stop or self.unfinished))
        if final != (stop or found):
            service.final = int(final)
        self._note_if_not_normal(final, mode_setting)
        if service.resumes and "SP" in operators_names(self.block, final):
            self._check_setpoint(final, service.values.get("SP"))
        return service

    def _check_setpoint(self, target: int, before_cut: Value | None) -> None:
        """A device moves its setpoint into new limits, and the process follows."""
        changed, name = self.plan.old_values.get(self.block.slot, {}), self.goal.name
        if not changed.keys() & {"SP_HI_LIM", "SP_LO_LIM", "PV_SCALE"}:
            return
        setpoint = as_float(as_members(before_cut or self.block.read("SP"))["VALUE"])
        given = {key: setting.value for key, setting in self.goal.settings.configuration.items()}
        if (
            not as_float(given.get("SP_LO_LIM", -math.inf))
            <= setpoint
            <= as_float(given.get("SP_HI_LIM", math.inf))
        ):
            beyond = f"{name} has the setpoint {setpoint:g}, which is beyond its new limits."
            if leading(target) is Mode.Auto and not before_cut:
                self.plan.refusals.append(
                    f"{beyond} Move the setpoint first, or set {name} to OOS so that it starts anew."
                )
            else:
                self.plan.notices.append(f"{beyond} The device may move it.")
        elif any(
            old != as_members(given["PV_SCALE"])[m]
            for m, old in as_members(changed.get("PV_SCALE", {})).items()
            if m != "DECIMAL"
        ):
            self.plan.notices.append(
                f"{name} keeps the setpoint {setpoint:g}, which is then in its new scale."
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
