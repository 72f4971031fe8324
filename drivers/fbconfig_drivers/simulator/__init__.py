"""This package simulates an H1 segment. It is a witness that runs only from the bytes written to it."""

from fbconfig_drivers.simulator.bus import SimBus
from fbconfig_drivers.simulator.device.device import SimulatedDevice
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.segment import SimulatedSegment
from fbconfig_drivers.simulator.traits import STRICT, Trait

__all__ = ["STRICT", "Fault", "SimBus", "SimulatedDevice", "SimulatedSegment", "Trait"]
