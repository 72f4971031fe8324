"""The PID block, in all eight modes."""

import math
from functools import cached_property

from fbconfig.protocol.datatypes import Value, as_float, as_members
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator.blocks import limits, pid_terms, status
from fbconfig_drivers.simulator.blocks.alarms import Alarm, LimitAlarms
from fbconfig_drivers.simulator.blocks.bits import (
    AUTO,
    CAS,
    IMAN,
    LO,
    MAN,
    OOS,
    RCAS,
    ROUT,
    Control,
    Error,
    OnStatus,
)
from fbconfig_drivers.simulator.blocks.cascade import CascadeBlock
from fbconfig_drivers.simulator.blocks.numbers import (
    filtered,
    from_fraction,
    limited,
    ramped,
    span,
    to_fraction,
)

BYPASS_OFF, BYPASS_ON = 1, 2
_PV_OFFSET = 7
_AUTOMATIC = AUTO | CAS | RCAS
_NOT_FOLLOWED = (
    status.INITIALIZATION_REQUEST,
    status.NOT_INVITED,
    status.LOCAL_OVERRIDE,
    status.FAULT_STATE_ACTIVE,
)
_ALGORITHMS = {1: pid_terms.ON_ERROR, 2: pid_terms.DERIVATIVE_ON_PV, 3: pid_terms.INTEGRAL_ON_ERROR}
"""By the ST 700's ALGO_TYPE: A, B and C."""


