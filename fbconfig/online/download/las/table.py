"""The LAS schedule as a table, to enter in a LAS's own tool where our provisional domain may not go."""

from typing import NamedTuple

from fbconfig.design.compiler.allocate import offline_allocation
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.error_gate import sound_schedule
from fbconfig.design.rules import Rules
from fbconfig.errors import RefusedError
from fbconfig.online.download.goals import goals_of
from fbconfig.online.download.survey import survey
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.project.sheets.grid import Rows
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import TICKS_PER_MS

HEADINGS = ("Start (ms)", "Duration (ms)", "Macrocycle (ms)", "Output", "Device", "Publisher address")
AS_SHIPPED = (
    "The publisher addresses are those that devices as shipped get. Online, they are the devices' own."
)


class LasRow(NamedTuple):
    """One publication that the LAS must compel."""

    start_ms: float
    duration_ms: float
    macrocycle_ms: float
    output: str
    device: str
    address: int
    """The publisher's node times 256, plus its selector."""


def las_table(
    resolved: ResolvedSegment, rules: Rules, session: Session | None = None, progress: Progress | None = None
) -> list[LasRow]:
    """List every publication of one macrocycle, in time order. With a session it only reads."""
    progress = progress or Progress()
    image = compile_segment(resolved, sound_schedule(resolved, rules, progress), rules)
    if session:
        session.bus.require(Capability.MANAGEMENT)
        seen = survey(session.anew(resolved), image, progress)
        if seen.mismatches:
            raise RefusedError("\n".join(mismatch.message for mismatch in seen.mismatches))
        publishers = goals_of(image, seen, None).allocation.publishers
    else:
        publishers = offline_allocation(image).publishers
    return sorted(
        LasRow(
            (item.start + offset) / TICKS_PER_MS,
            item.duration / TICKS_PER_MS,
            image.macrocycle / TICKS_PER_MS,
            item.source.name,
            item.source.device,
            publishers[item.source],
        )
        for item in image.publications
        if item.source in publishers
        for offset in range(0, image.macrocycle, item.period)
    )


def sheet_rows(table: list[LasRow]) -> Rows:
    cells = [
        (r.start_ms, r.duration_ms, r.macrocycle_ms, r.output, r.device, f"0x{r.address:04X}") for r in table
    ]
    return [HEADINGS, *cells]
