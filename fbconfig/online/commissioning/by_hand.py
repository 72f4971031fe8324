"""Changes to one device's tag, address or class, whatever a project says."""

from collections.abc import Callable
from dataclasses import dataclass, field

from fbconfig.online.change.change import Change
from fbconfig.online.change.edit import Upset, leaving
from fbconfig.online.change.executor import Run
from fbconfig.online.commissioning import addressing, link_setup
from fbconfig.online.commissioning.commission import upset_by
from fbconfig.online.commissioning.in_use import stop_words
from fbconfig.online.commissioning.link_masters import CLASS_WORDS
from fbconfig.online.commissioning.link_setup import StepsDone
from fbconfig.online.live.live_list import Node, live_device
from fbconfig.online.live.session import Session
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.link_master import BootClass
from fbconfig.words import address_text


@dataclass
class Placed(StepsDone):
    node: Node = field(default_factory=lambda: Node(0))
    """The device as it is now."""


def plan_identity(session: Session, node: Node, tag: str, address: int) -> Change[Placed]:
    """Plan a new tag and address. The change has warnings if the device runs, and so stops on the way."""
    session.bus.require(Capability.ADDRESSING)
    tag, address = addressing.checked_identity(tag, address)
    step = f"The device ({node}) gets the tag {tag} and the address {address_text(address)}."
    upset = None if (tag, address) == (node.tag, node.address) else upset_by(node, address)
    return _readdressing(
        session,
        node,
        "Set tag and address",
        step,
        upset,
        lambda: addressing.give_identity(session, node.device_id, tag, address),
    )


def plan_clearing(session: Session, node: Node, keep_tag: bool) -> Change[Placed]:
    """Plan to send a device to a default address, where it runs no blocks."""
    session.bus.require(Capability.ADDRESSING)
    title, lost = (
        ("Clear address", "address") if keep_tag else ("Clear tag and address", "tag and its address")
    )
    step = f"The device ({node}) loses its {lost}."
    return _readdressing(
        session, node, title, step, Upset.END, lambda: addressing.release(session, node.device_id, keep_tag)
    )


def _readdressing(
    session: Session, node: Node, title: str, step: str, upset: Upset | None, request: Callable[[], Node]
) -> Change[Placed]:
    why, stops = "loses its address", upset is not None and not (node.at_default_address or node.is_host)

    def work(run: Run) -> Placed:
        new = request()
        if new.identity == node.identity:
            return Placed(node=new)
        run.stored.add(new.device_id)
        return Placed(f"Now {new}.", steps=[f"Now {new}."], node=new)

    edits = leaving(live_device(session, node), upset, why) if upset and stops else []
    warnings = [stop_words(session.segment, node, why)] * stops
    return Change(session, title, work, edits, [step], warnings=warnings, alters="a device's tag or address")


def plan_class(session: Session, node: Node, wanted: BootClass) -> Change[StepsDone]:
    """Plan to restart a device as a link master or as a basic device."""
    _, master = link_setup.masters_with(session, node)
    restarts = master.running != (wanted is BootClass.LINK_MASTER) and not node.is_host
    edits = leaving(master.device, Upset.FALSE_VALUES, "restarts") if restarts else []
    return Change(
        session,
        f"Make {node.tag} a {CLASS_WORDS[wanted]}",
        lambda _: link_setup.change_class(session, node, wanted),
        edits,
        warnings=[stop_words(session.segment, node, "restarts")] * restarts,
        devices=[master.device],
        alters="the link masters",
    )


def plan_las_transfer(session: Session, node: Node) -> Change[StepsDone]:
    """Plan to make a link master the primary, and so the LAS. It must hold the schedule that runs."""
    _, master = link_setup.masters_with(session, node)
    steps = [f"{node.tag} takes over as the LAS, with the same schedule."]
    return Change(
        session,
        f"Make {node.tag} the LAS",
        lambda _: link_setup.make_las(session, node),
        steps=steps,
        devices=[master.device],
        alters="the link masters",
    )
