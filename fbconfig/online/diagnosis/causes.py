"""What a diagnosis finds."""

from dataclasses import dataclass

from fbconfig.library.values.plain import Plain
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.writes import plan_settings, plan_writes
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.protocol.bus import Capability

DOWNLOAD_AGAIN = "Download the project again."


@dataclass(frozen=True)
class Remedy:
    """One write that removes a cause. It is offered only where there is one sensible value."""

    block: LiveBlock
    path: str
    value: Plain
    text: str
    """The value as a user would type it."""

    def __str__(self) -> str:
        return f"{self.block.name}.{self.path}={self.text}"

    def plan(self, session: Session) -> Change[Result]:
        session.bus.require(Capability.WRITE)
        return plan_writes(session, plan_settings(self.block, {self.path: self.value}))


@dataclass(frozen=True)
class Cause:
    where: str
    """A block's name, and mostly a parameter after it."""
    message: str
    fix: str
    remedy: Remedy | None = None
    is_root: bool = True
    """If not, it follows from another cause and goes when that goes."""


def consequence(where: str, message: str) -> Cause:
    return Cause(where, message, "This follows from the causes before it.", is_root=False)


@dataclass(frozen=True)
class Diagnosis:
    block: str
    state: str
    """Its mode and output, in a sentence."""
    causes: tuple[Cause, ...]
    """Root causes first, the deepest of them at the front; then what follows from them, step by step."""
    notes: tuple[str, ...]
    """What is no fault, but may be what the user is looking for."""
