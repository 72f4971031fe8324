"""Names of files that Windows takes too.

It forbids some characters, takes some names for devices whatever their ending, and ignores letter case.
"""

import hashlib
import os
import re
import sys
from pathlib import Path
from urllib.parse import quote

IS_WINDOWS = sys.platform == "win32"
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_DEVICE = re.compile(r"(?i)(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)")
_LONGEST_NAME = 120
"""It leaves the user's folder room within the 259 characters of a path."""


def why_bad_name(path: Path) -> str:
    """Say why this system allows no file of this name, or return an empty text.

    Windows would take `12:30.csv` without complaint, as a hidden stream of a file `12`.
    """
    if IS_WINDOWS and (found := _FORBIDDEN.search(path.name)):
        return f"Windows allows no {found[0]!r} in the name of a file"
    if IS_WINDOWS and (found := _DEVICE.match(path.name)):
        return f"Windows keeps the name {found[1]} for a device"
    return ""


def allowed_name(text: str) -> str:
    """Return a text as the name of a file that a person will see, such as one to propose."""
    name = _FORBIDDEN.sub("_", text).strip(" ").rstrip(". ")
    return f"_{name}" if _DEVICE.match(name) or not name else name


def file_for(folder: Path, key: str, ending: str = ".json") -> Path:
    """Return the file in which to keep something of a tag, a device id or a URL. No other key has it.

    It is named after the key where Windows can tell that name from all others, and otherwise by a digest.
    """
    usual = quote(key, safe="") + ending
    other = f"@{hashlib.sha256(key.encode()).hexdigest()[:32]}{ending}"
    try:
        names = os.listdir(folder)  # noqa: PTH208 (a Path for each would cost more than the listing)
    except OSError:  # Whoever uses the file meets that too, and says so.
        names = []
    if usual in names:
        return folder / usual
    is_taken = usual.lower() in map(str.lower, names)
    is_unfit = _DEVICE.match(usual) or len(usual) > _LONGEST_NAME
    return folder / (other if other in names or is_taken or is_unfit else usual)
