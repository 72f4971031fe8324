"""The rules for what an output block does when its master fails."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fbconfig.design.block_rules.features import unselected
from fbconfig.design.block_rules.options import ACTED_ON
from fbconfig.design.block_rules.settings import is_outside
from fbconfig.design.block_rules.wired import Gap, WiredBlock
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.standard import Feature, IoOption, StatusOption

_INITIATES = StatusOption.IFS_IF_IN_BAD | StatusOption.IFS_IF_CAS_IN_BAD | StatusOption.IFS_IF_TRACK_BAD
_ON_FAULT = IoOption.FAULT_STATE_TO_VALUE | IoOption.MAN_ON_FAULT_STATE | IoOption.LATCH_FAULT_STATE
_CHANNELS = 8
"""Of a multiple output block."""


class _Output(NamedTuple):
    """The names and bits that make up the fault state of one output."""

    port: str
    value: str
    options: str
    to_value: int
    on_restart: int
    on_fault: int
    """Every bit that acts only in the fault state."""


def fault_state_gaps(block: WiredBlock) -> Iterator[Gap]:
    """Yield what keeps an output block from the fault state that it, or a block above it, is set up for."""
    if not (outputs := _outputs(block)):
        return
    options = outputs[0].options
    asking = next(filter(_initiates, block.masters()), None)
    if bits := block.chosen(options, sum(output.on_fault for output in outputs)):
        reason = f"{options} has {block.named(options, bits)}"
    elif asking:
        reason = f"{asking.name} has {asking.named('STATUS_OPTS', _initiates(asking))}"
    else:
        reason = "FSTATE_TIME is set" if block.is_changed("FSTATE_TIME") else ""
    if reason:
        never = f"Although {reason}, {block.name} never takes its fault state"
        is_doubtful = not (bits or asking or block.values.sets("FSTATE_TIME"))
        yield from unselected(block, Feature.FAULT_STATE, never, is_doubtful)
        seconds = block.values.number("FSTATE_TIME")
        if seconds < 0 or math.isinf(seconds):
            message = f"FSTATE_TIME of {block.name} is {seconds:g}, which is no time that can run out."
            yield Gap("option-range", block, "FSTATE_TIME", message, "Give it in seconds, from 0.")
    for output in outputs:
        yield from _fault_value(block, output, is_asked=asking is not None)
        yield from _trigger(block, output)


def _outputs(block: WiredBlock) -> list[_Output]:
    found = []
    if block.kind in ("AO", "DO"):
        end = "_D" if block.kind == "DO" else ""
        bits = (IoOption.FAULT_STATE_TO_VALUE, IoOption.FAULT_VALUE_ON_RESTART, _ON_FAULT)
        found.append(_Output(f"CAS_IN{end}", f"FSTATE_VAL{end}", "IO_OPTS", *bits))
    elif block.kind in ("MAO", "MDO"):
        port, value = ("IN_D", "FSTATE_VAL_D") if block.kind == "MDO" else ("IN_", "FSTATE_VAL")
        for n in range(1, _CHANNELS + 1):
            bit = 1 << n - 1
            found.append(_Output(f"{port}{n}", f"{value}{n}", "MO_OPTS", bit, bit << _CHANNELS, bit))
    return [output for output in found if all(map(block.values.has, output[:3]))]


def _initiates(master: WiredBlock) -> int:
    return master.option("STATUS_OPTS", _INITIATES & ACTED_ON["STATUS_OPTS"].get(master.kind, 0))


def _fault_value(block: WiredBlock, output: _Output, is_asked: bool) -> Iterator[Gap]:
    values, name = block.values, output.value
    value = values.number(name)
    if block.option(output.options, output.to_value | output.on_restart):
        if (scale := values.scale("PV_SCALE")) and is_outside(value, scale):
            message = f"{name} of {block.name} is {value:g}, more than 10% outside its PV_SCALE of {scale}."
            yield Gap("option-range", block, name, message, "Give it in the unit of the setpoint.")
        return
    # A value and a time of 0 are also what is recommended for a valve that should stay where it is.
    is_usual = values.sets("FSTATE_TIME") and block.is_zero("FSTATE_TIME") and not is_asked
    is_meant = block.is_changed(name) or (values.sets(name) and not is_usual)
    is_prepared = output.options == "IO_OPTS" and (is_asked or block.is_changed("FSTATE_TIME"))
    if is_meant or is_prepared:
        option = block.named(output.options, output.to_value)
        message = (
            f"In its fault state {block.name} freezes, and does not go to its {name} of {value:g}: "
            f"{output.options} lacks {option}."
        )
        way_out = "Set that option, unless the output should stay where it is."
        yield Gap("option-off", block, name, message, way_out, is_doubtful=not is_meant)


def _trigger(block: WiredBlock, output: _Output) -> Iterator[Gap]:
    bits = block.chosen(output.options, output.on_fault)
    if bits and not block.is_fed(output.port) and not block.option("MODE_BLK.PERMITTED", Mode.RCas):
        message = (
            f"{output.options} of {block.name} has {block.named(output.options, bits)}, but {output.port} is "
            "not wired, so no failure starts the fault state."
        )
        yield Gap("option-idle", block, output.options, message, f"Wire {output.port}, or clear the option.")
