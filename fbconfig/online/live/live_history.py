"""Joins, leaves and restarts, told from one live list to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from fbconfig.online.live.live_list import Node
from fbconfig.words import address_text

RESTART_SECONDS = 30.0
"""The live list cannot tell a restart from lost contact. A device back this soon counts as restarted."""


class Happening(Enum):
    JOINED = "joined"
    LEFT = "left"
    RESTARTED = "restarted"
    CHANGED = "changed"
    """It has another tag or address."""


@dataclass(frozen=True)
class Event:
    when: str
    """ISO 8601."""
    happening: Happening
    node: Node
    detail: str = ""


class History:
    """Devices are followed by id. The first live list is the starting point, and gives no events."""

    def __init__(self) -> None:
        self.events: list[Event] = []
        self._present: dict[str, Node] | None = None
        self._gone: dict[str, tuple[Node, float]] = {}

    def update(self, nodes: Sequence[Node], seconds: float, when: str) -> list[Event]:
        """Gives the new events. `seconds` is on the bus's clock."""
        silent = {node.address for node in nodes if not node.device_id}
        present = {key: node for key, node in (self._present or {}).items() if node.address in silent}
        present |= {node.device_id: node for node in nodes if node.device_id}
        changes = [] if self._present is None else list(self._changes(self._present, present, seconds))
        self._present = present
        self.events += (new := [Event(when, *change) for change in changes])
        return new

    def _changes(
        self, before: dict[str, Node], after: dict[str, Node], seconds: float
    ) -> Iterator[tuple[Happening, Node, str]]:
        for key, node in before.items():
            if key not in after:
                self._gone[key] = (node, seconds)
                yield Happening.LEFT, node, ""
        for key, node in after.items():
            old, left_at = self._gone.pop(key, (before.get(key), None))
            if old is None:
                yield Happening.JOINED, node, ""
            elif (old.tag, old.address) != (node.tag, node.address):
                yield (
                    Happening.CHANGED,
                    node,
                    f"was {old.tag or 'without a tag'} at {address_text(old.address)}",
                )
            elif left_at is not None:
                away = seconds - left_at
                happening = Happening.RESTARTED if away <= RESTART_SECONDS else Happening.JOINED
                yield happening, node, f"back after {away:.0f} s"

    def count(self, device_id: str, happening: Happening) -> int:
        return sum(
            event.happening is happening and event.node.device_id == device_id for event in self.events
        )
