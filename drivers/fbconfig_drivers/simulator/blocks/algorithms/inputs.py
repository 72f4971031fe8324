"""The analog and discrete input blocks."""

import math
from functools import cached_property
from typing import Final

from fbconfig.protocol.alerts import AlertType
from fbconfig.protocol.datatypes import Value, as_float, as_members
from fbconfig_drivers.simulator.blocks import limits, status
from fbconfig_drivers.simulator.blocks.alarms import DISCRETE_ALARM_BIT, Alarm, LimitAlarms, alarm_status
from fbconfig_drivers.simulator.blocks.bits import AUTO, MAN, OOS, Error, Io, OnStatus
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock
from fbconfig_drivers.simulator.blocks.numbers import filtered, from_fraction, to_fraction

DIRECT, INDIRECT, SQUARE_ROOT = 1, 2, 3
_OUT_OFFSET = 8
_ROUNDING = 1e-6
_RANGE_MEMBERS: Final = ("EU_100", "EU_0", "UNITS_INDEX")


class InputBlock(FunctionBlock):
    def field_value(self, state: int, value: float) -> tuple[int, float, int]:
        """Return the status and value that the block takes from its transducer, and BLOCK_ERR.

        A failure is passed on as it is; the transducer's other reasons stay with the transducer.
        """
        state, value, errors = self.simulated(state, value)
        if state >= status.GOOD or errors:
            return state, value, errors
        if state & status.WITHOUT_LIMITS in status.FAILURES:
            forward = self.values["STATUS_OPTS"] & OnStatus.PROPAGATE_FORWARD
            return state, value, 0 if forward else Error.INPUT_FAILURE
        if status.is_bad(state) or not self.device.dialect.passes_uncertain_detail:
            state &= status.QUALITY | status.LIMITS
        return state, value, 0


class AnalogInput(InputBlock):
    SIMULATE = "SIMULATE"

    @cached_property
    def _limit_alarms(self) -> LimitAlarms:
        return LimitAlarms(self, _OUT_OFFSET)

    def make_alarms(self) -> list[Alarm]:
        return super().make_alarms() + self._limit_alarms.all

    def is_configured(self) -> bool:
        self._limit_alarms.follow_setup()
        values, dialect = self.values, self.device.dialect
        field, out = values["XD_SCALE"], values["OUT_SCALE"]
        equal = all(field[member] == out[member] for member in _RANGE_MEMBERS)
        return (
            super().is_configured()
            and self.device.channels.select(values["CHANNEL"], field["UNITS_INDEX"])
            and values["L_TYPE"] in (DIRECT, INDIRECT, SQUARE_ROOT)
            and (equal or values["L_TYPE"] != DIRECT or not dialect.direct_needs_equal_scales)
            and limits.scales_are_usable(self, self.values["XD_SCALE"], self.values["OUT_SCALE"])
            and limits.alarm_limits_are_ranked(self)
        )

    def check(self, name: str, value: Value) -> None:
        super().check(name, value)
        limits.check_alarm_limit(self, name, value, self.values["OUT_SCALE"])
        if name == "OUT":
            limits.check_near_scale(as_float(as_members(value)["VALUE"]), self.values["OUT_SCALE"])

    def stop(self) -> None:
        if self.actual != OOS:
            self._limit_alarms.clear()
        super().stop()

    def run(self, target: int) -> int:
        values, channels = self.values, self.device.channels
        pv, out = values["PV"], values["OUT"]
        channels.drive(self.type.slot, values["CHANNEL"], values["XD_SCALE"], bool(values["ST_REV"]))
        measured = channels.measure(values["CHANNEL"], values["XD_SCALE"]["UNITS_INDEX"])
        state, value, errors = self.field_value(*measured)
        fraction = to_fraction(value, values["XD_SCALE"])
        values["FIELD_VAL"].update({"STATUS": state, "VALUE": 100 * fraction})
        damping = 0 if self.actual == OOS else values["PV_FTIME"]
        pv["VALUE"] = filtered(pv["VALUE"], self._convert(value, fraction), damping, self.seconds)
        pv["STATUS"] = state
        self.set_actual(MAN if target == MAN else AUTO)
        if target == MAN:
            out["STATUS"] = self.manual_status()
        else:
            out["VALUE"], out["STATUS"] = pv["VALUE"], self._output_status(state, pv["VALUE"])
        alarm = self._limit_alarms.watch(out["VALUE"], 0, values["OUT_SCALE"])
        if out["STATUS"] & status.WITHOUT_LIMITS == status.GOOD:
            out["STATUS"] |= alarm
        return errors

    def _convert(self, value: float, fraction: float) -> float:
        values = self.values
        if values["L_TYPE"] == SQUARE_ROOT:
            value = from_fraction(math.sqrt(max(fraction, 0)), values["OUT_SCALE"])
        elif values["L_TYPE"] == INDIRECT:
            value = from_fraction(fraction, values["OUT_SCALE"])
        return 0.0 if values["IO_OPTS"] & Io.LOW_CUTOFF and value < values["LOW_CUT"] else value

    def _output_status(self, state: int, value: float) -> int:
        if state >= status.GOOD and self.device.dialect.uncertain_beyond_scale:
            fraction = to_fraction(value, self.values["OUT_SCALE"])
            if not -_ROUNDING <= fraction <= 1 + _ROUNDING:
                state = status.RANGE_VIOLATION | (status.HIGH_LIMITED if fraction > 1 else status.LOW_LIMITED)
        limit, options = state & status.LIMITS, self.values["STATUS_OPTS"]
        if limit not in (status.LOW_LIMITED, status.HIGH_LIMITED) or status.is_bad(state):
            return state
        if options & OnStatus.BAD_IF_LIMITED:
            return status.BAD | limit
        if options & OnStatus.UNCERTAIN_IF_LIMITED and state >= status.GOOD:
            return status.UNCERTAIN | limit
        return state


