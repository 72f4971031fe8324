"""What the design rules say of a segment's wiring."""

from collections.abc import Iterator

from fbconfig.design.findings import Finding, QuickFix, error, segment_fix, warning
from fbconfig.design.power.budget import PowerBudget, power_budget
from fbconfig.design.power.edits import remove_cable
from fbconfig.design.power.network import SUPPLY, CableTree
from fbconfig.design.power.safety import safety_findings
from fbconfig.design.rules import CABLE_TYPES, Rules
from fbconfig.project.model import Cable
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.suggest import nearest
from fbconfig.words import counted

MAX_DEVICE_VOLTS = 32
TOLERANCE = 1e-9
"""Keeps a figure that is exactly at its limit from failing by a rounding error."""


def power_findings(resolved: ResolvedSegment, rules: Rules) -> list[Finding]:
    name = resolved.segment.name
    budget = power_budget(resolved, rules)
    if budget is None:
        return []
    return [
        *_shape(name, budget.tree),
        *_terminators(name, budget.tree),
        *_lengths(name, budget, rules),
        *_supply(name, budget),
        *_devices(budget, rules),
        *safety_findings(resolved.segment, budget.tree, rules),
    ]


def _removing_fix(name: str, cable: Cable) -> QuickFix:
    return segment_fix("Remove the cable", name, lambda segment: remove_cable(segment, cable))


def _shape(name: str, tree: CableTree) -> Iterator[Finding]:
    for cable in tree.wiring.cables:
        if cable.type.upper() not in CABLE_TYPES:
            message = (
                f"The cable from {cable.start} to {cable.end} is of type '{cable.type}', and counted as "
                "the worst."
            )
            yield error("cable-type", name, f"{message} Choose from {', '.join(CABLE_TYPES)}.")
    for cable in tree.rings:
        message = f"The cable from {cable.start} to {cable.end} closes a ring, and is left out. Remove it."
        yield error("cable-ring", name, message, _removing_fix(name, cable))
    for cable in tree.loose:
        message = (
            f"The cable from {cable.start} to {cable.end} has no way to the supply. Connect or remove it."
        )
        message += nearest(cable.start, [SUPPLY, *tree.feeds])
        yield error("cable-loose", name, message, _removing_fix(name, cable))
    unwired = [tag for tag in sorted(tree.devices) if tag not in tree]
    for node in tree.feeds:
        if node not in tree.devices and node not in tree.wiring.terminators and not tree.children(node):
            message = f"The cable to {node} feeds no device, terminator or further cable."
            yield warning("cable-open-end", name, message + (nearest(node, unwired) or " Use or remove it."))


def _terminators(name: str, tree: CableTree) -> Iterator[Finding]:
    places = tree.wiring.terminators
    for place in places:
        if place not in tree:
            hint = nearest(place, [SUPPLY, *tree.feeds]) or " Move it to an end of the trunk."
            yield error("terminators", name, f"No cable reaches the terminator at {place}.{hint}")
    if len(places) != 2:
        count = counted(len(places), "terminator")
        yield error("terminators", name, f"{name} has {count}. Put exactly one at each end of the trunk.")
    elif places[0] == places[1]:
        message = f"Both terminators of {name} are at {places[0]}. Move one to the other end of the trunk."
        yield warning("terminators", name, message)


def _lengths(name: str, budget: PowerBudget, rules: Rules) -> Iterator[Finding]:
    by_type: dict[str, float] = {}
    for branch in budget.tree.feeds.values():
        by_type[branch.cable.type.upper()] = by_type.get(branch.cable.type.upper(), 0) + branch.cable.metres
    share = sum(metres / rules.cable_metres(kind) for kind, metres in by_type.items())
    if share > 1 + TOLERANCE:
        used = " and ".join(
            f"{metres:g} m of type {kind} (at most {rules.cable_metres(kind):g} m)"
            for kind, metres in sorted(by_type.items())
        )
        message = f"{name} has {used}, spurs included: {share:.0%} of what is allowed."
        yield error("cable-length", name, f"{message} Shorten the cables or split the segment.")
    count = len(budget.devices)
    for device in budget.devices:
        if (device.spur_metres or 0) > rules.spur_metres(count) + TOLERANCE:
            yield warning(
                "spur-length",
                device.tag,
                f"The spur to {device.tag} is {device.spur_metres:g} m long, but on a segment of "
                f"{counted(count, 'device')} it should be at most {rules.spur_metres(count):g} m. Shorten "
                "it.",
            )


def _supply(name: str, budget: PowerBudget) -> Iterator[Finding]:
    supply = budget.tree.wiring.supply
    if supply.volts > MAX_DEVICE_VOLTS:
        message = (
            f"The supply of {name} gives {supply.volts:g} V, but H1 devices take at most 32 V. Lower it."
        )
        yield error("supply-volts", name, message)
    if supply.max_ma is None:
        return
    gives = f"The supply of {name} gives at most {supply.max_ma:g} mA"
    way_out = "Take a stronger supply or split the segment."
    if budget.current_ma > supply.max_ma + TOLERANCE:
        yield error(
            "supply-current", name, f"{gives}, but its devices draw {budget.current_ma:g} mA. {way_out}"
        )
    elif budget.worst_ma > supply.max_ma + TOLERANCE:
        message = f"{gives}, but the worst case draws {budget.worst_ma:g} mA. {way_out}"
        yield warning("supply-current", name, message)


def _devices(budget: PowerBudget, rules: Rules) -> Iterator[Finding]:
    for device in budget.devices:
        tag = device.tag
        if device.volts is None or device.worst_volts is None:
            message = f"No cable reaches {tag}, so it is left out of the power budget. Add its spur."
            yield warning("device-unwired", tag, message)
            continue
        if not device.current_known:
            message = f"The files of {tag} give no current, so {device.current_ma:g} mA is assumed."
            yield warning("current-unknown", tag, f"{message} Enter the one from its data sheet.")
        for limit, report in ((rules.volts_error, error), (rules.volts_warning, warning)):
            if device.worst_volts < limit - TOLERANCE:
                yield report(
                    "voltage-low",
                    tag,
                    f"{tag} gets {device.volts:.2f} V, and in the worst case {device.worst_volts:.2f} V: "
                    "less "
                    f"than {limit:g} V. Shorten the trunk, raise the supply's voltage or split the segment.",
                )
                break
