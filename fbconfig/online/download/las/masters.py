"""Which link masters need the LAS schedule, or other link settings."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field

from fbconfig.design.compiler.image import SegmentImage
from fbconfig.errors import NoAnswerError
from fbconfig.online.commissioning.link_masters import LinkMaster, read_link_master
from fbconfig.online.commissioning.link_setup import settings_to_keep
from fbconfig.online.download.las.sending import plan_las, runs_as_link_master
from fbconfig.online.download.model import Difference, LasStep, LinkSettingsStep
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.memory import reading
from fbconfig.online.live.session import Session
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.bus import INTERFACE_ADDRESS
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.las import LasSchedule

_log = logging.getLogger(__name__)


@dataclass
class LasPlan:
    steps: list[LasStep] = field(default_factory=list)
    link_settings: list[LinkSettingsStep] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    reaches_las: bool = True
    """False where the LAS may be one that cannot be given the schedule."""


def plan_masters(
    session: Session, image: SegmentImage, devices: Iterable[LiveDevice], las: LasSchedule | None
) -> LasPlan:
    """Plan the LAS schedule and link settings of every running link master: any may become the LAS."""
    with _interface(session) as (interface, closed):
        return _plan_masters(session, image, [*interface, *devices], las, closed)


@contextmanager
def _interface(session: Session) -> Iterator[tuple[list[LiveDevice], str]]:
    """Yield the interface if it stands on the live list, or else why its management VFD is closed to us."""
    found, closed = [], ""
    with ExitStack() as stack:
        try:
            if INTERFACE_ADDRESS in session.nodes():
                interface = session.device_at(INTERFACE_ADDRESS)
                stack.enter_context(reading([interface]))
                runs_as_link_master(interface)
                found.append(interface)
        except DeviceError as error:
            closed = error.words
        except (NoAnswerError, DecodeError) as error:
            _log.info("The interface is taken to have no management VFD: %s", error)
            closed = "it gives no usable answer"
        yield found, closed


def _plan_masters(
    session: Session, image: SegmentImage, candidates: list[LiveDevice], las: LasSchedule | None, closed: str
) -> LasPlan:
    plan = LasPlan()
    versioned = las.versioned() if las else None
    version, data = (versioned.version, versioned.pack()) if versioned else (0, b"")
    masters = []
    for device, is_master in zip(candidates, each(candidates, runs_as_link_master), strict=True):
        masters += [device] if is_master else []
        wanted = image.by_tag.get(device.tag)
        if wanted and wanted.device.link_master != is_master:
            classes = ["a link master" if flag else "a basic device" for flag in (not is_master, is_master)]
            plan.differences.append(Difference(f"{device.name} class", *classes))
            plan.notices.append(
                f"{device.name} runs as {classes[1]}, and the project makes it {classes[0]}. "
                "Run `fbconfig commission`, then download again."
            )
    states = [master for master in each(masters, read_link_master) if master]
    if states and session.segment:
        _add_link_settings(plan, session, session.segment, states)
        _add_primary(plan, session.segment.segment.network.primary, states)
    if las and closed and not any(master.primary for master in states):
        plan.reaches_las = False
        plan.notices.append(
            f"The interface at node 0x10 takes no LAS schedule: {closed}. While it is the LAS, no new wire "
            "between devices will run. Make a field device the primary link master and run `fbconfig "
            "commission`, or enter the table of `fbconfig las-table` in the interface's own tool."
        )
    elif las and not masters:
        plan.notices.append(
            "No link master can be given the LAS schedule, so no wire between devices will run."
        )
    plan.steps = [step for step in each(masters, lambda device: plan_las(device, version, data)) if step]
    plan.differences += (Difference(step.words.what, step.words.new, step.words.old) for step in plan.steps)
    return plan


def _add_link_settings(
    plan: LasPlan, session: Session, resolved: ResolvedSegment, masters: list[LinkMaster]
) -> None:
    wanted = settings_to_keep(session, resolved, masters)
    for master in masters:
        step = LinkSettingsStep(master, wanted)
        # The start of an empty range means nothing, so the words are compared.
        if step.words.old == step.words.new:
            continue
        plan.link_settings.append(step)
        plan.differences.append(Difference(step.words.what, step.words.new, step.words.old))


def _add_primary(plan: LasPlan, wanted: str, masters: list[LinkMaster]) -> None:
    held = [master.device.name for master in masters if master.primary]
    if any(master.device.tag == wanted for master in masters if wanted) and held != [wanted]:
        now = " and ".join(held) or "none"
        plan.differences.append(Difference("primary link master", wanted, now))
        plan.notices.append(
            f"The project makes {wanted} the primary link master, and now that is {now}. "
            "Run `fbconfig commission` after this download."
        )
