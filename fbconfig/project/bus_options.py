"""What a driver is given beside its URL: an entry point is `open_bus(url, options) -> Bus`."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from fbconfig.project.resolve import ResolvedSegment


@dataclass(frozen=True)
class BusOptions:
    segment: ResolvedSegment | None = None
    """The devices that `sim:` should simulate. Other drivers ignore it."""
    read_only: bool = False
    """Visitor mode. The core enforces it; a driver only avoids claiming configuration access."""
    capture: Path | None = None
    """Record the traffic in this pcap file."""
    on_traffic: Callable[[float, str], None] | None = None
    """Called, on any thread, with the Unix time and the words of each message."""
