"""What software the devices on a bus run."""

import logging
import re
from dataclasses import dataclass
from pathlib import Path

from fbconfig.errors import InputError, NoAnswerError, RefusedError
from fbconfig.library.formats.textfiles import read_bytes
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.lookup import find_device
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.firmware.agent import UNDER_WAY, Agent, agents
from fbconfig.online.maintenance.firmware.file import practice_file
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.protocol.bus import SmState
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.software_download import DomainHeader
from fbconfig.system.file_names import allowed_name

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Software:
    """What one download domain of a device runs."""

    device: str
    download_class: int
    header: DomainHeader
    state: str
    """In words, with the last error."""
    under_way: bool


def software_of(device: LiveDevice) -> list[Software]:
    """Read which software a device runs. The list is empty if it takes no software over the bus."""
    found = []
    for agent in agents(device):
        now = agent.descriptor()
        state = (agent.words(now), now.state in UNDER_WAY)
        found.append(Software(device.name, agent.properties.download_class, agent.running(), *state))
    return found


def software_on_bus(session: Session) -> list[Software]:
    """Read every device's software. One that does not answer is left out, and named in `session.silent`."""
    found = []
    for device in session.devices():
        try:
            found += software_of(device) if device.identity.state is SmState.OPERATIONAL else []
        except (NoAnswerError, DeviceError, DecodeError) as error:
            _log.info("The software of %s could not be read: %s", device.name, error)
            session.silent.append(device.address)
    return found


def write_practice_file(session: Session, name: str, folder: Path) -> Path:
    """Write a file with the next revision of a simulated device's software."""
    if not session.bus.simulated:
        raise RefusedError("Practice files are made only for the simulator's devices.")
    file = practice_file(required_agents(find_device(session, name))[0].running())
    path = folder / allowed_name(re.sub(r"[^\w.-]", "_", file.name))
    if path.exists() and read_bytes(path) != file.data:
        raise InputError(f"{path} exists, and is not this practice file. Choose another folder.")
    write_whole(path, file.data)
    return path


def required_agents(device: LiveDevice) -> list[Agent]:
    if device.identity.state is not SmState.OPERATIONAL:
        raise RefusedError(f"{device.name} is at a default address. Give it a permanent one first.")
    if not (found := agents(device)):
        raise RefusedError(f"{device.name} does not take software over the bus.")
    return found
