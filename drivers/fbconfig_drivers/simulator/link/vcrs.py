"""A device's list of VCRs."""

from collections.abc import Callable
from functools import partial

from fbconfig.library.model import DeviceType
from fbconfig.protocol import vcr
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.vcr import VcrEntry, VcrListCharacteristics, VcrRole
from fbconfig_drivers.simulator.link.dictionary import Dictionary, Entry, Opaque, record
from fbconfig_drivers.simulator.traits import Trait, Traits

MANAGEMENT_VFD = 1
_UNUSED = VcrEntry()
_OF_NO_NODE = range(0x0140, 0x1000)


class VcrList:
    def __init__(self, device_type: DeviceType, traits: Traits, changed: Callable[[], None]) -> None:
        self._limits = device_type.limits
        self._span = device_type.layout.vcr_list
        self._first = self._span.start + vcr.FIRST_ENTRY_OFFSET
        self._changed = changed
        self._traits = traits
        self._vfd_ref = device_type.layout.vfd_ref
        self._factory = device_type.factory_vcrs
        self.reset()

    def reset(self) -> None:
        """Go back to the entries that the device ships with."""
        self._version = 0
        shipped = {1: VcrEntry.usual(VcrRole.SERVER, MANAGEMENT_VFD, vcr.MANAGEMENT_SELECTOR)}
        shipped |= {number: VcrEntry.unpack(data) for number, data in self._factory.items()}
        self.entries = [shipped.get(number + 1, _UNUSED) for number in range(self._limits.vcrs)]

    def at(self, index: int) -> VcrEntry:
        """Return the entry that a link object names by its index, or an unused one if there is none."""
        position = index - self._first
        return self.entries[position] if 0 <= position < len(self.entries) else _UNUSED

    def require_server(self) -> None:
        """Deny a connection to the function blocks without a server VCR, unless the interface adds one."""
        if not self._traits & {Trait.SERVER_VCR, Trait.DENIED_CONNECTION} or any(
            entry.role == VcrRole.SERVER and entry.vfd_id == self._vfd_ref for entry in self.entries
        ):
            return
        free = [position for position, entry in enumerate(self.entries) if not entry.used]
        if Trait.DENIED_CONNECTION in self._traits or not free:
            raise DeviceError.of(Refusal.CONNECTION_DENIED)
        selector = max(set(vcr.SELECTORS) - {entry.local_address for entry in self.entries})
        self._put(free[0], VcrEntry.usual(VcrRole.SERVER, self._vfd_ref, selector))

    def add_to(self, dictionary: Dictionary) -> None:
        dictionary.add(self._span, [Opaque(), record(VcrListCharacteristics, self._characteristics)])
        dictionary.add_run(self._first, len(self.entries), self._entry)

    def _entry(self, position: int) -> Entry:
        return record(VcrEntry, lambda: self.entries[position], partial(self._put, position), whole=True)

    def _characteristics(self) -> VcrListCharacteristics:
        free = [self._first + position for position, entry in enumerate(self.entries) if not entry.used]
        return VcrListCharacteristics(
            self._version,
            maximum=len(self.entries),
            permanent=self._limits.permanent_vcrs,
            configured=len(self.entries) - len(free),
            first_free_index=free[0] if free else 0,
        )

    def _put(self, position: int, entry: VcrEntry) -> None:
        if position < self._limits.permanent_vcrs:
            raise DeviceError.of(Refusal.DENIED, "permanent VCR")
        if entry.used:
            self._check(entry, self.entries[:position] + self.entries[position + 1 :])
        self.entries[position] = entry
        self._version = (self._version + 1) & 0xFFFF
        self._changed()

    def _may_have_address(self, entry: VcrEntry) -> bool:
        nodeless = Trait.NODELESS_PUBLISHERS in self._traits and entry.role == VcrRole.PUBLISHER
        return entry.local_address in vcr.SELECTORS or (nodeless and entry.local_address in _OF_NO_NODE)

    def _check(self, entry: VcrEntry, others: list[VcrEntry]) -> None:
        limits: dict[int, int | None] = {
            VcrRole.SERVER: self._limits.servers,
            VcrRole.SOURCE: self._limits.sources,
            VcrRole.PUBLISHER: self._limits.publishers,
            VcrRole.SUBSCRIBER: self._limits.subscribers,
        }
        if entry.role not in limits:
            raise DeviceError.of(Refusal.PARAMETER_CHECK, "VCR type")
        limit = limits[entry.role]
        if limit is not None and sum(other.role == entry.role for other in others) >= limit:
            raise DeviceError.of(Refusal.NO_MEMORY, "too many VCRs")
        if entry.role in (VcrRole.PUBLISHER, VcrRole.SUBSCRIBER) and not self._may_have_address(entry):
            raise DeviceError.of(Refusal.EXCEEDS_LIMIT, "local address")
        if entry.role == VcrRole.PUBLISHER and any(
            other.used and other.local_address == entry.local_address for other in others
        ):
            raise DeviceError.of(Refusal.CONSTRAINT_CONFLICT, "selector in use")
