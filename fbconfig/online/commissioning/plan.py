"""Which device on the bus is to become which of the project. Nothing here writes."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from fbconfig.errors import InputError
from fbconfig.online.commissioning.addressing import in_the_way
from fbconfig.online.commissioning.in_use import is_in_use
from fbconfig.online.live.live_list import Node
from fbconfig.online.live.live_match import Match, Standing, match, misfit
from fbconfig.online.live.session import Session
from fbconfig.project.lookup import find_device
from fbconfig.project.naming import checked_tag
from fbconfig.project.resolve import ResolvedDevice, ResolvedSegment
from fbconfig.protocol.bus import Bus, Capability
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.words import address_text

_BY_ID = "Assign by id: drag it in the live list, or give --assign TAG=ID."
_CURABLE = (Standing.MATCHED, Standing.DEFAULT_ADDRESS, Standing.WRONG_TAG, Standing.WRONG_ADDRESS)


@dataclass(frozen=True)
class Request:
    assign: Mapping[str, str] = field(default_factory=dict)
    """Device ids by the project's tags. Other devices are assigned where that is unambiguous."""
    only: Collection[str] | None = None
    """The tags to commission; None for all."""
    may_stop: Collection[str] = ()
    """The ids of the devices in use that may be stopped, for a new tag, address or class."""
    is_spare: bool = False
    """The devices take the places of others, also where the project has no id to show that."""
    carried: tuple[str, ...] = ()
    """The names of the old devices' own values that the new ones are to get."""

    @classmethod
    def of(cls, assign: Mapping[str, str], devices: Collection[str]) -> "Request":
        """Ask for all devices or, if some are named, for those and the assigned ones."""
        return cls(assign, [*devices, *assign] if devices else None)

    def covers(self, tag: str) -> bool:
        return self.only is None or tag in self.only


@dataclass(frozen=True)
class Move:
    node: Node
    tag: str
    address: int

    @property
    def needed(self) -> bool:
        return (self.node.tag, self.node.address) != (self.tag, self.address)

    @property
    def _was(self) -> str:
        return f"{self.node.tag or 'without a tag'} at {address_text(self.node.address)}"

    @property
    def by_hand(self) -> str:
        """Say what the user must do, where the interface cannot make the move."""
        return (
            f"In the interface's own tool, set the tag {self.tag} and the address "
            f"{address_text(self.address)} on {self.node.device_id}, which is now {self._was}."
        )

    def __str__(self) -> str:
        address = address_text(self.address)
        return f"{self.tag}: {self.node.device_id}, {self._was}, gets this tag and address {address}."


@dataclass
class Assignment:
    """Each tag that was asked for is in one of the two."""

    moves: dict[str, Move] = field(default_factory=dict)
    refused: dict[str, str] = field(default_factory=dict)

    def refuse(self, tag: str, reason: str) -> None:
        self.moves.pop(tag, None)
        self.refused[tag] = reason

    @property
    def problems(self) -> list[str]:
        """List the problems, one for each reason."""
        tags: dict[str, list[str]] = {}
        for tag, reason in self.refused.items():
            tags.setdefault(reason, []).append(tag)
        return [
            f"{', '.join(named)} {'are' if named[1:] else 'is'} not commissioned. {reason}"
            for reason, named in tags.items()
        ]


def needs_another_tool(bus: Bus) -> bool:
    """Tell whether an interface that can write has no way to set tags and addresses, also to a visitor."""
    own = bus.driver.capabilities
    return Capability.WRITE in own and Capability.ADDRESSING not in own


def check_request(resolved: ResolvedSegment, request: Request) -> None:
    """Raise InputError for what is wrong whatever the bus holds."""
    if unknown := [problem for problem in resolved.problems if problem.code == "unknown-type"]:
        raise InputError("\n".join(f"{problem.where}: {problem.message}" for problem in unknown))
    for tag in (*request.assign, *(request.only or ())):
        find_device(resolved.segment, tag)
    devices = resolved.segment.devices
    for device in devices:
        checked_tag(device.tag, (other.tag for other in devices if other is not device))
        if request.covers(device.tag) and device.address not in FIELD_ADDRESSES:
            raise InputError(f"{device.tag} needs an address from 0x14 to 0xF7 in the project.")
    _require_distinct("address", {d.tag: address_text(d.address) for d in devices if d.address is not None})
    _require_distinct("id", request.assign)


def _require_distinct(what: str, by_tag: Mapping[str, str]) -> None:
    first: dict[str, str] = {}
    for tag, value in by_tag.items():
        if first.setdefault(value, tag) != tag:
            raise InputError(f"{first[value]} and {tag} are both given the {what} {value}.")


