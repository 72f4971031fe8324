"""Gives each message to the capture file and to whoever watches the traffic."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fbconfig.project.bus_options import BusOptions
from fbconfig_drivers.fda.services import FMS_PORT, SM_PORT, Protocol
from fbconfig_drivers.fda.words import Narrator
from fbconfig_drivers.pcap import PcapWriter

_log = logging.getLogger(__name__)


class Recorder:
    """Costs nothing unless the options ask for a capture or for words. Any thread may call it."""

    def __init__(self, options: BusOptions) -> None:
        self.narrator = Narrator()
        self._on_traffic = options.on_traffic
        self._captures = [PcapWriter(options.capture)] if options.capture else []
        self._lock = threading.RLock()

    def record(self, data: bytes, from_host: bool) -> None:
        if not (self._captures or self._on_traffic):
            return
        with self._lock:
            when = time.time()
            for capture in list(self._captures):
                self._store(capture, when, data, from_host)
            if self._on_traffic:
                self._on_traffic(when, self.narrator.tell(data, from_host))

    def _store(self, capture: PcapWriter, when: float, data: bytes, from_host: bool) -> None:
        """A full disk ends the capture, never the work on the bus."""
        is_sm = len(data) > 2 and data[2] >> 2 == Protocol.SM
        try:
            capture.write(when, data, SM_PORT if is_sm else FMS_PORT, from_host)
        except OSError as error:
            _log.warning("The capture %s ends here: %s.", capture.path, error.strerror)
            self._end(capture)

    @contextmanager
    def capturing(self, path: Path) -> Iterator[None]:
        """Record in one more file for a while."""
        capture = PcapWriter(path)
        with self._lock:
            self._captures.append(capture)
        try:
            yield
        finally:
            self._end(capture)

    def _end(self, capture: PcapWriter) -> None:
        with self._lock:
            if capture in self._captures:
                self._captures.remove(capture)
                capture.close()

    def close(self) -> None:
        for capture in list(self._captures):
            self._end(capture)
