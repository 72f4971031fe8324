"""What a block is given: the project's settings, and those that have only one sensible value."""

from collections.abc import Mapping
from dataclasses import dataclass

from fbconfig.design.block_rules.settings import USUAL_CHOICES
from fbconfig.library.model import Parameter, Role
from fbconfig.library.values.values import merge
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment
from fbconfig.protocol.datatypes import Kind, Mode, Record, Simple, Value, as_int, as_members
from fbconfig.protocol.standard import REPORTED_PRIORITY, Feature

_ONE_SENSIBLE_VALUE = {"ALERT_KEY": 1, **USUAL_CHOICES}
_CASCADE_INPUTS = {"CAS_IN", "CAS_IN_D"}
ALWAYS_PERMITTED = Mode.Man | Mode.OOS


@dataclass(frozen=True)
class Setting:
    parameter: Parameter
    value: Value
    """Of a record, only the members to set."""
    implied: bool = False
    floor: bool = False
    """A device may hold more: further bits of a bit string, or any number but 0."""

    def over(self, held: Value) -> Value:
        """Return the whole value that the parameter should have, where it has `held` now."""
        if not self.floor:
            return merge(held, self.value)
        if isinstance(self.parameter.data_type, Record):
            members, floors = as_members(held), as_members(self.value)
            return {**members, **{n: as_int(members[n]) | as_int(bits) for n, bits in floors.items()}}
        data_type = self.parameter.data_type
        is_bits = isinstance(data_type, Simple) and data_type.kind is Kind.BIT_STRING
        return as_int(held) | as_int(self.value) if is_bits else held or self.value


@dataclass(frozen=True)
class BlockSettings:
    configuration: Mapping[str, Setting]
    """What a download keeps as the project says."""
    operating: Mapping[str, Setting]
    """Setpoints and outputs: written when the block is put in service, and the operator's after that."""
    target: Mode | None
    """The mode in which it is put in service."""


def is_operating(parameter: Parameter) -> bool:
    return parameter.name in ("SP", "SP_D") or parameter.role is Role.OUTPUT


def block_settings(resolved: ResolvedSegment, block: ResolvedBlock) -> BlockSettings:
    in_loop = block.name in resolved.loop_of and block.type.is_function_block
    wired = {link.target.parameter for link in resolved.all_links if link.target.block == block.name}
    by_name = block.type.by_name
    settings = {
        name: Setting(by_name[name], value) for name, value in block.settings.items() if name not in wired
    }
    modes = {name: as_int(bits) for name, bits in as_members(block.settings.get("MODE_BLK", {})).items()}
    implied = in_loop and "PERMITTED" not in modes
    if in_loop:
        for name in _ONE_SENSIBLE_VALUE.keys() & by_name.keys() - settings.keys():
            settings[name] = Setting(by_name[name], _ONE_SENSIBLE_VALUE[name], implied=True)
        modes = _loop_modes(block, modes, bool(wired & _CASCADE_INPUTS))
    if "PERMITTED" in modes:
        modes["PERMITTED"] |= ALWAYS_PERMITTED & block.type.modes
    target = modes.pop("TARGET", None)
    settings.pop("MODE_BLK", None)
    if modes:
        settings["MODE_BLK"] = Setting(by_name["MODE_BLK"], modes, implied)
    if not block.type.is_function_block and _device_has_loops(resolved, block):
        target = Mode.Auto if target is None else target
        permitted = {"PERMITTED": int(target | Mode.OOS)}
        settings.setdefault("MODE_BLK", Setting(by_name["MODE_BLK"], permitted, implied=True, floor=True))
    if block.type.kind == "RB" and sends_reports(resolved, block.device.tag):
        settings = _reporting(block) | settings
    ordered = sorted(settings.items(), key=lambda item: item[1].parameter.offset)
    return BlockSettings(
        {name: setting for name, setting in ordered if not is_operating(setting.parameter)},
        {name: setting for name, setting in ordered if is_operating(setting.parameter)},
        None if target is None else Mode(target),
    )


def effective_settings(resolved: ResolvedSegment, block: ResolvedBlock) -> dict[str, Value]:
    """Return the project's settings with the implied ones. Records hold only the members that are set."""
    settings = block_settings(resolved, block)
    values = {
        name: setting.over(block.whole_value(name)) if setting.floor else setting.value
        for name, setting in (*settings.configuration.items(), *settings.operating.items())
    }
    if settings.target is not None:
        values["MODE_BLK"] = {**as_members(values.get("MODE_BLK", {})), "TARGET": int(settings.target)}
    return values


def _loop_modes(block: ResolvedBlock, given: dict[str, int], cascaded: bool) -> dict[str, int]:
    has = block.type.modes
    normal = next((mode for mode in (Mode.Auto, Mode.Man) if mode in has), Mode.OOS)
    # A Cas target carries the Auto bit too: the mode to fall back on when the cascade opens.
    target = normal | Mode.Cas if cascaded and Mode.Cas in has else normal
    normal = Mode.Cas if Mode.Cas in target else normal
    permitted = target | given.get("TARGET", 0) | given.get("NORMAL", 0)
    if "PERMITTED" in given and normal & given["PERMITTED"]:
        target &= given["PERMITTED"]
    return {"TARGET": int(target), "PERMITTED": int(permitted), "NORMAL": int(normal)} | given


def _blocks_of(resolved: ResolvedSegment, tag: str) -> list[ResolvedBlock]:
    return [block for found in resolved.devices if found.device.tag == tag for block in found.blocks.values()]


def _device_has_loops(resolved: ResolvedSegment, block: ResolvedBlock) -> bool:
    return any(other.name in resolved.loop_of for other in _blocks_of(resolved, block.device.tag))


def sends_alerts(resolved: ResolvedSegment, device_tag: str) -> bool:
    """Tell whether the project gives an alarm of this device a priority at which it is reported."""
    return any(
        name.endswith("_PRI") and isinstance(value, int) and value >= REPORTED_PRIORITY
        for block in _blocks_of(resolved, device_tag)
        for name, value in block.settings.items()
    )


def sends_reports(resolved: ResolvedSegment, device_tag: str) -> bool:
    trended = (resolved.blocks.get(t.port.block) for loop in resolved.segment.loops for t in loop.trends)
    return sends_alerts(resolved, device_tag) or any(b and b.device.tag == device_tag for b in trended)


def _reporting(resource: ResolvedBlock) -> dict[str, Setting]:
    """Nothing where the device's files say that it cannot report: the checks tell the user."""
    features = resource.value("FEATURES")
    if isinstance(features, int) and features and not features & Feature.REPORTS:
        return {}
    wanted = {"FEATURE_SEL": Feature.REPORTS, "LIM_NOTIFY": resource.value("MAX_NOTIFY") or 1}
    by_name = resource.type.by_name
    return {n: Setting(by_name[n], v, implied=True, floor=True) for n, v in wanted.items() if n in by_name}
