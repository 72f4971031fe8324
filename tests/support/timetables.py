"""The rules of a schedule, written a second time. This shares no code with fbconfig.design."""

import math
from itertools import pairwise


class Timetable:
    def __init__(self, segment, library):
        device_of, self.length, self.loop_of, self.waits = {}, {}, {}, set()
        for device in segment.devices:
            for block in library.get(device.type).blocks:
                given = device.blocks.get(block.slot)
                name = (given and given.tag) or f"{device.tag}.{block.slot}"
                device_of[name], self.length[name] = device.tag, block.execution_ms
        self.loop_of = {name: loop for loop in segment.loops for name in loop.blocks}
        self.blocks = set(self.loop_of)
        self.lane = {name: device_of[name] for name in self.blocks}
        for link in (link for loop in segment.loops for link in loop.links):
            writer, reader = link.source.block, link.target.block
            last = writer
            if device_of[writer] != device_of[reader]:
                last = f"{writer}.{link.source.parameter}"
                self.lane[last], self.length[last] = None, segment.publish_ms
                self.loop_of[last] = self.loop_of[writer]
                self.waits.add((writer, last))
            feedback = link.feedback or link.target.parameter.startswith("BKCAL_IN")
            if not feedback and self.loop_of[writer] is self.loop_of[reader]:
                self.waits.add((last, reader))
        self.macrocycle = math.lcm(*(loop.period_ms for loop in segment.loops))

    def spans(self, name, start):
        period = self.loop_of[name].period_ms
        return [
            (at + start, at + start + self.length[name], name) for at in range(0, self.macrocycle, period)
        ]

    def in_time(self, name, end, next_start):
        if name in self.blocks and self.macrocycle > 4000:
            return next_start - end > self.macrocycle / 100
        return next_start >= end

    def faults(self, starts):
        """Of the starts that are given, which need not be all."""
        for name, start in starts.items():
            loop = self.loop_of[name]
            if start < 0 or not self.in_time(name, start + self.length[name], loop.period_ms):
                yield f"{name} is outside its period"
            if loop.pins.get(name, start) != start:
                yield f"{name} has left its pin"
        for first, second in self.waits:
            known = first in starts and second in starts
            if known and not self.in_time(first, starts[first] + self.length[first], starts[second]):
                yield f"{second} does not wait for {first}"
        for lane in {self.lane[name] for name in starts}:
            for (_, end, one), (start, _, other) in pairwise(self.on(lane, starts)):
                if not self.in_time(one, end, start):
                    yield f"{one} and {other} overlap"

    def on(self, lane, starts):
        own = (name for name in starts if self.lane[name] == lane)
        return sorted(span for name in own for span in self.spans(name, starts[name]))

    def score(self, starts):
        """The sum of latencies, the finish, the sum of ages and the gaps of a whole, valid schedule."""
        assert set(starts) == set(self.lane)
        assert not list(self.faults(starts))
        latency = age = 0
        for blocks in {loop.blocks for loop in self.loop_of.values()}:
            latency += max(starts[b] + self.length[b] for b in blocks) - min(starts[b] for b in blocks)
            measurements = set(blocks) - {reader for _, reader in self.waits}
            age += sum(max(starts[b] + self.length[b] for b in blocks) - starts[m] for m in measurements)
        finish = max(start + self.length[name] for name, start in starts.items())
        return latency, finish, age, sum(a[1] < b[0] for a, b in pairwise(self.on(None, starts)))

    def best_by_trying_all(self, starts=None):
        """The least score over every whole-ms start of every activity, or None."""
        starts = starts or {}
        left = [name for name in sorted(self.lane) if name not in starts]
        if not left:
            return self.score(starts)
        name = max(left, key=lambda name: sum({name, other} in map(set, self.waits) for other in starts))
        tries = ({**starts, name: start} for start in range(self.loop_of[name].period_ms))
        scores = (self.best_by_trying_all(tried) for tried in tries if not any(self.faults(tried)))
        return min(filter(None, scores), default=None)
