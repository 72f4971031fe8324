"""A kill, a full disk, a read-only place and two writers each leave a whole project."""

import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from pathlib import Path
from subprocess import PIPE

import pytest

from fbconfig.errors import InputError
from fbconfig.project.lookup import with_segment
from fbconfig.project.storage import atomic_write, store
from fbconfig.project.storage.database import form, rows
from fbconfig.project.storage.store import Store, load, save
from tests import DATA
from tests.support.postgres import PASSWORD, database, postgres  # noqa: F401
from tests.support.processes import start_python
from tests.support.projects import plant


def not_on_windows(reason):
    return pytest.mark.skipif(sys.platform == "win32", reason=reason)


posix = not_on_windows("Windows has no fork, and no limit on the size of a process's files")
pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
OLD = plant(2)
NEW = replace(plant(3), name="New", segments=plant(3).segments[1:])


@pytest.fixture(params=["toml", "fbproj"])
def path(request, tmp_path):
    save(OLD, tmp_path / f"p.{request.param}")
    return tmp_path / f"p.{request.param}"


def in_child(work):
    """The exit status of a forked process, or minus its signal."""
    if (pid := os.fork()) == 0:
        status = 1
        try:
            status = work() or 0
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


def save_until_killed(path, step):
    """Dies at the given call or return among the functions that write."""
    watched = {module.__file__ for module in (atomic_write, store, form, rows)}
    steps = count()

    def watch(frame, event, _):
        code = frame.f_code
        if (
            code.co_filename in watched
            and code.co_name[0] != "<"
            and event in ("call", "return")
            and next(steps) == step
        ):
            os.kill(os.getpid(), signal.SIGKILL)

    sys.setprofile(watch)
    save(NEW, path)


@posix
def test_a_kill_at_any_step_of_a_save_leaves_the_old_or_the_new(path):
    original, seen = path.read_bytes(), []
    for step in count(0, 1 if path.suffix == ".toml" else 5):
        status = in_child(lambda step=step: save_until_killed(path, step))
        seen.append(load(path))
        if status == 0:
            break
        assert status == -signal.SIGKILL
        if seen[-1] == NEW:
            path.write_bytes(original)
    assert all(project in (OLD, NEW) for project in seen)
    assert seen.count(OLD) > 10
    assert seen[-1] == NEW


def limit_files_to(size):
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@posix
def test_a_kill_in_the_middle_of_the_bytes_leaves_the_old(path):
    def work():
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        limit_files_to(path.stat().st_size + 10_000)
        save(plant(80), path)

    assert in_child(work) == -signal.SIGXFSZ
    assert load(path) == OLD


@posix
@pytest.mark.parametrize("is_new", [False, True])
def test_a_full_disk_is_a_message_and_leaves_the_old(path, is_new):
    def work():
        limit_files_to(path.stat().st_size + 10_000)
        with pytest.raises(InputError, match="Cannot save"):
            save(plant(80), path.with_stem("new") if is_new else path)

    assert in_child(work) == 0
    assert load(path) == OLD
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    "locked",
    [pytest.param("folder", marks=not_on_windows("Windows ignores a folder's read-only mark")), "file"],
)
def test_a_read_only_project_opens_and_is_not_saved(path, locked):
    before = path.read_bytes()
    target = path if locked == "file" else path.parent
    target.chmod(0o555)
    try:
        opened = Store(path)
        assert (opened.load(), opened.writable) == (OLD, False)
        with pytest.raises(InputError, match=f"{locked} is read-only"):
            opened.save(NEW)
    finally:
        target.chmod(0o755)
    assert path.read_bytes() == before


def test_a_missing_folder_is_named(path):
    with pytest.raises(InputError, match="nowhere does not exist"):
        save(OLD, path.parent / "nowhere" / path.name)


@not_on_windows("Windows has no such permissions, and makes links only for an administrator")
def test_a_save_keeps_links_and_permissions(path):
    path.chmod(0o640)
    link = path.with_stem("link")
    link.symlink_to(path)
    save(NEW, link)
    assert (link.is_symlink(), path.stat().st_mode & 0o777, load(path)) == (True, 0o640, NEW)


