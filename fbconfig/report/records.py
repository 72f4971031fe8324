"""A record's details in words and tables, for the report and the certificate alike."""

import logging
from collections.abc import Iterator, Mapping
from datetime import datetime

from fbconfig.library.values.plain import Plain
from fbconfig.project.model import WorkRecord
from fbconfig.report.model import Table
from fbconfig.words import plain_text

_log = logging.getLogger(__name__)

PLOT = "plot"
"""The detail that holds a stroke test's samples. They are drawn, and never listed."""


def moment(when: str) -> str:
    try:
        time = datetime.fromisoformat(when)
    except ValueError as error:
        _log.info("A record's time is shown as it is written: %s", error)
        return when
    return time.isoformat("\xa0", "minutes") if ":" in when else when


def label(key: str) -> str:
    return key if key.isupper() else key[:1].upper() + key[1:].replace("_", " ")


def facts(record: WorkRecord) -> dict[str, str]:
    """Return the details that are neither a table nor the plot, as texts."""
    details = record.details.items()
    return {key: plain_text(value) for key, value in details if key != PLOT and not _table_rows(value)}


def tables(record: WorkRecord) -> Iterator[tuple[str, Table]]:
    """Yield each detail that is a table, with its key."""
    for name, value in record.details.items():
        if rows := _table_rows(value):
            keys = list(dict.fromkeys(key for row in rows for key in row))
            cells = [[plain_text(row[key]) if key in row else "" for key in keys] for row in rows]
            yield name, Table([label(key) for key in keys], cells)


def _table_rows(value: Plain) -> list[Mapping[str, Plain]]:
    """Empty for a value that is not a table."""
    items = value if isinstance(value, list) else []
    rows = [row for row in items if row and isinstance(row, Mapping)]
    return rows if len(rows) == len(items) else []
