"""Where an input's value comes from, by the link objects and VCRs that the devices hold."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeVar

from fbconfig.design.compiler.tables import Table
from fbconfig.errors import NoAnswerError
from fbconfig.library.model import Role
from fbconfig.online.commissioning.link_masters import read_link_masters, why_shut_out
from fbconfig.online.diagnosis.causes import DOWNLOAD_AGAIN, Cause
from fbconfig.online.diagnosis.probe import Probe
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice, patiently
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import publishing_device, read_timing, table_place
from fbconfig.online.live.wiring import planned_wires
from fbconfig.protocol.application import BlockHeader, LinkObject, LinkService
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.system import BlockStart
from fbconfig.protocol.vcr import ALERT_ADDRESS, FIRST_ENTRY_OFFSET, VcrEntry, VcrRole, publishing_node
from fbconfig.words import address_text

_log = logging.getLogger(__name__)

_E = TypeVar("_E")
LET_IT_JOIN = "Run `fbconfig commission`, which gives every link master settings that let the device join."


@dataclass(frozen=True)
class Trace:
    """With neither a source nor a fault, the input has no link, as far as the interface can tell."""

    source: Probe | None = None
    output: str = ""
    fault: Cause | None = None
    stale_limit: int | None = None
    """None for a wire inside a device."""

    @property
    def is_wired(self) -> bool:
        return bool(self.source or self.fault)


def period_of(block: LiveBlock) -> int:
    """Read a block's period as the header has it now."""
    return block.device.read_as(BlockHeader.unpack, Vfd.FUNCTION_BLOCKS, block.index).period


def shut_out_words(session: Session, address: int) -> str:
    """Say how the link's settings keep a device off the live list, or return an empty text."""
    if Capability.MANAGEMENT not in session.bus.capabilities or address in patiently(session.bus.live_list):
        return ""
    masters = read_link_masters(session)
    planned = session.segment.devices if session.segment else ()
    needs = next((each.type.timing for each in planned if each.device.address == address), None)
    if not masters or not (reason := why_shut_out(masters[0].current, address, needs)):
        return ""
    using = [each.device.name for each in masters if each.running and each.settings == each.current]
    las = f"The LAS, {using[0]}," if len(using) == 1 else "The LAS"
    return f"{las} {reason}, so the device cannot join."


