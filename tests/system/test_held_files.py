"""A file that a virus scanner has open is waited for, and one that stays open is named."""

import errno
import os
import re
import sys
import threading
from pathlib import Path

import pytest

from fbconfig.errors import InputError
from fbconfig.library.store.folder import write_atomically
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.system import held_files
from tests.support.processes import start_python

ROOT = Path(__file__).parents[2]
WORK = {
    "replace": (lambda path: write_whole(path, b"new"), [b"new"]),
    "replace in the library": (lambda path: write_atomically(path, b"new"), [b"new"]),
    "delete": (held_files.remove, []),
}


@pytest.fixture
def held(tmp_path, monkeypatch):
    """An open file. Where that is no obstacle, it is made the one that it is on Windows."""
    (path := tmp_path / "held.pdf").write_bytes(b"old")
    with path.open("rb") as file:

        def refusing(real):
            def call(*paths, **options):
                if not file.closed and str(paths[-1]) == str(path):
                    raise PermissionError(errno.EACCES, "Access is denied", str(path))
                return real(*paths, **options)

            return call

        if sys.platform != "win32":
            monkeypatch.setattr(os, "replace", refusing(os.replace))
            monkeypatch.setattr(os, "unlink", refusing(os.unlink))
        monkeypatch.setattr(held_files, "PATIENCE_SECONDS", 60)
        yield path, file


@pytest.mark.parametrize("name", WORK)
def test_it_is_waited_for(held, name):
    (path, file), (work, left) = held, WORK[name]
    threading.Timer(0.3, file.close).start()
    work(path)
    assert file.closed and [each.read_bytes() for each in path.parent.iterdir()] == left


def test_one_that_stays_open_is_named_and_stays_whole(held, monkeypatch):
    path, _ = held
    monkeypatch.setattr(held_files, "PATIENCE_SECONDS", 0.1)
    with pytest.raises(InputError, match=r"held\.pdf: another program has it open"):
        write_whole(path, b"new")
    with pytest.raises(OSError, match="Another program has it open") as refusal:
        held_files.remove(path)
    assert refusal.value.filename == str(path)
    assert [each.read_bytes() for each in path.parent.iterdir()] == [b"old"]


def test_nothing_else_replaces_or_deletes_a_file():
    calls = re.compile(r"\.(unlink|rmdir)\(|\bos\.(remove|re(place|name))\(|rmtree\(|TemporaryDirectory\(")
    sources = (path for package in ("fbconfig", "drivers", "app") for path in (ROOT / package).rglob("*.py"))
    assert [path.name for path in sources if calls.search(path.read_text("utf-8"))] == ["held_files.py"]


ADD_LINES = """
import sys
from fbconfig.system.held_files import open_log
for number in range(300):
    with open_log(sys.argv[1]) as log:
        log.write(f"{sys.argv[2]} {number} °C\\n")
"""


def test_programs_that_add_to_one_log_lose_no_line(tmp_path):
    processes = [start_python("-c", ADD_LINES, tmp_path / "Prüfung.log", name) for name in "abc"]
    assert [process.wait() for process in processes] == [0, 0, 0]
    lines = (tmp_path / "Prüfung.log").read_bytes().decode().split("\n")
    assert sorted(lines) == sorted(["", *(f"{name} {n} °C" for name in "abc" for n in range(300))])
