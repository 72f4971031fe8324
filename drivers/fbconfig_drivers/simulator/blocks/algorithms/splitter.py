"""The output splitter, which drives two blocks from one setpoint."""

import math
from typing import NamedTuple

from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.algorithms.balance import Balance
from fbconfig_drivers.simulator.blocks.algorithms.cascade import CascadeBlock
from fbconfig_drivers.simulator.blocks.bits import AUTO, CAS, IMAN, OnStatus
from fbconfig_drivers.simulator.blocks.numbers import limited

_NO_LOCK = 1
_DIGITS = 5
"""Outputs that agree to this many decimals of their spans count as equal."""


class _Line(NamedTuple):
    """An output goes from `first` to `last` while the setpoint goes from `start` to `end`."""

    start: float
    end: float
    first: float
    last: float

    def at(self, setpoint: float) -> float:
        share = min(max((setpoint - self.start) / (self.end - self.start), 0), 1)
        return self.first + share * (self.last - self.first)

    def setpoint_for(self, output: float) -> float:
        share = (output - self.first) / (self.last - self.first) if self.last != self.first else 0
        return self.start + min(max(share, 0), 1) * (self.end - self.start)


class Splitter(CascadeBlock):
    def start(self) -> None:
        super().start()
        self._lines: list[_Line] = []
        self._balances = (Balance(), Balance())
        self._followed = [False, False]
        self._is_past_first = False
        """With "No lock", OUT_1 has gone back to its first value."""

    def is_configured(self) -> bool:
        xs, ys = self.values["IN_ARRAY"], self.values["OUT_ARRAY"]
        if min(len(xs), len(ys)) < 4 or not all(map(math.isfinite, (*xs, *ys))):
            return False
        self._lines = [_Line(xs[0], xs[1], ys[0], ys[1]), _Line(xs[2], xs[3], ys[2], ys[3])]
        return super().is_configured() and xs[0] < xs[1] and xs[0] <= xs[2] < xs[3]

    def run(self, target: int) -> int:
        setpoint = self.values["SP"]
        followed = [status.is_followed(self.signals[f"BKCAL_IN_{n}"]["STATUS"]) for n in (1, 2)]
        mode = min(self.attainable(target), AUTO)
        if not any(followed):
            mode, self.inviting = IMAN, 0
        if not any(self._followed) and target == CAS:
            setpoint["VALUE"] = self._back_calculated(followed)
        self.set_actual(mode)
        if (given := self.master_value(mode)) is not None:
            setpoint["VALUE"] = given
        setpoint["STATUS"] = status.GOOD_CASCADE
        self._is_past_first = self._is_past(setpoint["VALUE"])
        for index, is_followed in enumerate(followed):
            self._set_output(index, is_followed)
        self._followed = followed
        self.answer_masters(setpoint["VALUE"], self._setpoint_limits())
        return 0

    def _is_past(self, setpoint: float) -> bool:
        slack = self.values["HYSTVAL"] if self._is_past_first else 0
        return self.values["LOCKVAL"] == _NO_LOCK and setpoint > self._lines[0].end - max(slack, 0)

    def _computed(self, index: int, setpoint: float) -> float:
        line = self._lines[index]
        return line.first if index == 0 and self._is_past(setpoint) else line.at(setpoint)

    def _back_calculated(self, followed: list[bool]) -> float:
        """The setpoint nearest the present one that fits a block whose cascade closes, then the other."""
        present = self.values["SP"]["VALUE"]
        backs = [self.signals[f"BKCAL_IN_{n}"] for n in (1, 2)]
        known = [i for i in (0, 1) if not status.is_bad(backs[i]["STATUS"])]
        closing = [i for i in known if followed[i] or status.asks_to_initialize(backs[i]["STATUS"])]

        def misfit(setpoint: float, indices: list[int]) -> float:
            errors = (
                abs(self._computed(i, setpoint) - backs[i]["VALUE"])
                / (abs(self._lines[i].last - self._lines[i].first) or 1)
                for i in indices
            )
            return round(sum(errors), _DIGITS)

        candidates = [present, *(self._lines[i].setpoint_for(backs[i]["VALUE"]) for i in known)]
        return min(
            candidates, key=lambda each: (misfit(each, closing), misfit(each, known), abs(each - present))
        )

    def _set_output(self, index: int, is_followed: bool) -> None:
        values, line, balance = self.values, self._lines[index], self._balances[index]
        output, back = self.signals[f"OUT_{index + 1}"], self.signals[f"BKCAL_IN_{index + 1}"]
        computed, limit = self._computed(index, values["SP"]["VALUE"]), status.CONSTANT
        if is_followed:
            if not self._followed[index]:
                balance.hold(output["VALUE"], computed, values["BAL_TIME"])
            output["VALUE"] = computed + balance.left_after(self.seconds)
            _, limit = limited(output["VALUE"], *sorted((line.first, line.last)))
        elif not status.is_bad(back["STATUS"]):
            output["VALUE"] = back["VALUE"]
        output["STATUS"] = status.to_slave(back["STATUS"], self._asks_for_fault_state()) | limit

    def _asks_for_fault_state(self) -> bool:
        state = self.values["CAS_IN"]["STATUS"]
        is_lost = status.is_bad(state) and self.values["STATUS_OPTS"] & OnStatus.IFS_IF_CAS_IN_BAD
        return self.target == CAS and bool(is_lost or status.asks_for_fault_state(state))

    def _setpoint_limits(self) -> int:
        """The setpoint is limited in a direction in which neither output can move."""
        setpoint, limits = self.values["SP"]["VALUE"], status.CONSTANT
        for index, line in enumerate(self._lines):
            held = self.signals[f"BKCAL_IN_{index + 1}"]["STATUS"] & status.LIMITS
            held = status.swapped(held) if line.last < line.first else held
            # A valve that rests at an end, because its line lies further on, does not bar the way there.
            if self._followed[index]:
                if setpoint < line.end and not (held & status.HIGH_LIMITED and setpoint >= line.start):
                    limits &= ~status.HIGH_LIMITED
                if setpoint > line.start and not (held & status.LOW_LIMITED and setpoint <= line.end):
                    limits &= ~status.LOW_LIMITED
        return limits
