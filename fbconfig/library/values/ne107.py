"""NAMUR NE 107: the four categories, and a resource block's maps and masks that sort conditions into them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum

from fbconfig.errors import InputError
from fbconfig.library.model import BlockType
from fbconfig.library.values.choices import bit_names
from fbconfig.library.values.values import to_raw
from fbconfig.protocol.datatypes import as_int


class Category(Enum):
    FAILURE = "Failure"
    FUNCTION_CHECK = "Function check"
    OUT_OF_SPECIFICATION = "Out of specification"
    MAINTENANCE = "Maintenance required"
    GOOD = "Good"

    def parameter(self, part: str) -> str:
        """Name one of the category's parameters, such as `FD_FAIL_MAP`."""
        return f"FD_{_PREFIXES[self]}_{part}"


_PREFIXES = {
    Category.FAILURE: "FAIL",
    Category.FUNCTION_CHECK: "CHECK",
    Category.OUT_OF_SPECIFICATION: "OFFSPEC",
    Category.MAINTENANCE: "MAINT",
}
CATEGORIES = tuple(_PREFIXES)
"""The most urgent first."""
SETTINGS = tuple(category.parameter(part) for part in ("MAP", "MASK") for category in CATEGORIES)


def has_field_diagnostics(resource: BlockType) -> bool:
    return all(name in resource.by_name for name in (*SETTINGS, *(c.parameter("ACTIVE") for c in CATEGORIES)))


def category_named(text: str) -> Category:
    """Find a category by the start of its name or of its parameters' prefix."""
    word = text.strip().casefold()
    found = [c for c in CATEGORIES if any(n.casefold().startswith(word) for n in (c.value, _PREFIXES[c]))]
    if len(found) != 1:
        raise InputError(f"{text!r} is no NE 107 category. Give failure, check, offspec or maintenance.")
    return found[0]


@dataclass(frozen=True)
class Sorting:
    """The maps and masks of one device. A condition is a bit's number."""

    resource: BlockType
    values: Mapping[str, int]
    """By the names in SETTINGS."""

    @staticmethod
    def of(resource: BlockType, owner: str, read: Callable[[str], int]) -> "Sorting":
        if not has_field_diagnostics(resource):
            raise InputError(
                f"{owner} has no NE 107 map: its files describe no field diagnostics. "
                "Its status is worked out from BLOCK_ERR and XD_ERROR."
            )
        return Sorting(resource, {name: read(name) for name in SETTINGS})

    @property
    def conditions(self) -> dict[int, str]:
        """Return the conditions that the device's files name, and any other that is mapped or masked."""
        parameter = self.resource.by_name[SETTINGS[0]]
        bits = (bit for bit in range(parameter.size * 8))
        known = (
            bit for bit in bits if bit in parameter.choices or any(v >> bit & 1 for v in self.values.values())
        )
        return {bit: bit_names(parameter, 1 << bit)[0] for bit in known}

    def condition_named(self, text: str) -> int:
        return as_int(to_raw(self.resource.by_name[SETTINGS[0]], [text])).bit_length() - 1

    def has(self, part: str, category: Category, condition: int) -> bool:
        """Tell whether a condition's bit is set in a category's `part`, which is `MAP` or `MASK`."""
        return bool(self.values[category.parameter(part)] >> condition & 1)

    def with_bit(self, part: str, category: Category, condition: int, on: bool) -> "Sorting":
        name = category.parameter(part)
        return replace(
            self, values={**self.values, name: self.values[name] & ~(1 << condition) | on << condition}
        )

    def mapped(self, condition: int, to: Category | None) -> "Sorting":
        """Return a copy with the condition mapped to this category alone, or to none."""
        sorting = self
        for category in CATEGORIES:
            sorting = sorting.with_bit("MAP", category, condition, category is to)
        return sorting

    def masked(self, condition: int, on: bool) -> "Sorting":
        """Return a copy with the condition's mask set or cleared in every category.

        So the mask holds wherever the condition is mapped later.
        """
        sorting = self
        for category in CATEGORIES:
            sorting = sorting.with_bit("MASK", category, condition, on)
        return sorting

    def categories_of(self, condition: int) -> list[Category]:
        return [category for category in CATEGORIES if self.has("MAP", category, condition)]

    def is_masked(self, condition: int) -> bool:
        """Tell whether a condition raises no alarm in any category that it is mapped to."""
        return all(self.has("MASK", c, condition) for c in self.categories_of(condition) or CATEGORIES)

    def changes(self, before: "Sorting") -> dict[str, list[str]]:
        """Return the parameters that differ, with their new values as lists of names."""
        changed = (name for name in SETTINGS if self.values[name] != before.values[name])
        return {name: bit_names(self.resource.by_name[name], self.values[name]) for name in changed}
