"""Capture and traffic in words for a bus that has no wire of ours: the simulator, or NI's library."""

import itertools
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import Any

from fbconfig.errors import FbconfigError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Bus, Report, Vfd
from fbconfig.protocol.bus_wrapper import BusWrapper
from fbconfig_drivers.fda.calls import MessageBus, error_answer
from fbconfig_drivers.fda.codec import Address, pack, request
from fbconfig_drivers.fda.perform import FIRST_LINK, SELECTORS, perform, report_message
from fbconfig_drivers.fda.recorder import Recorder
from fbconfig_drivers.fda.services import Service


def tapped(bus: Bus, options: BusOptions) -> Bus:
    """Return the bus, with each call recorded as the FDA messages that would carry it, if the options ask."""
    if not (options.capture or options.on_traffic):
        return bus
    try:
        return _Tap(bus, Recorder(options))
    except FbconfigError:
        bus.close()
        raise


class _Tap(BusWrapper, MessageBus):
    def __init__(self, inner: Bus, recorder: Recorder) -> None:
        super().__init__(inner)
        self._recorder = recorder
        self._invoke_ids = itertools.count(1)

    def _call(self, service: Service, node: int, vfd: Vfd | None = None, /, **body: Any) -> Mapping[str, Any]:
        address = Address(FIRST_LINK, node, SELECTORS[vfd] if vfd else 0)
        asked = replace(request(service, address, **body), invoke_id=next(self._invoke_ids))
        self._recorder.record(pack(asked), from_host=True)
        try:
            answer = perform(self._inner, asked)
        except FbconfigError as error:
            if refusal := error_answer(asked, error):
                self._recorder.record(pack(refusal), from_host=False)
            raise
        self._recorder.record(pack(asked.response(**answer)), from_host=False)
        return answer

    def reports(self) -> list[Report]:
        reports = self._inner.reports()
        for report in reports:
            self._recorder.record(pack(report_message(FIRST_LINK, report)), from_host=False)
        return reports

    def name_parameters(self, address: int, index: int, names: Mapping[int, str]) -> None:
        self._recorder.narrator.name_parameters(address, index, names)
        self._inner.name_parameters(address, index, names)

    def capturing(self, path: Path) -> AbstractContextManager[None]:
        return self._recorder.capturing(path)

    def close(self) -> None:
        self._recorder.close()
        self._inner.close()
