"""The resource block: write lock, restarts, the fault state order and the device's health."""

from typing import TYPE_CHECKING

from fbconfig.library.model import BlockType
from fbconfig.protocol.alerts import AlertType
from fbconfig.protocol.datatypes import Value, as_int, as_members
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator.blocks.alarms import DISCRETE_ALARM_BIT, Alarm
from fbconfig_drivers.simulator.blocks.bits import AUTO, OOS, Error, Feature
from fbconfig_drivers.simulator.blocks.block import Block
from fbconfig_drivers.simulator.blocks.field_diagnostics import FieldDiagnostics
from fbconfig_drivers.simulator.blocks.function_block import SIMULATION_ON
from fbconfig_drivers.simulator.device.faults import Fault

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice

UNLOCKED, LOCKED = 1, 2
RUN, RESTART_RESOURCE, RESTART_DEFAULTS, RESTART_PROCESSOR = 1, 2, 3, 4
_ONLINE, _STANDBY = 4, 5
_IDLE, _ORDERED = 1, 2
"""Of FAULT_STATE, SET_FSTATE and CLR_FSTATE alike."""
_WRITE_LOCK_OFFSET = 34
_REMOTE_JUMPER = "REMOTE LOOP TEST SWITCH"
_USUAL_FEATURES = Feature.REPORTS | Feature.FAULT_STATE | Feature.SOFT_LOCK
_USUAL_NOTIFY = 3
_SOFTWARE = ("SOFT_REV", "SOFTWARE_REV", "SOFTDWN_COUNT", "SOFTDWN_ACT_AREA")
"""They tell of the firmware, so no restart changes them."""
_ERRORS = {Fault.MEMORY_FAILURE: Error.STATIC_DATA_LOST, Fault.MAINTENANCE_DUE: Error.MAINTENANCE_SOON}


