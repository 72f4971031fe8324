"""What stands at each index of a device, by its own directories."""

import logging
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

from fbconfig.design.compiler.tables import Table
from fbconfig.online.commissioning.link_masters import read_link_master
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import FIRST_FIELD_NODE, Located
from fbconfig.online.maintenance.objects.forms import (
    ADDRESS,
    DEVICE_CLASS,
    DURATION,
    LIVE_LIST,
    Form,
    bits,
    record,
    typed,
    whole,
)
from fbconfig.protocol import link_master, system, vcr
from fbconfig.protocol.application import Action, BlockHeader, TrendSetup
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.datatypes import BOOLEAN, INTEGER32, TIME_VALUE
from fbconfig.protocol.directory import FIRST_STATIC_INDEX, Run
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.packed import TAG
from fbconfig.protocol.software_download import DomainDescriptor, DownloadProperty

_log = logging.getLogger(__name__)


class Reach(Enum):
    """What a write to an object can disturb."""

    NOTHING = auto()
    DEVICE = auto()
    """The loops that its device has a part in."""
    LINK = auto()
    """Every loop of the segment."""


@dataclass(frozen=True)
class Known:
    name: str
    form: Form | None = None
    """None where its bytes are not known."""
    reach: Reach = Reach.DEVICE
    by_member: bool = False
    """Devices take its members one by one, and not the whole."""
    parameter: Located | None = None
    essence: Callable[[bytes], object] | None = None
    """What a device keeps of a write, where it fills in or clears the rest."""


_SETTINGS = record(link_master.LinkSettingsRecord)
_HOLD_TIMES = Form(512, members=tuple((f"element {number}", Form(64)) for number in range(1, 9)))

SYSTEM: Mapping[str, Mapping[int, Known]] = {
    "agent": {
        system.SM_SUPPORT_OFFSET: Known("SM_SUPPORT", bits(4)),
        **{at: Known(name, DURATION, Reach.NOTHING) for name, at in system.TIMER_OFFSETS.items()},
    },
    "sync": {
        system.CURRENT_TIME_OFFSET: Known("CURRENT_TIME", typed(TIME_VALUE), Reach.NOTHING),
        system.LOCAL_TIME_OFFSET: Known("LOCAL_TIME_DIFF", typed(INTEGER32), Reach.NOTHING),
        system.CLOCK_INTERVAL_OFFSET: Known("AP_CLOCK_SYNC_INTERVAL", whole(1), Reach.NOTHING),
        system.TIME_RECEIVED_OFFSET: Known("TIME_LAST_RCVD", typed(TIME_VALUE), Reach.NOTHING),
        system.PRIMARY_PUBLISHER_OFFSET: Known("PRIMARY_AP_TIME_PUBLISHER", ADDRESS, Reach.NOTHING),
        system.PUBLISHER_OFFSET: Known("TIME_PUBLISHER_ADDR", ADDRESS, Reach.NOTHING),
        system.MACROCYCLE_OFFSET: Known("MACROCYCLE_DURATION", DURATION),
    },
    "address_assignment": {
        system.DEVICE_ID_OFFSET: Known("DEV_ID", typed(TAG)),
        system.TAG_OFFSET: Known("PD_TAG", typed(TAG)),
        system.OPERATIONAL_POWERUP_OFFSET: Known("OPERATIONAL_POWERUP", typed(BOOLEAN)),
    },
    "block_schedule": {system.SCHEDULE_VERSION_OFFSET: Known("VERSION_OF_SCHEDULE", whole(2))},
}
"""The single objects of the SMIB, by the directory's group and the offset in it."""

NETWORK: Mapping[str, Mapping[int, Known]] = {
    "vcr_list": {
        vcr.CHARACTERISTICS_OFFSET: Known("VCR_LIST_CHARACTERISTICS", record(vcr.VcrListCharacteristics))
    },
    "dlme_basic": {
        link_master.BASIC_CHARACTERISTICS_OFFSET: Known(
            "DLME_BASIC_CHARACTERISTICS", record(link_master.BasicCharacteristics)
        ),
        link_master.BASIC_INFO_OFFSET: Known("DLME_BASIC_INFO", record(link_master.BasicInfo)),
    },
    "link_master": {
        link_master.CAPABILITIES_OFFSET: Known("DLME_LINK_MASTER_CAPABILITIES", bits(1)),
        link_master.INFO_OFFSET: Known("DLME_LINK_MASTER_INFO", record(link_master.LinkMasterInfo)),
        link_master.PRIMARY_FLAG_OFFSET: Known("PRIMARY_LINK_MASTER_FLAG", typed(BOOLEAN)),
        link_master.LIVE_LIST_OFFSET: Known("LIVE_LIST_STATUS", LIVE_LIST),
        link_master.BOOT_CLASS_OFFSET: Known("BOOT_OPERAT_FUNCTIONAL_CLASS", DEVICE_CLASS),
        link_master.CURRENT_SETTINGS_OFFSET: Known("CURRENT_LINK_SETTING", _SETTINGS),
        link_master.CONFIGURED_SETTINGS_OFFSET: Known("CONFIGURED_LINK_SETTING", _SETTINGS),
    },
    "link_schedule": {
        link_master.ACTIVATION_OFFSET: Known("LINK_SCHEDULE_ACTIVATION", whole(2)),
        link_master.SCHEDULE_LIST_OFFSET: Known("LINK_SCHEDULE_LIST", record(link_master.ScheduleList)),
    },
}
"""The single objects of the NMIB."""


