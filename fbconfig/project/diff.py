"""What differs between two versions of a project, in plain words."""

import json
import logging
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from fbconfig.errors import InputError
from fbconfig.library.model import BlockType
from fbconfig.library.store.library import Library
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain, to_raw
from fbconfig.project.lookup import block_name
from fbconfig.project.model import Block, Device, Host, Loop, Project, Segment
from fbconfig.project.references import follow_blocks, follow_device
from fbconfig.project.resolve import block_type_at
from fbconfig.project.storage.document.fields import Document
from fbconfig.project.storage.document.writing import ENTRY_KINDS, link_text
from fbconfig.project.storage.merge import numbered, same
from fbconfig.words import address_text, plain_text

_log = logging.getLogger(__name__)

T = TypeVar("T")
_ENTRY_NAMES = dict(zip(ENTRY_KINDS, ("VCR", "link object", "trend object", "block start"), strict=True))


@dataclass(frozen=True)
class Change:
    segment: str
    """Empty for the project as a whole."""
    where: str
    text: str


Said = Iterator[tuple[str, str]]


def diff(old: Project, new: Project, library: Library) -> list[Change]:
    """List the changes between two projects.

    Order does not count, nor does spelling: a choice's number equals its name.
    """
    changes = [Change("", where, text) for where, text in _project(old, new)]
    before, after = ({segment.name: segment for segment in p.segments} for p in (old, new))
    for old_name, new_name in _renames(before, after, lambda s: frozenset(d.tag for d in s.devices)):
        before[new_name] = replace(before.pop(old_name), name=new_name)
        changes.append(Change(new_name, new_name, f"The segment is renamed from {old_name}."))
    for name, was, now in _pairs(before, after):
        if was is None or now is None:
            changes.append(Change(name, name, f"The segment is {'added' if now else 'removed'}."))
        said = _segment(was or Segment(name), now or Segment(name), library)
        changes += (Change(name, where, text) for where, text in said)
    return changes


def _pairs(old: Mapping[str, T], new: Mapping[str, T]) -> Iterator[tuple[str, T | None, T | None]]:
    """Of the things that differ."""
    for key in {**new, **old}:
        if not same(old.get(key), new.get(key)):
            yield key, old.get(key), new.get(key)


def _renames(
    old: Mapping[str, T], new: Mapping[str, T], mark: Callable[[T], Hashable]
) -> list[tuple[str, str]]:
    """A thing that went and one that came are the same if they have the same mark."""
    gone = {mark(item): name for name, item in old.items() if name not in new and mark(item)}
    came = {mark(item): name for name, item in new.items() if name not in old}
    return [(name, came[key]) for key, name in gone.items() if key in came]


def _values(where: str, old: Mapping[str, Plain], new: Mapping[str, Plain]) -> Said:
    """The keys are the subjects of the sentences."""
    for what, was, now in _pairs(
        *({k: v for k, v in values.items() if v is not None} for values in (old, new))
    ):
        if was is None:
            yield where, f"{what} is set to {plain_text(now)}."
        elif now is None:
            yield where, f"{what} is no longer set (it was {plain_text(was)})."
        else:
            yield where, f"{what} changes from {plain_text(was)} to {plain_text(now)}."


def _members(where: str, what: str, old: Iterable[str], new: Iterable[str]) -> Said:
    for _, was, now in _pairs(numbered(old), numbered(new)):
        yield where, f"{what} {now or was} is {'added' if now else 'removed'}."


def _quoted(text: str) -> str | None:
    return json.dumps(text, ensure_ascii=False) if text else None


def _project(old: Project, new: Project) -> Said:
    def values(project: Project) -> Document:
        return {
            "The name": _quoted(project.name),
            "The description": _quoted(project.description),
            **{f"The design rule {name}": value for name, value in project.rules.items()},
            **{f"The waiver of {w.code} at {w.where}": _quoted(w.reason) for w in project.waivers},
        }

    yield from _values("Project", values(old), values(new))
    for _, was, now in _pairs(numbered(old.records), numbered(new.records)):
        if record := now or was:
            yield record.tag, f"The {record.kind} record of {record.when} is {'added' if now else 'removed'}."
    for key in old.device_files.keys() & new.device_files.keys():
        if old.device_files[key] != new.device_files[key]:
            yield key, "The device files that the project carries differ."


