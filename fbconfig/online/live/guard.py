"""The Bus that every procedure is given. No write passes it unlogged, and none in visitor mode.

It also waits for an interface that is busy, whatever the driver.
"""

import logging
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import TypeVar, TypeVarTuple

from fbconfig.errors import BusError, FbconfigError, RefusedError
from fbconfig.online.live.audit import AuditLog, Words, description
from fbconfig.protocol.bus import Bus, Capability, Identity, Report, Vfd
from fbconfig.protocol.bus_wrapper import BusWrapper
from fbconfig.protocol.errors import BUSY, SILENCE, DeviceError, silence
from fbconfig.words import address_text

_log = logging.getLogger(__name__)

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")

_WRITING = frozenset({Capability.WRITE, Capability.ADDRESSING, Capability.DOMAINS})
_BUSY_WAITS = (0.05, 0.1, 0.2, 0.4, 0.8, *[1.5] * 19)
"""The seconds between tries, which make 30 in all."""


class GuardedBus(BusWrapper):
    def __init__(self, inner: Bus, read_only: bool = False) -> None:
        super().__init__(inner)
        self.read_only = read_only
        if read_only:
            self.capabilities = inner.capabilities - _WRITING
            self.limitation = "It was opened in visitor mode, which only reads."
        self._audit = AuditLog(inner.url, inner.simulated)

    def as_visitor(self) -> "GuardedBus":
        """Return the same connection, behind a guard that refuses every write."""
        return GuardedBus(self._inner, read_only=True)

    def _logged(self, needed: Capability, address: int, words: Words) -> AbstractContextManager[None]:
        self.require(needed)
        return self._audit.entry(address, description() or words)

    def write(self, address: int, vfd: Vfd, index: int, data: bytes, sub_index: int | None = None) -> None:
        self.require(Capability.WRITE)
        place = f"index {index}{'' if sub_index is None else f'.{sub_index}'} ({vfd.value})"
        words = description() or Words(place, self._old(address, vfd, index, sub_index), data.hex())
        with self._audit.entry(address, words):
            self._request("write", self._inner.write, address, vfd, index, data, sub_index)

    def _old(self, address: int, vfd: Vfd, index: int, sub_index: int | None) -> str:
        try:
            return self._request("read", self._inner.read, address, vfd, index, sub_index).hex()
        except DeviceError as error:
            _log.info("The old value is not logged: %s", error)
            return "not readable"

    def start_domain(self, address: int, index: int) -> None:
        with self._logged(Capability.DOMAINS, address, Words(f"domain {index}", "", "download begun")):
            self._request("start domain", self._inner.start_domain, address, index)

    def write_domain(self, address: int, index: int, data: bytes, more: bool) -> None:
        self.require(Capability.DOMAINS)
        self._request("write domain", self._inner.write_domain, address, index, data, more)

    def end_domain(self, address: int, index: int) -> None:
        with self._logged(Capability.DOMAINS, address, Words(f"domain {index}", "", "download ended")):
            self._request("end domain", self._inner.end_domain, address, index)

    def assign(self, address: int, device_id: str, tag: str, new_address: int) -> None:
        words = Words(
            f"tag and address of {device_id}", address_text(address), f"{tag} at {address_text(new_address)}"
        )
        with self._logged(Capability.ADDRESSING, address, words):
            self._request("assign", self._inner.assign, address, device_id, tag, new_address)

    def clear_address(self, address: int, device_id: str, tag: str) -> None:
        words = Words(f"address of {device_id}", address_text(address), "a default address")
        with self._logged(Capability.ADDRESSING, address, words):
            self._request("clear address", self._inner.clear_address, address, device_id, tag)

    def clear_tag(self, address: int, device_id: str, tag: str) -> None:
        with self._logged(Capability.ADDRESSING, address, Words(f"tag of {device_id}", tag, "none")):
            self._request("clear tag", self._inner.clear_tag, address, device_id, tag)

    def acknowledge(self, address: int, index: int, event_number: int) -> None:
        if self.read_only:
            raise RefusedError("A visitor does not confirm alerts: the plant's own host must still get them.")
        self._request("acknowledge", self._inner.acknowledge, address, index, event_number)

    def live_list(self) -> list[int]:
        return self._request("live list", self._inner.live_list)

    def identify(self, address: int) -> Identity:
        return self._request("identify", self._inner.identify, address)

    def read(self, address: int, vfd: Vfd, index: int, sub_index: int | None = None) -> bytes:
        return self._request("read", self._inner.read, address, vfd, index, sub_index)

    def reports(self) -> list[Report]:
        return self._inner.reports()

    def _request(self, name: str, call: Callable[[*Arguments], Result], *arguments: *Arguments) -> Result:
        """Make a request, and again while the interface is busy, because it has not passed it on then."""
        waits = iter(_BUSY_WAITS)
        while True:
            try:
                return _traced(name, call, *arguments)
            except DeviceError as error:
                if error.reason in SILENCE:
                    raise silence(_address_in(arguments)) from error
                if error.reason not in BUSY:
                    raise
                if (wait := next(waits, None)) is None:
                    raise BusError(
                        f"{self.url} has been busy for {sum(_BUSY_WAITS):.0f} s: {error.words}. "
                        "Close other programs that use it, and try again."
                    ) from error
                _log.info("Waiting %g s, because %s.", wait, error.words)
                self.sleep(wait)


def _address_in(arguments: tuple[object, ...]) -> int:
    return next((address for address in arguments[:1] if isinstance(address, int)), 0)


def _traced(name: str, call: Callable[[*Arguments], Result], *arguments: *Arguments) -> Result:
    """Make a request, and log it with its answer."""
    if not _log.isEnabledFor(logging.DEBUG):
        return call(*arguments)
    given: list[object] = [*arguments]
    node = [f"at {address_text(_address_in(arguments))}"] if given else []
    asked = " ".join([name, *node, *(_shown(each) for each in given[1:] if each is not None)])
    try:
        answer = call(*arguments)
    except FbconfigError as error:
        _log.debug("%s: %s", asked, error)
        raise
    _log.debug("%s: %s", asked, "done" if answer is None else _shown(answer))
    return answer


def _shown(value: object) -> str:
    if isinstance(value, Vfd):
        return f"in {value.value}, index"
    return f"[{value.hex(' ')}]" if isinstance(value, bytes) else str(value)
