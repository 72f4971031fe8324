"""Bumpless transfer for a block that computes its output afresh in each execution."""

import math


class Balance:
    """The step between a held output and the computed one, which runs out in a straight line."""

    def __init__(self) -> None:
        self._step = self._seconds = 0.0

    def hold(self, output: float, computed: float, balance_time: float) -> None:
        step = output - computed
        self._step, self._seconds = step if math.isfinite(step) else 0.0, balance_time

    def left_after(self, seconds: float) -> float:
        """Let one period pass, and return what is left of the step."""
        left = max(self._seconds - seconds, 0)
        if math.isfinite(left):
            self._step = self._step * left / self._seconds if left else 0.0
        self._seconds = left
        return self._step
