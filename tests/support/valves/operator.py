"""An operator at another console, who does the same to the plant and to its twin.

The operator goes by what the plant shows, in the units that it shows, and does only what can be done to both.
"""

from contextlib import suppress

from fbconfig.library.values import units
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import encode
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError
from tests.support.valves.designs import kind_of, share_of
from tests.support.valves.edits import convert

_REACTION = 4
"""Two of the longest periods, in seconds."""
_TRIPPING = ("Fault state to value", "Target Man", "IFS", "Next permitted")


class NotNow(Exception):
    """The action cannot be done to both."""


def _require(condition):
    if not condition:
        raise NotNow


def _put(block, name, member, value):
    parameter = block.type.by_name[name]
    part = parameter.member(member)
    data = encode(part.data_type, value)
    block.device.write(Vfd.FUNCTION_BLOCKS, block.index + parameter.offset, data, part.offset)


class Operator:
    def __init__(self, world, chance, log):
        self._world, self._chance, self._log = world, chance, log
        self.actions = 0
        self.crossed = set()
        """The loops in which it has given a mode or a setpoint to a block that a change had stopped."""
        self.busy = set()
        """The loops that have not come to rest since an action. A second one would find the two apart."""

    def act(self, loop, modes=True, may_start=True):
        """Do something to a loop if anything can be done, and tell whether it was."""
        if loop in self.busy or loop not in self._world.live:
            return False
        self._loop, self._may_start = self._world.design.loops[loop], may_start
        actions = [self._mode, self._mode, self._manual] * modes + [self._setpoint, self._output] * may_start
        for _ in range(6 * bool(actions)):
            action, role = self._chance.choice(actions), self._chance.choice(list(self._loop.parts))
            if self._try(action, role):
                return True
        return False

    def bring_up(self, loop):
        """Give a loop a setpoint of the operator's own, or see that it follows one."""
        self._loop, self._may_start = self._world.design.loops[loop], True
        return any(
            self._try(self._setpoint, role) for role in self._loop.parts if role in ("PID2", "PID", "DI")
        )

    def is_closed(self, loop):
        """Tell whether all its blocks are in their normal modes, as far as the operator has chosen them."""
        return all(twin.target == self._normal(twin) for twin in self._world.twins(loop))

    def _try(self, action, role):
        own, twin = self._world.blocks(self._loop.name, role)
        if not own or self._world.bus.has_just_read(own):
            return False
        self._world.check_ranges()
        is_stopped = own.target == Mode.OOS != twin.target
        try:
            words = action(role, own, twin)
        except (NotNow, DeviceError):
            return False
        self._log(f"operator: {role} of {self._loop.name} {words}")
        self.actions += 1
        if is_stopped:
            self.crossed.add(self._loop.name)
        self.busy.add(self._loop.name)
        self._world.react(_REACTION)
        return True

    def _options(self, *roles):
        """Return the options that these blocks, or all, have before or after the change."""
        designs = (self._world.design, self._world.wanted)
        loops = [design.loops[self._loop.name] for design in designs if self._loop.name in design.loops]
        settings = [loop.parts[role].parameters for loop in loops for role in roles or loop.parts]
        return [
            option for each in settings for name in each if name.endswith("_OPTS") for option in each[name]
        ]

    def _all(self, kind):
        roles = [role for role in self._loop.parts if kind_of(role) == kind]
        return [self._world.blocks(self._loop.name, role) for role in roles]

    def _is_measuring(self):
        return all(twin.target == Mode.Auto for _, twin in self._all("AI"))

    def _is_untouched(self, valve, twin):
        pairs = [self._world.blocks(self._loop.name, role) for role in self._loop.parts]
        signals = [block.signals[block.CAS_IN] for block in (valve, twin)]
        return signals[0]["STATUS"] == signals[1]["STATUS"] and all(
            own and (own.target, own.actual) == (other.target, other.actual) for own, other in pairs
        )

    @staticmethod
    def _normal(twin):
        return Mode.Cas if twin.values["MODE_BLK"]["NORMAL"] & Mode.Cas else Mode.Auto

    def _mode(self, role, own, twin):
        kind, normal = kind_of(role), self._normal(twin)
        mode = self._chance.choice((normal, normal, normal, Mode.Auto, Mode.Man, Mode.Man, Mode.OOS))
        _require(own.target != mode and (self._may_start or mode in (Mode.Man, Mode.OOS)))
        _require(kind == "AI" or self._is_measuring())
        if kind in ("AO", "DO"):
            # To release a held valve, or to close a cascade on a stopped block, is the operator's own move.
            _require(own.target == twin.target or mode == Mode.OOS)
            _require(mode != Mode.Cas or self._is_untouched(own, twin))
        elif mode == Mode.OOS:
            _require(not any(option.startswith(_TRIPPING) for option in self._options()))
        if kind in ("AI", "DI") and mode != Mode.OOS:
            # An input that is started by hand in the middle of its change gives whatever it has by then.
            _require(own.target == twin.target and (mode == Mode.Auto or own.actual == Mode.Auto))
            _require(not own.values["BLOCK_ERR"] or mode == Mode.Auto)
        return self._select(own, twin, mode)

    def _select(self, own, twin, mode):
        for block in (own, twin):
            _put(block, "MODE_BLK", "TARGET", int(mode | Mode.Auto if mode == Mode.Cas else mode))
        return f"to {mode.name}"

    def _manual(self, role, own, twin):
        _require(kind_of(role) in ("PID", "AO", "DO") and self._is_measuring())
        _require(own.target == twin.target and not own.target & (Mode.Man | Mode.OOS))
        words = self._select(own, twin, Mode.Man)
        self._world.react(_REACTION)
        with suppress(NotNow, DeviceError):
            _require(self._may_start)
            words += f", {self._output(role, own, twin)}"
        return words

    def _setpoint(self, role, own, twin):
        if role == "DI":
            sensors = [block.device.sensor(2) for block in (own, twin)]
            for sensor in sensors:
                sensor.hold(0 if sensor.held and sensor.value else 1)
            return f"switches to {sensors[0].value}"
        _require(kind_of(role) == "PID" and twin.target == Mode.Auto and self._is_measuring())
        _require(own.actual == Mode.Auto or not any("tracks" in option for option in self._options(role)))
        return f"SP = {self._enter(own, twin, 'SP', 'PV_SCALE'):g}"

    def _enter(self, own, twin, name, scale):
        value = share_of(twin.values[scale], self._chance.uniform(0.3, 0.7))
        codes = [block.values[scale]["UNITS_INDEX"] for block in (twin, own)]
        _require(units.conversion(*codes))
        shown = convert(value, *map(units.symbol, codes))
        _put(own, name, "VALUE", shown)
        _put(twin, name, "VALUE", value)
        return shown

    def _output(self, role, own, twin):
        _require(role not in ("AI", "AI2", "DI") and self._is_measuring())
        _require(all(block.target == block.actual == Mode.Man for block in (own, twin)))
        valves = self._world.blocks(self._loop.name, self._loop.valve)
        below = {"PID2": ("PID", "AO"), "PID": ("AO",)}.get(role, ())
        followers = [block for each in below for block in self._world.blocks(self._loop.name, each)]
        _require(all(block and block.target == block.actual == Mode.Cas for block in followers))
        if role == "PID2":
            return f"OUT = {self._enter(own, twin, 'OUT', 'OUT_SCALE'):g}"
        if role == "DO":
            state = 1 - twin.values["OUT_D"]["VALUE"]
            for block in (own, twin):
                _put(block, "OUT_D", "VALUE", state)
            return f"OUT_D = {state}"
        position = self._chance.uniform(25, 65)
        for block, output, gauge in zip(
            (own, twin), valves, self._world.gauges[self._loop.name], strict=True
        ):
            signal = gauge.valve.signal.at(
                gauge.valve.directed(position), output.values["XD_SCALE"]["UNITS_INDEX"]
            )
            _put(block, "OUT", "VALUE", signal if role == "AO" else output.to_setpoint(signal))
        return f"OUT for {position:.1f}%"
