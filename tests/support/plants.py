"""Simulated segments that run a project, for tests of anything online."""

from dataclasses import dataclass, replace
from functools import cache

from fbconfig.design.rules import Rules
from fbconfig.library.store.library import Library
from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import execute, execute_unasked
from fbconfig.online.change.writes import plan_write, plan_writes
from fbconfig.online.download.compare import compare
from fbconfig.online.download.plan import plan_download
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.project import edits
from fbconfig.project.model import Segment
from fbconfig.project.resolve import resolve
from fbconfig.project.storage.text import loads
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from tests import DATA


@cache
def library():
    return Library()


@cache
def cascade():
    """L-1 is a level-to-flow cascade on LT-1, FT-1 and FV-1. P-2 is a single loop on PT-2 and PV-2."""
    return loads((DATA / "cascade.toml").read_text(encoding="utf-8"), "cascade.toml")


def with_values(segment, values):
    """`values` is by `BLOCK.PARAMETER[.MEMBER]`."""
    for name, plain in values.items():
        block = next(b for tag, b in resolve(segment, library()).blocks.items() if name.startswith(f"{tag}."))
        segment = edits.set_parameter(segment, block, name.removeprefix(f"{block.name}."), plain)
    return segment


def without_loop(segment, name):
    return replace(segment, loops=tuple(loop for loop in segment.loops if loop.name != name))


@dataclass
class Plant:
    """`segment` is the project's side, and may be replaced. `bus` is the simulator's own."""

    segment: Segment
    bus: SimBus

    @classmethod
    def fresh(cls, segment=None, bus_type=SimBus, traits=(), **options):
        segment = segment or cascade().segments[0]
        simulation = SimulatedSegment(resolve(segment, library()), traits=frozenset(traits))
        return cls(segment, bus_type(simulation, **options))

    @classmethod
    def running(cls, segment=None, **options):
        plant = cls.fresh(segment, **options)
        plant.download()
        plant.bus.sleep(5)
        return plant

    @property
    def resolved(self):
        return resolve(self.segment, library())

    @property
    def simulation(self):
        return self.bus.segment

    def session(self):
        return Session(GuardedBus(self.bus), library(), self.resolved)

    def plan(self, *arguments, **keywords):
        return plan_download(self.session(), self.resolved, Rules(), *arguments, **keywords)

    def download(self, *arguments, consent=Consent.NONE, **keywords):
        return execute_unasked(self.plan(*arguments, **keywords).change, consent=consent)

    def compare(self, **keywords):
        return compare(self.session(), self.resolved, Rules(), **keywords)

    def read(self, name):
        return self.session().read(name)

    def write(self, name, plain, consent=Consent.NONE):
        session = self.session()
        return execute(plan_writes(session, [plan_write(session, name, plain)]), consent=consent)

    def set(self, values):
        self.segment = with_values(self.segment, values)

    def block(self, name):
        """The simulator's own values of a block, which cost no request."""
        block = self.resolved.blocks[name]
        return self.simulation.device(block.device.tag).block(block.slot).values
