"""Commissioning: gives the project's devices their tags and addresses, and sets up the link masters."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from fbconfig.errors import InputError, RefusedError
from fbconfig.online.change.change import Change
from fbconfig.online.change.edit import Upset, leaving
from fbconfig.online.change.executor import Run
from fbconfig.online.commissioning import addressing, link_setup
from fbconfig.online.commissioning.handover import Handover, handover
from fbconfig.online.commissioning.in_use import is_in_use, require_own_segment, stop_words
from fbconfig.online.commissioning.link_masters import read_link_master, read_link_masters
from fbconfig.online.commissioning.link_setup import StepsDone
from fbconfig.online.commissioning.plan import (
    Move,
    Planner,
    Request,
    check_request,
    needs_another_tool,
)
from fbconfig.online.commissioning.records import with_commissioning
from fbconfig.online.live.live_list import Node, free_default_addresses, live_device, scan
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.bus import Capability
from fbconfig.suggest import nearest
from fbconfig.words import address_text


@dataclass
class Outcome(StepsDone):
    devices: dict[str, Node] = field(default_factory=dict)
    """Those that now have the project's tag and address, by tag."""
    moved: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class Commissioning:
    """The plan for the devices that show now. Others may show when default addresses come free."""

    change: Change[Outcome]
    problems: list[str]
    stops: list[str]
    """A warning for each device in use that it stops."""
    handover: list[str]
    """What becomes of the values of the devices whose places are taken."""


def plan_commission(
    session: Session, resolved: ResolvedSegment, request: Request | None = None
) -> Commissioning:
    """Plan the tags, addresses and link settings. The work does what it can, and lists the rest as problems.

    Commissioning again goes on from there.
    """
    request = request or Request()
    check_request(resolved, request)
    session.bus.require(Capability.MANAGEMENT)
    session.forget()
    if not request.assign:
        require_own_segment(session, resolved)
    planner, nodes = Planner(session, resolved, request), scan(session)
    _require_ids(session, request, nodes)
    assignment, steps, stops, edits = planner.assignment(nodes), [], {}, []
    for move in assignment.moves.values():
        restart = _restart_words(session, resolved, move)
        steps += [str(move)] * move.needed + [f"{move.tag}: {restart}."] * bool(restart)
        why = f"becomes {move.tag} at {address_text(move.address)}" if move.needed else restart
        if why and planner.in_use(move.node):
            stops[move.node.device_id] = stop_words(resolved, move.node, why)
            edits += leaving(live_device(session, move.node), upset_by(move.node, move.address), why)
    work = partial(_commission, resolved, replace(request, may_stop=list(stops)))
    title = f"Commission {', '.join(request.only or [resolved.segment.name])}"
    handovers = _handovers(session, resolved, request, {m.tag: m.node for m in assignment.moves.values()})
    notices = [notice for each in handovers.values() for notice in each.notices]
    change = Change(
        session,
        title,
        work,
        edits,
        steps,
        warnings=[*stops.values(), *assignment.problems, *notices],
        alters="tags, addresses and link settings",
    )
    return Commissioning(change, assignment.problems, list(stops.values()), notices)


def _handovers(
    session: Session, resolved: ResolvedSegment, request: Request, nodes: Mapping[str, Node]
) -> dict[str, Handover]:
    return {
        tag: handover(resolved, tag, node.device_id, session.bus, request.is_spare, request.carried)
        for tag, node in nodes.items()
    }


def upset_by(node: Node, address: int) -> Upset:
    """Tell what a new address does to a device's readers: they know its publishers by the old one."""
    return Upset.FALSE_VALUES if node.address == address else Upset.END


def _commission(resolved: ResolvedSegment, request: Request, run: Run) -> Outcome:
    session, progress = run.session, run.progress
    session.bus.require(Capability.MANAGEMENT, Capability.WRITE)
    planner, nodes = Planner(session, resolved, request), scan(session)
    assignment, outcome = planner.assignment(nodes), Outcome()
    run.half_written.update(edit.block for edit in run.change.edits)
    outcome.on_step = lambda words: progress.report(
        "Commissioning", len(outcome.moved), len(resolved.devices), words
    )
    if assignment.problems:
        link_setup.open_link(session, resolved, outcome)
    _Mover(session, planner, request, outcome).run(nodes, progress)
    if outcome.devices:
        progress.check()
        tags = _may_restart(session, resolved, planner, request, outcome)
        link_setup.configure(session, resolved, tags, outcome)
    if outcome.steps:
        run.stored.update(node.device_id for node in (*nodes, *outcome.devices.values()))
    handovers = _handovers(session, resolved, request, outcome.devices)
    notices = (notice for each in handovers.values() for notice in each.notices)
    outcome.notices += (notice for notice in notices if notice not in run.change.warnings)
    outcome.project_edit = partial(
        with_commissioning, devices=outcome.devices, moved=outcome.moved, bus=session.bus, handovers=handovers
    )
    return outcome


