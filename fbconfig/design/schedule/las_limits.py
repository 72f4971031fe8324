"""What a link master's limits mean for a schedule.

The LAS schedule is one sub-schedule over the macrocycle, with a sequence for each unbroken run of
publications. So the fewer gaps a schedule has, the smaller it is.
"""

from typing import NamedTuple

from fbconfig.protocol.las import Element, LasSchedule, Sequence, SubSchedule


class LasLimit(NamedTuple):
    """None where the link master sets no limit."""

    size: int | None
    sequences: int | None
    elements: int | None

    def max_bursts(self, publications: int) -> int:
        """The most runs that this many publications may form, however long each run is."""
        sequences = publications if self.sequences is None else self.sequences
        if self.size is not None:
            each = _size(2, 0) - _size(1, 0)
            sequences = min(sequences, 1 + (self.size - _size(1, publications)) // each)
        # A run that is too long for one sequence takes several.
        longest = self.elements or publications
        runs = range(min(sequences, publications), 0, -1)
        return next((count for count in runs if count + (publications - count) // longest <= sequences), 0)


def _size(sequences: int, publications: int) -> int:
    all_in_first = (Sequence(0, 0, (Element(0),) * publications), *[Sequence(0, 0, ())] * (sequences - 1))
    return LasSchedule(0, (SubSchedule(0, all_in_first),)).size
