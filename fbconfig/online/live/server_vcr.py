"""Gives a device the server VCR without which no host reaches its function blocks.

Most interfaces write it themselves when they connect. That a host may do so in their place is assumed.
"""

from typing import TYPE_CHECKING

from fbconfig.online.live.audit import Words
from fbconfig.protocol import vcr
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.vcr import VcrEntry, VcrRole

if TYPE_CHECKING:
    from fbconfig.online.live.device import LiveDevice


class ConnectionDeniedError(DeviceError):
    """A device denies the connection to its function blocks, and this host cannot change that."""

    def __init__(self, device: "LiveDevice", why: str) -> None:
        denied = Refusal.CONNECTION_DENIED
        super().__init__(denied.error_class, denied.code)
        self.words = f"{device.name} denies the connection to its function blocks. {why}".removesuffix(".")
        self.args = (f"{self.words}.",)

    def about(self, what: str) -> DeviceError:
        return self


def provide_server_vcr(device: "LiveDevice") -> None:
    """Write a server VCR in the last free entry, which wires take last, unless the device has one."""
    entries = {index: _entry(device, index) for index in device.vcr_indices}
    if any(entry.serves(device.vfd_ref) for entry in entries.values()):
        return
    free = [index for index, entry in entries.items() if not entry.used]
    if not free:
        raise ConnectionDeniedError(
            device, "It has no server VCR for them, and no free VCR. Clear one with the host that set it."
        )
    if Capability.WRITE not in device.bus.capabilities:
        raise ConnectionDeniedError(
            device, f"It has no server VCR for them, and none can be written. {device.bus.limitation}".strip()
        )
    taken = {entry.local_address for entry in entries.values() if entry.used}
    selector = max(set(vcr.SELECTORS) - taken)
    number = device.vcr_indices.index(free[-1]) + 1
    words = Words(f"{device.name} VCR {number}", "unused", f"server, selector 0x{selector:02X}")
    data = VcrEntry.usual(VcrRole.SERVER, device.vfd_ref, selector).pack()
    device.write(Vfd.MANAGEMENT, free[-1], data, words=words)


def _entry(device: "LiveDevice", index: int) -> VcrEntry:
    device.forget(Vfd.MANAGEMENT, index)
    entry = device.read_as(VcrEntry.unpack, Vfd.MANAGEMENT, index)
    device.forget(Vfd.MANAGEMENT, index)
    return entry