def _require_ids(session: Session, request: Request, nodes: list[Node]) -> None:
    """A mistyped id changes nothing, unless the device could be waiting out of sight."""
    present = [node.device_id for node in nodes]
    absent = [device_id for device_id in request.assign.values() if device_id not in present]
    if absent and free_default_addresses(nodes):
        masters = read_link_masters(session)
        if not any(master.current.unpolled_count for master in masters):
            raise InputError(
                f"No device on the bus has the id {absent[0]}, so nothing was changed. "
                f"`fbconfig scan` shows the ids.{nearest(absent[0], present)}"
            )


def _restart_words(session: Session, resolved: ResolvedSegment, move: Move) -> str:
    wanted = next(device.link_master for device in resolved.segment.devices if device.tag == move.tag)
    master = None if move.node.at_default_address else read_link_master(live_device(session, move.node))
    changes = master.running != wanted if master else wanted and move.node.at_default_address
    return f"restarts as a {'link master' if wanted else 'basic device'}" if changes else ""


def _may_restart(
    session: Session, resolved: ResolvedSegment, planner: Planner, request: Request, outcome: Outcome
) -> set[str] | None:
    """The tags whose class may be set; None for all. A device that only now showed was not asked about."""
    held_back = set()
    for tag, node in outcome.devices.items():
        why = (
            ""
            if node.device_id in request.may_stop or tag in outcome.moved
            else _restart_words(session, resolved, Move(node, tag, 0))
        )
        if why and planner.in_use(node):
            outcome.problems.append(f"{stop_words(resolved, node, why)} Commission again to allow that.")
            held_back.add(tag)
    return None if request.only is None and not held_back else outcome.devices.keys() - held_back


@dataclass
class _Mover:
    """Moves one device at a time, and plans anew after each: a freed default address may show another."""

    session: Session
    planner: Planner
    request: Request
    outcome: Outcome
    failed: dict[str, str] = field(default_factory=dict)

    def run(self, nodes: list[Node], progress: Progress) -> None:
        while True:
            progress.check()
            nodes = scan(self.session, nodes, recheck=True)
            assignment = self.planner.assignment(nodes)
            for tag, reason in self.failed.items():
                assignment.refuse(tag, reason)
            waiting = [move for move in assignment.moves.values() if move.needed]
            if not waiting:
                break
            move = min(waiting, key=lambda each: self._difficulty(each, nodes))
            try:
                self._advance(move, nodes)
            except RefusedError as error:
                self.failed[move.tag] = str(error)
        self.outcome.devices = {tag: move.node for tag, move in assignment.moves.items()}
        self.outcome.problems += assignment.problems
        if assignment.problems and needs_another_tool(self.session.bus):
            self.outcome.notices.append(self.session.bus.limitation)
        if assignment.problems and not free_default_addresses(nodes):
            self.outcome.notices.append(
                "All four default addresses are taken, so more devices may be waiting."
            )

    @staticmethod
    def _difficulty(move: Move, nodes: list[Node]) -> tuple[bool, bool]:
        blocked = addressing.in_the_way(nodes, move.node, move.tag, move.address) is not None
        needs_default = blocked or not move.node.at_default_address
        return needs_default and not free_default_addresses(nodes), blocked

    def _advance(self, move: Move, nodes: list[Node]) -> None:
        """Make the move or, if a device is in its way, send that to a default address."""
        other = addressing.in_the_way(nodes, move.node, move.tag, move.address)
        node = other or move.node
        in_use = self.planner.in_use(node)
        if in_use and node.device_id not in self.request.may_stop:
            raise RefusedError(f"{node.tag} is in use, and would stop. Commission again to allow that.")
        if other:
            addressing.release(self.session, other.device_id, keep_tag=True)
            self.outcome.did(f"{other.tag} ({other.device_id}) makes way, to a default address.")
            return
        placed = addressing.give_identity(self.session, node.device_id, move.tag, move.address)
        self.outcome.moved.add(move.tag)
        self.outcome.did(str(move))
        if in_use or is_in_use(self.session, placed):
            self.outcome.notices.append(
                f"{move.tag} runs on with the configuration that it had before. Download the segment."
            )
