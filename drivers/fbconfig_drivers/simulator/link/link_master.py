"""A node's link master part: its boot class, link settings, primary flag and LAS schedules."""

from functools import partial
from typing import TYPE_CHECKING

from fbconfig.protocol.errors import DecodeError, DeviceError, Refusal
from fbconfig.protocol.las import LasSchedule
from fbconfig.protocol.link_master import (
    BootClass,
    LinkMasterInfo,
    LinkSettingsRecord,
    ScheduleDescriptor,
    ScheduleList,
    pack_live_list,
    schedule_slots,
)
from fbconfig_drivers.simulator.link.dictionary import (
    Dictionary,
    Domain,
    Variable,
    constant,
    member_sizes,
    number,
    record,
    run,
    stored,
)

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.link.node import Node

_KEEPS_SCHEDULE = b"\x04"
_TRUE = 0xFF
_LARGEST_DOMAIN = 0xFFFF


class LinkMaster:
    def __init__(self, node: "Node") -> None:
        self.node = node
        self.boot_class: int = BootClass.BASIC
        self.active = False
        """It was last started as a link master."""
        self.primary = False
        self.settings = LinkSettingsRecord()
        self._slots = schedule_slots(run(node.type.layout.link_schedule))
        self._schedules: list[LasSchedule | None] = [None] * len(self._slots)
        self._active_slot: int | None = None

    @property
    def schedule(self) -> LasSchedule | None:
        return None if self._active_slot is None else self._schedules[self._active_slot]

    def boot(self) -> None:
        self.active = self.boot_class == BootClass.LINK_MASTER

    def add_to(self, dictionary: Dictionary) -> None:
        layout, link = self.node.type.layout, self.node.link
        dictionary.add(
            layout.link_master,
            [
                constant(_KEEPS_SCHEDULE),
                stored(LinkMasterInfo().pack(), member_sizes(LinkMasterInfo)),
                number(1, lambda: _TRUE * self.primary, self._set_primary),
                Variable(lambda: pack_live_list(link.live)),
                stored(bytes(8 * 64), (64,) * 8),
                number(1, lambda: self.boot_class, self._set_boot_class),
                record(LinkSettingsRecord, lambda: (link.las or self).settings),
                record(LinkSettingsRecord, lambda: self.settings, self._set_settings),
            ],
        )
        slots, capacity = range(len(self._slots)), self.node.type.limits.las_bytes or _LARGEST_DOMAIN
        dictionary.add(
            layout.link_schedule,
            [
                number(2, lambda: self.schedule.version if self.schedule else 0, self._activate),
                record(ScheduleList, self._schedule_list),
                *(record(ScheduleDescriptor, partial(self._descriptor, slot)) for slot in slots),
                *(Domain(partial(self._empty, slot), partial(self._load, slot), capacity) for slot in slots),
            ],
        )

    def _set_boot_class(self, boot_class: int) -> None:
        if boot_class not in (BootClass.BASIC, BootClass.LINK_MASTER):
            raise DeviceError.of(Refusal.PARAMETER_CHECK)
        self.boot_class = boot_class

    def _set_primary(self, flag: int) -> None:
        lower = (node.master for address, node in self.node.link.live.items() if address < self.node.address)
        if flag and not self.active:
            raise DeviceError.of(Refusal.STATE_CONFLICT, "basic device")
        if flag and any(master and master.active and master.primary for master in lower):
            raise DeviceError.of(Refusal.CONSTRAINT_CONFLICT, "other is primary")
        self.primary = bool(flag)
        self.node.link.settle()

    def _set_settings(self, settings: LinkSettingsRecord) -> None:
        if not (settings.slot_time and settings.response_delay):
            raise DeviceError.of(Refusal.EXCEEDS_LIMIT)
        self.settings = settings
        self.node.link.settle()

    def _schedule_list(self) -> ScheduleList:
        return ScheduleList(
            schedules=sum(schedule is not None for schedule in self._schedules),
            sub_schedules=self.node.type.limits.las_sub_schedules or 1,
            active_version=self.schedule.version if self.schedule else 0,
            active_index=0 if self._active_slot is None else self._slots[self._active_slot][1],
        )

    def _descriptor(self, slot: int) -> ScheduleDescriptor:
        if schedule := self._schedules[slot]:
            return ScheduleDescriptor(schedule.version, schedule.macrocycle, schedule.resolution)
        return ScheduleDescriptor()

    def _activate(self, version: int) -> None:
        versions = [schedule and schedule.version for schedule in self._schedules]
        if version and version not in versions:
            raise DeviceError.of(Refusal.PARAMETER_CHECK, "no such schedule")
        self._active_slot = versions.index(version) if version else None
        self.node.link.settle()

    def _empty(self, slot: int) -> None:
        if slot == self._active_slot:
            raise DeviceError.of(Refusal.STATE_CONFLICT, "schedule active")
        self._schedules[slot] = None

    def _load(self, slot: int, data: bytes) -> None:
        try:
            schedule = LasSchedule.unpack(data)
        except DecodeError:
            raise DeviceError.of(Refusal.ILLEGAL_PARAMETER, "not a schedule") from None
        if not _is_consistent(schedule):
            raise DeviceError.of(Refusal.INCONSISTENT_PARAMETER)
        if not self._has_room_for(schedule):
            raise DeviceError.of(Refusal.NO_MEMORY)
        self._schedules[slot] = schedule

    def _has_room_for(self, schedule: LasSchedule) -> bool:
        limits, subs = self.node.type.limits, schedule.sub_schedules
        counts = [(len(subs), limits.las_sub_schedules)]
        counts += [(len(sub.sequences), limits.las_sequences) for sub in subs]
        counts += [(len(each.elements), limits.las_elements) for sub in subs for each in sub.sequences]
        return all(limit is None or count <= limit for count, limit in counts)


def _is_consistent(schedule: LasSchedule) -> bool:
    return schedule.version != 0 and all(
        sub.period > 0
        and schedule.macrocycle % sub.period == 0
        and all(sequence.start + sequence.duration <= sub.period for sequence in sub.sequences)
        for sub in schedule.sub_schedules
    )
