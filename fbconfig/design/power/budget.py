"""The voltage at every device. Each draws a constant current, so the drops simply add up."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from fbconfig.design.power.network import SUPPLY, CableTree, cable_tree
from fbconfig.design.rules import Rules
from fbconfig.project.model import Wiring
from fbconfig.project.resolve import ResolvedSegment


@dataclass(frozen=True)
class DevicePower:
    tag: str
    current_ma: float
    current_known: bool
    """Otherwise the design rule's current stands in."""
    volts: float | None
    """With the devices' own currents alone. None if no cable reaches it."""
    worst_volts: float | None
    """With a handheld beside it, and the shorted spur and the firmware download that cost it most."""
    spur_metres: float | None


@dataclass(frozen=True)
class PowerBudget:
    tree: CableTree
    devices: tuple[DevicePower, ...]
    node_volts: Mapping[str, float]
    cable_ma: Mapping[str, float]
    """By the node that the cable feeds."""
    current_ma: float
    worst_ma: float
    longest_first_cable: float | None
    """The length in metres up to which the one cable from the supply leaves every device enough, with
    the devices' own currents. None if there is no one such cable, or no current."""

    @property
    def summary(self) -> str:
        currents = f"{self.current_ma:g} mA, in the worst case {self.worst_ma:g} mA"
        return f"The devices draw {currents}, over {self.tree.total_metres:g} m of cable."

    def reach(self, rules: Rules) -> str:
        """Put the longest first cable into words. The text is empty where the limit on length comes first."""
        if self.longest_first_cable is None or self.longest_first_cable > rules.cable_a_metres:
            return ""
        metres = math.floor(self.longest_first_cable)
        return (
            f"With their own currents the devices keep {rules.volts_error:g} V behind a first cable of up "
            f"to {metres} m."
        )


def power_budget(resolved: ResolvedSegment, rules: Rules) -> PowerBudget | None:
    """Work out the power budget, or return None for a segment without wiring."""
    wiring = resolved.segment.wiring
    return _Circuit(resolved, wiring, rules).budget() if wiring else None


class _Circuit:
    def __init__(self, resolved: ResolvedSegment, wiring: Wiring, rules: Rules) -> None:
        self._wiring, self._rules = wiring, rules
        types = {device.device.tag: device.type for device in resolved.devices}
        self._given = {device.tag: device.current_ma for device in resolved.segment.devices}
        self._given |= {tag: it.current_ma for tag, it in types.items() if self._given[tag] is None}
        self._own = {tag: rules.unknown_device_ma if ma is None else ma for tag, ma in self._given.items()}
        self._tree = tree = cable_tree(wiring, list(self._own))
        self._loads = {tag: ma for tag, ma in self._own.items() if tag in tree}
        self._downloads = {
            tag: max(0.0, (types[tag].download_ma or 0) - ma)
            for tag, ma in self._loads.items()
            if tag in types
        }
        self._short_ma = (
            rules.short_circuit_ma if wiring.short_circuit_ma is None else wiring.short_circuit_ma
        )
        self._spurs = [node for node in tree.feeds if node not in tree.trunk]
        self._paths = {node: [*tree.path(node), SUPPLY] for node in (SUPPLY, *tree.feeds)}
        self._ohms = {SUPPLY: wiring.supply.ohms}
        for node, branch in tree.feeds.items():
            own = branch.cable.metres / 1000 * rules.ohms_per_km(branch.cable.type)
            self._ohms[node] = self._ohms[branch.parent] + own

    def budget(self) -> PowerBudget:
        supply = self._wiring.supply
        volts = {
            node: supply.volts - sum(self._drop(node, tag, ma) for tag, ma in self._loads.items())
            for node in self._paths
        }
        cable_ma = {
            node: sum(ma for tag, ma in self._loads.items() if node in self._paths[tag])
            for node in self._tree.feeds
        }
        current = sum(self._loads.values())
        extra = self._rules.handheld_ma + max(self._downloads.values(), default=0)
        return PowerBudget(
            self._tree,
            tuple(self._device(tag, volts.get(tag)) for tag in self._own),
            {node: max(0.0, value) for node, value in volts.items()},
            cable_ma,
            current,
            current + extra + (self._short_ma if self._spurs else 0),
            self._longest_first_cable(volts, current),
        )

    def _drop(self, node: str, load_at: str, ma: float) -> float:
        """What a load costs a node: its current through the resistance that the two share."""
        shared = next(step for step in self._paths[load_at] if step in self._paths[node])
        return self._ohms[shared] * ma / 1000

    def _device(self, tag: str, volts: float | None) -> DevicePower:
        own, known = self._own[tag], self._given[tag] is not None
        if volts is None:
            return DevicePower(tag, own, known, None, None, None)
        # A short draws its current where its spur is protected. One on its own spur leaves a device nothing.
        others = (self._tree.feeds[spur].parent for spur in self._spurs if spur not in self._paths[tag])
        worst = (
            volts
            - self._drop(tag, tag, self._rules.handheld_ma)
            - max((self._drop(tag, box, self._short_ma) for box in others), default=0)
            - max((self._drop(tag, other, ma) for other, ma in self._downloads.items()), default=0)
        )
        return DevicePower(tag, own, known, max(0.0, volts), max(0.0, worst), self._tree.spur_metres(tag))

    def _longest_first_cable(self, volts: Mapping[str, float], current_ma: float) -> float | None:
        first = self._tree.children(SUPPLY)
        if len(first) != 1 or not current_ma:
            return None
        cable = self._tree.feeds[first[0]].cable
        spare_volts = min(volts[tag] for tag in self._loads) - self._rules.volts_error
        volts_per_metre = current_ma / 1000 * self._rules.ohms_per_km(cable.type) / 1000
        return max(0.0, cable.metres + spare_volts / volts_per_metre)
