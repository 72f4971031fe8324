"""The analog and discrete output blocks, and their fault state."""

from fbconfig.protocol.datatypes import Value, as_float, as_members
from fbconfig_drivers.simulator.blocks import limits, status
from fbconfig_drivers.simulator.blocks.algorithms.cascade import CascadeBlock
from fbconfig_drivers.simulator.blocks.bits import AUTO, CAS, IMAN, LO, MAN, RCAS, Error, Io, OnStatus
from fbconfig_drivers.simulator.blocks.numbers import from_fraction, limited, ramped, to_fraction
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.plant.process import Span, Valve

_READBACK_TOLERANCE = 5.0
"""In percent of travel."""
_ON_OFF = Span(0, 1)


class OutputBlock(CascadeBlock):
    PV, OUT, READBACK, FSTATE_VAL = "PV", "OUT", "READBACK", "FSTATE_VAL"

    def start(self) -> None:
        super().start()
        self._failing_seconds = 0.0
        if self.values["IO_OPTS"] & Io.FAULT_VALUE_ON_RESTART:
            self.signals[self.SP]["VALUE"] = self.float_of(self.FSTATE_VAL)
            self.signals[self.OUT]["VALUE"] = self.to_output(self.float_of(self.FSTATE_VAL))

    def is_configured(self) -> bool:
        return super().is_configured() and self.device.channels.select(self.values["CHANNEL"])

    def to_output(self, setpoint: float) -> float:
        raise NotImplementedError

    def to_setpoint(self, output: float) -> float:
        raise NotImplementedError

    def to_travel(self, valve: Valve, output: float) -> float:
        """Return the valve's position in percent that an output asks for."""
        raise NotImplementedError

    def from_travel(self, valve: Valve) -> float:
        """Return the output that stands for the valve's position."""
        raise NotImplementedError

    def working_setpoint(self) -> tuple[float, int]:
        """Return SP after its limits, and the limit bits."""
        return self.signals[self.SP]["VALUE"], 0

    def run(self, target: int) -> int:
        values, options = self.values, self.values["IO_OPTS"]
        hardware = self.device.channels.output_status(values["CHANNEL"])
        mode = self.attainable(target)
        if status.is_bad(hardware):
            mode, self.inviting = IMAN, 0
        elif self._in_fault_state(target):
            mode = LO
        self.set_actual(mode)
        self._follow_master(target)
        setpoint, limit = self._set_output()
        errors = self._move_valve(hardware)
        if options & Io.TRACK_IN_MAN if mode == MAN else mode & (LO | IMAN) and options & Io.TRACK_IN_LO:
            self.signals[self.SP]["VALUE"] = self.signals[self.PV]["VALUE"]
        answer = self.signals[self.PV]["VALUE"] if options & Io.PV_FOR_BKCAL else setpoint
        self.answer_masters(answer, limit, status.FAULT_STATE_ACTIVE)
        if errors & Error.OUTPUT_FAILURE and values["STATUS_OPTS"] & OnStatus.PROPAGATE_BACKWARD:
            self.signals[self.BKCAL_OUT]["STATUS"] = status.DEVICE_FAILURE
            errors &= ~Error.OUTPUT_FAILURE
        return errors | (Error.LOCAL_OVERRIDE if mode == LO else 0)

    def _in_fault_state(self, target: int) -> bool:
        """The resource block orders it, or the master has failed or asked for it for FSTATE_TIME."""
        values, resource = self.values, self.device.resource
        state = (
            self.signals[self.RCAS_IN if target == RCAS else self.CAS_IN]["STATUS"] & status.WITHOUT_LIMITS
        )
        lost = target == CAS and status.is_bad(state) and state != status.NOT_CONNECTED
        failing = lost or (target & (CAS | RCAS) and state == status.INITIATE_FAULT_STATE)
        self._failing_seconds = self._failing_seconds + self.seconds if failing else 0.0
        overdue = failing and self._failing_seconds > values["FSTATE_TIME"]
        active = resource.has_fault_state and bool(overdue or resource.orders_fault_state)
        if active and values["IO_OPTS"] & Io.MAN_ON_FAULT_STATE:
            self.set_target(MAN)
        return active

    def _follow_master(self, target: int) -> None:
        retained = self.actual & (MAN | LO) and self.values["IO_OPTS"] & Io.TRACK_RETAINED
        setpoint = self.signals[self.SP]
        if (given := self.master_value(target if retained else self.actual)) is not None:
            setpoint["VALUE"] = given
        setpoint["STATUS"] = status.GOOD_CASCADE

    def _set_output(self) -> tuple[float, int]:
        values, output = self.values, self.signals[self.OUT]
        if self.actual & (AUTO | CAS | RCAS):
            setpoint, limit = self.working_setpoint()
            output["VALUE"], output["STATUS"] = self.to_output(setpoint), status.GOOD | limit
            return setpoint, limit
        if self.actual == LO and values["IO_OPTS"] & Io.FAULT_STATE_TO_VALUE:
            output["VALUE"] = self.to_output(self.float_of(self.FSTATE_VAL))
        output["STATUS"] = status.GOOD | status.CONSTANT
        return self.to_setpoint(output["VALUE"]), 0

    def _move_valve(self, hardware: int) -> int:
        """And read its position back. Gives BLOCK_ERR."""
        values = self.values
        valve = self.device.channels.valve(values["CHANNEL"], self.type.slot)
        output = self.signals[self.OUT]["VALUE"]
        wanted = min(max(self.to_travel(valve, output), 0), 100)
        if not status.is_bad(hardware) and Fault.STUCK_VALVE not in self.device.faults:
            valve.move(wanted)
        position = self.from_travel(valve)
        self.device.channels.show_output(values["CHANNEL"], output, position)
        state, position, errors = self.simulated(hardware, position)
        self.signals[self.READBACK].update({"STATUS": state, "VALUE": position})
        self.signals[self.PV].update({"STATUS": state, "VALUE": self.to_setpoint(position)})
        if status.is_bad(hardware):
            return errors | Error.OUTPUT_FAILURE
        return errors | (Error.READBACK if abs(wanted - valve.position) > _READBACK_TOLERANCE else 0)


