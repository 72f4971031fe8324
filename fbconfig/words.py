"""Small helpers for messages."""


def counted(number: int, thing: str) -> str:
    """`1 device`, `1,600 devices`."""
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
