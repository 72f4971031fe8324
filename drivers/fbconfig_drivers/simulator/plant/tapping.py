"""What is true of a sensor because of where it is fitted, whatever a host writes to its device."""

from dataclasses import dataclass

from fbconfig.library.values import units
from fbconfig_drivers.simulator.plant.process import Process, Span


@dataclass
class Tapping:
    """The place where a device's sensor meets a process."""

    process: Process
    slot: str
    """The input block that shows which channel is fitted here, and how it is sized."""
    channel: int | None = None
    span: Span | None = None
    """What the sensor sees as the process goes from 0 to 100%. A switch has none."""

    def fit(self, channel: int, span: Span | None) -> None:
        """Fit a sensor. A spare of another type keeps the span, if it measures the same quantity."""
        self.channel = channel
        if not (self.span and span and units.conversion(self.span.unit, span.unit)):
            self.span = span