class AnalogOutput(OutputBlock):
    SIMULATE = "SIMULATE"

    def is_configured(self) -> bool:
        return (
            super().is_configured()
            and limits.scales_are_usable(self, self.values["PV_SCALE"], self.values["XD_SCALE"])
            and self.values["SP_HI_LIM"] >= self.values["SP_LO_LIM"]
        )

    def check(self, name: str, value: Value) -> None:
        super().check(name, value)
        if name == "SP":
            limits.check_between(self, as_float(as_members(value)["VALUE"]), "SP")
        elif name == "OUT":
            limits.check_near_scale(as_float(as_members(value)["VALUE"]), self.values["XD_SCALE"])
        elif name in ("SP_HI_LIM", "SP_LO_LIM"):
            limits.check_near_scale(as_float(value), self.values["PV_SCALE"])

    def _directed(self, fraction: float) -> float:
        return 1 - fraction if self.values["IO_OPTS"] & Io.INCREASE_TO_CLOSE else fraction

    def to_output(self, setpoint: float) -> float:
        values = self.values
        return from_fraction(self._directed(to_fraction(setpoint, values["PV_SCALE"])), values["XD_SCALE"])

    def to_setpoint(self, output: float) -> float:
        values = self.values
        return from_fraction(self._directed(to_fraction(output, values["XD_SCALE"])), values["PV_SCALE"])

    def to_travel(self, valve: Valve, output: float) -> float:
        unit = int(self.values["XD_SCALE"]["UNITS_INDEX"])
        return valve.directed(self._signal(valve).percent_of(output, unit))

    def from_travel(self, valve: Valve) -> float:
        unit = int(self.values["XD_SCALE"]["UNITS_INDEX"])
        return self._signal(valve).at(valve.directed(valve.position), unit)

    def _signal(self, valve: Valve) -> Span:
        scale = self.values["XD_SCALE"]
        if valve.signal and valve.signal.unit == scale["UNITS_INDEX"]:
            return valve.signal
        signal = Span(scale["EU_0"], scale["EU_100"], int(scale["UNITS_INDEX"]))
        return valve.fit(signal, bool(self.values["IO_OPTS"] & Io.INCREASE_TO_CLOSE))

    def working_setpoint(self) -> tuple[float, int]:
        values = self.values
        wanted, limit = limited(values["SP"]["VALUE"], values["SP_LO_LIM"], values["SP_HI_LIM"])
        values["SP"]["VALUE"] = wanted
        reached = ramped(self.to_setpoint(values["OUT"]["VALUE"]), wanted, values, self.seconds)
        if reached != wanted:
            limit = status.HIGH_LIMITED if reached < wanted else status.LOW_LIMITED
        return reached, limit


class DiscreteOutput(OutputBlock):
    SIMULATE = "SIMULATE_D"
    SP, CAS_IN, RCAS_IN, RCAS_OUT, BKCAL_OUT = "SP_D", "CAS_IN_D", "RCAS_IN_D", "RCAS_OUT_D", "BKCAL_OUT_D"
    PV, OUT, READBACK, FSTATE_VAL = "PV_D", "OUT_D", "READBACK_D", "FSTATE_VAL_D"

    def to_output(self, setpoint: float) -> float:
        return int(not setpoint) if self.values["IO_OPTS"] & Io.INVERT else setpoint

    def to_setpoint(self, output: float) -> float:
        return self.to_output(output)

    def to_travel(self, valve: Valve, output: float) -> float:
        valve.fit(_ON_OFF, bool(self.values["IO_OPTS"] & Io.INVERT))
        return valve.directed(100.0 if output else 0.0)

    def from_travel(self, valve: Valve) -> int:
        return int(valve.directed(valve.position) >= 50)
