"""Reads a running segment into a project.

The devices win where both say something. What only the project has stays: devices that are not on the bus,
loops that were not downloaded yet, descriptions and cables.
"""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace

from fbconfig.design.compiler.allocate import allocate
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.compiler.link_settings import with_overrides
from fbconfig.design.compiler.manual_entries.entries import fault
from fbconfig.design.compiler.own_values import TO_ITSELF
from fbconfig.design.compiler.tables import Table
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import ScheduleError, quick_schedule
from fbconfig.errors import InputError, NoAnswerError
from fbconfig.library.model import Nature
from fbconfig.library.values.plain import Plain
from fbconfig.online.commissioning.link_masters import (
    LinkMaster,
    chosen_settings,
    read_link_masters,
    settings_words,
)
from fbconfig.online.download.las.sending import runs_as_link_master
from fbconfig.online.live import memory
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import read_tables, read_timing
from fbconfig.online.upload.far_ends import FarEnds
from fbconfig.online.upload.loops import with_running_loops
from fbconfig.online.upload.ownership import is_anothers, likely_owner, marked_words
from fbconfig.online.upload.parameters import live_settings
from fbconfig.online.upload.reading import Read, Running
from fbconfig.online.upload.timing import RunningSchedule, held_tables
from fbconfig.progress import Progress
from fbconfig.project import edits
from fbconfig.project.lookup import block_name, find_device, with_block, with_device, with_segment
from fbconfig.project.model import Block, Device, Project, Segment
from fbconfig.project.resolve import ResolvedSegment, resolve
from fbconfig.protocol.application import LinkObject
from fbconfig.protocol.bus import Capability, SmState
from fbconfig.words import address_text

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Uploaded:
    project: Project
    notes: tuple[str, ...]
    """What could not be taken over as it is."""


def upload(
    session: Session,
    project: Project,
    segment_name: str,
    progress: Progress | None = None,
    calibration: bool = False,
) -> Uploaded:
    """Read the segment into the project, which gets it as a new one if it has none of this name.

    Calibration and each device's own values are left in the devices, unless `calibration` asks for them.
    """
    session.bus.require(Capability.READ, Capability.MANAGEMENT)
    segment = next((s for s in project.segments if s.name == segment_name), Segment(segment_name))
    work = _Upload(session.anew(resolve(segment, session.library)), segment)
    work.natures = TO_ITSELF.natures if calibration else Nature.DOUBTFUL
    work.run(Rules.acceptable(project), progress or Progress())
    return Uploaded(with_segment(project, work.segment), tuple(work.notes))


