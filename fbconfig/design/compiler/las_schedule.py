"""The LAS schedule of an image, in a shape that the segment's link masters can hold."""

from collections.abc import Iterable, Iterator, Mapping

from fbconfig.design.compiler.image import End, Publication, SegmentImage
from fbconfig.library.model import Limits
from fbconfig.protocol.las import Element, LasSchedule, Sequence, SubSchedule

_MOST_ELEMENTS = 255
_LONGEST_SEQUENCE = 0xFFFF


def las_schedule(image: SegmentImage, publishers: Mapping[End, int]) -> LasSchedule | None:
    """Build the LAS schedule, or return None when nothing is published.

    A sequence for each publication comes first, because only its own start keeps a publication from
    running ahead of its block. Then a sub-schedule for each period, and last a sequence for each burst.
    """
    publications = [item for item in image.publications if item.source in publishers]
    if not publications:
        return None
    masters = [device.type.limits for device in image.devices if device.device.link_master]

    def sub_schedule(period: int, items: Iterable[Publication]) -> SubSchedule:
        sequences = [
            Sequence(item.start + offset, item.duration, (Element(publishers[item.source]),))
            for item in items
            for offset in range(0, period, item.period)
        ]
        return SubSchedule(period, tuple(sorted(sequences, key=lambda sequence: sequence.start)))

    def shapes() -> Iterator[Iterable[SubSchedule]]:
        whole = sub_schedule(image.macrocycle, publications)
        yield [whole]
        periods = sorted({item.period for item in publications})
        yield (sub_schedule(period, (i for i in publications if i.period == period)) for period in periods)
        most = min((limits.las_elements or _MOST_ELEMENTS for limits in masters), default=_MOST_ELEMENTS)
        yield [_in_bursts(whole, most)]

    for shape in shapes():
        las = LasSchedule(image.macrocycle, tuple(shape), response_time=image.response_time)
        if not any(las_excess(las, limits) for limits in masters):
            break
    return las


def _in_bursts(sub_schedule: SubSchedule, most_elements: int) -> SubSchedule:
    joined: list[Sequence] = []
    for sequence in sub_schedule.sequences:
        last = joined[-1] if joined else None
        touches = last and last.start + last.duration == sequence.start and len(last.elements) < most_elements
        if last and touches and last.duration + sequence.duration <= _LONGEST_SEQUENCE:
            joined[-1] = Sequence(
                last.start, last.duration + sequence.duration, last.elements + sequence.elements
            )
        else:
            joined.append(sequence)
    return SubSchedule(sub_schedule.period, tuple(joined))


def las_excess(las: LasSchedule, limits: Limits) -> str:
    """Say why a link master cannot hold this schedule, or return an empty text."""
    needs = (
        ("bytes", las.size, limits.las_bytes),
        ("sub-schedules", len(las.sub_schedules), limits.las_sub_schedules),
        ("sequences", max(len(sub.sequences) for sub in las.sub_schedules), limits.las_sequences),
    )
    return next(
        (f"{need} {what}, and it holds {most}" for what, need, most in needs if most and need > most), ""
    )
