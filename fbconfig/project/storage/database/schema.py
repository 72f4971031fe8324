"""The tables. A `content` column holds, as JSON, the keys of the text form that have no column."""

from sqlalchemy import Column, ForeignKey, Integer, LargeBinary, MetaData, String, Table, Text

REVISIONS = ("0001", "0002")
"""Alembic's revisions, oldest first. Listed here so that opening a current project need not import it."""

metadata = MetaData()

project = Table(
    "project",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("name", Text, nullable=False),
    Column("content", Text, nullable=False),
)

# A stamp is drawn anew at each write, so a reader can tell which rows it already has.
segments = Table(
    "segments",
    metadata,
    Column("stamp", String(32), primary_key=True),
    Column("position", Integer, nullable=False),
    Column("name", Text, nullable=False),
    Column("content", Text, nullable=False),
)

devices = Table(
    "devices",
    metadata,
    Column("segment", String(32), ForeignKey("segments.stamp"), primary_key=True),
    Column("position", Integer, primary_key=True, autoincrement=False),
    Column("tag", Text, nullable=False),
    Column("type", Text, nullable=False),
    Column("address", Integer),
    Column("content", Text, nullable=False),
)

loops = Table(
    "loops",
    metadata,
    Column("segment", String(32), ForeignKey("segments.stamp"), primary_key=True),
    Column("position", Integer, primary_key=True, autoincrement=False),
    Column("name", Text, nullable=False),
    Column("period_ms", Integer, nullable=False),
    Column("content", Text, nullable=False),
)

records = Table(
    "records",
    metadata,
    Column("position", Integer, primary_key=True, autoincrement=False),
    Column("kind", Text, nullable=False),
    Column("tag", Text, nullable=False),
    Column("content", Text, nullable=False),
)

device_files = Table(
    "device_files",
    metadata,
    Column("type", Text, primary_key=True),
    Column("name", Text, primary_key=True),
    Column("data", LargeBinary, nullable=False),
)

# One row for each of: anything at all, the records, the device files.
stamps = Table(
    "stamps",
    metadata,
    Column("part", String(32), primary_key=True),
    Column("stamp", String(32), nullable=False),
)
