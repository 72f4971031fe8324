"""A project opens wherever the system can keep a file."""

import sqlite3
from contextlib import closing
from pathlib import Path, PurePosixPath, PureWindowsPath
from urllib.parse import unquote

import pytest

from fbconfig.project.storage.database.engines import file_uri
from fbconfig.project.storage.location import file_of, without_password
from fbconfig.project.storage.store import load, save
from tests.support.projects import plant

WINDOWS_PLACES = [
    r"\\server\share\plant.fbproj",
    r"\\localhost\c$\plant.fbproj",
    r"\\10.0.0.5\Pläne\Unit #2\50% a@b&c=d.fbproj",
    r"\\?\UNC\server\share\plant.fbproj",
    r"\\?\C:\plant.fbproj",
    r"C:\Users\ann@plant\%41.fbproj",
]


def as_sqlite_reads(uri):
    """The file and the options, by the rules of SQLite's page "Uniform Resource Identifiers"."""
    assert uri.startswith("file:")
    path, _, query = uri.removeprefix("file:").partition("#")[0].partition("?")
    if path.startswith("//"):
        authority, slash, rest = path[2:].partition("/")
        assert authority in ("", "localhost"), f"invalid uri authority: {authority}"
        path = slash + rest
    return unquote(path), query


@pytest.mark.parametrize("path", [*map(PureWindowsPath, WINDOWS_PLACES), PurePosixPath("//a/b?c#d.fbproj")])
def test_sqlite_is_given_the_very_path(path):
    assert as_sqlite_reads(file_uri(path, create=False)) == (str(path), "mode=rw")


def test_sqlite_itself_takes_the_uri_of_a_share_and_looks_for_the_file():
    share = PureWindowsPath(r"\\127.0.0.1\no such share\plant.fbproj")
    with pytest.raises(sqlite3.OperationalError, match="unable to open database file"):
        sqlite3.connect(file_uri(share, create=False), uri=True)


@pytest.mark.parametrize("place", WINDOWS_PLACES)
def test_a_windows_path_is_no_url(place):
    assert (file_of(place), without_password(place)) == (Path(place), place)


@pytest.mark.parametrize("ending", [".fbproj", ".toml", ".FBPROJ"])
@pytest.mark.parametrize("name", ["Unit #2", "50% %41", "a&mode=ro", "Anlage Süd 流量", "n" * 100])
def test_an_awkward_name_is_the_name_of_the_file(tmp_path_factory, name, ending):
    (folder := tmp_path_factory.mktemp("p") / name[:20]).mkdir()
    for project in (plant(1), plant(2)):
        save(project, path := folder / f"{name}{ending}")
    assert (load(path), [each.name for each in folder.iterdir()]) == (plant(2), [path.name])


def test_a_project_has_no_write_ahead_log_which_a_share_cannot_keep(tmp_path):
    save(plant(1), tmp_path / "p.fbproj")
    with closing(sqlite3.connect(tmp_path / "p.fbproj")) as database:
        assert database.execute("PRAGMA journal_mode").fetchone() == ("delete",)
