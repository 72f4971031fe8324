"""A simulated segment configured by hand, object by object, with nothing from design or online."""

from collections import Counter
from functools import cache

import pytest

from fbconfig.library.store.library import Library
from fbconfig.library.values.values import merge, to_raw
from fbconfig.project.model import Device, Loop, Segment
from fbconfig.project.resolve import resolve
from fbconfig.protocol.alerts import unpack_alert
from fbconfig.protocol.application import LinkObject, LinkService
from fbconfig.protocol.bus import INTERFACE_ADDRESS, Vfd
from fbconfig.protocol.codec import decode, encode
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.las import Element, LasSchedule, Sequence, SubSchedule
from fbconfig.protocol.link_master import schedule_slots
from fbconfig.protocol.structures import Status
from fbconfig.protocol.system import BlockStart
from fbconfig.protocol.vcr import ALERT_ADDRESS, TREND_ADDRESS, VcrEntry, VcrRole
from fbconfig_drivers.simulator import SimBus, SimulatedSegment, Trait
from fbconfig_drivers.simulator.link.dictionary import run

EJA, EJA_PID, EJA_DOWNLOAD = "594543/0003/020201", "594543/0003/020202", "594543/0008/010101"
FSM4000, ST700 = "000320/0017/010101", "48574C/0003/010201"
POSITIONER, TRANSMITTER = "FFFFFF/0001/010101", "FFFFFF/0002/010101"
MIB, FB = Vfd.MANAGEMENT, Vfd.FUNCTION_BLOCKS
GOOD, UNCERTAIN, BAD = 0x80, 0x40, 0x00

bundled = cache(Library)


def scale(high, unit, low=0.0):
    return {"EU_100": high, "EU_0": low, "UNITS_INDEX": unit, "DECIMAL": 2}


def signal(value, status=GOOD):
    return {"STATUS": status, "VALUE": value}


def refusal(call, *arguments):
    with pytest.raises(DeviceError) as caught:
        call(*arguments)
    return caught.value.reason