class DiscreteInput(InputBlock):
    SIMULATE = "SIMULATE_D"
    _steady_seconds = 0.0
    """How long the field value has differed from PV_D."""

    def make_alarms(self) -> list[Alarm]:
        alarm = Alarm(self, "DISC_ALM", DISCRETE_ALARM_BIT, AlertType.DISCRETE, "DISC_PRI", _OUT_OFFSET)
        return [*super().make_alarms(), alarm]

    def is_configured(self) -> bool:
        return super().is_configured() and self.device.channels.select(self.values["CHANNEL"])

    def stop(self) -> None:
        if self.actual != OOS:
            self.alarms["DISC_ALM"].set(False)
        super().stop()

    def run(self, target: int) -> int:
        values, channels = self.values, self.device.channels
        pv, out = values["PV_D"], values["OUT_D"]
        channels.drive(self.type.slot, values["CHANNEL"], None, bool(values["ST_REV"]))
        state, reading = channels.measure(values["CHANNEL"])
        state, value, errors = self.field_value(state, round(min(max(reading, 0), 0xFF)))
        values["FIELD_VAL_D"].update({"STATUS": state, "VALUE": value})
        if values["IO_OPTS"] & Io.INVERT:
            value = int(not value)
        self._steady_seconds = self._steady_seconds + self.seconds if value != pv["VALUE"] else 0.0
        if self._steady_seconds > values["PV_FTIME"] or self.actual == OOS:
            pv["VALUE"] = value
        pv["STATUS"] = state
        self.set_actual(MAN if target == MAN else AUTO)
        if target == MAN:
            out["STATUS"] = self.manual_status()
        else:
            out.update(pv)
        alarm = self.alarms["DISC_ALM"]
        alarm.set(out["VALUE"] == values["DISC_LIM"], 0, out["VALUE"])
        if alarm.active and out["STATUS"] & status.WITHOUT_LIMITS == status.GOOD:
            out["STATUS"] |= alarm_status(alarm)
        return errors
