"""What a test sees, and what a run of all tests concludes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from fbconfig.words import counted

SIMULATED = (
    "This bus is fbconfig's simulator, which is built on the same assumptions. "
    "These results say nothing about hardware."
)
_SHOWN = 3
"""How many pieces of evidence a message quotes."""


class Result(Enum):
    """The members stand in the order in which they outweigh each other."""

    FAILS = "fails"
    HOLDS = "holds"
    UNTESTED = "untested"


@dataclass(frozen=True)
class Evidence:
    result: Result
    text: str
    where: str = ""
    """The node that it is about."""

    def __str__(self) -> str:
        return f"{self.where}: {self.text}" if self.where else self.text


def holds(text: str) -> Evidence:
    return Evidence(Result.HOLDS, text)


def fails(text: str) -> Evidence:
    return Evidence(Result.FAILS, text)


def untested(text: str) -> Evidence:
    return Evidence(Result.UNTESTED, text)


@dataclass(frozen=True)
class Check:
    name: str
    assumption: str
    result: Result
    message: str
    evidence: tuple[Evidence, ...] = ()

    @classmethod
    def of(cls, name: str, assumption: str, evidence: Sequence[Evidence], lacking: str) -> "Check":
        """Weigh the evidence: one failure is enough. `lacking` is the message where there is none."""
        if not evidence:
            return cls(name, assumption, Result.UNTESTED, lacking)
        result = next(each for each in Result if any(seen.result is each for seen in evidence))
        message = _quoted(seen for seen in evidence if seen.result is result)
        gaps = {seen.where for seen in evidence if seen.result is Result.UNTESTED}
        if gaps and result is Result.HOLDS:
            message += f" Not all of it was tested on {counted(len(gaps), 'node')}."
        return cls(name, assumption, result, message, tuple(evidence))


def _quoted(evidence: Iterable[Evidence]) -> str:
    """Say each thing once, with all the nodes that it is true of."""
    places: dict[str, list[str]] = {}
    for seen in evidence:
        places.setdefault(seen.text, []).append(seen.where)
    texts = [f"{_nodes(nodes)}{text}" for text, nodes in places.items()]
    more = [f"The evidence lists {len(texts) - _SHOWN} more."] if len(texts) > _SHOWN else []
    return " ".join([*texts[:_SHOWN], *more])


def _nodes(names: list[str]) -> str:
    names = list(dict.fromkeys(filter(None, names)))
    if len(names) > _SHOWN:
        return f"{names[0]} and {len(names) - 1} others: "
    return f"{', '.join(names)}: " if names else ""


@dataclass(frozen=True)
class TestedNode:
    address: int
    tag: str
    device_id: str
    make: str = ""
    files: str = ""
    """The key of its type in the library."""


@dataclass(frozen=True)
class SelfTest:
    bus: str
    checks: tuple[Check, ...]
    simulated: bool = False
    seconds: float = 0
    nodes: tuple[TestedNode, ...] = ()
    bus_failure: str = ""
    """Why the bus could not be opened, or was lost on the way."""

    def count(self, result: Result) -> int:
        return sum(check.result is result for check in self.checks)

    @property
    def summary(self) -> str:
        held, failed, rest = map(self.count, (Result.HOLDS, Result.FAILS, Result.UNTESTED))
        counts = f"Assumptions that hold: {held}. That fail: {failed}. Untested: {rest}."
        return " ".join(filter(None, (self.bus_failure, counts, SIMULATED * self.simulated)))

    def document(self) -> dict[str, object]:
        """Return the results as JSON holds them."""
        checks = [
            {
                "name": check.name,
                "result": check.result.value,
                "message": check.message,
                "assumption": check.assumption,
                "evidence": [{**vars(seen), "result": seen.result.value} for seen in check.evidence],
            }
            for check in self.checks
        ]
        return {
            "bus": self.bus,
            "simulated": self.simulated,
            "seconds": round(self.seconds, 1),
            "summary": self.summary,
            "checks": checks,
            "nodes": [vars(node) for node in self.nodes],
        }

    def text(self, evidence: bool = False) -> str:
        """Write the results for a reader, with the failures last, where they stay in sight."""
        lines = []
        for check in sorted(self.checks, key=lambda check: -list(Result).index(check.result)):
            lines += [f"{check.result.value:<9} {check.name}: {check.assumption}", f"{'':<9} {check.message}"]
            lines += [f"{'':<11} [{seen.result.value}] {seen}" for seen in check.evidence if evidence]
        return "\n".join([*lines, "", self.summary])
