"""The rules for inputs and settings that work only in pairs: a wire with its option, a value with its bit."""

from collections.abc import Iterator

from fbconfig.design.block_rules.options import ACTED_ON
from fbconfig.design.block_rules.settings import has_span, is_outside, is_unscaled
from fbconfig.design.block_rules.wired import Gap, WiredBlock
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.standard import ControlOption, IntegratorOption, IoOption, StatusOption

_WATCHES_TRACKING = StatusOption.MAN_IF_TRACK_BAD | StatusOption.IFS_IF_TRACK_BAD
_INPUT_OF_OPTION = {
    "CONTROL_OPTS": {ControlOption.TRACK_ENABLE: "TRK_IN_D"},
    "STATUS_OPTS": {
        StatusOption.IFS_IF_IN_BAD | StatusOption.MAN_IF_IN_BAD: "IN",
        StatusOption.IFS_IF_CAS_IN_BAD: "CAS_IN",
        _WATCHES_TRACKING: "TRK_IN_D",
    },
    "INTEG_OPTS": {IntegratorOption.ACCUMULATE_1: "IN_1", IntegratorOption.ACCUMULATE_2: "IN_2"},
    "INPUT_OPTS": {0b1: "IN", 0b10: "IN_LO", **{0b11 << 2 * n: f"IN_{n}" for n in (1, 2, 3)}},
    "INVERT_OPTS": {1 << n - 1: f"IN_D{n}" for n in (1, 2, 3, 4)},
}
"""The input on which each option acts."""
_FACTORS = {
    **dict.fromkeys(("PID", "PD"), (("FF_VAL", "FF_GAIN"),)),
    **dict.fromkeys(("BG", "RA"), (("IN_1", "GAIN"),)),
    "AR": tuple((f"IN_{n}", f"GAIN_IN_{n}") for n in (1, 2, 3)),
    "IT": (("IN_2", "UNIT_CONV"),),
}
"""Inputs, each with the setting by which it is multiplied."""
_SWITCHES = {
    "IS": tuple((f"DISABLE_{n}", f"IN_{n}") for n in range(1, 9)),
    "IT": (("REV_FLOW1", "IN_1"), ("REV_FLOW2", "IN_2")),
}
"""Discrete inputs, each with the input on which it acts."""
_SHEDS_TO_MAN = {
    "STATUS_OPTS": StatusOption.MAN_IF_IN_BAD | StatusOption.MAN_IF_TRACK_BAD,
    "IO_OPTS": IoOption.MAN_ON_FAULT_STATE,
}
_WITHOUT_IN_3 = (1, 4, 9)
"""Values of ARITH_TYPE: linear flow compensation, BTU flow and tank level."""
_AUTOMATIC_RESETS, _PERIODIC = (1, 3), 5
"""Values of INTEG_TYPE."""


def input_gaps(block: WiredBlock) -> Iterator[Gap]:
    """Yield the options that lack their input, and the wires and values that lack their option."""
    yield from _unwired_options(block)
    yield from _ignored_inputs(block)
    yield from _barred_from_man(block)
    if block.values.has("TRK_IN_D") and block.values.has("CONTROL_OPTS"):
        yield from _tracking(block)
    if block.values.has("FF_VAL"):
        yield from _feedforward(block)
    if block.values.has("LOW_CUT") and block.values.has("IO_OPTS"):
        yield from _low_cutoff(block)
    if block.kind == "IT" and block.values.has("INTEG_OPTS"):
        yield from _integrator(block)


def _unwired_options(block: WiredBlock) -> Iterator[Gap]:
    for name, ports in _INPUT_OF_OPTION.items():
        acted_on = ACTED_ON.get(name, {}).get(block.kind, -1)
        for mask, port in ports.items():
            bits = block.chosen(name, mask & acted_on)
            if bits and block.values.has(port) and not block.is_supplied(port):
                message = f"{name} of {block.name} has {block.named(name, bits)}, but {port} is not wired."
                yield Gap("option-idle", block, name, message, f"Wire {port}, or clear the option.")


def _ignored_inputs(block: WiredBlock) -> Iterator[Gap]:
    for port, factor in _FACTORS.get(block.kind, ()):
        if block.is_zero(factor) and block.is_wired(port):
            message = f"{port} of {block.name} is wired, but has no effect while {factor} is 0."
            yield Gap("input-ignored", block, port, message, f"Set {factor}, or remove the wire.")
    for switch, port in _SWITCHES.get(block.kind, ()):
        if block.is_wired(switch) and not block.is_supplied(port):
            message = f"{switch} of {block.name} is wired, but {port}, on which it acts, is not."
            yield Gap("input-ignored", block, switch, message, "Move the wire to the input that is in use.")
    if block.kind == "AR" and block.values.get("ARITH_TYPE") in _WITHOUT_IN_3 and block.is_wired("IN_3"):
        message = f"IN_3 of {block.name} is wired, but its ARITH_TYPE uses only IN_1 and IN_2."
        yield Gap("input-ignored", block, "IN_3", message, "Choose another type, or remove the wire.")
    if block.is_zero("RANGE_HI") and block.is_wired("IN_LO") and block.is_wired("IN"):
        message = f"IN_LO of {block.name} is wired, but counts only below RANGE_HI, which is 0."
        yield Gap("input-ignored", block, "IN_LO", message, "Set RANGE_LO and RANGE_HI.")


def _barred_from_man(block: WiredBlock) -> Iterator[Gap]:
    permitted = block.values.integer("MODE_BLK.PERMITTED")
    for name, mask in _SHEDS_TO_MAN.items() if permitted and not permitted & Mode.Man else ():
        if bits := block.chosen(name, mask & ACTED_ON[name].get(block.kind, 0)):
            message = f"{name} of {block.name} has {block.named(name, bits)}, but Man is not permitted."
            yield Gap("option-idle", block, name, message, "Add Man to its permitted modes.")