class Rig:
    """Devices are keyword arguments, at addresses from 0x14. Names are DEVICE.SLOT.PARAMETER[.MEMBER]."""

    def __init__(self, process=(), masters=(), factory=False, library=None, traits=(), **types):
        devices = tuple(
            Device(tag, key, 0x14 + number, link_master=tag in masters)
            for number, (tag, key) in enumerate(types.items())
        )
        segment = Segment("S", devices=devices, loops=(Loop("L", blocks=tuple(process)),))
        self.segment = SimulatedSegment(resolve(segment, library or bundled()), factory, frozenset(traits))
        self.bus = SimBus(self.segment)
        self.advance, self.device = self.segment.advance, self.segment.device
        self.macrocycle_ms = 500
        self.enters_periods = True
        self.publications = {}
        self._used = Counter()

    def _find(self, name):
        tag, slot, *path = name.split(".")
        device = self.device(tag)
        block = device.block(slot).type
        parameter = block.by_name[path[0]] if path else None
        return device, block.index + (parameter.offset if path else 0), parameter, path[1:]

    def index(self, name):
        return self._find(name)[1]

    def get(self, name):
        device, index, parameter, members = self._find(name)
        value = decode(parameter.data_type, self.bus.read(device.address, FB, index))
        return value[members[0]] if members else value

    def put(self, name, value):
        """A protocol value, which passes no check of the host's."""
        device, index, parameter, members = self._find(name)
        part = parameter.member(members[0]) if members else parameter
        if isinstance(value, dict):
            value = merge(self.get(name), value)
        self.bus.write(
            device.address, FB, index, encode(part.data_type, value), part.offset if members else None
        )

    def set(self, block, mode=None, **settings):
        """Settings as a project spells them, written out of service if a mode to end in is given."""
        if mode is not None:
            self.target(block, Mode.OOS)
        for name, plain in settings.items():
            self.put(f"{block}.{name}", to_raw(self._find(f"{block}.{name}")[2], plain))
        if mode is not None:
            self.target(block, mode)

    def target(self, block, mode):
        self.put(f"{block}.MODE_BLK.TARGET", int(mode))

    def mode(self, block):
        return Mode(self.get(f"{block}.MODE_BLK.ACTUAL")).name

    def status(self, name):
        return str(Status.of(self.get(f"{name}.STATUS")))

    def errors(self, block):
        parameter, bits = self._find(f"{block}.BLOCK_ERR")[2], self.get(f"{block}.BLOCK_ERR")
        return [name for bit, name in parameter.choices.items() if bits >> bit & 1]

    def refusal(self, name, value):
        before = self.get(name)
        with pytest.raises(DeviceError) as caught:
            self.put(name, value)
        assert self.get(name) == before
        return caught.value.reason

    def start(self, block, offset_ms=0):
        device, index, *_ = self._find(block)
        layout, number = device.type.layout, self._next(device, "starts")
        if number == 0:
            self.bus.write(device.address, MIB, layout.block_schedule.start, bytes(2))
            self.bus.write(device.address, MIB, layout.sync.start + 7, (32 * self.macrocycle_ms).to_bytes(4))
        start = BlockStart() if offset_ms is None else BlockStart(32 * offset_ms, index, layout.vfd_ref)
        self.bus.write(device.address, MIB, layout.block_schedule.start + 1 + number, start.pack())
        if start.used and self.enters_periods and Trait.ZERO_PERIODS in device.traits:
            self.enter_period(block, self.macrocycle_ms)

    def enter_period(self, block, milliseconds):
        device, index, *_ = self._find(block)
        self.bus.write(device.address, FB, index, (32 * milliseconds).to_bytes(4), 8)

    def run_block(self, block, mode=Mode.Auto, offset_ms=0, **settings):
        self.start(block, offset_ms)
        self.set(block, mode, **settings)

    def add_vcr(self, device, role, local=0, remote=0):
        """In the last free entries, clear of those that a device ships with. Gives its index."""
        layout = device.type.layout
        index = layout.vcr_list.start + 1 + device.type.limits.vcrs - self._next(device, "vcrs")
        self.bus.write(device.address, MIB, index, VcrEntry.usual(role, layout.vfd_ref, local, remote).pack())
        return index

    def add_link(self, device, link):
        index = device.type.layout.links.start + self._next(device, "links")
        self.bus.write(device.address, FB, index, link.pack())

    def wire(self, source, target, publish_ms=0, stale_limit=3, address_error=0, index_error=0):
        (sender, output, *_), (reader, inlet, *_) = self._find(source), self._find(target)
        if sender is reader:
            self.add_link(reader, LinkObject.local(inlet, output))
            return
        selector = 0x40 + self._next(sender, "selectors")
        address = sender.address << 8 | selector
        vcr = self.add_vcr(sender, VcrRole.PUBLISHER, selector)
        self.add_link(sender, LinkObject(output, vcr, 0, LinkService.PUBLISHER))
        local = 0x40 + self._next(reader, "selectors")
        vcr = self.add_vcr(reader, VcrRole.SUBSCRIBER, local, address + address_error)
        self.add_link(
            reader, LinkObject(inlet, vcr, output + index_error, LinkService.SUBSCRIBER, stale_limit)
        )
        self.publications[source] = Sequence(32 * publish_ms, 32 * 30, (Element(address),))

    def las_schedule(self):
        period = 32 * self.macrocycle_ms
        return LasSchedule(period, (SubSchedule(period, tuple(self.publications.values())),)).versioned()

    def load_las(self, address=INTERFACE_ADDRESS):
        span, schedule = self.segment.link.live[address].type.layout.link_schedule, self.las_schedule()
        domain = schedule_slots(run(span))[0][1]
        self.bus.write(address, MIB, span.start, bytes(2))
        self.download(address, domain, schedule.pack())
        self.bus.write(address, MIB, span.start, schedule.version.to_bytes(2))

    def download(self, address, domain, data):
        self.bus.start_domain(address, domain)
        for at in range(0, len(data), 64):
            self.bus.write_domain(address, domain, data[at : at + 64], at + 64 < len(data))
        self.bus.end_domain(address, domain)

    def report_link(self, tag, service):
        device, remote = self.device(tag), ALERT_ADDRESS if service == LinkService.ALERT else TREND_ADDRESS
        self.add_link(device, LinkObject(0, self.add_vcr(device, VcrRole.SOURCE, remote=remote), 0, service))

    def alerts(self, seconds=2):
        """What arrives in this time, each confirmed as a host would."""
        arrived = []
        for _ in range(seconds * 4):
            self.advance(0.25)
            for report in self.bus.reports():
                self.bus.acknowledge(report.address, report.index, report.event_number)
                arrived.append(unpack_alert(report.data))
        return arrived

    def _next(self, device, table):
        self._used[device.device_id, table] += 1
        return self._used[device.device_id, table] - 1


