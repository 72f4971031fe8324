"""Tagging a live block by hand, as at the bench. A download tags the blocks of a project."""

from fbconfig.errors import RefusedError
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.edit import BlockEdit
from fbconfig.online.change.executor import Run
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import reload_schedule
from fbconfig.project.naming import TAG_LENGTH, checked_tag
from fbconfig.protocol.application import BLOCK_TAG_SUB_INDEX, BlockHeader
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.datatypes import Mode


def plan_block_tag(session: Session, block: LiveBlock, tag: str) -> Change[Result]:
    """Plan a new tag for a block, which is out of service meanwhile. The tag is read back."""
    session.bus.require(Capability.WRITE)
    tag = checked_tag(tag, (other.tag for other in session.blocks() if other != block))
    device, title = block.device, f"Tag {block.name}"
    if tag == block.tag:
        return Change(session, title, lambda _: Result(f"It is tagged {tag} already."), is_operators=True)
    words = Words(f"tag of {device.name}.{block.slot}", block.tag, tag)

    def work(run: Run) -> Result:
        session.forget()
        device.write(
            Vfd.FUNCTION_BLOCKS, block.index, tag.ljust(TAG_LENGTH).encode(), BLOCK_TAG_SUB_INDEX, words
        )
        run.stored.add(device.device_id)
        reload_schedule(device)
        held = device.read_as(BlockHeader.unpack, Vfd.FUNCTION_BLOCKS, block.index).tag
        if held != tag:
            raise RefusedError(f'{device.name} accepted the tag {tag}, but it reads back as "{held}".')
        return Result(f"{device.name}.{block.slot} is tagged {tag}.")

    return Change(
        session,
        title,
        work,
        [BlockEdit(block, tag, needs=Mode.OOS)],
        writes={device.name: [words]},
        alters="a block's tag, and load its schedule again",
    )
