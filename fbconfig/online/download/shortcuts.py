"""The reads that a download or a comparison can do without, and the plans that may rest on that."""

from collections.abc import Iterable, Mapping

from fbconfig.design.compiler.allocate import Slots
from fbconfig.design.compiler.image import End, SegmentImage
from fbconfig.online.download import scope_borders
from fbconfig.online.download.goals import Goals
from fbconfig.online.download.model import DevicePlan, Phase, Plan
from fbconfig.online.live import memory
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice, Memory
from fbconfig.online.live.session import Session
from fbconfig.project.model import Entries


class Shortcuts:
    """One look at a segment."""

    def __init__(
        self, session: Session, image: SegmentImage, scope: Slots | None = None, glances: bool = False
    ) -> None:
        """With a scope, the devices outside it are taken as they are remembered.

        With `glances`, so is what the project leaves unused in the others.
        """
        self._session, self._image, self._scope, self._glances = session, image, scope, glances
        self.has_trusted = False
        """Something was taken as it is remembered, so a refusal may be out of date."""
        self.stand_ins: list[LiveDevice] = []
        ends = ((wire.source, wire.target) for wire in image.wires)
        self._neighbours = {end.device for pair in ends if any(map(self._covers, pair)) for end in pair}

    def _covers(self, end: End) -> bool:
        slots = (self._scope or {}).get(end.device, ())
        return slots is None or end.slot in slots or end.name in slots

    def prepare(self, device: LiveDevice) -> LiveDevice:
        """Return the device to survey, which may be a stand-in for this one."""
        is_outside = self._scope is not None and device.tag not in self._scope
        if is_outside and (stand_in := memory.stand_in(device, device.tag in self._neighbours)):
            self.stand_ins.append(stand_in)
            self.has_trusted = True
            return stand_in
        slots = None if self._scope is None else self._scope.get(device.tag, ())
        planned = self._image.by_tag[device.tag]
        wanted = {
            slot: ["MODE_BLK", *block.settings.configuration]
            for slot, block in planned.blocks.items()
            if (block.tag or block.loop or block.settings.configuration) and (slots is None or slot in slots)
        }
        if self._glances and planned.device.entries == Entries() and memory.glance(device, wanted):
            self.has_trusted = True
        else:
            memory.recall(device, wanted)
        return device

    def keep(self, devices: Iterable[LiveDevice]) -> None:
        """Remember the devices that were surveyed."""
        read = [device for device in devices if device not in self.stand_ins]
        for device in read:
            memory.keep(device)
        self._session.note_blocks(read)

    def is_enough_for(self, plan: Plan, goals: Goals) -> bool:
        """Tell whether a plan may rest on stand-ins: it only tunes, and says nothing of them."""
        if not self.stand_ins:
            return True
        outside = (own for own in plan.devices if own.device in self.stand_ins)
        concerns_them = any(own.writes or own.edits or own.notices for own in outside)
        return plan.only_tunes and not (concerns_them or any(scope_borders.notices(self._image, goals)))


def confirm(plan: Plan) -> bool:
    """Read what a plan overwrites or relies on, where that was only inferred. False if any was wrong."""

    def of(own: DevicePlan) -> bool:
        keys = [(step.vfd, step.index) for step in (*own.steps, *own.rechecks)]
        keys += memory.build_keys(own.device) if own.writes else ()
        return memory.confirm(own.device, keys if only_tunes else [*keys, *memory.structure_keys(own.device)])

    only_tunes = plan.only_tunes
    return all(each(plan.devices, of))


def note_download(
    session: Session, plans: Iterable[DevicePlan], read_back: Mapping[LiveDevice, Memory]
) -> None:
    """Remember the tables and the tags that a download has written, and the revisions that it read back."""
    seen = {}
    for plan in plans:
        steps = sorted((step for step in plan.steps if step.sub_index is None), key=lambda step: step.phase)
        tables = {(step.vfd, step.index): step.data for step in steps if step.phase is not Phase.PARAMETERS}
        memory.note_written(plan.device, tables | read_back.get(plan.device, {}))
        tags = {slot: goal.tag for slot, goal in plan.goal.blocks.items() if goal.tag is not None}
        seen[plan.device.address] = memory.sighting(plan.device, tags)
    memory.note_sightings(session.bus, seen)
