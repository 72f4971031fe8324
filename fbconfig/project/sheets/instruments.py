"""Instrument lists: a row for each device or point. An empty cell leaves what the project has."""

import logging
import math
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.library.assemble.file_pairing import as_key
from fbconfig.library.store.library import Library
from fbconfig.library.values import units
from fbconfig.library.values.plain import Plain
from fbconfig.project import edits
from fbconfig.project.edits.parameters import with_setting
from fbconfig.project.limits import MAX_DEVICES, MAX_SEGMENTS
from fbconfig.project.model import Block, Device, Project, Segment
from fbconfig.project.naming import checked_name
from fbconfig.project.resolve import block_type_at
from fbconfig.project.sheets.grid import Rows
from fbconfig.project.sheets.index import marks, points
from fbconfig.project.sheets.index import vocabulary as v
from fbconfig.project.sheets.index.cells import filled, listed_range, type_key, type_note
from fbconfig.project.sheets.index.columns import EXPORTED
from fbconfig.project.sheets.index.models import is_name_of
from fbconfig.project.sheets.index.reading import Index, device_tag, shown
from fbconfig.project.sheets.numbers import address_base, read_address
from fbconfig.project.sheets.table import Row, RowFault, folded, tidy
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.words import counted

_log = logging.getLogger(__name__)

_SLOT = "AI1"


def instrument_rows(segments: Iterable[Segment]) -> Rows:
    rows: list[list[str | float | None]] = [list(EXPORTED)]
    for segment in segments:
        for device in segment.devices:
            scale = points.scale_of(device.blocks.get(_SLOT, Block()))
            low, high, unit = (scale.get(member) for member in points.MEMBERS)
            head = [segment.name, device.tag, device.type]
            rows.append([*head, device.address, device.description, _number(low), _number(high), _unit(unit)])
    return rows


def _number(value: Plain | None) -> str | float | None:
    return value if value is None or (isinstance(value, int | float) and math.isfinite(value)) else str(value)


def _unit(value: Plain | None) -> str | None:
    """A unit is written so that an import leads back to it."""
    code = None if value is None else units.standard_code(str(value))
    if code is not None and (symbol := units.symbol(code)) and units.standard_code(symbol) == code:
        return units.spelling(code)
    return None if value is None else str(value)


def apply_list(project: Project, library: Library, index: Index) -> Project:
    """Apply an instrument list to the project. Faults are noted in its table."""
    table, plant = index.table, _Plant(project, library, index)
    for row in table.rows:
        with suppress(RowFault):
            plant.take(row)
    for (segment, tag), row in plant.listed.items():
        with suppress(RowFault), table.at(row, v.ADDRESS):
            plant.settle_address(segment, tag)
    for what, names in plant.untaken.items():
        more = f" and {len(names) - 8:,} more" if len(names) > 8 else ""
        table.notices.append(f"{what}: {', '.join(names[:8])}{more}.")
    if absent := sum(len(segment.devices) for segment in plant.segments.values()) - len(plant.listed):
        table.notices.append(f"Kept, though not in the list: {counted(absent, 'device')}.")
    return replace(project, segments=tuple(plant.segments.values()))


