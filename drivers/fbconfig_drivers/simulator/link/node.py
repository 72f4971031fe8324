"""What every device on the link has, the interface too: power, an address, a tag and a management VFD."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from fbconfig.library.model import DeviceType
from fbconfig.protocol.bus import Identity, SmState, Vfd
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.words import address_text
from fbconfig_drivers.simulator.clock.timeline import Event, ticks
from fbconfig_drivers.simulator.link.dictionary import Dictionary, Domain
from fbconfig_drivers.simulator.link.link import Link
from fbconfig_drivers.simulator.link.link_master import LinkMaster
from fbconfig_drivers.simulator.link.management import management_dictionary
from fbconfig_drivers.simulator.link.vcrs import VcrList
from fbconfig_drivers.simulator.traits import Trait

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.connections import Publisher, Subscriber

RESTART_SECONDS = 2.0
_TIMERS = {"T1": 96_000, "T2": 1_920_000, "T3": 480_000}


class Node:
    def __init__(
        self, link: Link, device_type: DeviceType, device_id: str, tag: str, address: int | None
    ) -> None:
        self.link = link
        self.timeline = link.timeline
        self.type = device_type
        self.device_id = device_id
        self.tag = tag
        self.permanent_address = address if tag else None
        self.address = 0
        """Where it is, or last was, on the link; 0 while it waits for a default address."""
        self.powered = True
        self.running = True
        """It has power and has finished starting."""
        self.timers = dict(_TIMERS)
        """Those of system management, in 1/32 ms."""
        self.vcrs = VcrList(device_type, link.traits, self.rewire)
        self.master = LinkMaster(self) if device_type.link_master else None
        self._starting: Event | None = None

    @property
    def state(self) -> SmState:
        if self.permanent_address is not None:
            return SmState.OPERATIONAL
        return SmState.INITIALIZED if self.tag else SmState.UNINITIALIZED

    @property
    def identity(self) -> Identity:
        return Identity(self.address, self.tag, self.device_id, self.state)

    @property
    def on_live_list(self) -> bool:
        return self.link.live.get(self.address) is self

    @property
    def condition(self) -> str:
        """Return the node's condition in words."""
        if not self.running:
            return "starting" if self.powered else "no power"
        if not self.on_live_list:
            return "not on the live list"
        return f"at {address_text(self.address)}" + (
            ", LAS" if self.master and self.link.las is self.master else ""
        )

    def set_power(self, on: bool) -> None:
        """Switch the power on or off. With power back, the node joins the link after two seconds."""
        with self.timeline.lock:
            if on == self.powered:
                return
            self.powered = on
            if on:
                self.restart()
            else:
                self._stop()

    def restart(self, seconds: float = RESTART_SECONDS) -> None:
        with self.timeline.lock:
            if self.powered:
                self._stop()
                self._starting = self.timeline.after(ticks(seconds), self._start)

    def _stop(self) -> None:
        if self._starting:
            self._starting.cancel()
        self.running = False
        self.link.release_address(self)
        self.link.settle()

    def _start(self) -> None:
        self.running = True
        if self.master:
            self.master.boot()
        self.link.settle()

    @cached_property
    def management(self) -> Dictionary:
        return management_dictionary(self)

    def dictionary(self, vfd: Vfd) -> Dictionary:
        if vfd is not Vfd.MANAGEMENT or Trait.CLOSED_INTERFACE in self.link.traits:
            raise DeviceError.of(Refusal.CONNECTION_DENIED)
        return self.management

    def read(self, vfd: Vfd, index: int, sub_index: int | None = None) -> bytes:
        return self.dictionary(vfd)[index].read(sub_index)

    def write(self, vfd: Vfd, index: int, data: bytes, sub_index: int | None = None) -> None:
        self.dictionary(vfd)[index].write(data, sub_index)

    def domain(self, index: int) -> Domain:
        entry = self.dictionary(Vfd.MANAGEMENT)[index]
        if not isinstance(entry, Domain):
            raise DeviceError.of(Refusal.UNSUPPORTED_ACCESS)
        return entry

    def confirm_alert(self, index: int, event_number: int) -> None:
        raise DeviceError.of(Refusal.NO_SUCH_OBJECT)

    def follow_state(self) -> None:
        """React to a possible change of the node's power or address."""

    def retagged(self) -> None:
        """React to a new tag, of the node or of a block."""

    def rewire(self) -> None:
        """React to a change of a VCR."""

    def publishers(self) -> Mapping[int, "Publisher"]:
        """Return the publishers by the address that subscribers and the LAS know them by."""
        return {}

    def subscribers(self) -> Iterable["Subscriber"]:
        return ()
