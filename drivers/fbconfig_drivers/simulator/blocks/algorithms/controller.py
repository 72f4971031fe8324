"""What the PID, ratio, bias and manual loader blocks share: modes, tracking, limits and statuses."""

from functools import cached_property

from fbconfig.protocol.datatypes import Value, as_float, as_members
from fbconfig_drivers.simulator.blocks import limits, status
from fbconfig_drivers.simulator.blocks.alarms import Alarm, LimitAlarms
from fbconfig_drivers.simulator.blocks.algorithms.cascade import CascadeBlock
from fbconfig_drivers.simulator.blocks.bits import (
    AUTO,
    AUTOMATIC,
    CAS,
    IMAN,
    LO,
    MAN,
    OOS,
    ROUT,
    Control,
    Error,
    OnStatus,
)
from fbconfig_drivers.simulator.blocks.numbers import filtered, from_fraction, limited, ramped, to_fraction

_PV_OFFSET = 7


class Controller(CascadeBlock):
    def start(self) -> None:
        super().start()
        self._setpoint: float = self.values["SP"]["VALUE"] if "SP" in self.values else 0.0
        """SP after its rate limits."""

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
            and ("SP" not in values or values["SP_HI_LIM"] > values["SP_LO_LIM"])
            and values["OUT_HI_LIM"] > values["OUT_LO_LIM"]
            and limits.scales_are_usable(self, values["OUT_SCALE"])
            and (
                "PV" not in values
                or (
                    limits.scales_are_usable(self, values["PV_SCALE"])
                    and limits.alarm_limits_are_ranked(self)
                )
            )
        )

    def check(self, name: str, value: Value) -> None:
        super().check(name, value)
        if "PV" in self.values:
            limits.check_alarm_limit(self, name, value, self.values["PV_SCALE"])
        if name == "SP":
            limits.check_between(self, as_float(as_members(value)["VALUE"]), "SP")
        limits.check_output(self, name, value)

    def stop(self) -> None:
        if self.actual != OOS:
            self._limit_alarms.clear()
        super().stop()

    def _filter_pv(self, value: float) -> None:
        pv = self.values["PV"]
        damping = 0 if status.is_bad(pv["STATUS"]) or self.actual == OOS else self.values["PV_FTIME"]
        pv["VALUE"] = filtered(pv["VALUE"], value, damping, self.seconds)

    def _watch_pv(self, state: int) -> None:
        """Check the alarms, and give PV the status of its source."""
        pv = self.values["PV"]
        alarm = self._limit_alarms.watch(pv["VALUE"], pv["VALUE"] - self._setpoint, self.values["PV_SCALE"])
        pv["STATUS"] = alarm | state & status.LIMITS if state >= status.GOOD else state

    def _is_usable(self, state: int) -> bool:
        return status.is_usable(state, self.values["STATUS_OPTS"] & OnStatus.USE_UNCERTAIN)

    def _errors(self, state: int) -> int:
        failed = state & status.WITHOUT_LIMITS in status.FAILURES
        return Error.INPUT_FAILURE * failed | Error.LOCAL_OVERRIDE * (self.actual == LO)

    def _choose_mode(self, target: int, blind: bool) -> int:
        values = self.values
        mode, downstream = self.attainable(target), values["BKCAL_IN"]["STATUS"]
        if blind and self.actual & AUTOMATIC and values["STATUS_OPTS"] & OnStatus.MAN_IF_IN_BAD:
            self.set_target(MAN)
        if self._track_input_failed() and values["STATUS_OPTS"] & OnStatus.MAN_IF_TRACK_BAD:
            self.set_target(mode := MAN)
        if not status.is_followed(downstream):
            mode, self.inviting = IMAN, 0
        elif self._tracks(target):
            mode, self.inviting = LO, 0
        elif blind and mode & AUTOMATIC:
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
        retained = not mode & AUTOMATIC and options & Control.TRACK_RETAINED
        if (given := self.master_value(target if retained else mode)) is not None:
            setpoint["VALUE"] = given
        elif self._setpoint_tracks_pv(target) and self._has_pv():
            setpoint["VALUE"] = values["PV"]["VALUE"]
        if mode == AUTO or (mode & AUTOMATIC and options & Control.SP_LIMITS_IN_CASCADE):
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

    def _has_pv(self) -> bool:
        return not status.is_bad(self.values["IN"]["STATUS"])

    def _given_output(self) -> float:
        """The output in a mode in which the block does not compute it."""
        values, mode = self.values, self.actual
        if mode == ROUT:
            return values["ROUT_IN"]["VALUE"]
        if mode == LO and not status.is_bad(values["TRK_VAL"]["STATUS"]):
            fraction = to_fraction(values["TRK_VAL"]["VALUE"], values["TRK_SCALE"])
            return from_fraction(fraction, values["OUT_SCALE"])
        if mode == IMAN and not status.is_bad(values["BKCAL_IN"]["STATUS"]):
            return values["BKCAL_IN"]["VALUE"]
        return values["OUT"]["VALUE"]

    def _put_output(self, wanted: float) -> int:
        """Gives the limit bits."""
        values, mode, output = self.values, self.actual, self.values["OUT"]
        if mode == IMAN or (mode == MAN and values["CONTROL_OPTS"] & Control.NO_OUT_LIMITS_IN_MAN):
            output["VALUE"] = wanted
            return status.CONSTANT
        output["VALUE"], limit = limited(wanted, values["OUT_LO_LIM"], values["OUT_HI_LIM"])
        return status.CONSTANT if mode & (MAN | LO) else limit

    def _output_status(self, blind: bool) -> int:
        values, options = self.values, self.values["STATUS_OPTS"]
        master_lost = self.target == CAS and status.is_bad(values["CAS_IN"]["STATUS"])
        fails = (
            (blind and options & OnStatus.IFS_IF_IN_BAD)
            or (master_lost and options & OnStatus.IFS_IF_CAS_IN_BAD)
            or (options & OnStatus.IFS_IF_TRACK_BAD and self._track_input_failed())
        )
        return status.to_slave(values["BKCAL_IN"]["STATUS"], bool(fails))
