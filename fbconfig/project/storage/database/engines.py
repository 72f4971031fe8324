"""Connections, and their errors in plain words without a password."""

import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from urllib.parse import quote

from sqlalchemy import Connection, Engine, NullPool, create_engine, event, exc, make_url

from fbconfig.errors import InputError
from fbconfig.installation import how_to_install
from fbconfig.project.storage.location import without_password
from fbconfig.project.storage.save_lock import WAIT_SECONDS

_WRITER_LOCK = 0x66626366


def file_uri(path: PurePath, create: bool) -> str:
    """Return the URI from which SQLite gets this very path.

    Every separator is escaped. Otherwise the server of a network share would stand where SQLite allows only
    `localhost`, and so would that of a mapped drive, which resolves to its share.
    """
    return f"file:{quote(os.fsencode(path), safe='')}?mode={'rwc' if create else 'rw'}"


def file_engine(path: Path, create: bool = False) -> Engine:
    """Return an engine for an SQLite file.

    No connection stays open between transactions, so the file can be moved, copied or replaced. The journal
    stays the rollback one: a write-ahead log needs shared memory, which machines on a share do not have.
    """

    def connect() -> sqlite3.Connection:
        uri = file_uri(path.resolve(), create)
        return sqlite3.connect(uri, uri=True, timeout=WAIT_SECONDS, isolation_level=None)

    engine = create_engine("sqlite://", creator=connect, poolclass=NullPool)

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        writes = connection.get_execution_options().get("writes")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def server_engine(location: str) -> Engine:
    shown = without_password(location)
    try:
        url = make_url(location)
    except (exc.ArgumentError, ValueError):
        raise InputError(f"{shown} is no database URL. Write postgresql://USER@HOST/DATABASE.") from None
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise InputError(f"{shown}: a shared project needs PostgreSQL: postgresql://USER@HOST/DATABASE.")
    if "@" in f"{url.host}{url.database}" or re.search(r"[?&]\w*password=[^&]*@", location):
        raise InputError(f"{shown}: write an @ in the password as %40.")
    options = {"connect_timeout": "10", "client_encoding": "utf8", **url.query}
    try:
        return create_engine(url.set(drivername="postgresql+psycopg", query=options), poolclass=NullPool)
    except ImportError:
        raise InputError(f"{shown} needs psycopg. {how_to_install('psycopg')}") from None
    except (exc.ArgumentError, ValueError):
        raise InputError(f"{shown} has an option that is not valid.") from None


@contextmanager
def transaction(engine: Engine, name: str, writes: bool) -> Iterator[Connection]:
    """Open a transaction. A reader sees one state of the project. Writers take turns."""
    shared = engine.dialect.name == "postgresql"
    try:
        with engine.connect() as connection:
            connection.execution_options(writes=writes)
            if shared and not writes:
                connection.execution_options(isolation_level="REPEATABLE READ")
            with connection.begin():
                if shared and writes:
                    connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{WAIT_SECONDS}s'")
                    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")
                yield connection
    except UnicodeDecodeError:  # SQLite quotes the damaged bytes in its error
        raise InputError(f"{name} is damaged. Restore it from a copy.") from None
    except exc.DBAPIError as error:
        cause = " ".join(str(error.orig).partition("\n\tIs the server")[0].split()).rstrip(".")
        if cause == "file is not a database":
            cause = "it is not an fbconfig project. A project in text form needs the ending .toml"
        if writes:
            raise InputError(f"Cannot save {name}: {cause}. What was stored is still whole.") from None
        raise InputError(f"Cannot open {name}: {cause}.") from None