AI, PID, AO = "FT.AI1", "FV.PID1", "FV.AO1"


def flow_loop(valve=POSITIONER, skip=(), rig=None, **wire_errors):
    """The example's flow loop. `skip` names blocks that never start, and "LAS" for no publication."""
    rig = rig or Rig([AI, PID, AO], FT=EJA, FV=valve)
    rig.wire(f"{AI}.OUT", f"{PID}.IN", 100, **wire_errors)
    rig.wire(f"{PID}.OUT", f"{AO}.CAS_IN")
    rig.wire(f"{AO}.BKCAL_OUT", f"{PID}.BKCAL_IN")
    for block, offset in ((AI, 0), (PID, 130), (AO, 300)):
        rig.start(block, None if block in skip else offset)
    if "LAS" in skip:
        rig.publications.clear()
    rig.load_las()
    flow = scale(250, "m³/h")
    rig.set(AI, Mode.Auto, CHANNEL=1, L_TYPE=3, XD_SCALE=scale(100, "kPa"), OUT_SCALE=flow)
    rig.set(AO, Mode.Cas | Mode.Auto, CHANNEL=1, SHED_OPT=1)
    tuning = {"SP": {"VALUE": 100}, "GAIN": 0.5, "RESET": 5, "BYPASS": "Off", "SHED_OPT": 1}
    rig.set(PID, Mode.Auto, PV_SCALE=flow, SP_HI_LIM=250, **tuning)
    return rig


class Controller(Rig):
    """A PID at rest at 50%, whose inputs the test writes. Its valve follows, and moves nothing."""

    PID, AO = "C.PID1", "V.AO1"

    def __init__(self, kind=POSITIONER, **settings):
        super().__init__(C=kind, V=POSITIONER)
        self.macrocycle_ms = 1000
        self.wire(f"{self.PID}.OUT", f"{self.AO}.CAS_IN", 300)
        self.wire(f"{self.AO}.BKCAL_OUT", f"{self.PID}.BKCAL_IN", 700)
        self.load_las()
        self.run_block(
            self.AO, Mode.Cas | Mode.Auto, 400, CHANNEL=1, SHED_OPT=1, SP={"VALUE": 50}, OUT={"VALUE": 50}
        )
        usual = {"PV_SCALE": scale(100, "%"), "BYPASS": "Off", "SHED_OPT": 1, "PV_FTIME": 0, "GAIN": 2}
        usual |= {"RESET": 10, "SP": {"VALUE": 50}, "IN": signal(50)}
        self.run_block(self.PID, **usual | settings)
        self.block = self.device("C").block("PID1")
        self.advance(8)

    def cycles(self, count=1, **inputs):
        """Changes inputs between two executions, and gives OUT after each of the next ones."""
        self.advance(1.8 - self.segment.now % 1)
        for name, value in inputs.items():
            self.put(f"{self.PID}.{name}", value)
        outputs = []
        for _ in range(count):
            self.advance(1.2 - self.segment.now % 1)
            outputs.append(round(self.block.values["OUT"]["VALUE"], 4))
        return outputs

    def settled_mode(self, target=None, seconds=6):
        if target:
            self.target(self.PID, target)
        self.advance(seconds)
        return self.mode(self.PID)
