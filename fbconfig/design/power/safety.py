"""The FISCO and Entity comparisons of the EJA manual, 2.1, on figures from the certificates."""

import math
from collections.abc import Iterator, Mapping

from fbconfig.design.findings import Finding, error, warning
from fbconfig.design.power.network import CableTree
from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.library.values.plain import Plain
from fbconfig.project.model import Segment
from fbconfig.suggest import nearest

CONCEPTS = ("FISCO", "Entity")
GROUPS = ("IIC", "IIB")
SUPPLY_FIGURES = {
    "uo_volts": ("Uo", "V"),
    "io_ma": ("Io", "mA"),
    "po_watts": ("Po", "W"),
    "co_nf": ("Co", "nF"),
    "lo_uh": ("Lo", "µH"),
    "terminator_nf": ("Ci of a terminator", "nF"),
    "cable_nf_per_km": ("Cable capacitance", "nF/km"),
    "cable_uh_per_km": ("Cable inductance", "µH/km"),
}
DEVICE_FIGURES = {
    "ui_volts": ("Ui", "V"),
    "ii_ma": ("Ii", "mA"),
    "pi_watts": ("Pi", "W"),
    "ci_nf": ("Ci", "nF"),
    "li_uh": ("Li", "µH"),
}
"""By key in a `safety` table: the certificate's symbol, and the unit."""

_GIVES_AND_TAKES = (("uo_volts", "ui_volts"), ("io_ma", "ii_ma"), ("po_watts", "pi_watts"))
_FISCO_DEVICE = {"ci_nf": 5, "li_uh": 10}
_FISCO_SUPPLY = {"uo_volts": (14, 17.5), "cable_nf_per_km": (80, 200), "cable_uh_per_km": (400, 1000)}
_FISCO_OHMS_PER_KM = (15, 150)
_FISCO_SPUR_METRES = 30
_FISCO_TRUNK_METRES = {"IIC": 1000, "IIB": 5000}

Figures = Mapping[str, float]


def safety_findings(segment: Segment, tree: CableTree, rules: Rules) -> Iterator[Finding]:
    name, given = segment.name, dict(tree.wiring.supply.safety)
    if not given:
        if any(device.safety for device in segment.devices):
            message = f"Devices of {name} have safety figures, but its supply has none to compare them with."
            yield warning("safety-incomplete", name, f"{message} Enter those from its certificate.")
        return
    try:
        concept = _choice(given.pop("concept", ""), "concept", CONCEPTS)
        group = _choice(given.pop("group", GROUPS[0]), "group", GROUPS)
        supply = _figures(given, SUPPLY_FIGURES, "concept", "group")
    except InputError as fault:
        yield error("safety-figure", name, f"The supply of {name}: {fault}")
        return
    needed = ["uo_volts", "io_ma", "po_watts", *(("co_nf", "lo_uh") if concept == "Entity" else ())]
    yield from _missing(name, f"the supply of {name}", supply, {key: SUPPLY_FIGURES[key] for key in needed})
    if tree.wiring.supply.volts > supply.get("uo_volts", math.inf):
        message = f"The supply of {name} works at {tree.wiring.supply.volts:g} V, above its own Uo"
        yield error("safety-figure", name, f"{message} of {supply['uo_volts']:g} V. Correct one of the two.")
    devices: dict[str, Figures] = {}
    for device in segment.devices:
        try:
            devices[device.tag] = _figures(device.safety, DEVICE_FIGURES)
        except InputError as fault:
            yield error("safety-figure", device.tag, f"{device.tag}: {fault}")
            continue
        yield from _missing(device.tag, device.tag, devices[device.tag], DEVICE_FIGURES)
        yield from _ratings(device.tag, supply, devices[device.tag])
    if concept == "FISCO":
        yield from _fisco_devices(devices, tree)
        yield from _fisco_segment(name, supply, group, tree, rules)
    else:
        yield from _entity(name, supply, devices, tree)


def _choice(value: Plain, key: str, known: tuple[str, ...]) -> str:
    for choice in known:
        if str(value).casefold() == choice.casefold():
            return choice
    raise InputError(f"the safety {key} must be {' or '.join(known)}, not '{value}'.")


