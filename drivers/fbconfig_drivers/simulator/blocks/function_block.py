"""A block that runs when the schedule says, with inputs and outputs."""

import math
from typing import TYPE_CHECKING, Literal

from fbconfig.library.model import BlockType, Role
from fbconfig.protocol.datatypes import TICKS_PER_MS, Value, as_members
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.bits import OOS, Error, OnStatus
from fbconfig_drivers.simulator.blocks.block import Block
from fbconfig_drivers.simulator.clock.timeline import TICKS_PER_SECOND
from fbconfig_drivers.simulator.traits import Trait

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.connections import LocalWire, Publisher, Subscriber
    from fbconfig_drivers.simulator.device.device import SimulatedDevice
    from fbconfig_drivers.simulator.device.trends import Trend

SIMULATION_OFF, SIMULATION_ON = 1, 2


class FunctionBlock(Block):
    SIMULATE: Literal["SIMULATE", "SIMULATE_D"] | None = None
    """The name of its simulation record, if it has one."""

    def __init__(self, device: "SimulatedDevice", block_type: BlockType, standard: BlockType) -> None:
        signals = [
            parameter
            for parameter in (*standard.parameters, *block_type.parameters)
            if parameter.data_type in (VALUE_FLOAT, VALUE_DISCRETE)
        ]
        self.inputs = {parameter.name for parameter in signals if parameter.role is Role.INPUT}
        self.outputs = {parameter.name for parameter in signals if parameter.role is Role.OUTPUT}
        self.execution_time = round(block_type.execution_ms * TICKS_PER_MS)
        self.period = 0
        """The time between its starts."""
        self.entered_period: int | None = None
        """The PERIOD_OF_EXECUTION that a host has written."""
        self.seconds = 0.0
        """The time step of its algorithm."""
        self.trends: list[Trend] = []
        self.linked: set[str] = set()
        """The inputs that a link object feeds."""
        self._inlets: list[Subscriber | LocalWire] = []
        self._outlets: list[Publisher] = []
        self._setup_errors: int | None = None
        super().__init__(device, block_type, standard)

    def start(self) -> None:
        super().start()
        for name in self.inputs:
            if name in self.linked or status.is_bad(self.signals[name]["STATUS"]):
                self.signals[name]["STATUS"] = status.NOT_CONNECTED
        if self.SIMULATE:
            self.values[self.SIMULATE]["ENABLE_DISABLE"] = SIMULATION_OFF
        self.recheck()
        self.stop()

    def set_period(self, period: int) -> None:
        self.period = period
        self.seconds = (self.stated_period or period) / TICKS_PER_SECOND

    @property
    def stated_period(self) -> int:
        """Return PERIOD_OF_EXECUTION. In a kind device it follows the schedule until a host writes it."""
        if self.entered_period is not None:
            return self.entered_period
        return 0 if self.device.traits & {Trait.ZERO_PERIODS, Trait.FIXED_PERIODS} else self.period

    def enter_period(self, period: int) -> None:
        if Trait.FIXED_PERIODS in self.device.traits:
            raise DeviceError.of(Refusal.NEVER_WRITABLE)
        self.device.resource.require_unlocked()
        self.entered_period = period
        self.set_period(self.period)

    def _lacks_schedule(self) -> bool:
        """A period of 0 stops it. An outdated schedule only keeps it from starting."""
        if self.actual == OOS and self.index in self.device.scheduler.outdated:
            return True
        return not self.stated_period and Trait.FIXED_PERIODS not in self.device.traits

    def restart(self, defaults: bool) -> None:
        if defaults:
            self.entered_period = None
            self.set_period(self.period)
        super().restart(defaults)

    def connect(self, inlets: "list[Subscriber | LocalWire]", outlets: "list[Publisher]") -> None:
        linked = {inlet.port.name for inlet in inlets}
        for name in self.linked - linked:
            self.signals[name]["STATUS"] = status.NOT_CONNECTED
        self.linked, self._inlets, self._outlets = linked, inlets, outlets
        self.recheck()

    def recheck(self) -> None:
        """Have the set-up checked again, because something that it depends on has changed."""
        self._setup_errors = None

    def execute(self, now: int, ready: int) -> None:
        """Execute the block once. Its publishers have the results from the time `ready`."""
        for inlet in self._inlets:
            inlet.snap(now)
        if self._setup_errors is None:
            self._setup_errors = self.setup_errors()
        errors, target = self._setup_errors, self.permitted(self.target)
        if self._lacks_schedule():
            errors |= Error.CONFIGURATION
        if errors or target == OOS or self.device.resource.actual == OOS:
            self.stop()
            errors |= Error.OUT_OF_SERVICE
        else:
            errors = self.run(target)
            if self.update_event.due:
                self.update_event.report()
        if self.device.connections.not_open and self.device.connections.has_broken_link(self):
            errors |= Error.LINK
        if errors or self.values["BLOCK_ERR"]:
            self.set_errors(errors)
        for outlet in self._outlets:
            outlet.offer(now, ready)
        for trend in self.trends:
            trend.sample(self, now)

    def setup_errors(self) -> int:
        """Return the set-up's bits of BLOCK_ERR. This is called before the first execution after a change."""
        return 0 if self.is_configured() else Error.CONFIGURATION

    def is_configured(self) -> bool:
        return bool(self.values["ALERT_KEY"] or not self.device.dialect.needs_alert_key)

    def run(self, target: int) -> int:
        """Set the actual mode and the outputs, and give BLOCK_ERR. The target is permitted, and not OOS."""
        raise NotImplementedError

    def stop(self) -> None:
        self.set_actual(OOS)
        for name in self.outputs:
            self.signals[name]["STATUS"] = status.OUT_OF_SERVICE

    def manual_status(self) -> int:
        uncertain = self.values.get("STATUS_OPTS", 0) & OnStatus.UNCERTAIN_IN_MAN
        return (status.SUBSTITUTE if uncertain else status.GOOD) | status.CONSTANT

    def simulated(self, state: int, value: float) -> tuple[int, float, int]:
        """Return the transducer's status and value, or what SIMULATE puts in their place; then BLOCK_ERR."""
        if not self.SIMULATE:
            return state, value, 0
        record = self.values[self.SIMULATE]
        record["TRANSDUCER_STATUS"], record["TRANSDUCER_VALUE"] = state, value
        if record["ENABLE_DISABLE"] == SIMULATION_ON:
            if self.device.resource.allows_simulation:
                return record["SIMULATE_STATUS"], record["SIMULATE_VALUE"], Error.SIMULATION
            record["ENABLE_DISABLE"] = SIMULATION_OFF
        return state, value, 0

    def check(self, name: str, value: Value) -> None:
        if name in self.linked:
            raise DeviceError.of(Refusal.CONSTRAINT_CONFLICT, "input is linked")
        if name == self.SIMULATE and as_members(value)["ENABLE_DISABLE"] == SIMULATION_ON:
            self.device.resource.require_simulation()

    def written(self, name: str, old: Value) -> None:
        if name == "MODE_BLK" and self.target == OOS:
            self.stop()
            self.values["BLOCK_ERR"] |= Error.OUT_OF_SERVICE * (not self.period)


class UnmodelledBlock(FunctionBlock):
    """A kind without an algorithm. It stays out of service with the error Other, and gives no numbers."""

    def start(self) -> None:
        super().start()
        self.values["BLOCK_ERR"] |= Error.OTHER
        for parameter in self.type.parameters:
            if parameter.data_type == VALUE_FLOAT and (
                parameter.name in self.outputs or not parameter.writable
            ):
                self.signals[parameter.name].update({"STATUS": status.OUT_OF_SERVICE, "VALUE": math.nan})

    def setup_errors(self) -> int:
        return Error.OTHER
