"""One link master at a time: its class, its link settings and its claim to be the LAS (EJA manual, A5)."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from fbconfig.design.compiler.link_settings import SETTING_RANGES
from fbconfig.errors import NoAnswerError, RefusedError
from fbconfig.library.model import Timing
from fbconfig.online.live.audit import Words
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import ATTEMPTS, LiveDevice, patiently
from fbconfig.online.live.live_list import identify, live_device
from fbconfig.online.live.session import Session
from fbconfig.protocol import link_master as objects
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, Capability, Vfd
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.link_master import BasicCharacteristics, BootClass, LinkSettingsRecord, ScheduleList
from fbconfig.protocol.padding import fitted
from fbconfig.protocol.standard import Restart
from fbconfig.words import address_text

_log = logging.getLogger(__name__)

RESTART_SECONDS = 60
CLASS_WORDS = {BootClass.BASIC: "basic device", BootClass.LINK_MASTER: "link master"}
_MIB = Vfd.MANAGEMENT


@dataclass(frozen=True)
class LinkMaster:
    """A device that is one, or can be."""

    device: LiveDevice
    boots_as_master: bool
    running: bool
    """It is a link master now."""
    primary: bool
    settings: LinkSettingsRecord
    """Those that it uses as the LAS."""
    current: LinkSettingsRecord
    """Those that the link runs with."""
    schedule_version: int
    """0 for no active schedule."""

    @property
    def role(self) -> str:
        now = "basic device" if not self.running else "primary link master" if self.primary else "link master"
        later = f"; after a restart, {'link master' if self.boots_as_master else 'basic device'}"
        return now + later * (self.boots_as_master != self.running)

    @property
    def schedule_words(self) -> str:
        return f"version {self.schedule_version}" if self.schedule_version else "none"


def read_link_master(device: LiveDevice) -> LinkMaster | None:
    """Read a device's link master objects. Return None for a device that cannot be one."""
    first, count = device.nmib.link_master
    if count <= objects.CONFIGURED_SETTINGS_OFFSET:
        return None
    settings, current = (
        device.read_as(LinkSettingsRecord.unpack, _MIB, first + offset)
        for offset in (objects.CONFIGURED_SETTINGS_OFFSET, objects.CURRENT_SETTINGS_OFFSET)
    )
    boots_as_master = device.read_number(_MIB, first + objects.BOOT_CLASS_OFFSET, 1) > BootClass.BASIC
    primary = bool(device.read_number(_MIB, first + objects.PRIMARY_FLAG_OFFSET, 1))
    schedules, version = device.nmib.link_schedule, 0
    if schedules.length > objects.SCHEDULE_LIST_OFFSET:
        index = schedules.start + objects.SCHEDULE_LIST_OFFSET
        version = device.read_as(ScheduleList.unpack, _MIB, index).active_version
    return LinkMaster(device, boots_as_master, _runs_as_master(device), primary, settings, current, version)


def _runs_as_master(device: LiveDevice) -> bool:
    index = device.nmib.dlme_basic.start + objects.BASIC_CHARACTERISTICS_OFFSET
    return device.read_as(BasicCharacteristics.unpack, _MIB, index).device_class > BootClass.BASIC


def read_link_masters(session: Session) -> list[LinkMaster]:
    """Read the link masters by address, the interface among them.

    A node that keeps its management objects to itself is none.
    """
    session.bus.require(Capability.MANAGEMENT)

    def read(address: int) -> LinkMaster | None:
        node = identify(session.bus, address)
        try:
            return None if node.problem else read_link_master(live_device(session, node))
        except DeviceError as error:
            _log.info("The node at %s is not read as a link master: %s", address_text(address), error)
            return None
        except NoAnswerError as error:
            _log.info("The node at %s is not read as a link master: %s", address_text(address), error)
            if node.is_host:
                return None
            raise

    addresses = [at for at in patiently(session.bus.live_list) if at not in DEFAULT_ADDRESSES]
    return [master for master in each(addresses, read) if master]


def unpolled(settings: LinkSettingsRecord) -> range:
    return range(settings.first_unpolled, settings.first_unpolled + settings.unpolled_count)


def settings_words(settings: LinkSettingsRecord) -> str:
    gap = unpolled(settings)
    polled = f"{address_text(gap[0])} to {address_text(gap[-1])} unpolled" if gap else "every address polled"
    return (
        f"slot time {settings.slot_time}, response delay {settings.response_delay}, "
        f"inter-PDU delay {settings.inter_pdu_delay}, {polled}"
    )


def why_shut_out(settings: LinkSettingsRecord, address: int | None, needs: Timing | None = None) -> str:
    """Say why a device cannot join a link with these settings, or return an empty text."""
    if address is not None and address in (gap := unpolled(settings)):
        return f"does not poll the addresses {address_text(gap[0])} to {address_text(gap[-1])}"
    if needs is None:
        return ""
    figures = (
        ("a slot time", settings.slot_time, needs.slot_time),
        (
            "a time to answer",
            settings.slot_time * settings.response_delay,
            needs.slot_time * needs.response_delay,
        ),
        ("an inter-PDU delay", settings.inter_pdu_delay, needs.inter_pdu_delay),
    )
    short = (
        f"has {name} of {has}, where the device needs {need}" for name, has, need in figures if has < need
    )
    return next(short, "")


