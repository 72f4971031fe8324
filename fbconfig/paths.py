"""Where the user's files and the bundled data are."""

import os
from pathlib import Path


def home() -> Path:
    """Return the folder of the user's library, settings, logs and backups. It may not exist yet."""
    if moved := os.environ.get("FBCONFIG_HOME"):
        return Path(moved).expanduser()
    import platformdirs

    return platformdirs.user_data_path("fbconfig", appauthor=False)


def bundled_library() -> Path:
    """Return the folder of the bundled device types."""
    return _shipped("dd_library")


def manual_folder() -> Path:
    """Return the folder of the manual's pages and pictures."""
    return _shipped("docs")


def _shipped(name: str) -> Path:
    """Find a data folder: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / name
    return installed if installed.is_dir() else package.parent / name
