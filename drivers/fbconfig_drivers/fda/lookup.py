"""The questions that a server answers by reading its devices: find a tag, and identify a VFD."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from fbconfig.errors import BusError
from fbconfig.library import manufacturers
from fbconfig.library.store.library import Library
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import FIRST_FIELD_NODE
from fbconfig.protocol.bus import Bus, SmState, Vfd
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.packed import TAG
from fbconfig.protocol.system import VfdEntry
from fbconfig.words import address_text
from fbconfig_drivers.fda.codec import Message, request
from fbconfig_drivers.fda.perform import SELECTORS
from fbconfig_drivers.fda.services import Service

_log = logging.getLogger(__name__)

_DEVICE, _VFD, _BLOCK = range(3)


def find_tag(links: Mapping[int, Bus], asked: Message) -> Iterator[Message]:
    """Yield one reply for each place that has the tag."""
    for link, bus in links.items():
        for node in bus.live_list() if asked.address.link in (0, link) else ():
            try:
                device = _device(bus, node)
                about = {"link": link, "node": node, "device_id": device.device_id, "tag": device.tag}
                for place in _places(device, asked.body):
                    found = request(
                        Service.FOUND_TAG, asked.address, kind=asked.body["kind"], **about, **place
                    )
                    yield replace(found, invoke_id=asked.invoke_id)
            except (BusError, DeviceError) as error:
                _log.info("The search for a tag leaves out %s: %s", address_text(node), error)


def _device(bus: Bus, node: int) -> LiveDevice:
    reading = GuardedBus(bus, read_only=True)
    return LiveDevice(reading, Library(), reading.identify(node))


def _places(device: LiveDevice, query: Mapping[str, Any]) -> list[dict[str, Any]]:
    if query["kind"] == _BLOCK and _has_blocks(device):
        blocks = [block for block in device.blocks.values() if block.tag and block.tag == query["tag"]]
        return [{**_vfds(device)[1][1], "index": block.index} for block in blocks]
    if device.tag != query["tag"]:
        return []
    if query["kind"] == _VFD:
        return [place for tag, place in _vfds(device) if tag == query["vfd_tag"]]
    return [{}] if query["kind"] == _DEVICE else []


def _has_blocks(device: LiveDevice) -> bool:
    return device.address >= FIRST_FIELD_NODE and device.identity.state is SmState.OPERATIONAL


def _vfds(device: LiveDevice) -> list[tuple[str, dict[str, Any]]]:
    """The tag and place of the management VFD, then of the function blocks'."""
    entries = (device.read_as(VfdEntry.unpack, Vfd.MANAGEMENT, at) for at in device.smib.vfd_list.indices)
    return [
        (entry.tag, {"vfd": entry.reference, "selectors": [SELECTORS[vfd]]})
        for vfd, entry in zip(Vfd, entries, strict=False)
    ]


def vfd_identity(bus: Bus, node: int) -> Mapping[str, Any]:
    """Return the identity of a device's VFD.

    The names are the library's, shortened to fit: the Bus interface does not carry the device's own.
    """
    device = _device(bus, node)
    if not _has_blocks(device):
        raise DeviceError.of(Refusal.UNSUPPORTED_SERVICE)
    make = device.make
    names = {
        "vendor": manufacturers.name(make.manufacturer),
        "model": device.type.model if device.type else f"{make.device_type:04X}",
        "revision": str(make.device_revision),
    }
    return {key: text.encode("ascii", "replace")[: TAG.size].decode() for key, text in names.items()}
