"""What to tell a user whose installation lacks a package.

The name `fbconfig` is not ours on any package index, so the advice names the package itself.
"""

import os
import re
import shlex
import subprocess
import sys
from importlib import metadata


def how_to_install(package: str, *, again: bool = False) -> str:
    """Return a sentence that says how to get a dependency. `again` is for one that is there, but damaged."""
    if getattr(sys, "frozen", False):  # PyInstaller's bundle, which holds every extra and has no pip
        return "It comes with fbconfig, so this installation is damaged. Install fbconfig again."
    python = subprocess.list2cmdline([sys.executable]) if os.name == "nt" else shlex.quote(sys.executable)
    option = "--force-reinstall " if again else ""
    return f'Install it with: {python} -m pip install {option}"{_requirement(package)}"'


def _requirement(package: str) -> str:
    """Return the package with its extras and its floor, as pyproject.toml has them."""
    try:
        lines = metadata.requires("fbconfig") or []
    except metadata.PackageNotFoundError:
        lines = []
    named = (line for line in lines if re.split(r"[^\w.-]", line)[0].lower() == package.lower())
    return next(named, package).partition(";")[0].strip()
