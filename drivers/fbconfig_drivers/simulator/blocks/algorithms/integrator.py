"""The integrator block."""

from fbconfig.protocol.datatypes import Value
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.bits import AUTO, MAN
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock

UP_AUTO, UP_DEMAND, DOWN_AUTO, DOWN_DEMAND, PERIODIC, DEMAND, PERIODIC_AND_DEMAND = range(1, 8)
_FORWARD, _REVERSE, _USE_UNCERTAIN, _USE_BAD, _CARRY, _ZERO_IF_BAD, _CONFIRM = (1 << n for n in range(2, 9))
"""INTEG_OPTS. Bits 0 and 1 say that an input counts pulses."""
_SECONDS = {1: 1, 2: 60, 3: 3600, 4: 86_400}
_RESET, _HOLD = 1, 2
_COUNTER_RANGE = 1_000_000
_TRIP_SECONDS = 5.0


class Integrator(FunctionBlock):
    _total = 0.0
    _absolute = 0.0

    def start(self) -> None:
        super().start()
        self._last_good: dict[int, float] = {}
        self._last_count: dict[int, float] = {}
        self._since_reset = 0.0
        self._trip_seconds = 0.0
        self._unconfirmed = False

    def restart(self, defaults: bool) -> None:
        if defaults:
            self._total = self._absolute = 0.0
        super().restart(defaults)

    def is_configured(self) -> bool:
        values = self.values
        return (
            super().is_configured()
            and UP_AUTO <= values["INTEG_TYPE"] <= PERIODIC_AND_DEMAND
            and values["TIME_UNIT1"] in _SECONDS
            and values["TIME_UNIT2"] in _SECONDS
        )

    def written(self, name: str, old: Value) -> None:
        super().written(name, old)
        if name == "OUT":
            self._total = self._shown(self.values["OUT"]["VALUE"])

    def _shown(self, total: float) -> float:
        """A total as OUT shows it, or the other way round."""
        down = self.values["INTEG_TYPE"] in (DOWN_AUTO, DOWN_DEMAND)
        return float(self.values["TOTAL_SP"] - total) if down else total

    def run(self, target: int) -> int:
        values = self.values
        self.set_actual(MAN if target == MAN else AUTO)
        if target != MAN and status.is_set(values["RESET_IN"]) != _HOLD:
            self._integrate()
        self._reset_if_due()
        included = 100 * (1 - values["RTOTAL"] / self._absolute) if self._absolute else 100.0
        values["PCT_INCL"] = included
        if target == MAN:
            state = self.manual_status()
        elif included >= values["GOOD_LIM"]:
            state = status.GOOD
        else:
            state = status.UNCERTAIN if included >= values["UNCERT_LIM"] else status.BAD
        values["OUT"].update({"STATUS": state, "VALUE": self._shown(self._total)})
        batch, left = values["INTEG_TYPE"] < PERIODIC, values["TOTAL_SP"] - self._total
        tripped = batch and (left <= 0 or self._trip_seconds > 0)
        values["OUT_TRIP"].update({"STATUS": state, "VALUE": int(tripped)})
        values["OUT_PTRIP"].update({"STATUS": state, "VALUE": int(batch and left <= values["PRE_TRIP"])})
        return 0

    def _integrate(self) -> None:
        values, options = self.values, self.values["INTEG_OPTS"]
        connected = [n for n in (1, 2) if self.signals[f"IN_{n}"]["STATUS"] != status.NOT_CONNECTED]
        parts = [self._increment(number) for number in connected]
        net = sum(amount for amount, _ in parts)
        directions = options & (_FORWARD | _REVERSE)
        if (directions == _FORWARD and net < 0) or (directions == _REVERSE and net > 0):
            return
        rejected = not all(good for _, good in parts)
        self._absolute += abs(net)
        if rejected:
            values["RTOTAL"] += abs(net)
        if not (rejected and options & _ZERO_IF_BAD):
            self._total += net

    def _increment(self, number: int) -> tuple[float, bool]:
        """What an input adds in this period, and whether it is good. A bad one's last good value counts."""
        values, source, options = self.values, self.signals[f"IN_{number}"], self.values["INTEG_OPTS"]
        good = bool(options & _USE_BAD) or status.is_usable(source["STATUS"], options & _USE_UNCERTAIN)
        if good:
            self._last_good[number] = source["VALUE"]
        value = self._last_good.get(number, 0.0)
        if options >> (number - 1) & 1:
            pulses, half = value - self._last_count.get(number, value), _COUNTER_RANGE / 2
            self._last_count[number] = value
            amount = ((pulses + half) % _COUNTER_RANGE - half) * self.float_of(f"PULSE_VAL{number}")
        else:
            amount = value * self.seconds / _SECONDS[self.int_of(f"TIME_UNIT{number}")]
        if number == 2:
            amount *= values["UNIT_CONV"]
        return -amount if status.is_set(self.signals[f"REV_FLOW{number}"]) else amount, good

    def _reset_if_due(self) -> None:
        values, kind = self.values, self.values["INTEG_TYPE"]
        self._since_reset += self.seconds
        self._trip_seconds -= self.seconds
        if status.is_set(values["RESET_CONFIRM"]):
            self._unconfirmed = False
        asked = values["OP_CMD_INT"] == _RESET
        asked |= kind != PERIODIC and status.is_set(values["RESET_IN"]) == _RESET
        values["OP_CMD_INT"] = 0
        for momentary in {"RESET_IN", "RESET_CONFIRM"} - self.linked:
            if self.signals[momentary]["VALUE"] == _RESET:
                self.signals[momentary]["VALUE"] = 0
        if kind in (UP_AUTO, DOWN_AUTO) and 0 < values["TOTAL_SP"] <= self._total:
            self._reset(self._total - values["TOTAL_SP"] if values["INTEG_OPTS"] & _CARRY else 0.0)
            self._trip_seconds = _TRIP_SECONDS
        elif kind in (PERIODIC, PERIODIC_AND_DEMAND) and 0 < values["CLOCK_PER"] <= self._since_reset + 1e-9:
            self._reset(0.0)
        elif asked and not self._unconfirmed:
            self._reset(0.0)
            self._unconfirmed = bool(values["INTEG_OPTS"] & _CONFIRM)

    def _reset(self, carried: float) -> None:
        values = self.values
        values.update(
            {"STOTAL": self._shown(self._total), "SRTOTAL": values["RTOTAL"], "SSP": values["TOTAL_SP"]}
        )
        values.update({"RTOTAL": 0.0, "N_RESET": (values["N_RESET"] + 1) % _COUNTER_RANGE})
        self._total, self._absolute, self._since_reset = carried, 0.0, 0.0
