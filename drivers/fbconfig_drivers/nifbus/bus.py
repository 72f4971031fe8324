"""The Bus interface on NI's library, which knows parameters only by name.

An index is turned into a name only through `name_parameters`, never by its place in the library's list:
whether that list is whole and in index order is not known.
"""

import itertools
import logging
from collections.abc import Mapping
from typing import Any

from fbconfig.errors import BusError, NoAnswerError
from fbconfig.protocol.application import IDENTITY_OFFSETS
from fbconfig.protocol.bus import Bus, Capability, Identity, Report, SmState, Vfd
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.catalogue import NI_CAPABILITIES
from fbconfig_drivers.nifbus.alerts import Listener, translate
from fbconfig_drivers.nifbus.elements import Element, elements_of
from fbconfig_drivers.nifbus.runtime import Runtime, message_of
from fbconfig_drivers.nifbus.tree import Tree, header_of, no_answer
from fbconfig_drivers.nifbus.worker import Worker

_log = logging.getLogger(__name__)

_FIRST_NAMES = {
    **dict(enumerate(("ST_REV", "TAG_DESC", "STRATEGY", "ALERT_KEY", "MODE_BLK", "BLOCK_ERR"), 1)),
    **{offset: name for name, offset in IDENTITY_OFFSETS.items()},
}
"""For a block whose type is not known yet. Only a resource block answers to the last four."""


