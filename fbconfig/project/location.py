"""Where a project is: a file, or a database URL whose password is never shown."""

import re
from pathlib import Path

_URL = re.compile(r"[A-Za-z][A-Za-z0-9+_]+://")


def is_url(location: str | Path) -> bool:
    return isinstance(location, str) and _URL.match(location) is not None


def without_password(text: str) -> str:
    """A location that is fit to show or to keep. It still opens where the password comes from elsewhere."""
    if not re.match(r"[A-Za-z][A-Za-z0-9+_]+:/", text) or text.startswith("sqlite"):
        return text
    text = re.sub(r"(?i)(?<=[?&])(ssl)?password=[^&]*&?", "", text).rstrip("?&")
    return re.sub(r"(?s)^([^/]*/+[^:/]*):.*@", r"\1@", text)
