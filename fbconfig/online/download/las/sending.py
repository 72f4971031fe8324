"""Gives a link master its LAS schedule. A schedule cannot be read back, so its version stands for it."""

import logging
from pathlib import Path

from fbconfig.errors import InputError, NoAnswerError, RefusedError
from fbconfig.online.download.model import LasStep
from fbconfig.online.live.audit import Words
from fbconfig.online.live.device import ATTEMPTS, LiveDevice
from fbconfig.paths import home
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.protocol import link_master
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.errors import DecodeError, DeviceError, Refusal
from fbconfig.protocol.las import LasSchedule
from fbconfig.protocol.link_master import BasicCharacteristics, BootClass, ScheduleDescriptor, ScheduleList

_log = logging.getLogger(__name__)

_SEGMENT_BYTES = 100
"""Fits the smallest management VCR that we know of, which takes 128."""


def runs_as_link_master(device: LiveDevice) -> bool:
    if not link_master.schedule_slots(device.nmib.link_schedule):
        return False
    index = device.nmib.dlme_basic.start + link_master.BASIC_CHARACTERISTICS_OFFSET
    return device.read_as(BasicCharacteristics.unpack, Vfd.MANAGEMENT, index).device_class != BootClass.BASIC


def _schedule_list(device: LiveDevice) -> ScheduleList:
    index = device.nmib.link_schedule.start + link_master.SCHEDULE_LIST_OFFSET
    return device.read_as(ScheduleList.unpack, Vfd.MANAGEMENT, index)


def active_version(device: LiveDevice) -> int:
    return _schedule_list(device).active_version


def plan_las(device: LiveDevice, version: int, data: bytes) -> LasStep | None:
    """Plan the step to a version, or None if it runs already.

    Without `data`, only a version that the device holds can be had.
    """
    held = _schedule_list(device)
    if held.active_version == version:
        return None
    slots = link_master.schedule_slots(device.nmib.link_schedule)
    descriptors = (device.read_as(ScheduleDescriptor.unpack, Vfd.MANAGEMENT, index) for index, _ in slots)
    if version == 0 or any(descriptor.version == version for descriptor in descriptors):
        return LasStep(device, held.active_version, version)
    if not data:
        raise RefusedError(
            f"{device.name} no longer holds LAS schedule {version}, and this machine has no copy."
        )
    idle = [domain for _, domain in slots if domain != held.active_index or not held.active_version]
    return LasStep(device, held.active_version, version, data, idle[0] if idle else slots[0][1], not idle)


def send_las(step: LasStep) -> None:
    """Send and activate a schedule.

    The running one goes on until the new one is whole, where the device has two domains.
    """
    device = step.device
    if step.stop_first:
        _activate(device, 0, step.words)
    if step.data:
        _remember(step.version, step.data)
        for attempt in range(1, ATTEMPTS + 1):
            try:
                _send_domain(step)
                break
            except NoAnswerError as error:
                _log.info("The LAS schedule for %s broke off: %s", device.name, error)
                if attempt == ATTEMPTS:
                    raise
            except DeviceError as error:
                raise error.about(f"The LAS schedule for {device.name}") from None
    _activate(device, step.version, step.words)


def _send_domain(step: LasStep) -> None:
    bus, address = step.device.bus, step.device.address
    try:
        bus.start_domain(address, step.domain)
    except DeviceError as error:
        if error.reason is not Refusal.STATE_CONFLICT:
            raise
        # A download that was cut short is still open.
        try:
            bus.end_domain(address, step.domain)
        except DeviceError as error:
            _log.info("An open domain download was not closed: %s", error)
        bus.start_domain(address, step.domain)
    for start in range(0, len(step.data), _SEGMENT_BYTES):
        end = start + _SEGMENT_BYTES
        bus.write_domain(address, step.domain, step.data[start:end], more=end < len(step.data))
    bus.end_domain(address, step.domain)


def _activate(device: LiveDevice, version: int, words: Words) -> None:
    index = device.nmib.link_schedule.start + link_master.ACTIVATION_OFFSET
    for _ in range(ATTEMPTS):
        try:
            device.write(Vfd.MANAGEMENT, index, version.to_bytes(2), words=words)
        except NoAnswerError as error:
            _log.info("The activation is read back: %s", error)
        if active_version(device) == version:
            return
    raise RefusedError(f"{device.name} took LAS schedule {version}, but does not run it.")


def _copy_path(version: int) -> Path:
    return home() / "schedules" / f"{version}.las"


def _remember(version: int, data: bytes) -> None:
    try:
        _copy_path(version).parent.mkdir(parents=True, exist_ok=True)
        write_whole(_copy_path(version), data)
    except (OSError, InputError) as error:
        _log.info("No copy of LAS schedule %d is kept: %s", version, error)


def remembered(version: int) -> LasSchedule | None:
    """Return the schedule of this version that was last sent from this machine."""
    try:
        return LasSchedule.unpack(_copy_path(version).read_bytes())
    except (OSError, DecodeError) as error:
        _log.info("There is no copy of LAS schedule %d: %s", version, error)
        return None