class NiBus(Bus):
    simulated = False
    limitation = "NI's library is known only to browse, read and write parameters, and to receive alerts."

    def __init__(self, url: str, runtime: Runtime, link_tag: str, read_only: bool) -> None:
        self.url = url
        self.capabilities = NI_CAPABILITIES
        if read_only:
            self.capabilities -= {Capability.EVENTS}
            self.limitation += " It confirms each alert to its device, so a visitor gets none."
        self._runtime, self._link_tag = runtime, link_tag
        self._names: dict[tuple[int, int], Mapping[int, str]] = {}
        self._listener: Listener | None = None
        self._event_numbers = itertools.count(1)
        self._worker = Worker(url)
        try:
            self._tree = self._worker.call(lambda: Tree(runtime, link_tag))
        except BusError:
            self._worker.close()
            raise

    def live_list(self) -> list[int]:
        def work() -> list[int]:
            self._tree.refresh()
            return sorted(self._tree.devices)

        return self._worker.call(work)

    def identify(self, address: int) -> Identity:
        def work() -> Identity:
            device = self._tree.device(address)
            tag = str(device.Tag or "").rstrip()
            return Identity(address, tag, str(device.Id).rstrip(), SmState.of(address, tag))

        return self._worker.call(work)

    def block_list(self, address: int) -> list[tuple[int, int]]:
        def work() -> list[tuple[int, int]]:
            return [
                (index, int(block.NumberOfParameters)) for index, block in self._tree.blocks(address).items()
            ]

        return self._worker.call(work)

    def name_parameters(self, address: int, index: int, names: Mapping[int, str]) -> None:
        self._names[address, index] = dict(names)

    def read(self, address: int, vfd: Vfd, index: int, sub_index: int | None = None) -> bytes:
        def work() -> bytes:
            if sub_index is None and (block := self._tree.blocks(address).get(index)) is not None:
                return header_of(block)
            return _joined(_chosen(self._fetch(address, index), sub_index))

        self._require_blocks(vfd)
        return self._worker.call(work)

    def write(self, address: int, vfd: Vfd, index: int, data: bytes, sub_index: int | None = None) -> None:
        self._require_blocks(vfd)
        self._worker.call(lambda: self._write(address, index, data, sub_index))

    def _write(self, address: int, index: int, data: bytes, sub_index: int | None) -> None:
        """The library may send the whole record, so it is read just before."""
        if index in self._tree.blocks(address):
            raise DeviceError.of(Refusal.UNSUPPORTED_ACCESS, "NI's library cannot set a block's tag")
        parameter = self._fetch(address, index)
        elements = _chosen(parameter, sub_index)
        if len(data) != sum(element.type.size for element in elements):
            raise DeviceError.of(Refusal.TYPE_CONFLICT)
        rest = data
        for element in elements:
            part, rest = rest[: element.type.size], rest[element.type.size :]
            if part != element.get():
                element.set(self._runtime, part)
        try:
            parameter.Write()
        except Exception as error:
            # The library's exceptions have no code. Only the device can tell a refusal from a lost answer.
            if _joined(_chosen(self._fetch(address, index), sub_index)) == data:
                raise no_answer(address, error) from error
            raise DeviceError.of(Refusal.DENIED, f"NI: {message_of(error)}") from error

    def _fetch(self, address: int, index: int) -> Any:
        blocks = self._tree.blocks(address)
        start = max((start for start in blocks if start < index), default=0)
        name = self._names.get((address, start), _FIRST_NAMES).get(index - start)
        if not start or name is None:
            raise DeviceError.of(
                Refusal.NO_SUCH_OBJECT, "NI's library reaches only parameters with known names"
            )
        try:
            return blocks[start].ReadParameterByName(name)
        except Exception as error:
            if name in (str(parameter.Name) for parameter in blocks[start].Parameters):
                raise no_answer(address, error) from error
            hint = f"NI's library knows no {name}; it may lack the device's DD"
            raise DeviceError.of(Refusal.NO_SUCH_OBJECT, hint) from error

    def reports(self) -> list[Report]:
        """Return the alerts that have arrived.

        The wait begins with the first call, because it is not passive: the library confirms alerts.
        """
        self.require(Capability.EVENTS)
        return self._worker.call(self._reports)

    def _reports(self) -> list[Report]:
        self._listener = self._listener or Listener(self.url, Tree(self._runtime, self._link_tag))
        return [self._report(alert) for alert in self._listener.take()]

    def _report(self, alert: Any) -> Report:
        """An alert whose device or block cannot be found keeps address or block index 0."""
        tagged = (at for at, device in self._tree.devices.items() if _same(device.Tag, alert.DeviceTag))
        address, blocks = next(tagged, 0), {}
        try:
            blocks = self._tree.blocks(address)
        except NoAnswerError as error:
            _log.info("The block of an alert could not be looked up: %s", error)
        index = next((index for index, block in blocks.items() if _same(block.Tag, alert.BlockTag)), 0)
        translated = translate(alert, index, blocks.get(index), self._names.get((address, index), {}))
        return Report(address, 0, translated.pack(), next(self._event_numbers))

    def acknowledge(self, address: int, index: int, event_number: int) -> None:
        """Do nothing, because NI's library has confirmed the alert already."""

    def _require_blocks(self, vfd: Vfd) -> None:
        if vfd is Vfd.MANAGEMENT:
            self.require(Capability.MANAGEMENT)

    def start_domain(self, address: int, index: int) -> None:
        self.require(Capability.DOMAINS)

    def write_domain(self, address: int, index: int, data: bytes, more: bool) -> None:
        self.require(Capability.DOMAINS)

    def end_domain(self, address: int, index: int) -> None:
        self.require(Capability.DOMAINS)

    def assign(self, address: int, device_id: str, tag: str, new_address: int) -> None:
        self.require(Capability.ADDRESSING)

    def clear_address(self, address: int, device_id: str, tag: str) -> None:
        self.require(Capability.ADDRESSING)

    def clear_tag(self, address: int, device_id: str, tag: str) -> None:
        self.require(Capability.ADDRESSING)

    def close(self) -> None:
        for part in (self._listener, self._tree):
            try:
                if part:
                    self._worker.call(part.close)
            except BusError as error:
                _log.info("NI's library did not close cleanly: %s", error)
        self._worker.close()


def _same(tag: Any, other: Any) -> bool:
    return str(tag).rstrip() == str(other).rstrip()


def _chosen(parameter: Any, sub_index: int | None) -> list[Element]:
    elements = elements_of(parameter)
    if sub_index is None:
        return elements
    if not 1 <= sub_index <= len(elements) or str(parameter.Type) == "ODT_SIMPLEVAR":
        raise DeviceError.of(Refusal.NO_ELEMENT_ACCESS)
    return [elements[sub_index - 1]]


def _joined(elements: list[Element]) -> bytes:
    return b"".join(element.get() for element in elements)
