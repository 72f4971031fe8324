"""Where a project is: a file, or a database URL whose password is never shown."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote

from fbconfig.errors import InputError

_URL = re.compile(r"[A-Za-z][A-Za-z0-9+_]+://")
_SQLITE = re.compile(r"sqlite(?:\+\w+)?://(.*)", re.DOTALL)
# These also take a URL whose start is mistyped or missing, and libpq's "host=... password=...".
_START = r"(?>[A-Za-z][\w+]+:/+|postgres[\w+]*:?/*)"
_HAS_USER = re.compile(rf"(\s*(?:{_START}|(?![A-Za-z]:[/\\]))[^:/\\]+):.*@", re.DOTALL)
_HAS_OPTIONS = re.compile(rf"\s*{_START}(?:[^?]*@)?[^:/@]*(?::\d+)?(?:/[^?@]*)?\?")
_LACKS_HOST = re.compile(rf"^(\s*{_START}[^:/@\[]+):(?!\d*(?:[/?]|$))[^@]*$")
_PASSWORD = r"(?:(?:ssl)?passw(?:or)?d|pwd)\s*=\s*"


def is_url(location: str | Path) -> bool:
    return isinstance(location, str) and _URL.match(location) is not None


def file_of(location: str | Path) -> Path | None:
    """Return the file that a path or an SQLite URL names, or None for a database server."""
    if not is_url(location):
        path = Path(os.path.expanduser(location))  # noqa: PTH111 - pathlib's raises on an unknown user
        if path.suffix.lower() not in (".fbproj", ".toml"):
            raise InputError(
                f'"{without_password(str(location))}" is no project: give a .fbproj file, a .toml file or '
                "a URL such as postgresql://USER@HOST/DATABASE."
            )
        return path
    if not (sqlite := _SQLITE.fullmatch(str(location))):
        return None
    if not re.fullmatch(r"/[^?]+", sqlite[1]) or sqlite[1] == "/:memory:":
        raise InputError(f"{location} must name a file and no options, as sqlite:///plant.fbproj does.")
    return Path(unquote(sqlite[1][1:]))


def without_password(text: str) -> str:
    """Return a location that is fit to show or to keep.

    It still opens where the password comes from elsewhere.
    """
    if _SQLITE.match(text):
        return text
    # Options go first where there surely are some, as the password among them may hold an @.
    steps = (_without_option, _without_user_part)
    for step in steps if _HAS_OPTIONS.match(text) else reversed(steps):
        text = step(text)
    return text


def _without_option(text: str) -> str:
    bare = re.sub(rf"(?i)(?<=[?&]){_PASSWORD}[^&]*&?|(?:^|\s+){_PASSWORD}(?:'[^']*'|\S*)", "", text)
    return text if bare == text else bare.rstrip("?&")


def _without_user_part(text: str) -> str:
    scheme = re.match(rf"\s*{_START}", text)
    user = _HAS_USER.match(text)
    if user and (not scheme or user.end(1) > scheme.end()):
        return f"{user[1]}@{text[user.end() :]}"
    return _LACKS_HOST.sub(r"\1", text)


def without_passwords(message: str, words: Iterable[str]) -> str:
    """Take the passwords out of a message that may quote these words of a command line.

    That includes a URL that was taken for a path.
    """
    for word in words:
        value = word.partition("=")[2] if word.startswith("--") else word
        if (shown := without_password(value)) != value:
            for quoted in (value, repr(value)[1:-1], str(Path(value))):
                message = message.replace(quoted, shown)
    return message
