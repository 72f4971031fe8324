"""Instrument lists: a row for each device. An empty cell leaves what the project has."""

import logging
import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.library.values import units
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain, to_raw
from fbconfig.project import edits
from fbconfig.project.limits import MAX_DEVICES
from fbconfig.project.model import Block, Device, Project, Segment
from fbconfig.project.naming import checked_name
from fbconfig.project.resolve import block_type_at
from fbconfig.project.sheets.grid import Rows
from fbconfig.project.sheets.numbers import address_base, read_address
from fbconfig.project.sheets.table import Layout, Row, RowFault, Table, folded, tidy
from fbconfig.protocol.datatypes import as_float
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.words import counted

_log = logging.getLogger(__name__)

LAYOUT = Layout(
    "an instrument list",
    {
        "Segment": ("segmentname",),
        "Tag": ("devicetag", "pdtag", "tagname", "tagno", "tagnumber"),
        "Type": ("devicetype", "model"),
        "Address": ("nodeaddress", "addr", "addresshex", "hexaddress"),
        "Description": ("service",),
        "Range low": ("lrv", "rangemin", "rangelo", "lowrange"),
        "Range high": ("urv", "rangemax", "rangehi", "highrange"),
        "Unit": ("units", "engineeringunit", "engineeringunits"),
    },
    required=("Segment", "Tag", "Type"),
    numeric=("Range low", "Range high"),
)
_SLOT, _SCALE = "AI1", "OUT_SCALE"
_MEMBERS = {"Range low": "EU_0", "Range high": "EU_100", "Unit": "UNITS_INDEX"}


def instrument_rows(segments: Iterable[Segment]) -> Rows:
    rows: list[list[str | float | None]] = [list(LAYOUT.headings)]
    for segment in segments:
        for device in segment.devices:
            low, high, unit = (_scale(device).get(member) for member in _MEMBERS.values())
            head = [segment.name, device.tag, device.type]
            rows.append([*head, device.address, device.description, _number(low), _number(high), _unit(unit)])
    return rows


def _scale(device: Device) -> dict[str, Plain]:
    scale = device.blocks.get(_SLOT, Block()).parameters.get(_SCALE)
    return {name.upper(): value for name, value in scale.items()} if isinstance(scale, Mapping) else {}


def _number(value: Plain | None) -> str | float | None:
    return value if value is None or (isinstance(value, int | float) and math.isfinite(value)) else str(value)


def _unit(value: Plain | None) -> str | None:
    """A code becomes its symbol, where that leads back to the code."""
    if isinstance(value, int) and (symbol := units.symbol(value)) and units.code(symbol) == value:
        return symbol
    return None if value is None else str(value)


def apply_list(project: Project, library: Library, table: Table) -> Project:
    """Apply an instrument list to the project. Faults are noted in the table."""
    plant = _Plant(project, library, table)
    for row in table.rows:
        with suppress(RowFault):
            plant.take(row)
    for (segment, tag), row in plant.listed.items():
        with suppress(RowFault), table.at(row, "Address"):
            plant.settle_address(segment, tag)
    if absent := sum(len(segment.devices) for segment in plant.segments.values()) - len(plant.listed):
        table.notices.append(f"Kept, though not in the list: {counted(absent, 'device')}.")
    return replace(project, segments=tuple(plant.segments.values()))


