"""Takes a device out of its plant, so that it does nothing wherever it is connected next."""

from fbconfig.design.compiler.manual_entries.words import describe
from fbconfig.design.compiler.tables import Table
from fbconfig.errors import RefusedError
from fbconfig.online.change.executor import power_notices
from fbconfig.online.change.procedure import require_unlocked
from fbconfig.online.commissioning import addressing, link_masters
from fbconfig.online.commissioning.in_use import stop_words
from fbconfig.online.commissioning.link_setup import Journal, hand_over
from fbconfig.online.live.audit import Words
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.live_list import Node, free_default_addresses, identify, live_device, scan
from fbconfig.online.live.modes import set_target
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import read_tables, table_place
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.link_master import BootClass
from fbconfig.protocol.vcr import VcrRole
from fbconfig.words import address_text

_WIRES = (LinkService.LOCAL, LinkService.PUBLISHER, LinkService.SUBSCRIBER)


def consequences(session: Session, node: Node) -> str:
    """Return what to tell the user before asking. Raise RefusedError if it cannot be done at all."""
    _require_possible(session, node)
    if node.at_default_address:
        return f"The device ({node}) runs no blocks now. It loses its tag."
    stop = stop_words(session.segment, node, "is decommissioned")
    return f"{stop} It loses its wires, block starts, address and tag. Its parameters stay."


def _require_possible(session: Session, node: Node) -> None:
    session.bus.require(Capability.MANAGEMENT, Capability.ADDRESSING, Capability.WRITE)
    if node.is_host:
        raise RefusedError(f"{node.tag} is a host's interface, and cannot be decommissioned.")


def decommission(session: Session, node: Node) -> Journal:
    """Take a device out of use.

    Its function blocks go out of service, and its block starts and wires are cleared. It becomes a basic
    device, and loses its address and its tag.

    Its parameters and calibration stay.
    """
    _require_possible(session, node)
    if identify(session.bus, node.address).identity != node.identity:
        raise RefusedError(f"The device ({node}) is no longer there. Nothing was changed.")
    journal = Journal()
    if not node.at_default_address:
        if not free_default_addresses(scan(session)):
            raise RefusedError(f"{addressing.NO_DEFAULT_ADDRESS} Nothing was changed.")
        require_unlocked(device := live_device(session, node))
        masters = link_masters.read_link_masters(session)
        own = next((master for master in masters if master.device.address == node.address), None)
        if own and own.running:
            hand_over(masters, own, journal)
        _stop(device, journal)
        _unwire(device, journal)
        if own and link_masters.set_class(own, BootClass.BASIC):
            journal.did(f"{node.tag}: restarted as a basic device.")
    free = addressing.release(session, node.device_id)
    journal.did(
        f"{node.tag or node.device_id}: now without a tag, "
        f"at the default address {address_text(free.address)}."
    )
    journal.notices += power_notices([node.device_id])
    return journal


def _stop(device: LiveDevice, journal: Journal) -> None:
    """Outputs first, so that a valve holds before its controller goes."""
    blocks = [block for block in device.blocks.values() if block.type.is_function_block]
    for block in sorted(blocks, key=lambda each: not each.type.is_output):
        if block.target_mode() != Mode.OOS:
            set_target(block, Mode.OOS)
            journal.did(f"{block.name}: out of service.")


def _unwire(device: LiveDevice, journal: Journal) -> None:
    tables = read_tables(device, (Table.STARTS, Table.LINKS, Table.VCRS))
    ours = {
        Table.STARTS: list(tables.of(Table.STARTS)),
        Table.LINKS: [number for number, link in tables.of(Table.LINKS).items() if link.service in _WIRES],
        Table.VCRS: [
            number
            for number, vcr in tables.of(Table.VCRS).items()
            if number > tables.places.permanent_vcrs and vcr.role in (VcrRole.PUBLISHER, VcrRole.SUBSCRIBER)
        ],
    }
    for table, numbers in ours.items():
        vfd, first = table_place(device, table)
        for number in numbers:
            old = describe(tables.entry(table, number), tables.places)
            words = Words(f"{table.noun} {number} of {device.name}", old, "unused")
            device.write(vfd, first + number - 1, table.entry_type().pack(), words=words)
    if any(ours.values()):
        journal.did(f"{device.name}: block starts and wires cleared.")
