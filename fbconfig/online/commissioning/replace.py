"""Puts a spare in the place of a failed device. A download of that device then makes it work."""

from fbconfig.design.compiler.own_values import require_own
from fbconfig.design.error_gate import sound_schedule
from fbconfig.design.rules import Rules
from fbconfig.errors import InputError, RefusedError
from fbconfig.online.change.change import Change
from fbconfig.online.change.executor import Run
from fbconfig.online.commissioning.addressing import release
from fbconfig.online.commissioning.commission import Outcome, plan_commission
from fbconfig.online.commissioning.in_use import has_a_job, require_own_segment
from fbconfig.online.commissioning.plan import Planner, Request
from fbconfig.online.live.live_list import Node, live_device, scan
from fbconfig.online.live.live_match import misfit
from fbconfig.online.live.session import Session
from fbconfig.project.lookup import find_device
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.suggest import nearest


def spares_for(session: Session, resolved: ResolvedSegment, tag: str) -> list[Node]:
    """List the devices that could take this place: of its type, in no other place, and not in use.

    One that has the tag already counts, unless it is the device that the project has.
    """
    resolved.require_types()
    device = find_device(resolved.segment, tag)
    planned = next(found for found in resolved.devices if found.device is device)
    others = [other for other in resolved.segment.devices if other is not device]
    session.forget()
    require_own_segment(session, resolved)
    planner = Planner(session, resolved, Request())

    def is_free(node: Node) -> bool:
        if node.tag == tag and not node.at_default_address:
            return node.device_id != device.device_id and not (planner.in_use(node) and not device.device_id)
        placed = any(
            node.device_id == o.device_id or (node.tag, node.address) == (o.tag, o.address) for o in others
        )
        return not placed and not planner.in_use(node)

    nodes = (node for node in scan(session) if node.device_id and not node.is_host)
    return [node for node in nodes if not misfit(planned, node) and is_free(node)]


def choose_spare(session: Session, resolved: ResolvedSegment, tag: str, device_id: str | None = None) -> Node:
    """Return the named spare, or the only one. It only reads."""
    spares = spares_for(session, resolved, tag)
    fitting = [node for node in spares if device_id in (None, node.device_id)]
    if device_id is None:  # a device that someone has set up for another job is taken only by its id
        fitting = [node for node in fitting if node.tag == tag or not has_a_job(live_device(session, node))]
    if len(fitting) > 1:
        raise RefusedError(
            f"Several devices could replace {tag}: {'; '.join(map(str, fitting))}. Name one by its id."
        )
    if not fitting and device_id:
        hint = nearest(device_id, (node.device_id for node in spares))
        raise InputError(
            f"{device_id} is no spare for {tag}: not on the bus, of another type, or in use.{hint}"
        )
    if not fitting:
        raise RefusedError(
            f"No spare for {tag} is on the bus. "
            "Connect an unused device of the same type, and the same or a compatible revision. "
            "If it does not show, its address may be unpolled: `fbconfig commission` then lets it join."
        )
    if old := [n for n in scan(session) if n.tag == tag and n != fitting[0] and not n.at_default_address]:
        raise RefusedError(f"{tag} is still on the bus ({old[0]}). Disconnect or decommission it first.")
    return fitting[0]


def plan_spare(
    session: Session,
    resolved: ResolvedSegment,
    rules: Rules,
    tag: str,
    device_id: str | None = None,
    carried: tuple[str, ...] = (),
) -> Change[Outcome]:
    """Plan to give a spare the tag, address and class. A project with errors is refused first.

    `carried` names the old device's calibration and own values that the spare is to get all the same.
    """
    require_own(resolved, carried, find_device(resolved.segment, tag).tag)
    sound_schedule(resolved, rules)
    spare = choose_spare(session, resolved, tag, device_id)
    change = plan_commission(
        session, resolved, Request({tag: spare.device_id}, [tag], is_spare=True, carried=carried)
    ).change
    commission = change.work

    def work(run: Run) -> Outcome:
        if tag not in (outcome := commission(run)).devices:
            causes = [*outcome.problems, *outcome.notices]
            if tag in outcome.moved and spare.at_default_address:
                release(session, spare.device_id)
                causes.append("Its revision could not be read before. It has lost the tag and address again.")
            raise RefusedError(" ".join(causes))
        return outcome

    change.title, change.work = f"Make {spare.model} ({spare}) the new {tag}", work
    return change