def chosen_settings(source: object) -> dict[str, int]:
    """Take the five settings that a host chooses from a record or from the project's LinkSettings."""
    return {name: getattr(source, name) for name in SETTING_RANGES}


def set_link_settings(master: LinkMaster, changes: Mapping[str, int]) -> bool:
    """Write these link settings and keep the others. Return False if it had them already."""
    wanted = replace(master.settings, **changes)
    if wanted == master.settings:
        return False
    words = ("link settings", settings_words(master.settings), settings_words(wanted))
    _set(master.device, objects.CONFIGURED_SETTINGS_OFFSET, wanted.pack(), *words)
    return True


def poll_address(session: Session, address: int) -> None:
    """End the unpolled range before an address, or start it after.

    A device at an unpolled address never joins.
    """
    for master in read_link_masters(session):
        gap = unpolled(master.settings)
        if master.running and address in gap:
            rest = max(range(gap.start, address), range(address + 1, gap.stop), key=len)
            set_link_settings(master, {"first_unpolled": rest.start, "unpolled_count": len(rest)})


def set_class(master: LinkMaster, wanted: BootClass) -> bool:
    """Set the boot class, and restart the device if it runs in the other. Return True if it restarted."""
    device, as_master = master.device, wanted is BootClass.LINK_MASTER
    if master.boots_as_master != as_master:
        old = CLASS_WORDS[BootClass.BASIC if as_master else BootClass.LINK_MASTER]
        _set(device, objects.BOOT_CLASS_OFFSET, bytes([wanted]), "boot class", old, CLASS_WORDS[wanted])
    if master.running == as_master:
        return False

    def is_back() -> bool:
        try:
            return device.address in device.bus.live_list() and _runs_as_master(device) == as_master
        except (NoAnswerError, DeviceError) as error:
            _log.info("%s is not back yet: %s", device.name, error)
        return False

    for _ in range(ATTEMPTS):
        answered = _restart(device, CLASS_WORDS[wanted])
        if device.bus.wait_until(is_back, RESTART_SECONDS, poll=0.5):
            return True
        if answered:
            break
    raise NoAnswerError(
        f"{device.name} is not back as a {CLASS_WORDS[wanted]} {RESTART_SECONDS} s after its restart. "
        "Switch it off and on."
    )


def _restart(device: LiveDevice, as_what: str) -> bool:
    """False if no answer came: the request was lost, or the device restarted before it answered."""
    try:
        device.blocks["RB"].write("RESTART", Restart.PROCESSOR)
    except NoAnswerError as error:
        _log.info("%s did not confirm its restart: %s", device.name, error)
        return False
    except DeviceError as error:
        raise RefusedError(f"{error} {device.name} becomes a {as_what} at its next start.") from None
    return True


def transfer_las(masters: Iterable[LinkMaster], target: LinkMaster) -> bool:
    """Make one link master the primary, and so the LAS. Return False if it was already."""
    others = [each for each in masters if each.running and each.device.address != target.device.address]
    primaries = [other for other in others if other.primary]
    if target.running and target.primary and not primaries:
        return False
    if reason := why_not_las(primaries or others, target):
        raise RefusedError(reason)
    set_link_settings(target, chosen_settings(target.current))
    try:
        for other in primaries:
            set_primary(other, False)
        set_primary(target, True)
    except DeviceError:
        for other in primaries[:1]:
            set_primary(other, True)
        raise
    return True


def why_not_las(present: Iterable[LinkMaster], target: LinkMaster) -> str:
    """Say why the target cannot take over from these without stopping a loop, or return an empty text."""
    name = target.device.name
    if not target.running:
        return f"{name} is a basic device, so it cannot be the LAS. Make it a link master first."
    versions = {master.schedule_version for master in present} - {0}
    if versions and target.schedule_version not in versions:
        return (
            f"{name} lacks the schedule that runs now, so as the LAS it would stop the loops. Download first."
        )
    return ""


def set_primary(master: LinkMaster, primary: bool) -> None:
    texts = [str(flag).lower() for flag in (not primary, primary)]
    _set(master.device, objects.PRIMARY_FLAG_OFFSET, b"\xff" if primary else b"\x00", "primary flag", *texts)


def _set(device: LiveDevice, offset: int, data: bytes, what: str, old: str, new: str) -> None:
    """Write the start of an object of the link master group, until it reads back so."""
    index, words = device.nmib.link_master.start + offset, Words(f"the {what} of {device.name}", old, new)
    held = fitted(device.read(_MIB, index), len(data))
    for _ in range(ATTEMPTS):
        try:
            device.write(_MIB, index, data + held[len(data) :], words=words)
        except NoAnswerError as error:
            _log.info("%s did not confirm its %s: %s", device.name, what, error)
        if device.read(_MIB, index).startswith(data):
            return
    raise RefusedError(f"{device.name} does not keep {new} as its {what}.")
