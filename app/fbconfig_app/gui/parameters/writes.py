"""Makes a change of the values that were edited in a live block."""

from collections.abc import Sequence

from fbconfig.errors import RefusedError
from fbconfig.library.values.lines import Line
from fbconfig.online.change.change import Change, Result
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import patiently
from fbconfig.online.live.session import Session
from fbconfig.online.menus.applying import plan_edits
from fbconfig.progress import Progress
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Value
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.frame.workbench import Workbench


def require_same_device(session: Session, block: LiveBlock) -> None:
    """Refuse if the block's device is no longer the one at its address.

    At the bench, the next transmitter often comes up at the address of the last.
    """
    device = block.device
    if (
        session.bus is not device.bus
        or patiently(lambda: session.bus.identify(device.address)).device_id != device.device_id
    ):
        session.forget()
        raise RefusedError(f"Another device than {device.name} is now at its address. Nothing was written.")


def ask_to_write(workbench: Workbench, block: LiveBlock, changes: Sequence[tuple[Line, Value]]) -> None:
    def plan(session: Session, _: Progress) -> Change[Result]:
        session.bus.require(Capability.WRITE)
        require_same_device(session, block)
        return plan_edits(session, {block: changes})

    ask_and_execute(workbench, plan)
