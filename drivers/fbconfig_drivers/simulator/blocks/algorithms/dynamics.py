"""The lead-lag and dead time blocks."""

import math
from collections import deque

from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.algorithms.balance import Balance
from fbconfig_drivers.simulator.blocks.bits import AUTO, MAN, OnStatus
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock

_MOST_SAMPLES = 100_000


class _Dynamic(FunctionBlock):
    """It starts at rest on its input: after a stop, after a bad input, and while FOLLOW is on."""

    def stop(self) -> None:
        super().stop()
        self._is_running = False
        self._balance = Balance()

    def rest_at(self, value: float) -> None:
        raise NotImplementedError

    def step(self, value: float) -> float:
        raise NotImplementedError

    def run(self, target: int) -> int:
        values, source, output = self.values, self.values["IN"], self.values["OUT"]
        self.set_actual(MAN if target == MAN else AUTO)
        state = source["STATUS"] if math.isfinite(source["VALUE"]) else status.BAD
        if status.is_bad(state):
            self._is_running = False
            output["STATUS"] = self.manual_status() if target == MAN else state
            return 0
        if not self._is_running or status.is_set(self.signals["FOLLOW"]):
            self.rest_at(source["VALUE"])
        self._is_running, computed = True, self.step(source["VALUE"])
        if target == MAN:
            self._balance.hold(output["VALUE"], computed, values["BAL_TIME"])
            output["STATUS"] = self.manual_status()
        else:
            is_good = status.is_usable(state, values["STATUS_OPTS"] & OnStatus.USE_UNCERTAIN)
            output["VALUE"] = computed + self._balance.left_after(self.seconds)
            output["STATUS"] = status.GOOD if is_good else state & status.WITHOUT_LIMITS
        return 0


class LeadLag(_Dynamic):
    """(1 + LEAD_TIME s) / (1 + LAG_TIME s), by backward differences."""

    def is_configured(self) -> bool:
        times = (self.values["LEAD_TIME"], self.values["LAG_TIME"])
        return super().is_configured() and all(0 <= each < math.inf for each in times)

    def rest_at(self, value: float) -> None:
        self._input = self._output = value

    def step(self, value: float) -> float:
        lead, lag = self.values["LEAD_TIME"], self.values["LAG_TIME"]
        change = lead * (value - self._input) + self.seconds * (value - self._output)
        self._input, self._output = value, self._output + change / (lag + self.seconds)
        return self._output


class DeadTime(_Dynamic):
    """The delay is DEAD_TIME, to the nearest whole period."""

    def rest_at(self, value: float) -> None:
        self._past = deque([value], maxlen=_MOST_SAMPLES)

    def step(self, value: float) -> float:
        self._past.append(value)
        periods = self.signals["DEAD_TIME"]["VALUE"] / self.seconds
        return self._past[-1 - round(min(periods, len(self._past) - 1)) if periods > 0 else -1]
