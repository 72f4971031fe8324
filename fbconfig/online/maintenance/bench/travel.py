"""What the samples of a stroke test say: travel time, error and hysteresis, all in percent of the travel."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fbconfig.library.values.plain import Plain

_STILL = 0.2
"""In percent: a readback that stays within this has come to rest."""
_MOST_SAMPLES = 600


class Sample(NamedTuple):
    seconds: float
    setpoint: float
    readback: float
    fault: str = ""
    """Why the readback cannot be used, if it cannot."""


@dataclass
class Step:
    goal: float
    origin: float
    """The setpoint before it."""
    first: Sample
    """Taken just before the setpoint was written."""
    tolerance: float
    timeout: float
    rest: float
    """For how many seconds the readback must stay inside the tolerance, and still."""
    fault: str = ""
    samples: list[Sample] = field(default_factory=list)
    _arrival: Sample | None = None
    """The first of the samples that have all been inside the tolerance."""
    _still_since: Sample | None = None

    def add(self, sample: Sample) -> None:
        self.fault = self.fault or sample.fault
        if sample.fault:
            return
        self.samples.append(sample)
        self._arrival = (self._arrival or sample) if abs(self.error) <= self.tolerance else None
        if self._still_since is None or abs(sample.readback - self._still_since.readback) > _STILL:
            self._still_since = sample

    @property
    def last(self) -> Sample:
        return self.samples[-1] if self.samples else self.first

    @property
    def error(self) -> float:
        return self.last.readback - self.goal

    @property
    def travel_time(self) -> float | None:
        """Return the seconds until the readback was inside the tolerance for good, if it came there."""
        return self._arrival.seconds - self.first.seconds if self._arrival and not self.fault else None

    @property
    def is_over(self) -> bool:
        now, arrival, still = self.last.seconds, self._arrival, self._still_since
        is_late = now - self.first.seconds >= self.timeout
        if arrival and still:
            return bool(self.fault) or (
                now - arrival.seconds >= self.rest and (is_late or now - still.seconds >= self.rest)
            )
        return bool(self.fault) or is_late

    @property
    def is_stuck(self) -> bool:
        """Tell whether the valve was told to go further than the tolerance, and did not move at all."""
        is_unmoved = all(abs(each.readback - self.first.readback) <= _STILL for each in self.samples)
        return self._arrival is None and is_unmoved and abs(self.goal - self.origin) > self.tolerance

    @property
    def verdict(self) -> str:
        if self.fault or self._arrival:
            return self.fault or "pass"
        if self.is_stuck:
            return f"the valve did not move from {self.last.readback:.1f} % in {self.timeout:g} s"
        return f"the valve was {abs(self.error):.1f} % off after {self.timeout:g} s"

    def row(self) -> dict[str, Plain]:
        time = self.travel_time
        return {
            "readback %": "none" if self.fault else round(self.last.readback, 2) + 0.0,
            "error %": "none" if self.fault else round(self.error, 2) + 0.0,
            "travel time s": "none" if time is None else round(time, 1),
            "result": self.verdict,
        }


def hysteresis(steps: Sequence[Step]) -> float | None:
    """Return the largest gap between the readbacks at a point that was reached from below and from above."""
    ups = [step for step in steps if step.goal > step.origin and not step.fault]
    downs = [step for step in steps if step.goal < step.origin and not step.fault]
    return max((abs(a.error - b.error) for a in ups for b in downs if a.goal == b.goal), default=None)


def thinned(samples: Sequence[Sample]) -> list[Sample]:
    """Return the usable samples that a plot needs: both sides of each change, up to a limit."""
    good = [sample for sample in samples if not sample.fault]

    def changes(number: int, part: slice) -> bool:
        around = good[max(number - 1, 0) : number + 2]
        return len(around) < 3 or any(each[part] != good[number][part] for each in around)

    kept = [number for number in range(len(good)) if changes(number, slice(1, 3))]
    stride = len(kept) // _MOST_SAMPLES + 1
    return [good[n] for place, n in enumerate(kept) if place % stride == 0 or changes(n, slice(1, 2))]
