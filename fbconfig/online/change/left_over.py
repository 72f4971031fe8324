"""Finds what changes that were cut short have left on a bus."""

import logging
from collections.abc import Collection, Mapping

from fbconfig.errors import FbconfigError
from fbconfig.online.change import journal, setups
from fbconfig.online.change.journal import Entry
from fbconfig.online.change.lock import bus_lock
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import leading, mode_text

_log = logging.getLogger(__name__)


def left_over(session: Session) -> dict[LiveBlock, Entry]:
    """Return the journal's entries for this bus. It raises BusyError if their change may still be running."""
    if journal.is_empty():
        return {}
    with bus_lock(session.bus):
        return journal.load(session, tidy=True)


def resumed_by(entries: Mapping[LiveBlock, Entry], scope: Collection[LiveBlock]) -> list[LiveBlock]:
    """Return the blocks that work within a scope puts back: its own, and those only held for them.

    A cut download that has left nothing half written concerns no scope in particular, so any ends its holds.
    """
    downloads = {entry.change for entry in entries.values() if entry.backup}
    changes = downloads - {entry.change for entry in entries.values() if entry.is_edited}
    changes |= {entry.change for block, entry in entries.items() if block in scope}
    return [
        b for b, entry in entries.items() if b in scope or (entry.change in changes and not entry.is_edited)
    ]


def describe(entries: Mapping[LiveBlock, Entry]) -> list[str]:
    """Say in a sentence each what is left."""
    sentences = []
    for block, entry in entries.items():
        if entry.stop != entry.target:
            mode = leading(entry.stop)
            how = "out of service" if mode is Mode.OOS else f"held in {mode_text(mode)}"
            sentences.append(f"{block.name} is {how}, and belongs in {mode_text(leading(entry.target))}.")
        sentences += (
            f"{block.name} was moved, and its {n} belongs at {v:g}." for n, v in entry.driven.items()
        )
        sentences += (f"{block.name}.{path} is still {pair[0]}." for path, pair in entry.undo.items())
    return sentences


def left_behind(session: Session) -> list[str]:
    """Say what interrupted changes have left, for whoever has just connected. It never fails."""
    if journal.is_empty() and setups.is_empty():
        return []
    try:
        with bus_lock(session.bus, seconds=0):
            standing = setups.on_bus(session, tidy=True).items()
            cut = (setups.describe(device, s) for device, each in standing for s in each if not s.is_kept)
            return [*describe(journal.load(session, tidy=True)), *cut]
    except FbconfigError as error:
        _log.info("The journal is not looked at now: %s", error)
        return []


def left_running(session: Session) -> list[LiveBlock]:
    """Return the blocks that were set up to run alone, and are meant to do so still. It never fails."""
    try:
        standing = setups.on_bus(session).items()
        return [device.blocks[setup.slot] for device, each in standing for setup in each if setup.is_kept]
    except FbconfigError as error:
        _log.info("The set-ups are not looked at now: %s", error)
        return []
