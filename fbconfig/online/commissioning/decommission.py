"""Takes a device out of its plant, so that it does nothing wherever it is connected next."""

from functools import partial

from fbconfig.design.compiler.manual_entries.words import describe
from fbconfig.design.compiler.tables import Table
from fbconfig.errors import RefusedError
from fbconfig.online.change.change import Change
from fbconfig.online.change.edit import Upset, leaving
from fbconfig.online.change.executor import Run
from fbconfig.online.commissioning import addressing, link_masters
from fbconfig.online.commissioning.in_use import stop_words
from fbconfig.online.commissioning.link_setup import StepsDone, hand_over
from fbconfig.online.commissioning.records import with_decommissioning
from fbconfig.online.live.audit import Words
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.live_list import Node, free_default_addresses, identify, live_device, scan
from fbconfig.online.live.lookup import require_unlocked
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


def plan_decommission(session: Session, node: Node) -> Change[StepsDone]:
    """Plan to take a device out of its plant. Its parameters and calibration stay."""
    _require_possible(session, node)
    title, work = f"Decommission {node.tag or node.device_id}", partial(_decommission, node)
    if node.at_default_address:
        return Change(
            session,
            title,
            work,
            steps=[f"The device ({node}) runs no blocks now. It loses its tag."],
            alters="a device's tag",
        )
    if identify(session.bus, node.address).identity != node.identity:
        raise RefusedError(f"The device ({node}) is no longer there. Nothing was changed.")
    edits = leaving(live_device(session, node), Upset.END, "is decommissioned")
    steps = ["It loses its wires, block starts, address and tag. Its parameters stay."]
    warnings = [stop_words(session.segment, node, "is decommissioned")]
    return Change(
        session,
        title,
        work,
        edits,
        steps,
        warnings=warnings,
        holds_first=False,
        alters="a device's links and address",
    )


def _require_possible(session: Session, node: Node) -> None:
    session.bus.require(Capability.MANAGEMENT, Capability.ADDRESSING, Capability.WRITE)
    if node.is_host:
        raise RefusedError(f"{node.tag} is a host's interface, and cannot be decommissioned.")


def _decommission(node: Node, run: Run) -> StepsDone:
    session = run.session
    if identify(session.bus, node.address).identity != node.identity:
        raise RefusedError(f"The device ({node}) is no longer there. Nothing was changed.")
    done = StepsDone()
    if not node.at_default_address:
        if not free_default_addresses(scan(session)):
            raise RefusedError(f"{addressing.NO_DEFAULT_ADDRESS} Nothing was changed.")
        require_unlocked(device := live_device(session, node))
        masters = link_masters.read_link_masters(session)
        own = next((master for master in masters if master.device.address == node.address), None)
        if own and own.running:
            hand_over(masters, own, done)
        run.hold()
        run.half_written.update(edit.block for edit in run.change.edits)
        _stop(device, done)
        _unwire(device, done)
        if own and link_masters.set_class(own, BootClass.BASIC):
            done.did(f"{node.tag}: restarted as a basic device.")
    free = addressing.release(session, node.device_id)
    done.did(
        f"{node.tag or node.device_id}: now without a tag, "
        f"at the default address {address_text(free.address)}."
    )
    run.stored.add(node.device_id)
    done.project_edit = partial(with_decommissioning, node=node, bus=session.bus)
    return done


def _stop(device: LiveDevice, done: StepsDone) -> None:
    """Outputs first, so that a valve holds before its controller goes."""
    blocks = [block for block in device.blocks.values() if block.type.is_function_block]
    for block in sorted(blocks, key=lambda each: not each.type.is_output):
        if block.target_mode() != Mode.OOS:
            set_target(block, Mode.OOS)
            done.did(f"{block.name}: out of service.")


def _unwire(device: LiveDevice, done: StepsDone) -> None:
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
        done.did(f"{device.name}: block starts and wires cleared.")
