"""Runs the tests with the oldest release of each dependency that pyproject.toml admits.

python3.11 -m scripts.floors [PYTEST ARGUMENTS]

The environment is `build/floors`. The tests' own tools, and what the dependencies need in their turn, are
the newest that fit.
"""

import re
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]
ENVIRONMENT = ROOT / "build/floors"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
USERS_EXTRAS = ("nifbus", "postgres")


def pin(requirement: str) -> str:
    """Turn `name>=1.2,<2` into `name==1.2`."""
    found = re.fullmatch(r"([\w.\[\]-]+) *>= *([\w.]+)[^;]*(;.*)?", requirement)
    if not found:
        raise SystemExit(f"{requirement} in pyproject.toml has no floor. Write it as NAME>=RELEASE.")
    return f"{found[1]}=={found[2]}{found[3] or ''}"


def pins() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = (line for name in USERS_EXTRAS for line in project["optional-dependencies"][name])
    return [pin(line) for line in (*project["dependencies"], *extras)]


def main(arguments: list[str]) -> int:
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=sys.platform != "win32")
    install = ["install", "--quiet", "--disable-pip-version-check", "--editable", ".[dev]", *pins()]
    if subprocess.call([PYTHON, "-m", "pip", *install], cwd=ROOT):
        return 2
    return subprocess.call([PYTHON, "-m", "pytest", *arguments], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
