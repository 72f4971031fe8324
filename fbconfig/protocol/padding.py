"""Values that may end in an interface's padding."""

from typing import Self


class Padded(bytes):
    """A value from a message whose sender may have added up to `slack` bytes, and does not say how many."""

    slack: int

    @classmethod
    def of(cls, data: bytes, slack: int) -> Self:
        padded = cls(data)
        padded.slack = slack
        return padded


def fitted(data: bytes, size: int) -> bytes:
    """Cut a value to its known size, if all that follows can be padding. Any other is returned as it is."""
    return data[:size] if isinstance(data, Padded) and size <= len(data) <= size + data.slack else data


def has_size(data: bytes, size: int) -> bool:
    return len(fitted(data, size)) == size
