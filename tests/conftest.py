import ctypes
import json
import os
import signal
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    # Locks, files and processes cost more there, and several times more under Wine.
    os.environ.setdefault("PYTEST_TIMEOUT", "1800")
    # Offscreen, Qt finds no fonts by itself.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
    # Wine starts its desktop at the first window, and would leave it the pipes of that window's process.
    ctypes.windll.user32.GetDesktopWindow()
    # A run in the background ignores Ctrl+C, and so would each process that it starts.
    ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)

# A run in the background ignores these, and so would each process that a test sends them to.
for number in (each for each in signal.Signals if each.name in ("SIGINT", "SIGHUP")):
    if signal.getsignal(number) is signal.SIG_IGN:
        signal.signal(number, signal.default_int_handler if number is signal.SIGINT else signal.SIG_DFL)

SHARED = Path(__file__).parents[2] / "shared"


@pytest.fixture(scope="session", autouse=True)
def _session_home(tmp_path_factory):
    """Keeps fixtures of a wide scope away from the user's own library and settings."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FBCONFIG_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    path = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("FBCONFIG_HOME", str(path))
    monkeypatch.setattr(
        tempfile, "tempdir", str(tmp_path_factory.getbasetemp())
    )  # where the buses' locks are
    monkeypatch.setenv("TMPDIR", tempfile.tempdir)
    return path


@pytest.fixture(scope="session")
def vendor():
    """A real vendor's files, which may not be redistributed."""
    if not (SHARED / "vendor").is_dir():
        pytest.skip("the vendor's files are not in ../shared/vendor")
    return SHARED / "vendor"


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Runs a command line in this process."""
    from fbconfig_app.cli.main import run

    def call(*words):
        capsys.readouterr()
        status = run([str(word) for word in words])
        return Outcome(status, *capsys.readouterr())

    return call
