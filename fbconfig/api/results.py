"""What the API's calls return: plain records, which hold nothing of the core's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from fbconfig.online.change.effects import Effect
from fbconfig.project import diff
from fbconfig.project.model import WorkRecord
from fbconfig.report.certificate import build_certificate


@dataclass(frozen=True)
class Finding:
    severity: str
    """`error` or `warning`."""
    code: str
    where: str
    message: str


@dataclass(frozen=True)
class Difference:
    where: str
    project: Any
    device: Any


@dataclass(frozen=True)
class Download:
    writes: int
    verified: bool
    changes: list[str]
    """The plan, in words."""
    notices: list[str]
    effects: list[Effect] = field(default_factory=list)
    """What it does to the process."""


@dataclass(frozen=True)
class Record:
    """The record of a piece of work on a device."""

    kind: str
    tag: str
    when: str
    who: str
    result: str
    details: Mapping[str, Any]
    notices: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return self.result == "passed"

    def certificate(self) -> str:
        """Return its certificate, as one HTML page."""
        from fbconfig.report.html import render_html

        stored = WorkRecord(self.kind, self.tag, self.when, self.who, self.result, self.details)
        return render_html(build_certificate(stored))


@dataclass(frozen=True)
class DeviceType:
    key: str
    vendor: str
    model: str


@dataclass(frozen=True)
class AddedFiles:
    types: list[DeviceType]
    added: list[str]
    replaced: list[str]
    notices: list[str]


@dataclass(frozen=True)
class Device:
    """A device as the project had it when this was made."""

    tag: str
    type: str
    address: int | None
    description: str
    device_id: str
    blocks: Mapping[str, str]
    """Each slot's tag, which is empty where the project gives none."""


@dataclass(frozen=True)
class Loop:
    name: str
    period_ms: int
    blocks: list[str]
    wires: list[str]


@dataclass(frozen=True)
class Schedule:
    macrocycle_ms: int
    starts: Mapping[str, float]
    """In ms, by block and publication."""
    latencies: Mapping[str, float]
    """In ms, by loop."""
    bus_load: float
    proved: bool


@dataclass(frozen=True)
class Change:
    segment: str
    where: str
    text: str


@dataclass(frozen=True)
class Merge:
    """What an import or an upload changes in a project."""

    changes: list[Change]
    notices: list[str]

    @classmethod
    def _of(cls, changes: Iterable[diff.Change], notices: Iterable[str]) -> Self:
        return cls([Change(each.segment, each.where, each.text) for each in changes], list(notices))


@dataclass(frozen=True)
class Node:
    """An entry of the live list, or a device of the project that is missing from it."""

    address: int | None
    tag: str
    device_id: str
    model: str
    revision: int | None
    planned: str
    """The tag of the project's device that it is, or an empty text."""
    state: str
    note: str


@dataclass(frozen=True)
class Commissioning:
    devices: Mapping[str, str]
    """The ids of those that have the project's tag and address now, by tag."""
    steps: list[str]
    problems: list[str]
    notices: list[str]
    effects: list[Effect]


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    help: str
    refusal: str
    """Why it cannot be run, or an empty text."""


@dataclass(frozen=True)
class MethodRun:
    passed: bool
    """It finished, and all of its writes were made."""
    message: str
    shown: list[str]
    notices: list[str]
    effects: list[Effect]
    record: Record | None = None
