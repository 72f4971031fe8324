"""Which link masters need the LAS schedule."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from fbconfig.design.compiler.image import SegmentImage
from fbconfig.online.download.las import plan_las, runs_as_link_master
from fbconfig.online.download.model import Difference, LasStep
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice, patiently
from fbconfig.online.live.session import Session
from fbconfig.protocol.bus import INTERFACE_ADDRESS
from fbconfig.protocol.las import LasSchedule


@dataclass
class LasPlan:
    steps: list[LasStep] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def interface_of(session: Session) -> list[LiveDevice]:
    """Return the interface, if it stands on the live list as a link master."""
    on_list = INTERFACE_ADDRESS in patiently(session.bus.live_list)
    return [session.device_at(INTERFACE_ADDRESS)] if on_list else []


def plan_masters(
    session: Session, image: SegmentImage, devices: Iterable[LiveDevice], las: LasSchedule | None
) -> LasPlan:
    """Plan the LAS schedule for every device that runs as a link master: any of them may become the LAS."""
    plan, candidates = LasPlan(), [*interface_of(session), *devices]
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
    if las and not masters:
        plan.notices.append(
            "No link master can be given the LAS schedule, so no wire between devices will run."
        )
    plan.steps = [step for step in each(masters, lambda device: plan_las(device, version, data)) if step]
    plan.differences += (Difference(step.words.what, step.words.new, step.words.old) for step in plan.steps)
    return plan
