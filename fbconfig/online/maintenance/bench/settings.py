"""The least settings with which an input or output block leaves out of service."""

from collections.abc import Iterator

from fbconfig.design.block_rules import settings as rules
from fbconfig.errors import InputError, RefusedError
from fbconfig.library.model import Channel
from fbconfig.library.values.scale import Scale
from fbconfig.online.change.meaning import setpoint_for
from fbconfig.online.change.picture import State
from fbconfig.online.change.records import rounded
from fbconfig.online.change.setups import Setting
from fbconfig.online.live.block import LiveBlock, part_like
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.records import leading
from fbconfig.protocol.standard import NOT_SET, Feature, Linearization


class Needs:
    """What a function block lacks. Nothing that has a usable value is touched."""

    def __init__(self, block: LiveBlock, mode: Mode, channel: int | None) -> None:
        self.block, self._state = block, State(block, block.name, {})
        self.settings: list[Setting] = []
        self.warnings: list[str] = []
        self._channels = block.device.type.channels if block.device.type else {}
        self._set("CHANNEL", self._channel(channel))
        self.channel = self._channels.get(self._state.integer("CHANNEL"))
        if block.type.kind == "AI":
            self._fit_scales()
        for name in rules.unset_choices(self._state):
            self._set(name, self._linearization() if name == "L_TYPE" else rules.USUAL_CHOICES.get(name, 1))
        if self._state.get("ALERT_KEY") == 0 and block.device.quirks.needs_alert_key:
            self._set("ALERT_KEY", 1)
        self.settings += permit(block, mode)
        if block.type.is_output and mode is Mode.Auto:
            ending = "_D" * (block.type.kind == "DO")
            self._set(f"SP{ending}.VALUE", resting_setpoint(self._state))

    def _set(self, path: str, value: Value) -> None:
        name, old = path.partition(".")[0], self._state.get(path)
        if old is not None and part_like(old, value) != value:
            self.block.require_known(self.block.parameter(name))
            self.settings.append(Setting(self.block.slot, path, part_like(old, value), value))
            if name == path:
                self._state.values[name] = (
                    {**old, **value} if isinstance(old, dict) and isinstance(value, dict) else value
                )

    def _channel(self, given: int | None) -> int:
        block, held, taken = self.block, self._state.integer("CHANNEL"), self._driven_channels()
        known = self._channels or {
            n: Channel(n, text) for n, text in block.parameter("CHANNEL").choices.items() if n
        }
        if given is not None and (not 0 < given <= 0xFFFF or (known and given not in known)):
            choices = f" Choose from {rules.channels_text(known)}." if known else ""
            raise InputError(f"{block.device.name} has no channel {given}.{choices}")
        number = given or held
        if number == NOT_SET:
            number = next((n for n in sorted(known) or range(1, 256) if n not in taken), min(known or [1]))
            which = f"{number} ({known[number].label}) is taken" if known else f"{number} is assumed"
            source = "" if known else ", and its files name no channels"
            self.warnings.append(
                f"{block.name} has no CHANNEL{source}, so {which}. Name another if its manual says so."
            )
        if number in taken:
            raise RefusedError(f"{taken[number]} drives channel {number} already, so {block.name} must not.")
        return number

    def _driven_channels(self) -> dict[int, str]:
        blocks = self.block.device.blocks.values() if self.block.type.is_output else ()
        others = (b for b in blocks if b != self.block and b.type.is_output and "CHANNEL" in b.type.by_name)
        return {b.read_int("CHANNEL"): b.name for b in others if leading(b.target_mode()) is not Mode.OOS}

    def _fit_scales(self) -> None:
        """XD_SCALE must have its channel's unit. With the unit it gets the transducer's range, if any."""
        channel, state = self.channel, self._state
        source = self.block.device.blocks.get(channel.transducer) if channel else None
        origin = State(source, source.name, {}) if source else None
        unit = origin.integer(channel.unit_from) if origin and channel and channel.unit_from else 0
        if channel and (accepted := rules.wrong_channel_unit(state, channel, unit or None)):
            scale = (
                origin.scale(channel.unit_from.partition(".")[0])
                if origin and "." in channel.unit_from
                else None
            )
            scale = scale if scale and rules.has_span(scale) else Scale(0, 100, accepted[0])
            self._set("XD_SCALE", scale.as_setting())
        unequal = rules.unequal_direct_scales(state)
        if unequal and not self.block.device.quirks.allows_direct_with_unequal_scales:
            self._set("OUT_SCALE", unequal[0].as_setting())

    def _linearization(self) -> int:
        measured, given = self._state.scale("XD_SCALE"), self._state.scale("OUT_SCALE")
        if measured and given and not rules.is_same_scale(measured, given):
            self._set("OUT_SCALE", measured.as_setting())
        return int(Linearization.DIRECT)


def resting_setpoint(valve: State) -> float:
    """Return the setpoint at which an output block keeps its present output, as far as its limits allow."""
    if valve.kind == "DO":
        return setpoint_for(valve, valve.number("OUT_D.VALUE"))
    return within_limits(valve, setpoint_for(valve, valve.number("OUT.VALUE")))


def within_limits(valve: State, setpoint: float) -> float:
    """Return a setpoint that the block will take. It is rounded, because a device may round its scale."""
    setpoint = rounded(setpoint)
    low, high = valve.number("SP_LO_LIM"), valve.number("SP_HI_LIM")
    return high if setpoint > high else low if setpoint < low else setpoint


def permit(block: LiveBlock, mode: Mode) -> Iterator[Setting]:
    """Yield the setting that permits a mode, if the block lacks it."""
    if not mode & (permitted := block.read_modes().permitted):
        yield Setting(block.slot, "MODE_BLK.PERMITTED", int(permitted), int(permitted | mode))


def select_readback(resource: LiveBlock) -> Iterator[Setting]:
    """Yield the settings that turn output readback on, if it is off. A device may take that only in OOS."""
    state, stopped = State(resource, resource.name, {}), int(Mode.OOS)
    selected, target = state.integer("FEATURE_SEL"), state.target
    if state.integer("FEATURES") & ~selected & Feature.OUTPUT_READBACK:
        stops = [Setting(resource.slot, "MODE_BLK.TARGET", target, stopped)] * (target != stopped)
        yield from stops
        yield Setting(resource.slot, "FEATURE_SEL", selected, selected | Feature.OUTPUT_READBACK)
        yield from (Setting(each.slot, each.path, each.new, each.old) for each in stops)
