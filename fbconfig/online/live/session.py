"""The devices on a bus, found by tag."""

import logging
from typing import NamedTuple

from fbconfig.errors import InputError, NoAnswerError
from fbconfig.library.model import Parameter
from fbconfig.library.store.library import Library
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice, patiently
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.bus import Bus, Identity, SmState
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.suggest import nearest
from fbconfig.words import address_text

_log = logging.getLogger(__name__)

FIRST_FIELD_NODE = FIELD_ADDRESSES[0]
"""Hosts and interfaces stand below it."""


class Located(NamedTuple):
    """What `BLOCK.PARAMETER[.MEMBER]` names."""

    block: LiveBlock
    parameter: Parameter
    member: Parameter | None

    @property
    def part(self) -> Parameter:
        return self.member or self.parameter

    @property
    def path(self) -> str:
        return f"{self.parameter.name}.{self.member.name}" if self.member else self.parameter.name

    @property
    def name(self) -> str:
        return f"{self.block.name}.{self.path}"

    def about(self, error: InputError) -> InputError:
        """Put the rest of the name before an error that begins with the last part of it."""
        return InputError(f"{self.name.removesuffix(self.part.name)}{error}")


class Session:
    """Keeps what it has learnt of the devices until `forget`. Any thread may use it."""

    def __init__(self, bus: Bus, library: Library, segment: ResolvedSegment | None = None) -> None:
        """With a segment, its device types are preferred, and its names find blocks not yet tagged."""
        self.bus, self.library, self.segment = bus, library, segment
        self._devices: list[LiveDevice] | None = None
        self.silent: list[int] = []
        """Nodes on the live list that would not say who they are."""

    def forget(self) -> None:
        """Forget the devices, after tags, addresses or blocks may have changed."""
        self._devices = None

    def forget_if_stale(self) -> None:
        """Forget the devices if another has joined the bus, or one has left it."""
        known = {*(device.address for device in self._devices or ()), *self.silent}
        if self.silent or known != {at for at in patiently(self.bus.live_list) if at >= FIRST_FIELD_NODE}:
            self.forget()

    def devices(self) -> list[LiveDevice]:
        """List the field devices, by address."""
        devices = self._devices
        if devices is None:
            addresses = [address for address in patiently(self.bus.live_list) if address >= FIRST_FIELD_NODE]
            identities = each(addresses, self._identify)
            self.silent = [address for address, found in zip(addresses, identities, strict=True) if not found]
            devices = self._devices = [self._device(identity) for identity in identities if identity]
        return devices

    def _identify(self, address: int) -> Identity | None:
        try:
            return patiently(lambda: self.bus.identify(address))
        except (NoAnswerError, DeviceError) as error:
            _log.info("Node %s does not say who it is: %s", address_text(address), error)
            return None

    def _device(self, identity: Identity) -> LiveDevice:
        known = self.segment.devices if self.segment else ()
        expected = next((found.type for found in known if found.device.tag == identity.tag), None)
        return LiveDevice(self.bus, self.library, identity, expected)

    def device(self, tag: str) -> LiveDevice:
        found = [device for device in self.devices() if device.tag == tag]
        if len(found) > 1:
            addresses = " and ".join(address_text(device.address) for device in found)
            raise InputError(f"The devices at {addresses} are all tagged {tag}. Give each its own tag first.")
        if not found:
            hint = nearest(tag, (device.tag for device in self.devices()))
            raise self._missing(f"No device on {self.bus.url} is tagged {tag}.{hint}")
        return found[0]

    def device_at(self, address: int) -> LiveDevice:
        """Return the node at an address, which may be the interface."""
        found = next((device for device in self._devices or () if device.address == address), None)
        return found or self._device(patiently(lambda: self.bus.identify(address)))

    def blocks(self) -> list[LiveBlock]:
        """List the blocks of every device that runs.

        One that fails to answer is left out, and named in `silent`.
        """

        def of(device: LiveDevice) -> list[LiveBlock]:
            if device.address in self.silent:
                return []
            try:
                return list(device.blocks.values())
            except (NoAnswerError, DeviceError) as error:
                _log.info("The blocks of %s are left out: %s", device.name, error)
                self.silent.append(device.address)
                return []

        running = [device for device in self.devices() if device.identity.state is SmState.OPERATIONAL]
        unread = [device for device in running if "blocks" not in vars(device)]
        each(unread, of)
        return [block for device in running for block in of(device)]

    def block(self, name: str) -> LiveBlock:
        """Find a block by its tag, or as `DEVICE.SLOT`."""
        found = self.find_block(name)
        if found is None:
            raise self._no_block(name)
        return found

    def find_block(self, name: str) -> LiveBlock | None:
        planned = self.segment.blocks.get(name) if self.segment else None
        homes = [d for d in self.devices() if planned and d.tag == planned.device.tag]
        hinted = homes[0].blocks.get(planned.slot) if planned and len(homes) == 1 else None
        if hinted and hinted.tag == name:
            return hinted
        blocks = self.blocks()
        found = [block for block in blocks if block.tag and block.tag == name]
        found = found or [block for block in blocks if f"{block.device.name}.{block.slot}" == name]
        if len(found) > 1:
            places = " and ".join(f"{block.device.name}.{block.slot}" for block in found)
            raise InputError(f"Several blocks are tagged {name}. Name one of {places} instead.")
        return found[0] if found else hinted

    def locate(self, name: str) -> Located:
        """Find what a name names.

        Tags may hold dots, so the longest beginning that names a block with such a parameter is taken.
        """
        parts = name.strip().split(".")
        mistakes = []
        for cut in (len(parts) - 1, len(parts) - 2):
            if cut > 0 and (block := self.find_block(".".join(parts[:cut]))):
                try:
                    return Located(block, *block.find(".".join(parts[cut:])))
                except InputError as error:
                    mistakes.append(error)
        if mistakes:
            raise mistakes[0]
        if len(parts) < 2 or self.find_block(name):
            raise InputError(f'"{name}" names no parameter. Write BLOCK.PARAMETER or BLOCK.PARAMETER.MEMBER.')
        raise self._no_block(".".join(parts[: max(1, len(parts) - 2)]))

    def read(self, name: str) -> Plain:
        """Read `BLOCK.PARAMETER[.MEMBER]` as a project would hold it."""
        place = self.locate(name)
        return to_plain(place.part, place.block.read(place.path))

    def _no_block(self, name: str) -> InputError | NoAnswerError:
        device = next((device for device in self.devices() if device.tag == name), None)
        if device and device.address not in self.silent:
            names = ", ".join(block.name for block in device.blocks.values())
            return InputError(f"{name} is a device. Name one of its blocks: {names}.")
        hint = nearest(name, (block.name for block in self.blocks()))
        return self._missing(f"No block on {self.bus.url} is named {name}.{hint}")

    def _missing(self, message: str) -> InputError | NoAnswerError:
        if not self.silent:
            return InputError(message)
        nodes = ", ".join(address_text(address) for address in sorted(set(self.silent)))
        return NoAnswerError(f"{message} It may be at {nodes}, which did not answer.")
