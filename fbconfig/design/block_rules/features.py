"""The rules for what a block needs of its device: the resource block's features, and a valve of its own."""

from collections.abc import Iterator

from fbconfig.design.block_rules.wired import Edit, Gap, WiredBlock
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.standard import Feature, IoOption, WriteLock

_SHED_TIMES = {Mode.RCas: "SHED_RCAS", Mode.ROut: "SHED_ROUT"}


def unselected(block: WiredBlock, feature: int, effect: str, is_doubtful: bool = False) -> Iterator[Gap]:
    """Yield a gap if the block's device has not selected this feature. `effect` begins its message."""
    resource = block.resource
    if resource is None or not resource.values.has("FEATURE_SEL") or resource.option("FEATURE_SEL", feature):
        return
    named, offered = resource.named("FEATURE_SEL", feature), resource.values.integer("FEATURES")
    if offered and not offered & feature:
        message = f"{effect}: its device does not have the feature {named}."
        way_out, edit = "Use another device, or do without it.", None
    elif not resource.values.knows("FEATURE_SEL"):
        message = (
            f"{effect}, unless its device has {named} selected. Neither its files nor the project say so."
        )
        way_out, edit = f"Set FEATURE_SEL of {resource.name}.", None
    else:
        message, way_out = f"{effect}: FEATURE_SEL of {resource.name} lacks {named}.", "Select that feature."
        edit = Edit(f"Select {named}", {"FEATURE_SEL": resource.values.integer("FEATURE_SEL") | feature})
    yield Gap("feature-off", resource, "FEATURE_SEL", message, way_out, edit, is_doubtful)


def feature_gaps(block: WiredBlock) -> Iterator[Gap]:
    """Yield the settings of a block that its resource block makes void, apart from the fault state."""
    if block.kind in ("AO", "DO") and (bits := block.chosen("IO_OPTS", IoOption.PV_FOR_BKCAL)):
        effect = f"{block.name} has {block.named('IO_OPTS', bits)}, but its PV is not the valve's position"
        yield from unselected(block, Feature.OUTPUT_READBACK, effect)
    is_locked = block.kind == "RB" and block.values.get("WRITE_LOCK") == WriteLock.LOCKED
    if is_locked and block.values.knows("FEATURE_SEL") and not block.option("FEATURE_SEL", Feature.HARD_LOCK):
        yield from unselected(block, Feature.SOFT_LOCK, f"WRITE_LOCK of {block.name} locks nothing")
    for mode, name in _SHED_TIMES.items():
        if block.option("MODE_BLK.TARGET", mode) and (resource := block.resource) and resource.is_zero(name):
            message = f"{block.name} may never leave {mode.name} when its host falls silent: {name} is 0."
            yield Gap("option-range", resource, name, message, "Set the time to wait, in 1/32 ms.")


def shared_valve(block: WiredBlock) -> Iterator[Gap]:
    """Yield the other output blocks that drive, or seem to drive, the same valve."""
    if not (block.type.is_output and (number := block.values.integer("CHANNEL"))):
        return
    for other in block.outputs_beside():
        both = f"{other.name} and {block.name} both drive"
        if block.kind == other.kind and number == other.values.integer("CHANNEL"):
            yield Gap("channel-shared", block, "CHANNEL", f"{both} channel {number}.", "Give each its own.")
        elif block.kind != other.kind and _is_one_transducer(block, other):
            message = f"{both} one transducer block. If that is one valve, it follows only one of them."
            yield Gap("valve-shared", block, "CHANNEL", message, "Run only the block that should move it.")


def _is_one_transducer(one: WiredBlock, other: WiredBlock) -> bool:
    channels = one.device_type.channels if one.device_type else {}
    first, second = (block.values.integer("CHANNEL") for block in (one, other))
    if not second or first == second:
        return bool(second)
    if (
        first in channels
        and second in channels
        and channels[first].transducer
        and channels[second].transducer
    ):
        return channels[first].transducer == channels[second].transducer
    return one.transducer_count() == 1
