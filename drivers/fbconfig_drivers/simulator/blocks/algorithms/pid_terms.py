"""The PID equation in velocity form. All signals are fractions of their scales."""

import math
from dataclasses import dataclass
from typing import NamedTuple


class Weights(NamedTuple):
    """How much of the setpoint the proportional and the derivative terms see."""

    proportional: float
    derivative: float


ON_ERROR = Weights(1, 1)
"""The ST 700's A."""
DERIVATIVE_ON_PV = Weights(1, 0)
"""The EJA's PI-D, and the ST 700's B."""
INTEGRAL_ON_ERROR = Weights(0, 0)
"""The EJA's I-PD, and the ST 700's C."""


class Tuning(NamedTuple):
    gain: float
    reset: float
    """Infinite, or 0, for no integral action."""
    rate: float
    rate_lag: float
    weights: Weights


@dataclass
class Terms:
    pv: float = math.nan
    sp: float = math.nan
    derivative: float = 0.0

    def follow(self, pv: float, sp: float) -> None:
        """Follow PV and SP while the block does not control, so that it will begin without a bump."""
        self.pv, self.sp, self.derivative = pv, sp, 0.0

    def step(self, pv: float, sp: float, tuning: Tuning, seconds: float) -> float:
        """Return the change of a direct-acting output in one period."""
        if not math.isfinite(self.pv + self.sp + self.derivative):
            self.follow(pv, sp)
        gain, reset, rate, lag, weights = tuning
        pv_change, sp_change = pv - self.pv, sp - self.sp
        derivative = lag * self.derivative + rate * (pv_change - weights.derivative * sp_change)
        derivative /= lag + seconds
        change = pv_change - weights.proportional * sp_change + derivative - self.derivative
        if reset > 0:
            change += seconds / reset * (pv - sp)
        self.pv, self.sp, self.derivative = pv, sp, derivative
        return gain * change if math.isfinite(gain * change) else 0.0
