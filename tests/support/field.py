"""A small segment in the field, and each way of reaching it."""

from contextlib import contextmanager
from functools import cache

from fbconfig.library.store.library import Library
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.project.bus_options import BusOptions
from fbconfig.project.resolve import resolve
from fbconfig.project.storage.text import loads
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers import hse, nifbus, tcp, usb
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.fda.tap import tapped
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from fbconfig_drivers.simulator.serving import manner_of
from tests import DATA
from tests.support import ni_double, usb_card

FLOW_LOOP = (DATA / "examples" / "flow-loop.toml").read_text(encoding="utf-8")
FLOW_LOOP = FLOW_LOOP.replace("004745/0008/010101", "FFFFFF/0001/010101")
"""An EJA, FT-101, at 0xF5, and a generic positioner, FV-101, which is a link master at 0x15."""
TRANSMITTER, VALVE = 0xF5, 0x15


@cache
def library():
    return Library()


@cache
def resolved(text=FLOW_LOOP):
    return resolve(loads(text, "field.toml").segments[0], library())


def transmitters(*addresses, header=True):
    """EJAs tagged T-1, T-2 and so on."""
    return 'format = 1\n[[segments]]\nname = "SEG-01"\n' * header + "".join(
        f'[[segments.devices]]\ntag = "T-{number}"\ntype = "594543/0003/020201"\naddress = {address}\n'
        for number, address in enumerate(addresses, 1)
    )


class Site:
    """The devices of one text on a simulator, and a session with the project of the same or another."""

    def __init__(self, text=FLOW_LOOP, factory=False, project=None, read_only=False, traits=()):
        self.resolved = resolved(project or text)
        self.segment = SimulatedSegment(resolved(text), factory, frozenset(traits))
        self.bus = SimBus(self.segment)
        self.session = Session(GuardedBus(self.bus, read_only), library(), self.resolved)

    def download(self):
        from fbconfig.design.rules import Rules
        from fbconfig.online.change.executor import execute
        from fbconfig.online.download.plan import plan_download

        self.session.forget()
        execute(plan_download(self.session, self.resolved, Rules()).change)

    def controls(self, setpoint=100):
        """The flow loop brings its flow to the setpoint."""
        pid = self.segment.device("FV-101").block("PID1")
        pid.values["SP"] = {**pid.values["SP"], "VALUE": setpoint}
        self.segment.advance(90)
        return pid.values["MODE_BLK"]["ACTUAL"] == Mode.Auto and abs(pid.values["PV"]["VALUE"] - setpoint) < 2


@contextmanager
def reach(way, simulator, monkeypatch, **options):
    """One of the drivers, leading to the simulator's bus."""
    options = BusOptions(**options)
    if way == "sim":
        yield tapped(simulator, options)
    elif way == "usb":
        usb_card.plug_in(monkeypatch, card := usb_card.Card(simulator))
        with usb.open_bus("usb://1209:0001", options) as bus:
            yield bus
        card.responder.close()
    elif way.startswith("nifbus"):
        ni_double.install(monkeypatch, simulator, by_index=way != "nifbus by name")
        with nifbus.open_bus("nifbus://interface0-0", options) as bus:
            yield bus
    else:
        driver, query = (tcp, "") if way == "tcp" else (hse, "?session=tcp" * (way == "hse over tcp"))
        with (
            serve(simulator, protocol=way[:3], manner=manner_of(simulator.segment.link.traits)) as server,
            driver.open_bus(server.url + query, options) as bus,
        ):
            yield bus
