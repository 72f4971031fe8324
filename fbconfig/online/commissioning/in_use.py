"""Whether a device is in use, and the warning before it is stopped."""

from fbconfig.online.live.live_list import Node, live_device
from fbconfig.online.live.session import Session
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.application import LinkObject
from fbconfig.protocol.bus import Vfd
from fbconfig.words import address_text


def is_in_use(session: Session, node: Node) -> bool:
    """Tell whether a device runs and has link objects, so that a loop or an alarm may depend on it."""
    if node.at_default_address:
        return False
    device = live_device(session, node)
    indices = device.directory.links.indices
    return any(device.read_as(LinkObject.unpack, Vfd.FUNCTION_BLOCKS, index).used for index in indices)


def stop_words(resolved: ResolvedSegment | None, node: Node, why: str) -> str:
    """Say what stops with a device's blocks. `why` completes 'When the device ...'."""
    loops: list[str] = []
    if resolved:
        own = {name for name, block in resolved.blocks.items() if block.device.tag == node.tag}
        reached = own | {link.target.block for link in resolved.links if link.source.block in own}
        loops = sorted({resolved.loop_of[name].name for name in reached if name in resolved.loop_of})
    hit = f"the loop{'s' * (len(loops) > 1)} {', '.join(loops)}" if loops else "any loop that uses them"
    return f"When {node.tag} ({address_text(node.address)}) {why}, its blocks stop, and with them {hit}."
