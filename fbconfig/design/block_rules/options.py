"""Which option bits each kind of block acts on. The standard gives all kinds the same lists."""

from collections.abc import Iterator

from fbconfig.design.block_rules.wired import Edit, Gap, WiredBlock
from fbconfig.protocol.standard import ControlOption as Control
from fbconfig.protocol.standard import IoOption as Io
from fbconfig.protocol.standard import StatusOption as OnStatus

_IO_OF_OUTPUTS = (
    Io.SP_TRACKS_IN_MAN
    | Io.SP_TRACKS_IN_LO
    | Io.SP_TRACKS_RETAINED
    | Io.FAULT_STATE_TO_VALUE
    | Io.FAULT_VALUE_ON_RESTART
    | Io.MAN_ON_FAULT_STATE
    | Io.PV_FOR_BKCAL
    | Io.LATCH_FAULT_STATE
)
_OF_SENSORS = OnStatus.PROPAGATE_FORWARD | OnStatus.UNCERTAIN_IN_MAN
_OF_LIMITS = OnStatus.UNCERTAIN_IF_LIMITED | OnStatus.BAD_IF_LIMITED
_OF_IN = OnStatus.IFS_IF_IN_BAD | OnStatus.MAN_IF_IN_BAD | OnStatus.USE_UNCERTAIN
_OF_CAS_IN = OnStatus.IFS_IF_CAS_IN_BAD | OnStatus.NEXT_MODE_IF_CAS_IN_BAD | OnStatus.USE_UNCERTAIN
_OF_TRK_IN_D = OnStatus.MAN_IF_TRACK_BAD | OnStatus.IFS_IF_TRACK_BAD
_OF_OUT = Control.TRACK_IF_BAD | Control.TRACK_ENABLE | Control.TRACK_IN_MAN | Control.NO_OUT_LIMITS_IN_MAN
_OF_SP = Control.SP_TRACKS_RETAINED | Control.SP_LIMITS_IN_CASCADE
_OF_PV = Control.SP_TRACKS_IN_MAN | Control.SP_TRACKS_IN_LO | Control.PV_FOR_BKCAL
_OF_IN_1 = Control.ADJUSTABLE_BIAS | Control.BKCAL_WITH_IN_1
_OF_PID = (
    _OF_OUT | _OF_SP | _OF_PV | Control.BYPASS_ENABLE | Control.SP_TRACKS_IN_ROUT | Control.DIRECT_ACTING
)

ACTED_ON = {
    "IO_OPTS": {
        **dict.fromkeys(("AI", "TOT"), Io.LOW_CUTOFF | Io.UNITS_CONVERSION),
        "DI": Io.INVERT,
        "AO": _IO_OF_OUTPUTS | Io.INCREASE_TO_CLOSE | Io.UNITS_CONVERSION,
        "DO": _IO_OF_OUTPUTS | Io.INVERT,
    },
    "STATUS_OPTS": {
        "AI": _OF_SENSORS | _OF_LIMITS,
        "TOT": _OF_SENSORS | _OF_LIMITS | OnStatus.USE_UNCERTAIN,
        "DI": _OF_SENSORS,
        **dict.fromkeys(("AO", "DO"), OnStatus.PROPAGATE_BACKWARD | OnStatus.NEXT_MODE_IF_CAS_IN_BAD),
        **dict.fromkeys(("PID", "PD", "RA", "BG"), _OF_IN | _OF_CAS_IN | _OF_TRK_IN_D),
        "ML": _OF_IN | _OF_TRK_IN_D,
        "CS": _OF_IN | _OF_CAS_IN,
        "OS": _OF_CAS_IN,
        **dict.fromkeys(("IS", "IT", "LL", "DT", "AAL", "TMR", "SPG"), _OF_SENSORS | OnStatus.USE_UNCERTAIN),
    },
    "CONTROL_OPTS": {
        "PID": _OF_PID,
        "PD": _OF_PID | Control.ADJUSTABLE_BIAS,
        "RA": _OF_OUT | _OF_SP | _OF_PV | _OF_IN_1,
        "BG": _OF_OUT | _OF_SP | _OF_IN_1,
        "ML": _OF_OUT,
    },
}
"""By parameter and kind. A kind that is not listed is not judged, and one in doubt is given the bit."""
_DEFINED_BITS = {"INTEG_OPTS": 9, "INPUT_OPTS": 8, "INVERT_OPTS": 6}
"""The lists that only one kind has, and their lengths."""
_MEANT = {("AO", Io.INVERT): Io.INCREASE_TO_CLOSE, ("DO", Io.INCREASE_TO_CLOSE): Io.INVERT}
"""The bit of IO_OPTS that does in this kind what another was set for."""


def foreign_options(block: WiredBlock) -> Iterator[Gap]:
    """Yield each option that is on, although this kind of block does not act on it."""
    for name, by_kind in ACTED_ON.items():
        for bit in _bits(block.chosen(name, ~by_kind.get(block.kind, -1))):
            if kinds := [kind for kind, bits in by_kind.items() if bits & bit]:
                yield _foreign(block, name, bit, kinds)
            else:
                yield from _undefined(block, name, bit)
    for name, count in _DEFINED_BITS.items():
        for bit in _bits(block.chosen(name, -1 << count)):
            yield from _undefined(block, name, bit)


def _bits(mask: int) -> Iterator[int]:
    return (1 << number for number in range(mask.bit_length()) if mask >> number & 1)


def _foreign(block: WiredBlock, name: str, bit: int, kinds: list[str]) -> Gap:
    message = (
        f"{block.named(name, bit)} in {name} does nothing in {block.name}: it is an option of "
        f"{', '.join(kinds)} blocks, not of {block.kind} blocks."
    )
    way_out = "Set it in the block that it is meant for, and clear it here."
    if name == "IO_OPTS" and (meant := _MEANT.get((block.kind, bit))):
        way_out = f"Clear it. To turn the output round, set {block.named(name, meant)}."
    return Gap("option-foreign", block, name, message, way_out)


def _undefined(block: WiredBlock, name: str, bit: int) -> Iterator[Gap]:
    """A vendor may give a reserved bit a meaning, and then names it."""
    number = bit.bit_length() - 1
    if block.named(name, bit) == f'"Bit {number}"':
        message = f"Bit {number} of {name} is on in {block.name}, but has no meaning that its files give."
        edit = Edit(f"Clear bit {number}", {name: block.option(name, ~bit)})
        yield Gap("option-foreign", block, name, message, "Clear it.", edit)
