"""A timed bus on which a seed decides everything, and on which things happen at chosen requests."""

import shutil
from collections import defaultdict, deque
from contextlib import contextmanager
from unittest.mock import patch

from fbconfig.errors import BusError
from fbconfig.online.live import concurrent
from fbconfig.paths import home
from fbconfig.protocol.bus import Vfd
from fbconfig_drivers.simulator import SimBus
from fbconfig_drivers.simulator.clock.pacing import Pacing

_RACE = 3
"""Nothing can protect an operator's entry between a host's read and its write this many requests later."""


class Killed(BaseException):
    """The process is dead."""


class _Turns:
    """Stands in for `threading`: the threads of one `each` run one after another, in a seeded order."""

    def __init__(self, chance):
        self._chance, self._started = chance, []

    def Thread(self, target, args, daemon):
        return _Turn(self, lambda: target(*args))

    def start(self, work):
        self._started.append(work)

    def finish(self, _thread):
        batch, self._started = self._started, []
        self._chance.shuffle(batch)
        for work in batch:
            work()


class _Turn:
    def __init__(self, turns, work):
        self.start = lambda: turns.start(work)


def in_turns(chance):
    turns = _Turns(chance)
    return patch.multiple(concurrent, threading=turns, join=turns.finish)


class ScriptedBus(SimBus):
    """Requests come one at a time, at the timed bus's cost. `twin` gets every write too, while it is set."""

    def __init__(self, segment):
        super().__init__(segment, timed=True)
        self.pacing = Pacing(segment.link.timeline)
        self.twin = None
        self.failure = None
        self.is_last_write_in_doubt = False
        """It arrived, and the host never learnt that."""
        self._script = []
        self._read = defaultdict(lambda: deque(maxlen=_RACE))

    def plan(self, writes, requests, event):
        """Call `event` before each request, from so many writes and then requests on, until it says True."""
        self._script.append([self.writes + writes, requests, event])

    def has_just_read(self, block):
        return any(
            block.device.block_at(index) is block for index in self._read[block.device.address] if index
        )

    def cut(self):
        self.failure = BusError("The cable is cut.")
        return True

    def kill(self):
        self.failure = Killed()
        home().mkdir(exist_ok=True)
        shutil.copytree(home(), home().with_name("at death"))
        return True

    @contextmanager
    def process(self):
        """Be one run of the program. What it stores after its death is taken back."""
        try:
            yield
        finally:
            if isinstance(self.failure, Killed):
                shutil.rmtree(home())
                home().with_name("at death").rename(home())
            self.failure, self._script = None, []
            self._read.clear()

    @contextmanager
    def untimed(self):
        """Let devices answer at once, for work that only reads."""
        self._timed = False
        try:
            yield
        finally:
            self._timed = True

    def read(self, address, vfd, index, sub_index=None):
        self._read[address].append(index if vfd is Vfd.FUNCTION_BLOCKS else None)
        return super().read(address, vfd, index, sub_index)

    def sleep(self, seconds):
        if isinstance(self.failure, Killed):
            raise self.failure
        super().sleep(seconds)

    def live_list(self):
        if self.failure:
            raise self.failure
        return super().live_list()

    def _change(self, address, data_bytes, action):
        def mirrored(node):
            action(node)
            self.twin.advance(self.segment.now - self.twin.now)
            action(self.twin.link.live[address])

        was_sound = self.failure is None
        try:
            super()._change(address, data_bytes, mirrored if self.twin else action)
        finally:
            if was_sound:
                self.is_last_write_in_doubt = self.failure is not None
        self._read[address].append(None)

    def _request(self, address, request_bytes, action):
        if self.failure:
            raise self.failure
        answer = super()._request(address, request_bytes, action)
        for entry in [entry for entry in self._script if entry[0] <= self.writes]:
            entry[1] -= 1
            if entry[1] < 0 and not self.failure and entry[2]():
                self._script.remove(entry)
        if self.failure:
            raise self.failure
        return answer
