"""Gives each message to the capture file and to whoever watches the traffic."""

import logging
import threading
import time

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
        self._capture = PcapWriter(options.capture) if options.capture else None
        self._lock = threading.RLock()

    def record(self, data: bytes, from_host: bool) -> None:
        if not (self._capture or self._on_traffic):
            return
        with self._lock:
            when = time.time()
            if self._capture:
                self._store(self._capture, when, data, from_host)
            if self._on_traffic:
                self._on_traffic(when, self.narrator.tell(data, from_host))

    def _store(self, capture: PcapWriter, when: float, data: bytes, from_host: bool) -> None:
        """A full disk ends the capture, never the work on the bus."""
        is_sm = len(data) > 2 and data[2] >> 2 == Protocol.SM
        try:
            capture.write(when, data, SM_PORT if is_sm else FMS_PORT, from_host)
        except OSError as error:
            _log.warning("The capture %s ends here: %s.", capture.path, error.strerror)
            self.close()

    def close(self) -> None:
        with self._lock:
            if self._capture:
                self._capture.close()
            self._capture = None
