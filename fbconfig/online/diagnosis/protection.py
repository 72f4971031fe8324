"""Applies the rules for protection that would silently do nothing to live blocks."""

from fbconfig.design.block_rules.fault_state import fault_state_gaps
from fbconfig.design.block_rules.protection import protection_gaps
from fbconfig.design.block_rules.wired import Gap, WiredBlock
from fbconfig.online.diagnosis.causes import Cause
from fbconfig.online.diagnosis.probe import Probe
from fbconfig.online.diagnosis.wires import Wires
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.structures import Quality

_UNWIRED = 2
"""The sub-statuses of Bad up to this one, Not connected, are those of an input that nothing feeds."""


def idle_protection(probe: Probe, wires: Wires) -> tuple[list[Cause], list[str]]:
    """Return the causes, and the notes, on protection that does nothing.

    They cover the block, and the fault state of each valve that it drives. For a resource block they cover
    the features that its output blocks need. No write is offered: turning protection on may move a valve.
    """
    block = _Live(probe, wires)
    gaps: list[Gap] = [] if probe.kind == "TB" else list(protection_gaps(block))
    if probe.kind == "RB":
        needs = (gap for output in block.outputs_beside() for gap in protection_gaps(output))
        gaps += (gap for gap in needs if gap.block.values is probe)
    gaps += (gap for slave in block.slaves() for gap in fault_state_gaps(slave))
    causes = [Cause(gap.where, gap.message, gap.way_out) for gap in gaps if not gap.is_doubtful]
    return causes, [gap.message for gap in gaps if gap.is_doubtful]


class _Live(WiredBlock):
    def __init__(self, probe: Probe, wires: Wires) -> None:
        super().__init__(probe.name, probe, probe.block.type, probe.device.type)
        self._probe, self._wires = probe, wires

    def is_fed(self, port: str) -> bool:
        """Where links cannot be read, the input's status tells."""
        if self._wires.trace(self._probe, port).is_wired:
            return True
        status = self._probe.status(port)
        return not self._wires.readable and (
            status.quality is not Quality.BAD or status.sub_status > _UNWIRED
        )

    def feeder(self, port: str) -> WiredBlock | None:
        source = self._wires.trace(self._probe, port).source
        return _Live(source, self._wires) if source else None

    @property
    def resource(self) -> WiredBlock:
        return _Live(self._probe.resource, self._wires)

    def outputs_beside(self) -> list[WiredBlock]:
        probe = self._probe
        outputs = (probe.other(block) for block in probe.device.blocks.values() if block.type.is_output)
        others = (each for each in outputs if each is not probe and each.target is not Mode.OOS)
        return [_Live(each, self._wires) for each in others if self._wires.is_scheduled(each)]

    def transducer_count(self) -> int:
        return len(self._probe.transducers)
