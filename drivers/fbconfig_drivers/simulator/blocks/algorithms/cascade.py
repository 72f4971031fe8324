"""A block that takes its setpoint from another block or a host: the handshake, and shedding."""

from typing import Literal

from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.bits import AUTO, CAS, LO, MAN, OOS, RCAS, ROUT, OnStatus
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock

_SHED_OPTIONS = range(1, 9)
_SHED_TIMES: dict[int, Literal["SHED_RCAS", "SHED_ROUT"]] = {RCAS: "SHED_RCAS", ROUT: "SHED_ROUT"}


class CascadeBlock(FunctionBlock):
    SP, CAS_IN, RCAS_IN, RCAS_OUT, BKCAL_OUT = "SP", "CAS_IN", "RCAS_IN", "RCAS_OUT", "BKCAL_OUT"

    def start(self) -> None:
        self._remote = {m: name for m, name in ((RCAS, self.RCAS_IN), (ROUT, "ROUT_IN")) if name in self.raw}
        self._heard = dict.fromkeys(self._remote, self.device.timeline.now)
        """When the host last wrote each remote input, or asked for its mode."""
        self.inviting = 0
        """The modes whose masters it asks to initialize."""
        for name in self._remote.values():
            self.signals[name]["STATUS"] = status.NO_COMMUNICATION_NO_VALUE
        super().start()

    def is_configured(self) -> bool:
        return super().is_configured() and (not self._remote or self.values["SHED_OPT"] in _SHED_OPTIONS)

    def check(self, name: str, value: Value) -> None:
        super().check(name, value)
        if name == self.SP and self.target not in (AUTO, MAN, OOS):
            raise DeviceError.of(Refusal.WRONG_MODE)

    def written(self, name: str, old: Value) -> None:
        super().written(name, old)
        for mode, remote in self._remote.items():
            if name == remote or (name == "MODE_BLK" and self.target == mode and self.actual != mode):
                self._heard[mode] = self.device.timeline.now

    def stop(self) -> None:
        super().stop()
        for name in (self.RCAS_OUT, "ROUT_OUT"):
            if name in self.raw:
                self.signals[name]["STATUS"] = status.OUT_OF_SERVICE

    def attainable(self, mode: int) -> int:
        """Return the target mode, or the mode to be in while its master is silent or has not initialized."""
        self.inviting = 0
        if mode & (RCAS | ROUT):
            if mode in self._remote and self._remote_is_ready(mode):
                return mode
            self.inviting, mode = mode, self._shed_mode()
        if mode != CAS:
            return mode
        state = self.signals[self.CAS_IN]["STATUS"]
        if self._accepts(state, CAS):
            return CAS
        self.inviting |= CAS
        fallback = min(self.permitted(AUTO), MAN)
        if self.actual == CAS and self.values["STATUS_OPTS"] & OnStatus.NEXT_MODE_IF_CAS_IN_BAD:
            self.set_target(fallback)
        return fallback

    def _accepts(self, state: int, mode: int) -> bool:
        """A master that can initialize must have done so. Any other is followed at once."""
        if self.actual == mode or state < status.GOOD_CASCADE:
            return not status.is_bad(state)
        return state & status.WITHOUT_LIMITS == status.INITIALIZATION_ACKNOWLEDGE

    def _remote_is_ready(self, mode: int) -> bool:
        remote, patience = self.signals[self._remote[mode]], self.device.resource.values[_SHED_TIMES[mode]]
        silent = 0 < patience < self.device.timeline.now - self._heard[mode]
        if silent:
            remote["STATUS"] = status.NO_COMMUNICATION_LAST_VALUE
        if self._accepts(remote["STATUS"], mode):
            return True
        returns = self.values["SHED_OPT"] % 2
        if not returns and (silent or self.actual == mode):
            shed = self._shed_mode()
            self.set_target(shed | AUTO if shed == CAS else shed)
        return False

    def _shed_mode(self) -> int:
        retained = CAS if self.values["MODE_BLK"]["TARGET"] & CAS else AUTO
        wanted = (CAS, AUTO, MAN, retained)[(self.values["SHED_OPT"] - 1) // 2]
        return min(self.permitted(wanted), MAN)

    def master_value(self, mode: int) -> float | None:
        """Return the setpoint from this mode's master, or None if the mode has no master or it is bad."""
        if not mode & (CAS | RCAS):
            return None
        source = self.signals[self.CAS_IN if mode == CAS else self.RCAS_IN]
        return None if status.is_bad(source["STATUS"]) else source["VALUE"]

    def answer_masters(self, value: float, limits: int, overriding: int = status.LOCAL_OVERRIDE) -> None:
        for mode, name in ((CAS, self.BKCAL_OUT), (RCAS, self.RCAS_OUT)):
            if answer := self.signals.get(name):
                answer["VALUE"], answer["STATUS"] = value, self.answer_status(mode, limits, overriding)

    def answer_status(self, mode: int, limits: int, overriding: int = status.LOCAL_OVERRIDE) -> int:
        if self.actual == mode:
            return status.GOOD_CASCADE | limits
        if self.actual == LO:
            return overriding | status.CONSTANT
        return status.INITIALIZATION_REQUEST if self.inviting & mode else status.NOT_INVITED
