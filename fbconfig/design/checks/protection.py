"""Applies the rules for protection that would silently do nothing to a project's blocks."""

from collections.abc import Iterator

from fbconfig.design.block_rules.protection import protection_gaps
from fbconfig.design.block_rules.wired import Gap, WiredBlock
from fbconfig.design.checks.context import CheckedBlock, Context
from fbconfig.design.findings import Finding, Severity


def protection_findings(context: Context) -> Iterator[Finding]:
    for block in context.configured:
        if block.in_loop or block.kind == "RB":
            gaps = protection_gaps(_Planned(context, block))
            yield from (_finding(gap) for gap in gaps if not gap.is_doubtful)


def _finding(gap: Gap) -> Finding:
    block = gap.block.values
    assert isinstance(block, CheckedBlock)
    fix = block.setting_fix(gap.edit.label, **gap.edit.values) if gap.edit else None
    severity = Severity.ERROR if gap.code == "channel-shared" else Severity.WARNING
    return Finding(severity, gap.code, gap.where, f"{gap.message} {gap.way_out}", fix=fix)


class _Planned(WiredBlock):
    def __init__(self, context: Context, block: CheckedBlock) -> None:
        super().__init__(block.name, block, block.block.type, block.block.device_type)
        self._context, self._block = context, block

    def is_fed(self, port: str) -> bool:
        return self._block.is_fed(port)

    def feeder(self, port: str) -> WiredBlock | None:
        source = self._block.source(port)
        return self._wrap(self._context.blocks.get(source.block) if source else None)

    @property
    def resource(self) -> WiredBlock | None:
        return self._wrap(self._context.beside(self._block, "RB"))

    def outputs_beside(self) -> list[WiredBlock]:
        """Only those before it, so that a pair has one finding."""
        running, device = self._context.running, self._block.block.device
        earlier = running[: running.index(self._block)]
        outputs = (each for each in earlier if each.block.device is device and each.block.type.is_output)
        return [_Planned(self._context, each) for each in outputs]

    def transducer_count(self) -> int:
        return sum(block.kind == "TB" for block in self._block.block.device_type.blocks)

    def _wrap(self, block: CheckedBlock | None) -> WiredBlock | None:
        return _Planned(self._context, block) if block else None