def _segment(old: Segment, new: Segment, library: Library) -> Said:
    old, renames = _with_new_names(old, new)
    yield from renames
    yield from _values(new.name, _segment_values(old), _segment_values(new))
    for _, was, now in _pairs(_by_tag(old), _by_tag(new)):
        yield from _device(was, now, library)
    for name, one, other in _pairs(*(numbered(s.hosts, lambda host: host.name) for s in (old, new))):
        yield from _host(name, one, other)
    for name, before, after in _pairs(_by_name(old), _by_name(new)):
        yield from _loop(name, before, after)
    yield from _members(new.name, "The cable", _cables(old), _cables(new))
    yield from _members(
        new.name, "The terminator at", *(s.wiring.terminators if s.wiring else () for s in (old, new))
    )
    if old.schedule and new.schedule:
        starts = (
            {f"The start of {name}": f"{ms:g} ms" for name, ms in s.starts.items()}
            for s in (old.schedule, new.schedule)
        )
        yield from _values(new.name, *starts)
    elif old.schedule or new.schedule:
        yield new.name, "A schedule is saved." if new.schedule else "The saved schedule is removed."


def _by_tag(segment: Segment) -> dict[str, Device]:
    return numbered(segment.devices, lambda device: device.tag)


def _by_name(segment: Segment) -> dict[str, Loop]:
    return numbered(segment.loops, lambda loop: loop.name)


def _with_new_names(old: Segment, new: Segment) -> tuple[Segment, list[tuple[str, str]]]:
    """So that a new name is one change, and not one for each reference to it."""
    said = []
    after = _by_tag(new)
    for was, now in _renames(_by_tag(old), after, lambda d: d.address and (d.type, d.address)):
        devices = tuple(replace(d, tag=now) if d.tag == was else d for d in old.devices)
        old = follow_device(replace(old, devices=devices), was, now)
        said.append((now, f"The device is renamed from {was}."))
    names = {
        block_name(device, slot): block_name(after[device.tag], slot)
        for device in old.devices
        if device.tag in after
        for slot in device.blocks.keys() & after[device.tag].blocks.keys()
    }
    old = follow_blocks(old, lambda name: names.get(name, name))
    for was, now in _renames(_by_name(old), _by_name(new), lambda loop: frozenset(loop.blocks)):
        old = replace(old, loops=tuple(replace(k, name=now) if k.name == was else k for k in old.loops))
        said.append((now, f"The loop is renamed from {was}."))
    return old, said


def _segment_values(segment: Segment) -> Document:
    values = {
        "The description": _quoted(segment.description),
        "The host that runs it": _quoted(segment.run_by),
        "The time for a publication": f"{segment.publish_ms:g} ms",
        **{
            f"The link setting {name}": None if value == "" else value
            for name, value in vars(segment.network).items()
        },
    }
    if wiring := segment.wiring:
        supply = wiring.supply
        values |= {
            "The supply": f"{supply.volts:g} V behind {supply.ohms:g} ohm",
            "The supply's limit in mA": supply.max_ma,
            "The short-circuit current in mA": wiring.short_circuit_ma,
            **{f"The supply's safety figure {name}": value for name, value in supply.safety.items()},
        }
    return values


def _cables(segment: Segment) -> list[str]:
    cables = segment.wiring.cables if segment.wiring else ()
    return [f"from {c.start} to {c.end} ({c.metres:g} m, type {c.type})" for c in cables]


def _device(old: Device | None, new: Device | None, library: Library) -> Said:
    if old and not new:
        yield old.tag, f"The device is removed (it was a {old.type})."
    if not new:
        return
    if not old:
        details = (
            new.type,
            (address := address_text(new.address, decimal=True)) and f"address {address}",
            _quoted(new.description),
        )
        yield new.tag, f"The device is added: {', '.join(filter(None, details))}."
        old = Device(new.tag, new.type, new.address, new.description)
    yield from _values(new.tag, _device_values(old), _device_values(new))
    for slot, was, now in _pairs(old.blocks, new.blocks):
        own = _block_type(new, slot, library)
        if not (was and now) and not (own and own.index):
            yield new.tag, f"The block {slot} is {'added' if now else 'removed'}."
        settings = _by_member(_settings(old, slot, library), _settings(new, slot, library))
        yield from _values(block_name(new, slot), *settings)


