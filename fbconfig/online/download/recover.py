"""Undoes what an interrupted change has left: holds, stopped blocks, simulations and half-made writes."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.describe import hold_words
from fbconfig.online.change.edit import BlockEdit
from fbconfig.online.change.executor import Run
from fbconfig.online.change.journal import Entry
from fbconfig.online.change.left_over import describe, left_over
from fbconfig.online.change.writes import PlannedWrite, edits_for, make_writes
from fbconfig.online.download.restore import plan_restore
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock, same
from fbconfig.online.live.session import Located, Session
from fbconfig.progress import Progress
from fbconfig.protocol.bus import Capability

TITLE = "Recover from an interrupted change"


def plan_recovery(
    session: Session, provisional_las: bool = False, progress: Progress | None = None
) -> Change[Result]:
    """Plan the way back. A change whose writes were all made keeps them, and only its modes are put right.

    The change has no steps if nothing is left.
    """
    entries = left_over(session)
    if not entries:
        return Change(session, TITLE, lambda _: Result("Nothing is left to put back."), is_operators=True)
    steps = describe(entries)
    backups = sorted({entry.backup for entry in entries.values() if entry.backup and not entry.is_written})
    if backups and Path(backups[-1]).is_file() and Capability.MANAGEMENT in session.bus.capabilities:
        restore = plan_restore(session, Path(backups[-1]), provisional_las, progress).change
        restore.title, restore.steps = TITLE, [*steps, f"The devices get back what {backups[-1]} holds."]
        if len(restore.resumed) < len(entries):
            restore.warnings = [*restore.warnings, "Another change has left more. Recover again after this."]
        return restore
    writes = list(_old_settings(entries))
    starts = (
        BlockEdit(block, final=entry.target, starts="left by a download that was cut short")
        for block, entry in entries.items()
        if entry.is_start and entry.is_written and entry.is_open
    )

    def work(run: Run) -> Result:
        make_writes(run, writes)
        return Result("What was left is put back.")

    change = Change(
        session, TITLE, work, [*edits_for(writes), *starts], steps, left_over=entries, resumed=list(entries)
    )
    table: dict[str, list[Words]] = {}
    for write in writes:
        table.setdefault(write.place.block.device.name, []).append(write.words)
    for hold in change.impact.holds.values():
        (first, last), name = hold_words(change.impact, hold), hold.block.device.name
        table[name] = [*first, *table.get(name, ()), *last]
    change.writes = {name: words for name, words in table.items() if words}
    return change


def _old_settings(entries: Mapping[LiveBlock, Entry]) -> Iterator[PlannedWrite]:
    for block, entry in entries.items():
        for name in dict.fromkeys(
            name for name in entry.changed if name in entry.settings and not entry.place
        ):
            parameter, held = block.parameter(name), block.read(name)
            is_setting = not (parameter.dynamic or parameter.calibration or name == "MODE_BLK")
            if is_setting and not same(parameter, held, entry.settings[name]):
                yield PlannedWrite(
                    Located(block, parameter, None), held, entry.settings[name], None, entry.stop
                )
