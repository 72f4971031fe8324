"""The ratio, bias and gain, and manual loader blocks."""

import math

from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.algorithms.balance import Balance
from fbconfig_drivers.simulator.blocks.algorithms.controller import Controller
from fbconfig_drivers.simulator.blocks.bits import AUTOMATIC, CAS, IMAN, OOS, RCAS, ROUT, Control
from fbconfig_drivers.simulator.blocks.numbers import filtered, limited, quotient


class _Station(Controller):
    """OUT is a formula of IN_1 and SP, which can be worked backwards for either."""

    def start(self) -> None:
        super().start()
        self._balance = Balance()
        self._input = 0.0
        """IN_1 after its filter, or its last usable value."""
        self._was_blind = True

    def formula(self, setpoint: float) -> float:
        raise NotImplementedError

    def setpoint_for(self, output: float) -> float:
        """Return the setpoint that gives this output, or NaN if none does."""
        raise NotImplementedError

    def input_for(self, output: float) -> float:
        raise NotImplementedError

    def slopes(self) -> tuple[float, float]:
        """Return by how much OUT rises with SP, and with IN_1."""
        raise NotImplementedError

    def measure(self, state: int) -> None:
        """Work PV out, if the block has one. `state` is the status of IN_1."""

    def run(self, target: int) -> int:
        values, source = self.values, self.signals["IN_1"]
        blind = not self._is_usable(source["STATUS"])
        if not blind:
            damping = 0 if self._was_blind or self.actual == OOS else values.get("RA_FTIME", 0)
            self._input = filtered(self._input, source["VALUE"], damping, self.seconds)
        self._was_blind = blind
        self.measure(source["STATUS"])
        resuming = not self.actual & AUTOMATIC
        self.set_actual(self._choose_mode(target, blind))
        setpoint_limit = self._set_setpoint(target, resuming)
        if self.actual & AUTOMATIC:
            if resuming:
                self._balance.hold(values["OUT"]["VALUE"], self.formula(self._setpoint), values["BAL_TIME"])
            wanted = self.formula(self._setpoint) + self._balance.left_after(self.seconds)
            output_limit = self._put_output(wanted if math.isfinite(wanted) else values["OUT"]["VALUE"])
        else:
            output_limit = self._put_output(self._given_output())
            if not blind:
                self._back_calculate(target)
        values["OUT"]["STATUS"] = self._output_status(blind) | output_limit
        self._answer(setpoint_limit, output_limit or values["BKCAL_IN"]["STATUS"] & status.LIMITS)
        return self._errors(source["STATUS"])

    def _back_calculate(self, target: int) -> None:
        """A setpoint that is not the operator's is kept where the present output needs it."""
        values, options = self.values, self.values["CONTROL_OPTS"]
        is_masters = target & (CAS | RCAS) and not options & Control.BKCAL_WITH_IN_1
        needed = self.setpoint_for(values["OUT"]["VALUE"])
        if (is_masters or (self.actual == IMAN and options & Control.ADJUSTS_SP)) and math.isfinite(needed):
            self._setpoint, _ = limited(needed, values["SP_LO_LIM"], values["SP_HI_LIM"])
            values["SP"]["VALUE"] = self._setpoint

    def _answer(self, setpoint_limit: int, limit: int) -> None:
        values, options = self.values, self.values["CONTROL_OPTS"]
        by_setpoint, by_input = (status.swapped(limit) if slope < 0 else limit for slope in self.slopes())
        takes_pv = options & Control.PV_FOR_BKCAL and "PV" in values
        self.answer_masters(
            values["PV"]["VALUE"] if takes_pv else self._setpoint, setpoint_limit or by_setpoint
        )
        if options & Control.BKCAL_WITH_IN_1:
            answer, needed = self.signals["BKCAL_OUT"], self.input_for(values["OUT"]["VALUE"])
            answer["VALUE"] = needed if math.isfinite(needed) else self._input
            answer["STATUS"] = (
                status.GOOD_CASCADE | by_input if self.actual & AUTOMATIC else status.NOT_INVITED
            )


class Ratio(_Station):
    """IN_1 is the wild flow, and IN the controlled one, which only serves to show the actual ratio."""

    def formula(self, setpoint: float) -> float:
        return self._input * setpoint * self.values["GAIN"]

    def setpoint_for(self, output: float) -> float:
        return quotient(output, self._input * self.values["GAIN"])

    def input_for(self, output: float) -> float:
        return quotient(output, self._setpoint * self.values["GAIN"])

    def slopes(self) -> tuple[float, float]:
        return self._input * self.values["GAIN"], self._setpoint * self.values["GAIN"]

    def measure(self, state: int) -> None:
        flow = self.values["IN"]
        ratio, state = self.setpoint_for(flow["VALUE"]), min(state, flow["STATUS"])
        if not (status.is_bad(state) or math.isfinite(ratio)):
            state = status.BAD
        if not status.is_bad(state):
            self._filter_pv(ratio)
        self._watch_pv(state)

    def _has_pv(self) -> bool:
        return not status.is_bad(self.values["PV"]["STATUS"])


class BiasGain(_Station):
    def formula(self, setpoint: float) -> float:
        return (self._input + setpoint) * self.values["GAIN"]

    def setpoint_for(self, output: float) -> float:
        return quotient(output, self.values["GAIN"]) - self._input

    def input_for(self, output: float) -> float:
        return quotient(output, self.values["GAIN"]) - self._setpoint

    def slopes(self) -> tuple[float, float]:
        return self.values["GAIN"], self.values["GAIN"]

    def _has_pv(self) -> bool:
        return False


class ManualLoader(Controller):
    """OUT is the operator's, a host's or the tracked value. IN is only shown, with its alarms."""

    def run(self, target: int) -> int:
        values, source = self.values, self.values["IN"]
        if not status.is_bad(source["STATUS"]):
            self._filter_pv(source["VALUE"])
        self._watch_pv(source["STATUS"])
        self.set_actual(self._choose_mode(target, blind=False))
        limit = self._put_output(self._given_output())
        blind = "IN" in self.linked and not self._is_usable(source["STATUS"])
        values["OUT"]["STATUS"] = self._output_status(blind) | limit
        state = self.answer_status(ROUT, limit or values["BKCAL_IN"]["STATUS"] & status.LIMITS)
        values["ROUT_OUT"].update({"VALUE": values["OUT"]["VALUE"], "STATUS": state})
        return self._errors(source["STATUS"])
