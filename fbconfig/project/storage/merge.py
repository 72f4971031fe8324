"""Joining what two engineers did to one project. The unit is the segment."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from fbconfig.errors import RefusedError
from fbconfig.project.model import Project, Segment

T = TypeVar("T")


class ConflictError(RefusedError):
    """Somebody else has saved another change to the same part."""

    def __init__(self, message: str, parts: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.parts = tuple(parts)


def same(one: object, other: object) -> bool:
    """Tell whether two values are equal, also where a value is NaN."""
    return one is other or one == other or repr(one) == repr(other)


def merge(base: Project, mine: Project, theirs: Project) -> tuple[Project, list[str]]:
    """Return both sets of changes to `base`, and the parts where they clash. In those, theirs stands."""
    if theirs is base:
        return mine, []
    clashes: list[str] = []

    def pick(what: str, old: T, my: T, their: T) -> T:
        if same(their, old) or same(their, my):
            return my
        if not same(my, old):
            clashes.append(what)
        return their

    def by_key(what: str, old: Mapping[str, T], my: Mapping[str, T], their: Mapping[str, T]) -> dict[str, T]:
        reordered = [key for key in my if key in old] != [key for key in old if key in my]
        keys = _woven(list(my), list(their)) if reordered else _woven(list(their), list(my))
        picked = {key: pick(f"{what} {key}", old.get(key), my.get(key), their.get(key)) for key in keys}
        return {key: value for key, value in picked.items() if value is not None}

    versions = (base, mine, theirs)
    waivers = ({f"{w.code} at {w.where}": w for w in project.waivers} for project in versions)
    records = (numbered(project.records) for project in versions)
    merged = replace(
        mine,
        name=pick("the project's name", base.name, mine.name, theirs.name),
        description=pick("the project's description", base.description, mine.description, theirs.description),
        segments=tuple(by_key("segment", *map(_by_name, versions)).values()),
        rules=by_key("the rule", base.rules, mine.rules, theirs.rules),
        waivers=tuple(by_key("the waiver of", *waivers).values()),
        records=tuple(by_key("the record", *records).values()),
        device_files=by_key("the device type", base.device_files, mine.device_files, theirs.device_files),
    )
    used = {device.type for segment in merged.segments for device in segment.devices}
    carried = {key: files for p in versions for key, files in p.device_files.items() if key in used}
    return replace(merged, device_files={**carried, **merged.device_files}), clashes


def _by_name(project: Project) -> dict[str, Segment]:
    return {segment.name: segment for segment in project.segments}


def numbered(items: Iterable[T], key_of: Callable[[T], str] = repr) -> dict[str, T]:
    """Return the items by key. A key that repeats is made unique, so no item is lost."""
    keyed: dict[str, T] = {}
    for item in items:
        key = key_of(item)
        while key in keyed:
            key += "+"
        keyed[key] = item
    return keyed


def _woven(first: list[str], second: list[str]) -> list[str]:
    """The first keys, with each further one of the second put before the key that it precedes there."""
    known = set(first)
    before: dict[str, list[str]] = {}
    waiting: list[str] = []
    for key in second:
        if key in known:
            before[key], waiting = waiting, []
        else:
            waiting.append(key)
    return [key for anchor in first for key in (*before.get(anchor, ()), anchor)] + waiting
