"""What a host gives at one of its outputs: a value that it holds, or that of a PI controller."""

from dataclasses import dataclass

from fbconfig.errors import InputError
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.plant.process import Span

Signal = tuple[int, float]
"""A status and a value."""

_LARGEST = 3.4e38
_TRACKED = (
    status.INITIALIZATION_REQUEST,
    status.NOT_INVITED,
    status.LOCAL_OVERRIDE,
    status.FAULT_STATE_ACTIVE,
)


@dataclass
class Controller:
    """It answers the cascade handshake as a PID block does, and tracks while its slave does not follow."""

    measured: Span | None
    """None where it has no measurement, and only holds its output."""
    driven: Span
    is_discrete: bool = False
    is_automatic: bool = True
    setpoint: float = 0.0
    output: float = 0.0
    gain: float = 0.5
    reset: float = 5.0
    """In seconds."""
    is_direct: bool = False
    trips: bool = False
    """It asks for the fault state while its measurement is bad. Otherwise it holds its output."""
    state: str = "waiting"
    _error: float | None = None
    _is_given: bool = False

    def hold(self, value: float) -> None:
        """Go to Man with this output. It is kept until the slave has followed it."""
        if self.is_discrete and value not in range(256):
            raise InputError(f"A discrete value is a whole number from 0 to 255, so not {value:g}.")
        if abs(value) > _LARGEST:
            raise InputError(f"{value:g} is too large for a value on the bus.")
        self.is_automatic, self.output, self._is_given = False, value, True

    def execute(self, seconds: float, measurement: Signal | None, answer: Signal | None) -> Signal:
        """Work out the next output. `answer` is the slave's BKCAL_OUT, where the host reads that."""
        answered = answer[0] & status.WITHOUT_LIMITS if answer else status.GOOD_CASCADE
        is_open = answered in _TRACKED or status.is_bad(answered)
        is_bad = measurement is not None and status.is_bad(measurement[0])
        is_acting = self.is_automatic and measurement is not None and not (is_open or is_bad)
        if answer and answered in _TRACKED and not self._is_given:
            self.output = answer[1]
        self._is_given &= is_open
        if measurement and is_acting:
            self._control(seconds, measurement[1], answer[0] & status.LIMITS if answer else 0)
        else:
            self._error = None
        self.state = "tracking" if is_open else "controlling" if is_acting else "holding"
        self.state += ", measurement bad" * is_bad
        value = round(self.output) if self.is_discrete else self.output
        if is_bad and self.trips:
            return status.INITIATE_FAULT_STATE, value
        if answered == status.INITIALIZATION_REQUEST:
            return status.INITIALIZATION_ACKNOWLEDGE, value
        return status.GOOD_CASCADE if answer else status.GOOD, value

    def _control(self, seconds: float, value: float, limits: int) -> None:
        assert self.measured
        error = (
            (self.setpoint - value) / (self.measured.high - self.measured.low) * (-1 if self.is_direct else 1)
        )
        step = error - (error if self._error is None else self._error)
        step += error * seconds / self.reset if self.reset > 0 else 0
        step *= self.gain * (self.driven.high - self.driven.low)
        self._error = error
        if not limits & (status.HIGH_LIMITED if step > 0 else status.LOW_LIMITED):
            low, high = sorted((self.driven.low, self.driven.high))
            self.output = min(max(self.output + step, low), high)
