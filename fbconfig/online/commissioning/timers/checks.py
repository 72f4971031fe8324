"""What is wrong with a link's timers."""

import logging
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from fbconfig.errors import FbconfigError
from fbconfig.online.commissioning.link_masters import unpolled
from fbconfig.online.commissioning.timers import settings as timers
from fbconfig.online.commissioning.timers.reading import LinkTimers, NodeTimers, read_timers
from fbconfig.online.commissioning.timers.settings import OCTET_TICKS, TICKS_PER_SECOND, seconds_text
from fbconfig.online.live.session import Session
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, INTERFACE_ADDRESS
from fbconfig.protocol.datatypes import TICKS_PER_MS

_log = logging.getLogger(__name__)

_PROBE_TICKS = 50 * TICKS_PER_MS
"""Assumed: the LAS probes one address in each round of the token, which takes at least this long."""
_USUAL_T3 = 15 * TICKS_PER_SECOND
_LONGEST_SECONDS = 3600


@dataclass(frozen=True)
class TimerProblem:
    where: tuple[str, ...]
    """The nodes that have it."""
    timer: str
    message: str
    is_error: bool = False

    def __str__(self) -> str:
        return f"{', '.join(self.where)}: {self.message}"


@dataclass(frozen=True)
class ProbeRound:
    """An estimate of how long the LAS takes to find a device at a new address."""

    addresses: int
    ticks: int

    @property
    def seconds(self) -> float:
        return self.ticks / TICKS_PER_SECOND

    def __str__(self) -> str:
        return (
            f"the LAS's round of probes takes about {self.seconds:.1f} s for {self.addresses} free addresses"
        )


def probe_round(link: LinkTimers) -> ProbeRound | None:
    """Estimate the round from the settings that the link runs with. None if no link master gives them."""
    if link.las is None or link.las.master is None:
        return None
    settings = link.las.master.current
    polled = {*range(INTERFACE_ADDRESS, DEFAULT_ADDRESSES.start)} - {*unpolled(settings)}
    free = len((polled | {*DEFAULT_ADDRESSES}) - link.live)
    silence = settings.slot_time * (settings.response_delay + 1) * OCTET_TICKS
    return ProbeRound(free, round(free * max(_PROBE_TICKS, silence)))


def check_timers(link: LinkTimers) -> list[TimerProblem]:
    """List the problems, the errors first, and each once for all the nodes that have it."""
    found = [*_t3(link), *_backups(link)]
    for node in link.nodes:
        found += [*_management(node), *_tokens(link, node), *_publisher(link, node)]
        if node.problem:
            found.append(TimerProblem((node.name,), "", f"Not all of its timers were read. {node.problem}"))
    merged: dict[str, TimerProblem] = {}
    for problem in sorted(found, key=lambda problem: not problem.is_error):
        earlier = merged[problem.message].where if problem.message in merged else ()
        merged[problem.message] = replace(problem, where=earlier + problem.where)
    return list(merged.values())


def short_t3_hint(session: Session) -> str:
    """Name T3, and the way out, if it is why setting an address times out. Otherwise the text is empty."""
    try:
        return next((problem.message for problem in _t3(read_timers(session))), "")
    except FbconfigError as error:
        _log.info("T3 could not be checked: %s", error)
        return ""


def _t3(link: LinkTimers) -> Iterator[TimerProblem]:
    """It is the node that sets an address that waits, so only the interface's T3 counts."""
    node, probing = link.interface, probe_round(link)
    t3 = node.values.get(timers.T3.name) if node else None
    if node and probing and t3 is not None and t3 < probing.ticks:
        enough = math.ceil(max(_USUAL_T3, 1.25 * probing.ticks) / TICKS_PER_SECOND)
        fix = f"T3={enough}s"
        if node.values.get(timers.T2.name, math.inf) <= enough * TICKS_PER_SECOND:
            fix += f" T2={min(2 * enough, _LONGEST_SECONDS)}s"
        message = (
            f"The interface's T3 is {seconds_text(t3)}, but {probing}, so setting an address times out. "
            f"Set {fix} with `fbconfig timers` or in Online > Link timers, or poll fewer addresses."
        )
        yield TimerProblem((node.name,), timers.T3.name, message, is_error=True)


def _management(node: NodeTimers) -> Iterator[TimerProblem]:
    for timer in (timers.T1, timers.T2, timers.T3):
        if node.values.get(timer.name) == 0:
            yield TimerProblem((node.name,), timer.name, f"{timer.name} is 0, so it runs out at once.", True)
    t2, t3 = node.values.get(timers.T2.name), node.values.get(timers.T3.name)
    if t2 and t3 and t2 <= t3:
        message = (
            f"T2 is {seconds_text(t2)} and T3 is {seconds_text(t3)}, so the setting of an address may be "
            "given up before the wait has ended. Make T2 the longer one."
        )
        yield TimerProblem((node.name,), timers.T2.name, message)


def _tokens(link: LinkTimers, node: NodeTimers) -> Iterator[TimerProblem]:
    values = {timer.name: node.values.get(timer.name) for timer in timers.TIMERS if timer.of_las}
    if not node.is_master or None in values.values():
        return
    for name in (name for name, value in values.items() if value == 0):
        yield TimerProblem((node.name,), name, f"{name} is 0, so it cannot run the link as the LAS.", True)
    least, hold, rotation = (
        node.values[timer.name] for timer in (timers.MIN_DELEGATION, timers.TOKEN_HOLD, timers.TOKEN_ROTATION)
    )
    if 0 < hold < least:
        message = f"A node may hold the token for {hold} octet times, but none gets it for less than {least}."
        yield TimerProblem((node.name,), timers.TOKEN_HOLD.name, message, is_error=True)
    longest = math.ceil(len(link.live) * hold * OCTET_TICKS / TICKS_PER_MS)
    if 0 < rotation < longest:
        message = (
            f"The token should go round in {rotation} ms, but {len(link.live)} nodes may hold it for "
            f"{longest} ms. On a busy link, requests of a low priority would wait."
        )
        yield TimerProblem((node.name,), timers.TOKEN_ROTATION.name, message)


def _backups(link: LinkTimers) -> Iterator[TimerProblem]:
    las = link.las
    for node in (node for node in link.nodes if node.is_master and las and node is not las):
        for timer in (timer for timer in timers.TIMERS if timer.of_las):
            own, running = node.values.get(timer.name), las.values.get(timer.name) if las else None
            if own is not None and running is not None and own != running:
                message = (
                    f"{timer.name} is {timer.text(own)} here and {timer.text(running)} in the LAS, "
                    "so the link changes when this link master takes over."
                )
                yield TimerProblem((node.name,), timer.name, message)


def _publisher(link: LinkTimers, node: NodeTimers) -> Iterator[TimerProblem]:
    primary, last = timers.PRIMARY_PUBLISHER, timers.PUBLISHER
    if (address := node.values.get(primary.name)) and address not in link.live:
        message = f"Its primary time publisher, {primary.text(address)}, is not on the live list."
        yield TimerProblem((node.name,), primary.name, message)
    if node.values.get(last.name) == 0 and not node.node.is_host:
        yield TimerProblem(
            (node.name,), last.name, "Nobody has sent it the time, so its time stamps are wrong."
        )
