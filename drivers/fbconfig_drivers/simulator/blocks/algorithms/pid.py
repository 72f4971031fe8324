"""The PID block, in all eight modes."""

import math

from fbconfig.protocol.datatypes import Value, as_float
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator.blocks import limits, status
from fbconfig_drivers.simulator.blocks.algorithms import pid_terms
from fbconfig_drivers.simulator.blocks.algorithms.controller import Controller
from fbconfig_drivers.simulator.blocks.bits import (
    AUTOMATIC,
    CAS,
    RCAS,
    ROUT,
    Control,
)
from fbconfig_drivers.simulator.blocks.numbers import (
    from_fraction,
    span,
    to_fraction,
)

BYPASS_OFF, BYPASS_ON = 1, 2
_ALGORITHMS = {1: pid_terms.ON_ERROR, 2: pid_terms.DERIVATIVE_ON_PV, 3: pid_terms.INTEGRAL_ON_ERROR}
"""By the ST 700's ALGO_TYPE: A, B and C."""


class Pid(Controller):
    def start(self) -> None:
        super().start()
        self._terms = pid_terms.Terms()
        self._feed_forward: float | None = None
        self._bypassed = False

    def is_configured(self) -> bool:
        values = self.values
        return (
            super().is_configured()
            and values["BYPASS"] in (BYPASS_OFF, BYPASS_ON)
            and (values["GAIN"] != 0 or not self.device.dialect.needs_gain)
        )

    def check(self, name: str, value: Value) -> None:
        super().check(name, value)
        options = self.values["CONTROL_OPTS"]
        if name in ("SP_HI_LIM", "SP_LO_LIM"):
            limits.check_near_scale(as_float(value), self.values["PV_SCALE"])
        elif name == "BYPASS" and value == BYPASS_ON and not options & Control.BYPASS_ENABLE:
            raise DeviceError.of(Refusal.PARAMETER_CHECK, "bypass disabled")

    def run(self, target: int) -> int:
        values = self.values
        source = values["IN"]
        self._bypassed = values["BYPASS"] == BYPASS_ON and bool(
            values["CONTROL_OPTS"] & Control.BYPASS_ENABLE
        )
        if not status.is_bad(source["STATUS"]):
            self._filter_pv(source["VALUE"])
        blind = not (self._bypassed or self._is_usable(source["STATUS"]))
        resuming = not self.actual & AUTOMATIC
        self.set_actual(self._choose_mode(target, blind))
        setpoint_limit = self._set_setpoint(target, resuming)
        output_limit = self._set_output(resuming)
        self._set_statuses(blind, setpoint_limit, output_limit)
        return self._errors(source["STATUS"])

    def _set_output(self, resuming: bool) -> int:
        """Gives the limit bits."""
        values, mode = self.values, self.actual
        pv = to_fraction(values["PV"]["VALUE"], values["PV_SCALE"])
        setpoint = to_fraction(self._setpoint, values["PV_SCALE"])
        if resuming or self._bypassed or not mode & AUTOMATIC:
            self._terms.follow(pv, setpoint)
            self._feed_forward = None
        if not mode & AUTOMATIC:
            return self._put_output(self._given_output())
        if self._bypassed:
            return self._put_output(from_fraction(setpoint, values["OUT_SCALE"]))
        return self._put_output(self._control(pv, setpoint))

    def _control(self, pv: float, setpoint: float) -> float:
        values = self.values
        change = self._terms.step(pv, setpoint, self._tuning(), self.seconds)
        action = 1 if values["CONTROL_OPTS"] & Control.DIRECT_ACTING else -1
        change = (action * change + self._feed_forward_change()) * span(values["OUT_SCALE"])
        if values["BKCAL_IN"]["STATUS"] & status.WITHOUT_LIMITS == status.NOT_SELECTED:
            # It waits beside the selector's output, and so takes over as its error changes sign.
            distance = action * values["GAIN"] * (pv - setpoint) * span(values["OUT_SCALE"])
            return values["BKCAL_IN"]["VALUE"] + (distance if math.isfinite(distance) else 0)
        held = values["BKCAL_IN"]["STATUS"] & (status.HIGH_LIMITED if change > 0 else status.LOW_LIMITED)
        base = (values["BKCAL_IN"] if self.device.dialect.yokogawa_pid else values["OUT"])["VALUE"]
        return base if held else base + change

    def _tuning(self) -> pid_terms.Tuning:
        values = self.values
        if self.device.dialect.yokogawa_pid:
            weights = pid_terms.DERIVATIVE_ON_PV if self.actual == CAS else pid_terms.INTEGRAL_ON_ERROR
        elif "BETA" in values and "GAMMA" in values:
            weights = pid_terms.Weights(values["BETA"], values["GAMMA"])
        else:
            weights = _ALGORITHMS.get(values.get("ALGO_TYPE", 0), pid_terms.DERIVATIVE_ON_PV)
        reset = math.inf if values["IN"]["STATUS"] & status.LIMITS == status.CONSTANT else values["RESET"]
        return pid_terms.Tuning(
            values["GAIN"], reset, values["RATE"], max(values.get("T1_RATE", 0), 0), weights
        )

    def _feed_forward_change(self) -> float:
        """A bad input adds nothing, and neither does its return."""
        values, before = self.values, self._feed_forward
        if status.is_bad(values["FF_VAL"]["STATUS"]):
            self._feed_forward = None
            return 0.0
        now = self._feed_forward = to_fraction(values["FF_VAL"]["VALUE"], values["FF_SCALE"])
        return 0.0 if before is None else float(values["FF_GAIN"] * (now - before))

    def _set_statuses(self, blind: bool, setpoint_limit: int, output_limit: int) -> None:
        values, options = self.values, self.values["CONTROL_OPTS"]
        pv, output = values["PV"], values["OUT"]
        self._watch_pv(values["IN"]["STATUS"])
        output["STATUS"] = self._output_status(blind) | output_limit
        limit = output_limit or values["BKCAL_IN"]["STATUS"] & status.LIMITS
        values["ROUT_OUT"].update({"VALUE": output["VALUE"], "STATUS": self.answer_status(ROUT, limit)})
        answer = pv["VALUE"] if options & Control.PV_FOR_BKCAL else self._setpoint
        if self._bypassed and not self.actual & (CAS | RCAS):
            answer = from_fraction(to_fraction(output["VALUE"], values["OUT_SCALE"]), values["PV_SCALE"])
        if options & Control.DIRECT_ACTING and not self._bypassed:
            limit = status.swapped(limit)
        self.answer_masters(answer, setpoint_limit or limit)
