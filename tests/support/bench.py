"""A device as shipped, alone on a bus, and what a test needs to see of it."""

from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.project.storage.text import loads
from tests.support.faulty import FaultyBus
from tests.support.plants import Plant, library

POSITIONER, TRANSMITTER = "FFFFFF/0001/010101", "FFFFFF/0002/010101"
ST700, FSM4000, EJA = "48574C/0003/010201", "000320/0017/010101", "594543/0003/020201"
TEXT = """
format = 1
[[segments]]
name = "Bench"
[[segments.devices]]
tag = "DEV"
type = "{}"
address = 0xF1
"""
_SETTINGS = ("CHANNEL", "L_TYPE", "SHED_OPT", "ALERT_KEY", "XD_SCALE", "OUT_SCALE", "PV_SCALE", "FEATURE_SEL")


class Killed(BaseException):
    """The process is dead."""


class Bench(Plant):
    """Its sessions have no project."""

    @classmethod
    def of(cls, key=POSITIONER, traits=(), bus_type=FaultyBus):
        bench = cls.fresh(loads(TEXT.format(key)).segments[0], bus_type, traits)
        bench.bus.sleep(3)
        return bench

    def session(self):
        return Session(GuardedBus(self.bus), library())

    @property
    def device(self):
        return self.simulation.device("DEV")


def state(device):
    """What a set-up may touch, as the simulator holds it."""
    scheduler = device.scheduler
    blocks = {
        block.type.slot: (
            [block.values["MODE_BLK"][name] for name in ("TARGET", "PERMITTED")],
            [repr(block.values[name]) for name in _SETTINGS if name in block.values],
        )
        for block in device.blocks
    }
    return scheduler.macrocycle, scheduler.version, [s.comparable() for s in scheduler.starts], blocks


def kill_at(bus, number):
    """Let no request pass from the write with this number on. Return a list that tells whether it came."""
    writes, dead = [0], []

    def fault(_, is_write):
        writes[0] += is_write
        if writes[0] >= number:
            dead.append(True)
            raise Killed

    bus.fault = fault
    return dead
