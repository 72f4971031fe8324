"""What an awkward interface makes of a request, before and after the device has it."""

from collections.abc import Callable
from typing import TypeVar

from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator.clock.timeline import Timeline, ticks
from fbconfig_drivers.simulator.traits import Trait, Traits

T = TypeVar("T")

_REQUESTS_BETWEEN_SPELLS = 40
_SPELL = ticks(0.04)
_BUSY = (Refusal.TOO_MANY_REQUESTS, Refusal.LINK_NO_ROOM, Refusal.LINK_QUEUE_FULL, Refusal.LINK_NO_TIME)
_RARER: dict[Refusal | None, Refusal] = {
    Refusal.WRONG_TAG: Refusal.TAG_NOT_ITS_OWN,
    Refusal.WRONG_ID: Refusal.ID_NOT_ITS_OWN,
    Refusal.NO_MEMORY: Refusal.NOT_CREATED,
}


class Awkwardness:
    def __init__(self, timeline: Timeline, traits: Traits) -> None:
        self._timeline, self._traits = timeline, traits
        self._served = 0
        self._busy_until = 0
        self._spells = 0

    def serve(self, request: Callable[[], T]) -> T:
        if Trait.BUSY in self._traits:
            self._refuse_while_busy()
        try:
            return request()
        except DeviceError as error:
            if Trait.BARE_ERRORS not in self._traits or not error.reason:
                raise
            raise DeviceError.of(_RARER.get(error.reason, error.reason)) from None

    def _refuse_while_busy(self) -> None:
        if self._served == _REQUESTS_BETWEEN_SPELLS:
            self._served, self._busy_until = 0, self._timeline.now + _SPELL
            self._spells += 1
        if self._timeline.now < self._busy_until:
            raise DeviceError.of(_BUSY[self._spells % len(_BUSY)])
        self._served += 1