def test_a_file_that_was_deleted_meanwhile_is_saved_whole(path):
    opened = Store(path)
    project = opened.load()
    path.unlink()
    opened.save(project)
    assert load(path) == OLD


def write_at_once(location):
    def engineer(index):
        opened = Store(location)
        project = opened.load()
        for _ in range(4):
            segment = project.segments[index]
            project = opened.save(with_segment(project, replace(segment, publish_ms=segment.publish_ms + 1)))

    with ThreadPoolExecutor() as pool:
        list(pool.map(engineer, range(2)))
    return [segment.publish_ms for segment in load(location).segments]


def test_two_writers_at_once_lose_nothing(path):
    assert write_at_once(path) == [34, 34]


ENGINEER = """
import sys
from dataclasses import replace
from fbconfig.project.lookup import with_segment
from fbconfig.project.storage.store import Store
opened = Store(sys.argv[1])
project = opened.load()
print(flush=True)
sys.stdin.readline()
for _ in range(20):
    segment = project.segments[int(sys.argv[2])]
    project = opened.save(with_segment(project, replace(segment, publish_ms=segment.publish_ms + 1)))
"""
KILLED_BEFORE_THE_LAST_STEP = """
import os, sys
from fbconfig.project.storage import atomic_write, store
from fbconfig.project.storage.database import rows
from tests.support.projects import plant
write = rows.write
rows.write = lambda *arguments: (write(*arguments), os._exit(9))
atomic_write.move = lambda *_: os._exit(9)
store.save(plant(20), sys.argv[1])
"""


def test_two_programs_at_once_lose_nothing(path):
    programs = [start_python("-c", ENGINEER, path, n, stdin=PIPE, stdout=PIPE) for n in range(2)]
    for program in programs:
        program.stdout.readline()
    for program in programs:
        print(file=program.stdin, flush=True)
    assert [(program.communicate(), program.returncode)[1] for program in programs] == [0, 0]
    assert [segment.publish_ms for segment in load(path).segments] == [50, 50]


def test_a_program_that_dies_in_a_save_leaves_the_old_and_no_lock(path):
    assert start_python("-c", KILLED_BEFORE_THE_LAST_STEP, path, cwd=DATA.parents[1]).wait() == 9
    assert load(path) == OLD
    save(NEW, path)
    assert (load(path), list(path.parent.glob("*.lock"))) == (NEW, [])


def test_two_engineers_at_once_on_postgresql_lose_nothing(database):  # noqa: F811
    save(OLD, database)
    assert write_at_once(database) == [34, 34]


def test_a_password_is_never_shown_or_saved(database, cli, tmp_path, home):  # noqa: F811
    save(OLD, source := tmp_path / "p.toml")
    wrong = database.replace(PASSWORD, f"{PASSWORD}x")
    results = [
        cli("convert", source, database),
        cli("convert", database, tmp_path / "q.fbproj", "--json"),
        cli("convert", source, database, "--segment", "SEG-01", "--yes"),
        cli("convert", wrong, source),
        cli("convert", f"{database}x", source),
        cli("convert", database.replace(PASSWORD, f"a@{PASSWORD}"), source),
        cli("convert", database.replace("127.0.0.1:", "127.0.0.1:x"), source),
        cli("convert", database.replace("postgresql", "mysql"), source),
        cli("convert", database.replace("://", ":/"), source),
    ]
    assert [result.status for result in results] == [0, 0, 0, 2, 2, 2, 2, 2, 2]
    assert "password authentication failed" in results[3].err
    written = [
        file.read_bytes()
        for folder in (tmp_path, home)
        for file in Path(folder).rglob("*.*")
        if file.is_file()
    ]
    assert not any(PASSWORD in result.out + result.err for result in results)
    assert not any(PASSWORD.encode() in data for data in written)
