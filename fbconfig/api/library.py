"""The user's device library."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from fbconfig.api.arguments import checked
from fbconfig.api.project import renew_libraries
from fbconfig.api.results import AddedFiles, DeviceType
from fbconfig.errors import InputError
from fbconfig.library.store.library import Library


def device_types() -> list[DeviceType]:
    """List the bundled types and the user's own."""
    return [DeviceType(each.key, each.vendor, each.model) for each in Library().list()]


@checked
def add_device_files(paths: str | Path | Sequence[str | Path], *, replace: bool | None = None) -> AddedFiles:
    """Add files, folders or zips as `fbconfig library add` does. If one is broken, none is added.

    A file that differs from the library's is refused, unless `replace` says which of the two stays.
    """
    from fbconfig.library.store.importing.add_files import perform_import, plan_import

    given = paths if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    if not (files := [Path(each) for each in given]):
        raise InputError("add_device_files() needs at least one path.")
    plan = plan_import(files)
    if plan.clashes and replace is None:
        way_out = "Nothing was added. Give replace=True to take the new files, or False to keep the old."
        raise InputError("\n".join([*map(str, plan.clashes), way_out]))
    done = perform_import(plan, replace=bool(replace))
    renew_libraries()
    return AddedFiles(
        [DeviceType(each.key, each.vendor, each.model) for each in done.types],
        list(done.added),
        list(done.replaced),
        [*(f"{each.key}: {note}" for each in done.types for note in each.notes), *done.notes],
    )
