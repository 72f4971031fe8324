"""A segment of one device, to rehearse bench work with no project."""

from fbconfig.library.store.library import Library
from fbconfig.project.model import Device, Segment
from fbconfig.project.resolve import resolve
from fbconfig_drivers.simulator.segment import SimulatedSegment
from fbconfig_drivers.simulator.traits import KIND, Traits


def bench_segment(key_or_model: str, traits: Traits = KIND) -> SimulatedSegment:
    """Return a segment with one device, as shipped. The simulator's panel knows it as BENCH."""
    library = Library()
    device = Device("BENCH", library.find(key_or_model))
    return SimulatedSegment(resolve(Segment("Bench", devices=(device,)), library), True, traits)
