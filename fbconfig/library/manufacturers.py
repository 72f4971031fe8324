"""Manufacturers' names by their registered ids."""

from collections.abc import Mapping
from functools import cache

from fbconfig.paths import bundled_library


@cache
def all_names() -> Mapping[int, str]:
    text = (bundled_library() / "standard" / "manufacturers.tsv").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in text.splitlines()[1:])
    return {int(number, 16): known for number, known in rows}


def name(manufacturer: int) -> str:
    """Return a manufacturer's name, or its id in hex where the name is not known."""
    return all_names().get(manufacturer, f"{manufacturer:06X}")
