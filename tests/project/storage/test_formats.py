"""Every format that was ever released opens whole, and a newer one is left alone."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from fbconfig.errors import InputError
from fbconfig.project.storage.database import migrate, schema
from fbconfig.project.storage.database.engines import file_engine
from fbconfig.project.storage.document.writing import FORMAT
from fbconfig.project.storage.store import Store, load, save
from tests import DATA
from tests.support.postgres import database, postgres  # noqa: F401
from tests.support.projects import everything, everything_of, plant

DATABASE = (DATA / "formats/format-1.fbproj").read_bytes()
NEXT_REVISION = f'''
from alembic import op
revision, down_revision = "next", "{schema.REVISIONS[-1]}"
def upgrade():
    op.execute("UPDATE project SET name = 'migrated'")
    op.execute("CREATE TABLE added (id INTEGER)")
'''


@pytest.mark.parametrize("suffix", ["toml", "fbproj"])
@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_file_of_every_format_opens_and_saves(version, suffix, tmp_path):
    path = shutil.copy(DATA / f"formats/format-{version}.{suffix}", tmp_path)
    store = Store(path)
    assert store.load() == everything_of(version)
    store.save(replace(everything_of(FORMAT), name="Changed"))
    assert load(path) == replace(everything_of(FORMAT), name="Changed")


def test_a_text_of_format_1_is_raised_once_it_needs_format_2(tmp_path):
    path = tmp_path / "p.toml"
    path.write_text("# Ours\n" + (DATA / "formats/format-1.toml").read_text("utf-8"), "utf-8")
    save(replace(everything(), name="Changed"), path)
    assert path.read_text("utf-8").startswith("# Ours\nformat = 1\n")
    save(everything_of(2), path)
    assert path.read_text("utf-8").startswith("# Ours\nformat = 2\n")


def test_a_database_of_format_1_is_migrated_by_its_first_save(tmp_path):
    (path := tmp_path / "p.fbproj").write_bytes(DATABASE)
    save(everything_of(2), path)
    assert execute(path, "SELECT * FROM alembic_version") == [("0002",)]
    assert load(tmp_path / "p.format-0001.fbproj") == everything()


def test_the_migrations_make_the_schema(tmp_path):
    scripts = ScriptDirectory(migrate.SCRIPTS).walk_revisions()
    assert tuple(script.revision for script in scripts)[::-1] == schema.REVISIONS
    save(plant(), tmp_path / "p.fbproj")
    with file_engine(tmp_path / "p.fbproj").connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []


def execute(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("UPDATE alembic_version SET version_num = '0999'", "newer version of fbconfig"),
        ("DROP TABLE alembic_version", "not an fbconfig project"),
        ("DROP TABLE loops", "no such table"),
        ("DELETE FROM project", "row is missing"),
        ("UPDATE devices SET content = '{'", "not the JSON"),
        ("UPDATE devices SET address = 999", "address must be"),
    ],
)
def test_a_database_that_cannot_be_read_is_refused_untouched(tmp_path, statement, words):
    path = tmp_path / "p.fbproj"
    save(plant(), path)
    execute(path, statement)
    before = path.read_bytes()
    for action in (lambda: load(path), lambda: save(plant(1), path)):
        with pytest.raises(InputError, match=f"p.fbproj.*{words}"):
            action()
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("p.toml", b"format = 3\n", "newer version"),
        ("p.toml", b"[tool.other]\n", "Unknown key tool"),
        ("p.toml", 'format = 1\nname = "Süd"'.encode("cp1252"), "line 2.*Save it as UTF-8"),
        ("p.toml", b"SQLite format 3\0", "Give it the ending .fbproj"),
        ("p.fbproj", b"format = 1\n" * 20, "needs the ending .toml"),
        ("p.fbproj", DATABASE[:9000], "malformed"),
        ("p.fbproj", DATABASE.replace(b"CREATE TABLE loops", b"CREATE T\xffBLE loops"), "damaged"),
        ("p.csv", b"Segment,Tag", "is no project"),
    ],
    ids=range(8),
)
def test_another_file_is_refused_untouched(tmp_path, name, data, words):
    path = tmp_path / name
    path.write_bytes(data)
    for action in (lambda: load(path), lambda: save(plant(1), path)):
        with pytest.raises(InputError, match=words):
            action()
    assert path.read_bytes() == data


@pytest.fixture
def next_release(tmp_path_factory, monkeypatch):
    """Call it to give the program one more migration."""

    def install(script=NEXT_REVISION):
        scripts = shutil.copytree(migrate.SCRIPTS, tmp_path_factory.mktemp("release") / "migrations")
        (scripts / "versions/next.py").write_text(script, "utf-8")
        monkeypatch.setattr(migrate, "SCRIPTS", scripts)
        monkeypatch.setattr(schema, "REVISIONS", (*schema.REVISIONS, "next"))

    return install


def test_a_migration_waits_for_a_save_and_keeps_a_backup(tmp_path, next_release, monkeypatch):
    path = tmp_path / "p.fbproj"
    save(everything(), path)
    before = path.read_bytes()
    next_release()
    store = Store(path)
    project = store.load()
    assert project == replace(everything(), name="migrated")
    assert path.read_bytes() == before

    store.save(replace(project, description="edited"))
    assert execute(path, "SELECT * FROM alembic_version") == [("next",)]
    assert load(path) == replace(project, description="edited")
    (backup,) = set(tmp_path.iterdir()) - {path}
    monkeypatch.undo()
    assert load(backup) == everything()


def test_a_migration_that_fails_changes_nothing(tmp_path, next_release):
    path = tmp_path / "p.fbproj"
    save(plant(), path)
    before = path.read_bytes()
    next_release(NEXT_REVISION + "    op.execute('NONSENSE')\n")
    with pytest.raises(InputError, match="Cannot save"):
        save(plant(1), path)
    assert path.read_bytes() == before


def test_a_shared_database_is_backed_up_to_a_file(database, next_release, home, monkeypatch):  # noqa: F811
    save(everything_of(FORMAT), database)
    next_release()
    store = Store(database)
    store.save(replace(store.load(), description="edited"))
    assert load(database).name == "migrated"
    (backup,) = home.glob("backups/projects/*.fbproj")
    monkeypatch.undo()
    assert load(backup) == everything_of(FORMAT)
