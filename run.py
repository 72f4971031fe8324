#!/usr/bin/env python3
"""Sets fbconfig up in `.venv` and runs it. It needs Python 3.11 or later, and nothing else.

python3 run.py demo           the main job, on a bundled plant and the simulator
python3 run.py test           the tests; further arguments go to pytest
python3 run.py test --quick   those in tests/quick.txt, which touch every layer
python3 run.py ANYTHING       `fbconfig ANYTHING`
"""

from __future__ import annotations

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST = (3, 11)


def fail(message: str) -> int:
    print(f"run.py: {message}", file=sys.stderr)
    return 2


def install(target: str) -> bool:
    """Once for each content of pyproject.toml and each place of the checkout."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()[:16]
    stamp = VENV / f"installed-{digest}.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="utf-8") in (target, ".[dev]"):
        return True
    print(f"Installing fbconfig into {VENV}. This takes a few minutes, once.", file=sys.stderr)
    if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "-V"], capture_output=True).returncode:
        venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
    pip = [
        str(PYTHON),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--editable",
        target,
    ]
    result = subprocess.run(pip, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode:
        sys.stderr.buffer.write(result.stdout)
        return False
    stamp.write_text(target, encoding="utf-8")
    return True


def hand_over(command: list[str]) -> int:
    """Run a command so that signals and the exit status are its own."""
    if sys.platform == "win32":
        # The console sends these to both. Interrupted, `call` would kill a change that is clearing up.
        for number in (signal.SIGINT, signal.SIGBREAK):
            signal.signal(number, lambda *_: None)
        return subprocess.call(command)
    return os.execv(command[0], command)


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    try:
        if not install(".[dev]" if testing else "."):
            return fail("pip could not install the dependencies. Its words are above.")
    except (OSError, subprocess.CalledProcessError, SystemExit) as error:
        return fail(f"{VENV} cannot be made: {error}. On Debian and Ubuntu, install python3-venv.")
    command = [str(PYTHON), "-m", "fbconfig_app", *arguments]
    if testing:
        os.chdir(ROOT)
        words = ["@tests/quick.txt" if word == "--quick" else word for word in arguments[1:]]
        command = [str(PYTHON), "-m", "pytest", "-n", "auto", "--dist", "worksteal", *words]
    return hand_over(command)


if __name__ == "__main__":
    if sys.version_info[:2] < OLDEST:
        sys.exit(fail(f"fbconfig needs Python 3.11 or later, and this is {sys.version.split()[0]}."))
    sys.exit(main(sys.argv[1:]))
