"""Edited lines of a live device as one change."""

from collections.abc import Mapping, Sequence

from fbconfig.library.values.lines import Line, gathered
from fbconfig.library.values.values import to_plain
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.writes import PlannedWrite, plan_located, plan_writes
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Located, Session
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Value


def plan_edits(session: Session, edits: Mapping[LiveBlock, Sequence[tuple[Line, Value]]]) -> Change[Result]:
    """Plan one write for each parameter, so that a scale's members go together. Modes come last.

    What is not edited of a record or an array is read now, so that no stale neighbour is written back.
    """
    session.bus.require(Capability.WRITE)
    wanted = []
    for block, changes in edits.items():
        shown = {line.parameter.name: line.parameter for line, _ in changes}
        for name, part in gathered(changes, block.read).items():
            wanted.append((Located(block, block.parameter(name), None), to_plain(shown[name], part)))
    writes: list[PlannedWrite] = []
    for place, plain in sorted(wanted, key=lambda each: each[0].parameter.name == "MODE_BLK"):
        writes.append(plan_located(place, plain, writes))
    return plan_writes(session, writes)
