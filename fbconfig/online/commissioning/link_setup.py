"""Brings all link masters of a segment to what the project says."""

import logging
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from fbconfig.design.compiler.link_settings import SETTING_RANGES, LinkSettings, link_settings
from fbconfig.errors import CancelledError, NoAnswerError, RefusedError
from fbconfig.online.change.change import Result
from fbconfig.online.change.executor import power_notices
from fbconfig.online.commissioning import link_masters as one
from fbconfig.online.commissioning.link_masters import LinkMaster, read_link_masters
from fbconfig.online.live.live_list import Node, live_device, scan
from fbconfig.online.live.live_match import Standing, match
from fbconfig.online.live.session import Session
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.bus import INTERFACE_ADDRESS, Capability, Vfd
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.link_master import BASIC_INFO_OFFSET, BasicInfo, BootClass

_log = logging.getLogger(__name__)

_TIMING = ("slot_time", "response_delay", "inter_pdu_delay")
_POLLING = ("first_unpolled", "unpolled_count")
_PROBING_SECONDS = 5


@dataclass
class StepsDone(Result):
    """What a procedure did, what it could not do, and what is left to the user."""

    on_step: Callable[[str], None] = lambda _: None
    steps: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def did(self, words: str) -> None:
        self.steps.append(words)
        self.on_step(words)

    @contextmanager
    def going_on(self) -> Iterator[None]:
        """Turn a refusal into a problem, so that the work on other devices goes on."""
        try:
            yield
        except CancelledError:
            raise
        except RefusedError as error:
            self.problems.append(str(error))


def open_link(session: Session, resolved: ResolvedSegment, done: StepsDone) -> None:
    """Let missing devices join: poll every address, and be slow enough for the project's types."""
    wanted, before, changed = link_settings(resolved), set(session.bus.live_list()), False
    for master in read_link_masters(session):
        slower = {name: max(getattr(master.current, name), getattr(wanted, name)) for name in _TIMING}
        is_open = all(getattr(master.current, name) == slower[name] for name in _TIMING)
        if master.running and (master.current.unpolled_count or not is_open):
            with done.going_on():
                changed |= _give_settings(master, slower | {"unpolled_count": 0}, done)
    if changed:
        session.bus.wait_until(lambda: bool(set(session.bus.live_list()) - before), _PROBING_SECONDS)


def configure(
    session: Session,
    resolved: ResolvedSegment,
    tags: Collection[str] | None = None,
    done: StepsDone | None = None,
) -> StepsDone:
    """Give every link master its link settings, and set the class and the primary flag.

    Those two are set for `tags`, or for all devices.

    A device that changes its class is restarted. Settings go first, so that none starts with wrong ones.
    """
    done = done or StepsDone()
    nodes = scan(session)
    matches = match(resolved, nodes)
    planned = {
        m.node.address: m.planned.device
        for m in matches
        if m.node and m.planned and m.standing is Standing.MATCHED
    }
    wanted = {at: device.link_master for at, device in planned.items() if tags is None or device.tag in tags}
    masters, is_whole = read_link_masters(session), len(planned) == len(resolved.devices)
    settings = _safe_settings(session, link_settings(resolved), nodes, masters, is_whole)
    for master in masters:
        address = master.device.address
        if wanted.get(address) or (master.running and (address in planned or address == INTERFACE_ADDRESS)):
            with done.going_on():
                _give_settings(master, settings, done)
        elif master.running:
            done.notices.append(f"{master.device.name} is a link master that the project does not have.")
    for address in wanted.keys() - {master.device.address for master in masters}:
        if wanted[address]:
            done.problems.append(
                f"{planned[address].tag} cannot be a link master. Untick that in the project."
            )
    _set_classes(masters, {at for at, is_master in wanted.items() if is_master}, BootClass.LINK_MASTER, done)
    if tags is None or resolved.segment.network.primary in tags:
        _set_primary(session, resolved, done)
    _set_classes(masters, {at for at, is_master in wanted.items() if not is_master}, BootClass.BASIC, done)
    session.forget()
    return done


def settings_to_keep(
    session: Session, resolved: ResolvedSegment, masters: list[LinkMaster]
) -> dict[str, int]:
    """Return the link settings that these link masters should all have, on a segment that runs.

    They are those that the link runs with, and the project's where it sets one or a device is shut out.
    """
    planned, current = link_settings(resolved), masters[0].current
    given = {name for name in SETTING_RANGES if getattr(resolved.segment.network, name) is not None}
    absent = [each for each in resolved.devices if each.device.address not in session.nodes()]
    if any(one.why_shut_out(current, None, each.type.timing) for each in absent):
        given.update(_TIMING)
    if given & set(_POLLING) or any(
        one.why_shut_out(current, each.device.address) for each in resolved.devices
    ):
        given.update(_POLLING)
    settings = one.chosen_settings(current) | {name: getattr(planned, name) for name in given}
    if not given or all(one.chosen_settings(master.settings) == settings for master in masters):
        return settings
    safe = _safe_settings(session, LinkSettings(**settings), scan(session), masters, is_whole=True)
    return settings | {name: safe[name] for name in (*(_TIMING if given & set(_TIMING) else ()), *_POLLING)}