class _Plant:
    """The project's segments, while rows are taken into them."""

    def __init__(self, project: Project, library: Library, index: Index) -> None:
        self.segments = {segment.name: segment for segment in project.segments}
        self.listed: dict[tuple[str, str], Row] = {}
        self.untaken: dict[str, list[str]] = {}
        """What is worth a notice, with the tags that it is true of."""
        table = index.table
        self._library, self._index, self._table = library, index, table
        self._homes = {device.tag: segment.name for segment in project.segments for device in segment.devices}
        self._placed: set[tuple[str, str]] = set()
        self._keys: dict[tuple[str, str], str] = {}
        self._rows = Counter((shown(row, v.SEGMENT), device_tag(row)) for row in table.rows)
        self._points: dict[tuple[str, str], dict[str, Row]] = {}
        self._base = address_base(table.titles.get(v.ADDRESS, ""), table.texts(v.ADDRESS))

    def take(self, row: Row) -> None:
        table = self._table
        with table.at(row, v.SEGMENT):
            if not (name := row.text(v.SEGMENT)):
                raise InputError(
                    "It is empty. Fill it in, or set in the mapping whether an empty segment is the one "
                    "above or is passed over."
                )
            self._ensure_segment(name)
        with table.at(row, v.DEVICE):
            tag = filled(row, v.DEVICE)
        tag = tag or table.required(row, v.TAG)
        table.required(row, v.TYPE)
        with table.at(row, v.TAG):
            is_placed = self._rows[name, tag] > 1 and bool(filled(row, v.CHANNEL) or filled(row, v.BLOCK))
            is_point = is_placed or filled(row, v.TAG) not in ("", tag)
        first = self.listed.get((name, tag))
        if first and (is_point or _SLOT not in self._points[name, tag]):
            self._check_same_device(row, first)
        else:
            self._take_device(row, name, tag)
        if is_point:
            self._take_point(row, name, tag)
        else:
            self._describe(row, name, tag)
            self._range(row, name, tag, self._claimed(row, name, tag, _SLOT))

    def _take_device(self, row: Row, name: str, tag: str) -> None:
        with self._table.at(row, v.TAG):
            self._check_once(name, tag)
        segment = self.segments[name]
        if all(device.tag != tag for device in segment.devices):
            segment = (
                self._moved_in(row, segment, tag) if tag in self._homes else self._added(row, segment, tag)
            )
        self.segments[name], self._homes[tag], self.listed[name, tag] = segment, name, row
        self._points[name, tag] = {}
        with self._table.at(row, v.TYPE):
            self.segments[name] = self._retyped(segment, edits.find_device(segment, tag), row)
        self._put(name, self._addressed(row, name, self._device(name, tag)))

    def _device(self, name: str, tag: str) -> Device:
        return edits.find_device(self.segments[name], tag)

    def _put(self, name: str, device: Device) -> None:
        if device != self._device(name, device.tag):
            self.segments[name] = edits.with_device(self.segments[name], device)

    def _check_same_device(self, row: Row, first: Row) -> None:
        for heading in (v.TYPE, v.ADDRESS):
            with self._table.at(row, heading):
                if filled(row, heading).casefold() not in ("", shown(first, heading).casefold()):
                    raise InputError(
                        f"Another row of this device says otherwise: see {first.place(heading)}."
                    )

    def _claimed(self, row: Row, name: str, tag: str, slot: str) -> str:
        with self._table.at(row, v.TAG):
            if (earlier := self._points[name, tag].setdefault(slot, row)) is not row:
                raise InputError(f"{row.text(v.TAG)} is listed twice: see {earlier.place(v.TAG)}.")
        return slot

    def _take_point(self, row: Row, name: str, tag: str) -> None:
        """A row that is one block of its device: the block gets the row's tag, channel and range."""
        table, device, taken = self._table, self._device(name, tag), self._points[name, tag]
        with table.at(row, v.TYPE):
            device_type = self._library.get(device.type)
        with table.at(row, v.CHANNEL):
            text = filled(row, v.CHANNEL)
            channel = points.channel_number(device_type, text) if text else None
            same = (r for r in taken.values() if shown(r, v.TAG) == shown(row, v.TAG))
            alike = (r for r in same if all(shown(r, n) == shown(row, n) for n in (v.CHANNEL, v.BLOCK)))
            if earlier := next(alike, None):
                raise InputError(f"{shown(row, v.TAG)} is listed twice: see {earlier.place(v.TAG)}.")
        with table.at(row, v.BLOCK):
            kind, named = points.block_of(device, device_type, filled(row, v.BLOCK))
        with table.at(row, v.TAG):
            point = "" if (point := filled(row, v.TAG)) == tag else point
            if marks.is_controller(point) and not filled(row, v.BLOCK):
                what = "Not taken, as it is a controller's tag and no column Block places it"
                self.untaken.setdefault(what, []).append(point)
                return
            own = (slot for slot, block in device.blocks.items() if point and block.tag == point)
            slot = (
                named or next(own, "") or points.find_slot(device, device_type, kind, point, channel, taken)
            )
            if not slot and any(each.kind == kind for each in device_type.instantiable):
                self.segments[name], slot = edits.add_block(self.segments[name], tag, device_type, kind)
            if not slot and (block_type_at(device_type, _SLOT) or filled(row, v.BLOCK)):
                raise InputError(f"{tag} has no {kind} block left for {point or 'this row'}.")
            if not slot:
                self.untaken.setdefault("Not taken, as the device has no block left for it", []).append(point)
                return
            if point:
                self.segments[name] = edits.tag_block(self.segments[name], tag, slot, point)
        self._claimed(row, name, tag, slot)
        if channel is not None:
            with table.at(row, v.CHANNEL):
                self._set(name, tag, slot, "CHANNEL", channel)
        if self._rows[name, tag] == 1:
            self._describe(row, name, tag)
        elif not marks.is_nothing(shown(row, v.DESCRIPTION)):
            try:
                self._set(name, tag, slot, "TAG_DESC", row.text(v.DESCRIPTION))
            except InputError:
                what = "The description is not taken, as a block holds 32 characters of ASCII"
                self.untaken.setdefault(what, []).append(point or tag)
        self._range(row, name, tag, slot)

    def _set(self, name: str, tag: str, slot: str, parameter: str, value: Plain) -> None:
        device = self._device(name, tag)
        if block_type := block_type_at(self._library.get(device.type), slot):
            block = with_setting(device.blocks.get(slot, Block()), block_type, parameter, value)
            self._put(name, replace(device, blocks={**device.blocks, slot: block}))

    def _ensure_segment(self, name: str) -> None:
        if name in self.segments:
            return
        if alike := next((other for other in self.segments if other.casefold() == name.casefold()), None):
            raise InputError(
                f"{name} differs from the segment {alike} only in letter case. Write both alike."
            )
        if len(self.segments) >= MAX_SEGMENTS:
            raise InputError(f"A project holds at most {MAX_SEGMENTS:,} segments.")
        self.segments[name] = Segment(checked_name(name, "segment"))

    def _check_once(self, name: str, tag: str) -> None:
        """A tag that the project itself has on two segments may be listed for each."""
        is_here = any(device.tag == tag for device in self.segments[name].devices)
        if earlier := self.listed.get((name if is_here else self._homes.get(tag, ""), tag)):
            raise InputError(f"{tag} is listed twice: see {earlier.place(v.TAG)}.")

    def _added(self, row: Row, segment: Segment, tag: str) -> Segment:
        with self._table.at(row, v.TAG):
            edits.checked_tag(tag, edits.tags_in(segment))
            if len(segment.devices) >= MAX_DEVICES:
                raise InputError(f"{segment.name} would have more than {MAX_DEVICES} devices.")
        with self._table.at(row, v.TYPE):
            device = Device(tag, self._key(row))
        self._placed.add((segment.name, tag))
        return replace(segment, devices=(*segment.devices, device))

    def _moved_in(self, row: Row, segment: Segment, tag: str) -> Segment:
        home = self.segments[self._homes[tag]]
        device = edits.find_device(home, tag)
        without = edits.remove_device(home, tag)
        with self._table.at(row, v.SEGMENT):
            if used := [old.name for old, new in zip(home.loops, without.loops, strict=True) if old != new]:
                raise InputError(
                    f"{tag} cannot leave {home.name}: it is in the loop {used[0]}. Take it out first."
                )
        self.segments[home.name] = without
        self._placed.add((segment.name, tag))
        return replace(segment, devices=(*segment.devices, device))

    def _key(self, row: Row) -> str:
        model, vendor = listed = row.text(v.TYPE), shown(row, v.VENDOR)
        if listed not in self._keys:
            self._keys[listed] = self._library.get(type_key(self._index, model, vendor)).key
            if note := type_note(self._index, model, vendor):
                self._table.notices.append(note)
        return self._keys[listed]

    def _retyped(self, segment: Segment, device: Device, row: Row) -> Segment:
        """A model's name is no reason to leave the revision or the options that the device has."""
        type_name = self._index.mapping.type_of(row.text(v.TYPE)) or row.text(v.TYPE)
        if type_name.casefold() == device.type.casefold():
            return segment
        found = [] if as_key(type_name) else self._index.models.candidates(type_name, shown(row, v.VENDOR))
        try:
            model = self._library.get(device.type).model
            is_code = bool(found) and not is_name_of(type_name, found[0])
            names = {folded(type_name), *(folded(each.model) for each in found)}
            if folded(model) in names or (is_code and folded(model.partition("/")[0]) in names):
                return segment
        except InputError as error:
            _log.info("The model of %s is not known: %s", device.tag, error)
        if (key := self._key(row)) == device.type:
            return segment
        segment, lost = edits.change_type(segment, device.tag, key, self._library)
        self._table.notices += [f"Does not fit the new type of {device.tag}: {text}" for text in lost]
        return segment

    def _addressed(self, row: Row, name: str, device: Device) -> Device:
        with self._table.at(row, v.ADDRESS):
            text = filled(row, v.ADDRESS)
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

    def _describe(self, row: Row, name: str, tag: str) -> None:
        with self._table.at(row, v.DESCRIPTION):
            text = row.text(v.DESCRIPTION)
            if "\0" in text:
                raise InputError("It holds a NUL character.")
        if text and text != tidy((device := self._device(name, tag)).description):
            self._put(name, replace(device, description=text))

    def _range(self, row: Row, name: str, tag: str, slot: str) -> None:
        if all(marks.is_nothing(shown(row, heading)) for heading in (v.LOW, v.HIGH, v.RANGE, v.UNIT)):
            return
        device = self._device(name, tag)
        with self._table.at(row, v.TYPE):
            block_type = block_type_at(self._library.get(device.type), slot)
        if block_type is None or block_type.kind != "AI":
            self.untaken.setdefault("The range is not taken, as there is no AI block for it", []).append(
                device.blocks.get(slot, Block()).tag or tag
            )
            return
        listed, block = listed_range(self._index, row), device.blocks.get(slot, Block())
        if listed[:2] == (None, None) and not points.scale_of(block):
            self.untaken.setdefault("The unit is not taken, as it has no range", []).append(tag)
            return
        with self._table.at(
            row, v.RANGE if v.RANGE in row.columns else v.LOW if listed.low is None else v.HIGH
        ):
            changed = points.with_range(block, block_type, listed)
        if changed != block:
            self._put(name, replace(device, blocks={**device.blocks, slot: changed}))
            if "UNITS_INDEX" not in points.scale_of(changed):
                self.untaken.setdefault("The range has no unit", []).append(tag)
