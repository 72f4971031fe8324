"""The devices on a bus, found by tag."""

import logging
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fbconfig.errors import InputError, NoAnswerError
from fbconfig.library.model import Parameter
from fbconfig.library.store.library import Library
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain
from fbconfig.online.live import memory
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

    def __init__(
        self,
        bus: Bus,
        library: Library,
        segment: ResolvedSegment | None = None,
        full: bool = False,
        is_brief: bool = False,
    ) -> None:
        """With a segment, its device types are preferred, and its names find blocks not yet tagged.

        With `full`, nothing from earlier commands is used, and every object is read by itself. A brief
        session serves one piece of work. In any other, a block's tag is read again before it is written to.
        """
        self.bus, self.library, self.segment, self.full = bus, library, segment, full
        self.is_brief = is_brief
        self._sightings: dict[int, memory.Sighting] | None = None
        self._singled_out: dict[int, LiveDevice] = {}
        """By address, the devices that were found without asking every node."""
        self._devices: list[LiveDevice] | None = None
        self._nodes: list[int] = []
        self.silent: list[int] = []
        """Nodes on the live list that would not say who they are."""

    def forget(self) -> None:
        """Forget the devices, after tags, addresses or blocks may have changed."""
        self._devices, self._sightings, self._singled_out = None, None, {}

    def anew(self, segment: ResolvedSegment | None, full: bool = False) -> "Session":
        """Return a session on the same bus that has read nothing yet, for one piece of work."""
        return Session(self.bus, self.library, segment, full or self.full, is_brief=True)

    def forget_if_stale(self) -> None:
        """Forget the devices if another has joined the bus, or one has left it."""
        known = {*(device.address for device in self._devices or ()), *self.silent}
        if self.silent or known != {at for at in patiently(self.bus.live_list) if at >= FIRST_FIELD_NODE}:
            self.forget()

    def devices(self) -> list[LiveDevice]:
        """List the field devices, by address."""
        devices = self._devices
        if devices is None:
            self._nodes = list(patiently(self.bus.live_list))
            addresses = [address for address in self._nodes if address >= FIRST_FIELD_NODE]
            identities = each(addresses, self._identify)
            self.silent = [address for address, found in zip(addresses, identities, strict=True) if not found]
            known = {device.identity: device for device in list(self._singled_out.values())}
            devices = self._devices = [known.get(one) or self._device(one) for one in identities if one]
        return devices

    def nodes(self) -> list[int]:
        """Return the live list as it was when the devices were listed."""
        self.devices()
        return self._nodes

    def _identify(self, address: int) -> Identity | None:
        try:
            return patiently(lambda: self.bus.identify(address))
        except (NoAnswerError, DeviceError) as error:
            _log.info("Node %s does not say who it is: %s", address_text(address), error)
            return None

    def _device(self, identity: Identity) -> LiveDevice:
        known = self.segment.devices if self.segment else ()
        expected = next((found.type for found in known if found.device.tag == identity.tag), None)
        device = LiveDevice(self.bus, self.library, identity, expected)
        device.reads_all = self.full
        return device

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
        if not found and self._devices is None and address in (self._sightings or ()):
            found = self._single_out(address)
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
        blocks = [block for device in running for block in of(device)]
        if unread:
            self.note_blocks(device for device in running if device.address not in self.silent)
        return blocks

    def note_blocks(self, read: Iterable[LiveDevice]) -> None:
        """Remember where the blocks of these devices are, so that later commands need not search."""
        idle = (d for d in self.devices() if d.identity.state is not SmState.OPERATIONAL)
        seen = {device.address: memory.Sighting(device.device_id, []) for device in idle}
        seen |= {device.address: memory.sighting(device) for device in read}
        memory.note_sightings(self.bus, seen, [device.address for device in self.devices()])

    def _last_seen(self) -> dict[int, memory.Sighting]:
        """Return what was last seen here, unless a node has joined or left since."""
        seen = self._sightings
        if seen is None:
            seen = {} if self.full else memory.sightings(self.bus)
            if seen and seen.keys() != {at for at in patiently(self.bus.live_list) if at >= FIRST_FIELD_NODE}:
                seen = {}
            self._sightings = seen
        return seen

    def _single_out(self, address: int) -> LiveDevice | None:
        """Read the blocks of the device at an address, if it is the one that was last seen there."""
        if device := self._singled_out.get(address):
            return device
        identity, seen = self._identify(address), self._last_seen().get(address)
        if not (identity and seen) or identity.state is not SmState.OPERATIONAL:
            return None
        if identity.device_id != seen.device_id:
            return None
        try:
            memory.find_blocks(device := self._device(identity))
        except (NoAnswerError, DeviceError) as error:
            _log.info("The blocks of %s are not where they were: %s", identity.tag, error)
            return None
        return self._singled_out.setdefault(address, device)

    def _where_it_was(self, name: str) -> LiveBlock | None:
        """Find a block in the one device that had it, if none of that device's blocks has a new name."""
        places = {at: seen for at, seen in self._last_seen().items() if name in seen.names}
        device = self._single_out(*places) if len(places) == 1 else None
        if not device or set(memory.sighting(device).names) != set(places[device.address].names):
            return None
        found = _named(list(device.blocks.values()), name)
        return found[0] if len(found) == 1 else None

    def _is_a_parameter(self, name: str) -> bool:
        """Tell whether a name that no block had is that of a parameter in a block that is where it was."""
        if any(name in seen.names for seen in self._last_seen().values()):
            return False
        parts = name.split(".")
        blocks = ((self._where_it_was(".".join(parts[:cut])), parts[cut]) for cut in range(1, len(parts)))
        return any(block and part.upper() in map(str.upper, block.type.by_name) for block, part in blocks)

    def block(self, name: str) -> LiveBlock:
        """Find a block by its tag, or as `DEVICE.SLOT`."""
        found = self.find_block(name)
        if found is None:
            raise self._no_block(name)
        return found

    def find_block(self, name: str) -> LiveBlock | None:
        planned = self.segment.blocks.get(name) if self.segment else None
        if self._devices is None:
            block = self._where_it_was(name)
            if block and (
                not planned or (planned.device.tag, planned.slot) == (block.device.tag, block.slot)
            ):
                return block
            if not planned and self._is_a_parameter(name):
                return None
        homes = [d for d in self.devices() if planned and d.tag == planned.device.tag]
        hinted = homes[0].blocks.get(planned.slot) if planned and len(homes) == 1 else None
        if hinted and hinted.tag == name:
            return hinted
        found = _named(self.blocks(), name)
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


def _named(blocks: Sequence[LiveBlock], name: str) -> list[LiveBlock]:
    tagged = [block for block in blocks if block.tag and block.tag == name]
    return tagged or [block for block in blocks if f"{block.device.name}.{block.slot}" == name]
