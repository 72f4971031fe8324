"""The record that a piece of work leaves in the project, for the client's report."""

from collections.abc import Mapping

from fbconfig.library.values.plain import Plain
from fbconfig.online.live import audit
from fbconfig.online.live.block import LiveBlock
from fbconfig.project.model import WorkRecord


def work_record(
    kind: str, block: LiveBlock, tag: str, who: str, result: str, details: Mapping[str, Plain]
) -> WorkRecord:
    """Make a record. It says so if the work was only a rehearsal on the simulator."""
    device = block.device
    model = f"{device.type.title} ({device.make})" if device.type else str(device.make)
    facts = {**details, "device": device.name, "device id": device.device_id, "device type": model}
    if device.bus.simulated:
        facts["bus"] = "the simulator, not a real device"
    return WorkRecord(kind, tag, audit.now(), who or audit.who(), result, facts)


def found_and_left(name: str, found: Plain, left: Plain) -> dict[str, Plain]:
    """Return a row of the table `values`, which a record's details have whatever the work was."""
    return {"name": name, "as found": found, "as left": left}


def rounded(value: float) -> float:
    return float(f"{round(value, 6):.6g}") + 0.0
