"""The generic positioner's transducer block, which finds its valve's stops by stroking it."""

import math
from typing import ClassVar

from fbconfig.protocol.datatypes import Value
from fbconfig_drivers.simulator.blocks.bits import OOS
from fbconfig_drivers.simulator.clock.timeline import Event, ticks
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.transducers.transducer import Transducer

GENERIC = 0xFFFFFF
FIND_STOPS, STOP = 1, 2
CLOSING, OPENING, RETURNING, DONE, STOPPED, NO_TRAVEL = range(1, 7)
SENSOR_AT_STOPS = (11.5, 88.25)
"""Where the linkage puts the stops, in percent of the position sensor's range."""
_PERCENT_PER_SECOND = 25.0
_STEP_SECONDS = 0.25


class PositionerTransducer(Transducer):
    """It drives the valve itself only while it is out of service, when the output block does not."""

    PARAMETERS: ClassVar = (
        "TRAVEL_POSITION",
        "TRAVEL_CAL_COMMAND",
        "TRAVEL_CAL_STATE",
        "STOP_CLOSED",
        "STOP_OPEN",
        "TRAVEL_TIME",
    )

    _stroking: Event | None = None
    _start = _opening_seconds = 0.0

    def before_read(self) -> None:
        super().before_read()
        self.raw["TRAVEL_POSITION"] = self.device.valve().position

    def written(self, name: str, old: Value) -> None:
        super().written(name, old)
        if name != "TRAVEL_CAL_COMMAND":
            return
        command, self.raw[name] = self.raw[name], 0
        if command == STOP:
            self._end(STOPPED)
        elif command == FIND_STOPS and self._stroking is None:
            self._start, self._opening_seconds = self.device.valve().position, 0.0
            self.raw["TRAVEL_CAL_STATE"] = CLOSING
            self._stroking = self.device.timeline.after(
                ticks(_STEP_SECONDS), self._step, ticks(_STEP_SECONDS)
            )

    def restart(self, defaults: bool) -> None:
        self._end(STOPPED)
        super().restart(defaults)

    def _end(self, state: int) -> None:
        if self._stroking:
            self._stroking.cancel()
            self._stroking, self.raw["TRAVEL_CAL_STATE"] = None, state

    def _step(self) -> None:
        if self.target != OOS or not self.device.executing:
            self._end(STOPPED)
        elif Fault.STUCK_VALVE in self.device.faults:
            self._end(NO_TRAVEL)
        else:
            self._stroke(self.int_of("TRAVEL_CAL_STATE"))

    def _stroke(self, state: int) -> None:
        valve, goal = self.device.valve(), {CLOSING: 0.0, OPENING: 100.0}.get(state, self._start)
        way, most = goal - valve.position, _PERCENT_PER_SECOND * _STEP_SECONDS
        self._opening_seconds += _STEP_SECONDS * (state == OPENING)
        valve.move(goal if abs(way) <= most else valve.position + math.copysign(most, way))
        if valve.position == goal and state == RETURNING:
            self.raw["STOP_CLOSED"], self.raw["STOP_OPEN"] = SENSOR_AT_STOPS
            self.raw["TRAVEL_TIME"] = self._opening_seconds
            self.count_revision(self.type.by_name["STOP_OPEN"].offset)
            self._end(DONE)
        elif valve.position == goal:
            self.raw["TRAVEL_CAL_STATE"] = state + 1
