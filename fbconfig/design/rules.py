"""The design rules: limits of common practice that a project may override by name."""

import logging
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any

from fbconfig.errors import InputError
from fbconfig.project.model import Project
from fbconfig.suggest import nearest

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class RuleInfo:
    """What an editor shows of a rule, and the values that it takes."""

    group: str
    label: str
    unit: str
    low: float
    high: float
    whole: bool


def _rule(
    group: str, default: float, label: str, unit: str, low: float, high: float, whole: bool = False
) -> Any:
    return field(default=default, metadata={"info": RuleInfo(group, label, unit, low, high, whole)})


_link, _power, _cable = (partial(_rule, group) for group in ("Link", "Power", "Cable"))


@dataclass(frozen=True)
class Rules:
    free_bus_warning: float = _link(70, "Warn when the unscheduled bus time is below", "%", 0, 100)
    free_bus_error: float = _link(50, "Refuse when the unscheduled bus time is below", "%", 0, 100)
    devices_warning: int = _link(16, "Warn when a segment has more devices than", "", 1, 228, True)
    devices_error: int = _link(32, "Refuse when a segment has more devices than", "", 1, 228, True)
    stale_limit: int = _link(3, "Stale count limit of each subscriber", "", 0, 255, True)
    stale_limit_warning: int = _link(2, "Warn when a stale count limit is below", "", 0, 255, True)
    tag_length_warning: int = _link(16, "Warn when a tag is longer than", "characters", 1, 32, True)
    volts_warning: float = _power(11, "Warn when a device gets less than", "V", 0, 32)
    volts_error: float = _power(9, "Refuse when a device gets less than", "V", 0, 32)
    handheld_ma: float = _power(12, "Current of a handheld", "mA", 0, 1000)
    short_circuit_ma: float = _power(50, "Current into a shorted spur", "mA", 0, 1000)
    unknown_device_ma: float = _power(20, "Current of a device whose files give none", "mA", 0, 1000)
    cable_a_metres: float = _cable(1900, "Longest total of type A cable", "m", 1, 10000)
    cable_b_metres: float = _cable(1200, "Longest total of type B cable", "m", 1, 10000)
    cable_c_metres: float = _cable(400, "Longest total of type C cable", "m", 1, 10000)
    cable_d_metres: float = _cable(200, "Longest total of type D cable", "m", 1, 10000)
    cable_a_ohms: float = _cable(44, "Resistance of type A cable, out and back", "Ω/km", 1, 1000)
    cable_b_ohms: float = _cable(112, "Resistance of type B cable, out and back", "Ω/km", 1, 1000)
    cable_c_ohms: float = _cable(264, "Resistance of type C cable, out and back", "Ω/km", 1, 1000)
    cable_d_ohms: float = _cable(40, "Resistance of type D cable, out and back", "Ω/km", 1, 1000)
    spur_metres_12: float = _cable(120, "Longest spur with up to 12 devices", "m", 0, 1900)
    spur_metres_14: float = _cable(90, "Longest spur with 13 or 14 devices", "m", 0, 1900)
    spur_metres_18: float = _cable(60, "Longest spur with 15 to 18 devices", "m", 0, 1900)
    spur_metres_24: float = _cable(30, "Longest spur with 19 to 24 devices", "m", 0, 1900)
    spur_metres_32: float = _cable(1, "Longest spur with 25 devices or more", "m", 0, 1900)

    @classmethod
    def of(cls, project: Project) -> "Rules":
        """Return the defaults with the project's overrides.

        It raises InputError for one that is not acceptable.
        """
        checked: dict[str, Any] = {name: _checked(name, value) for name, value in project.rules.items()}
        return cls(**checked)

    @classmethod
    def acceptable(cls, project: Project) -> "Rules":
        """Do as `of` does, but pass over an override that is not acceptable. The checks report it."""
        checked: dict[str, Any] = {}
        for name, value in project.rules.items():
            try:
                checked[name] = _checked(name, value)
            except InputError as error:
                _log.info("The rule %s keeps its default: %s", name, error)
        return cls(**checked)

    def spur_metres(self, devices: int) -> float:
        steps = (
            (12, self.spur_metres_12),
            (14, self.spur_metres_14),
            (18, self.spur_metres_18),
            (24, self.spur_metres_24),
        )
        return next((metres for most, metres in steps if devices <= most), self.spur_metres_32)

    def cable_metres(self, cable_type: str) -> float:
        return min(self._of_cable(cable_type, "metres"))

    def ohms_per_km(self, cable_type: str) -> float:
        return max(self._of_cable(cable_type, "ohms"))

    def _of_cable(self, cable_type: str, figure: str) -> list[float]:
        """For an unknown type, which the checks report, those of every type."""
        types = [cable_type] if cable_type.upper() in CABLE_TYPES else CABLE_TYPES
        return [getattr(self, f"cable_{each.lower()}_{figure}") for each in types]


CABLE_TYPES = ("A", "B", "C", "D")
RULE_INFO: Mapping[str, RuleInfo] = {rule.name: rule.metadata["info"] for rule in fields(Rules)}


def _checked(name: str, value: float) -> float:
    info = RULE_INFO.get(name)
    if info is None:
        raise InputError(f"There is no design rule {name}.{nearest(name, RULE_INFO)}")
    is_number = isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
    if not is_number or not info.low <= value <= info.high or (info.whole and value != int(value)):
        kind = "a whole number" if info.whole else "a number"
        raise InputError(f"The design rule {name} takes {kind} from {info.low} to {info.high}, not {value}.")
    return int(value) if info.whole else value


def set_rule(project: Project, name: str, value: float | None) -> Project:
    """Override a rule; None or its default value takes the override away."""
    rules = {key: kept for key, kept in project.rules.items() if key != name}
    if value is not None and _checked(name, value) != getattr(Rules(), name):
        rules[name] = _checked(name, value)
    return replace(project, rules=rules)
