"""Changing settings that only make sense together: all of them are taken, or the block has its old ones."""

from collections.abc import Mapping

from fbconfig.errors import FbconfigError, RefusedError
from fbconfig.library.values.values import to_plain, to_text
from fbconfig.online.change.downstream import cycle_seconds
from fbconfig.online.change.procedure import SegmentEdit
from fbconfig.online.live.block import LiveBlock, same
from fbconfig.online.live.modes import in_mode, with_message
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.project import edits
from fbconfig.project.model import Segment
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.standard import (
    BlockError,
)


def write_settings(block: LiveBlock, values: Mapping[str, Value], progress: Progress) -> None:
    """Whole values, written out of service. They are undone too if they give a configuration error."""
    before = {name: block.read(name) for name in values}
    was_faulty = _is_faulty(block)
    progress.check()
    with in_mode(block, Mode.OOS):
        try:
            _write(block, values)
            block.device.bus.sleep(2 * cycle_seconds(block))
            if _is_faulty(block) and not was_faulty:
                raise RefusedError(f"With the new values, {block.name} reports a configuration error.")
            progress.check()
        except BaseException as error:
            _write_back(block, before, error)
            raise


def _is_faulty(block: LiveBlock) -> bool:
    return bool(block.read_int("BLOCK_ERR") & BlockError.CONFIGURATION)


def _write(block: LiveBlock, values: Mapping[str, Value]) -> None:
    for name, value in values.items():
        parameter = block.parameter(name)
        if not same(parameter, block.read(name), value):
            block.write(name, value)
            if not same(parameter, held := block.read(name), value):
                raise RefusedError(
                    f"{block.name}.{name} was accepted, but reads back as {to_text(parameter, held)}."
                )


def _write_back(block: LiveBlock, before: Mapping[str, Value], cause: BaseException) -> None:
    try:
        _write(block, before)
    except FbconfigError as error:
        old = ", ".join(
            f"{name} was {to_text(block.parameter(name), value)}" for name, value in before.items()
        )
        raise with_message(error, f"{cause} {block.name} could not be given its old values: {old}.") from None
    if isinstance(cause, FbconfigError):
        with_message(cause, f"{cause} {block.name} has its old values.")


def settings_edit(session: Session, block: LiveBlock, values: Mapping[str, Value]) -> SegmentEdit | None:
    """None unless the session's project has this block."""
    devices = session.segment.devices if session.segment else ()
    blocks = next((each.blocks for each in devices if each.device.tag == block.device.tag), {})
    planned = blocks.get(block.slot)
    if planned is None or not values.keys() <= planned.type.by_name.keys():
        return None

    def edit(segment: Segment) -> Segment:
        for name, value in values.items():
            segment = edits.set_parameter(segment, planned, name, to_plain(planned.type.by_name[name], value))
        return segment

    return edit