class _Plant:
    """The project's segments, while rows are taken into them."""

    def __init__(self, project: Project, library: Library, table: Table) -> None:
        self.segments = {segment.name: segment for segment in project.segments}
        self.listed: dict[tuple[str, str], Row] = {}
        self._library, self._table = library, table
        self._homes = {device.tag: segment.name for segment in project.segments for device in segment.devices}
        self._placed: set[tuple[str, str]] = set()
        self._keys: dict[str, str] = {}
        self._base = address_base(table.titles.get("Address", ""), table.texts("Address"))

    def take(self, row: Row) -> None:
        table = self._table
        name, tag, type_name = (table.required(row, heading) for heading in LAYOUT.required)
        with table.at(row, "Segment"):
            self._ensure_segment(name)
        with table.at(row, "Tag"):
            self._check_once(name, tag)
        segment = self.segments[name]
        if all(device.tag != tag for device in segment.devices):
            segment = (
                self._moved_in(row, segment, tag) if tag in self._homes else self._added(row, segment, tag)
            )
        self.segments[name], self._homes[tag], self.listed[name, tag] = segment, name, row
        with table.at(row, "Type"):
            segment = self._retyped(segment, edits.find_device(segment, tag), type_name)
        old = edits.find_device(segment, tag)
        device = self._ranged(row, self._described(row, self._addressed(row, name, old)))
        self.segments[name] = segment if device == old else edits.with_device(segment, device)

    def _ensure_segment(self, name: str) -> None:
        if name in self.segments:
            return
        if alike := next((other for other in self.segments if other.casefold() == name.casefold()), None):
            raise InputError(
                f"{name} differs from the segment {alike} only in letter case. Write both alike."
            )
        self.segments[name] = Segment(checked_name(name, "segment"))

    def _check_once(self, name: str, tag: str) -> None:
        """A tag that the project itself has on two segments may be listed for each."""
        is_here = any(device.tag == tag for device in self.segments[name].devices)
        if earlier := self.listed.get((name if is_here else self._homes.get(tag, ""), tag)):
            raise InputError(f"{tag} is listed twice: see {earlier.place('Tag')}.")

    def _added(self, row: Row, segment: Segment, tag: str) -> Segment:
        with self._table.at(row, "Tag"):
            edits.checked_tag(tag, edits.tags_in(segment))
            if len(segment.devices) >= MAX_DEVICES:
                raise InputError(f"{segment.name} would have more than {MAX_DEVICES} devices.")
        with self._table.at(row, "Type"):
            device = Device(tag, self._key(row.text("Type")))
        self._placed.add((segment.name, tag))
        return replace(segment, devices=(*segment.devices, device))

    def _moved_in(self, row: Row, segment: Segment, tag: str) -> Segment:
        home = self.segments[self._homes[tag]]
        device = edits.find_device(home, tag)
        without = edits.remove_device(home, tag)
        with self._table.at(row, "Segment"):
            if used := [old.name for old, new in zip(home.loops, without.loops, strict=True) if old != new]:
                raise InputError(
                    f"{tag} cannot leave {home.name}: it is in the loop {used[0]}. Take it out first."
                )
        self.segments[home.name] = without
        self._placed.add((segment.name, tag))
        return replace(segment, devices=(*segment.devices, device))

    def _key(self, type_name: str) -> str:
        if type_name not in self._keys:
            self._keys[type_name] = self._library.find(type_name)
        return self._keys[type_name]

    def _retyped(self, segment: Segment, device: Device, type_name: str) -> Segment:
        """A model's name is no reason to leave the revision that the device has."""
        if type_name.casefold() == device.type.casefold():
            return segment
        try:
            if folded(self._library.get(device.type).model) == folded(type_name):
                return segment
        except InputError as error:
            _log.info("The model of %s is not known: %s", device.tag, error)
        if (key := self._key(type_name)) == device.type:
            return segment
        segment, lost = edits.change_type(segment, device.tag, key, self._library)
        self._table.notices += [f"Does not fit the new type of {device.tag}: {text}" for text in lost]
        return segment

    def _addressed(self, row: Row, name: str, device: Device) -> Device:
        with self._table.at(row, "Address"):
            text = row.text("Address")
            if not text or (address := read_address(text, self._base)) == device.address:
                return device
            if address not in FIELD_ADDRESSES:
                raise InputError(f"A field device's address is from 20 to 247 (0x14 to 0xF7), not {text}.")
        self._placed.add((name, device.tag))
        return replace(device, address=address)

    def settle_address(self, name: str, tag: str) -> None:
        """After all rows, so that two devices can swap addresses and no free one is taken early."""
        if (name, tag) in self._placed:
            segment = self.segments[name]
            device = edits.find_device(segment, tag)
            address = device.address or edits.free_address(segment, device.link_master)
            self.segments[name] = edits.set_address(segment, tag, address)

    def _described(self, row: Row, device: Device) -> Device:
        with self._table.at(row, "Description"):
            text = row.text("Description")
            if "\0" in text:
                raise InputError("It holds a NUL character.")
        return replace(device, description=text) if text and text != tidy(device.description) else device

    def _ranged(self, row: Row, device: Device) -> Device:
        old = _scale(device)
        scale = dict(old)
        for heading, member in _MEMBERS.items():
            with self._table.at(row, heading):
                typed = (row.text(heading) or None) if heading == "Unit" else self._table.number(row, heading)
                if typed is not None and typed != old.get(member):
                    scale[member] = self._member(device, member, typed, old.get(member))
        if scale == old:
            return device
        with self._table.at(row, "Range high"):
            if "EU_0" in scale and scale["EU_0"] == scale.get("EU_100"):
                raise InputError(f"The range of {device.tag} has no span: both ends are {scale['EU_0']}.")
        block = device.blocks.get(_SLOT, Block())
        block = replace(block, parameters={**block.parameters, _SCALE: scale})
        return replace(device, blocks={**device.blocks, _SLOT: block})

    def _member(self, device: Device, name: str, typed: str | float, old: Plain | None) -> Plain:
        device_type = self._library.get(device.type)
        block_type = block_type_at(device_type, _SLOT)
        if block_type is None:
            raise InputError(f"{device_type.model} has no AI block to take a range. Empty the cell.")
        scale, member = edits.find_parameter(block_type, f"{_SCALE}.{name}")
        value = as_float(to_raw(member or scale, typed))
        if not math.isfinite(value):
            raise InputError("A range must be finite.")
        if isinstance(typed, str):
            return old if old is not None and _unit(old) == _unit(value) else to_plain(member or scale, value)
        return float(typed)
