"""The Bus that every procedure is given. No write passes it unlogged, and none in visitor mode."""

from contextlib import AbstractContextManager

from fbconfig.errors import RefusedError
from fbconfig.online.live.audit import AuditLog, Words, description
from fbconfig.protocol.bus import Bus, Capability, Identity, Report, Vfd
from fbconfig.protocol.bus_wrapper import BusWrapper
from fbconfig.protocol.errors import DeviceError

_WRITING = frozenset({Capability.WRITE, Capability.ADDRESSING, Capability.DOMAINS})


class GuardedBus(BusWrapper):
    def __init__(self, inner: Bus, read_only: bool = False) -> None:
        super().__init__(inner)
        self.read_only = read_only
        if read_only:
            self.capabilities = inner.capabilities - _WRITING
            self.limitation = "It was opened in visitor mode, which only reads."
        self._log = AuditLog(inner.url, inner.simulated)

    def _logged(self, needed: Capability, address: int, words: Words) -> AbstractContextManager[None]:
        self.require(needed)
        return self._log.entry(address, description() or words)

    def write(self, address: int, vfd: Vfd, index: int, data: bytes, sub_index: int | None = None) -> None:
        self.require(Capability.WRITE)
        place = f"index {index}{'' if sub_index is None else f'.{sub_index}'} ({vfd.value})"
        words = description() or Words(place, self._old(address, vfd, index, sub_index), data.hex())
        with self._log.entry(address, words):
            self._inner.write(address, vfd, index, data, sub_index)

    def _old(self, address: int, vfd: Vfd, index: int, sub_index: int | None) -> str:
        try:
            return self._inner.read(address, vfd, index, sub_index).hex()
        except DeviceError:
            return "not readable"

    def start_domain(self, address: int, index: int) -> None:
        with self._logged(Capability.DOMAINS, address, Words(f"domain {index}", "", "download begun")):
            self._inner.start_domain(address, index)

    def write_domain(self, address: int, index: int, data: bytes, more: bool) -> None:
        self.require(Capability.DOMAINS)
        self._inner.write_domain(address, index, data, more)

    def end_domain(self, address: int, index: int) -> None:
        with self._logged(Capability.DOMAINS, address, Words(f"domain {index}", "", "download ended")):
            self._inner.end_domain(address, index)

    def assign(self, address: int, device_id: str, tag: str, new_address: int) -> None:
        words = Words(f"tag and address of {device_id}", f"0x{address:02X}", f"{tag} at 0x{new_address:02X}")
        with self._logged(Capability.ADDRESSING, address, words):
            self._inner.assign(address, device_id, tag, new_address)

    def clear_address(self, address: int, device_id: str, tag: str) -> None:
        words = Words(f"address of {device_id}", f"0x{address:02X}", "a default address")
        with self._logged(Capability.ADDRESSING, address, words):
            self._inner.clear_address(address, device_id, tag)

    def clear_tag(self, address: int, device_id: str, tag: str) -> None:
        with self._logged(Capability.ADDRESSING, address, Words(f"tag of {device_id}", tag, "none")):
            self._inner.clear_tag(address, device_id, tag)

    def acknowledge(self, address: int, index: int, event_number: int) -> None:
        if self.read_only:
            raise RefusedError("A visitor does not confirm alerts: the plant's own host must still get them.")
        self._inner.acknowledge(address, index, event_number)

    def live_list(self) -> list[int]:
        return self._inner.live_list()

    def identify(self, address: int) -> Identity:
        return self._inner.identify(address)

    def read(self, address: int, vfd: Vfd, index: int, sub_index: int | None = None) -> bytes:
        return self._inner.read(address, vfd, index, sub_index)

    def reports(self) -> list[Report]:
        return self._inner.reports()