def _figures(given: Mapping[str, Plain], known: Mapping[str, object], *also: str) -> Figures:
    figures = {}
    for key, value in given.items():
        if key not in known:
            hint = nearest(key, [*known, *also]) or f" The figures are {', '.join(known)}."
            raise InputError(f"there is no safety figure {key}.{hint}")
        if isinstance(value, bool) or not isinstance(value, int | float) or not value >= 0:
            raise InputError(f"{key} must be a number, 0 or more, not '{value}'.")
        figures[key] = value
    return figures


def _missing(
    where: str, owner: str, figures: Figures, needed: Mapping[str, tuple[str, str]]
) -> Iterator[Finding]:
    if lacking := [f"{symbol} ({key})" for key, (symbol, _) in needed.items() if key not in figures]:
        message = f"Not compared for {owner}: {', '.join(lacking)}. Enter them from its certificate."
        yield warning("safety-incomplete", where, message)


def _ratings(tag: str, supply: Figures, device: Figures) -> Iterator[Finding]:
    for gives, takes in _GIVES_AND_TAKES:
        if supply.get(gives, 0) > device.get(takes, math.inf):
            (output, unit), (rating, _) = SUPPLY_FIGURES[gives], DEVICE_FIGURES[takes]
            yield error(
                "safety-rating",
                tag,
                f"The supply's {output} of {supply[gives]:g} {unit} is above the {rating} of {tag}, "
                f"{device[takes]:g} {unit}. Choose another supply or device.",
            )


def _fisco_devices(devices: Mapping[str, Figures], tree: CableTree) -> Iterator[Finding]:
    for tag, figures in devices.items():
        for key, most in _FISCO_DEVICE.items():
            if figures.get(key, 0) > most:
                symbol, unit = DEVICE_FIGURES[key]
                message = f"{tag} has a {symbol} of {figures[key]:g} {unit}, but FISCO allows {most} {unit}."
                yield error("fisco", tag, f"{message} Choose a FISCO device.")
        if tag in tree and tree.spur_metres(tag) > _FISCO_SPUR_METRES:
            message = f"The spur to {tag} is {tree.spur_metres(tag):g} m long"
            yield error("fisco", tag, f"{message}, but FISCO allows {_FISCO_SPUR_METRES} m. Shorten it.")


def _fisco_segment(
    name: str, supply: Figures, group: str, tree: CableTree, rules: Rules
) -> Iterator[Finding]:
    ranges = [
        (*SUPPLY_FIGURES[key], supply[key], span) for key, span in _FISCO_SUPPLY.items() if key in supply
    ]
    for kind in sorted({branch.cable.type.upper() for branch in tree.feeds.values()}):
        ranges.append((f"Type {kind} cable", "Ω/km", rules.ohms_per_km(kind), _FISCO_OHMS_PER_KM))
    for what, unit, value, (low, high) in ranges:
        if not low <= value <= high:
            message = f"{what} is {value:g} {unit} on {name}, but FISCO asks for {low} to {high} {unit}."
            yield error("fisco", name, f"{message} Choose FISCO parts.")
    if tree.trunk_metres > _FISCO_TRUNK_METRES[group]:
        message = f"The trunk of {name} is {tree.trunk_metres:g} m long, but FISCO allows"
        yield error("fisco", name, f"{message} {_FISCO_TRUNK_METRES[group]} m in group {group}. Shorten it.")


def _entity(name: str, supply: Figures, devices: Mapping[str, Figures], tree: CableTree) -> Iterator[Finding]:
    """A cable whose figures are not given counts with the largest that FISCO allows."""
    terminators = len(tree.wiring.terminators) * supply.get("terminator_nf", 0)
    sums = (("co_nf", "ci_nf", "cable_nf_per_km", terminators), ("lo_uh", "li_uh", "cable_uh_per_km", 0))
    for limit, inner, cable, more in sums:
        per_km = supply.get(cable, _FISCO_SUPPLY[cable][1])
        fixed = more + sum(figures.get(inner, 0) for figures in devices.values())
        total = fixed + per_km * tree.total_metres / 1000
        if total > supply.get(limit, math.inf):
            symbol, unit = SUPPLY_FIGURES[limit]
            room = supply[limit] - fixed
            way_out = (
                f"Use at most {room / per_km * 1000:.0f} m of cable." if room > 0 else "Use fewer devices."
            )
            yield error(
                "entity",
                name,
                f"The devices and {tree.total_metres:g} m of cable at {per_km:g} {unit}/km add up to "
                f"{total:.4g} {unit}, above the supply's {symbol} of {supply[limit]:g} {unit}. {way_out}",
            )
