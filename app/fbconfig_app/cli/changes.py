"""Printing the changes between two versions of a project."""

from collections.abc import Iterable
from itertools import groupby
from typing import TextIO

from fbconfig.project.diff import Change


def print_changes(changes: Iterable[Change], stream: TextIO | None = None) -> None:
    for segment, group in groupby(changes, lambda change: change.segment):
        if segment:
            print(segment, file=stream)
        for change in group:
            where = "" if change.where == segment else f"{change.where}: "
            print(f"{'  ' if segment else ''}{where}{change.text}", file=stream)
