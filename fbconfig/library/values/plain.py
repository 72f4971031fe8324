"""The type of a value as people write it, in a project or in JSON."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import TypeAlias

Plain: TypeAlias = bool | int | float | str | date | Sequence["Plain"] | Mapping[str, "Plain"]
"""A number, a text, a choice's name, a date, a list, or a dict of members.

It is not a raw `Value`, and mypy takes neither for the other. `to_raw` and `to_plain` convert them.
"""
