"""Between a project and its rows. Only the rows that have changed are read or written."""

import json
import secrets
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sqlalchemy import Connection, Table, bindparam

from fbconfig.library.formats.bounded import LimitError, parse_json
from fbconfig.project.limits import MAX_SEGMENTS
from fbconfig.project.model import Project, Segment
from fbconfig.project.storage.database import schema
from fbconfig.project.storage.document.fields import Document, DocumentError
from fbconfig.project.storage.document.reading import read_project, read_segment
from fbconfig.project.storage.document.writing import project_document, segment_document

_BOOKKEEPING = ("id", "stamp", "segment", "position", "content")
_BATCH = 100


@dataclass(frozen=True)
class Snapshot:
    """A stored project, with the stamps that tell whether it is still current."""

    project: Project = field(default_factory=Project)
    stamps: Mapping[str, str] = field(default_factory=dict)
    segment_stamps: tuple[str, ...] = ()


def read(connection: Connection, known: Snapshot) -> Snapshot:
    stamps = {row.part: row.stamp for row in connection.execute(schema.stamps.select())}
    if stamps and stamps == known.stamps:
        return known
    heads = _rows(connection, schema.project)
    if len(heads) != 1 or "all" not in stamps:
        raise DocumentError((), "The project's own row is missing.")
    head = _document(heads[0])
    project = read_project(head)
    records, files = known.project.records, known.project.device_files
    if stamps.get("records") != known.stamps.get("records"):
        rows = _rows(connection, schema.records, "position")
        records = read_project({"records": [_document(row) for row in rows]}).records
    if stamps.get("device_files") != known.stamps.get("device_files"):
        files = _read_files(connection)
    segments = _read_segments(connection, known)
    project = replace(project, segments=tuple(segments.values()), records=records, device_files=files)
    return Snapshot(project, stamps, tuple(segments))


def _rows(connection: Connection, table: Table, *order: str, of: Sequence[str] = ()) -> Sequence[Any]:
    query = table.select().order_by(*order)
    return connection.execute(query.where(table.c.segment.in_(of)) if of else query).mappings().all()


def _document(row: Mapping[str, Any]) -> Document:
    try:
        columns = {key: value for key, value in row.items() if key not in _BOOKKEEPING and value is not None}
        return {**columns, **parse_json(row["content"])}
    except LimitError as error:
        raise DocumentError((), f"A row's content cannot be read: {error}.") from None
    except (ValueError, TypeError):
        raise DocumentError((), "A row's content is not the JSON that it should be.") from None


def _read_files(connection: Connection) -> dict[str, dict[str, bytes]]:
    files: dict[str, dict[str, bytes]] = {}
    for row in _rows(connection, schema.device_files, "type", "name"):
        if not isinstance(row["data"], bytes):
            raise DocumentError((), f"The carried file {row['name']} is not binary data.")
        files.setdefault(row["type"], {})[row["name"]] = row["data"]
    return files


def _read_segments(connection: Connection, known: Snapshot) -> dict[str, Segment]:
    rows = {row["stamp"]: row for row in _rows(connection, schema.segments, "position")}
    if len(rows) > MAX_SEGMENTS:
        raise DocumentError((), f"It has {len(rows):,} segments, and the limit is {MAX_SEGMENTS:,}.")
    segments = dict(zip(known.segment_stamps, known.project.segments, strict=True))
    for batch in _batches([stamp for stamp in rows if stamp not in segments]):
        documents = {stamp: {**_document(rows[stamp]), "devices": [], "loops": []} for stamp in batch}
        for table in (schema.devices, schema.loops):
            for row in _rows(connection, table, "segment", "position", of=batch):
                documents[row["segment"]][table.name].append(_document(row))
        segments.update((stamp, read_segment(document)) for stamp, document in documents.items())
    return {stamp: segments[stamp] for stamp in rows}


