"""Tagging a live block by hand, as at the bench. A download tags the blocks of a project."""

from fbconfig.errors import RefusedError
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.modes import in_mode
from fbconfig.online.live.session import Session
from fbconfig.project.naming import TAG_LENGTH, checked_tag
from fbconfig.protocol.application import BLOCK_TAG_SUB_INDEX, BlockHeader
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.datatypes import Mode


def write_block_tag(session: Session, block: LiveBlock, tag: str) -> None:
    """Write a block's tag, and read it back. The block is out of service meanwhile."""
    session.bus.require(Capability.WRITE)
    others = (
        other
        for other in session.blocks()
        if (other.device.address, other.slot) != (block.device.address, block.slot)
    )
    tag = checked_tag(tag, (other.tag for other in others))
    if tag == block.tag:
        return
    words = Words(f"tag of {block.device.name}.{block.slot}", block.tag, tag)
    session.forget()
    with in_mode(block, Mode.OOS):
        block.device.write(
            Vfd.FUNCTION_BLOCKS, block.index, tag.ljust(TAG_LENGTH).encode(), BLOCK_TAG_SUB_INDEX, words
        )
    held = block.device.read_as(BlockHeader.unpack, Vfd.FUNCTION_BLOCKS, block.index).tag
    if held != tag:
        raise RefusedError(f'{block.device.name} accepted the tag {tag}, but it reads back as "{held}".')
