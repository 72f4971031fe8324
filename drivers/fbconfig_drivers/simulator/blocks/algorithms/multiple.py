"""The blocks with eight inputs or outputs on one channel: MAI, MDI, MAO and MDO."""

from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.bits import AUTO, LO, MAN, Error
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock
from fbconfig_drivers.simulator.blocks.store import StoredScale
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.plant.process import Valve, point_slot

_POINTS = range(1, 9)
_UNSCALED: StoredScale = {"EU_100": 100.0, "EU_0": 0.0, "UNITS_INDEX": 0, "DECIMAL": 0}


class _Multiple(FunctionBlock):
    IS_DISCRETE = False

    def is_configured(self) -> bool:
        return super().is_configured() and self.device.channels.select(self.values["CHANNEL"])


class MultipleAnalogInput(_Multiple):
    """Its points read the sensors from the one at CHANNEL on."""

    def run(self, target: int) -> int:
        channels, errors = self.device.channels, 0
        self.set_actual(MAN if target == MAN else AUTO)
        for point in _POINTS:
            number = self.values["CHANNEL"] + point - 1
            output = self.signals[f"OUT_D{point}" if self.IS_DISCRETE else f"OUT_{point}"]
            scale = None if self.IS_DISCRETE else _UNSCALED
            channels.drive(point_slot(self.type.slot, point), number, scale, bool(self.values["ST_REV"]))
            state, value = channels.measure(number)
            errors |= Error.INPUT_FAILURE * (state & status.WITHOUT_LIMITS in status.FAILURES)
            if target == MAN:
                output["STATUS"] = self.manual_status()
            else:
                output["STATUS"] = state
                output["VALUE"] = round(min(max(value, 0), 0xFF)) if self.IS_DISCRETE else value
        return errors


class MultipleDiscreteInput(MultipleAnalogInput):
    IS_DISCRETE = True


class MultipleAnalogOutput(_Multiple):
    """Each point has its own fault state. Out of service, all keep their last values."""

    def start(self) -> None:
        super().start()
        self._is_restarted = True

    def stop(self) -> None:
        super().stop()
        self._failing_seconds = dict.fromkeys(_POINTS, 0.0)
        self.values["FSTATE_STATUS"] = 0

    def run(self, target: int) -> int:
        values, options = self.values, self.values["MO_OPTS"]
        is_broken = status.is_bad(self.device.channels.output_status(values["CHANNEL"]))
        faulted = 0
        for point in _POINTS:
            source, bit = self.signals[f"IN_D{point}" if self.IS_DISCRETE else f"IN_{point}"], 1 << point - 1
            fault_value = self.float_of(f"FSTATE_VAL_D{point}" if self.IS_DISCRETE else f"FSTATE_VAL{point}")
            wanted = fault_value if self._is_restarted and options >> 8 & bit else None
            if self._in_fault_state(point, source["STATUS"]):
                faulted |= bit
                wanted = fault_value if options & bit else wanted
            elif not status.is_bad(source["STATUS"]):
                wanted = source["VALUE"]
            if wanted is not None and not is_broken and Fault.STUCK_VALVE not in self.device.faults:
                self._valve(point).position = 100.0 * bool(wanted) if self.IS_DISCRETE else wanted
        self._is_restarted, values["FSTATE_STATUS"] = False, faulted
        is_ordered = self.device.resource.has_fault_state and self.device.resource.orders_fault_state
        self.set_actual(LO if is_ordered else AUTO)
        return Error.OUTPUT_FAILURE * is_broken | Error.LOCAL_OVERRIDE * is_ordered

    def _valve(self, point: int) -> Valve:
        return self.device.valve(point_slot(self.type.slot, point))

    def _in_fault_state(self, point: int, state: int) -> bool:
        is_lost = status.is_bad(state) and state & status.WITHOUT_LIMITS != status.NOT_CONNECTED
        failing, resource = is_lost or status.asks_for_fault_state(state), self.device.resource
        seconds = self._failing_seconds[point] = (
            self._failing_seconds[point] + self.seconds if failing else 0.0
        )
        overdue = failing and seconds > self.values["FSTATE_TIME"]
        return resource.has_fault_state and (overdue or resource.orders_fault_state)


class MultipleDiscreteOutput(MultipleAnalogOutput):
    IS_DISCRETE = True
