"""Puts a spare in the place of a failed device. A download of that device then makes it work."""

from fbconfig.errors import InputError, RefusedError
from fbconfig.online.commissioning.commission import Outcome, commission
from fbconfig.online.commissioning.plan import Planner, Request
from fbconfig.online.live.live_list import Node, scan
from fbconfig.online.live.live_match import misfit
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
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
            "Connect an unused device of the same type and revision. If it does not show, its address may be "
            "unpolled: `fbconfig commission` then lets it join."
        )
    if old := [n for n in scan(session) if n.tag == tag and n != fitting[0] and not n.at_default_address]:
        raise RefusedError(f"{tag} is still on the bus ({old[0]}). Disconnect or decommission it first.")
    return fitting[0]


def install_spare(
    session: Session, resolved: ResolvedSegment, tag: str, device_id: str, progress: Progress | None = None
) -> Outcome:
    """Give a spare the tag, address and class. `with_commissioning` puts the outcome into the project."""
    spare = choose_spare(session, resolved, tag, device_id)
    outcome = commission(session, resolved, Request({tag: spare.device_id}, [tag]), progress)
    if tag not in outcome.devices:
        raise RefusedError(" ".join((*outcome.problems, *outcome.notices)))
    return outcome
