"""What a link master's limits mean for a schedule.

A LAS schedule is smallest either with a sub-schedule for each period, wherever the publications lie, or with
one sequence for each unbroken run of publications. Then the fewer gaps a schedule has, the smaller it is.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from fbconfig.library.model import Limits
from fbconfig.protocol.las import Element, LasSchedule, Sequence, SubSchedule

_NO_LIMIT = 1 << 32
_MOST_ELEMENTS = 255


class LasLimit(NamedTuple):
    size: int
    sub_schedules: int
    sequences: int
    elements: int

    @classmethod
    def of(cls, masters: Iterable[Limits]) -> "LasLimit":
        """Return what all of these link masters can hold."""
        least = cls(_NO_LIMIT, _NO_LIMIT, _NO_LIMIT, _MOST_ELEMENTS)
        for limits in masters:
            own = (limits.las_bytes, limits.las_sub_schedules, limits.las_sequences, limits.las_elements)
            least = cls(*(min(most, given or most) for most, given in zip(least, own, strict=True)))
        return least

    def holds_by_period(self, counts: Collection[int]) -> bool:
        """Tell whether these publications fit in a schedule that is laid out by period.

        `counts` has the number of publications of each period.
        """
        fits = len(counts) <= self.sub_schedules and max(counts) <= self.sequences
        return fits and _size(len(counts), sum(counts), sum(counts)) <= self.size

    def max_bursts(self, publications: int) -> int:
        """Return the most runs that this many publications may form, however long each run is."""
        room = (self.size - _size(1, 0, publications)) // (_size(1, 1, 0) - _size(1, 0, 0))
        sequences = min(self.sequences, room)
        # A run that is too long for one sequence takes several.
        runs = range(min(sequences, publications), 0, -1)
        return next((run for run in runs if run + (publications - run) // self.elements <= sequences), 0)


def _size(sub_schedules: int, sequences: int, elements: int) -> int:
    def size(*parts: SubSchedule) -> int:
        return LasSchedule(0, parts).size

    header, bare = size(), size(SubSchedule(0, ()))
    idle, one = (size(SubSchedule(0, (Sequence(0, 0, content),))) for content in ((), (Element(0),)))
    return header + sub_schedules * (bare - header) + sequences * (idle - bare) + elements * (one - idle)
