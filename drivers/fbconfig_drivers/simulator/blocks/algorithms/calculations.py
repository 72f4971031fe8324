"""The input selector, the arithmetic block and the signal characterizer."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import pairwise, takewhile
from statistics import fmean

from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.algorithms.balance import Balance
from fbconfig_drivers.simulator.blocks.bits import AUTO, MAN, OnStatus
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock
from fbconfig_drivers.simulator.blocks.numbers import limited

FIRST_GOOD, MINIMUM, MAXIMUM, MIDDLE, AVERAGE = range(1, 6)
_SWAP = 2


class InputSelector(FunctionBlock):
    _NUMBERS = range(1, 5)

    def is_configured(self) -> bool:
        return super().is_configured() and FIRST_GOOD <= self.values["SELECT_TYPE"] <= AVERAGE

    def run(self, target: int) -> int:
        values, output = self.values, self.values["OUT"]
        self.set_actual(MAN if target == MAN else AUTO)
        used, selected = ([], 0) if target == MAN else self._select()
        values["SELECTED"].update({"STATUS": status.GOOD, "VALUE": selected})
        if target == MAN:
            output["STATUS"] = self.manual_status()
        elif not used:
            connected = any(self.signals[f"IN_{n}"]["STATUS"] != status.NOT_CONNECTED for n in self._NUMBERS)
            output["STATUS"] = status.BAD if connected else status.NOT_CONNECTED
        else:
            inputs = [self.signals[f"IN_{number}"] for number in used]
            output["VALUE"] = fmean(each["VALUE"] for each in inputs)
            worst = min(each["STATUS"] for each in inputs)
            output["STATUS"] = _passed_on(worst if len(used) == 1 else worst & status.QUALITY)
        return 0

    def _select(self) -> tuple[list[int], int]:
        """The numbers of the inputs to average, and SELECTED."""
        values = self.values
        if (chosen := status.is_set(values["OP_SELECT"])) in self._NUMBERS:
            return [int(chosen)], int(chosen)
        uncertain_too = values["STATUS_OPTS"] & OnStatus.USE_UNCERTAIN
        good = [
            number
            for number in self._NUMBERS
            if status.is_usable(self.signals[f"IN_{number}"]["STATUS"], uncertain_too)
            and not status.is_set(self.signals[f"DISABLE_{number}"])
        ]
        if len(good) < max(values["MIN_GOOD"], 1):
            return [], 0
        if values["SELECT_TYPE"] == AVERAGE:
            return good, len(good)
        ranked = sorted(good, key=lambda number: self.signals[f"IN_{number}"]["VALUE"])
        options = {FIRST_GOOD: good[:1], MINIMUM: ranked[:1], MAXIMUM: ranked[-1:]}
        used = options.get(values["SELECT_TYPE"]) or ranked[1:-1] or ranked
        return used, used[0] if len(used) == 1 else 0


def _passed_on(state: int) -> int:
    """A good input's alarms and cascade state are its own block's affair."""
    return status.GOOD | state & status.LIMITS if state >= status.GOOD else state


_COMPENSATIONS: dict[int, tuple[int, Callable[[float, float, float], float]]] = {
    1: (2, lambda t1, t2, t3: t1 / t2),
    2: (3, lambda t1, t2, t3: math.sqrt(t1 / (t2 * t3))),
    3: (3, lambda t1, t2, t3: math.sqrt(t1 * t2 * t3 * t3)),
    4: (2, lambda t1, t2, t3: t1 - t2),
    5: (3, lambda t1, t2, t3: t1 / t2 + t3),
}
"""By ARITH_TYPE: how many auxiliary inputs it uses, and the factor for PV."""
_AVERAGE, _SUM, _POLYNOMIAL, _LEVEL, _PV_POLYNOMIAL = range(6, 11)


class Arithmetic(FunctionBlock):
    def start(self) -> None:
        super().start()
        self._balance = Balance()

    def is_configured(self) -> bool:
        return super().is_configured() and 1 <= self.values["ARITH_TYPE"] <= _PV_POLYNOMIAL

    def run(self, target: int) -> int:
        values = self.values
        early, output = values["PRE_OUT"], values["OUT"]
        self._extend_range()
        try:
            result, state = self._calculate(values["PV"]["VALUE"])
            result = result * values["GAIN"] + values["BIAS"]
        except (ArithmeticError, ValueError):
            result, state = math.nan, status.BAD
        if math.isnan(result):
            early["STATUS"] = status.BAD
        else:
            early["VALUE"], limit = limited(result, values["OUT_LO_LIM"], values["OUT_HI_LIM"])
            early["STATUS"] = min(state, values["PV"]["STATUS"] & status.QUALITY) | limit
        self.set_actual(MAN if target == MAN else AUTO)
        if target == MAN:
            output["STATUS"] = self.manual_status()
            self._balance.hold(output["VALUE"], early["VALUE"], values["BAL_TIME"])
        else:
            step = self._balance.left_after(self.seconds)
            output.update({"STATUS": early["STATUS"], "VALUE": early["VALUE"] + step})
        return 0

    def _extend_range(self) -> None:
        """PV goes over from IN_LO to IN between RANGE_LO and RANGE_HI."""
        values = self.values
        high, low, start, end = values["IN"], values["IN_LO"], values["RANGE_LO"], values["RANGE_HI"]
        high_usable = status.is_usable(high["STATUS"], values["INPUT_OPTS"] & 1)
        low_usable = status.is_usable(low["STATUS"], values["INPUT_OPTS"] & 2)
        if high_usable and low_usable:
            share = float(high["VALUE"] >= end) if end <= start else (high["VALUE"] - start) / (end - start)
            share = min(max(share, 0), 1)
            values["PV"].update(
                {"STATUS": status.GOOD, "VALUE": share * high["VALUE"] + (1 - share) * low["VALUE"]}
            )
        elif high_usable:
            in_range = high["VALUE"] >= start or low["STATUS"] == status.NOT_CONNECTED
            values["PV"].update({"STATUS": status.GOOD if in_range else status.BAD, "VALUE": high["VALUE"]})
        elif low_usable and low["VALUE"] < end:
            values["PV"].update({"STATUS": status.GOOD, "VALUE": low["VALUE"]})
        else:
            values["PV"]["STATUS"] = high["STATUS"]

    def _auxiliary(self, number: int) -> tuple[float, int]:
        """The term t, and the quality that it gives the result. An input without a link is a constant."""
        values, source = self.values, self.signals[f"IN_{number}"]
        term = (source["VALUE"] + self.float_of(f"BIAS_IN_{number}")) * self.float_of(f"GAIN_IN_{number}")
        uncertain_too, bad_too = (values["INPUT_OPTS"] >> (2 * number + n) & 1 for n in (0, 1))
        state = source["STATUS"]
        if bad_too or state == status.NOT_CONNECTED or status.is_usable(state, uncertain_too):
            return term, status.GOOD
        return term, state & status.QUALITY

    def _calculate(self, pv: float) -> tuple[float, int]:
        values, kind = self.values, self.values["ARITH_TYPE"]
        (t1, t2, t3), states = zip(*map(self._auxiliary, (1, 2, 3)), strict=True)
        if kind in _COMPENSATIONS:
            count, factor = _COMPENSATIONS[kind]
            compensation, _ = limited(factor(t1, t2, t3), values["COMP_LO_LIM"], values["COMP_HI_LIM"])
            return pv * compensation, min(states[:count])
        if kind == _AVERAGE:
            usable = [
                term
                for number, (term, state) in enumerate(zip((t1, t2, t3), states, strict=True), 1)
                if state == status.GOOD and self.signals[f"IN_{number}"]["STATUS"] != status.NOT_CONNECTED
            ]
            return fmean([pv, *usable]), status.GOOD
        if kind == _SUM:
            return pv + t1 + t2 + t3, min(states)
        if kind == _POLYNOMIAL:
            return pv + t1**2 + t2**3 + t3**4, min(states)
        if kind == _LEVEL:
            return (pv - t1) / (pv - t2), min(states[:2])
        return pv + sum(self.float_of(f"GAIN_IN_{n}") * pv ** (n + 1) for n in (1, 2, 3)), status.GOOD


class Characterizer(FunctionBlock):
    _xs: Sequence[float] = ()
    _ys: Sequence[float] = ()

    def is_configured(self) -> bool:
        """Take up the curve, and tell whether the block can run.

        The curve ends at the first infinite x. It must rise in x, and to be swapped be monotonic in y.
        """
        self._xs = list(takewhile(math.isfinite, self.values["CURVE_X"]))
        self._ys = self.values["CURVE_Y"][: len(self._xs)]
        return (
            super().is_configured()
            and len(self._xs) >= 2
            and _rises(self._xs)
            and all(map(math.isfinite, self._ys))
            and (self.values["SWAP_2"] != _SWAP or _rises(self._ys) or _rises(self._ys[::-1]))
        )

    def run(self, target: int) -> int:
        values = self.values
        self.set_actual(MAN if target == MAN else AUTO)
        for number in (1, 2):
            source, output = self.signals[f"IN_{number}"], self.signals[f"OUT_{number}"]
            if target == MAN:
                output["STATUS"] = self.manual_status()
            elif status.is_bad(source["STATUS"]):
                output["STATUS"] = source["STATUS"]
            else:
                swapped = number == 2 and values["SWAP_2"] == _SWAP
                curve = (self._ys, self._xs) if swapped else (self._xs, self._ys)
                output["VALUE"], limit = _interpolate(source["VALUE"], *curve)
                passed = source["STATUS"] & status.LIMITS
                passed = status.swapped(passed) if self._ys[-1] < self._ys[0] else passed
                output["STATUS"] = source["STATUS"] & status.WITHOUT_LIMITS | (limit or passed)
        return 0


def _rises(points: Sequence[float]) -> bool:
    return all(earlier < later for earlier, later in pairwise(points))


def _interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> tuple[float, int]:
    """The curve's value, and the limit bits that apply beyond its ends."""
    if xs[0] > xs[-1]:
        xs, ys = xs[::-1], ys[::-1]
    if not xs[0] <= x <= xs[-1]:
        limit = status.HIGH_LIMITED if x > xs[-1] else status.LOW_LIMITED
        return ys[-1 if x > xs[-1] else 0], limit if ys[-1] >= ys[0] else status.swapped(limit)
    after = max(bisect_left(xs, x), 1)
    slope = (ys[after] - ys[after - 1]) / (xs[after] - xs[after - 1])
    return ys[after - 1] + slope * (x - xs[after - 1]), 0