class Pid(CascadeBlock):
    def start(self) -> None:
        super().start()
        self._terms = pid_terms.Terms()
        self._setpoint: float = self.values["SP"]["VALUE"]
        """SP after its rate limits."""
        self._feed_forward: float | None = None
        self._bypassed = False

    @cached_property
    def _limit_alarms(self) -> LimitAlarms:
        return LimitAlarms(self, _PV_OFFSET)

    def make_alarms(self) -> list[Alarm]:
        return super().make_alarms() + self._limit_alarms.all

    def is_configured(self) -> bool:
        self._limit_alarms.follow_setup()
        values = self.values
        return (
            super().is_configured()
            and values["BYPASS"] in (BYPASS_OFF, BYPASS_ON)
            and (values["GAIN"] != 0 or not self.device.dialect.needs_gain)
            and values["SP_HI_LIM"] > values["SP_LO_LIM"]
            and values["OUT_HI_LIM"] > values["OUT_LO_LIM"]
            and limits.scales_are_usable(self, self.values["PV_SCALE"], self.values["OUT_SCALE"])
            and limits.alarm_limits_are_ranked(self)
        )

    def check(self, name: str, value: Value) -> None:
        super().check(name, value)
        limits.check_alarm_limit(self, name, value, self.values["PV_SCALE"])
        options = self.values["CONTROL_OPTS"]
        if name == "SP":
            limits.check_between(self, as_float(as_members(value)["VALUE"]), "SP")
        elif name == "OUT" and options & Control.NO_OUT_LIMITS_IN_MAN:
            limits.check_near_scale(as_float(as_members(value)["VALUE"]), self.values["OUT_SCALE"])
        elif name == "OUT":
            limits.check_between(self, as_float(as_members(value)["VALUE"]), "OUT")
        elif name in ("SP_HI_LIM", "SP_LO_LIM"):
            limits.check_near_scale(as_float(value), self.values["PV_SCALE"])
        elif name in ("OUT_HI_LIM", "OUT_LO_LIM"):
            limits.check_near_scale(as_float(value), self.values["OUT_SCALE"])
        elif name == "BYPASS" and value == BYPASS_ON and not options & Control.BYPASS_ENABLE:
            raise DeviceError.of(Refusal.PARAMETER_CHECK, "bypass disabled")

    def stop(self) -> None:
        if self.actual != OOS:
            self._limit_alarms.clear()
        super().stop()
        self.values["ROUT_OUT"]["STATUS"] = status.OUT_OF_SERVICE

    def run(self, target: int) -> int:
        values = self.values
        pv, source = values["PV"], values["IN"]
        self._bypassed = values["BYPASS"] == BYPASS_ON and bool(
            values["CONTROL_OPTS"] & Control.BYPASS_ENABLE
        )
        if not status.is_bad(source["STATUS"]):
            damping = 0 if status.is_bad(pv["STATUS"]) or self.actual == OOS else values["PV_FTIME"]
            pv["VALUE"] = filtered(pv["VALUE"], source["VALUE"], damping, self.seconds)
        blind = not (
            self._bypassed
            or status.is_usable(source["STATUS"], values["STATUS_OPTS"] & OnStatus.USE_UNCERTAIN)
        )
        resuming = not self.actual & _AUTOMATIC
        self.set_actual(self._choose_mode(target, blind))
        setpoint_limit = self._set_setpoint(target, resuming)
        output_limit = self._set_output(resuming)
        self._set_statuses(blind, setpoint_limit, output_limit)
        failed = source["STATUS"] & status.WITHOUT_LIMITS in status.FAILURES
        return Error.INPUT_FAILURE * failed | Error.LOCAL_OVERRIDE * (self.actual == LO)

    def _choose_mode(self, target: int, blind: bool) -> int:
        values = self.values
        mode, downstream = self.attainable(target), values["BKCAL_IN"]["STATUS"]
        if blind and self.actual & _AUTOMATIC and values["STATUS_OPTS"] & OnStatus.MAN_IF_IN_BAD:
            self.set_target(MAN)
        if self._track_input_failed() and values["STATUS_OPTS"] & OnStatus.MAN_IF_TRACK_BAD:
            self.set_target(mode := MAN)
        if status.is_bad(downstream) or downstream & status.WITHOUT_LIMITS in _NOT_FOLLOWED:
            mode, self.inviting = IMAN, 0
        elif self._tracks(target):
            mode, self.inviting = LO, 0
        elif blind and mode & _AUTOMATIC:
            mode, self.inviting = MAN, self.inviting & ROUT
        return mode

    def _track_input_failed(self) -> bool:
        return "TRK_IN_D" in self.linked and status.is_bad(self.values["TRK_IN_D"]["STATUS"])

    def _tracks(self, target: int) -> bool:
        options = self.values["CONTROL_OPTS"]
        if not options & Control.OUTPUT_TRACKS or (
            target == MAN and not options & Control.OUTPUT_TRACKS_IN_MAN
        ):
            return False
        if self._track_input_failed():
            return bool(options & Control.OUTPUT_TRACKS_IF_BAD)
        return bool(status.is_set(self.values["TRK_IN_D"]))

    def _set_setpoint(self, target: int, resuming: bool) -> int:
        """Gives the limit bits."""
        values, mode, options = self.values, self.actual, self.values["CONTROL_OPTS"]
        setpoint, limit = values["SP"], 0
        retained = not mode & _AUTOMATIC and options & Control.TRACK_RETAINED
        if (given := self.master_value(target if retained else mode)) is not None:
            setpoint["VALUE"] = given
        elif self._setpoint_tracks_pv(target) and not status.is_bad(values["IN"]["STATUS"]):
            setpoint["VALUE"] = values["PV"]["VALUE"]
        if mode == AUTO or (mode & _AUTOMATIC and options & Control.SP_LIMITS_IN_CASCADE):
            setpoint["VALUE"], limit = limited(setpoint["VALUE"], values["SP_LO_LIM"], values["SP_HI_LIM"])
        setpoint["STATUS"] = status.GOOD_CASCADE | limit
        if mode == AUTO and not resuming:
            self._setpoint = ramped(self._setpoint, setpoint["VALUE"], values, self.seconds)
        else:
            self._setpoint = setpoint["VALUE"]
        return limit

    def _setpoint_tracks_pv(self, target: int) -> bool:
        options = self.values["CONTROL_OPTS"]
        return bool(
            (target == MAN and options & Control.TRACK_IN_MAN)
            or (target == ROUT and options & Control.TRACK_IN_ROUT)
            or (self.actual & (LO | IMAN) and options & Control.TRACK_IN_LO)
        )

    def _set_output(self, resuming: bool) -> int:
        """Gives the limit bits."""
        values, mode, output = self.values, self.actual, self.values["OUT"]
        pv = to_fraction(values["PV"]["VALUE"], values["PV_SCALE"])
        setpoint = to_fraction(self._setpoint, values["PV_SCALE"])
        if resuming or self._bypassed or not mode & _AUTOMATIC:
            self._terms.follow(pv, setpoint)
            self._feed_forward = None
        wanted = output["VALUE"]
        if mode & _AUTOMATIC:
            wanted = (
                from_fraction(setpoint, values["OUT_SCALE"])
                if self._bypassed
                else self._control(pv, setpoint)
            )
        elif mode == ROUT:
            wanted = values["ROUT_IN"]["VALUE"]
        elif mode == LO and not status.is_bad(values["TRK_VAL"]["STATUS"]):
            fraction = to_fraction(values["TRK_VAL"]["VALUE"], values["TRK_SCALE"])
            wanted = from_fraction(fraction, values["OUT_SCALE"])
        elif mode == IMAN and not status.is_bad(values["BKCAL_IN"]["STATUS"]):
            wanted = values["BKCAL_IN"]["VALUE"]
        if mode == IMAN or (mode == MAN and values["CONTROL_OPTS"] & Control.NO_OUT_LIMITS_IN_MAN):
            output["VALUE"] = wanted
            return status.CONSTANT
        output["VALUE"], limit = limited(wanted, values["OUT_LO_LIM"], values["OUT_HI_LIM"])
        return status.CONSTANT if mode & (MAN | LO) else limit

    def _control(self, pv: float, setpoint: float) -> float:
        values = self.values
        change = self._terms.step(pv, setpoint, self._tuning(), self.seconds)
        if not values["CONTROL_OPTS"] & Control.DIRECT_ACTING:
            change = -change
        change = (change + self._feed_forward_change()) * span(values["OUT_SCALE"])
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
        pv, output, state = values["PV"], values["OUT"], values["IN"]["STATUS"]
        alarm = self._limit_alarms.watch(pv["VALUE"], pv["VALUE"] - self._setpoint, values["PV_SCALE"])
        pv["STATUS"] = alarm | state & status.LIMITS if state >= status.GOOD else state
        output["STATUS"] = self._output_status(blind) | output_limit
        limit = output_limit or values["BKCAL_IN"]["STATUS"] & status.LIMITS
        values["ROUT_OUT"].update({"VALUE": output["VALUE"], "STATUS": self.answer_status(ROUT, limit)})
        answer = pv["VALUE"] if options & Control.PV_FOR_BKCAL else self._setpoint
        if self._bypassed and not self.actual & (CAS | RCAS):
            answer = from_fraction(to_fraction(output["VALUE"], values["OUT_SCALE"]), values["PV_SCALE"])
        if options & Control.DIRECT_ACTING and not self._bypassed:
            limit = status.swapped(limit)
        self.answer_masters(answer, setpoint_limit or limit)

    def _output_status(self, blind: bool) -> int:
        values, options = self.values, self.values["STATUS_OPTS"]
        master_lost = self.target == CAS and status.is_bad(values["CAS_IN"]["STATUS"])
        if (
            (blind and options & OnStatus.IFS_IF_IN_BAD)
            or (master_lost and options & OnStatus.IFS_IF_CAS_IN_BAD)
            or (options & OnStatus.IFS_IF_TRACK_BAD and self._track_input_failed())
        ):
            return status.INITIATE_FAULT_STATE
        asked = values["BKCAL_IN"]["STATUS"] & status.WITHOUT_LIMITS == status.INITIALIZATION_REQUEST
        return status.INITIALIZATION_ACKNOWLEDGE if asked else status.GOOD_CASCADE
