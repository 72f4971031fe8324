"""What the guided procedures share. Each is planned, which checks and writes nothing, and then performed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from fbconfig.errors import FbconfigError, InputError, RefusedError
from fbconfig.library.values.plain import Plain
from fbconfig.online.change.executor import power_notices
from fbconfig.online.change.writes import plan_located
from fbconfig.online.live import audit
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice, patiently
from fbconfig.online.live.modes import with_message
from fbconfig.online.live.session import Located, Session
from fbconfig.progress import Progress
from fbconfig.project import edits
from fbconfig.project.model import Project, Segment, WorkRecord
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.standard import (
    WriteLock,
)

SegmentEdit = Callable[[Segment], Segment]


@dataclass(frozen=True)
class Result:
    text: str
    passed: bool = True
    rows: Sequence[Mapping[str, Plain]] = ()
    """What was measured, as a table."""
    record: WorkRecord | None = None
    edit: SegmentEdit | None = None
    """Makes the project agree with the device, so that the next download does not undo the work."""

    def kept_in(self, project: Project, segment: str) -> Project:
        if self.edit and segment:
            project = edits.with_segment(project, self.edit(edits.find_segment(project, segment)))
        return edits.add_record(project, self.record) if self.record else project


@dataclass(frozen=True)
class Procedure:
    title: str
    steps: Sequence[str]
    """What will happen, in order."""
    perform: Callable[[Progress], Result]
    """Puts every mode back, also when it is cancelled or fails."""
    warnings: Sequence[str] = ()


def find_device(session: Session, name: str) -> LiveDevice:
    """By its tag, or by that of one of its blocks."""
    is_block = not any(device.tag == name for device in session.devices())
    if is_block and any(block.name == name for block in session.blocks()):
        return session.block(name).device
    return session.device(name)


def find_block(session: Session, name: str, kinds: Sequence[str], purpose: str) -> LiveBlock:
    block = session.block(name)
    if block.type.kind not in kinds:
        raise InputError(
            f"{purpose} needs a block of kind {' or '.join(kinds)}. {name} is of kind {block.type.kind}."
        )
    return block


def find_transducer(session: Session, name: str, parameter: str, purpose: str) -> LiveBlock:
    """The transducer block with this parameter, of the device that a device's or block's tag names."""
    device = find_device(session, name)
    found = [b for b in device.blocks.values() if b.type.kind == "TB" and parameter in b.type.by_name]
    found = [block for block in found if block.name == name] or found
    if len(found) > 1:
        raise InputError(f"{device.name} has several sensors. Name {' or '.join(b.name for b in found)}.")
    if not found:
        unknown = any(len(b.type.parameters) < b.type.object_count - 1 for b in device.blocks.values())
        hint = " Not all its parameters are known: add the vendor's DD to the library." if unknown else ""
        raise RefusedError(f"{device.name} has no {parameter}, which {purpose} needs.{hint}")
    return found[0]


def require_unlocked(device: LiveDevice) -> None:
    device.bus.require(Capability.WRITE)
    if device.blocks["RB"].read("WRITE_LOCK") == WriteLock.LOCKED:
        raise RefusedError(f"{device.name} is write-locked. Take its write lock off first.")


def checked(block: LiveBlock, settings: Mapping[str, Plain]) -> dict[str, Value]:
    """As protocol values, once type, access and limits have been checked as for any write."""
    return {
        path: plan_located(Located(block, *block.find(path)), plain).new for path, plain in settings.items()
    }


def put_back(block: LiveBlock, path: str, value: Value, left: str) -> None:
    """It is repeated when no answer comes. `left` says what it means if it fails all the same."""
    try:
        patiently(lambda: block.write(path, value))
    except FbconfigError as error:
        raise with_message(error, f"{error} {left}: see {block.name}.{path}.") from None


def work_record(
    kind: str, block: LiveBlock, tag: str, who: str, result: str, details: Mapping[str, Plain]
) -> WorkRecord:
    """Says so if it was only a rehearsal, because the client's report shows it."""
    device = block.device
    facts = {**details, "device id": device.device_id}
    if device.bus.simulated:
        facts["bus"] = "the simulator, not a real device"
    return WorkRecord(kind, tag, audit.now(), who or audit.who(), result, facts)


def closing_words(block: LiveBlock) -> str:
    return "".join(f" {notice}" for notice in power_notices([block.device.device_id]))


def rounded(value: float) -> float:
    return float(f"{round(value, 6):.6g}") + 0.0


def wait(block: LiveBlock, seconds: float, progress: Progress) -> None:
    """On the bus's clock, and open to cancelling."""

    def never() -> bool:
        progress.check()
        return False

    block.device.bus.wait_until(never, seconds)