def placed(directory: object, groups: Mapping[str, Mapping[int, Known]]) -> Iterator[tuple[int, Known]]:
    """Yield the index of each of these objects that a directory has room for."""
    for group, objects in groups.items():
        run: Run = getattr(directory, group)
        yield from ((run.start + offset, known) for offset, known in objects.items() if offset < run.length)


def catalogue(device: LiveDevice, vfd: Vfd) -> dict[int, Known]:
    """Name a VFD's objects by index."""
    device.bus.require(Capability.MANAGEMENT)
    return dict(_management(device) if vfd is Vfd.MANAGEMENT else _application(device))


def reach_of(device: LiveDevice, vfd: Vfd, index: int, known: Known | None) -> Reach:
    """Tell what a write can disturb. What is not known of a link master may concern the whole link."""
    if known and known.reach is Reach.NOTHING:
        return Reach.NOTHING
    if device.address < FIRST_FIELD_NODE:
        return Reach.LINK
    if vfd is Vfd.FUNCTION_BLOCKS:
        return Reach.DEVICE
    try:
        master, nmib = read_link_master(device), device.nmib
    except (DeviceError, DecodeError) as error:
        _log.info("%s may be a link master: %s", device.name, error)
        return Reach.LINK
    of_link = any(index in run.indices for run in (nmib.dlme_basic, nmib.link_master, nmib.link_schedule))
    return Reach.LINK if master and master.running and (of_link or not known) else Reach.DEVICE


def _entry(table: Table) -> Known:
    kind = table.entry_type
    return Known("", record(kind), essence=lambda data: kind.unpack(data).comparable())


def _numbered(noun: str, indices: range, known: Known) -> Iterator[tuple[int, Known]]:
    return ((index, replace(known, name=f"{noun} {number}")) for number, index in enumerate(indices, 1))


def _management(device: LiveDevice) -> Iterator[tuple[int, Known]]:
    smib, nmib = device.smib, device.nmib
    yield FIRST_STATIC_INDEX, Known("SMIB directory")
    yield FIRST_STATIC_INDEX + 1, Known("NMIB directory")
    yield from placed(smib, SYSTEM)
    yield from placed(nmib, NETWORK)
    starts = smib.block_schedule.indices[system.FIRST_START_OFFSET :]
    yield from _numbered(Table.STARTS.noun, starts, _entry(Table.STARTS))
    if nmib.vcr_list.length:
        yield from _numbered(Table.VCRS.noun, device.vcr_indices, _entry(Table.VCRS))
    yield from _numbered("VFD", smib.vfd_list.indices, Known("", record(system.VfdEntry)))
    for index in smib.software_download.indices[:1]:
        yield index, Known("DWNLD_PROPERTY", record(DownloadProperty))
    domain = Known("", record(DomainDescriptor), by_member=True)
    yield from _numbered("download domain", smib.download_domains.indices, domain)
    for index in nmib.link_master.indices[link_master.TOKEN_HOLD_TIMES_OFFSET :][:1]:
        yield index, Known("MAX_TOKEN_HOLD_TIME_ARRAY", _HOLD_TIMES, by_member=True)
    for number, (descriptor, schedule) in enumerate(link_master.schedule_slots(nmib.link_schedule), 1):
        yield descriptor, Known(f"LAS schedule descriptor {number}", record(link_master.ScheduleDescriptor))
        yield schedule, Known(f"LAS schedule {number}")


def _application(device: LiveDevice) -> Iterator[tuple[int, Known]]:
    directory = device.directory
    trend = Known("", record(TrendSetup), Reach.NOTHING, by_member=True)
    yield from _numbered("directory", device.directory_indices, Known(""))
    yield from _numbered(Table.LINKS.noun, directory.links.indices, _entry(Table.LINKS))
    yield from _numbered(Table.TRENDS.noun, directory.trends.indices, trend)
    yield from _numbered("alert object", directory.alerts.indices, Known(""))
    yield from _numbered("action object", directory.actions.indices, Known("", record(Action)))
    header = record(BlockHeader)
    for block in device.blocks.values():
        for distance, name in block.names.items():
            parameter = block.type.by_offset.get(distance)
            place = Located(block, parameter, None) if parameter else None
            yield block.index + distance, Known(f"{block.name}.{name}", parameter=place)
        yield block.index, Known(f"{block.name} header", header, by_member=True)
