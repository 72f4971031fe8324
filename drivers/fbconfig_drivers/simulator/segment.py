"""A segment of simulated devices, and the processes that they measure and control."""

from collections.abc import Iterator
from itertools import count

from fbconfig.errors import InputError
from fbconfig.library.model import DeviceType
from fbconfig.project.resolve import ResolvedBlock, ResolvedDevice, ResolvedSegment
from fbconfig.protocol.link_master import BootClass
from fbconfig.suggest import nearest
from fbconfig_drivers.simulator.blocks.kinds import has_algorithm
from fbconfig_drivers.simulator.clock.timeline import TICKS_PER_SECOND, ticks
from fbconfig_drivers.simulator.device.device import SimulatedDevice
from fbconfig_drivers.simulator.host.setup import HostSetup
from fbconfig_drivers.simulator.link.interface import make_interface
from fbconfig_drivers.simulator.link.link import Link
from fbconfig_drivers.simulator.link.node import Node
from fbconfig_drivers.simulator.plant.piping import opposes, piping
from fbconfig_drivers.simulator.plant.process import Process
from fbconfig_drivers.simulator.plant.tapping import Tapping
from fbconfig_drivers.simulator.traits import KIND, Traits


class SimulatedSegment:
    """Takes from a project its device types, tags, addresses, link master classes, hosts and processes alone.

    With `factory`, each device has the tag and address that it ships with, and is a basic device.
    `traits` make the devices and the interface awkward.
    """

    def __init__(self, resolved: ResolvedSegment, factory: bool = False, traits: Traits = KIND) -> None:
        if unknown := [problem for problem in resolved.problems if problem.code == "unknown-type"]:
            raise InputError("\n".join(f"{problem.where}: {problem.message}" for problem in unknown))
        self.name = resolved.segment.name
        self.link = Link(traits)
        self.lock = self.link.timeline.lock
        """Hold it to look at several values at one instant while a real-time clock runs."""
        self.interface = make_interface(self.link, (each.type for each in resolved.devices))
        self.link.nodes.append(self.interface)
        self.devices: list[SimulatedDevice] = []
        self._serials: Iterator[int] = count(1)
        self._planned = {each.device.tag: self._build(each, factory) for each in resolved.devices}
        self.processes: dict[str, Process] = {}
        """By the name of the loop that has the valve."""
        for pipe in piping(resolved):
            valves = [self._owner(block).valve(block.slot) for block in pipe.valves]
            process = self.processes[pipe.loop] = Process(self.link.timeline, valves)
            for block, valve in zip(pipe.valves, valves, strict=True):
                valve.opposes = opposes(resolved, block)
            for block, slot in pipe.measurements:
                self._owner(block).tappings.append(Tapping(process, slot))
        self.hosts = HostSetup(self.link, resolved, self._owner).hosts()
        self.link.hosts += self.hosts
        self.host_outputs = {output.name: output for host in self.hosts for output in host.outputs}
        """By the host's point or, for a subscriber made by hand, by the input that it feeds."""
        looped = (resolved.blocks[name] for name in resolved.loop_of if name in resolved.blocks)
        self.unmodelled = [block.name for block in looped if not has_algorithm(block.type)]
        """The blocks in the project's loops that cannot run here."""
        self.link.settle()

    @property
    def now(self) -> float:
        """Return the seconds on the virtual clock."""
        return self.link.timeline.now / TICKS_PER_SECOND

    def advance(self, seconds: float) -> None:
        with self.lock:
            self.link.timeline.advance(ticks(seconds))

    @property
    def las(self) -> Node | None:
        return self.link.las.node if self.link.las else None

    @property
    def interface_leads(self) -> bool:
        return bool(self.interface.master and self.interface.master.active)

    def let_interface_lead(self, leads: bool) -> None:
        """Allow or forbid the interface to be the LAS.

        When it is forbidden the LAS is lost, as with its power, but the host can go on watching through a
        backup.
        """
        with self.lock:
            if self.interface.master:
                self.interface.master.active = leads
            self.link.settle()

    @property
    def noise(self) -> float:
        """Return the share of publications, reports and requests that are lost, from 0 to 1."""
        return self.link.noise

    @noise.setter
    def noise(self, share: float) -> None:
        self.link.noise = share

    @property
    def named(self) -> dict[str, SimulatedDevice]:
        """Return the devices by id, by their present tag, and above all by their tag in the project."""
        named = {name: device for device in self.devices for name in (device.device_id, device.tag) if name}
        return named | {name: device for name, device in self._planned.items() if device in self.devices}

    def name_of(self, device: SimulatedDevice) -> str:
        planned = (name for name, each in self._planned.items() if each is device)
        return next(planned, device.tag or device.device_id)

    def device(self, name: str) -> SimulatedDevice:
        if name not in self.named:
            raise InputError(f"The simulator has no device {name}.{nearest(name, self.named)}")
        return self.named[name]

    def process(self, loop: str) -> Process:
        if loop not in self.processes:
            raise InputError(f"The simulator has no loop {loop} with a valve.{nearest(loop, self.processes)}")
        return self.processes[loop]

    def add_device(
        self, device_type: DeviceType, tag: str = "", address: int | None = None
    ) -> SimulatedDevice:
        """Plug in another device. Without a tag, it is as shipped."""
        with self.lock:
            device = self._plug_in(device_type, "", tag, address)
            self.link.settle()
        return device

    def remove_device(self, device: SimulatedDevice) -> None:
        with self.lock:
            device.set_power(False)
            self.devices.remove(device)
            self.link.nodes.remove(device)

    def swap_device(self, device: SimulatedDevice, device_type: DeviceType | None = None) -> SimulatedDevice:
        """Put a spare, as shipped, in a device's place in the process."""
        with self.lock:
            self.remove_device(device)
            spare = self.add_device(device_type or device.type)
            spare.take_place_of(device)
            self._planned = {tag: spare if old is device else old for tag, old in self._planned.items()}
        return spare

    def _build(self, planned: ResolvedDevice, factory: bool) -> SimulatedDevice:
        settings = planned.device
        tag, address = ("", None) if factory else (settings.tag, settings.address)
        device = self._plug_in(planned.type, settings.device_id, tag, address)
        if device.master and settings.link_master and not factory:
            device.master.boot_class = BootClass.LINK_MASTER
            device.master.boot()
        return device

    def _plug_in(
        self, device_type: DeviceType, device_id: str, tag: str, address: int | None
    ) -> SimulatedDevice:
        if not tag:
            tag, address = device_type.factory_tag, device_type.factory_address
        serial = f"{device_type.manufacturer:06X}{device_type.device_type:04X}SIM{next(self._serials):05}"
        device = SimulatedDevice(self.link, device_type, device_id or serial, tag, address)
        self.devices.append(device)
        self.link.nodes.append(device)
        return device

    def _owner(self, block: ResolvedBlock) -> SimulatedDevice:
        return self._planned[block.device.tag]
