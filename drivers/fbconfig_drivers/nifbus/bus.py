"""The Bus interface on NI's library, which reaches whole objects by index."""

import logging
from collections.abc import Callable
from typing import Any

from fbconfig.errors import FbconfigError
from fbconfig.protocol.bus import Bus, Capability, Identity, Report, SmState, Vfd
from fbconfig.protocol.errors import DeviceError
from fbconfig_drivers.catalogue import NI_CAPABILITIES
from fbconfig_drivers.nifbus import codes
from fbconfig_drivers.nifbus.card import Card
from fbconfig_drivers.nifbus.domains import Domains
from fbconfig_drivers.nifbus.elements import bytes_of, fill
from fbconfig_drivers.nifbus.reports import Reports
from fbconfig_drivers.nifbus.tree import Tree, text_of

_log = logging.getLogger(__name__)


class NiBus(Bus):
    simulated = False
    slow_live_list = True
    writes_whole_objects = True
    limitation = (
        "NI's library has no call that sets or clears a device's tag or address. "
        "Do that in the NI-FBUS Configurator. Commissioning and replacing a device then do the rest."
    )

    def __init__(self, card: Card, read_only: bool) -> None:
        self.url, self.capabilities = card.url, NI_CAPABILITIES
        if read_only:
            self.capabilities -= {Capability.EVENTS}
            self.limitation += " The library confirms each alert to its device, so a visitor gets none."
        self._card = card
        self._domains = Domains(card)
        self._reports = Reports(self, card)

    def live_list(self) -> list[int]:
        def work(tree: Tree) -> list[int]:
            tree.refresh()
            return sorted(tree.devices)

        return self._card.call(work)

    def identify(self, address: int) -> Identity:
        def question(tree: Tree) -> Identity:
            device = tree.device(address)
            tag = text_of(device.Tag)
            return Identity(address, tag, text_of(device.Id), SmState.of(address, tag))

        return self._card.ask(address, question)

    def read(self, address: int, vfd: Vfd, index: int, sub_index: int | None = None) -> bytes:
        return self._card.ask(
            address, lambda tree: bytes_of(self._fetch(tree, address, vfd, index), sub_index)
        )

    def write(self, address: int, vfd: Vfd, index: int, data: bytes, sub_index: int | None = None) -> None:
        """Read the object, change it and write it: the library has no other way, even for one member."""

        def work(tree: Tree) -> None:
            def fetch() -> Any:
                return tree.ask(address, lambda: self._fetch(tree, address, vfd, index))

            parameter = fetch()
            fill(self._card.runtime, parameter, data, sub_index)
            try:
                parameter.Write()
            except Exception as error:
                known = tree.failure(error, address)
                raise known or _outcome(
                    error, address, lambda: bytes_of(fetch(), sub_index) == data
                ) from error

        self._card.call(work)

    def _fetch(self, tree: Tree, address: int, vfd: Vfd, index: int) -> Any:
        """Read an object from the device, as one of the library's parameters."""
        return tree.vfd(address, vfd).ReadParameterByIndex(index)

    def reports(self) -> list[Report]:
        """Return the alerts and trends that have arrived.

        The wait begins with the first call, because it is not passive: the library confirms alerts.
        """
        self.require(Capability.EVENTS)
        return self._reports.take()

    def acknowledge(self, address: int, index: int, event_number: int) -> None:
        """Do nothing, because NI's library has confirmed the alert already."""

    def start_domain(self, address: int, index: int) -> None:
        self.require(Capability.DOMAINS)
        self._domains.start(address, index)

    def write_domain(self, address: int, index: int, data: bytes, more: bool) -> None:
        self.require(Capability.DOMAINS)
        self._domains.write(address, index, data, more)

    def end_domain(self, address: int, index: int) -> None:
        self.require(Capability.DOMAINS)
        self._domains.end(address, index)

    def assign(self, address: int, device_id: str, tag: str, new_address: int) -> None:
        self.require(Capability.ADDRESSING)

    def clear_address(self, address: int, device_id: str, tag: str) -> None:
        self.require(Capability.ADDRESSING)

    def clear_tag(self, address: int, device_id: str, tag: str) -> None:
        self.require(Capability.ADDRESSING)

    def close(self) -> None:
        self._card.close()


def _outcome(error: Exception, address: int, is_held: Callable[[], bool]) -> FbconfigError:
    """Judge a write that failed for no known cause. It is a refusal only if the device shows that."""
    try:
        if not is_held():
            return codes.denied(error)
    except DeviceError as unread:
        _log.info("A failed write could not be read back: %s", unread)
    return codes.no_answer(address, error)