class _Upload:
    def __init__(self, session: Session, segment: Segment) -> None:
        self.session, self.segment = session, segment
        self.notes: list[str] = []
        self.passed_over: set[str] = set()
        self.natures = Nature.DOUBTFUL

    @property
    def resolved(self) -> ResolvedSegment:
        return resolve(self.segment, self.session.library)

    def run(self, rules: Rules, progress: Progress) -> None:
        reads = {
            read.device.tag: read for read in each(self._devices(), lambda device: _read(device, progress))
        }
        is_merge = any(device.tag in reads for device in self.segment.devices)
        self.session.note_blocks(read.device for read in reads.values())
        absent = [device.tag for device in self.segment.devices if device.tag not in reads]
        self.notes += (f"{tag} is not on the bus, and stays as the project has it." for tag in absent)
        for read in reads.values():
            self._take_device(read)
        running = Running(reads, self.resolved, self.passed_over)
        self.notes += running.notes
        known = {link for loop in self.segment.loops for link in loop.links}
        self.segment = with_running_loops(self.segment, running)
        far_ends = FarEnds(self.resolved, running, rules)
        self.segment = far_ends.segment()
        self.notes += far_ends.notes
        # Alarm priorities decide what the resource block implies, so that comes last.
        for of_resource in (False, True):
            self._take_parameters(running, of_resource, progress)
        masters = [master for master in read_link_masters(self.session) if master.running]
        self._take_network(masters)
        version = next(
            filter(None, (m.schedule_version for m in sorted(masters, key=lambda m: not m.primary))), 0
        )
        self.segment, note = RunningSchedule(self.resolved, running, self.session.library, known).segment(
            version
        )
        self._take_odd_entries(running, rules)
        is_foreign = not self.segment.run_by and is_anothers(self.resolved, running, rules, version, is_merge)
        if is_foreign and not (is_merge and self._is_ours_by_itself(rules, progress)):
            self.segment = edits.hand_over(self.segment, likely_owner(self.segment))
            self.notes.append(marked_words(self.segment))
        elif not self.segment.run_by:
            self.notes += [note] if note else []
            self._note_odd_masters(masters)

    def _is_ours_by_itself(self, rules: Rules, progress: Progress) -> bool:
        """Tell whether the schedule is ours once the project's edits that are not downloaded are left out."""
        alone = _Upload(self.session, Segment(self.segment.name))
        alone.run(rules, progress)
        return not alone.segment.run_by

    def _take_network(self, masters: list[LinkMaster]) -> None:
        """The link settings that the project sets, and the primary link master, become those that run."""
        if not masters:
            return
        network, current = self.segment.network, chosen_settings(masters[0].current)
        given = {name: value for name, value in current.items() if getattr(network, name) is not None}
        self.segment = with_overrides(self.segment, given)
        if primary := next((master.device for master in masters if master.primary), None):
            tag = primary.tag if any(device.tag == primary.tag for device in self.segment.devices) else ""
            self.segment = replace(self.segment, network=replace(self.segment.network, primary=tag))

    def _note_odd_masters(self, masters: list[LinkMaster]) -> None:
        self.notes += (
            f"{master.device.name} has other link settings than the link runs with. A download corrects them."
            for master in masters
            if settings_words(master.settings) != settings_words(master.current)
        )

    def _devices(self) -> Iterator[LiveDevice]:
        for device in self.session.devices():
            if device.identity.state is not SmState.OPERATIONAL:
                self.notes.append(f"{device.device_id} is at a default address, and is left out.")
            else:
                yield self.session.device(device.tag)
        if self.session.silent:
            raise NoAnswerError(
                f"The device at {address_text(self.session.silent[0])} does not answer. Nothing was saved."
            )

    def _take_device(self, read: Read) -> None:
        live = read.device
        assert live.type
        if all(device.tag != live.tag for device in self.segment.devices):
            self.segment = replace(
                self.segment, devices=(*self.segment.devices, Device(live.tag, live.type.key))
            )
        elif live.type is not live.expected:
            self.segment, lost = edits.change_type(
                self.segment, live.tag, live.type.key, self.session.library
            )
            self.notes += (f"{live.tag} is a {live.type.key}. {loss}" for loss in lost)
        device = find_device(self.segment, live.tag)
        device_id = device.device_id if live.bus.simulated else live.device_id
        device = replace(device, address=live.address, link_master=read.is_master, device_id=device_id)
        self.segment = with_device(self.segment, device)
        kinds = {template.kind for template in live.type.instantiable}
        for slot, block in live.blocks.items():
            if slot not in live.type.by_slot and block.type.kind not in kinds:
                self.notes.append(f"{block.name} is not in the files of {live.tag}, and is left out.")
                continue
            if slot not in live.type.by_slot and slot not in device.blocks:
                self.segment = with_block(self.segment, live.tag, slot, Block())
            self._take_tag(read, slot, device.blocks.get(slot, Block()).tag)

    def _take_tag(self, read: Read, slot: str, planned_tag: str) -> None:
        tag, block = read.device.tag, read.device.blocks[slot]
        if planned_tag and planned_tag != block.tag and not (block.tag and read.offsets(slot)):
            self.passed_over.add(planned_tag)
            self.notes.append(f"{planned_tag} is not in {tag} yet, and stays as the project has it.")
            return
        try:
            own = "" if block.tag == block.place_tag else block.tag
            self.segment = edits.tag_block(self.segment, tag, slot, own)
        except InputError as error:
            name = block_name(find_device(self.segment, tag), slot)
            self.notes.append(f"{tag}.{slot} is tagged {block.tag}, but is {name} in the project. {error}")

    def _take_parameters(self, running: Running, of_resource: bool, progress: Progress) -> None:
        resolved = self.resolved

        def read_device(tag: str) -> Mapping[str, Mapping[str, Plain]]:
            blocks, found = running.reads[tag].device.blocks, {}
            for number, (slot, block) in enumerate(blocks.items(), 1):
                if (tag, slot) in running.names and (slot == "RB") == of_resource:
                    progress.check()
                    progress.report(tag, len(blocks) if of_resource else number - 1, len(blocks), block.name)
                    name = running.names[tag, slot]
                    found[name] = live_settings(resolved, resolved.blocks[name], block, self.natures)
            return found

        for found in each(running.reads, read_device):
            for name, values in found.items():
                for parameter, plain in values.items():
                    try:
                        self.segment = edits.set_parameter(
                            self.segment, resolved.blocks[name], parameter, plain
                        )
                    except InputError as error:
                        self.notes.append(f"{name}.{parameter} is left out. {error}")

    def _take_odd_entries(self, running: Running, rules: Rules) -> None:
        """Link objects that no wire gives, or not with these values, become entries by hand."""
        resolved = self.resolved
        try:
            schedule = quick_schedule(resolved)
        except ScheduleError as error:
            _log.info("Entries with unusual values are not looked for: %s", error)
            return
        image = compile_segment(resolved, schedule, rules)
        wanted = allocate(image, held_tables(resolved, schedule, running)).tables
        for tag, read in running.reads.items():
            held, device = read.tables, find_device(self.segment, tag)
            odd: dict[str, dict[int, Mapping[str, int]]] = {
                t.value: dict(getattr(device.entries, t.value)) for t in Table
            }
            for number, link in held.link_objects.items():
                places = [
                    (Table.LINKS, number),
                    *([(Table.VCRS, held.places.vcr_number(link.vcr))] if link.vcr else []),
                ]
                has_origin = (Table.LINKS, number) in wanted[tag].origins
                if problem := fault(link, number, held, 0):
                    self.notes.append(
                        f"Link object {number} of {tag} is not taken into the project. {problem}"
                    )
                elif _was_read(running, tag, link) and (
                    not has_origin
                    or any(
                        held.entry(*at).comparable() != wanted[tag].entry(*at).comparable() for at in places
                    )
                ):
                    for table, at in places:
                        odd[table.value][at] = asdict(held.entry(table, at).comparable())
            self.segment = with_device(self.segment, replace(device, entries=replace(device.entries, **odd)))


def _was_read(running: Running, tag: str, link: LinkObject) -> bool:
    """Tell whether a link object is of the device as a whole, or of a block that was taken in."""
    slot = running.reads[tag].tables.places.slot_at(link.local_index)
    return not slot or (tag, slot) in running.names


def _read(device: LiveDevice, progress: Progress) -> Read:
    progress.check()
    progress.report(device.name, 0, 1, "reading")
    device.memory = {}
    memory.recall(device)
    if device.type is None:
        raise InputError(f"{device.name} cannot be uploaded. {device.make.missing_files}")
    read = Read(device, read_tables(device), read_timing(device), runs_as_link_master(device))
    memory.keep(device)
    return read
