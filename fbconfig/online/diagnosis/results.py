"""What is wrong with a running block's result that is its own doing."""

from collections.abc import Iterator

from fbconfig.design.block_rules.settings import is_outside
from fbconfig.online.diagnosis.causes import Cause, consequence
from fbconfig.online.diagnosis.probe import Probe
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.standard import BlockError, IntegratorOption, Simulation, StatusOption
from fbconfig.protocol.structures import Status

_AUTOMATIC_RESETS, _COUNTING_DOWN = (1, 3), (3, 4)
_LIMITED = (1, 2)


def simulation(probe: Probe) -> Cause | None:
    record = probe.first("SIMULATE", "SIMULATE_D")
    if not record or probe.integer(f"{record}.ENABLE_DISABLE") != Simulation.ON:
        return None
    path, status = f"{record}.ENABLE_DISABLE", Status.of(probe.integer(f"{record}.SIMULATE_STATUS"))
    message = (
        f"{probe.name} is simulating: it takes {probe.text(f'{record}.SIMULATE_VALUE')} "
        f"with the status {status} in place of the transducer's value."
    )
    return Cause(probe.at(path), message, "Disable the simulation.", probe.remedy(path, Simulation.OFF.value))


def own_causes(probe: Probe) -> Iterator[Cause]:
    if probe.has_error(BlockError.READBACK) and (readback := probe.first("READBACK", "READBACK_D")):
        message = (
            f"The valve does not follow {probe.name}: its output is {probe.text(f'{probe.output}.VALUE')}, "
            f"its readback {probe.text(f'{readback}.VALUE')}."
        )
        yield Cause(probe.at(readback), message, "Check the air supply, the actuator and the linkage.")
    if probe.integer("FSTATE_STATUS"):
        yield consequence(probe.at("FSTATE_STATUS"), f"{probe.name} reports: {probe.text('FSTATE_STATUS')}.")
    if probe.kind == "IT":
        yield from _total(probe)
    if probe.output and not probe.status(probe.output).is_good:
        yield from _lowered_status(probe)


def _lowered_status(probe: Probe) -> Iterator[Cause]:
    status = probe.status(probe.output)
    if probe.actual is Mode.Man and probe.option("STATUS_OPTS", StatusOption.UNCERTAIN_IN_MAN):
        message = f"{probe.name} is in Man, where STATUS_OPTS makes its output uncertain."
        remedy = probe.remedy("MODE_BLK.TARGET", int(Mode.Auto))
        yield Cause(probe.at("MODE_BLK.TARGET"), message, "Put it in Auto.", remedy)
    elif probe.kind == "AI" and probe.status("FIELD_VAL").is_good:
        if (scale := probe.scale("OUT_SCALE")) and is_outside(probe.number("OUT.VALUE"), scale, margin=0):
            message = f"OUT is {probe.text('OUT.VALUE')}, outside OUT_SCALE, {scale}."
            yield Cause(probe.at("OUT_SCALE"), message, "Bring the process into range, or widen the range.")
        elif status.limit in _LIMITED and probe.option(
            "STATUS_OPTS", StatusOption.UNCERTAIN_IF_LIMITED | StatusOption.BAD_IF_LIMITED
        ):
            message = (
                f"The measurement is at a limit, and STATUS_OPTS makes that {status.quality.name.lower()}."
            )
            yield Cause(probe.at("STATUS_OPTS"), message, "Bring the process into the sensor's range.")
    elif probe.kind == "IT":
        share = probe.number("PCT_INCL")
        message = f"Only {share:.4g}% of the total came from good input, less than GOOD_LIM."
        yield Cause(probe.at("PCT_INCL"), message, "Mend the input, then reset the total with OP_CMD_INT.")


def _total(probe: Probe) -> Iterator[Cause]:
    kind = probe.integer("INTEG_TYPE")
    if kind in _AUTOMATIC_RESETS and probe.number("TOTAL_SP") <= 0:
        message = f'TOTAL_SP is {probe.text("TOTAL_SP")}, but "{probe.text("INTEG_TYPE")}" resets at it.'
        yield Cause(probe.at("TOTAL_SP"), message, "Set TOTAL_SP to the size of a batch.")
    forward = probe.option("INTEG_OPTS", IntegratorOption.FLOW_FORWARD)
    reverse = probe.option("INTEG_OPTS", IntegratorOption.FLOW_REVERSE)
    flow = sum(
        probe.number(f"IN_{number}.VALUE") * (-1 if probe.integer(f"REV_FLOW{number}.VALUE") else 1) * factor
        for number, factor in ((1, 1), (2, probe.number("UNIT_CONV")))
        if not probe.is_bad(f"IN_{number}")
    )
    fix = "Check REV_FLOW1 and REV_FLOW2, and the flow directions in INTEG_OPTS."
    if forward != reverse and (flow < 0 if forward else flow > 0):
        counted, actual = ("forward", "reverse") if forward else ("reverse", "forward")
        message = f"The net flow is {actual}, but INTEG_OPTS counts only {counted} flow."
        yield Cause(probe.at("INTEG_OPTS"), message, fix)
    elif not reverse and flow < 0 and probe.number("OUT.VALUE") < 0 and kind not in _COUNTING_DOWN:
        yield Cause(
            probe.at("REV_FLOW1"), "The total is negative, because the net flow counts as reverse.", fix
        )


def selection(probe: Probe, good: int) -> Cause | None:
    """Say why an input selector with this many usable inputs has no good output."""
    if chosen := probe.integer("OP_SELECT.VALUE"):
        name = f"IN_{chosen}"
        message = f"OP_SELECT picks {name}, which is {probe.status(name) if probe.has(name) else 'no input'}."
        remedy = probe.remedy("OP_SELECT.VALUE", 0)
        return Cause(probe.at("OP_SELECT"), message, "Pick another input, or none.", remedy)
    if 0 < good < (least := probe.integer("MIN_GOOD")):
        message = f"MIN_GOOD is {least}, but the number of good inputs in use is {good}."
        return Cause(probe.at("MIN_GOOD"), message, "Mend an input, or lower MIN_GOOD.")
    if not good:
        fix = "Wire at least one good input, and leave its DISABLE off."
        return Cause(probe.at("IN_1"), f"{probe.name} has no input that is both good and enabled.", fix)
    return None
