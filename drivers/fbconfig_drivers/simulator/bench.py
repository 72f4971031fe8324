"""A segment of one device, to rehearse bench work with no project."""

from fbconfig.library.store.library import Library
from fbconfig.project.model import Device, Segment
from fbconfig.project.resolve import resolve
from fbconfig_drivers.simulator.segment import SimulatedSegment


def bench_segment(key_or_model: str) -> SimulatedSegment:
    """Return a segment with one device, as shipped. The simulator's panel knows it as BENCH."""
    library = Library()
    device = Device("BENCH", library.find(key_or_model))
    return SimulatedSegment(resolve(Segment("Bench", devices=(device,)), library), factory=True)