class Wires:
    """Reads table entries only as far as it must, and each once."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.readable = Capability.MANAGEMENT in session.bus.capabilities
        self._link_objects: dict[tuple[int, int], LinkObject] = {}
        self._vcrs: dict[tuple[int, int], VcrEntry] = {}
        self._starts: dict[tuple[int, int], BlockStart] = {}

    def _indices(self, device: LiveDevice, table: Table) -> range:
        first = table_place(device, table)[1]
        if table is Table.LINKS:
            return range(first, first + device.directory.links.length)
        if table is Table.STARTS:
            return range(first, first + device.smib.block_schedule.length - 1)
        return range(first, first + device.nmib.vcr_list.length - FIRST_ENTRY_OFFSET)

    def _links(self, device: LiveDevice) -> Iterator[LinkObject]:
        return (
            _entry(self._link_objects, device, Table.LINKS, index)
            for index in self._indices(device, Table.LINKS)
        )

    def _vcr(self, device: LiveDevice, link: LinkObject) -> VcrEntry:
        listed = link.vcr in self._indices(device, Table.VCRS)
        return _entry(self._vcrs, device, Table.VCRS, link.vcr) if listed else VcrEntry()

    def is_scheduled(self, probe: Probe) -> bool:
        if not self.readable:
            return period_of(probe.block) != 0
        device, macrocycle = probe.device, read_timing(probe.device).macrocycle
        starts = (
            _entry(self._starts, device, Table.STARTS, index) for index in self._indices(device, Table.STARTS)
        )
        return any(start.block_index == probe.block.index and start.offset < macrocycle for start in starts)

    def sends_alerts(self, device: LiveDevice) -> bool:
        links = (link for link in self._links(device) if link.service == LinkService.ALERT)
        vcrs = (self._vcr(device, link) for link in links)
        return any(vcr.role == VcrRole.SOURCE and vcr.remote_address == ALERT_ADDRESS for vcr in vcrs)

    def broken_links(self, probe: Probe) -> Iterator[Cause]:
        """Yield the block's publisher and subscriber link objects that lack their VCR."""
        roles = {LinkService.PUBLISHER: VcrRole.PUBLISHER, LinkService.SUBSCRIBER: VcrRole.SUBSCRIBER}
        for link in self._links(probe.device) if self.readable else ():
            parameter = probe.block.type.by_offset.get(link.local_index - probe.block.index)
            role = next((role for service, role in roles.items() if service == link.service), None)
            if parameter and role and self._vcr(probe.device, link).role != role:
                yield _without_vcr(probe, parameter.name, role)

    def trace(self, probe: Probe, name: str) -> Trace:
        if not self.readable:
            return self._planned(probe, name)
        device, index = probe.device, probe.block.index + probe.block.parameter(name).offset
        feeding = (LinkService.LOCAL, LinkService.SUBSCRIBER)
        link = next((k for k in self._links(device) if k.local_index == index and k.service in feeding), None)
        if link is None:
            return Trace()
        if link.service == LinkService.LOCAL:
            return _ending_at(probe, name, device, link.remote_index, None)
        vcr = self._vcr(device, link)
        if vcr.role != VcrRole.SUBSCRIBER:
            return Trace(fault=_without_vcr(probe, name, VcrRole.SUBSCRIBER))
        node, selector = publishing_node(vcr.remote_address), vcr.remote_address & 0xFF
        if node is None:
            return self._of_no_node(probe, name, link, vcr.remote_address)
        try:
            if node in patiently(self._session.bus.live_list):
                return self._across(probe, name, link, self._session.device_at(node), selector)
        except NoAnswerError as error:
            _log.info("The source of %s cannot be read: %s", probe.at(name), error)
            return self._absent(probe, name, node, "does not answer")
        return self._absent(probe, name, node, "is not on the live list")

    def _of_no_node(self, probe: Probe, name: str, link: LinkObject, address: int) -> Trace:
        if sender := publishing_device(self._session.devices(), address):
            return self._across(probe, name, link, sender, address)
        message = f"{name} subscribes to address 0x{address:04X}, at which no live device publishes."
        return Trace(fault=Cause(probe.at(name), message, "Check the publishing device's power and wiring."))

    def _across(self, probe: Probe, name: str, link: LinkObject, sender: LiveDevice, selector: int) -> Trace:
        has_blocks = sender.smib.vfd_list.length > 1
        for sent in self._links(sender) if has_blocks else ():
            vcr = self._vcr(sender, sent) if sent.service == LinkService.PUBLISHER else VcrEntry()
            if vcr.role != VcrRole.PUBLISHER or vcr.local_address != selector:
                continue
            if link.remote_index == sent.local_index or probe.quirks.ignores_remote_index:
                return _ending_at(probe, name, sender, sent.local_index, link.stale_limit)
            message = (
                f"{name} subscribes to index {link.remote_index} of {sender.name}, "
                f"but what {sender.name} publishes there is index {sent.local_index}."
            )
            return Trace(fault=Cause(probe.at(name), message, DOWNLOAD_AGAIN))
        message = (
            f"{name} subscribes to selector 0x{selector:02X} of {sender.name}, which publishes nothing there."
        )
        return Trace(fault=Cause(probe.at(name), message, DOWNLOAD_AGAIN))

    def _absent(self, probe: Probe, name: str, node: int, how: str) -> Trace:
        devices = self._session.segment.devices if self._session.segment else ()
        tag = next((f" ({each.device.tag})" for each in devices if each.device.address == node), "")
        message = f"{name} subscribes to the device at address {address_text(node)}{tag}, which {how}."
        if shut_out := shut_out_words(self._session, node):
            return Trace(fault=Cause(probe.at(name), f"{message} {shut_out}", LET_IT_JOIN))
        fix = "Check that device's power and wiring. If it has another address now, commission and download."
        return Trace(fault=Cause(probe.at(name), message, fix))

    def _planned(self, probe: Probe, name: str) -> Trace:
        for wire in planned_wires(self._session):
            if wire.source and wire.reader == probe.block and wire.input == name:
                return Trace(probe.other(wire.source), wire.output)
        return Trace()

    def silence(self, probe: Probe, name: str, source: Probe, stale_limit: int | None) -> Cause:
        """Say why nothing arrives, although the source runs and both ends are set up."""
        where, own, theirs = probe.at(name), period_of(probe.block), period_of(source.block)
        if stale_limit and own and theirs > own * (stale_limit + 1):
            message = (
                f"{source.name} runs {theirs / own:g} times slower than {probe.name}, "
                f"so the stale limit of {stale_limit} runs out between its values."
            )
            return Cause(
                where, message, "Raise the link object's stale limit, or download the project again."
            )
        masters = [each for each in read_link_masters(self._session) if each.running] if self.readable else []
        las = next((master for master in masters if master.primary), None)
        if masters and not any(master.schedule_version for master in ([las] if las else masters)):
            who = f"The LAS, {las.device.name}, has" if las else "The link masters have"
            message = f"{who} no active schedule, so {source.name} is never asked to publish."
            return Cause(where, message, DOWNLOAD_AGAIN)
        message = (
            f"{source.name} runs, and both ends of the wire are set up, but nothing arrives. "
            "The LAS schedule lacks this publication, or the bus loses it."
        )
        return Cause(where, message, f"{DOWNLOAD_AGAIN} If that changes nothing, check the bus for noise.")


def _entry(known: dict[tuple[int, int], _E], device: LiveDevice, table: Table, index: int) -> _E:
    key = (device.address, index)
    if key not in known:
        known[key] = device.read_as(table.entry_type.unpack, table_place(device, table)[0], index)
    return known[key]


def _without_vcr(probe: Probe, name: str, role: VcrRole) -> Cause:
    message = f"The link object of {name} names a VCR that is not a {role.name.lower()}."
    return Cause(probe.at(name), message, DOWNLOAD_AGAIN)


def _ending_at(probe: Probe, name: str, device: LiveDevice, index: int, stale_limit: int | None) -> Trace:
    for block in device.blocks.values():
        parameter = block.type.by_offset.get(index - block.index)
        if parameter and parameter.name in probe.other(block).signals(Role.OUTPUT):
            return Trace(probe.other(block), parameter.name, stale_limit=stale_limit)
        if not parameter and 0 < index - block.index < block.type.object_count:
            return Trace(probe.other(block), stale_limit=stale_limit)
    message = f"The link of {name} leads to index {index} of {device.name}, which is no block's output."
    return Trace(fault=Cause(probe.at(name), message, DOWNLOAD_AGAIN))
