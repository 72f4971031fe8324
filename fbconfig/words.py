"""Small helpers for messages."""

from collections.abc import Mapping


def counted(number: int, thing: str) -> str:
    """Write a count with its noun, such as `1 device` or `1,600 devices`."""
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def plain_text(value: object) -> str:
    """Write a project's value for a reader, with no quotes, brackets or trailing `.0`."""
    if isinstance(value, Mapping):
        return "; ".join(f"{name} = {plain_text(item)}" for name, item in value.items()) or "nothing"
    if isinstance(value, list | tuple):
        return ", ".join(map(plain_text, value)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value) or '""'


def address_text(address: int | None, *, decimal: bool = False) -> str:
    """Write a node address as `0xF5`, or as `245 (0xF5)` where it stands beside a user's own list."""
    if address is None:
        return ""
    return f"{address} (0x{address:02X})" if decimal else f"0x{address:02X}"