def _safe_settings(
    session: Session, wanted: LinkSettings, nodes: list[Node], masters: list[LinkMaster], is_whole: bool
) -> dict[str, int]:
    """The project's, widened so that no device that is here, or still to come, is shut out."""
    settings = one.chosen_settings(wanted)
    for node in nodes:
        # A node whose needs cannot be read follows the present settings, at least.
        limits = [needs] if (needs := _needs(session, node)) else [master.current for master in masters]
        for name in _TIMING:
            settings[name] = max([settings[name], *(getattr(limit, name) for limit in limits)])
    if not is_whole or any(node.address in wanted.unpolled for node in nodes):
        settings["unpolled_count"] = 0
    return settings


def _needs(session: Session, node: Node) -> BasicInfo | None:
    if node.at_default_address:
        return None
    device = live_device(session, node)
    try:
        return device.read_as(
            BasicInfo.unpack, Vfd.MANAGEMENT, device.nmib.dlme_basic.start + BASIC_INFO_OFFSET
        )
    except (DeviceError, NoAnswerError) as error:
        _log.info("The link timing of %s could not be read: %s", device.name, error)
        return None


def _give_settings(master: LinkMaster, settings: dict[str, int], done: StepsDone) -> bool:
    if changed := one.set_link_settings(master, settings):
        done.did(f"{master.device.name}: {one.settings_words(replace(master.settings, **settings))}.")
    return changed


def _set_classes(masters: list[LinkMaster], addresses: set[int], wanted: BootClass, done: StepsDone) -> None:
    as_master, words = wanted is BootClass.LINK_MASTER, one.CLASS_WORDS[wanted]
    has_schedule = any(master.running and master.schedule_version for master in masters)
    for master in masters:
        name = master.device.name
        if master.device.address not in addresses or master.running == master.boots_as_master == as_master:
            continue
        with done.going_on():
            restarted = one.set_class(master, wanted)
            done.did(f"{name}: {'restarted' if restarted else 'will start'} as a {words}.")
            if as_master and has_schedule:
                done.notices.append(f"{name} cannot back up the LAS until a download gives it the schedule.")


def _set_primary(session: Session, resolved: ResolvedSegment, done: StepsDone) -> None:
    masters, tag = read_link_masters(session), resolved.segment.network.primary
    fits = (m for m in masters if (m.device.tag == tag if tag else m.device.address == INTERFACE_ADDRESS))
    if (target := next(fits, None)) is None:
        return
    with done.going_on():
        _transfer(masters, target, done)


def _transfer(masters: list[LinkMaster], target: LinkMaster, done: StepsDone) -> None:
    if one.transfer_las(masters, target):
        done.did(f"{target.device.name}: now the primary link master, and so the LAS.")


def hand_over(masters: list[LinkMaster], leaving: LinkMaster, done: StepsDone) -> None:
    """Hand the LAS over before a link master goes, so that the other loops do not lose it."""
    others = [master for master in masters if master.running and master is not leaving]
    if not leaving.primary and any(master.primary for master in others):
        return
    fit = [master for master in others if not one.why_not_las([leaving], master)]
    if not fit:
        raise RefusedError(
            f"{leaving.device.name} may be the LAS, and no other link master has its schedule. Download it."
        )
    _transfer(masters, fit[0], done)


def make_las(session: Session, node: Node) -> StepsDone:
    masters, target = masters_with(session, node)
    _transfer(masters, target, done := StepsDone())
    return done


def change_class(session: Session, node: Node, wanted: BootClass) -> StepsDone:
    """Change the class of one device, with no project.

    A new link master gets the settings that the link runs with.
    """
    if node.is_host:
        raise RefusedError(f"{node.tag} is a host's interface. Its class is not set from here.")
    masters, target = masters_with(session, node)
    done = StepsDone()
    if wanted is BootClass.LINK_MASTER and not target.running:
        _give_settings(target, one.chosen_settings(target.current), done)
    elif wanted is BootClass.BASIC and target.running:
        hand_over(masters, target, done)
    _set_classes(masters, {node.address}, wanted, done)
    done.notices += power_notices([node.device_id] if done.steps else [])
    return done


def masters_with(session: Session, node: Node) -> tuple[list[LinkMaster], LinkMaster]:
    session.bus.require(Capability.MANAGEMENT, Capability.WRITE)
    masters = read_link_masters(session)
    for master in masters:
        if master.device.device_id == node.device_id:
            return masters, master
    why = "It needs a permanent address first." if node.at_default_address else "It has no such function."
    raise RefusedError(f"{node.tag or node.device_id} cannot be a link master. {why}")