class Planner:
    def __init__(self, session: Session, resolved: ResolvedSegment, request: Request) -> None:
        self._session, self._resolved, self._request = session, resolved, request
        self._in_use: dict[str, bool] = {}

    def in_use(self, node: Node) -> bool:
        """Tell whether a device was in use when that was first asked.

        A device is not in use again just because it has its new address.
        """
        if node.device_id not in self._in_use:
            self._in_use[node.device_id] = is_in_use(self._session, node)
        return self._in_use[node.device_id] and not node.at_default_address

    def is_spare(self, node: Node) -> bool:
        """Tell whether a device is as shipped, or at a default address. No other is ever taken unasked."""
        shipped = {
            (t.manufacturer, t.device_type, t.factory_tag) for t in (d.type for d in self._resolved.devices)
        }
        has_factory_tag = node.kind is not None and (*node.kind, node.tag) in shipped
        return node.at_default_address or (has_factory_tag and not self.in_use(node))

    def assignment(self, nodes: Sequence[Node]) -> Assignment:
        result, assign = Assignment(), self._request.assign
        matches = match(self._resolved, nodes)
        unnamed = [m for m in matches if m.node is None or m.node.device_id not in assign.values()]
        given_up = [m.node for m in unnamed if m.node and m.planned and m.planned.device.tag in assign]
        free = [m.node for m in unnamed if m.node and m.node.device_id and not m.planned] + given_up
        kept = {m.planned: m for m in unnamed if m.planned and m.node}
        empty = [d for d in self._resolved.devices if d not in kept and d.device.tag not in assign]
        for planned in self._resolved.devices:
            if not self._request.covers(tag := planned.device.tag):
                continue
            if tag in assign:
                found = self._named(planned, nodes)
            else:
                found = _kept(kept[planned]) if planned in kept else self._only_choice(planned, empty, free)
            if isinstance(found, str):
                result.refuse(tag, found)
            else:
                result.moves[tag] = Move(found, tag, planned.device.address or 0)
        while self._refuse_one_blocked(result, nodes):
            pass
        if needs_another_tool(self._session.bus):
            for move in [move for move in result.moves.values() if move.needed]:
                result.refuse(move.tag, move.by_hand)
        return result

    def _named(self, planned: ResolvedDevice, nodes: Sequence[Node]) -> Node | str:
        device_id = self._request.assign[planned.device.tag]
        found = [node for node in nodes if node.device_id == device_id and not node.is_host]
        if len(found) != 1:
            return f"{'Several devices have' if found else 'No device on the bus has'} the id {device_id}."
        return wrong[1] if (wrong := misfit(planned, found[0])) else found[0]

    def _only_choice(
        self, planned: ResolvedDevice, empty: list[ResolvedDevice], free: list[Node]
    ) -> Node | str:
        device, kind = planned.device, _kind(planned)
        alike = [node for node in free if node.kind in (kind, None) and not node.is_host]
        if not alike:
            return f"No unassigned {planned.type.model} is on the bus. Check its power and its cable."
        spares = [node for node in alike if self.is_spare(node)]
        rivals = [other for other in empty if _kind(other) == kind]
        if device.device_id:
            why = f"Its device, {device.device_id}, is not on the bus."
        elif len(rivals) > 1:
            why = f"{len(rivals)} places are open for a device of this type."
        elif len(spares) > 1:
            why = "Several devices could be it."
        elif not spares or spares[0].kind is None:
            why = "No device is sure to be it."
        else:
            return wrong[1] if (wrong := misfit(planned, spares[0])) else spares[0]
        return f"{why} {_BY_ID} On the bus: {'; '.join(map(str, alike))}."

    def _refuse_one_blocked(self, result: Assignment, nodes: Sequence[Node]) -> bool:
        moving = {move.node for move in result.moves.values()}
        staying = [node for node in nodes if node not in moving]
        for move in result.moves.values():
            if move.needed and (other := self._blocker(move, staying)):
                what = f"address {address_text(move.address)}" if other.address == move.address else "tag"
                result.refuse(
                    move.tag, f"Its {what} belongs to another device ({other}). Move or decommission that."
                )
                return True
        return False

    def _blocker(self, move: Move, staying: list[Node]) -> Node | None:
        while other := in_the_way(staying, move.node, move.tag, move.address):
            if not other.device_id or not self.is_spare(other):
                return other
            staying = [node for node in staying if node is not other]
        return None


def _kind(planned: ResolvedDevice) -> tuple[int, int]:
    return planned.type.manufacturer, planned.type.device_type


def _kept(found: Match) -> Node | str:
    assert found.node
    if found.standing is Standing.OTHER_DEVICE:
        return f"{found.detail} {_BY_ID}"
    return found.node if found.standing in _CURABLE else found.detail
