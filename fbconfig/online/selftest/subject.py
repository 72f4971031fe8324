"""A node under test: it is read within a time limit, and each object only once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from fbconfig.design.compiler.tables import Table, Tables
from fbconfig.errors import NoAnswerError
from fbconfig.online.live.audit import AuditRecord
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice, once
from fbconfig.online.live.live_list import Node
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import read_tables
from fbconfig.progress import Progress
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.errors import DeviceError

Item = TypeVar("Item")

OUT_OF_TIME = "The time for the test ran out."
_SILENCES = 2
"""After so many reads without an answer, a node is not asked again."""


class UntestableError(Exception):
    """A test cannot go on, for a reason that says nothing about its assumption."""


@dataclass(frozen=True)
class Trial:
    """What all tests of one run share."""

    session: Session
    nodes: Sequence[Node]
    audit: Sequence[AuditRecord]
    """What this account has written to this bus."""
    deadline: float
    progress: Progress


class Subject(LiveDevice):
    def __init__(self, trial: Trial, node: Node) -> None:
        session = trial.session
        planned = session.segment.devices if session.segment else ()
        expected = next((each.type for each in planned if each.device.tag == node.tag), None)
        super().__init__(session.bus, session.library, node.identity, expected, memory={})
        self.trial, self.is_host = trial, node.is_host
        self.denials: dict[Vfd, DeviceError] = {}
        """Why a VFD's connection could not be opened."""
        self._refusals: dict[tuple[Vfd, int, int | None], DeviceError] = {}
        self._silences = 0

    def read(self, vfd: Vfd, index: int, sub_index: int | None = None, what: str = "") -> bytes:
        if refusal := self._refusals.get((vfd, index, sub_index)):
            raise refusal
        if not self.has_read(vfd, index):
            self._require_time(vfd)
        try:
            return super().read(vfd, index, sub_index, what)
        except NoAnswerError:
            self._silences += 1
            raise UntestableError(f"It did not answer a read of index {index}.") from None
        except DeviceError as error:
            if error.denies_connection:
                self.denials[vfd] = error
                self._require_time(vfd)
            self._refusals[vfd, index, sub_index] = error
            raise

    def has_read(self, vfd: Vfd, index: int) -> bool:
        return (vfd, index) in (self.memory or ())

    def read_again(self, vfd: Vfd, index: int) -> bytes:
        self.forget(vfd, index)
        return self.read(vfd, index)

    def _require_time(self, vfd: Vfd) -> None:
        self.trial.progress.check()
        if denial := self.denials.get(vfd):
            raise UntestableError(str(denial).replace(f"{self.name} denies", "It denies"))
        if self._silences >= _SILENCES:
            raise UntestableError("It has stopped answering.")
        if self.bus.now() >= self.trial.deadline:
            raise UntestableError(OUT_OF_TIME)

    @once
    def wiring(self) -> Tables:
        """Read its link objects and block starts."""
        return read_tables(self, (Table.LINKS, Table.STARTS))

    def block_of(self, index: int) -> LiveBlock | None:
        blocks = self.blocks.values()
        return next((block for block in blocks if 0 <= index - block.index < block.type.object_count), None)

    def distinct_blocks(self) -> Iterator[LiveBlock]:
        """Yield one block of each sort: a second AI teaches nothing that the first did not."""
        sorts = {(b.header.dd_item, b.header.profile, b.type.object_count): b for b in self._backwards()}
        return reversed(sorts.values())

    def _backwards(self) -> list[LiveBlock]:
        return list(self.blocks.values())[::-1]


def ends(items: Sequence[Item]) -> list[Item]:
    """Return the first and the last of a run. Where both fit, the directory has placed the run rightly."""
    return [*items[:1], *items[1:][-1:]]