def _device_values(device: Device) -> Document:
    return {
        "The type": device.type,
        "The address": address_text(device.address, decimal=True) or None,
        "The description": _quoted(device.description),
        "The class": "link master" if device.link_master else "basic",
        "The device id": device.device_id or None,
        "The current in mA": device.current_ma,
        **{f"The safety figure {name}": value for name, value in device.safety.items()},
        **{f"The tag of {slot}": block.tag or None for slot, block in device.blocks.items()},
        **{
            f"The {what} {number}, made by hand,": dict(sorted(entry.items()))
            for kind, what in _ENTRY_NAMES.items()
            for number, entry in getattr(device.entries, kind).items()
        },
    }


def _host(name: str, old: Host | None, new: Host | None) -> Said:
    if not (old and new):
        yield name, f"The host is {'added' if new else 'removed'}."
    if new:
        old = old or Host(name)
        yield from _members(name, "The block", old.blocks, new.blocks)
        kept = replace(old, blocks={tag: block for tag, block in old.blocks.items() if tag in new.blocks})
        yield from _values(name, _host_values(kept), _host_values(new))


def _host_values(host: Host) -> Document:
    values: Document = {
        "The address": address_text(host.address, decimal=True) or None,
        "The description": _quoted(host.description),
    }
    for tag, block in host.blocks.items():
        values[f"The execution time of {tag}"] = f"{block.execution_ms:g} ms"
        for what, points in (("input", block.inputs), ("output", block.outputs)):
            for name, point in points.items():
                values |= {
                    f"The type of the {what} {tag}.{name}": point.type,
                    f"The address of {tag}.{name}": address_text(point.address) or None,
                    f"The index of {tag}.{name}": point.index or None,
                    f"The stale limit of {tag}.{name}": point.stale_limit,
                }
    return values


def _block_type(device: Device, slot: str, library: Library) -> BlockType | None:
    try:
        return block_type_at(library.get(device.type), slot)
    except InputError as error:
        _log.info("The settings of %s are compared as they are written: %s", device.tag, error)
        return None


def _settings(device: Device, slot: str, library: Library) -> Document:
    """In their usual spelling."""
    block_type = _block_type(device, slot, library)
    settings = {}
    for name, plain in device.blocks.get(slot, Block()).parameters.items():
        if parameter := block_type and block_type.by_name.get(name):
            try:
                plain = to_plain(parameter, to_raw(parameter, plain))
            except InputError as error:
                _log.info("%s of %s is compared as it is written: %s", name, device.tag, error)
        settings[name] = plain
    return settings


def _by_member(old: Document, new: Document) -> tuple[Document, Document]:
    """A record that both set is compared member by member."""
    records = {name for name in old if isinstance(old[name], dict) and isinstance(new.get(name), dict)}

    def flat(settings: Document) -> Iterator[tuple[str, Plain]]:
        for name, plain in settings.items():
            if name in records:
                yield from ((f"{name}.{member}", item) for member, item in plain.items())
            else:
                yield name, plain

    return dict(flat(old)), dict(flat(new))


def _loop(name: str, old: Loop | None, new: Loop | None) -> Said:
    if new is None:
        yield name, "The loop is removed."
        return
    if old is None:
        yield name, f"The loop is added, with a period of {new.period_ms} ms."
        old = Loop(name, new.period_ms, positions=new.positions)
    yield from _values(name, _loop_values(old), _loop_values(new))
    yield from _members(name, "The block", old.blocks, new.blocks)
    yield from _members(name, "The wire", map(link_text, old.links), map(link_text, new.links))
    if any(place != old.positions.get(tag) for tag, place in new.positions.items() if tag in old.blocks):
        yield name, "Blocks are moved on the drawing."


def _loop_values(loop: Loop) -> Document:
    return {
        "The period": f"{loop.period_ms} ms",
        "The description": _quoted(loop.description),
        **{f"The pinned start of {name}": f"{start:g} ms" for name, start in loop.pins.items()},
        **{
            f"The trend of {trend.port}": f"{'an average' if trend.average else 'a sample'} every "
            + (f"{trend.interval_ms} ms" if trend.interval_ms else "period")
            for trend in loop.trends
        },
    }
