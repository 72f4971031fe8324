"""What follows when a device refuses a write for its block's mode: a plan with that block stopped."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from fbconfig.errors import FbconfigError, RefusedError
from fbconfig.online.change.change import Change, R
from fbconfig.online.change.edit import BlockEdit
from fbconfig.online.change.effects import Consent, WouldMoveError
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import WrongModeError
from fbconfig.online.live.modes import with_message
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import leading


class NeedsStopError(RefusedError):
    """A write needs a mode that the device's files do not name. `offer` is the same change, with a stop."""

    def __init__(self, cause: WrongModeError, blocks: Collection[LiveBlock], offer: Change[Any]) -> None:
        names = ", ".join(block.name for block in blocks)
        reason = f"{cause.first_words} The device's files name no mode for it, so this plan stops {names}."
        super().__init__(f"{cause}\nThe device's files name no mode for it. It may work with {names} in OOS.")
        self.offer, self.details = offer, cause.details
        offer.warnings = [reason, *offer.warnings]

    def require(self, consent: Consent) -> None:
        """Raise WouldMoveError unless the offer is bumpless, or the consent covers it."""
        try:
            self.offer.require(consent)
        except WouldMoveError as error:
            error.details = {**self.details, **error.details}
            words = str(error).replace("Nothing was written", "Nothing more was written")
            raise with_message(error, f"{self}\n{words}") from None


def with_offer(change: Change[R], error: WrongModeError) -> FbconfigError:
    """Return the error to raise: one with an offer, or this one where no further stop can help."""
    try:
        blocks = [block for block in error.blocks if _may_help(change, block)]
        offer = blocks and (change.with_stops(blocks) if change.with_stops else _again(change, blocks))
    except FbconfigError as failure:
        return with_message(error, f"{error}\nNo plan with the block stopped can be made: {failure}")
    return NeedsStopError(error, blocks, offer) if offer else error


def _may_help(change: Change[R], block: LiveBlock) -> bool:
    is_stopped = any(edit.block == block and edit.needs is Mode.OOS for edit in change.edits)
    return not is_stopped and leading(block.target_mode()) is not Mode.OOS


def _again(change: Change[R], blocks: Collection[LiveBlock]) -> Change[R] | None:
    """A work that has declared its writes to these blocks is done once more, from its beginning."""
    if not {*blocks} <= {edit.block for edit in change.edits if edit.values}:
        return None
    return replace(change, edits=[_stopping(edit, blocks) for edit in change.edits])


def _stopping(edit: BlockEdit, blocks: Collection[LiveBlock]) -> BlockEdit:
    read = {"ST_REV": edit.block.read("ST_REV")} if "ST_REV" in edit.read else {}
    return replace(edit, needs=Mode.OOS if edit.block in blocks else edit.needs, read=read)
