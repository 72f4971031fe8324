"""A plant that is changed, its undisturbed twin, and the true positions of their valves."""

from fbconfig.design.rules import Rules
from fbconfig.online.change.executor import execute
from fbconfig.online.download.plan import plan_download
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.project.resolve import resolve
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from tests.support.plants import library
from tests.support.valves.bus import ScriptedBus
from tests.support.valves.designs import OPTIONS, kind_of

TOLERANCE = 2.0
"""In percent of travel."""
_REST = 0.05
"""The most that a valve or a process at rest moves in `_LOOK` seconds."""
_LOOK = 5


class Violation(AssertionError):
    """A promise is broken."""


class Gauge:
    """Sees every position that a valve takes."""

    def __init__(self, valve):
        self.valve, self._move = valve, valve.move
        valve.move = self._seen
        self.reset()

    def __str__(self):
        return f"from {self.low:.1f} to {self.high:.1f}%"

    def reset(self):
        self.low = self.high = self.valve.position

    def _seen(self, position):
        self._move(position)
        self.low, self.high = min(self.low, self.valve.position), max(self.high, self.valve.position)


class World:
    """`design` is what the plant's devices hold, and `wanted` what a change is taking them to."""

    def __init__(self, piped, design, traits):
        self._first = self.design = self.wanted = design
        self.schedule = self.planned_schedule = None
        resolved = resolve(piped.segment(), library())
        self.plant, self.twin = (SimulatedSegment(resolved, traits=traits) for _ in range(2))
        self.bus = ScriptedBus(self.plant)
        self.largest = 0.0
        self.loose = set()
        """The loops that the change under way may leave open. They need not end like the twin's."""
        self.parked = set()
        """The loops that were rightly left open or out of service. Their valves must stay where they are."""
        self.gauges = {
            name: [Gauge(self._valve(segment, loop)) for segment in (self.plant, self.twin)]
            for name, loop in design.loops.items()
        }
        """The plant's and the twin's, for each loop whose valve no plan has let move."""

    @staticmethod
    def _valve(segment, loop):
        device, slot = loop.parts[loop.valve].place
        return segment.device(device).valve(slot)

    def start(self):
        """Give both the same first download, and let them come to rest."""
        for device in self.plant.devices:
            device.simulate_jumper = True
        self.bus.twin = self.twin
        with self.bus.process(), self.bus.untimed():
            plan = plan_download(session := self.session(), session.segment, Rules())
            execute(plan.change)
        self.bus.twin, self.planned_schedule = None, plan.schedule
        self.adopt()
        self._settle(self.twin)
        self.settle()
        self.reset(self.live)

    def session(self, bus=None):
        """Be a program that has just started."""
        resolved = resolve(self.wanted.segment(self.schedule and self.schedule.saved()), library())
        return Session(GuardedBus(bus or self.bus), library(), resolved)

    def visit(self):
        return self.session(SimBus(self.plant))

    @property
    def live(self):
        """Name the loops that must behave like the twin's."""
        return [name for name in self.gauges if name not in self.parked]

    def blocks(self, loop, role):
        """Return the plant's block, which is None while no single one bears its tag, and the twin's."""
        parts = [each.loops[loop].parts[role] for each in (self.design, self.wanted) if loop in each.loops]
        places, tags = {part.place for part in parts}, {part.tag for part in parts}
        found = [self.plant.device(device).block(slot) for device, slot in places]
        found = [block for block in found if block.tag in tags]
        device, slot = self._first.loops[loop].parts[role].place
        return found[0] if len(found) == 1 else None, self.twin.device(device).block(slot)

    def twins(self, loop):
        return [self.blocks(loop, role)[1] for role in self._first.loops[loop].parts]

    def valve_tags(self, loop):
        sketches = (each.loops.get(loop) for each in (self._first, self.design, self.wanted))
        return [sketch.parts[sketch.valve].tag for sketch in sketches if sketch]

    def adopt(self):
        """Take the change as made."""
        self.copy_options()
        self.design, self.schedule = self.wanted, self.planned_schedule

    def copy_options(self):
        """Give the twin the plant's options, which decide what the operator's actions do."""
        for name in self.live:
            for role in self._first.loops[name].parts:
                own, twin = self.blocks(name, role)
                for kind, options in OPTIONS:
                    if own and kind == kind_of(role):
                        twin.raw[options] = own.raw[options]

    def park(self, loop):
        """Let the twin's valve be, and expect the plant's to stay where it is."""
        if loop in self.live:
            self.check_ranges()
            self.parked.add(loop)
            self.gauges[loop][0].reset()

    def excuse(self, loop):
        self.gauges.pop(loop, None)

    def react(self, seconds):
        """Let both begin to follow an operator's action. The twin goes all the way, to show its range."""
        self.plant.advance(seconds)
        self._settle(self.twin)

    def settle(self):
        """The twin is at rest already."""
        self._settle(self.plant)

    def _settle(self, segment):
        before, calm = self._state(segment), 0
        for _ in range(120):
            segment.advance(_LOOK)
            now = self._state(segment)
            calm = calm + 1 if all(abs(a - b) < _REST for a, b in zip(now, before, strict=True)) else 0
            before = now
            if calm == 2:
                return
        raise Violation(f"The {'twin' if segment is self.twin else 'plant'} does not come to rest")

    def _state(self, segment):
        processes = [segment.process(name) for name in self.gauges]
        return [value for process in processes for value in (process.opening, process.value)]

    def check_ranges(self):
        """A twin at rest has no range, so this compares every position that the valve has had."""
        for name, (own, twin) in self.gauges.items():
            if name in self.parked:
                self._note(own.high - own.low, f"{name} was left alone, and went {own}")
            else:
                self._note(
                    max(twin.low - own.low, own.high - twin.high),
                    f"{name} went {own}, its twin {twin}",
                )

    def check_at_rest(self):
        """Let both come to rest. They must then agree in their valves' positions and their targets."""
        self.settle()
        self.check_ranges()
        for name in (name for name in self.live if name not in self.loose):
            for role in self.design.loops[name].parts:
                own, twin = self.blocks(name, role)
                if not own or own.target != twin.target:
                    state = Mode(own.target).name if own else "missing"
                    raise Violation(f"{role} of {name} is {state}, and its twin {Mode(twin.target).name}")
            own, twin = (gauge.valve.position for gauge in self.gauges[name])
            self._note(abs(own - twin), f"{name} ends at {own:.1f}%, its twin at {twin:.1f}%")
        self.reset(name for name in self.live if name not in self.loose)

    def reset(self, loops):
        for name in loops:
            for gauge in self.gauges[name]:
                gauge.reset()

    def _note(self, difference, words):
        if not difference <= TOLERANCE:
            raise Violation(f"The valve of {words}")
        self.largest = max(self.largest, difference)
