"""Whether a device is in use, whether a bus is the project's segment, and the warning before a stop."""

import logging

from fbconfig.errors import NoAnswerError, RefusedError
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.live_list import Node, live_device
from fbconfig.online.live.session import Session
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.application import LinkObject
from fbconfig.protocol.bus import SmState, Vfd
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.words import address_text, counted

_log = logging.getLogger(__name__)


def is_in_use(session: Session, node: Node) -> bool:
    """Tell whether a device runs and has link objects, so that a loop or an alarm may depend on it."""
    return not node.at_default_address and _has_links(live_device(session, node))


def _has_links(device: LiveDevice) -> bool:
    indices = device.directory.links.indices
    return any(device.read_as(LinkObject.unpack, Vfd.FUNCTION_BLOCKS, index).used for index in indices)


def has_a_job(device: LiveDevice) -> bool:
    """Tell whether a device is in use, or runs a block that someone has tagged and set up."""
    if device.identity.state is not SmState.OPERATIONAL:
        return False
    try:
        tagged = (block for block in device.blocks.values() if block.tag and block.type.is_function_block)
        return _has_links(device) or any(
            b.read_int("ST_REV") and b.read_modes().actual != Mode.OOS for b in tagged
        )
    except (DeviceError, DecodeError, NoAnswerError) as error:
        _log.info("%s is taken to have a job: %s", device.name, error)
        return True


def require_own_segment(session: Session, resolved: ResolvedSegment) -> None:
    """Refuse a bus on which other devices are at work where the project's own are missing."""
    planned, live = resolved.segment.devices, session.devices()
    own = [d for d in live if any(d.device_id == p.device_id or d.tag == p.tag for p in planned)]
    present = {key for device in own for key in (device.tag, device.device_id)}
    missing = [device for device in planned if not present & {device.tag, device.device_id}]
    if len(missing) <= len(own):
        return
    others = [device for device in live if device not in own]
    working = [device for device, does in zip(others, each(others, has_a_job), strict=True) if does]
    if len(working) > len(own):
        names = ", ".join(device.name for device in working[:4]) + (" and others" if working[4:] else "")
        raise RefusedError(
            f"The bus {session.bus.url} is another segment than {resolved.segment.name}: {names} "
            f"{'run' if working[1:] else 'runs'} on it, and it has {len(own)} of the project's "
            f"{counted(len(planned), 'device')}. Nothing was written. Connect to the right segment."
        )


def stop_words(resolved: ResolvedSegment | None, node: Node, why: str) -> str:
    """Say what stops with a device's blocks. `why` completes 'When the device ...'."""
    loops: list[str] = []
    if resolved:
        own = {name for name, block in resolved.blocks.items() if block.device.tag == node.tag}
        reached = own | {link.target.block for link in resolved.all_links if link.source.block in own}
        loops = sorted({resolved.home_of[name].name for name in reached if name in resolved.home_of})
    hit = f"the loop{'s' * (len(loops) > 1)} {', '.join(loops)}" if loops else "any loop that uses them"
    return f"When {node.tag} ({address_text(node.address)}) {why}, its blocks stop, and with them {hit}."
