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
    """Find `dd_library`: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / "dd_library"
    return installed if installed.is_dir() else package.parent / "dd_library"