class ResourceBlock(Block):
    def __init__(self, device: "SimulatedDevice", block_type: BlockType, standard: BlockType) -> None:
        self._jumper_locked = False
        super().__init__(device, block_type, standard)
        self._complete_defaults()
        self.diagnostics = FieldDiagnostics(self) if FieldDiagnostics.fits(self) else None

    def _complete_defaults(self) -> None:
        """What the device's files leave open."""
        values, kind = self.values, self.device.type
        values.update({"MANUFAC_ID": kind.manufacturer, "DEV_TYPE": kind.device_type})
        values.update({"DEV_REV": kind.device_revision, "DD_REV": kind.dd_revision})
        values["FEATURES"] = values["FEATURES"] or _USUAL_FEATURES
        values["FEATURE_SEL"] = (values["FEATURE_SEL"] or _USUAL_FEATURES) & values["FEATURES"]
        values["MAX_NOTIFY"] = values["MAX_NOTIFY"] or _USUAL_NOTIFY
        values["LIM_NOTIFY"] = min(values["LIM_NOTIFY"] or _USUAL_NOTIFY, values["MAX_NOTIFY"])
        values["WRITE_LOCK"] = values["WRITE_LOCK"] or UNLOCKED
        values["FAULT_STATE"] = values["FAULT_STATE"] or _IDLE

    def start(self) -> None:
        super().start()
        self.values.update({"RESTART": RUN, "SET_FSTATE": _IDLE, "CLR_FSTATE": _IDLE})
        if "SIM_ENABLE_MSG" in self.values:
            self.values["SIM_ENABLE_MSG"] = self.values["SIM_ENABLE_MSG"][:0]

    def restart(self, defaults: bool) -> None:
        software = {name: value for name, value in self.raw.items() if name in _SOFTWARE}
        super().restart(defaults)
        if defaults:
            self._complete_defaults()
            self.raw.update(software)

    def make_alarms(self) -> list[Alarm]:
        lock = Alarm(
            self, "WRITE_ALM", DISCRETE_ALARM_BIT, AlertType.WRITE_LOCK, "WRITE_PRI", _WRITE_LOCK_OFFSET
        )
        return [*super().make_alarms(), lock, *(self.diagnostics.alarms if self.diagnostics else ())]

    @property
    def reports(self) -> bool:
        return bool(self.values["FEATURE_SEL"] & Feature.REPORTS)

    @property
    def has_fault_state(self) -> bool:
        return bool(self.values["FEATURE_SEL"] & Feature.FAULT_STATE)

    @property
    def orders_fault_state(self) -> bool:
        return bool(self.values["FAULT_STATE"] == _ORDERED)

    @property
    def allows_simulation(self) -> bool:
        """Tell whether simulation is allowed: by the jumper, or on an EJA by the words that stand for it."""
        message = self.values.get("SIM_ENABLE_MSG", "")
        text = message.decode("latin-1") if isinstance(message, bytes) else message
        return self.device.simulate_jumper or bool(text.strip(" \0") == _REMOTE_JUMPER)

    def require_simulation(self) -> None:
        if not self.allows_simulation:
            raise DeviceError.of(Refusal.CONSTRAINT_CONFLICT, "simulate jumper")

    def require_unlocked(self) -> None:
        self._follow_jumper()
        if self.values["WRITE_LOCK"] == LOCKED:
            raise DeviceError.of(Refusal.WRITE_PROHIBITED)

    def _follow_jumper(self) -> None:
        if self.device.write_jumper or self._jumper_locked:
            self._jumper_locked = self.device.write_jumper
            self.values["WRITE_LOCK"] = LOCKED if self._jumper_locked else UNLOCKED
            self.alarms["WRITE_ALM"].set(not self._jumper_locked, 0, self.values["WRITE_LOCK"])

    def follow_target(self) -> None:
        stopped = self.permitted(self.target) == OOS or self.device.suspended
        self.set_actual(OOS if stopped else AUTO)
        self.values["RS_STATE"] = _STANDBY if stopped else _ONLINE

    def refresh(self) -> None:
        self._follow_jumper()
        errors = sum(error for fault, error in _ERRORS.items() if fault in self.device.faults)
        errors |= Error.OUT_OF_SERVICE * (self.actual == OOS) | Error.SIMULATION * self.allows_simulation
        self.set_errors(errors | Error.FAULT_STATE * self.orders_fault_state)
        if self.diagnostics:
            self.diagnostics.refresh()
        if self.update_event.due and self.actual != OOS:
            self.update_event.report()

    def before_read(self) -> None:
        self.device.refresh()

    def check(self, name: str, value: Value) -> None:
        values = self.values
        if name == "WRITE_LOCK" and self.device.write_jumper:
            raise DeviceError.of(Refusal.WRITE_PROHIBITED, "by jumper")
        if name == "WRITE_LOCK" and value == LOCKED and not values["FEATURE_SEL"] & Feature.SOFT_LOCK:
            raise DeviceError.of(Refusal.CONSTRAINT_CONFLICT, "see FEATURE_SEL")
        if name == "FEATURE_SEL" and as_int(value) & ~values["FEATURES"]:
            raise DeviceError.of(Refusal.PARAMETER_CHECK, "not in FEATURES")
        if name == "LIM_NOTIFY" and as_int(value) > values["MAX_NOTIFY"]:
            raise DeviceError.of(Refusal.EXCEEDS_LIMIT, "MAX_NOTIFY")
        if name == "FD_SIMULATE" and as_members(value)["ENABLE_DISABLE"] == SIMULATION_ON:
            self.require_simulation()

    def written(self, name: str, old: Value) -> None:
        values, value = self.values, self.raw[name]
        if name == "RESTART":
            values["RESTART"] = RUN
            if value == RESTART_PROCESSOR:
                self.device.restart()
            elif value in (RESTART_RESOURCE, RESTART_DEFAULTS):
                self.device.restart_blocks(defaults=value == RESTART_DEFAULTS)
        elif name in ("SET_FSTATE", "CLR_FSTATE"):
            self.raw[name] = _IDLE
            if value == _ORDERED and self.has_fault_state:
                values["FAULT_STATE"] = _ORDERED if name == "SET_FSTATE" else _IDLE
        elif name == "WRITE_LOCK" and value != old:
            self.alarms["WRITE_ALM"].set(old == LOCKED, 0, as_int(value))
