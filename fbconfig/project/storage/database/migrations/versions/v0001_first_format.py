"""The tables of format 1."""

from alembic import op
from sqlalchemy import Column, ForeignKey, Integer, LargeBinary, String, Text

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "project",
        Column("id", Integer, primary_key=True, autoincrement=False),
        Column("name", Text, nullable=False),
        Column("content", Text, nullable=False),
    )
    op.create_table(
        "segments",
        Column("stamp", String(32), primary_key=True),
        Column("position", Integer, nullable=False),
        Column("name", Text, nullable=False),
        Column("content", Text, nullable=False),
    )
    op.create_table(
        "devices",
        Column("segment", String(32), ForeignKey("segments.stamp"), primary_key=True),
        Column("position", Integer, primary_key=True, autoincrement=False),
        Column("tag", Text, nullable=False),
        Column("type", Text, nullable=False),
        Column("address", Integer),
        Column("content", Text, nullable=False),
    )
    op.create_table(
        "loops",
        Column("segment", String(32), ForeignKey("segments.stamp"), primary_key=True),
        Column("position", Integer, primary_key=True, autoincrement=False),
        Column("name", Text, nullable=False),
        Column("period_ms", Integer, nullable=False),
        Column("content", Text, nullable=False),
    )
    op.create_table(
        "records",
        Column("position", Integer, primary_key=True, autoincrement=False),
        Column("kind", Text, nullable=False),
        Column("tag", Text, nullable=False),
        Column("content", Text, nullable=False),
    )
    op.create_table(
        "device_files",
        Column("type", Text, primary_key=True),
        Column("name", Text, primary_key=True),
        Column("data", LargeBinary, nullable=False),
    )
    op.create_table(
        "stamps",
        Column("part", String(32), primary_key=True),
        Column("stamp", String(32), nullable=False),
    )
