"""The rule for scales across a wire. A wire carries a bare number, so both ends must mean the same by it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from fbconfig.design.block_rules.settings import is_same_scale, is_unscaled
from fbconfig.design.block_rules.values import BlockValues
from fbconfig.library.values import units
from fbconfig.library.values.scale import Scale
from fbconfig.protocol.standard import Swap

B = TypeVar("B", bound=BlockValues)

_OUTPUT_SCALES = {
    "OUT": ("OUT_SCALE", "OUT_RANGE"),
    "OUT_1": ("OUT_1_RANGE", "Y_RANGE"),
    "OUT_2": ("OUT_2_RANGE",),
}
_INPUT_SCALES = {
    **{(kind, "IN"): "PV_SCALE" for kind in ("PID", "PD", "ML", "AR")},
    **{(kind, "CAS_IN"): "PV_SCALE" for kind in ("PID", "PD", "AO")},
    **{(kind, "TRK_VAL"): "TRK_SCALE" for kind in ("PID", "PD", "BG", "ML", "RA")},
    **{(kind, "FF_VAL"): "FF_SCALE" for kind in ("PID", "PD")},
    **{("CS", f"SEL_{number}"): "OUT_SCALE" for number in (1, 2, 3)},
    ("SC", "IN_1"): "X_RANGE",
}
_PASSED_ON = {"IS": tuple(f"IN_{number}" for number in range(1, 9)), "LL": ("IN",), "DT": ("IN",)}
"""Blocks whose output has the scale of these inputs."""


@dataclass(frozen=True)
class WireEnd(Generic[B]):
    block: B
    port: str


@dataclass(frozen=True)
class NamedScale(Generic[B]):
    """A scale, with the block and the parameter that hold it."""

    block: B
    name: str
    scale: Scale

    @property
    def is_set(self) -> bool:
        return self.block.sets(self.name)


@dataclass(frozen=True)
class ScaleMismatch(Generic[B]):
    sent: NamedScale[B]
    expected: NamedScale[B]

    @property
    def units_differ(self) -> bool:
        """Tell whether the units differ. If they do not, only the ranges do."""
        return self.sent.scale.unit != self.expected.scale.unit

    @property
    def has_real_units(self) -> bool:
        """Tell whether both have a unit other than %, which is often only one that nobody has set yet."""
        return not {self.sent.scale.unit, self.expected.scale.unit} & {0, units.PERCENT, units.NO_UNIT}


Feeder = Callable[[WireEnd[B]], WireEnd[B] | None]
"""It gives the output that is wired to an input, if there is one."""


def scale_mismatch(
    source: WireEnd[B], target: WireEnd[B], feeder: Feeder[B] | None = None
) -> ScaleMismatch[B] | None:
    """Compare the scale that an output sends with the one that an input expects.

    Return None if they agree, or if one of them is not known. A selector, a lead-lag and a dead time block
    pass on the scale of their input, which is known only with a `feeder`.
    """
    sent = sent_scale(source, feeder)
    expected = _expected_scale(target, feeder) if sent else None
    if sent and expected and not is_same_scale(sent.scale, expected.scale):
        return ScaleMismatch(sent, expected)
    return None


def sent_scale(output: WireEnd[B], feeder: Feeder[B] | None = None) -> NamedScale[B] | None:
    """Return the scale of the number that an output gives, if it is known."""
    visited = []
    while output.block.kind in _PASSED_ON and not output.block.sets("OUT_RANGE"):
        if feeder is None or output in visited or output.port not in _OUTPUT_SCALES:
            return None
        visited.append(output)
        inputs = (WireEnd(output.block, port) for port in _PASSED_ON[output.block.kind])
        if (source := next(filter(None, map(feeder, inputs)), None)) is None:
            return None
        output = source
    block = output.block
    if output.port not in _OUTPUT_SCALES:
        return None
    if is_unscaled(block):
        return _named(block, "XD_SCALE")
    if (block.kind, output.port) == ("SC", "OUT_2"):
        return _named(block, "X_RANGE" if block.get("SWAP_2") == Swap.ON else "Y_RANGE")
    return _named(block, *_OUTPUT_SCALES[output.port])


def _expected_scale(end: WireEnd[B], feeder: Feeder[B] | None) -> NamedScale[B] | None:
    block = end.block
    if end.port in _PASSED_ON.get(block.kind, ()):
        return sent_scale(WireEnd(block, "OUT"), feeder)
    if (block.kind, end.port) == ("SC", "IN_2"):
        return _named(block, "Y_RANGE" if block.get("SWAP_2") == Swap.ON else "X_RANGE")
    return _named(block, _INPUT_SCALES.get((block.kind, end.port), ""))


def _named(block: B, *names: str) -> NamedScale[B] | None:
    return next((NamedScale(block, name, scale) for name in names if (scale := block.scale(name))), None)