def _tracking(block: WiredBlock) -> Iterator[Gap]:
    enable = block.named("CONTROL_OPTS", ControlOption.TRACK_ENABLE)
    if not block.option("CONTROL_OPTS", ControlOption.TRACK_ENABLE):
        lacks = f"but it never tracks: CONTROL_OPTS lacks {enable}"
        if port := next(filter(block.is_wired, ("TRK_IN_D", "TRK_VAL")), None):
            message = f"{port} of {block.name} is wired, {lacks}."
            yield Gap("input-ignored", block, port, message, "Set that option, or remove the wire.")
        elif bits := block.chosen("CONTROL_OPTS", ControlOption.TRACK_IN_MAN | ControlOption.TRACK_IF_BAD):
            message = f"{block.name} has {block.named('CONTROL_OPTS', bits)}, {lacks}."
            way_out = "Set that option and wire TRK_IN_D, or clear the other."
            yield Gap("option-idle", block, "CONTROL_OPTS", message, way_out)
    elif block.values.has("TRK_VAL") and block.is_supplied("TRK_IN_D"):
        if block.is_supplied("TRK_VAL"):
            yield from _scaled_input(block, "TRK_VAL", "TRK_SCALE")
        else:
            message = f"{block.name} has {enable}, but nothing to track: TRK_VAL has no wire and is Bad."
            yield Gap(
                "option-idle", block, "TRK_VAL", message, "Wire it, or give it a value and a good status."
            )


def _feedforward(block: WiredBlock) -> Iterator[Gap]:
    if not block.is_changed("FF_GAIN"):
        return
    if block.is_supplied("FF_VAL"):
        yield from _scaled_input(block, "FF_VAL", "FF_SCALE")
    else:
        message = f"FF_GAIN of {block.name} is {block.values.number('FF_GAIN'):g}, but FF_VAL is not wired."
        yield Gap("option-idle", block, "FF_GAIN", message, "Wire FF_VAL, or set the gain to 0.")


def _scaled_input(block: WiredBlock, port: str, scale_name: str) -> Iterator[Gap]:
    if (scale := block.values.scale(scale_name)) is None:
        return
    if not has_span(scale):
        message = f"{block.name} cannot use {port}: {scale_name} has no span."
        yield Gap("option-range", block, scale_name, message, f"Set it to the range of {port}.")
    elif not block.is_fed(port) and is_outside(value := block.values.number(f"{port}.VALUE"), scale):
        message = f"{port} of {block.name} is {value:g}, more than 10% outside its {scale_name} of {scale}."
        yield Gap("option-range", block, port, message, "Move it in, or correct the scale.")


def _low_cutoff(block: WiredBlock) -> Iterator[Gap]:
    if not block.is_changed("LOW_CUT"):
        return
    cut = block.values.number("LOW_CUT")
    scale = block.values.scale("XD_SCALE" if is_unscaled(block.values) else "OUT_SCALE")
    if not block.option("IO_OPTS", IoOption.LOW_CUTOFF):
        option = block.named("IO_OPTS", IoOption.LOW_CUTOFF)
        message = f"LOW_CUT of {block.name} is {cut:g}, but nothing is cut off: IO_OPTS lacks {option}."
        yield Gap("option-off", block, "LOW_CUT", message, "Set that option, or set LOW_CUT to 0.")
    elif scale and has_span(scale) and cut >= scale.ends[1]:
        message = f"LOW_CUT of {block.name} is {cut:g}, so its whole range of {scale} reads 0."
        yield Gap("option-range", block, "LOW_CUT", message, "Give it in the unit of the output.")


def _integrator(block: WiredBlock) -> Iterator[Gap]:
    for number, bit in ((1, IntegratorOption.ACCUMULATE_1), (2, IntegratorOption.ACCUMULATE_2)):
        pulse = f"PULSE_VAL{number}"
        if block.option("INTEG_OPTS", bit) and block.is_zero(pulse) and block.is_wired(f"IN_{number}"):
            message = f"{block.name} counts pulses on IN_{number}, but each adds nothing: {pulse} is 0."
            yield Gap("option-idle", block, pulse, message, "Set it to the amount of one pulse.")
    kind = block.values.integer("INTEG_TYPE")
    if (
        kind
        and kind not in _AUTOMATIC_RESETS
        and (bits := block.chosen("INTEG_OPTS", IntegratorOption.CARRY))
    ):
        option = block.named("INTEG_OPTS", bits)
        message = f"{option} does nothing in {block.name}: its INTEG_TYPE does not reset at TOTAL_SP."
        yield Gap(
            "option-idle", block, "INTEG_OPTS", message, "Choose an automatic type, or clear the option."
        )
    if block.is_wired("RESET_CONFIRM") and not block.option("INTEG_OPTS", IntegratorOption.CONFIRM_RESET):
        option = block.named("INTEG_OPTS", IntegratorOption.CONFIRM_RESET)
        message = f"RESET_CONFIRM of {block.name} is wired, but INTEG_OPTS lacks {option}."
        yield Gap("input-ignored", block, "RESET_CONFIRM", message, "Set that option, or remove the wire.")
    if kind == _PERIODIC and block.is_wired("RESET_IN"):
        message = f"RESET_IN of {block.name} is wired, but its INTEG_TYPE resets by the clock alone."
        yield Gap("input-ignored", block, "RESET_IN", message, "Choose a type that also resets on demand.")