def _batches(items: list[str]) -> Iterator[list[str]]:
    return (items[start : start + _BATCH] for start in range(0, len(items), _BATCH))


def write(connection: Connection, stored: Snapshot, project: Project) -> Snapshot:
    """Write a project to the database. `stored` must be what the database holds now."""
    stamps = {**stored.stamps, "all": _stamp()}
    head = project_document(replace(project, segments=(), records=(), device_files={}))
    _replace(connection, schema.project, [_row(schema.project, {"name": "", **head}, id=1)])
    if project.records != stored.project.records or "records" not in stamps:
        stamps["records"] = _stamp()
        documents = project_document(Project(records=project.records)).get("records", [])
        rows = [_row(schema.records, document, position=n) for n, document in enumerate(documents)]
        _replace(connection, schema.records, rows)
    if project.device_files != stored.project.device_files or "device_files" not in stamps:
        stamps["device_files"] = _stamp()
        rows = [
            {"type": key, "name": name, "data": data}
            for key, files in project.device_files.items()
            for name, data in files.items()
        ]
        _replace(connection, schema.device_files, rows)
    _replace(connection, schema.stamps, [{"part": part, "stamp": stamp} for part, stamp in stamps.items()])
    return Snapshot(project, stamps, _write_segments(connection, stored, project.segments))


def _stamp() -> str:
    return secrets.token_hex(16)


def _row(table: Table, document: Document, **bookkeeping: object) -> Document:
    columns = {name: document.pop(name, None) for name in table.c.keys() if name not in _BOOKKEEPING}  # noqa: SIM118
    content = json.dumps(document, separators=(",", ":"), default=lambda moment: moment.isoformat())
    return {**columns, **bookkeeping, "content": content}


def _replace(connection: Connection, table: Table, rows: list[Document]) -> None:
    connection.execute(table.delete())
    _insert(connection, table, rows)


def _insert(connection: Connection, table: Table, rows: list[Document]) -> None:
    if rows:
        connection.execute(table.insert(), rows)


def _write_segments(connection: Connection, stored: Snapshot, segments: Sequence[Segment]) -> tuple[str, ...]:
    before = {
        s.name: (s, stamp) for s, stamp in zip(stored.project.segments, stored.segment_stamps, strict=True)
    }
    by_stamp: dict[str, Segment] = {}
    for segment in segments:
        old, stamp = before.get(segment.name, (None, ""))
        by_stamp[stamp if old is segment or old == segment else _stamp()] = segment
    old_places = {stamp: n for n, stamp in enumerate(stored.segment_stamps)}
    places = {stamp: n for n, stamp in enumerate(by_stamp)}
    for batch in _batches([stamp for stamp in old_places if stamp not in places]):
        for column in (schema.devices.c.segment, schema.loops.c.segment, schema.segments.c.stamp):
            connection.execute(column.table.delete().where(column.in_(batch)))
    if moved := [{"moved": s, "position": n} for s, n in places.items() if old_places.get(s, n) != n]:
        connection.execute(
            schema.segments.update().where(schema.segments.c.stamp == bindparam("moved")), moved
        )
    for batch in _batches([stamp for stamp in places if stamp not in old_places]):
        _insert_segments(connection, [(stamp, places[stamp], by_stamp[stamp]) for stamp in batch])
    return tuple(by_stamp)


def _insert_segments(connection: Connection, segments: list[tuple[str, int, Segment]]) -> None:
    rows: dict[Table, list[Document]] = {schema.segments: [], schema.devices: [], schema.loops: []}
    for stamp, position, segment in segments:
        document = segment_document(segment)
        for table in (schema.devices, schema.loops):
            parts = enumerate(document.pop(table.name, []))
            rows[table] += [_row(table, part, segment=stamp, position=n) for n, part in parts]
        rows[schema.segments].append(_row(schema.segments, document, stamp=stamp, position=position))
    for table, values in rows.items():
        _insert(connection, table, values)
