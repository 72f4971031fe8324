"""The records of work that was done with no project, kept in the user's folder.

Each is a project file in `records/` that holds that one record, so it opens in every later release.
"""

import logging
import secrets
from datetime import UTC, datetime

from fbconfig.errors import InputError
from fbconfig.paths import home
from fbconfig.project.model import Project, WorkRecord
from fbconfig.project.storage.atomic_write import cannot_save, cause_of, write_whole
from fbconfig.project.storage.text import dumps, loads

_log = logging.getLogger(__name__)


def add(record: WorkRecord) -> None:
    """Keep a record. It raises InputError if that cannot be done."""
    path = home() / "records" / f"{datetime.now(UTC):%Y%m%dT%H%M%S.%f}-{secrets.token_hex(3)}.toml"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_save(path, cause_of(error)) from None
    write_whole(path, dumps(Project(records=(record,))).encode("utf-8"))


def load() -> tuple[list[WorkRecord], list[str]]:
    """Return the records, the oldest first, and a sentence for each file that cannot be read."""
    records: list[WorkRecord] = []
    faults = []
    for path in sorted((home() / "records").glob("*.toml")):
        try:
            records += loads(path.read_text(encoding="utf-8"), str(path)).records
        except (OSError, UnicodeError, InputError) as error:
            _log.info("%s is passed over: %s", path, error)
            faults.append(f"{path} cannot be read, and is left out. {error}")
    return records, faults
