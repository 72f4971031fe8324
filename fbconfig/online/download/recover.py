"""Undoes what an interrupted change has left: holds, stopped blocks, simulations, set-ups and half writes."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from fbconfig.errors import RefusedError
from fbconfig.online.change import setups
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
    standing = setups.on_bus(session)
    if not (entries or standing):
        return Change(session, TITLE, lambda _: Result("Nothing is left to put back."), is_operators=True)
    steps = describe(entries)
    backups = sorted({entry.backup for entry in entries.values() if entry.backup and not entry.is_written})
    if backups and Path(backups[-1]).is_file() and Capability.MANAGEMENT in session.bus.capabilities:
        restore = plan_restore(session, Path(backups[-1]), provisional_las, progress).change
        restore.title, restore.steps = TITLE, [*steps, f"The devices get back what {backups[-1]} holds."]
        if len(restore.resumed) < len(entries) or standing:
            restore.warnings = [*restore.warnings, "Another change has left more. Recover again after this."]
        return restore
    writes = list(_old_settings(entries))
    starts = (
        BlockEdit(block, final=entry.target, starts="left by a download that was cut short")
        for block, entry in entries.items()
        if entry.is_start and entry.is_written and entry.is_open
    )

    def work(run: Run) -> Result:
        if any(setups.standing(device) != each for device, each in standing.items()):
            raise RefusedError("A set-up has changed since the plan was made.\nNothing was written.")
        make_writes(run, writes)
        run.release()
        for device in standing:
            run.notices += setups.undo(device)
        return Result("What was left is put back.")

    stops = [edit for device, each in standing.items() for edit in setups.undoing_edits(device, each)]
    steps += (setups.describe(device, setup) for device, each in standing.items() for setup in each)
    edits = [*stops, *edits_for(writes), *starts]
    change = Change(session, TITLE, work, edits, steps, left_over=entries, resumed=list(entries))
    table: dict[str, list[Words]] = {}
    for write in writes:
        table.setdefault(write.place.block.device.name, []).append(write.words)
    for hold in change.impact.holds.values():
        (first, last), name = hold_words(change.impact, hold), hold.block.device.name
        table[name] = [*first, *table.get(name, ()), *last]
    for device, each in standing.items():
        table.setdefault(device.name, []).extend(setups.undoing_writes(device, each))
    change.writes = {name: words for name, words in table.items() if words}
    return change


def _old_settings(entries: Mapping[LiveBlock, Entry]) -> Iterator[PlannedWrite]:
    for block, entry in entries.items():
        for name in dict.fromkeys(
            name for name in entry.changed if name in entry.settings and not entry.place
        ):
            parameter, held = block.parameter(name), block.read(name)
            is_setting = not (
                parameter.dynamic or parameter.calibration or parameter.is_command or name == "MODE_BLK"
            )
            if is_setting and not same(parameter, held, entry.settings[name]):
                yield PlannedWrite(
                    Located(block, parameter, None), held, entry.settings[name], None, entry.stop
                )
