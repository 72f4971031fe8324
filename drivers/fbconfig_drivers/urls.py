"""The URLs of the network drivers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import parse_qsl, urlsplit

from fbconfig.errors import InputError


@dataclass(frozen=True)
class NetworkUrl:
    host: str
    port: int
    link: int | None
    """A link's id, or its place from 1."""
    settings: Mapping[str, str]


def bad_url(url: str, fault: str, form: str) -> InputError:
    return InputError(f"{url} is no bus URL: {fault}. The form is {form}.")


def parse(url: str, form: str, default_port: int | None = None, settings: Sequence[str] = ()) -> NetworkUrl:
    """Parse the URL of a bus on a network.

    `form` is shown with any error; `settings` are the names that may follow a question mark.
    """
    try:
        parts = urlsplit(url)
    except ValueError:
        raise bad_url(url, "its host is malformed", form) from None
    if not parts.hostname or "@" in parts.netloc or parts.fragment or not parts.hostname.isprintable():
        raise bad_url(url, "it does not name a host, and nothing else, after //", form)
    try:
        port = default_port if parts.port is None else parts.port
    except ValueError:
        port = 0
    if not port:
        raise bad_url(url, "it needs a port from 1 to 65535", form)
    given = dict(parse_qsl(parts.query, keep_blank_values=True))
    if unknown := [name for name in given if name not in settings]:
        raise bad_url(url, f"it has no setting {unknown[0]}", form)
    link_text = parts.path.strip("/")
    link = number(link_text, 0xFFFF) if link_text else None
    if link_text and not link:
        raise bad_url(url, f"{link_text} is no link number", form)
    return NetworkUrl(parts.hostname, port, link, given)


def number(text: str, highest: int) -> int | None:
    """Return a decimal or 0x number from 1 to `highest`, or None."""
    try:
        value = int(text, 16 if text.lower().startswith("0x") else 10)
    except ValueError:
        return None
    return value if 0 < value <= highest else None
