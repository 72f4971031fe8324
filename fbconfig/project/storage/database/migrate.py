"""Format versions of the database: telling them, and moving up with a backup."""

from pathlib import Path

from sqlalchemy import Connection, MetaData, inspect, text

from fbconfig.errors import InputError
from fbconfig.project.storage.atomic_write import replacing
from fbconfig.project.storage.database import schema
from fbconfig.project.storage.database.engines import file_engine

SCRIPTS = Path(__file__).parent / "migrations"


def revision_of(connection: Connection, name: str) -> str | None:
    """Return the database's revision, or None for a database without tables.

    One that is not ours, or is too new, is refused.
    """
    tables = set(inspect(connection).get_table_names())
    if not tables:
        return None
    revision = None
    if "alembic_version" in tables:
        revision = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if revision is None or (revision in schema.REVISIONS and "project" not in tables):
        raise InputError(f"{name} is a database, but not an fbconfig project. It was left untouched.")
    if revision not in schema.REVISIONS:
        raise InputError(
            f"{name} was saved by a newer version of fbconfig (format {revision}; this version reads up to "
            f"{schema.REVISIONS[-1]}). Upgrade fbconfig to open it. It was left untouched."
        )
    return str(revision)


def upgrade(connection: Connection) -> None:
    """Upgrade the database to the current format, inside the connection's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(SCRIPTS).replace("%", "%%"))
    command.upgrade(config, "head")


def copy_to_file(connection: Connection, path: Path) -> None:
    """Copy every table as it is, whatever its format, into a .fbproj file."""
    tables = MetaData()
    tables.reflect(connection)
    for table in tables.sorted_tables:
        for column in table.columns:
            column.type = column.type.as_generic()
    with replacing(path) as temporary, file_engine(temporary, create=True).begin() as copy:
        tables.create_all(copy)
        for table in tables.sorted_tables:
            if rows := connection.execute(table.select()).mappings().all():
                copy.execute(table.insert(), [dict(row) for row in rows])
