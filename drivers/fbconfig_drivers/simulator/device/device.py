"""A field device: a node with blocks, sensors and valves."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from fbconfig.errors import InputError
from fbconfig.library.model import DeviceType
from fbconfig.protocol.application import TrendSetup
from fbconfig.protocol.bus import SmState, Vfd
from fbconfig.protocol.vcr import publisher_address
from fbconfig_drivers.simulator.blocks.block import Block
from fbconfig_drivers.simulator.blocks.kinds import make_block
from fbconfig_drivers.simulator.blocks.resource import ResourceBlock
from fbconfig_drivers.simulator.clock.timeline import Event, ticks
from fbconfig_drivers.simulator.device.alerts import Notifier
from fbconfig_drivers.simulator.device.application import application_dictionary
from fbconfig_drivers.simulator.device.connections import Connections, Publisher, Subscriber
from fbconfig_drivers.simulator.device.dialects import dialect_of
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.device.firmware import Firmware
from fbconfig_drivers.simulator.device.scheduler import Scheduler
from fbconfig_drivers.simulator.device.trends import make_trends
from fbconfig_drivers.simulator.link.dictionary import Dictionary
from fbconfig_drivers.simulator.link.link import Link
from fbconfig_drivers.simulator.link.management import management_dictionary
from fbconfig_drivers.simulator.link.node import Node
from fbconfig_drivers.simulator.plant.process import Sensor, Valve
from fbconfig_drivers.simulator.plant.tapping import Tapping
from fbconfig_drivers.simulator.transducers.channels import Channels
from fbconfig_drivers.simulator.transducers.transducer import Transducer

_HOUSEKEEPING = ticks(1)


class SimulatedDevice(Node):
    def __init__(
        self, link: Link, device_type: DeviceType, device_id: str, tag: str, address: int | None
    ) -> None:
        super().__init__(link, device_type, device_id, tag, address)
        self.dialect = dialect_of(device_type.manufacturer)
        self.traits = link.traits | self.dialect.traits
        self.faults: set[Fault] = set()
        self.simulate_jumper = False
        self.write_jumper = False
        self.executing = False
        """Blocks run only in a device that has its tag and its address."""
        self.suspended = False
        """It takes new firmware, and its download class lets no block run meanwhile."""
        self.tappings: list[Tapping] = []
        self.valves: dict[str, Valve] = {}
        self.channels = Channels(self)
        self.notifier = Notifier(self)
        self.connections = Connections(self)
        self.scheduler = Scheduler(self)
        self.trends = make_trends(self)
        self.blocks = [make_block(self, block_type) for block_type in device_type.blocks]
        self.resource = next(block for block in self.blocks if isinstance(block, ResourceBlock))
        self.transducers = [block for block in self.blocks if isinstance(block, Transducer)]
        self.firmware = Firmware(self) if device_type.layout.download_domains.count else None
        self._application: Dictionary | None = None
        self._housekeeping: Event | None = None
        self.refresh()

    def block(self, name: str) -> Block:
        """Return a block by its slot or its tag."""
        for block in self.blocks:
            if name and name in (block.type.slot, block.tag):
                return block
        raise InputError(f"The simulated {self.tag or self.device_id} has no block {name}.")

    def block_at(self, index: int) -> Block | None:
        """Return the block that this object belongs to."""
        return next((b for b in self.blocks if b.index <= index < b.index + b.type.object_count), None)

    def sensor(self, channel: int = 1) -> Sensor:
        with self.timeline.lock:
            return self.channels.sensor(channel)

    def valve(self, slot: str = "AO1") -> Valve:
        if slot not in self.valves:
            self.valves[slot] = Valve()
        return self.valves[slot]

    def take_place_of(self, other: "SimulatedDevice") -> None:
        """Be piped to the processes and valves that another device had."""
        self.tappings, self.valves = other.tappings, other.valves
        if self.type.channels != other.type.channels:
            for tapping in self.tappings:
                tapping.channel = None
            for valve in self.valves.values():
                valve.channel = None

    @property
    def possible_faults(self) -> list[Fault]:
        kinds = {block.type.kind for block in self.blocks}
        applies = {
            Fault.STUCK_VALVE: bool(kinds & {"AO", "DO"}),
            Fault.EMPTY_PIPE: any(Fault.EMPTY_PIPE in each.FAULTS for each in self.transducers),
            Fault.FLASH_FAILURE: self.firmware is not None,
        }
        return [fault for fault in Fault if applies.get(fault, True)]

    def plant(self, fault: Fault) -> None:
        with self.timeline.lock:
            self.faults.add(fault)
            self.refresh()

    def clear(self, fault: Fault) -> None:
        with self.timeline.lock:
            self.faults.discard(fault)
            self.refresh()

    def refresh(self) -> None:
        """Run the blocks that need no schedule."""
        self.resource.follow_target()
        for transducer in self.transducers:
            transducer.refresh()
        self.resource.refresh()
        self.notifier.send()

    def restart_blocks(self, defaults: bool) -> None:
        """Restart the blocks.

        With `defaults`, all of the function block VFD but the calibration is as shipped again.
        """
        self.notifier.forget()
        for block in self.blocks:
            block.restart(defaults)
        if defaults:
            self.connections.clear()
            for trend in self.trends:
                trend.set_up(TrendSetup())
        self.connections.reopen()
        self.refresh()

    def forget_configuration(self) -> None:
        self.vcrs.reset()
        self.scheduler.reset()
        self.restart_blocks(defaults=True)
        self.scheduler.arm()

    def rearrange(self) -> None:
        """Bring the device up to date after a block has come or gone."""
        self._application = None
        self.connections.open = {
            key: each for key, each in self.connections.open.items() if each.port.block in self.blocks
        }
        self.connections.rewire()
        self.scheduler.arm()

    @cached_property
    def management(self) -> Dictionary:
        dictionary = management_dictionary(self)
        self.scheduler.add_to(dictionary)
        if self.firmware:
            self.firmware.add_to(dictionary)
        return dictionary

    def dictionary(self, vfd: Vfd) -> Dictionary:
        if vfd is Vfd.MANAGEMENT:
            return self.management
        self.vcrs.require_server()
        if self._application is None:
            self._application = application_dictionary(self)
        return self._application

    def confirm_alert(self, index: int, event_number: int) -> None:
        self.notifier.confirm(index, event_number)

    def follow_state(self) -> None:
        executing = self.running and self.state is SmState.OPERATIONAL
        if executing == self.executing:
            return
        self.executing = executing
        self.scheduler.arm()
        if self._housekeeping:
            self._housekeeping.cancel()
        if executing:
            self._housekeeping = self.timeline.every(_HOUSEKEEPING, 0, self.refresh)

    def _stop(self) -> None:
        """A positioner without power vents its actuator."""
        super()._stop()
        if self.firmware:
            self.firmware.interrupt()
        if Fault.STUCK_VALVE not in self.faults:
            for valve in self.valves.values():
                valve.move(0)

    def _start(self) -> None:
        self.restart_blocks(defaults=False)
        super()._start()

    def retagged(self) -> None:
        self.scheduler.outdate()

    def rewire(self) -> None:
        self.connections.rewire()

    def publishers(self) -> Mapping[int, Publisher]:
        return {
            publisher_address(self.address, each.selector): each
            for each in self.connections.open.values()
            if isinstance(each, Publisher)
        }

    def subscribers(self) -> Iterable[Subscriber]:
        return (each for each in self.connections.open.values() if isinstance(each, Subscriber))
