"""Parameter sheets: a row for each setting, for edits in bulk. An empty value leaves what the project has."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from fbconfig.errors import InputError
from fbconfig.library.model import Parameter
from fbconfig.library.store.library import Library
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import from_text, to_plain, to_raw, to_text
from fbconfig.project import edits
from fbconfig.project.model import Project, Segment
from fbconfig.project.resolve import ResolvedBlock, resolve
from fbconfig.project.sheets.grid import Rows
from fbconfig.project.sheets.table import Layout, Row, RowFault, Table, tidy
from fbconfig.protocol.datatypes import NUMBER_KINDS, Kind, Simple, Value, as_members
from fbconfig.suggest import nearest

LAYOUT = Layout(
    "a parameter sheet",
    {"Segment": (), "Device": (), "Block": ("blocktag",), "Parameter": (), "Value": (), "Default": ()},
    required=("Block", "Parameter", "Value"),
    numeric=("Value",),
)
NOT_SET = "(not set)"
"""The value that takes a setting out of the project."""


def parameter_rows(segments: Iterable[Segment], library: Library, names: Collection[str] = ()) -> Rows:
    """List all that is set or, with `names`, these parameters of every block in use, set or not."""
    rows: list[list[str | float | None]] = [list(LAYOUT.headings)]
    wanted = [name.strip().upper() for name in names]
    known: set[str] = set()
    for segment in segments:
        resolved = resolve(segment, library)
        resolved.require_whole()
        for block in (block for device in resolved.devices for block in device.blocks.values()):
            known.update(block.type.by_name)
            if block.slot in block.device.blocks or block.name in resolved.loop_of:
                head = [segment.name, block.device.tag, block.name]
                rows += [[*head, *cells] for cells in _settings(block, wanted)]
    for name in wanted:
        if (parameter := name.partition(".")[0]) not in known:
            raise InputError(f"No block has a parameter {parameter}.{nearest(parameter, known)}")
    return rows


def _settings(
    block: ResolvedBlock, wanted: list[str]
) -> Iterator[tuple[str, str | float | None, str | float | None]]:
    for parameter in block.type.parameters:
        if not wanted and parameter.name not in block.settings:
            continue
        for leaf in parameter.members or (parameter,):
            name = parameter.name if leaf is parameter else f"{parameter.name}.{leaf.name}"
            value = _part(block.settings.get(parameter.name), parameter, leaf)
            if (
                (parameter.name in wanted or name in wanted) and leaf.writable
                if wanted
                else value is not None
            ):
                yield name, _cell(leaf, value), _cell(leaf, _part(parameter.default, parameter, leaf))


def _part(whole: Value | None, parameter: Parameter, leaf: Parameter) -> Value | None:
    return whole if leaf is parameter or whole is None else as_members(whole).get(leaf.name)


def _is_number(parameter: Parameter) -> bool:
    data_type = parameter.data_type
    return isinstance(data_type, Simple) and data_type.kind in NUMBER_KINDS and not parameter.is_unit


def _cell(parameter: Parameter, value: Value | None) -> str | float | None:
    if value is None:
        return None
    plain = to_plain(parameter, value)
    return (
        plain
        if _is_number(parameter) and isinstance(plain, int | float) and math.isfinite(plain)
        else to_text(parameter, value)
    )


def apply_sheet(project: Project, library: Library, table: Table) -> Project:
    """Apply a parameter sheet to the project. Faults are noted in the table."""
    segments = {segment.name: segment for segment in project.segments}
    blocks: dict[str, list[tuple[str, ResolvedBlock]]] = {}
    for segment in project.segments:
        for device in resolve(segment, library).devices:
            for block in device.blocks.values():
                for name in {block.name, f"{block.device.tag}.{block.slot}"}:
                    blocks.setdefault(name, []).append((segment.name, block))
    seen: dict[tuple[ResolvedBlock, str], Row] = {}
    for row in table.rows:
        with suppress(RowFault):
            name, block = _find_block(table, row, blocks)
            segments[name] = _applied(table, row, segments[name], block, seen)
    return replace(project, segments=tuple(segments.values()))


def _find_block(
    table: Table, row: Row, blocks: Mapping[str, list[tuple[str, ResolvedBlock]]]
) -> tuple[str, ResolvedBlock]:
    name = table.required(row, "Block")
    with table.at(row, "Block"):
        if name not in blocks:
            hint = "" if table.faults else nearest(name, blocks)  # slow in a large plant
            raise InputError(f"The project has no block {name}.{hint}")
    with table.at(row, "Segment"):
        if not (found := [place for place in blocks[name] if row.text("Segment") in ("", place[0])]):
            raise InputError(f"{name} is on {blocks[name][0][0]}, not on {row.text('Segment')}.")
    with table.at(row, "Device"):
        if not (exact := [place for place in found if row.text("Device") in ("", place[1].device.tag)]):
            raise InputError(f"{name} is in {found[0][1].device.tag}, not in {row.text('Device')}.")
        if len(exact) > 1:
            raise InputError(f"Several blocks are named {name}. Give the Segment and the Device.")
    return exact[0]


def _applied(
    table: Table, row: Row, segment: Segment, block: ResolvedBlock, seen: dict[tuple[ResolvedBlock, str], Row]
) -> Segment:
    typed = table.required(row, "Parameter")
    with table.at(row, "Parameter"):
        parameter, member = edits.find_parameter(block.type, typed)
        name = f"{parameter.name}.{member.name}" if member else parameter.name
        parts = [name] if member or not parameter.members else [f"{name}.{m.name}" for m in parameter.members]
        for part in parts:
            if (earlier := seen.setdefault((block, part), row)) is not row:
                raise InputError(f"{block.name}.{part} is listed twice: see {earlier.place('Parameter')}.")
    leaf = member or parameter
    current = _part(block.settings.get(parameter.name), parameter, leaf)
    with table.at(row, "Value"):
        if not isinstance(row.cell("Value"), datetime):
            if row.text("Value").casefold() == NOT_SET:
                return edits.clear_parameter(segment, block, name)
            if not row.text("Value") or (current is not None and _is_as_exported(row, leaf, current)):
                return segment
        plain = _plain(table, row, leaf)
        return segment if to_raw(leaf, plain) == current else edits.set_parameter(segment, block, name, plain)


def _is_as_exported(row: Row, leaf: Parameter, current: Value) -> bool:
    return isinstance(cell := _cell(leaf, current), str) and row.text("Value") == tidy(cell)


def _plain(table: Table, row: Row, leaf: Parameter) -> Plain:
    cell = row.cell("Value")
    if isinstance(cell, datetime) and isinstance(leaf.data_type, Simple) and leaf.data_type.kind is Kind.DATE:
        return cell.isoformat(timespec="seconds")
    if _is_number(leaf) and not leaf.choices and (number := table.number(row, "Value")) is not None:
        return number
    return from_text(leaf, row.text("Value"))
