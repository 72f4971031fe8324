"""The questions that a server answers by reading its devices: find a tag, and identify a VFD."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from fbconfig.errors import NoAnswerError
from fbconfig.protocol.bus import Bus, Vfd
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.fda.codec import Message, request
from fbconfig_drivers.fda.perform import SELECTORS
from fbconfig_drivers.fda.services import Service


def find_tag(links: Mapping[int, Bus], asked: Message) -> Iterator[Message]:
    for link, bus in links.items():
        for node in bus.live_list():
            with suppress(NoAnswerError, DeviceError):
                identity = bus.identify(node)
                if asked.body["kind"] == 0 and identity.tag == asked.body["tag"]:
                    body = {"link": link, "node": node, "device_id": identity.device_id, "tag": identity.tag}
                    found = request(
                        Service.FOUND_TAG, asked.address, selectors=[SELECTORS[Vfd.MANAGEMENT]], **body
                    )
                    yield replace(found, invoke_id=asked.invoke_id)


def vfd_identity(bus: Bus, node: int) -> Mapping[str, Any]:
    raise DeviceError.of(Refusal.UNSUPPORTED_SERVICE)
